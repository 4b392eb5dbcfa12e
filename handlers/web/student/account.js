/* The student's record on the server: loading it, and changing it. */

import { toast, toastError, worded } from "../lib/feedback.js";
import { get, send } from "../lib/http.js";
import { t } from "../lib/language.js";
import { adoptTerm } from "../lib/time.js";
import { changed, idsOf, loadSections, state } from "./state.js";

/** @import {Change, Me, Notice} from "../lib/types.js" */

/** @type {Promise<unknown>} */
let lastWrite = Promise.resolve();
let generation = 0;

/**
 * Writes go one at a time, so that one which is being retried cannot undo a later one.
 * @template Result
 * @param {() => Promise<Result>} write
 */
export function inTurn(write) {
  const result = lastWrite.then(write);
  lastWrite = result.catch(() => {});
  return result;
}

/** Loads the term and the catalog's subjects, and resolves to whether a student is signed in. */
export async function loadTerm() {
  const { term, session, subjects, usual_dates: usual } = await get("/start");
  Object.assign(state, { term, subjects });
  adoptTerm(term, usual);
  return session.student !== null;
}

/** @param {Me} me */
function sectionIdsOf(me) {
  return [
    ...me.enrolled,
    ...me.waitlisted.flatMap(idsOf),
    ...me.consents.map(({ section }) => section),
  ];
}

/** @param {Me | null} me */
export function showMe(me) {
  generation++;
  state.me = me;
  changed();
}

/** Tells the student what happened without them, such as a promotion. */
async function announceNews() {
  /** @type {{notices: Notice[], unread: number}} */
  const { notices, unread } = await get("/me/notices");
  if (unread > 0) {
    const latest = notices.slice(0, Math.min(unread, 2)).reverse();
    const more = unread > 2 && t("notices.more", { count: unread - 2 });
    toast([...latest.map((notice) => `${worded(notice, notice.text)} `), more]);
  }
}

/**
 * Fetches the record, again if something newer was shown in the meantime.
 * @param {Me} [fresh] one that has just come, to spare the first fetch
 */
export async function loadMe(fresh) {
  const asked = generation;
  /** @type {Me} */
  const me = fresh ?? (await get("/me"));
  await loadSections(sectionIdsOf(me));
  if (asked !== generation) {
    await (state.me && loadMe());
    return;
  }
  if (me.unread_notices > (state.me?.unread_notices ?? 0)) {
    announceNews().catch(toastError);
  }
  showMe(me);
}

/**
 * Sends a request whose reply is the new record, and shows that.
 * @param {"POST" | "PUT" | "DELETE"} method
 * @param {string} path
 * @param {Partial<Change> | {note: string}} [change]
 * @param {(me: Me) => Promise<unknown>} [use] the reply, before any later write is sent
 */
export function changeMe(method, path, change, use) {
  return inTurn(async () => {
    /** @type {Me} */
    const me = await send(method, path, change);
    await Promise.all([loadSections(sectionIdsOf(me)), use?.(me)]);
    showMe(me);
    return me;
  });
}
