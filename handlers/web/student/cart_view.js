import { h } from "../lib/dom.js";
import { announce, problemList, toastError } from "../lib/feedback.js";
import { count, idOf } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { formatCountdown } from "../lib/time.js";
import { button, card, empty, iconButton } from "../lib/widgets.js";
import { checkCart, makeChange, setCart, withoutCourses } from "./cart.js";
import { courseItem, creditsOf } from "./course_item.js";
import { lacksOnlySeats, openPicker } from "./picker.js";
import { openSignIn } from "./session.js";
import { byCourse, idsOf, isEnrolled, myTimes, phase, sectionsOf, state } from "./state.js";

/** @import {Change, Problem, Section} from "../lib/types.js" */

/** Before opening, that it is not open yet is no fault of the cart's. */
function faults() {
  return (state.cartProblems ?? []).filter(({ code }) => code !== "not_open" || phase() === "open");
}

/**
 * @param {Problem} problem
 * @param {Section[]} sections
 */
function concerns(problem, sections) {
  return sections.some(({ id }) => id === problem.section);
}

/** @param {Change} change */
async function submit(change) {
  try {
    await makeChange(change);
  } catch (error) {
    checkCart().catch(toastError);
    throw error;
  }
}

/** @param {Section[]} sections of one course */
function cartItem(sections) {
  const problems = faults().filter((problem) => concerns(problem, sections));
  const added = sections.filter(({ id }) => state.cart.add.map(idOf).includes(id));
  const dropped = sections.filter((section) => !added.includes(section));
  const { course } = sections[0];
  const remove = () => {
    setCart(withoutCourses(state.cart, sections));
    announce(`Removed ${course} from your cart.`);
  };
  const waitable = phase() === "open" && lacksOnlySeats(problems);
  const label = waitable ? "Waitlist" : "Change";
  return courseItem(
    added.length ? added : dropped,
    { seats: added.length > 0, credits: creditsOf(added, state.cart) },
    [
      added.length > 0 &&
        button(label, () => openPicker(added[0]), "small quiet", {
          "aria-label": `${label} ${course}`,
        }),
      iconButton("close", `Remove ${course} from the cart`, remove),
    ],
    dropped.length > 0 &&
      h(
        "p",
        { class: "note" },
        added.length ? `Replaces ${dropped.map(({ id }) => id).join(", ")}` : "To be dropped",
      ),
    problemList(problems),
  );
}

function submitButton() {
  if (!state.me) {
    return button("Sign in to enrol", openSignIn, "primary wide");
  }
  /* An override can let a student in outside the times. */
  const excused = state.cartProblems?.every(({ code }) => code !== "not_open");
  if (phase() === "open" || excused) {
    const courses = byCourse(sectionsOf(state.cart.add)).length;
    const label = state.cart.drop.length
      ? "Make these changes"
      : `Enrol in ${count(courses, "course")}`;
    return button(label, () => submit(state.cart), "primary wide");
  }
  const label =
    phase() === "soon"
      ? `Opens in ${formatCountdown(myTimes().opens_at ?? "")}`
      : "Registration is closed";
  return button(label, () => {}, "primary wide", { "aria-disabled": true });
}

/** The cart is all or nothing, so this offers the part of it that has no problem. */
function submitRestButton() {
  const troubled = sectionsOf(faults().map((problem) => problem.section ?? ""));
  const rest = withoutCourses({ add: state.cart.add, drop: [] }, troubled);
  const courses = byCourse(sectionsOf(rest.add)).length;
  const possible =
    troubled.length > 0 && courses > 0 && !state.cart.drop.length && phase() === "open";
  return (
    possible &&
    button(`Enrol in the other ${count(courses, "course")} only`, () => submit(rest), "wide")
  );
}

function verdict() {
  if (!state.me) {
    return h("span", { class: "muted" }, "Sign in to have this cart checked and saved.");
  }
  if (!state.cartProblems) {
    return h("span", { class: "muted" }, "Checking…");
  }
  return faults().length
    ? h(
        "span",
        { class: "row text-bad" },
        icon("alert"),
        `${count(faults().length, "problem")} to settle`,
      )
    : h("span", { class: "row text-good" }, icon("check"), "Checked: no problems");
}

export function cartCard() {
  const sections = sectionsOf(idsOf(state.cart));
  if (!sections.length) {
    return card(
      "Cart",
      null,
      empty(
        "cart",
        "Your cart is empty",
        "Add sections from the catalog, and enrol in them all at once.",
      ),
    );
  }
  const credits = creditsOf(
    sectionsOf(state.cart.add).filter(({ id }) => !isEnrolled(id)),
    state.cart,
  );
  return card(
    "Cart",
    h("span", { class: "muted" }, count(credits, "credit")),
    h("ul", { class: "list" }, byCourse(sections).map(cartItem)),
    h(
      "div",
      { class: "card-foot stack" },
      problemList(faults().filter((problem) => !concerns(problem, sections))),
      h("p", { role: "status" }, verdict()),
      submitButton(),
      submitRestButton(),
    ),
  );
}
