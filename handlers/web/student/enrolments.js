/* The seats that a student holds, and those that they wait for. */

import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { problemList, toast } from "../lib/feedback.js";
import { count, formatList, formatNumber, idOf } from "../lib/format.js";
import { url } from "../lib/http.js";
import { badge, button, card, empty } from "../lib/widgets.js";
import { changeMe } from "./account.js";
import { makeChange } from "./cart.js";
import { courseItem, creditsOf } from "./course_item.js";
import { lacksOnlySeats, openPicker } from "./picker.js";
import { byCourse, enrolledSections, sectionsOf } from "./state.js";

/** @import {Me, Place, Section} from "../lib/types.js" */

/** @param {Section[]} sections of one course */
function confirmDrop(sections) {
  const drop = sections.map(({ id }) => id);
  const scarce = sections.some(({ free, waiting }) => free <= 0 || waiting > 0);
  const body = h(
    "p",
    {},
    `You give up your seat in ${formatList(drop)}. `,
    scarce
      ? "It is full, so you may not get the seat back."
      : "Another student can take it at once.",
  );
  ask({ title: `Drop ${sections[0].course}?`, body, confirm: "Drop", danger: true }, () =>
    makeChange({ add: [], drop }),
  );
}

/** @param {Section[]} sections of one course */
function enrolledItem(sections) {
  const { course } = sections[0];
  return courseItem(sections, { credits: creditsOf(sections) }, [
    button("Swap", () => openPicker(sections[0]), "small quiet", {
      "aria-label": `Swap ${course}`,
    }),
    button("Drop", () => confirmDrop(sections), "small quiet", { "aria-label": `Drop ${course}` }),
  ]);
}

/** @param {Me} me */
export function enrolledCard({ credits, credit_limit: limit }) {
  const total =
    limit === null
      ? count(credits, "credit")
      : `${formatNumber(credits)} of ${count(limit, "credit")}`;
  const items = byCourse(enrolledSections()).map(enrolledItem);
  return card(
    "Enrolled",
    h("span", { class: "muted" }, total),
    items.length
      ? h("ul", { class: "list" }, items)
      : empty("book", "No courses yet", "A course appears here once your seat is confirmed."),
  );
}

/**
 * @param {Place} place
 * @param {string} course
 */
function confirmLeave(place, course) {
  const body = h(
    "p",
    {},
    `You are number ${place.position}. If you join again, you start at the end.`,
  );
  ask(
    { title: `Leave the waitlist for ${course}?`, body, confirm: "Leave", danger: true },
    async () => {
      await changeMe("DELETE", url`/me/waitlist/${place.section}`);
      toast(`You left the waitlist for ${course}.`);
    },
  );
}

/** @param {Place[]} places of one entry */
function waitlistItem(places) {
  const [place] = places;
  const sections = sectionsOf(places.map(({ section }) => section));
  if (!sections.length) {
    return null;
  }
  const { course } = sections[0];
  const blockers = place.problems.filter((problem) => !lacksOnlySeats([problem]));
  const positions = places.map(({ position, section }) =>
    badge(`Number ${position} in line${places.length > 1 ? ` for ${section}` : ""}`, "warn"),
  );
  return courseItem(
    sections,
    { credits: creditsOf(sections, place) },
    button("Leave", () => confirmLeave(place, course), "small quiet", {
      "aria-label": `Leave the waitlist for ${course}`,
    }),
    h("div", { class: "row wrap note" }, positions),
    place.drop.length > 0 &&
      h("p", { class: "note" }, `Drops ${formatList(place.drop.map(idOf))} if you get in`),
    blockers.length > 0 &&
      h("p", { class: "note" }, "You keep your place, but are passed over while this lasts:"),
    problemList(blockers),
  );
}

/** @param {Me} me */
export function waitlistCard({ waitlisted }) {
  /** @param {Place} place */
  const entryOf = (place) => idOf(place.add[0]);
  const entries = [...new Set(waitlisted.map(entryOf))];
  const items = entries.map((entry) =>
    waitlistItem(waitlisted.filter((place) => entryOf(place) === entry)),
  );
  return items.length > 0 && card("Waitlist", null, h("ul", { class: "list" }, items));
}
