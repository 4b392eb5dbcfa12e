import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { formatNumber, sentenceCase } from "../lib/format.js";
import { formError, input, submit, Values } from "../lib/forms.js";
import { get } from "../lib/http.js";
import { formatInstant } from "../lib/time.js";
import { badge, button, card, facts } from "../lib/widgets.js";
import { differences, staleError } from "./edit.js";
import { commit, heading, instantInput, padded, readInstant } from "./parts.js";
import { recordForm } from "./unsaved.js";

/** @import {Lottery} from "../lib/types.js" */

/** @param {Values} values */
function readSchedule(values) {
  return {
    opens_at: readInstant(values, "opens_at"),
    closes_at: readInstant(values, "closes_at"),
    max_choices: values.number("max_choices"),
    priority: values.list("priority"),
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
    instantInput("Draw at", "closes_at", pending?.closes_at, "Empty: when you run it."),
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

function pendingActions() {
  const draw = () =>
    ask(
      {
        title: "Run the draw now?",
        body: h("p", {}, "Ranking ends, and the seats are shared out. This cannot be undone."),
        confirm: "Draw",
      },
      () => commit("POST", "/lottery/draw", {}, "The lottery is drawn."),
    );
  const cancel = () =>
    ask(
      {
        title: "Call off the lottery?",
        body: h("p", {}, "Every student's ranking is discarded."),
        confirm: "Call off",
        dismiss: "Keep",
        danger: true,
      },
      () => commit("DELETE", "/lottery", undefined, "The lottery is called off."),
    );
  return [button("Call off lottery", cancel, "danger"), button("Run the draw", draw, "primary")];
}

/** @param {Lottery} lottery */
function statusCard({ status, ballots, drawn_at: drawn, seed_hash: hash, seed }) {
  const details = facts([
    ["Ballots", formatNumber(ballots)],
    ["Drawn", drawn && formatInstant(drawn)],
    ["Seed's hash", h("code", {}, hash)],
    ["Seed", seed ? h("code", {}, seed) : "Published after the draw"],
  ]);
  return card(
    "Status",
    badge(sentenceCase(status), status === "drawn" ? "good" : "accent"),
    padded(details),
  );
}

/** @type {import("./router.js").View} */
export async function lotteryView(_, { lottery, timezone }) {
  const pending = lottery?.status === "drawn" ? null : lottery;
  const summary = "From scheduling until the draw, students add sections only by ranking them.";
  return [
    heading("Lottery", summary, pending && pendingActions()),
    lottery && statusCard(lottery),
    scheduleCard(pending, timezone),
  ];
}
