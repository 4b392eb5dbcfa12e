/* The student's week: what they have, what they plan, and the section under the pointer. */

import { byId, h, render } from "../lib/dom.js";
import { formatList, formatSpan } from "../lib/format.js";
import { select, withValue } from "../lib/forms.js";
import { API } from "../lib/http.js";
import { termWeeks } from "../lib/meetings.js";
import { formatDate } from "../lib/time.js";
import { timetable } from "../lib/timetable.js";
import { card, downloadLink } from "../lib/widgets.js";
import {
  areAlternatives,
  entriesAfter,
  inLottery,
  plannedChange,
  sectionsOf,
  state,
} from "./state.js";

/** @import {Entry} from "../lib/timetable.js" */
/** @import {Section} from "../lib/types.js" */

/** @type {Section | null} */
let previewed = null;
let week = 0;

/** @param {Section | null} section */
export function preview(section) {
  previewed = section;
  render(byId("week"), weekCard());
}

function entries() {
  const planned = entriesAfter(plannedChange(), "cart");
  const hoped = inLottery() ? state.ballot.flatMap(({ add }) => add) : [];
  const awaited = [
    ...new Set(
      sectionsOf([...hoped, ...(state.me?.waitlisted ?? []).map(({ section }) => section)]),
    ),
  ];
  /** @type {Entry[]} */
  const all = [
    ...planned,
    ...awaited.map((section) => /** @type {Entry} */ ({ section, standing: "waiting" })),
  ];
  const section = previewed;
  if (!section || all.some((entry) => entry.section.id === section.id)) {
    return all;
  }
  /** @type {(entry: Entry) => Entry} */
  const giveWay = (entry) =>
    areAlternatives(entry.section, section) ? { ...entry, standing: "leaving" } : entry;
  return [...all.map(giveWay), /** @type {Entry} */ ({ section, standing: "preview" })];
}

/** @param {Entry[]} shown */
function weekChooser(shown) {
  const { first_day: first, last_day: last } = state.term;
  const varies = shown.some(
    ({ section, standing }) => standing !== "preview" && section.meetings.some(formatSpan),
  );
  if (!first || !last || (!varies && !week)) {
    return null;
  }
  /** @type {[string, string][]} */
  const weeks = termWeeks(first, last).map((monday, at) => [
    String(at + 1),
    `Week ${at + 1}, ${formatDate(monday)}`,
  ]);
  const onchange = withValue((value) => {
    week = Number(value);
    preview(null);
  });
  return select([["0", "All weeks"], ...weeks], String(week), {
    class: "small",
    "aria-label": "Week",
    onchange,
  });
}

export function weekCard() {
  const shown = entries();
  const untimed = shown
    .filter(({ section }) => !section.meetings.length)
    .map(({ section }) => section.id);
  const keys = [
    ["enrolled", "Enrolled"],
    ["cart", "In cart"],
    ["waiting", inLottery() ? "Ranked" : "Waitlisted"],
    ["collides", "Collision"],
  ];
  return card(
    "Timetable",
    [
      weekChooser(shown),
      Boolean(state.me?.enrolled.length) && downloadLink("Calendar", `${API}/me/calendar.ics`),
    ],
    h(
      "div",
      { class: "week" },
      timetable(shown, state.term.first_day, week),
      !shown.length &&
        h("p", { class: "week-hint" }, "Your week takes shape here as you choose sections."),
    ),
    h(
      "div",
      { class: "legend" },
      keys.map(([kind, label]) => h("span", { class: `key ${kind}`, "aria-hidden": true }, label)),
      untimed.length > 0 && h("span", {}, `No set time: ${formatList(untimed)}`),
    ),
  );
}
