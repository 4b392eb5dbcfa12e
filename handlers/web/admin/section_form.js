/* Adding and editing a section. */

import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { count, formatWeeks, sentenceCase } from "../lib/format.js";
import { checkbox, field, fieldset, input, repeater, select } from "../lib/forms.js";
import { url } from "../lib/http.js";
import { DAYS, MAX_WEEKS } from "../lib/meetings.js";
import { Edit } from "./edit.js";
import { approve, commit, instantInput, readInstant } from "./parts.js";
import { sectionPicker } from "./picker.js";
import { member } from "./role.js";

/** @import {Values} from "../lib/forms.js" */
/** @import {Meeting, Section} from "../lib/types.js" */

/** @type {[string, string][]} */
const CREDIT_CHOICES = [
  ["range", "Any in the range"],
  ["either", "Least or most only"],
];

const TEXT_MEMBERS = [
  "course",
  "title",
  "instructor",
  "component",
  "description",
  "prerequisites",
  "corequisites",
  "allow",
  "deny",
  "antirequisites",
  "link",
  "block",
];

/** Edits that need no dry run, which holds up students' writes while it copies the term. */
const HARMLESS = ["title", "instructor", "instructor_logins", "description", "capacity"];

/** @param {string} text "odd", "even", or a list such as "1-7, 9" */
function parseWeeks(text) {
  const all = Array.from({ length: MAX_WEEKS }, (_, at) => at + 1);
  const parity = ["even", "odd"].indexOf(text.toLowerCase());
  if (parity >= 0) {
    return all.filter((week) => week % 2 === parity);
  }
  const ranges = (text ? text.split(",") : []).map((range) => {
    const [, first, last = first] = range.trim().match(/^(\d+)(?:\s*[-–]\s*(\d+))?$/) ?? [];
    const [from, to] = [Number(first), Number(last)];
    if (!(from >= 1 && from <= to && to <= MAX_WEEKS)) {
      throw new Error(
        `Weeks "${text}" should be odd, even, or numbers up to ${MAX_WEEKS} such as 1-7, 9.`,
      );
    }
    return [from, to];
  });
  return all.filter((week) => ranges.some(([from, to]) => week >= from && week <= to));
}

/** @param {Meeting} [meeting] */
function meetingFields(meeting) {
  const days = DAYS.map((day) =>
    checkbox(
      sentenceCase(day),
      { name: "days", value: day, checked: meeting?.days.includes(day) },
      "chip",
    ),
  );
  return [
    h("div", { class: "segments full", role: "group", "aria-label": "Days" }, days),
    input("Starts", "start", meeting?.start, { type: "time" }),
    /* A time control has no 24:00. */
    input("Ends", "end", meeting?.end?.replace("24:00", "00:00"), { type: "time" }),
    input("Room", "room", meeting?.room),
    input("First date", "start_date", meeting?.start_date, { type: "date" }),
    input("Last date", "end_date", meeting?.end_date, { type: "date" }),
    input("Weeks", "weeks", formatWeeks(meeting?.weeks ?? []), {
      placeholder: "All; or odd, even, 1-7",
    }),
  ];
}

/** @param {Values} row */
function readMeeting(row) {
  return {
    days: row.checked("days"),
    start: row.optional("start"),
    end: row.text("end") === "00:00" ? "24:00" : row.optional("end"),
    start_date: row.optional("start_date"),
    end_date: row.optional("end_date"),
    weeks: parseWeeks(row.text("weeks")),
    room: row.text("room"),
  };
}

/** @param {Section["reserved"][number]} [reservation] */
function reservationFields(reservation) {
  return [
    input("Group", "group", reservation?.group, { required: true }),
    input("Seats", "seats", reservation?.seats, { type: "number", min: 1, required: true }),
    instantInput("Released at", "until", reservation?.until),
  ];
}

/** @param {Values} values */
function readSection(values) {
  return {
    ...Object.fromEntries(TEXT_MEMBERS.map((name) => [name, values.text(name)])),
    crosslist: member.role === "registrar" ? values.text("crosslist").replace(/,$/, "") : undefined,
    instructor_logins: values.list("instructor_logins"),
    capacity: values.number("capacity"),
    credits: values.number("credits"),
    max_credits: values.number("max_credits"),
    credits_either: values.text("choices") === "either",
    consent: values.checked("consent").length > 0,
    repeatable: values.checked("repeatable").length > 0,
    waitlist_capacity: values.number("waitlist_capacity"),
    add_deadline: readInstant(values, "add_deadline"),
    drop_deadline: readInstant(values, "drop_deadline"),
    withdraw_deadline: readInstant(values, "withdraw_deadline"),
    meetings: values.rows("meeting").map(readMeeting),
    reserved: values.rows("reservation").map((row) => ({
      group: row.text("group"),
      seats: row.number("seats"),
      until: readInstant(row, "until"),
    })),
  };
}

/** @param {(Section & {instructor_logins?: string[]}) | null} section */
function basicFields(section) {
  const credits = { type: "number", min: 0, step: 0.01 };
  const description = field(
    "Description",
    h("textarea", { name: "description", rows: 2 }, section?.description),
  );
  return h(
    "div",
    { class: "fields" },
    !section && input("Section ID", "id", "", { required: true }),
    input("Course", "course", section?.course, { required: true }),
    input("Title", "title", section?.title),
    input("Capacity", "capacity", section?.capacity, { type: "number", min: 0, required: true }),
    input("Instructor", "instructor", section?.instructor),
    input(
      "Class list shown to",
      "instructor_logins",
      section?.instructor_logins?.join(", "),
      {},
      "Instructors, by token name or sign-on, with commas between.",
    ),
    input("Component", "component", section?.component, { placeholder: "lecture, lab…" }),
    input("Credits", "credits", section?.credits, credits),
    input("Most credits", "max_credits", section?.max_credits, credits, "Only if students choose."),
    field(
      "Credit choices",
      select(CREDIT_CHOICES, section?.credits_either ? "either" : "range", { name: "choices" }),
    ),
    sectionPicker("Cross-listed with", "crosslist", {
      value: section?.crosslist,
      multiple: true,
      disabled: member.role !== "registrar",
    }),
    input("Prerequisites", "prerequisites", section?.prerequisites, {
      placeholder: "CS101 and MA101",
    }),
    input("Corequisites", "corequisites", section?.corequisites),
    h("div", { class: "full" }, description),
  );
}

/** @param {Section | null} section */
function admissionFields(section) {
  return h(
    "div",
    { class: "fields" },
    input("Only for groups", "allow", section?.allow, { placeholder: "nursing or midwifery" }),
    input("Not for groups", "deny", section?.deny),
    input("Antirequisites", "antirequisites", section?.antirequisites, {
      placeholder: "MA110, MA120",
    }),
    input(
      "Link",
      "link",
      section?.link,
      {},
      "It goes with the course's sections that share a label.",
    ),
    input("Block", "block", section?.block, {}, "One of the term's blocks of electives."),
    input(
      "Waitlist places",
      "waitlist_capacity",
      section?.waitlist_capacity,
      { type: "number", min: 0 },
      "Empty for no limit.",
    ),
    checkbox("Needs consent", { name: "consent", checked: section?.consent }),
    checkbox("May be taken again", { name: "repeatable", checked: section?.repeatable }),
  );
}

/** @param {Section | null} section */
function deadlineFields(section) {
  const hint = "Empty: the term's.";
  return h(
    "div",
    { class: "fields" },
    instantInput("Add until", "add_deadline", section?.add_deadline, hint),
    instantInput("Drop until", "drop_deadline", section?.drop_deadline, hint),
    instantInput("Withdraw until", "withdraw_deadline", section?.withdraw_deadline, hint),
  );
}

/**
 * A move or a cut in seats is shown before it is made, and so is any other edit that affects someone.
 * @param {Section} section
 * @param {Edit} edit
 * @param {Values} values
 */
async function saveSection({ id, capacity, enrolled }, edit, values) {
  const changes = edit.changes(values);
  const shrinks = changes.capacity < capacity;
  const harmless = !shrinks && Object.keys(changes).every((name) => HARMLESS.includes(name));
  const effects = harmless ? {} : await edit.preview(values);
  const summary = [
    `${id} has ${count(enrolled, "student")}.`,
    shrinks && `Its seats go from ${capacity} to ${changes.capacity}.`,
    changes.meetings && "Its meetings change.",
    "Nobody is dropped.",
  ];
  const notable = shrinks || changes.meetings || effects.affected?.length;
  if (notable && !(await approve(effects, summary.filter(Boolean).join(" ")))) {
    throw new Error("Nothing is saved yet.");
  }
  return edit.save(values, `${id} is saved.`, effects);
}

/** @param {(Section & {record?: object}) | null} section null to add one */
export function editSection(section) {
  const meetings = section ? [...section.meetings, ...section.untimed_meetings] : [];
  const body = [
    basicFields(section),
    fieldset("Meetings", repeater("meeting", meetings, meetingFields)),
    fieldset("Reserved seats", repeater("reservation", section?.reserved ?? [], reservationFields)),
    fieldset("Who may take it", admissionFields(section)),
    fieldset("Deadlines", deadlineFields(section)),
  ];
  if (section) {
    const edit = new Edit(url`/sections/${section.id}`, section.record ?? {}, readSection, body);
    ask({ title: `Edit ${section.id}`, body, confirm: "Save", wide: true }, (values) =>
      saveSection(section, edit, values),
    );
    return;
  }
  ask({ title: "Add a section", body, confirm: "Save", wide: true }, (values) => {
    const id = values.text("id");
    return commit("POST", "/sections", { id, ...readSection(values) }, `${id} is added.`);
  });
}
