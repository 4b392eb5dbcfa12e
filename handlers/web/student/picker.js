/* A course in full: choose its lecture, lab and credits, see the week, and act on it. */

import { openDialog } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { errorList, problemList, toast } from "../lib/feedback.js";
import { count, dotted, formatList, idOf, sentenceCase } from "../lib/format.js";
import { checkbox, field, fieldset, select, withValue } from "../lib/forms.js";
import { latestOnly, request } from "../lib/http.js";
import { formatInstant, isPast } from "../lib/time.js";
import { timetable } from "../lib/timetable.js";
import { badge, button, facts, meetingLines, seatCount } from "../lib/widgets.js";
import { rank } from "./ballot.js";
import { addToCart, makeChange, withoutCourses } from "./cart.js";
import { creditChoices, Plan } from "./plan.js";
import { openSignIn } from "./session.js";
import {
  byCourse,
  collisionsOf,
  enrolledSections,
  entriesAfter,
  idsOf,
  inLottery,
  isEnrolled,
  phase,
  plannedChange,
  sameCourse,
  sectionsOf,
  state,
  watchers,
} from "./state.js";

/** @import {Change, Problem, Section} from "../lib/types.js" */

/**
 * Whether waiting could settle these problems.
 * @param {Problem[]} problems
 */
export function lacksOnlySeats(problems) {
  return problems.length > 0 && problems.every((problem) => problem.can_wait);
}

/** @param {Plan} plan */
function about(plan) {
  const { section } = plan;
  const reserved = section.reserved
    .filter(({ until }) => !isPast(until))
    .map(
      ({ seats, group, until }) =>
        `${count(seats, "seat")} for ${group}${until ? ` until ${formatInstant(until)}` : ""}`,
    );
  /** @type {(text: string, enforced: boolean) => string} */
  const requisite = (text, enforced) =>
    text && (enforced ? text : `${text} (not checked automatically)`);
  return [
    section.description && h("p", { class: "prose" }, section.description),
    facts([
      ["Credits", plan.chosen().reduce((sum, one) => sum + plan.creditsFor(one), 0)],
      ["Prerequisites", requisite(section.prerequisites, section.prerequisites_enforced)],
      ["Take with", requisite(section.corequisites, section.corequisites_enforced)],
      ["Cross-listed", section.crosslist],
      ["Reserved", reserved.join("; ")],
    ]),
  ];
}

/**
 * The plan beside what the cart holds for other courses.
 * @param {Plan} plan
 */
function withCart(plan) {
  const rest = withoutCourses(plannedChange(), [plan.section]);
  const { add, drop } = plan.change();
  return { add: [...rest.add, ...add], drop: [...rest.drop, ...drop] };
}

/**
 * @param {Plan} plan
 * @param {string} kind
 */
function sectionChoices(plan, kind) {
  const context = withCart(plan);
  const options = plan.sectionsOfKind(kind).map((section) => {
    const rivals = collisionsOf(section, context).map(({ id }) => id);
    const checked = plan.chosen().includes(section);
    return h(
      "label",
      { class: "option", key: section.id },
      h("input", {
        type: "radio",
        name: `kind-${kind}`,
        value: section.id,
        checked,
        onchange: () => plan.choose(section),
      }),
      h(
        "span",
        { class: "grow" },
        h(
          "span",
          { class: "row between" },
          h(
            "span",
            {},
            h("strong", {}, section.id),
            " ",
            h("span", { class: "muted phrase" }, section.instructor),
          ),
          isEnrolled(section.id) ? badge("Enrolled", "good") : seatCount(section),
        ),
        section.title !== plan.section.title && h("span", { class: "detail" }, section.title),
        meetingLines(section),
        rivals.length > 0 &&
          h("span", { class: "detail text-bad" }, `Collides with ${formatList(rivals)}`),
      ),
    );
  });
  return fieldset(sentenceCase(kind || "section"), h("div", { class: "options" }, options));
}

/** @param {Plan} plan */
function creditFields(plan) {
  return plan.chosen().map((section) => {
    const options = creditChoices(section).map(String);
    const onchange = withValue((value) => plan.setCredits(section, Number(value)));
    const control = select(
      options.map((one) => [one, one]),
      String(plan.creditsFor(section)),
      { name: "credits", onchange },
    );
    return options.length > 1 && field(`Credits for ${section.id}`, control);
  });
}

/** @param {Plan} plan */
function dropChoices(plan) {
  const others = byCourse(enrolledSections().filter((other) => !sameCourse(other, plan.section)));
  const boxes = others.map((sections) =>
    checkbox(dotted(sections[0].course, sections[0].title), {
      checked: plan.drops.has(sections[0].id),
      onchange: () => plan.toggleDrop(sections),
    }),
  );
  return boxes.length > 0 && !inLottery() && fieldset("Drop this if I get in", boxes);
}

/**
 * @param {Change} change
 * @param {Problem[] | null} problems
 * @param {() => void} close
 */
function actions(change, problems, close) {
  /** @type {(label: string, action: () => unknown, style?: string) => Element} */
  const finish = (label, action, style) =>
    button(
      label,
      async () => {
        await action();
        close();
      },
      style,
      { key: label, "aria-disabled": !idsOf(change).length },
    );

  if (inLottery()) {
    const choice = { add: change.add, drop: [] };
    return state.me
      ? finish("Rank", () => rank(choice), "primary")
      : finish("Sign in to rank", openSignIn, "primary");
  }
  const toCart = () => {
    addToCart(change);
    toast(`Added ${formatList(change.add.map(idOf))} to your cart.`);
  };
  if (!state.me || phase() !== "open") {
    return finish("Add to cart", toCart, "primary");
  }
  const full = problems
    ? problems.some((problem) => lacksOnlySeats([problem]))
    : sectionsOf(change.add).some(({ id, free }) => free <= 0 && !isEnrolled(id));
  const swaps = change.drop.length > 0 || change.add.every((choice) => isEnrolled(idOf(choice)));
  return [
    finish("Add to cart", toCart),
    full
      ? finish("Join waitlist", () => makeChange(change, "/me/waitlist"), "primary")
      : finish(swaps ? "Swap now" : "Enrol now", () => makeChange(change), "primary"),
  ];
}

/**
 * @param {Change} change
 * @param {Problem[]} problems
 */
function outlook(change, problems) {
  const faults = problems.filter(({ code }) => code !== "not_open" || phase() === "open");
  const wait = "No seat is free for you now. From the waitlist you are enrolled as soon as one is";
  return lacksOnlySeats(faults) && phase() === "open"
    ? h(
        "p",
        { class: "callout warn" },
        wait,
        change.drop.length ? ", and nothing is dropped until then." : ".",
      )
    : problemList(faults);
}

function revealChoices() {
  const chosen = [...document.querySelectorAll("dialog .option:has(:checked)")];
  for (const option of /** @type {HTMLElement[]} */ (chosen)) {
    option.parentElement?.scrollTo(0, option.offsetTop - option.offsetHeight);
  }
  chosen[0]?.querySelector("input")?.focus();
}

/** @param {Section} section */
export async function openPicker(section) {
  const plan = await Plan.load(section);
  const nextCheck = latestOnly();
  /** @type {Problem[] | null} */
  let problems = null;
  /** @type {unknown} */
  let failure = null;

  /** @param {() => void} close */
  const content = (close) => {
    const change = plan.change();
    const entries = entriesAfter(withCart(plan), "cart").map((entry) =>
      entry.standing === "cart" && sameCourse(entry.section, section)
        ? { ...entry, standing: /** @type {const} */ ("preview") }
        : entry,
    );
    const choices = [
      about(plan),
      plan.kinds().map((kind) => sectionChoices(plan, kind)),
      creditFields(plan),
      dropChoices(plan),
    ];
    return {
      title: dotted(plan.section.course, plan.section.title),
      body: [
        h(
          "div",
          { class: "picker" },
          h("div", { class: "stack" }, choices),
          timetable(entries, state.term.first_day),
        ),
        h(
          "div",
          { role: "status", class: "outlook" },
          failure ? errorList(failure) : outlook(change, problems ?? []),
        ),
      ],
      actions: actions(change, problems, close),
    };
  };
  /* The verdict is asked for again when a seat comes or goes, or registration opens. */
  const circumstances = () => `${phase()} ${plan.chosen().map(({ free }) => free > 0)}`;
  let checkedUnder = "";
  const follow = () => (checkedUnder === circumstances() ? dialog.update() : plan.onChange());
  const dialog = openDialog(content, { wide: true, onClose: () => watchers.delete(follow) });
  watchers.add(follow);
  revealChoices();

  plan.onChange = async () => {
    const signal = nextCheck();
    [problems, failure, checkedUnder] = [null, null, circumstances()];
    dialog.update();
    if (state.me && idsOf(plan.change()).length > 0) {
      try {
        problems = (await request("POST", "/me/check", { body: plan.change(), signal })).problems;
      } catch (error) {
        failure = signal.aborted ? failure : error;
      }
      dialog.update();
    }
  };
  plan.onChange();
}
