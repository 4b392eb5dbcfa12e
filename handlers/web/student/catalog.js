/* Searching the catalog. The server filters and pages, so its size makes no difference here. */

import { byId, h } from "../lib/dom.js";
import { count, sentenceCase } from "../lib/format.js";
import { checkbox, searchBox, select, withValue } from "../lib/forms.js";
import { get, latestOnly, query } from "../lib/http.js";
import { DAYS } from "../lib/meetings.js";
import { coalesce } from "../lib/time.js";
import { button, empty, loadFailure, pager, skeleton } from "../lib/widgets.js";
import { sectionRow } from "./section_row.js";
import { openSignIn } from "./session.js";
import { changed, remember, sectionsOf, state } from "./state.js";
import { preview } from "./week.js";

const PAGE_SIZE = 40;
const NO_FILTERS = {
  q: "",
  subject: "",
  days: /** @type {string[]} */ ([]),
  open: false,
  fits: false,
};

let filters = NO_FILTERS;
/** @type {string[]} */
let trail = [];
/** @type {{ids: string[], total: number, next: string | null} | null} */
let page = null;
/** @type {unknown} */
let failure = null;
/** @type {{subject: string, sections: number}[]} */
let subjects = [];
const nextSearch = latestOnly();

export async function loadSubjects() {
  subjects = (await get("/subjects")).subjects.filter(
    (/** @type {{subject: string}} */ one) => one.subject,
  );
  changed();
}

/** Fetches the page that the filters ask for. A failure is shown in its place. */
export async function search() {
  const { q, subject, days, open, fits } = filters;
  const terms = { q: q.trim(), subject, day: days.join(), open, fits: fits && Boolean(state.me) };
  const signal = nextSearch();
  try {
    const reply = await get(
      `/sections?${query({ ...terms, limit: PAGE_SIZE, cursor: trail.at(-1) })}`,
      signal,
    );
    [page, failure] = [{ ids: remember(reply), total: reply.total, next: reply.next }, null];
  } catch (error) {
    failure = signal.aborted ? failure : error;
  }
  changed();
}

const searchSoon = coalesce(search, 80);

/** "Fits my timetable" has a new answer whenever the timetable changes. */
export function timetableChanged() {
  if (filters.fits) {
    searchSoon();
  }
}

/** @param {Partial<typeof filters>} change */
function filter(change) {
  filters = { ...filters, ...change };
  trail = [];
  byId("results").scrollTo(0, 0);
  preview(null);
  changed();
  searchSoon();
}

function clearFilters() {
  const box = /** @type {HTMLInputElement} */ (document.querySelector("#catalog [name=q]"));
  box.value = "";
  box.focus();
  filter(NO_FILTERS);
}

/** @param {string[]} cursors */
async function turnTo(cursors) {
  trail = cursors;
  await search();
  scrollTo(0, 0);
  byId("results").scrollTo(0, 0);
  byId("results").focus({ preventScroll: true });
}

function filterBar() {
  const { q, subject, days, open, fits } = filters;
  const dayChips = DAYS.map((day) => {
    const onchange = () =>
      filter({ days: DAYS.filter((one) => days.includes(one) !== (one === day)) });
    return checkbox(sentenceCase(day), { checked: days.includes(day), onchange }, "chip");
  });
  const toggleFits = () => {
    filter({ fits: !fits && Boolean(state.me) });
    return state.me || openSignIn();
  };
  const options = subjects.map(
    (one) => /** @type {[string, string]} */ ([one.subject, `${one.subject} (${one.sections})`]),
  );
  const onchange = withValue((value) => filter({ subject: value }));
  return h(
    "div",
    { class: "filters", role: "search" },
    searchBox("Search course, title or instructor", q, (value) => filter({ q: value })),
    select([["", "All subjects"], ...options], subject, {
      name: "subject",
      "aria-label": "Subject",
      onchange,
    }),
    h(
      "div",
      { class: "chips" },
      h("div", { class: "segments", role: "group", "aria-label": "Meets on" }, dayChips),
      checkbox("Open seats", { checked: open, onchange: () => filter({ open: !open }) }, "chip"),
      checkbox(
        "Fits my timetable",
        { checked: fits && Boolean(state.me), onchange: toggleFits },
        "chip",
      ),
    ),
  );
}

function results() {
  if (failure) {
    return loadFailure(failure, search);
  }
  if (!page) {
    return skeleton();
  }
  if (page.total > 0) {
    return [
      h("ul", { class: "list" }, sectionsOf(page.ids).map(sectionRow)),
      pager(trail, page.next, turnTo),
    ];
  }
  return query({ ...filters, days: filters.days.join() })
    ? empty(
        "search",
        "No sections match",
        "Try fewer words, or fewer filters.",
        button("Clear filters", clearFilters),
      )
    : empty(
        "book",
        "The catalog is not published yet",
        "Sections appear here as soon as the registrar adds them.",
      );
}

export function catalogPane() {
  const live = h(
    "span",
    { class: `live ${state.live ? "on" : ""}` },
    state.live ? "Seats are live" : "Connecting…",
  );
  return h(
    "section",
    { id: "catalog", class: "card pane", "aria-label": "Catalog", tabindex: -1 },
    h("h2", { class: "sr-only" }, "Catalog"),
    filterBar(),
    h(
      "div",
      { class: "tally" },
      h("span", { role: "status" }, page && count(page.total, "section")),
      live,
    ),
    h("div", { id: "results", tabindex: -1 }, results()),
  );
}
