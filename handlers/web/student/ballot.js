/* Ranking choices for the lottery. The list shows only what the server has stored. */

import { toast } from "../lib/feedback.js";
import { idOf } from "../lib/format.js";
import { get, send } from "../lib/http.js";
import { inTurn } from "./account.js";
import { changed, idsOf, inLottery, loadSections, sectionsOf, state } from "./state.js";

/** @import {Change} from "../lib/types.js" */

/** @param {Change} choice */
function keyOf(choice) {
  return JSON.stringify(choice.add.map(idOf).sort());
}

/** The choices whose sections are all still offered. */
export function standingChoices() {
  return state.ballot.filter(({ add }) => sectionsOf(add).length === add.length);
}

export async function loadBallot() {
  /** @type {Change[]} */
  const choices = state.me && inLottery() ? (await get("/me/ballot")).choices : [];
  await loadSections(choices.flatMap(idsOf));
  state.ballot = choices;
}

/**
 * @param {Change} choice
 * @param {(at: number, length: number) => number} place where it goes, given where it is (or -1)
 *   and how many others there are; -1 removes it
 */
export function placeChoice(choice, place) {
  return inTurn(async () => {
    const before = standingChoices();
    const choices = before.filter((other) => keyOf(other) !== keyOf(choice));
    const at = place(before.map(keyOf).indexOf(keyOf(choice)), choices.length);
    if (at >= 0) {
      choices.splice(at, 0, choice);
    }
    state.ballot = (
      await send("PUT", "/me/ballot", { choices: choices.map(({ add }) => ({ add })) })
    ).choices;
    changed();
    const name = idOf(choice.add[0]);
    toast(
      at < 0
        ? `${name} is no longer among your choices.`
        : `${name} is your choice number ${at + 1}.`,
    );
  });
}

/** @param {Change} choice */
export function rank(choice) {
  return placeChoice(choice, (at, length) => (at < 0 ? length : at));
}

/**
 * The best rank that the section has, from 1; or 0.
 * @param {string} id
 */
export function rankOf(id) {
  return standingChoices().findIndex((choice) => idsOf(choice).includes(id)) + 1;
}
