/* A course in full: choose its lecture, lab and credits, see the week, and act on it. */

import { openDialog } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { errorList, problemList, toast } from "../lib/feedback.js";
import { dotted, formatMeetings, idOf, namesOf, sentenceCase } from "../lib/format.js";
import { checkbox, field, fieldset, select, withValue } from "../lib/forms.js";
import { latestOnly, request } from "../lib/http.js";
import { t } from "../lib/language.js";
import { timetable } from "../lib/timetable.js";
import { badge, button, meetingLines, seatCount, userText } from "../lib/widgets.js";
import { about } from "./about.js";
import { rank } from "./ballot.js";
import { addToCart, makeChange, titled, withoutCourses } from "./cart.js";
import { consentFor } from "./conditions.js";
import { changeTo, nearestAfter, nearestView } from "./offers.js";
import { creditChoices, Plan } from "./plan.js";
import { openSignIn } from "./session.js";
import {
  areAlternatives,
  byCourse,
  changed,
  collisionsOf,
  enrolledSections,
  entriesAfter,
  faultsAmong,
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

/** @import {Change, Offer, Problem, Section} from "../lib/types.js" */

/**
 * Whether waiting could settle these problems.
 * @param {Problem[]} problems
 */
export function lacksOnlySeats(problems) {
  return problems.length > 0 && problems.every((problem) => problem.can_wait);
}

/** @param {string} kind as the school spells it, but for the two that the page supplies */
function kindName(kind) {
  return kind === "lecture" ? t("picker.lecture") : kind || t("picker.section");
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
  const titlesDiffer = plan.sectionsOfKind(kind).some(({ title }) => title !== plan.section.title);
  const options = plan.sectionsOfKind(kind).map((section) => {
    const rivals = collisionsOf(section, context);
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
            userText(section.instructor, "muted phrase"),
          ),
          isEnrolled(section.id) ? badge(t("state.enrolled"), "good") : seatCount(section),
        ),
        titlesDiffer && userText(section.title, "own-title"),
        meetingLines(section),
        rivals.length > 0 &&
          h(
            "span",
            { class: "detail text-bad" },
            t("section.collides", { names: namesOf(rivals) }),
          ),
      ),
    );
  });
  return fieldset(
    sentenceCase(kindName(plan.kinds().length > 1 ? kind : "")),
    h("div", { class: "options" }, options),
  );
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
    return options.length > 1 && field(t("picker.credits_for", { id: section.id }), control);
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
  return boxes.length > 0 && !inLottery(plan.change().add) && fieldset(t("picker.drop_if"), boxes);
}

/**
 * What the server has said of the plan. `problems` is null until it has been asked.
 * @typedef {{problems: Problem[] | null, failure: unknown, nearest: Offer | null}} Verdict
 */

/** @param {string} kind */
function chooseButton(kind) {
  const reveal = () => {
    const first = [...document.querySelectorAll("dialog input")].find(
      (input) => input.getAttribute("name") === `kind-${kind}`,
    );
    first?.closest("fieldset")?.scrollIntoView({ block: "start" });
    /** @type {HTMLElement} */ (first).focus({ preventScroll: true });
  };
  return button(t("picker.choose", { kind: kindName(kind) }), reveal, "primary", { key: "choose" });
}

/**
 * The bright one is never one that the server has said it would refuse.
 * @param {Plan} plan
 * @param {Verdict} verdict
 * @param {() => void} close
 */
function actions(plan, verdict, close) {
  const change = plan.change();
  /** @type {(key: import("../lib/language.js").Key, action: () => unknown, bright?: boolean) => Element} */
  const finish = (key, action, bright = true) => {
    const press = async () => {
      await action();
      close();
    };
    const props = { key, "aria-disabled": !idsOf(change).length };
    return button(t(key), press, bright ? "primary" : "", props);
  };
  const loose = state.me && phase() === "open" ? plan.changeWithAnyLab() : null;
  /** @param {"picker.any_lab" | "picker.wait_any_lab"} key */
  const withAnyLab = (key) => loose && finish(key, () => makeChange(loose, "/me/waitlist"), false);
  if (plan.missing().length > 0) {
    const waits = sectionsOf(loose?.add ?? []).some(({ free }) => free <= 0);
    return [
      withAnyLab(waits ? "picker.wait_any_lab" : "picker.any_lab"),
      chooseButton(plan.missing()[0]),
    ];
  }
  if (inLottery(change.add)) {
    const choice = { add: change.add, drop: [] };
    return state.me
      ? finish("step.rank", () => rank(choice))
      : finish("ballot.sign_in", openSignIn);
  }
  const toCart = () => {
    toast(t("cart.added", { name: namesOf(sectionsOf(change.add)) }));
    addToCart(change);
  };
  if (!state.me || phase() !== "open") {
    return finish("picker.to_cart", toCart);
  }
  /** @param {Change} wanted */
  const enrol = (wanted) =>
    makeChange(wanted).catch(async (error) => {
      verdict.nearest = await nearestAfter(wanted, error);
      changed();
      throw error;
    });
  const { nearest } = verdict;
  const faults = faultsAmong(verdict.problems);
  const full = verdict.problems
    ? faults.some((problem) => problem.can_wait)
    : sectionsOf(change.add).some(({ id, free }) => free <= 0 && !isEnrolled(id));
  const sound = !nearest && faults.every((problem) => problem.can_wait);
  const swaps = change.drop.length > 0 || change.add.every((choice) => isEnrolled(idOf(choice)));
  return [
    finish("picker.to_cart", toCart, false),
    full && withAnyLab("picker.wait_any_lab"),
    full
      ? finish("picker.wait", () => makeChange(change, "/me/waitlist"), sound)
      : finish(swaps ? "picker.swap" : "picker.enrol", () => enrol(change), sound),
    nearest && finish("nearest.enrol", () => enrol(changeTo(nearest))),
  ];
}

/**
 * What the buttons would do, which stays in sight however far the choices are scrolled.
 * @param {Plan} plan
 */
function summary(plan) {
  const chosen = plan.chosen();
  const mine = inLottery(plan.change().add)
    ? []
    : [...enrolledSections(), ...sectionsOf(state.cart.add)];
  const gone = mine.filter(
    (old) => !chosen.includes(old) && chosen.some((one) => areAlternatives(old, one)),
  );
  const lines = chosen.map((section) =>
    h(
      "span",
      { class: "detail" },
      dotted(section.component, section.id, ...formatMeetings(section, false)),
    ),
  );
  const replaces = t("picker.replaces", { names: titled(gone), course: plan.section.course });
  return [
    plan.kinds().length > 1 && h("p", { class: "chosen" }, lines),
    gone.length > 0 && h("p", { class: "callout warn" }, replaces),
  ];
}

/**
 * @param {Change} change
 * @param {Verdict} verdict
 */
function outlook(change, verdict) {
  const faults = faultsAmong(verdict.problems);
  if (verdict.failure) {
    return errorList(verdict.failure);
  }
  if (verdict.nearest) {
    return nearestView(verdict.nearest, change);
  }
  return lacksOnlySeats(faults) && phase() === "open"
    ? h("p", { class: "callout warn" }, t(change.drop.length ? "picker.full_swap" : "picker.full"))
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
  /** @type {Verdict} */
  const verdict = { problems: null, failure: null, nearest: null };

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
        h("div", { role: "status", class: "outlook" }, summary(plan), outlook(change, verdict)),
      ],
      actions: actions(plan, verdict, close),
    };
  };
  /* The verdict is asked for again when a seat or consent comes or goes, or registration opens. */
  const circumstances = () =>
    `${phase()} ${plan.chosen().map((one) => [one.free > 0, consentFor(one)?.status])}`;
  let checkedUnder = "";
  const follow = () => (checkedUnder === circumstances() ? dialog.update() : check());
  const dialog = openDialog(content, { wide: true, onClose: () => watchers.delete(follow) });
  watchers.add(follow);
  revealChoices();

  async function check() {
    const signal = nextCheck();
    [verdict.problems, verdict.failure, checkedUnder] = [null, null, circumstances()];
    dialog.update();
    if (state.me && !plan.missing().length && idsOf(plan.change()).length > 0) {
      try {
        verdict.problems = (
          await request("POST", "/me/check", { body: plan.change(), signal })
        ).problems;
      } catch (error) {
        verdict.failure = signal.aborted ? verdict.failure : error;
      }
      dialog.update();
    }
  }
  plan.onChange = () => {
    verdict.nearest = null;
    check();
  };
  check();
}
