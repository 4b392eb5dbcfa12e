/* The seats that a student holds, and those that they wait for. */

import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { problemList, toast } from "../lib/feedback.js";
import { formatList, idOf, namesOf } from "../lib/format.js";
import { url } from "../lib/http.js";
import { t } from "../lib/language.js";
import { formatInstant, isPast } from "../lib/time.js";
import { badge, button, card } from "../lib/widgets.js";
import { changeMe } from "./account.js";
import { makeChange, reviewCart } from "./cart.js";
import { consentControls } from "./conditions.js";
import { courseItem, creditsOf, nothingYet } from "./course_item.js";
import { lacksOnlySeats, openPicker } from "./picker.js";
import { byCourse, enrolledSections, isEnrolled, sectionsOf, state } from "./state.js";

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

/**
 * Whether dropping has ended, and the term has withdrawals. Past their deadline the server says so.
 * @param {Section[]} sections of one course
 */
function mustWithdraw(sections) {
  return sections.some(
    (section) =>
      (section.drops_until || section.withdrawals_until) &&
      isPast(section.drops_until ?? state.me?.drops_until ?? null),
  );
}

/** @param {Section[]} sections of one course */
function confirmWithdrawal(sections) {
  const name = sections[0].course;
  const body = h("p", {}, t("withdraw.body", { names: namesOf(sections) }));
  ask(
    { title: t("withdraw.title", { name }), body, confirm: t("step.withdraw"), danger: true },
    async () => {
      await changeMe("POST", "/me/withdrawals", { drop: sections.map(({ id }) => id) });
      toast(t("withdraw.done", { name }));
      reviewCart();
    },
  );
}

/** @param {Section[]} sections of one course */
function enrolledItem(sections) {
  const { course } = sections[0];
  const late = mustWithdraw(sections);
  const verb = late ? "withdraw" : "drop";
  const [until] = sections
    .flatMap((one) => (late ? one.withdrawals_until : one.drops_until) ?? [])
    .sort();
  const actions = [
    !late &&
      button(t("step.swap"), () => openPicker(sections[0]), "small quiet", {
        "aria-label": t("step.swap.label", { name: course }),
      }),
    button(
      t(`step.${verb}`),
      () => (late ? confirmWithdrawal : confirmDrop)(sections),
      "small quiet",
      {
        "aria-label": t(`step.${verb}.label`, { name: course }),
      },
    ),
  ];
  return courseItem(
    sections,
    { credits: creditsOf(sections) },
    actions,
    until && h("p", { class: "note" }, t(`until.${verb}`, { time: formatInstant(until) })),
  );
}

/** @param {Me} me */
export function enrolledCard({ credits, credit_limit: limit, withdrawn }) {
  const total =
    limit === null
      ? t("credits.count", { count: credits })
      : t("credits.of", { credits, count: limit });
  const items = byCourse(enrolledSections()).map(enrolledItem);
  return card(
    t("state.enrolled"),
    h("span", { class: "muted" }, total),
    items.length ? h("ul", { class: "list" }, items) : nothingYet(t("enrolled.empty")),
    withdrawn.length > 0 &&
      h("p", { class: "card-foot note" }, t("withdraw.list", { names: formatList(withdrawn) })),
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
    place.any_lab && h("p", { class: "note" }, t("waitlist.any_lab")),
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

/** @param {Me} me */
export function consentsCard({ consents }) {
  const sections = sectionsOf(
    consents.map(({ section }) => section).filter((id) => !isEnrolled(id)),
  );
  const items = sections.map((section) =>
    courseItem(
      [section],
      { seats: true },
      button(t("consent.view"), () => openPicker(section), "small quiet", {
        "aria-label": t("consent.view.label", { name: section.course }),
      }),
      consentControls(section),
    ),
  );
  return items.length > 0 && card(t("consent.card"), null, h("ul", { class: "list" }, items));
}
