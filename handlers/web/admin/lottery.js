import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { formatNumber, sentenceCase } from "../lib/format.js";
import { form, formError, input, submit } from "../lib/forms.js";
import { formatInstant } from "../lib/time.js";
import { badge, button, card, facts } from "../lib/widgets.js";
import { commit, heading, instantInput, padded, readInstant } from "./parts.js";

/** @import {Values} from "../lib/forms.js" */
/** @import {Lottery} from "../lib/types.js" */

/** @param {Values} values */
function schedule(values) {
  const spec = {
    opens_at: readInstant(values, "opens_at"),
    closes_at: readInstant(values, "closes_at"),
    max_choices: values.number("max_choices"),
    priority: values.list("priority"),
  };
  return commit("PUT", "/lottery", spec, "The lottery is scheduled.");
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
  return card(
    pending ? "Schedule" : "New lottery",
    h("span", { class: "muted" }, `In ${timezone}`),
    form(schedule, {}, padded(fields, formError(), save)),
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
