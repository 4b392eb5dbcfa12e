/* The cart: a change that is saved and checked ahead of time. A visitor's waits in the tab. */

import { toast, toastError } from "../lib/feedback.js";
import { formatList, idOf } from "../lib/format.js";
import { get, latestOnly, request, send } from "../lib/http.js";
import { changeMe, inTurn } from "./account.js";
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

/** @import {Change, Choice, Section} from "../lib/types.js" */

export const NO_CHANGE = /** @type {Change} */ ({ add: [], drop: [] });

const STORAGE_KEY = "millennium-cart";
const nextCheck = latestOnly();

/**
 * Trades the visitor's stored cart for another. Storage may be switched off.
 * @param {Change} cart
 * @returns {Change}
 */
function swapStoredCart(cart) {
  try {
    const stored = sessionStorage.getItem(STORAGE_KEY);
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(cart));
    return stored ? JSON.parse(stored) : NO_CHANGE;
  } catch {
    return NO_CHANGE;
  }
}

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
 * @param {Section[]} sections whose courses are taken out of it
 */
export function withoutCourses({ add, drop }, sections) {
  /** @param {Choice} choice */
  const stays = (choice) =>
    !sectionsOf([choice]).some((one) => sections.some((other) => sameCourse(one, other)));
  return { add: add.filter(stays), drop: drop.filter(stays) };
}

/**
 * @param {Change} cart
 * @param {Change} change which replaces what the cart had for the same courses
 */
function merged(cart, change) {
  const kept = withoutCourses(cart, sectionsOf(idsOf(change)));
  return { add: [...kept.add, ...change.add], drop: [...kept.drop, ...change.drop] };
}

export async function checkCart() {
  const signal = nextCheck();
  const askedIn = phase();
  if (!state.me || !idsOf(state.cart).length) {
    return;
  }
  const { problems } = await request("POST", "/me/check", { body: state.cart, signal });
  if (phase() === askedIn) {
    state.cartProblems = problems;
    changed();
  } else {
    await checkCart();
  }
}

/** @param {Change} cart */
export function setCart(cart) {
  state.cart = remaining(cart);
  state.cartProblems = null;
  changed();
  checkCart().catch(toastError);
  if (state.me) {
    inTurn(() => send("PUT", "/me/cart", state.cart)).catch(toastError);
  } else {
    swapStoredCart(state.cart);
  }
}

/** @param {Change} change */
export function addToCart(change) {
  setCart(merged(state.cart, change));
}

/** Brings the cart up to date after the timetable or the catalog has changed. */
export function reviewCart() {
  const gone = state.cart.add.filter((choice) => !sectionsOf([choice]).length).map(idOf);
  if (gone.length > 0) {
    toast(`No longer offered, and taken out of your cart: ${formatList(gone)}.`, "bad");
  }
  if (idsOf(remaining(state.cart)).length < idsOf(state.cart).length) {
    setCart(state.cart);
  } else {
    checkCart().catch(toastError);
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

/** Loads the saved cart, and adds to it what was chosen before signing in. */
export async function loadCart() {
  const saved = state.me ? await get("/me/cart") : NO_CHANGE;
  const chosen = swapStoredCart(NO_CHANGE);
  await loadSections([...idsOf(saved), ...idsOf(chosen)]);
  state.cart = saved;
  if (idsOf(chosen).length > 0) {
    addToCart(chosen);
  } else {
    reviewCart();
  }
}

/** @param {Change} change */
function inWords({ add, drop }) {
  const added = add.length > 0 && `Enrolled in ${formatList(add.map(idOf))}.`;
  const dropped = drop.length > 0 && `Dropped ${formatList(drop.map(idOf))}.`;
  return [added, dropped].filter(Boolean).join(" ");
}

/**
 * Makes a change, now or from the waitlist, and says what the server did.
 * @param {Change} change
 * @param {"/me/changes" | "/me/waitlist"} [path]
 */
export async function makeChange(change, path = "/me/changes") {
  const me = await changeMe("POST", path, change);
  const places = me.waitlisted.filter((place) => change.add.map(idOf).includes(place.section));
  const waits = places.map((place) => `number ${place.position} for ${place.section}`);
  toast(waits.length ? `You are on the waitlist: ${formatList(waits)}.` : inWords(change));
  const rest = withoutCourses(state.cart, sectionsOf(change.add));
  if (idsOf(rest).length < idsOf(state.cart).length) {
    setCart(rest);
  } else {
    reviewCart();
  }
}
