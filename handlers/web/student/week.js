/* The student's week: what they have, what they plan, and the section under the pointer. */

import { byId, h, render } from "../lib/dom.js";
import { dotted, formatMeetings, formatSpan, namesOf } from "../lib/format.js";
import { select, withValue } from "../lib/forms.js";
import { API } from "../lib/http.js";
import { t } from "../lib/language.js";
import { termWeeks } from "../lib/meetings.js";
import { formatDate } from "../lib/time.js";
import { timetable } from "../lib/timetable.js";
import { card, downloadLink, iconButton, userText } from "../lib/widgets.js";
import { areAlternatives, entriesAfter, plannedChange, sectionsOf, state } from "./state.js";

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

/** The section under the pointer is no part of the timetable. */
addEventListener("beforeprint", () => preview(null));

function entries() {
  const planned = entriesAfter(plannedChange(), "cart");
  const hoped = state.ballot.flatMap(({ add }) => add);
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
    t("week.number", { number: at + 1, date: formatDate(monday) }),
  ]);
  const onchange = withValue((value) => {
    week = Number(value);
    preview(null);
  });
  return select([["0", t("week.all")], ...weeks], String(week), {
    class: "small",
    "aria-label": t("week.choose"),
    onchange,
  });
}

/**
 * Paper has no pointer to ask a block for its details, so they are listed under the grid.
 * @param {Entry[]} shown
 */
function printedList(shown) {
  const items = shown.map(({ section, standing }) =>
    h(
      "li",
      {},
      h("strong", {}, userText(section.course), " ", userText(section.title)),
      h(
        "p",
        {},
        dotted(section.id, section.component, section.instructor, t(`standing.${standing}`)),
      ),
      formatMeetings(section).map((line) => h("p", {}, line)),
    ),
  );
  return h("ul", { class: "printed" }, items);
}

export function weekCard() {
  const shown = entries();
  const untimed = shown.map(({ section }) => section).filter((section) => !section.meetings.length);
  const keys = [
    ["enrolled", t("state.enrolled")],
    ["cart", t("state.in_cart")],
    ["waiting", t(state.ballot.length ? "state.ranked" : "state.waiting")],
    ["collides", t("week.collision")],
  ];
  return card(
    t("week.title"),
    [
      weekChooser(shown),
      Boolean(state.me?.enrolled.length) &&
        downloadLink(t("week.calendar"), `${API}/me/calendar.ics`),
      shown.length > 0 && iconButton("print", t("week.print"), () => print()),
    ],
    h(
      "div",
      { class: "week" },
      timetable(shown, state.term.first_day, week),
      !shown.length && h("p", { class: "week-hint" }, t("week.hint")),
    ),
    h(
      "div",
      { class: "legend" },
      keys.map(([kind, label]) => h("span", { class: `key ${kind}`, "aria-hidden": true }, label)),
      untimed.length > 0 && h("span", {}, t("week.untimed", { names: namesOf(untimed) })),
    ),
    printedList(shown),
  );
}
