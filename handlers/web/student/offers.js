/* Timetables that the server offers: asking for them, and showing the nearest to one that fails. */

import { h } from "../lib/dom.js";
import { dotted, idOf, nameOf } from "../lib/format.js";
import { ApiError, request } from "../lib/http.js";
import { t } from "../lib/language.js";
import { meetingTimes, userText } from "../lib/widgets.js";
import { areAlternatives, remember, sectionsOf } from "./state.js";
import { wishes } from "./wishes.js";

/** @import {Change, Choice, Offer, Problem} from "../lib/types.js" */

/**
 * @param {{courses?: string[], keep?: Choice[], near?: Choice[], drop: Choice[], limit: number}} ask
 * @param {AbortSignal} [signal]
 * @returns {Promise<{timetables: Offer[], complete: boolean, problems: Problem[]}>}
 */
export async function findTimetables(ask, signal) {
  const body = { ...ask, blocked: wishes.blocked, prefer: wishes.prefer };
  const reply = await request("POST", "/me/timetables", { body, signal });
  remember({ sections: reply.sections, seq: reply.seq ?? 0 });
  return reply;
}

/**
 * The change that takes an offer.
 * @param {Offer} offer
 * @returns {Change}
 */
export function changeTo({ add, drop }) {
  /** @param {Choice} choice */
  const plain = (choice) =>
    typeof choice === "object" && choice.credits !== null ? choice : idOf(choice);
  return { add: add.map(plain), drop: drop.map(idOf) };
}

/**
 * The timetable that differs least from a change that fails, if other sections can mend it.
 * @param {Change} change
 * @param {Problem[]} problems
 * @param {AbortSignal} [signal]
 * @returns {Promise<Offer | null>}
 */
export async function findNearest({ add, drop }, problems, signal) {
  if (!problems.some(({ can_wait: lacksSeat, code }) => lacksSeat || code === "time_conflict")) {
    return null;
  }
  const { timetables } = await findTimetables({ near: add, drop, limit: 1 }, signal);
  return timetables[0] ?? null;
}

/**
 * The same, after a refusal. That brings its own, but knows nothing of times blocked out here.
 * @param {Change} change
 * @param {unknown} error
 * @returns {Promise<Offer | null>}
 */
export async function nearestAfter(change, error) {
  if (!(error instanceof ApiError && error.nearest)) {
    return null;
  }
  remember({ sections: error.nearest.replacements, seq: 0 });
  return wishes.blocked.length ? findNearest(change, error.problems) : error.nearest;
}

/**
 * What an offer has in place of what was asked for; false if nothing.
 * @param {Offer | null} offer
 * @param {Change} asked
 */
export function nearestView(offer, asked) {
  const before = sectionsOf(asked.add);
  const fresh = sectionsOf(offer?.add ?? []).filter((section) => !before.includes(section));
  const items = fresh.map((section) => {
    const old = before.find((other) => areAlternatives(other, section));
    return h(
      "li",
      { key: section.id },
      h("strong", {}, dotted(nameOf(section), section.components.length > 0 && section.component)),
      " ",
      old && h("span", { class: "muted phrase" }, t("nearest.instead", { id: old.id })),
      old?.title !== section.title && userText(section.title, "detail"),
      meetingTimes(section),
    );
  });
  return (
    items.length > 0 &&
    h("div", { class: "nearest" }, h("p", {}, t("nearest.title")), h("ul", {}, items))
  );
}
