/* Ranking choices for the lottery. The list shows only what the server has stored. */

import { toast, worded } from "../lib/feedback.js";
import { idOf, namesOf } from "../lib/format.js";
import { t } from "../lib/language.js";
import { changed, idsOf, pendingLottery, sectionsOf, state } from "./state.js";
import { Stored } from "./stored.js";

/** @import {Ballot, Change, Ranked} from "../lib/types.js" */

/** @type {Stored<Ballot>} */
export const storedBallot = new Stored(
  "/me/ballot",
  /** @type {Ballot} */ ({ choices: [] }),
  ({ choices }) => choices.flatMap(idsOf),
  () => {
    state.ballot = storedBallot.saved.choices;
    changed();
  },
);

/** @param {Change} choice */
function keyOf(choice) {
  return JSON.stringify(choice.add.map(idOf).sort());
}

/** The choices whose sections are all still offered. */
export function standingChoices(choices = state.ballot) {
  return choices.filter(({ add }) => sectionsOf(add).length === add.length);
}

export async function loadBallot() {
  await (state.me && pendingLottery() ? storedBallot.load() : storedBallot.forget());
}

/**
 * @param {Change} choice
 * @param {(at: number, others: Change[]) => number} place where it goes among the others, given
 *   where it is (or -1); -1 removes it
 */
async function placeChoice(choice, place) {
  let at = -1;
  await storedBallot.edit((ballot) => {
    const before = standingChoices(ballot.choices);
    const choices = before.filter((other) => keyOf(other) !== keyOf(choice));
    const was = before.map(keyOf).indexOf(keyOf(choice));
    at = place(was, choices);
    if (at >= 0) {
      choices.splice(at, 0, { ...choice, one_of: before[was]?.one_of });
    }
    return { ...ballot, choices };
  });
  const name = namesOf(sectionsOf(choice.add));
  const warnings = warningsOf(state.ballot[at]).map((said) => worded(said, said.detail));
  const done = at < 0 ? t("ballot.removed", { name }) : t("ballot.placed", { name, rank: at + 1 });
  toast([done, ...warnings].join(" "), warnings.length ? "warn" : "good");
}

/** @param {Ranked} choice one of the stored ballot's */
export function warningsOf(choice) {
  const place = state.ballot.indexOf(choice) + 1;
  return storedBallot.saved.warnings?.find((entry) => entry.rank === place)?.problems ?? [];
}

/**
 * @param {Pick<Ballot, "max_courses" | "max_credits">} limits
 * @param {Ranked[]} grouped choices, each with the `one_of` that it is to have
 */
export function setLimits(limits, grouped) {
  return storedBallot.edit((ballot) => ({
    ...limits,
    choices: standingChoices(ballot.choices).map(
      (choice) => grouped.find((other) => keyOf(other) === keyOf(choice)) ?? choice,
    ),
  }));
}

/** @param {Change} choice */
export function rank(choice) {
  return placeChoice(choice, (at, others) => (at < 0 ? others.length : at));
}

/** @param {Change} choice */
export function unrank(choice) {
  return placeChoice(choice, () => -1);
}

/**
 * Moves a choice past a neighbour, wherever another window may have put that one since.
 * @param {Change} choice
 * @param {Change} neighbour
 * @param {"above" | "below"} side
 */
export function moveChoice(choice, neighbour, side) {
  return placeChoice(choice, (at, others) => {
    const beside = others.map(keyOf).indexOf(keyOf(neighbour));
    return at < 0 || beside < 0 ? at : beside + Number(side === "below");
  });
}

/**
 * The best rank that the section has, from 1; or 0.
 * @param {string} id
 */
export function rankOf(id) {
  return standingChoices().findIndex((choice) => idsOf(choice).includes(id)) + 1;
}
