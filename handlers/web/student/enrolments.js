/* The seats that a student holds, and those that they wait for. */

import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { problemList, toast } from "../lib/feedback.js";
import { idOf, namesOf } from "../lib/format.js";
import { url } from "../lib/http.js";
import { t } from "../lib/language.js";
import { badge, button, card } from "../lib/widgets.js";
import { changeMe } from "./account.js";
import { makeChange } from "./cart.js";
import { courseItem, creditsOf, nothingYet } from "./course_item.js";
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
    t("drop.body", { names: namesOf(sections) }),
    " ",
    t(scarce ? "drop.scarce" : "drop.plenty"),
  );
  ask(
    {
      title: t("drop.title", { name: sections[0].course }),
      body,
      confirm: t("step.drop"),
      danger: true,
    },
    () => makeChange({ add: [], drop }),
  );
}

/** @param {Section[]} sections of one course */
function enrolledItem(sections) {
  const { course } = sections[0];
  return courseItem(sections, { credits: creditsOf(sections) }, [
    button(t("step.swap"), () => openPicker(sections[0]), "small quiet", {
      "aria-label": t("step.swap.label", { name: course }),
    }),
    button(t("step.drop"), () => confirmDrop(sections), "small quiet", {
      "aria-label": t("step.drop.label", { name: course }),
    }),
  ]);
}

/** @param {Me} me */
export function enrolledCard({ credits, credit_limit: limit }) {
  const total =
    limit === null
      ? t("credits.count", { count: credits })
      : t("credits.of", { credits, count: limit });
  const items = byCourse(enrolledSections()).map(enrolledItem);
  return card(
    t("state.enrolled"),
    h("span", { class: "muted" }, total),
    items.length ? h("ul", { class: "list" }, items) : nothingYet(t("enrolled.empty")),
  );
}

/**
 * @param {Place} place
 * @param {string} course
 */
function confirmLeave(place, course) {
  const body = h("p", {}, t("leave.body", { position: place.position }));
  ask(
    { title: t("leave.title", { name: course }), body, confirm: t("step.leave"), danger: true },
    async () => {
      await changeMe("DELETE", url`/me/waitlist/${place.section}`);
      toast(t("leave.done", { name: course }));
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
    badge(
      t(places.length > 1 ? "waitlist.place_for" : "waitlist.place", { position, section }),
      "warn",
    ),
  );
  return courseItem(
    sections,
    { credits: creditsOf(sections, place) },
    button(t("step.leave"), () => confirmLeave(place, course), "small quiet", {
      "aria-label": t("step.leave.label", { name: course }),
    }),
    h("div", { class: "row wrap note" }, positions),
    place.drop.length > 0 &&
      h("p", { class: "note" }, t("waitlist.drops", { names: namesOf(sectionsOf(place.drop)) })),
    blockers.length > 0 && h("p", { class: "note" }, t("waitlist.blocked")),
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
  return items.length > 0 && card(t("waitlist.title"), null, h("ul", { class: "list" }, items));
}
