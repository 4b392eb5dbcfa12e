/* The list of courses. The server filters, ranks and pages, so its size makes no difference here. */

import { byId, h } from "../lib/dom.js";
import { courseKey } from "../lib/format.js";
import { get, latestOnly, query } from "../lib/http.js";
import { t } from "../lib/language.js";
import { roving } from "../lib/roving.js";
import { coalesce } from "../lib/time.js";
import { button, empty, loadFailure, pager, skeleton } from "../lib/widgets.js";
import { go, place, trail } from "./address.js";
import { storedCart } from "./cart.js";
import { courseRow } from "./course_row.js";
import { clearFilters, filterBar, filterTerms, isFiltered } from "./filters.js";
import { changed, loadCourse, remember, sectionsOf, state } from "./state.js";

/** @import {Course} from "../lib/types.js" */

const PAGE_SIZE = 40;

/** @type {{courses: Course[], total: number, next: string | null, seq: number} | null} */
let page = null;
/** @type {{course: string, ids: string[]} | null} the open course's sections that pass the filters */
let opened = null;
/** @type {unknown} */
let failure = null;
const asked = { list: "", course: "" };
const [nextList, nextCourse] = [latestOnly(), latestOnly()];

/** All that the list and the open course depend on. Some filters look at the student's record. */
function questions(course = place("course")) {
  const personal = (place("fits") || place("eligible")) && [state.me?.enrolled, storedCart.saved];
  const both = JSON.stringify([filterTerms(), personal]);
  return { list: both + trail().at(-1), course: both + course };
}

async function fetchList() {
  const signal = nextList();
  const isNew = asked.list !== questions().list;
  asked.list = questions().list;
  const expand = isNew && place("q") && !place("course") && 1;
  const terms = query({ ...filterTerms(), limit: PAGE_SIZE, cursor: trail().at(-1), expand });
  const reply = await get(`/courses?${terms}`, signal);
  page = reply;
  const current = asked.list === questions().list;
  if (isNew && current && page?.total === 1 && place("q") && !place("course")) {
    const [{ course }] = page.courses;
    if (reply.sections) {
      nextCourse();
      asked.course = questions(course).course;
      opened = { course, ids: remember(reply) };
    }
    go({ course }, { how: "replace" });
  }
}

async function fetchCourse() {
  const signal = nextCourse();
  const course = place("course");
  asked.course = questions().course;
  opened = course ? { course, ids: await loadCourse(course, filterTerms(), signal) } : null;
}

/**
 * Fetches what the address asks for. A failure is shown in its place.
 * @param {boolean} [again] even what has been fetched already
 */
export async function search(again = false) {
  const { list, course } = questions();
  const fetches = [
    (again || failure || list !== asked.list) && fetchList(),
    (again || failure || course !== asked.course) && fetchCourse(),
  ];
  try {
    await Promise.all(fetches);
    failure = null;
  } catch (error) {
    failure = error instanceof DOMException && error.name === "AbortError" ? failure : error;
  }
  changed();
}

const searchSoon = coalesce(search, 80);

/** Searches if the address, or anything that a filter looks at, has changed. */
export function followAddress() {
  const { list, course } = questions();
  if (list !== asked.list) {
    searchSoon();
  } else if (course !== asked.course) {
    search();
  }
}

/** @param {string[]} cursors */
async function turnTo(cursors) {
  go({ course: "" }, { cursors });
  byId("results").focus({ preventScroll: true });
  await search();
  scrollTo(0, 0);
  byId("results").scrollTo(0, 0);
}

/**
 * A link may name a course that is on a later page. That one is put first.
 * @param {Course[]} courses
 * @returns {Course[]}
 */
function withOpened(courses) {
  const sections = sectionsOf(opened?.course === place("course") ? opened.ids : []);
  const [first] = sections;
  if (!first || courses.some(({ course }) => courseKey(course) === courseKey(first.course))) {
    return courses;
  }
  const seats = Object.fromEntries(sections.map(({ id, free }) => [id, free]));
  return [{ ...first, sections: sections.length, seats }, ...courses];
}

function results() {
  if (failure) {
    return loadFailure(failure, search);
  }
  if (!page) {
    return skeleton();
  }
  const { courses, next, seq } = page;
  if (courses.length > 0 || trail().length > 0) {
    const sections = opened?.course === place("course") ? sectionsOf(opened.ids) : null;
    const rows = withOpened(courses).map((course) => courseRow(course, seq, sections));
    return [h("ul", { class: "courses" }, rows), pager(trail(), next, turnTo)];
  }
  const clear = button(t("catalog.clear"), clearFilters);
  return isFiltered()
    ? empty("search", t("catalog.no_match"), t("catalog.no_match.hint"), clear)
    : empty("book", t("catalog.empty"), t("catalog.empty.hint"));
}

export function catalogPane() {
  const [live, keys] = [t(state.live ? "catalog.live" : "catalog.connecting"), t("catalog.keys")];
  return h(
    "section",
    { id: "catalog", class: "card pane", "aria-label": t("catalog.title"), tabindex: -1 },
    h("h2", { class: "sr-only" }, t("catalog.title")),
    filterBar(),
    h(
      "div",
      { class: "tally" },
      h("span", { role: "status" }, page && t("catalog.count", { count: page.total })),
      h("span", { id: "keys" }, keys),
      h("span", { class: `live ${state.live ? "on" : ""}` }, live),
    ),
    h(
      "div",
      { id: "results", role: "group", "aria-labelledby": "keys", tabindex: -1, ...roving },
      results(),
    ),
  );
}
