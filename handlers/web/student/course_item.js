/* A course as it appears in the cart, the enrolments, the waitlist and the lottery. */

import { h } from "../lib/dom.js";
import { count, dotted, idOf } from "../lib/format.js";
import { hueOf } from "../lib/timetable.js";
import { meetingLines, seatCount } from "../lib/widgets.js";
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
  const [{ id, course, title }] = sections;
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
      meetingLines(section),
    ),
  );
  return h(
    "li",
    { class: "course", key: id, style: { "--hue": hueOf(course) } },
    h(
      "div",
      { class: "course-head" },
      h(
        "h3",
        {},
        course,
        Boolean(credits) && h("span", { class: "muted" }, ` · ${count(credits ?? 0, "credit")}`),
      ),
      h("div", { class: "actions" }, actions),
    ),
    title && h("p", { class: "course-title" }, title),
    parts,
    ...notes,
  );
}
