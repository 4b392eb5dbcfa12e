/* One course in the catalog, which opens to its sections. */

import { h } from "../lib/dom.js";
import { announce } from "../lib/feedback.js";
import { courseKey, dotted, formatCredits } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { t } from "../lib/language.js";
import { badge, button, userText } from "../lib/widgets.js";
import { go, place } from "./address.js";
import { nextStep, sectionRow } from "./section_row.js";
import {
  enrolledSections,
  freeSeats,
  inLottery,
  kindOf,
  loadSections,
  sameCourse,
  sectionsOf,
  state,
} from "./state.js";
import { isWanted, want } from "./wishes.js";

/** @import {Course, Section} from "../lib/types.js" */

/**
 * Where the student already stands with the course, as a badge; or null.
 * @param {Course} course
 */
function standing(course) {
  /** @param {Section[]} sections */
  const among = (sections) => sections.some((section) => sameCourse(section, course));
  if (among(enrolledSections())) {
    return badge(t("state.enrolled"), "good");
  }
  if (among(sectionsOf(state.me?.waitlisted.map(({ section }) => section) ?? []))) {
    return badge(t("state.waiting"), "warn");
  }
  if (among(sectionsOf(state.ballot.flatMap(({ add }) => add)))) {
    return badge(t("state.ranked"), "accent");
  }
  const inCart = among(sectionsOf(state.cart.add)) || isWanted(course);
  return inCart && !inLottery() ? badge(t("state.in_cart"), "accent") : null;
}

/**
 * A course with one section leaves nothing to plan. Where sections are different things, such as
 * Cello and Violin, only the student can choose.
 * @param {Course} course
 */
async function addCourse(course) {
  const ids = Object.keys(course.seats);
  if (ids.length === 1) {
    await loadSections(ids);
    await sectionsOf(ids).map(nextStep)[0]?.action();
  } else if (inLottery(ids) || course.titles_differ) {
    go({ course: course.course });
    announce(t("picker.choose", { kind: t("picker.section") }));
  } else {
    want(course);
    announce(t("cart.added", { name: course.course }));
  }
}

/** @param {Course} course */
function actionButton(course) {
  const verb = inLottery(Object.keys(course.seats)) ? "rank" : "add";
  const label = [verb === "add" && icon("plus"), t(`step.${verb}`)];
  return button(label, () => addCourse(course), "small tinted", {
    "aria-label": t(`step.${verb}.label`, { name: course.course }),
  });
}

/**
 * Lectures first, and each kind together.
 * @param {Course} course
 * @param {Section[] | null} sections
 */
function sectionList(course, sections) {
  if (!sections) {
    return h("p", { class: "sections note" }, t("load.busy"));
  }
  const kinds = [...new Set(["lecture", ...sections.map(kindOf)])];
  const sorted = kinds.flatMap((kind) => sections.filter((section) => kindOf(section) === kind));
  return h(
    "ul",
    { class: "sections" },
    sorted.map((section) => sectionRow(section, course)),
  );
}

/**
 * @param {Course} course
 * @param {number} seq at which its seats were counted
 * @param {Section[] | null} sections of the open course, once they have come
 */
export function courseRow(course, seq, sections) {
  const open = courseKey(place("course")) === courseKey(course.course);
  const free = freeSeats(course.seats, seq);
  /* The figures are of single sections. With a lecture and a lab, credits add up and seats do not. */
  const single = !course.components.length;
  const facts = dotted(
    single && formatCredits(course),
    t(course.titles_differ ? "course.topics" : "course.sections", { count: course.sections }),
  );
  const seats = free > 0 ? single && t("seats.left", { count: free }) : t("seats.full");
  const onclick = () => go({ course: open ? "" : course.course });
  const opener = h(
    "button",
    { class: "link", type: "button", "aria-expanded": open, onclick },
    icon(open ? "down" : "right"),
    h(
      "span",
      { class: "grow" },
      h("strong", { dir: "auto" }, course.course),
      " ",
      userText(course.title),
      h(
        "span",
        { class: "detail muted" },
        facts,
        seats && " · ",
        h("span", { class: `phrase ${free > 0 ? "" : "text-bad"}` }, seats),
      ),
    ),
  );
  return h(
    "li",
    { key: course.course, "data-course": course.course },
    h(
      "div",
      { class: "course-line", "data-stop": true, tabindex: -1 },
      h("h3", { class: "grow" }, opener),
      standing(course) ?? actionButton(course),
    ),
    open && sectionList(course, sections),
  );
}
