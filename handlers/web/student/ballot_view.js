/* The card that lists a student's lottery choices. */

import { h } from "../lib/dom.js";
import { namesOf } from "../lib/format.js";
import { t } from "../lib/language.js";
import { button, card, iconButton } from "../lib/widgets.js";
import { moveChoice, standingChoices, unrank } from "./ballot.js";
import { courseItem, creditsOf, nothingYet } from "./course_item.js";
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
  const name = namesOf(sections);
  const [above, below] = [choices[position - 1], choices[position + 1]];
  return courseItem(sections, { seats: true, credits: creditsOf(sections, choice) }, [
    iconButton("up", t("ballot.up", { name }), () => moveChoice(choice, above, "above"), {
      "aria-disabled": !above,
    }),
    iconButton("down", t("ballot.down", { name }), () => moveChoice(choice, below, "below"), {
      "aria-disabled": !below,
    }),
    iconButton("close", t("ballot.remove", { name }), () => unrank(choice)),
  ]);
}

export function ballotCard() {
  const choices = standingChoices();
  const most = state.term.lottery?.max_choices ?? 0;
  return card(
    t("ballot.title"),
    h("span", { class: "muted" }, t("ballot.count", { count: choices.length, most })),
    choices.length
      ? h("ol", { class: "list ranked" }, choices.map(choiceItem))
      : nothingYet(
          t("ballot.empty"),
          !state.me && button(t("ballot.sign_in"), openSignIn, "primary"),
        ),
  );
}
