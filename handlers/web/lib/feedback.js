/* What a page tells its user: results, refusals, and trouble with the connection. */

import { byId, h } from "./dom.js";
import { ApiError, get, traffic } from "./http.js";
import { icon } from "./icons.js";

/** @import {Problem} from "./types.js" */

/**
 * The server's templates for students, by key. Staff get none of their advice.
 * @type {Record<string, string>}
 */
let messages = {};

/** @type {Record<string, string>} */
const ADVICE = {
  unauthorized: "Sign in again.",
  rate_limited: "Wait a moment, then try again.",
  unavailable: "Try again in a minute.",
  out_of_memory: "Try again in a minute.",
  no_answer: "Check your connection, then look whether the change was made. It is safe to repeat.",
};

export async function loadMessages() {
  ({ messages } = await get("/messages"));
}

/** @param {string} code */
function advice(code) {
  return messages[`${code}.advice`] ?? ADVICE[code];
}

/**
 * Each problem's reason, and what to do about it.
 * @param {Problem[]} problems
 */
export function problemList(problems) {
  const items = problems.map(({ code, detail }) =>
    h(
      "li",
      {},
      icon("alert"),
      h("span", {}, detail, " ", h("span", { class: "advice" }, advice(code))),
    ),
  );
  return items.length > 0 && h("ul", { class: "problems" }, items);
}

/** @param {unknown} error */
export function errorList(error) {
  const detail = error instanceof Error ? error.message : String(error);
  return problemList(error instanceof ApiError ? error.problems : [{ code: "", detail }]);
}

/**
 * Shows a message, which screen readers announce. A success goes away by itself.
 * @param {import("./dom.js").Child} message
 * @param {"good" | "warn" | "bad"} [tone]
 */
export function toast(message, tone = "good") {
  /** @type {() => void} */
  const dismiss = () => note.remove();
  const note = h(
    "div",
    { class: `toast ${tone}` },
    tone === "good" && icon("check"),
    h("div", { class: "grow" }, message),
    h(
      "button",
      { class: "button quiet square", "aria-label": "Dismiss", onclick: dismiss },
      icon("close"),
    ),
  );
  byId("toasts").replaceChildren(note);
  if (tone === "good") {
    setTimeout(dismiss, 7000);
  }
}

/**
 * Says something to screen readers alone.
 * @param {string} message
 */
export function announce(message) {
  byId("announcer").textContent = message;
}

/**
 * Reports a failure. A request that a newer one replaced is none.
 * @param {unknown} error
 */
export function toastError(error) {
  if (!(error instanceof DOMException && error.name === "AbortError")) {
    toast(errorList(error), "bad");
  }
}

/* An open dialog hides the rest of the page from screen readers, so each has a line of its own. */
traffic.addEventListener("retrying", (event) => {
  const waiting = /** @type {CustomEvent<number>} */ (event).detail > 0;
  const text = waiting ? "The server is busy or out of reach. Trying again…" : "";
  for (const line of document.querySelectorAll(".connection")) {
    if (line.textContent !== text) {
      line.textContent = text;
    }
  }
});
