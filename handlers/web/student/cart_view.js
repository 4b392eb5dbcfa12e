/* The cart's card. Its one bright button is the next step that can succeed. */

import { h } from "../lib/dom.js";
import { problemList } from "../lib/feedback.js";
import { idOf } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { t } from "../lib/language.js";
import { formatCountdown } from "../lib/time.js";
import { button, card, iconButton } from "../lib/widgets.js";
import { editCart, enrol, merged, removeFromCart, titled, withoutCourses } from "./cart.js";
import { courseFrame, courseItem, creditsOf, nothingYet } from "./course_item.js";
import { changeTo, nearestView } from "./offers.js";
import { lacksOnlySeats, openPicker } from "./picker.js";
import { openPlanner } from "./planner.js";
import { openSignIn } from "./session.js";
import {
  byCourse,
  faultsAmong,
  idsOf,
  isEnrolled,
  myTimes,
  phase,
  sectionsOf,
  state,
} from "./state.js";
import { unplaced } from "./wishes.js";

/** @import {Problem, Section} from "../lib/types.js" */

/**
 * A button of the card's foot.
 * @typedef {{key: string, label: string, action?: () => unknown, sound: boolean}} Step
 */

function faults() {
  return faultsAmong(state.cartProblems);
}

/**
 * @param {Problem} problem
 * @param {Section[]} sections
 */
function concerns(problem, sections) {
  return sections.some(({ id }) => id === problem.section);
}

/** @param {{course: string}[]} courses all the same one */
function removeButton(courses) {
  const label = t("cart.remove", { name: courses[0].course });
  return iconButton("close", label, () => removeFromCart(courses));
}

/** @param {Section[]} sections of one course */
function cartItem(sections) {
  const problems = faults().filter((problem) => concerns(problem, sections));
  const added = sections.filter(({ id }) => state.cart.add.map(idOf).includes(id));
  const dropped = sections.filter((section) => !added.includes(section));
  const verb = phase() === "open" && lacksOnlySeats(problems) ? "wait" : "change";
  const fate = added.length
    ? t("cart.replaces", { names: titled(dropped) })
    : t("standing.leaving");
  return courseItem(
    added.length ? added : dropped,
    { seats: added.length > 0, credits: creditsOf(added, state.cart) },
    [
      added.length > 0 &&
        button(t(`step.${verb}`), () => openPicker(added[0]), "small quiet", {
          "aria-label": t(`step.${verb}.label`, { name: sections[0].course }),
        }),
      removeButton(sections),
    ],
    dropped.length > 0 && h("p", { class: "note" }, fate),
    problemList(problems),
  );
}

/** @param {import("./wishes.js").Wanted} wanted */
function wantedItem(wanted) {
  return courseFrame(wanted, t("cart.any_section"), removeButton([wanted]));
}

/** An override can let a student in outside the times. */
function mayEnrol() {
  return phase() === "open" || state.cartProblems?.every(({ code }) => code !== "not_open");
}

/** Whether there is a fault that no choice of sections can mend. */
function isBarred() {
  return faults().some(({ code, section }) => !section || code === "hold" || code === "not_open");
}

/** @returns {Step} */
function enrolStep() {
  const key = "enrol";
  if (mayEnrol()) {
    const count = byCourse(sectionsOf(state.cart.add)).length;
    const label = state.cart.drop.length ? t("cart.make_changes") : t("cart.enrol", { count });
    return { key, label, action: () => enrol(state.cart), sound: !faults().length };
  }
  const time = phase() === "soon" && formatCountdown(myTimes().opens_at ?? "");
  return { key, label: time ? t("cart.opens_in", { time }) : t("phase.closed"), sound: false };
}

/** @returns {Step | false} */
function nearestStep() {
  if (!state.nearest || !faults().length || !nearestView(state.nearest, state.cart)) {
    return false;
  }
  const [change, asked] = [changeTo(state.nearest), sectionsOf(state.cart.add)];
  const take = () => editCart((cart) => merged(cart, change, asked));
  return mayEnrol()
    ? { key: "nearest", label: t("nearest.enrol"), action: () => enrol(change), sound: !isBarred() }
    : { key: "nearest", label: t("nearest.take"), action: take, sound: true };
}

/**
 * The cart is all or nothing, so this offers the part of it that has no problem.
 * @returns {Step | false}
 */
function restStep() {
  const troubled = sectionsOf(faults().map((problem) => problem.section ?? ""));
  const rest = withoutCourses({ add: state.cart.add, drop: [] }, troubled);
  const count = byCourse(sectionsOf(rest.add)).length;
  const possible =
    troubled.length > 0 && count > 0 && !state.cart.drop.length && phase() === "open";
  const label = t("cart.enrol_rest", { count });
  return possible && { key: "rest", label, action: () => enrol(rest), sound: !isBarred() };
}

function stepButtons() {
  const toPlace = unplaced().length > 0;
  if (!state.me) {
    return button(t(toPlace ? "cart.sign_in_to_plan" : "cart.sign_in"), openSignIn, "primary wide");
  }
  /** @type {Step} */
  const plan = { key: "plan", label: t("planner.open"), action: openPlanner, sound: toPlace };
  /* The foot is pinned by its bottom, so new buttons go above Enrol and not under the pointer. */
  const enrolling = idsOf(state.cart).length > 0 ? [nearestStep(), restStep(), enrolStep()] : [];
  const steps = (toPlace ? [plan, ...enrolling] : [...enrolling, plan]).filter((step) => !!step);
  const best = steps.find(({ sound }) => sound);
  return steps.map((step) => {
    const { key, label, action } = step;
    const minor = step === plan && !toPlace ? "quiet small" : "small";
    const style = step === best || !action ? "primary wide" : minor;
    return button(label, action ?? (() => {}), style, { key, "aria-disabled": !action });
  });
}

function verdict() {
  if (!state.me) {
    return h("span", { class: "muted" }, t("cart.unsaved"));
  }
  if (!idsOf(state.cart).length) {
    return h("span", { class: "muted" }, t("cart.plan_hint"));
  }
  if (!state.cartProblems) {
    return h("span", { class: "muted" }, t("cart.checking"));
  }
  const count = faults().length;
  return count > 0
    ? h("span", { class: "row text-bad" }, icon("alert"), t("cart.problems", { count }))
    : h("span", { class: "row text-good" }, icon("check"), t("cart.checked"));
}

export function cartCard() {
  const sections = sectionsOf(idsOf(state.cart));
  if (!sections.length && !unplaced().length) {
    return card(t("cart.title"), null, nothingYet(t("cart.empty")));
  }
  const count = creditsOf(
    sectionsOf(state.cart.add).filter(({ id }) => !isEnrolled(id)),
    state.cart,
  );
  return card(
    t("cart.title"),
    count > 0 && h("span", { class: "muted" }, t("credits.count", { count })),
    h("ul", { class: "list" }, byCourse(sections).map(cartItem), unplaced().map(wantedItem)),
    h(
      "div",
      { class: "card-foot stack" },
      problemList(faults().filter((problem) => !concerns(problem, sections))),
      h("p", { role: "status" }, verdict()),
      faults().length > 0 && nearestView(state.nearest, state.cart),
      stepButtons(),
    ),
  );
}
