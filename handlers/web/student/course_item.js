/* A course as it appears in the cart, the enrolments, the waitlist and the lottery. */

import { h } from "../lib/dom.js";
import { dotted, idOf } from "../lib/format.js";
import { t } from "../lib/language.js";
import { hueOf } from "../lib/timetable.js";
import { meetingLines, meetingTimes, seatCount, userText } from "../lib/widgets.js";
import { state } from "./state.js";

/** @import {Child} from "../lib/dom.js" */
/** @import {Change, Section} from "../lib/types.js" */

/**
 * The credits that the sections carry: as chosen in the change, or as held, or the lowest.
 * @param {Section[]} sections
 * @param {Change} [change]
 */
export function creditsOf(sections, change) {
  return sections.reduce((sum, { id, credits }) => {
    const choice = change?.add.find((one) => idOf(one) === id);
    const chosen = typeof choice === "object" ? choice.credits : state.me?.enrolled_credits[id];
    return sum + (chosen ?? credits ?? 0);
  }, 0);
}

/**
 * @param {Section[]} sections of one course
 * @param {{seats?: boolean, credits?: number}} shown
 * @param {Child} actions
 * @param {Child[]} notes
 */
export function courseItem(sections, { seats, credits }, actions, ...notes) {
  const parts = sections.map((section) =>
    h(
      "div",
      { class: "part" },
      h(
        "div",
        { class: "row between" },
        h("span", { class: "section-id" }, dotted(section.id, section.component)),
        seats && seatCount(section),
      ),
      seats ? meetingTimes(section) : meetingLines(section),
    ),
  );
  const aside = credits ? t("credits.count", { count: credits }) : "";
  return courseFrame(sections[0], aside, actions, parts, ...notes);
}

/**
 * @param {{id?: string, course: string, title: string}} course or a section of it
 * @param {string} aside shown after its code
 * @param {Child} actions
 * @param {Child[]} children
 */
export function courseFrame({ id, course, title }, aside, actions, ...children) {
  return h(
    "li",
    { class: "course", key: id ?? course, style: { "--hue": hueOf(course) } },
    h(
      "div",
      { class: "course-head" },
      h("h3", {}, userText(course), " ", aside && h("span", { class: "muted phrase" }, aside)),
      h("div", { class: "actions" }, actions),
    ),
    title && h("p", { class: "course-title", dir: "auto" }, title),
    ...children,
  );
}

/**
 * All that an empty card holds.
 * @param {string} words
 * @param {Child} [action]
 */
export function nothingYet(words, action) {
  return h("div", { class: "nothing stack start" }, h("p", { class: "note" }, words), action);
}
