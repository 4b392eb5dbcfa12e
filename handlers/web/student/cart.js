/* The cart: a change that is saved and checked ahead of time. A visitor's waits in the tab. */

import { announce, toast, toastError, worded } from "../lib/feedback.js";
import { formatList, idOf, nameOf, namesOf } from "../lib/format.js";
import { ApiError, latestOnly, request } from "../lib/http.js";
import { t } from "../lib/language.js";
import { keepsake } from "../lib/storage.js";
import { changeMe } from "./account.js";
import { findNearest, nearestAfter } from "./offers.js";
import {
  changed,
  idsOf,
  isEnrolled,
  loadSections,
  phase,
  sameCourse,
  sectionsOf,
  state,
} from "./state.js";
import { Stored } from "./stored.js";
import { unwant } from "./wishes.js";

/** @import {Change, Choice, Me, Problem, Section} from "../lib/types.js" */

const NO_CHANGE = /** @type {Change} */ ({ add: [], drop: [] });

const visitorsCart = keepsake("sessionStorage", "cart", NO_CHANGE);
const nextCheck = latestOnly();

/** @type {Stored<Change>} */
export const storedCart = new Stored("/me/cart", NO_CHANGE, idsOf, () =>
  showCart(storedCart.hoped()),
);

/** @param {Choice} choice */
function isStillToAdd(choice) {
  const done =
    typeof choice === "string"
      ? isEnrolled(choice)
      : state.me?.enrolled_credits[choice.section] === choice.credits;
  return !done && sectionsOf([choice]).length > 0;
}

/**
 * The change without what has already happened, or no longer can.
 * @param {Change} change
 */
function remaining({ add, drop }) {
  const toAdd = add.filter(isStillToAdd);
  /* A cart drops only to make room, so a drop left by itself is not wanted. */
  return { add: toAdd, drop: toAdd.length ? drop.map(idOf).filter(isEnrolled) : [] };
}

/**
 * @param {Change} change
 * @param {{course: string}[]} courses to take out of it
 */
export function withoutCourses({ add, drop }, courses) {
  /** @param {Choice} choice */
  const stays = (choice) =>
    !sectionsOf([choice]).some((one) => courses.some((other) => sameCourse(one, other)));
  return { add: add.filter(stays), drop: drop.filter(stays) };
}

/**
 * @param {Change} cart
 * @param {Change} change which replaces what the cart had for the same courses
 * @param {{course: string}[]} [courses] that it settles, if not only those that it names
 */
export function merged(cart, change, courses = []) {
  const kept = withoutCourses(cart, [...sectionsOf(idsOf(change)), ...courses]);
  return { add: [...kept.add, ...change.add], drop: [...kept.drop, ...change.drop] };
}

/** @param {Problem[]} [known] if they have just come with another reply */
export async function checkCart(known) {
  const signal = nextCheck();
  const [askedIn, cart] = [phase(), state.cart];
  if (!state.me || !idsOf(cart).length) {
    return;
  }
  const problems = known ?? (await request("POST", "/me/check", { body: cart, signal })).problems;
  if (phase() !== askedIn) {
    await checkCart();
    return;
  }
  state.cartProblems = problems;
  changed();
  state.nearest = await findNearest(cart, problems, signal);
  changed();
}

/** @param {Change} cart */
function showCart(cart) {
  if (JSON.stringify(cart) !== JSON.stringify(state.cart)) {
    Object.assign(state, { cart, cartProblems: null, nearest: null });
    /* An edit is checked as it is saved. */
    if (storedCart.edits.length > 0) {
      nextCheck();
    } else {
      checkCart().catch(toastError);
    }
  }
  changed();
}

/**
 * Shows the edit at once. If it cannot be saved, the student is told and it is taken back.
 * @param {(cart: Change) => Change} edit
 */
export async function editCart(edit) {
  if (state.me) {
    const askedIn = phase();
    const saving = storedCart.edit((cart) => remaining(edit(cart)), "?check=1");
    const problems = await saving.catch(toastError);
    if (!storedCart.edits.length) {
      checkCart((phase() === askedIn && problems) || undefined).catch(toastError);
    }
  } else {
    showCart(remaining(edit(state.cart)));
    visitorsCart.write(state.cart);
  }
}

/**
 * Says so if something has to make way, which another window may have put there unseen.
 * @param {Change} change
 */
export async function addToCart(change) {
  /** @type {Map<string, Section>} */
  const before = new Map();
  const added = sectionsOf(change.add);
  await editCart((cart) => {
    sectionsOf(cart.add).forEach((section) => before.set(section.id, section));
    return merged(cart, change);
  });
  const gone = [...before.values()].filter(
    (old) => added.some((one) => sameCourse(one, old)) && !idsOf(state.cart).includes(old.id),
  );
  if (gone.length > 0) {
    toast(t("cart.replaced", { added: titled(added), gone: titled(gone) }));
  }
}

/** @param {{course: string}[]} courses */
export function removeFromCart(courses) {
  unwant(courses);
  editCart((cart) => withoutCourses(cart, courses));
  announce(t("cart.removed", { name: courses[0].course }));
}

function isTidy() {
  return idsOf(remaining(state.cart)).length === idsOf(state.cart).length;
}

/** Brings the cart up to date after the timetable or the catalog has changed. */
export function reviewCart() {
  const gone = state.cart.add.filter((choice) => !sectionsOf([choice]).length).map(idOf);
  if (gone.length > 0) {
    toast(t("cart.withdrawn", { names: formatList(gone) }), "bad");
  }
  if (isTidy()) {
    checkCart().catch(toastError);
  } else {
    editCart((cart) => cart);
  }
}

/** At opening a whole school's carts would be checked at once, to learn what the clock says. */
export function phaseChanged() {
  if (phase() === "open") {
    state.cartProblems = state.cartProblems?.filter(({ code }) => code !== "not_open") ?? null;
  } else {
    checkCart().catch(toastError);
  }
}

/** @param {Me} me which may have brought the saved cart along */
async function adoptCart({ cart, cart_etag: tag }) {
  await (cart && storedCart.adopt({ json: cart, tag }));
}

/**
 * Loads the saved cart, and adds to it what was chosen before signing in.
 * @param {Me} [me] from signing in
 */
export async function loadCart(me) {
  const chosen = visitorsCart.read();
  const saved = me ? adoptCart(me).then(storedCart.onChange) : state.me && storedCart.load();
  await Promise.all([loadSections(idsOf(chosen)), saved]);
  if (!state.me) {
    showCart(chosen);
  } else if (idsOf(chosen).length > 0) {
    await addToCart(chosen);
    visitorsCart.write(NO_CHANGE);
  }
  reviewCart();
}

/**
 * "Violin, MUS100-1": by title too, since sections of one course can be different things.
 * @param {Section[]} sections
 */
export function titled(sections) {
  const names = sections.map((section) =>
    section.title
      ? t("section.titled", { name: nameOf(section), title: section.title })
      : nameOf(section),
  );
  return formatList(names);
}

/** @param {Change} change */
function inWords({ add, drop }) {
  const added = add.length > 0 && t("change.enrolled", { names: namesOf(sectionsOf(add)) });
  const dropped = drop.length > 0 && t("change.dropped", { names: namesOf(sectionsOf(drop)) });
  return [added, dropped].filter(Boolean).join(" ");
}

/**
 * Makes a change, now or from the waitlist, and says what the server did.
 * @param {Change} change
 * @param {"/me/changes?nearest=1&from_cart=1" | "/me/waitlist"} [path]
 */
export async function makeChange(change, path = "/me/changes?nearest=1&from_cart=1") {
  const me = await changeMe("POST", path, change, adoptCart);
  const before = state.cart;
  storedCart.onChange();
  const added = sectionsOf(change.add);
  const waits = added.flatMap((section) => {
    const place = me.waitlisted.find((one) => one.section === section.id);
    return place ? t("change.place", { position: place.position, name: nameOf(section) }) : [];
  });
  toast(waits.length ? t("change.waiting", { places: formatList(waits) }) : inWords(change));
  unwant(added);
  if (idsOf(withoutCourses(state.cart, added)).length < idsOf(state.cart).length) {
    editCart((cart) => withoutCourses(cart, added));
  } else if (state.cart === before || !isTidy()) {
    reviewCart();
  }
}

/**
 * Enrols in the cart, a part of it, or a timetable offered in its place. A refused one is left in
 * the cart, beside the reasons and the nearest timetable that works.
 * @param {Change} change
 */
export async function enrol(change) {
  try {
    await makeChange(change);
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 409)) {
      checkCart().catch(toastError);
      throw error;
    }
    toast(t("cart.refused"), "bad");
    announce(error.problems.map((problem) => worded(problem, problem.detail)).join(" "));
    if (change !== state.cart) {
      await editCart((cart) => merged(cart, change));
      await checkCart();
      return;
    }
    const signal = nextCheck();
    const nearest = await nearestAfter(change, error);
    signal.throwIfAborted();
    Object.assign(state, { cartProblems: error.problems, nearest });
    changed();
  }
}
