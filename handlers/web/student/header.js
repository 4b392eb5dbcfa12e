/* The top of the page: who is signed in, their notices, and where registration stands. */

import { inform } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { dotted } from "../lib/format.js";
import { get, send } from "../lib/http.js";
import { icon } from "../lib/icons.js";
import { formatCountdown, formatInstant, isFuture } from "../lib/time.js";
import { badge, brand, button, callout, empty, facts, phrases } from "../lib/widgets.js";
import { inTurn, loadMe } from "./account.js";
import { openSignIn, signOut } from "./session.js";
import { myTimes, phase, state } from "./state.js";

/** @import {Lottery, Me} from "../lib/types.js" */

async function openNotices() {
  /** @type {{notices: {seq: number, time: string, text: string, read: boolean}[], unread: number}} */
  const { notices, unread } = await get("/me/notices");
  const items = notices.map(({ time, text, read }) =>
    h(
      "li",
      {},
      h("p", {}, text),
      h("p", { class: "row detail muted" }, formatInstant(time), !read && badge("New", "accent")),
    ),
  );
  inform(
    "Notices",
    items.length
      ? h("ul", { class: "list flush" }, items)
      : empty(
          "bell",
          "No notices",
          "If something changes while you are away, such as a seat from a waitlist, you read it here.",
        ),
  );
  if (unread > 0) {
    await inTurn(() => send("POST", "/me/notices/read", { seq: notices[0].seq }));
    await loadMe();
  }
}

/** @param {Me} me */
function account({ student, name, unread_notices: unread }) {
  const bell = [icon("bell"), unread > 0 && h("span", { class: "counter" }, unread)];
  return [
    button(bell, openNotices, "quiet square", {
      key: "notices",
      "aria-label": unread ? `Notices, ${unread} unread` : "Notices",
    }),
    h("div", { class: "who" }, h("strong", {}, name || student), name && h("span", {}, student)),
    button("Sign out", signOut, "small"),
  ];
}

export function topBar() {
  return h(
    "header",
    { class: "top" },
    brand(state.term.name),
    h("h1", { class: "sr-only" }, `Course selection, ${state.term.name}`),
    h(
      "div",
      { class: "row" },
      state.me ? account(state.me) : button("Sign in", openSignIn, "primary"),
    ),
  );
}

/** @param {Lottery} lottery */
function explainLottery({ priority, seed_hash: hash, seed }) {
  inform("How the lottery works", [
    h(
      "p",
      {},
      "The draw goes round by round, in a random order that reverses each round. If you miss a choice, you join its waitlist in the order drawn.",
    ),
    h(
      "p",
      {},
      "The seed's SHA-256 hash is published before the draw and the seed after it, so nobody can pick the outcome once the choices are in.",
    ),
    facts([
      ["Drawn first", priority.join(", then ")],
      ["Seed's hash", h("code", {}, hash)],
      ["Seed", seed && h("code", {}, seed)],
    ]),
  ]);
}

/**
 * @param {string} words
 * @param {string | null | undefined} instant
 */
function at(words, instant) {
  return instant ? `${words} ${formatInstant(instant)}` : "";
}

/** @returns {{tone: string, title: string, detail: string, until?: string | null}} */
function standing() {
  const { lottery, drop_deadline: deadline } = state.term;
  const { opens_at: opens, closes_at: closes } = myTimes();
  const drops = state.me ? state.me.drops_until : deadline;
  switch (phase()) {
    case "lottery-soon":
      return {
        tone: "accent",
        title: "Seats go by lottery",
        detail: at("Ranking opens", lottery?.opens_at),
        until: lottery?.opens_at,
      };
    case "lottery":
      return {
        tone: "accent",
        title: "The lottery is open: rank your choices",
        detail: at("The draw is", lottery?.closes_at),
        until: lottery?.closes_at,
      };
    case "soon":
      return {
        tone: "accent",
        title: at("Registration opens", opens),
        detail: state.me
          ? "Fill your cart now, and enrol with one press."
          : "Sign in to see your own time.",
        until: opens,
      };
    case "open":
      return {
        tone: "good",
        title: "Registration is open",
        detail: dotted(at("Closes", closes), drops !== closes && at("Drop by", drops)),
      };
    case "ended":
      return {
        tone: "",
        title: at("Registration closed", closes),
        detail: isFuture(drops) ? at("You can drop courses until", drops) : "",
      };
    default:
      return {
        tone: "",
        title: "Registration is closed",
        detail: "You can browse the catalog and prepare a cart.",
      };
  }
}

export function statusBar() {
  const { tone, title, detail, until } = standing();
  const { lottery } = state.term;
  return [
    h(
      "div",
      { class: `callout standing ${tone}` },
      icon(tone === "good" ? "check" : "clock"),
      h(
        "p",
        { class: "grow", role: "status" },
        h("strong", {}, title),
        " ",
        h("span", {}, phrases(detail)),
      ),
      lottery && button("About the lottery", () => explainLottery(lottery), "small quiet"),
      until && h("span", { class: "countdown", role: "timer" }, formatCountdown(until)),
    ),
    state.me?.hold &&
      callout(
        "bad",
        "alert",
        h("strong", {}, "You have a hold: "),
        state.me.hold,
        " — ask the registrar's office to lift it.",
      ),
  ];
}
