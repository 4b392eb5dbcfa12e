/* Keeps the page true while it is open: seats, the catalog, the term and the student's record. */

import { toastError } from "../lib/feedback.js";
import { followLive } from "../lib/live.js";
import { adoptTime, coalesce } from "../lib/time.js";
import { loadMe, loadTerm } from "./account.js";
import { loadBallot } from "./ballot.js";
import { reviewCart, storedCart } from "./cart.js";
import { search } from "./catalog.js";
import { loadSession } from "./session.js";
import {
  changed,
  faultsAmong,
  idsOf,
  isEnrolled,
  myIds,
  reloadSections,
  rememberSeats,
  sectionsOf,
  state,
} from "./state.js";

/**
 * Every open page hears an event at the same moment, so each waits a time of its own.
 * @param {() => Promise<unknown>} task
 * @param {number} delay at least, in milliseconds
 */
function spread(task, delay) {
  return coalesce(() => task().catch(toastError), delay * (1 + Math.random()));
}

async function refreshMe() {
  if (state.me) {
    await loadMe();
    reviewCart();
  }
}

async function refreshTerm() {
  await loadTerm();
  await refreshMe();
  await loadBallot();
  changed();
}

async function refreshCatalog() {
  await Promise.all([reloadSections(myIds()), loadTerm(), search(true)]);
  await (state.me ? refreshMe() : reviewCart());
  changed();
}

/** Another window or device may have signed in, or changed the cart or the ballot. */
async function refreshAll() {
  const signedIn = await loadTerm();
  if (state.me) {
    await Promise.all([loadMe(), storedCart.load(), loadBallot()]);
    reviewCart();
  } else {
    await loadSession(signedIn);
  }
}

function refreshOnReturn() {
  const refresh = spread(refreshAll, 50);
  let away = document.hidden;
  const comeBack = () => {
    if (away && !document.hidden) {
      refresh();
    }
    away = document.hidden;
  };
  addEventListener("blur", () => (away = true));
  addEventListener("focus", comeBack);
  document.addEventListener("visibilitychange", comeBack);
}

const refreshMeSoon = spread(refreshMe, 300);
const refreshMeLater = spread(refreshMe, 15_000);
const refreshTermSoon = spread(refreshTerm, 300);
const refreshCatalogSoon = spread(refreshCatalog, 300);

/** In a rush every open page does this again and again, so it asks for as little as it can. */
async function refreshSeats() {
  await Promise.all([reloadSections(myIds()), search(true)]);
  changed();
  const atStake =
    state.me?.waitlisted.length ||
    sectionsOf(state.cart.add).some(({ free }) => free <= 0) ||
    faultsAmong(state.cartProblems).length;
  (atStake ? refreshMeSoon : refreshMeLater)();
}

const refreshSeatsSoon = spread(refreshSeats, 1000);

/** @param {{seats_only?: boolean}} event */
function catalogChanged({ seats_only: seatsOnly }) {
  (seatsOnly ? refreshSeatsSoon : refreshCatalogSoon)();
}

/** @param {{seq: number, sections: [string, number, number, number?][]}} event */
function seatsChanged({ seq, sections }) {
  const inCart = idsOf(state.cart);
  for (const [id, enrolled, free, waiting = 0] of sections) {
    const seats = { id, enrolled, waiting, free };
    const [before] = sectionsOf([seats.id]);
    const flipped = before && before.free > 0 !== seats.free > 0;
    const queueMoved =
      before && (seats.waiting <= before.waiting || seats.enrolled !== before.enrolled);
    const awaited = state.me?.waitlisted.some(({ section }) => section === seats.id);
    if ((awaited && queueMoved) || (flipped && inCart.includes(seats.id))) {
      refreshMeSoon();
    } else if (awaited || isEnrolled(seats.id)) {
      refreshMeLater();
    }
    rememberSeats(seats, seq);
  }
  changed();
}

let wasLive = false;

/** @param {boolean} live */
function setLive(live) {
  if (live && wasLive) {
    refreshTermSoon();
  }
  wasLive ||= live;
  state.live = live;
  changed();
}

export function startSync() {
  const handlers = {
    hello: (/** @type {{now: string}} */ { now }) => adoptTime(now),
    seats: seatsChanged,
    catalog: catalogChanged,
    term: refreshTermSoon,
  };
  followLive(state.term.seq, handlers, setLive);
  refreshOnReturn();
  /* The stream carries nothing personal, such as a hold that was lifted. */
  setInterval(() => document.hidden || refreshMeLater(), 60_000);
}
