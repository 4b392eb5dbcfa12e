/* The lottery at the top of the page: how it works, its record, and the student's receipt. */

import { inform } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { worded } from "../lib/feedback.js";
import { dotted, namesOf } from "../lib/format.js";
import { get } from "../lib/http.js";
import { t } from "../lib/language.js";
import { lotteryFacts, lotteryLog } from "../lib/lottery.js";
import { formatInstant, isFuture } from "../lib/time.js";
import { button, callout, facts } from "../lib/widgets.js";
import { inLottery, loadSections, pendingLottery, sectionsOf, state } from "./state.js";

/** @import {Lottery, Receipt} from "../lib/types.js" */

function explain() {
  const { lottery, lottery_log: log } = state.term;
  inform(t("lottery.title"), [
    lottery && [
      h("p", {}, t("lottery.rounds")),
      lottery.method > 1 && h("p", {}, t("lottery.turns")),
      lottery.fill && h("p", {}, t("lottery.fill")),
      h("p", {}, lottery.source ? t("lottery.fair_source") : t("lottery.fair")),
      facts(lotteryFacts(lottery)),
    ],
    h("h3", {}, t("log.title")),
    lotteryLog(log),
  ]);
}

/** @param {string[]} ids of which some may have been cancelled */
function named(ids) {
  const sections = sectionsOf(ids);
  return sections.length === ids.length ? namesOf(sections) : ids.join(", ");
}

/** @param {Receipt["choices"][number]} choice */
function outcomeItem({ rank, sections, explanation }) {
  return h(
    "li",
    {},
    h("strong", {}, dotted(t("state.choice", { rank }), named(sections))),
    explanation.map((said) => h("span", {}, worded(said, said.detail))),
  );
}

async function showReceipt() {
  /** @type {{receipt: Receipt | null}} */
  const { receipt } = await get("/me/receipt");
  if (!receipt) {
    inform(t("receipt.title"), h("p", {}, t("receipt.none")));
    return;
  }
  const { ticket, place, entrants, choices, placed } = receipt;
  await loadSections([...placed, ...choices.flatMap(({ sections }) => sections)]);
  inform(t("receipt.title"), [
    facts([
      [t("receipt.ticket"), h("code", {}, ticket)],
      [t("receipt.place"), place && t("receipt.place_of", { place, entrants })],
      [t("receipt.placed"), named(placed)],
    ]),
    choices.length > 0 && h("ol", { class: "stack lottery-log" }, choices.map(outcomeItem)),
  ]);
}

export function lotteryButtons() {
  const { lottery, lottery_log: log } = state.term;
  const about = log.length ? t("lottery.about_log", { count: log.length }) : t("lottery.about");
  return [
    (lottery || log.length > 0) && button(about, explain, "small quiet"),
    state.me && lottery?.order_hash && button(t("receipt.title"), showReceipt, "small quiet"),
  ];
}

/**
 * What a pending lottery does next, and when.
 * @param {Lottery} lottery
 */
export function lotteryStep({ status, source, opens_at: opens, closes_at: closes }) {
  if (opens && isFuture(opens)) {
    return { detail: t("phase.ranking_opens", { time: formatInstant(opens) }), until: opens };
  }
  if (status === "closed" || !closes) {
    return { detail: source ? t("phase.value") : "", until: null };
  }
  const time = formatInstant(closes);
  return { detail: t(source ? "phase.ranking_ends" : "phase.draw", { time }), until: closes };
}

/** A lottery for some sections runs beside ordinary registration. */
export function partialLottery() {
  const lottery = pendingLottery();
  return (
    lottery &&
    !inLottery() &&
    callout(
      "accent",
      "clock",
      h("strong", {}, t("phase.lottery_some")),
      " ",
      lotteryStep(lottery).detail,
    )
  );
}
