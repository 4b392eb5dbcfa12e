/* The card that lists a student's lottery choices. */

import { h } from "../lib/dom.js";
import { button, card, empty, iconButton } from "../lib/widgets.js";
import { placeChoice, standingChoices } from "./ballot.js";
import { courseItem, creditsOf } from "./course_item.js";
import { openSignIn } from "./session.js";
import { sectionsOf, state } from "./state.js";

/** @import {Change} from "../lib/types.js" */

/**
 * @param {Change} choice
 * @param {number} position
 * @param {Change[]} choices
 */
function choiceItem(choice, position, choices) {
  const sections = sectionsOf(choice.add);
  const name = sections.map(({ id }) => id).join(" with ");
  const up = () => placeChoice(choice, (at) => Math.max(0, at - 1));
  const down = () => placeChoice(choice, (at, length) => Math.min(length, at + 1));
  return courseItem(sections, { seats: true, credits: creditsOf(sections, choice) }, [
    iconButton("up", `Move ${name} up`, up, { "aria-disabled": position === 0 }),
    iconButton("down", `Move ${name} down`, down, {
      "aria-disabled": position === choices.length - 1,
    }),
    iconButton("close", `Remove ${name} from your choices`, () => placeChoice(choice, () => -1)),
  ]);
}

export function ballotCard() {
  const choices = standingChoices();
  const hint =
    "Rank sections from the catalog, best first. When you rank them makes no difference.";
  return card(
    "Lottery choices",
    h("span", { class: "muted" }, `${choices.length} of ${state.term.lottery?.max_choices}`),
    choices.length
      ? h("ol", { class: "list ranked" }, choices.map(choiceItem))
      : empty(
          "shuffle",
          "Nothing ranked yet",
          hint,
          !state.me && button("Sign in to rank", openSignIn, "primary"),
        ),
  );
}
