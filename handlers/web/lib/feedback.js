/* What a page tells its user: results, refusals, and trouble with the connection. */

import { byId, h } from "./dom.js";
import { ApiError, get, traffic } from "./http.js";
import { icon } from "./icons.js";
import { fill, language, t } from "./language.js";
import { formatInstant } from "./time.js";

/** @import {Message, Problem} from "./types.js" */

const INSTANT = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/;
const SECOND_SENTENCE = /\. \S|。./;

/**
 * The server's own templates, which are English. Staff get none of their advice.
 * @type {Record<string, string> | null}
 */
let messages = null;

/** @type {Record<string, import("./language.js").Key>} */
const ADVICE = {
  unavailable: "advice.later",
  out_of_memory: "advice.later",
  no_answer: "advice.no_answer",
};

/** Most visits meet no problem, so this waits for the first. Without it, replies have English. */
export async function loadMessages() {
  messages ??= (await get("/messages").catch(() => null))?.messages ?? null;
}

/** @param {Message["key"]} key */
function templateOf(key) {
  return key ? (language.server[key] ?? messages?.[key]) : undefined;
}

/**
 * A problem or a notice in the page's language.
 * @param {Message} message
 * @param {string} english which stands if there is no key, as in a notice that release 1 stored
 */
export function worded({ key, values }, english) {
  const template = templateOf(key);
  const shown = Object.entries(values ?? {}).map(([name, value]) => [
    name,
    INSTANT.test(String(value)) ? formatInstant(value) : value,
  ]);
  return template ? fill(template, Object.fromEntries(shown)) : english;
}

/**
 * What to do about a problem, unless it says so itself, which is what a second sentence is for.
 * @param {Problem} problem
 */
function adviceOn({ code, key, detail }) {
  if (SECOND_SENTENCE.test(templateOf(key) ?? detail)) {
    return "";
  }
  return templateOf(`${code}.advice`) ?? (ADVICE[code] ? t(ADVICE[code]) : "");
}

/**
 * Each problem's reason, and once each, what to do about them.
 * @param {Problem[]} problems
 */
export function problemList(problems) {
  const advice = problems.map(adviceOn);
  const items = problems.map((problem, at) =>
    h(
      "li",
      {},
      icon("alert"),
      h(
        "span",
        {},
        worded(problem, problem.detail),
        " ",
        advice.lastIndexOf(advice[at]) === at && h("span", { class: "advice" }, advice[at]),
      ),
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
      { class: "button quiet square", "aria-label": t("toast.dismiss"), onclick: dismiss },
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
  const text = waiting ? t("http.retrying") : "";
  for (const line of document.querySelectorAll(".connection")) {
    if (line.textContent !== text) {
      line.textContent = text;
    }
  }
});
