import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { formatNumber, sentenceCase } from "../lib/format.js";
import { checkbox, formError, input, submit, Values } from "../lib/forms.js";
import { get, send } from "../lib/http.js";
import { lotteryFacts, lotteryLog } from "../lib/lottery.js";
import { formatInstant } from "../lib/time.js";
import { badge, button, card, facts } from "../lib/widgets.js";
import { differences, staleError } from "./edit.js";
import { demandCard, resultsCard } from "./lottery_report.js";
import { commit, heading, instantInput, padded, readInstant, warningCallouts } from "./parts.js";
import { recordForm } from "./unsaved.js";

/** @import {Lottery} from "../lib/types.js" */

/** @param {Values} values */
function readSchedule(values) {
  return {
    opens_at: readInstant(values, "opens_at"),
    closes_at: readInstant(values, "closes_at"),
    max_choices: values.number("max_choices"),
    priority: values.list("priority"),
    source: values.text("source"),
    sections: values.list("sections"),
    fill: values.checked("fill").length > 0,
  };
}

/**
 * The route replaces the whole schedule, so the user's changes are laid over the latest one.
 * @param {Lottery | null} pending as it was shown
 * @param {Record<string, unknown>} untouched the form, likewise
 */
function scheduler(pending, untouched) {
  /** @type {Record<string, unknown> | null} */
  let known = pending;
  return async (/** @type {Values} */ values) => {
    const { lottery } = await get("/term");
    const latest = lottery?.status === "drawn" ? null : lottery;
    const [typed, before] = [readSchedule(values), known];
    const mine = latest ? differences(untouched, typed) : typed;
    /** @param {object} fields */
    const latestOf = (fields) =>
      Object.fromEntries(Object.keys(fields).map((name) => [name, latest[name]]));
    known = latest;
    if (before && !latest) {
      throw new Error("This lottery has been drawn or called off. Save again to start a new one.");
    }
    const theirs = latest ? differences(mine, differences(before ?? {}, latestOf(mine))) : {};
    if (Object.keys(theirs).length) {
      throw staleError(theirs);
    }
    const spec = { ...(latest && latestOf(typed)), ...mine };
    return commit("PUT", "/lottery", spec, "The lottery is scheduled.");
  };
}

/**
 * @param {Lottery | null} pending
 * @param {string} timezone
 */
function scheduleCard(pending, timezone) {
  const fields = h(
    "div",
    { class: "fields" },
    instantInput("Ranking opens", "opens_at", pending?.opens_at, "Empty: at once."),
    instantInput(
      "Draw at",
      "closes_at",
      pending?.closes_at,
      "Empty: when you run it. With a source, ranking ends then.",
    ),
    input("Choices per student", "max_choices", pending?.max_choices ?? 10, {
      type: "number",
      min: 1,
      max: 50,
    }),
    input(
      "Groups that draw first",
      "priority",
      pending?.priority.join(", "),
      {},
      "In order, with commas between.",
    ),
    input(
      "Only these sections",
      "sections",
      pending?.sections.join(", "),
      {},
      "Their ids. Empty: all. The rest stay first come, first served.",
    ),
    input(
      "Public source of randomness",
      "source",
      pending?.source,
      {},
      "Numbers that appear after ranking ends, such as a named draw of the national lottery. Without one, whoever holds the database can foresee the result.",
    ),
    checkbox("Give a free seat to students left without", {
      name: "fill",
      checked: pending?.fill ?? false,
    }),
  );
  const save = h(
    "div",
    {},
    submit(pending ? "Save changes" : "Schedule lottery", pending ? "" : "primary"),
  );
  const untouched = readSchedule(new Values(fields));
  return card(
    pending ? "Schedule" : "New lottery",
    h("span", { class: "muted" }, `In ${timezone}`),
    recordForm(untouched, scheduler(pending, untouched), padded(fields, formError(), save)),
  );
}

/**
 * @param {Lottery} lottery
 * @param {{value?: string}} body
 * @param {string[]} [warnings]
 */
function askToDraw({ status, closes_at: closes }, body, warnings = []) {
  const early = closes && status !== "closed";
  ask(
    {
      title: "Run the draw now?",
      body: [
        h("p", {}, "Ranking ends, and the seats are shared out. This cannot be undone."),
        early &&
          h("p", {}, "It is before the closing time, which entrants and the public will see."),
        warningCallouts(warnings),
      ],
      confirm: "Draw",
    },
    () => commit("POST", "/lottery/draw", body, "The lottery is drawn."),
  );
}

/** @param {Lottery} lottery */
function askForValue(lottery) {
  const body = input("Value", "value", "", { required: true }, lottery.source);
  ask({ title: "Enter the public value", body, confirm: "Continue" }, async (values) => {
    const given = { value: values.text("value") };
    const { warnings } = await send("POST", "/admin/lottery/draw?dry_run=true", given);
    askToDraw(lottery, given, warnings);
  });
}

/** @param {Lottery} lottery */
function pendingActions(lottery) {
  const draw = () => (lottery.source ? askForValue(lottery) : askToDraw(lottery, {}));
  const cancel = () =>
    ask(
      {
        title: "Call off the lottery?",
        body: h(
          "p",
          {},
          "Every student's ranking is discarded. They are told, and the lottery stays in the public record.",
        ),
        confirm: "Call off",
        dismiss: "Keep",
        danger: true,
      },
      () => commit("DELETE", "/lottery", undefined, "The lottery is called off."),
    );
  const drawable = !lottery.source || lottery.status === "closed";
  return [
    button("Call off lottery", cancel, "danger"),
    drawable && button("Run the draw", draw, "primary"),
  ];
}

/** @param {Lottery} lottery */
function statusCard(lottery) {
  const { status, ballots, drawn_at: drawn, method } = lottery;
  const details = facts([
    ["Ballots", formatNumber(ballots)],
    ["Drawn", drawn && formatInstant(drawn)],
    ["Method", formatNumber(method)],
    ...lotteryFacts(lottery),
  ]);
  return card(
    "Status",
    badge(sentenceCase(status), status === "drawn" ? "good" : "accent"),
    padded(details),
  );
}

/** @type {import("./router.js").View} */
export async function lotteryView(_, { lottery, lottery_log: log, timezone }) {
  const { demand, results } = await get("/admin/lottery");
  const pending = lottery?.status === "drawn" ? null : lottery;
  const summary = "From scheduling until the draw, students add its sections only by ranking them.";
  return [
    heading("Lottery", summary, pending && pendingActions(pending)),
    lottery && statusCard(lottery),
    !(pending?.source && pending.status === "closed") && scheduleCard(pending, timezone),
    lottery && results && resultsCard(results, lottery.fill),
    lottery && demandCard(demand),
    (lottery || log.length > 0) && card("Public record", null, padded(lotteryLog(log))),
  ];
}
