/* What the student's page knows, and what follows from it. */

import { courseKey, idOf } from "../lib/format.js";
import { get, getSectionPages, query } from "../lib/http.js";
import { sectionsCollide } from "../lib/meetings.js";
import { isFuture, isPast } from "../lib/time.js";

/** @import {Entry} from "../lib/timetable.js" */
/** @import {Change, Me, Offer, Problem, Seats, Section, SectionPage, Term} from "../lib/types.js" */

export const state = {
  /** Loaded before anything is drawn. */
  term: /** @type {Term} */ ({}),
  /** Only ever a reply of the server's, so no seat is shown that it did not confirm. */
  me: /** @type {Me | null} */ (null),
  cart: /** @type {Change} */ ({ add: [], drop: [] }),
  /** What the rules say of the cart; null until they have been asked. */
  cartProblems: /** @type {Problem[] | null} */ (null),
  /** If the cart has problems, the timetable most like it that has none. */
  nearest: /** @type {Offer | null} */ (null),
  ballot: /** @type {import("../lib/types.js").Ranked[]} */ ([]),
  subjects: /** @type {{subject: string}[]} */ ([]),
  live: false,
};

/** @type {Set<() => void>} */
export const watchers = new Set();

/** Redraws everything that shows the state. */
export function changed() {
  watchers.forEach((watcher) => watcher());
}

/** @type {Map<string, Section>} */
const sections = new Map();

/**
 * Counts come by two roads, replies and the stream, so each is kept with its place in the journal.
 * @type {Map<string, {seq: number, seats: Seats}>}
 */
const counts = new Map();

/**
 * @param {Seats} seats
 * @param {number} seq
 */
export function rememberSeats({ id, enrolled, waiting, free }, seq) {
  if (seq >= (counts.get(id)?.seq ?? 0)) {
    counts.set(id, { seq, seats: { id, enrolled, waiting, free } });
  }
  Object.assign(sections.get(id) ?? {}, counts.get(id)?.seats);
}

/**
 * Keeps the page's sections, and returns their ids.
 * @param {Pick<SectionPage, "sections" | "seq">} page
 */
export function remember(page) {
  for (const section of page.sections) {
    sections.set(section.id, section);
    rememberSeats(section, page.seq);
  }
  return page.sections.map((section) => section.id);
}

/**
 * The free seats of some sections together, as the stream has left them.
 * @param {Record<string, number>} free of each section
 * @param {number} seq at which those were counted
 */
export function freeSeats(free, seq) {
  return Object.entries(free).reduce((sum, [id, then]) => {
    const count = counts.get(id);
    return sum + Math.max(0, count && count.seq >= seq ? count.seats.free : then);
  }, 0);
}

/**
 * Fetches a course's sections, and returns their ids.
 * @param {string} course
 * @param {Parameters<typeof query>[0]} [filters]
 * @param {AbortSignal} [signal]
 */
export async function loadCourse(course, filters = {}, signal = undefined) {
  const terms = { ...filters, sort: filters.q && "relevance", course, limit: 1000 };
  const ids = [];
  let cursor = null;
  do {
    /** @type {SectionPage} */
    const page = await get(`/sections?${query({ ...terms, cursor })}`, signal);
    ids.push(...remember(page));
    cursor = page.next;
  } while (cursor !== null);
  return ids;
}

/**
 * Fetches these sections, and forgets those that no longer exist.
 * @param {string[]} ids
 */
export async function reloadSections(ids) {
  const found = (await getSectionPages([...new Set(ids)])).flatMap(remember);
  ids.filter((id) => !found.includes(id)).forEach((id) => sections.delete(id));
}

/** @param {string[]} ids */
export function loadSections(ids) {
  return reloadSections(ids.filter((id) => !sections.has(id)));
}

/**
 * The sections that are known, of those named.
 * @param {import("../lib/types.js").Choice[]} choices
 */
export function sectionsOf(choices) {
  return choices.flatMap((choice) => sections.get(idOf(choice)) ?? []);
}

/** @param {Change} change */
export function idsOf({ add, drop }) {
  return [...add, ...drop].map(idOf);
}

/** The ids of every section that the student holds, waits or has asked for, ranks or plans. */
export function myIds() {
  const changes = [state.cart, ...state.ballot, ...(state.me?.waitlisted ?? [])];
  const asked = state.me?.consents.map(({ section }) => section) ?? [];
  return [...(state.me?.enrolled ?? []), ...changes.flatMap(idsOf), ...asked];
}

/** @param {string} id */
export function isEnrolled(id) {
  return state.me?.enrolled.includes(id) ?? false;
}

export function enrolledSections() {
  return sectionsOf(state.me?.enrolled ?? []);
}

/**
 * @param {{course: string}} a
 * @param {{course: string}} b
 */
export function sameCourse(a, b) {
  return courseKey(a.course) === courseKey(b.course);
}

/**
 * Which part of its course the section is. As in the rules, a lecture has three spellings.
 * @param {Section} section
 */
export function kindOf(section) {
  const kind = section.component.toLowerCase();
  return kind === "" || kind === "lec" ? "lecture" : kind;
}

/**
 * Whether two sections of a course may be taken together. As in the rules, having no link is a
 * label too.
 * @param {Section} a
 * @param {Section} b
 */
export function areLinked(a, b) {
  const [mine, theirs] = [a, b].map(({ link }) =>
    link
      .toLowerCase()
      .split(/[,;|]/)
      .map((label) => label.trim())
      .filter(Boolean),
  );
  return mine.length + theirs.length === 0 || mine.some((label) => theirs.includes(label));
}

/**
 * Whether taking one means giving up the other.
 * @param {Section} a
 * @param {Section} b
 */
export function areAlternatives(a, b) {
  return sameCourse(a, b) && kindOf(a) === kindOf(b);
}

/** @param {Section[]} list */
export function byCourse(list) {
  const firsts = list.filter((one, at) => list.findIndex((other) => sameCourse(one, other)) === at);
  return firsts.map((first) => list.filter((other) => sameCourse(first, other)));
}

/**
 * The timetable as it would be after a change.
 * @param {Change} change
 * @param {Entry["standing"]} standing of what it adds
 * @returns {Entry[]}
 */
export function entriesAfter({ add, drop }, standing) {
  const dropped = drop.map(idOf);
  const added = sectionsOf(add).filter(({ id }) => !isEnrolled(id));
  return [
    ...enrolledSections().map(
      (section) =>
        /** @type {Entry} */ ({
          section,
          standing: dropped.includes(section.id) ? "leaving" : "enrolled",
        }),
    ),
    ...added.map((section) => ({ section, standing })),
  ];
}

/** The cart, unless a lottery has taken its place. */
export function plannedChange() {
  return inLottery() ? { add: [], drop: [] } : state.cart;
}

/**
 * The sections that this one would collide with, once the change is made.
 * @param {Section} section
 * @param {Change} [change]
 */
export function collisionsOf(section, change = plannedChange()) {
  return entriesAfter(change, "cart")
    .filter((entry) => entry.standing !== "leaving" && !areAlternatives(entry.section, section))
    .map((entry) => entry.section)
    .filter((other) => sectionsCollide(section, other, state.term.first_day));
}

/** The times that apply: the student's, or the term's for a visitor. */
export function myTimes() {
  return state.me ?? state.term;
}

export function pendingLottery() {
  const { lottery } = state.term;
  return lottery?.status === "drawn" ? null : lottery;
}

/** Where registration stands, by the server's clock. */
export function phase() {
  const lottery = pendingLottery();
  if (lottery && !lottery.sections.length) {
    return isFuture(lottery.opens_at) ? "lottery-soon" : "lottery";
  }
  if (!state.term.open) {
    return "closed";
  }
  if (isFuture(myTimes().opens_at)) {
    return "soon";
  }
  return isPast(myTimes().closes_at) ? "ended" : "open";
}

/**
 * Before opening, that it is not open yet is no fault of a choice's.
 * @param {import("../lib/types.js").Problem[] | null} problems
 */
export function faultsAmong(problems) {
  return (problems ?? []).filter(({ code }) => code !== "not_open" || phase() === "open");
}

/**
 * Whether a pending lottery gives out every section, or any of these.
 * @param {import("../lib/types.js").Choice[]} [choices]
 */
export function inLottery(choices = []) {
  const { sections: drawn, sharing_seats: sharing = [] } = pendingLottery() ?? {};
  const named = (/** @type {string} */ id) => drawn?.includes(id) || sharing.includes(id);
  return drawn?.length === 0 || choices.map(idOf).some(named);
}
