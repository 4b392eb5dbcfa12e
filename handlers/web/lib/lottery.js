/* What is public about a lottery, for both pages: the values to check it by, and the log. */

import { h } from "./dom.js";
import { dotted } from "./format.js";
import { t } from "./language.js";
import { formatInstant } from "./time.js";
import { userText } from "./widgets.js";

/** @import {Lottery, LotteryNote} from "./types.js" */

/** @param {string | null} text */
function code(text) {
  return text && h("code", {}, text);
}

/**
 * @param {Lottery} lottery
 * @returns {[string, import("./dom.js").Child][]}
 */
export function lotteryFacts(lottery) {
  return [
    [t("lottery.first"), lottery.priority.join(t("lottery.then"))],
    [t("lottery.sections"), [...lottery.sections, ...lottery.sharing_seats].join(", ")],
    [t("lottery.source"), userText(lottery.source)],
    [t("lottery.hash"), code(lottery.seed_hash)],
    [t("lottery.seed"), code(lottery.seed) || t("lottery.later")],
    [t("lottery.value"), code(lottery.value)],
    [t("lottery.order"), code(lottery.order_hash)],
  ];
}

/**
 * @param {string} field
 * @param {unknown} value
 */
function shown(field, value) {
  return typeof value === "string" && field.endsWith("_at")
    ? formatInstant(value)
    : JSON.stringify(value);
}

/** @param {LotteryNote} note */
function noteItem({ kind, time, count, section, before, after, ...note }) {
  const changes = Object.keys(before).map((field) => {
    const values = [before, after].filter((side) => field in side);
    return `${field}: ${values.map((side) => shown(field, side[field])).join(" → ")}`;
  });
  return h(
    "li",
    {},
    h("strong", {}, t(`log.${kind}`, { count, section: section ?? "" })),
    h(
      "span",
      { class: note.after_closing ? "text-bad" : "muted" },
      dotted(
        formatInstant(time),
        t("log.ballots", { count: note.ballots }),
        note.after_closing && t("log.after_closing"),
      ),
    ),
    changes.map(code),
    ["cancelled", "succeeded"].includes(kind) &&
      h("span", {}, t("lottery.hash"), " ", code(note.seed_hash)),
  );
}

/** @param {LotteryNote[]} log */
export function lotteryLog(log) {
  return log.length
    ? h("ol", { class: "stack lottery-log" }, log.map(noteItem))
    : h("p", { class: "muted" }, t("log.empty"));
}
