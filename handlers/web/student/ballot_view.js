/* The card that lists a student's lottery choices. */

import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { problemList } from "../lib/feedback.js";
import { dotted, namesOf } from "../lib/format.js";
import { field, input, select } from "../lib/forms.js";
import { t } from "../lib/language.js";
import { button, card, iconButton } from "../lib/widgets.js";
import {
  moveChoice,
  setLimits,
  standingChoices,
  storedBallot,
  unrank,
  warningsOf,
} from "./ballot.js";
import { courseItem, creditsOf, nothingYet } from "./course_item.js";
import { openSignIn } from "./session.js";
import { sectionsOf, state } from "./state.js";

/** @import {Ranked} from "../lib/types.js" */

/**
 * @param {Ranked} choice
 * @param {number} position
 * @param {Ranked[]} choices
 */
function choiceItem(choice, position, choices) {
  const sections = sectionsOf(choice.add);
  const name = namesOf(sections);
  const [above, below] = [choices[position - 1], choices[position + 1]];
  return courseItem(
    sections,
    { seats: true, credits: creditsOf(sections, choice) },
    [
      iconButton("up", t("ballot.up", { name }), () => moveChoice(choice, above, "above"), {
        "aria-disabled": !above,
      }),
      iconButton("down", t("ballot.down", { name }), () => moveChoice(choice, below, "below"), {
        "aria-disabled": !below,
      }),
      iconButton("close", t("ballot.remove", { name }), () => unrank(choice)),
    ],
    typeof choice.one_of === "number" &&
      h("p", { class: "muted" }, t("ballot.set", { number: choice.one_of })),
    problemList(warningsOf(choice)),
  );
}

function askLimits() {
  const choices = standingChoices();
  const { max_courses: courses, max_credits: credits } = storedBallot.saved;
  const numbers = [
    ...choices.map((_, at) => at + 1),
    ...choices.flatMap(({ one_of }) => one_of ?? []),
  ];
  /** @type {[string, string][]} */
  const sets = [...new Set(numbers)].map((number) => [`${number}`, t("ballot.set", { number })]);
  const body = [
    input(t("ballot.max_courses"), "courses", courses, { type: "number", min: 1 }),
    input(t("ballot.max_credits"), "credits", credits, { type: "number", min: 0.01, step: 0.01 }),
    h("p", {}, t("ballot.sets")),
    choices.map((choice, at) =>
      field(
        namesOf(sectionsOf(choice.add)),
        select([["", t("ballot.no_set")], ...sets], `${choice.one_of ?? ""}`, { name: `set${at}` }),
      ),
    ),
  ];
  ask({ title: t("ballot.limits"), body, confirm: t("ballot.save") }, (values) =>
    setLimits(
      { max_courses: values.number("courses"), max_credits: values.number("credits") },
      choices.map((choice, at) => ({ ...choice, one_of: values.number(`set${at}`) })),
    ),
  );
}

function limitsLine() {
  const { max_courses: courses, max_credits: credits } = storedBallot.saved;
  const limits = dotted(
    !!courses && t("ballot.courses", { count: courses }),
    !!credits && t("ballot.credits", { count: credits }),
  );
  return h(
    "div",
    { class: "card-body row between wrap" },
    h("span", { class: "muted" }, limits || t("ballot.all")),
    button(t("ballot.limits"), askLimits, "small"),
  );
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
    choices.length > 0 && state.term.lottery?.method !== 1 && limitsLine(),
  );
}
