/* What a student wants of a timetable: courses in any section, free times and preferences. The
 * server stores only sections, so these stay in the tab. */

import { keepsake } from "../lib/storage.js";
import { changed, enrolledSections, sameCourse, sectionsOf, state } from "./state.js";

/**
 * @typedef {{course: string, title: string}} Wanted
 * @typedef {{days: string[], start: string, end: string}} Blocked
 * @typedef {{courses: Wanted[], blocked: Blocked[], prefer: string[]}} Wishes
 */

/** @type {Wishes} */
export const NO_WISHES = { courses: [], blocked: [], prefer: [] };

const kept = keepsake("sessionStorage", "wishes", NO_WISHES);

export let wishes = kept.read();

/** @param {Partial<Wishes>} change */
export function wish(change) {
  wishes = { ...wishes, ...change };
  kept.write(wishes);
  changed();
}

/** @param {{course: string}} course */
export function isWanted(course) {
  return wishes.courses.some((other) => sameCourse(course, other));
}

/** @param {Wanted} wanted */
export function want({ course, title }) {
  if (!isWanted({ course })) {
    wish({ courses: [...wishes.courses, { course, title }] });
  }
}

/** @param {{course: string}[]} courses */
export function unwant(courses) {
  wish({
    courses: wishes.courses.filter((one) => !courses.some((other) => sameCourse(one, other))),
  });
}

/** The wanted courses that have no section yet. */
export function unplaced() {
  const placed = [...enrolledSections(), ...sectionsOf(state.cart.add)];
  return wishes.courses.filter((one) => !placed.some((section) => sameCourse(one, section)));
}
