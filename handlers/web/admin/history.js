/* The journal's events for one student or section, in words. */

import { h } from "../lib/dom.js";
import { count, dotted, formatMeeting, idOf, sentenceCase } from "../lib/format.js";
import { get, query } from "../lib/http.js";
import { formatInstant } from "../lib/time.js";
import { card, pager } from "../lib/widgets.js";
import { sectionLink, studentLink, table } from "./parts.js";
import { formatActor } from "./role.js";
import { currentTrail, turnTo } from "./router.js";

/**
 * @typedef {object} JournalEvent
 * @property {string} time
 * @property {string} kind
 * @property {string} actor
 * @property {string | null} student
 * @property {string | null} section
 * @property {string | null} name
 * @property {number | null} credits
 * @property {string | null} text
 * @property {Record<string, any> | null} record
 */

/** @type {Record<string, string>} */
const TITLES = {
  unwaitlisted: "Left the waitlist",
  consent_asked: "Asked for consent",
  consent_declined: "Consent declined",
  consent_closed: "Request for consent closed",
  student_changed: "Record saved",
  section_changed: "Section saved",
};

/**
 * The parts of an event's record that a registrar most often looks for.
 * @param {Record<string, any>} record
 */
function describeRecord({
  add,
  drop,
  choices,
  capacity,
  meetings = [],
  hold,
  named_holds: holds = [],
  groups,
}) {
  return dotted(
    add?.length && `add ${add.map(idOf).join(", ")}`,
    drop?.length && `drop ${drop.map(idOf).join(", ")}`,
    choices && count(choices.length, "choice"),
    typeof capacity === "number" && count(capacity, "seat"),
    ...meetings.map((/** @type {any} */ meeting) =>
      formatMeeting({ days: [], weeks: [], ...meeting }),
    ),
    groups?.join(", "),
    hold && `hold: ${hold}`,
    ...holds.map((/** @type {any} */ { name, reason }) => `hold of ${name}: ${reason}`),
  );
}

/** @param {JournalEvent} event */
function describe({ kind, name, credits, text, record }) {
  const title = TITLES[kind] ?? sentenceCase(kind);
  const detail = dotted(
    kind !== "notice" && name,
    credits ? count(credits, "credit") : "",
    text,
    record && describeRecord(record),
  );
  return [title, h("span", { class: "detail muted" }, detail)];
}

/**
 * @param {string} path of the student or section, under /admin
 * @param {"Student" | "Section"} other the column that names the other party
 */
export async function historyCard(path, other) {
  const trail = currentTrail();
  /** @type {{events: JournalEvent[], next: string | null}} */
  const { events, next } = await get(
    `/admin${path}/history?${query({ limit: 20, cursor: trail.at(-1) })}`,
  );
  const rows = events.map((event) => [
    h("span", { class: "nowrap" }, formatInstant(event.time)),
    describe(event),
    other === "Student"
      ? event.student && studentLink(event.student)
      : event.section && sectionLink(event.section),
    formatActor(event.actor),
  ]);
  return card(
    "History",
    null,
    table(["When", "What", other, "By"], rows),
    pager(trail, next, turnTo),
  );
}
