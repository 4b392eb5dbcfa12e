/* The term's times and limits, and its main switch. */

import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { checkbox, formError, input, repeater, submit } from "../lib/forms.js";
import { formatInstant, isFuture, isPast } from "../lib/time.js";
import { badge, button, card } from "../lib/widgets.js";
import { Edit } from "./edit.js";
import { commit, heading, instantInput, padded, readInstant } from "./parts.js";
import { recordForm } from "./unsaved.js";

/** @import {Values} from "../lib/forms.js" */
/** @import {Term} from "../lib/types.js" */

/** @param {Term} term */
export function termStatus({ open, opens_at: opens, closes_at: closes, lottery }) {
  if (lottery && lottery.status !== "drawn" && !lottery.sections.length) {
    return [
      badge("Lottery", "accent"),
      " Students add sections only by ranking them, until the draw.",
    ];
  }
  if (!open) {
    return [badge("Closed"), " Students can browse and prepare a cart."];
  }
  if (opens && isFuture(opens)) {
    return [badge("Scheduled", "accent"), ` Opens ${formatInstant(opens)}.`];
  }
  if (closes && isPast(closes)) {
    return [badge("Ended"), ` Closed ${formatInstant(closes)}.`];
  }
  return [
    badge("Open", "good"),
    closes ? ` Closes ${formatInstant(closes)}.` : " Students can enrol.",
  ];
}

/** @param {Term} term */
export function switchButton({ open, opens_at: opens }) {
  const label = open ? "Close registration" : "Open registration";
  const start = opens && isFuture(opens) ? `from ${formatInstant(opens)}` : "at once";
  const effect = open
    ? "Students can no longer change their courses. Their seats and waitlist places stay."
    : `Students can enrol ${start}, unless they or their group have a time of their own.`;
  const question = {
    title: `${label}?`,
    body: h("p", {}, effect),
    confirm: open ? "Close now" : "Open",
    danger: open,
  };
  const flip = () =>
    commit(
      "POST",
      open ? "/close" : "/open",
      {},
      `Registration is switched ${open ? "off" : "on"}.`,
    );
  return button(label, () => ask(question, flip), open ? "" : "primary");
}

/** @param {Values} values */
function readTerm(values) {
  return {
    name: values.text("name"),
    timezone: values.text("timezone"),
    first_day: values.optional("first_day"),
    last_day: values.optional("last_day"),
    opens_at: readInstant(values, "opens_at"),
    closes_at: readInstant(values, "closes_at"),
    drop_deadline: readInstant(values, "drop_deadline"),
    max_credits: values.number("max_credits"),
    max_waitlists: values.number("max_waitlists"),
    add_days: values.number("add_days"),
    drop_days: values.number("drop_days"),
    withdraw_deadline: readInstant(values, "withdraw_deadline"),
    count_in_progress: values.checked("count_in_progress").length > 0,
    refuse_retakes: values.checked("refuse_retakes").length > 0,
    blocks: values.rows("block").map((row) => ({
      name: row.text("block"),
      least: row.number("least"),
      most: row.number("most"),
    })),
    holidays: values
      .rows("holiday")
      .map((row) => ({ date: row.text("date"), until: row.optional("until") })),
    windows: values.rows("group").map((row) => ({
      group: row.text("group"),
      opens_at: readInstant(row, "group_opens_at"),
      closes_at: readInstant(row, "group_closes_at"),
    })),
  };
}

/** @param {Term["windows"][number]} [times] */
function windowFields(times) {
  return [
    input("Group", "group", times?.group, { required: true }),
    instantInput("Opens", "group_opens_at", times?.opens_at),
    instantInput("Closes", "group_closes_at", times?.closes_at),
  ];
}

/** @param {Term["blocks"][number]} [block] */
function blockFields(block) {
  return [
    input("Block", "block", block?.name, { required: true }),
    input("Least", "least", block?.least, { type: "number", min: 0 }),
    input("Most", "most", block?.most, { type: "number", min: 0 }),
  ];
}

/** @param {Term["holidays"][number]} [holiday] */
function holidayFields(holiday) {
  return [
    input("From", "date", holiday?.date, { type: "date", required: true }),
    input("Through", "until", holiday?.until, { type: "date" }, "Empty for one day."),
  ];
}

/** @param {Term} term */
function ruleCards(term) {
  const days = { type: "number", min: 0 };
  const hint = "After each section's first meeting. Empty for no such deadline.";
  const deadlines = h(
    "div",
    { class: "fields" },
    input("Days for adding", "add_days", term.add_days, days, hint),
    input("Days for dropping", "drop_days", term.drop_days, days, hint),
    instantInput(
      "Withdraw until",
      "withdraw_deadline",
      term.withdraw_deadline,
      "After dropping ends. It leaves a W.",
    ),
  );
  const grades = [
    checkbox("A course in progress (IP) meets prerequisites", {
      name: "count_in_progress",
      checked: term.count_in_progress,
    }),
    checkbox("Refuse a course that the student has passed", {
      name: "refuse_retakes",
      checked: term.refuse_retakes,
    }),
  ];
  return [
    card("Deadlines for sections without their own", null, padded(deadlines)),
    card("Days without classes", null, padded(repeater("holiday", term.holidays, holidayFields))),
    card("Earlier courses", null, padded(grades)),
    card("Blocks of electives", null, padded(repeater("block", term.blocks, blockFields))),
  ];
}

/** @param {Term} term */
function basicFields(term) {
  const zones = Intl.supportedValuesOf("timeZone").map((value) => h("option", { value }));
  return h(
    "div",
    { class: "fields" },
    input("Name", "name", term.name, { required: true }),
    input("Time zone", "timezone", term.timezone, { required: true, list: "zones" }),
    input("First day of classes", "first_day", term.first_day, { type: "date" }),
    input("Last day of classes", "last_day", term.last_day, { type: "date" }),
    input(
      "Credit limit",
      "max_credits",
      term.max_credits,
      { type: "number", min: 0, step: 0.01 },
      "Empty for no limit.",
    ),
    input(
      "Waitlists per student",
      "max_waitlists",
      term.max_waitlists,
      { type: "number", min: 0 },
      "Empty for no limit.",
    ),
    h("datalist", { id: "zones", opaque: true }, zones),
  );
}

/** @type {import("./router.js").View} */
export async function termView(_, term) {
  const times = h(
    "div",
    { class: "fields" },
    instantInput("Opens", "opens_at", term.opens_at, "Empty: as soon as you open registration."),
    instantInput("Closes", "closes_at", term.closes_at, "Empty: when you close it."),
    instantInput(
      "Drop deadline",
      "drop_deadline",
      term.drop_deadline,
      "Empty: drops end at closing.",
    ),
  );
  const groups = h(
    "p",
    { class: "muted" },
    "A group's times replace the term's, and a student's own replace both.",
  );
  const cards = [
    card("Basics", null, padded(basicFields(term))),
    card("Registration times", h("span", { class: "muted" }, `In ${term.timezone}`), padded(times)),
    card("Times by group", null, padded(groups, repeater("group", term.windows, windowFields))),
    ...ruleCards(term),
  ];
  const edit = new Edit("/term", term, readTerm, cards);
  return [
    heading("Term", termStatus(term), switchButton(term)),
    recordForm(
      edit.untouched,
      (values) => edit.save(values, "The term is saved."),
      cards,
      formError(),
      h("div", {}, submit("Save changes")),
    ),
  ];
}
