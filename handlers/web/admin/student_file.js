/* One student: their record, timetable, overrides and history. */

import { h } from "../lib/dom.js";
import { count, dotted } from "../lib/format.js";
import { get, getSections, url } from "../lib/http.js";
import { formatInstant } from "../lib/time.js";
import { timetable } from "../lib/timetable.js";
import { button, callout, card, facts, meetingLines } from "../lib/widgets.js";
import { eraseStudent } from "./erase.js";
import { historyCard } from "./history.js";
import { askToCancel, commit, heading, padded, sectionLink, table } from "./parts.js";
import { formatActor, may } from "./role.js";
import {
  addCompleted,
  changeCourses,
  editStudent,
  grantOverride,
  leaveWaitlist,
  placeHold,
  reissueCode,
  revokeOverride,
} from "./student_actions.js";

/** @import {Me, Rule, Section, Term, Times} from "../lib/types.js" */

/**
 * @typedef {Times & {student: string, name: string, email: string, groups: string[],
 *   max_credits: number | null, hold: string, named_holds: Me["named_holds"]}} StudentRecord
 * @typedef {Record<"section" | "rule" | "reason" | "actor" | "time", string> & {once: boolean}} Override
 * @typedef {Me & {record: StudentRecord, completed?: {course: string, grade: string}[],
 *   overrides: Override[]}} StudentFile
 */

const mayEdit = () => may("PATCH", "/students/{id}");

/** @param {StudentFile} file */
function recordCard(file) {
  const details = facts([
    ["Email", file.email],
    ["Groups", file.groups.join(", ")],
    [
      "Credits",
      `${file.credits}${file.credit_limit === null ? ", with no limit" : ` of ${file.credit_limit}`}`,
    ],
    ["Opens", file.opens_at && formatInstant(file.opens_at)],
    ["Closes", file.closes_at && formatInstant(file.closes_at)],
    ["Withdrawn (W)", file.withdrawn.join(", ")],
    ["Consent", file.consents.map(({ section, status }) => `${section} (${status})`).join(", ")],
    [
      "Short in",
      file.blocks_short
        .map(({ block, chosen, least }) => `${block} (${chosen} of ${least})`)
        .join(", "),
    ],
    [
      "Completed",
      file.completed &&
        (file.completed
          .map(({ course, grade }) => (grade ? `${course} (${grade})` : course))
          .join(", ") ||
          "None"),
    ],
  ]);
  return card(
    "Record",
    mayEdit() && button("Add completed course", () => addCompleted(file.student), "small"),
    padded(details),
  );
}

/**
 * @param {StudentFile} file
 * @param {Section[]} held
 * @param {Rule[]} rules
 */
function enrolmentsCard(file, held, rules) {
  const rows = held.map((section) => {
    const together = held.filter(({ course }) => course === section.course).map(({ id }) => id);
    return [
      sectionLink(section.id),
      [dotted(section.course, section.title), meetingLines(section)],
      file.enrolled_credits[section.id],
      mayEdit() &&
        button("Drop", () => changeCourses(file, rules, together), "small", {
          "aria-label": `Drop ${section.id}`,
        }),
    ];
  });
  return card(
    "Enrolments",
    mayEdit() && button("Add or drop", () => changeCourses(file, rules, []), "small"),
    table(["Section", "Course", "Credits", ""], rows, "Not enrolled in anything."),
  );
}

/** @param {StudentFile} file */
function waitlistCard({ student, waitlisted }) {
  const rows = waitlisted.map(({ section, position, problems }) => [
    sectionLink(section),
    position,
    problems.map(({ detail }) => detail).join(" "),
    mayEdit() &&
      button("Remove", () => leaveWaitlist(student, section), "small", {
        "aria-label": `Remove from the waitlist for ${section}`,
      }),
  ]);
  return (
    rows.length > 0 &&
    card("Waitlists", null, table(["Section", "Place", "Waiting because", ""], rows))
  );
}

/**
 * @param {StudentFile} file
 * @param {Rule[]} rules
 */
function overridesCard({ student, overrides }, rules) {
  const rows = overrides.map(({ section, rule, reason, actor, time, once }) => {
    const revoke = () => revokeOverride(student, section, rule);
    return [
      sectionLink(section),
      rules.find(({ code }) => code === rule)?.title ?? rule,
      [
        reason,
        h(
          "span",
          { class: "detail muted" },
          dotted(formatActor(actor), formatInstant(time), once && "For one enrolment"),
        ),
      ],
      mayEdit() &&
        button("Revoke", revoke, "small", { "aria-label": `Revoke the override for ${section}` }),
    ];
  });
  return card(
    "Overrides",
    mayEdit() && button("Grant override", () => grantOverride({ student }, rules), "small"),
    table(
      ["Section", "Rule", "Reason", ""],
      rows,
      "None. An override lets this student pass one rule for one section.",
    ),
  );
}

/** @param {StudentFile} file */
function actions({ student: id, record, enrolled }) {
  const warning = `This frees ${count(enrolled.length, "seat")} and any waitlist places, and ends the student's access.`;
  const cancel = () =>
    askToCancel({
      view: "students",
      id,
      title: `Remove ${id}?`,
      warning,
      confirm: "Remove student",
    });
  return [
    mayEdit() && button("Remove", cancel, "danger"),
    mayEdit() && button("Erase", () => eraseStudent(id), "danger"),
    button("New access code", () => reissueCode(id)),
    mayEdit() && button("Place hold", () => placeHold(id)),
    mayEdit() && button("Edit", () => editStudent(record), "primary"),
  ];
}

/** @param {StudentFile} file */
function holdCallouts({ student, hold, named_holds: named }) {
  const done = "The hold is lifted.";
  const holds = [...(hold ? [{ name: "", reason: hold }] : []), ...named];
  return holds.map(({ name, reason }) => {
    const lift = () =>
      name
        ? commit("DELETE", url`/students/${student}/holds/${name}`, undefined, done)
        : commit("PATCH", url`/students/${student}`, { hold: "" }, done);
    const text = h("p", {}, h("strong", {}, name ? `Hold of ${name}: ` : "Hold: "), reason);
    const action =
      mayEdit() &&
      button("Lift hold", lift, "small", {
        "aria-label": (name && `Lift hold of ${name}`) || undefined,
      });
    return callout("bad", "alert", h("div", { class: "row wrap between" }, text, action));
  });
}

/**
 * @param {string} id
 * @param {Term} term
 */
export async function studentPage(id, term) {
  const path = url`/students/${id}`;
  /** @type {[StudentFile, Element | false, {rules: Rule[]}]} */
  const [file, events, { rules }] = await Promise.all([
    get(`/admin${path}`),
    may("GET", "/students/{id}/history") && historyCard(path, "Section"),
    get("/rules"),
  ]);
  const held = await getSections(file.enrolled);
  const week = timetable(
    held.map((section) => ({ section, standing: "enrolled" })),
    term.first_day,
  );
  return [
    heading(file.name || id, `Student ${id}`, actions(file)),
    holdCallouts(file),
    h(
      "div",
      { class: "pair", key: "file" },
      h("div", { class: "stack" }, recordCard(file), enrolmentsCard(file, held, rules)),
      card("Timetable", null, padded(week)),
    ),
    waitlistCard(file),
    overridesCard(file, rules),
    events,
  ];
}
