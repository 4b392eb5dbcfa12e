/* The dialogs in which a registrar changes a student's file. */

import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { checkbox, field, fieldset, input, select } from "../lib/forms.js";
import { get, url } from "../lib/http.js";
import { Edit } from "./edit.js";
import { commit, instantInput, readInstant, showSecret } from "./parts.js";
import { sectionPicker, studentPicker } from "./picker.js";

/** @import {Values} from "../lib/forms.js" */
/** @import {Rule, Section} from "../lib/types.js" */
/** @import {StudentFile, StudentRecord} from "./student_file.js" */

/** @param {Values} values */
function readStudent(values) {
  return {
    name: values.text("name"),
    email: values.text("email"),
    groups: values.list("groups"),
    max_credits: values.number("max_credits"),
    opens_at: readInstant(values, "opens_at"),
    closes_at: readInstant(values, "closes_at"),
  };
}

/** @param {StudentRecord | null} record null to add a student */
export function editStudent(record) {
  const body = [
    !record && input("Student ID", "student", "", { required: true }),
    input("Name", "name", record?.name),
    input("Email", "email", record?.email, { inputmode: "email" }),
    input("Groups", "groups", record?.groups.join(", "), {}, "With commas between."),
    input(
      "Credit limit",
      "max_credits",
      record?.max_credits,
      { type: "number", min: 0, step: 0.01 },
      "Empty: the term's.",
    ),
    instantInput(
      "Opens",
      "opens_at",
      record?.opens_at,
      "In the term's time zone. Empty: the group's or the term's.",
    ),
    instantInput("Closes", "closes_at", record?.closes_at),
  ];
  const edit = record && new Edit(url`/students/${record.student}`, record, readStudent, body);
  ask(
    { title: record ? `Edit ${record.student}` : "Add a student", body, confirm: "Save" },
    async (values) => {
      if (edit) {
        await edit.save(values, `${record.student} is saved.`);
        return;
      }
      const student = values.text("student");
      const { code } = await commit(
        "POST",
        "/students",
        { student, ...readStudent(values) },
        `${student} is added.`,
      );
      showSecret(`Access code for ${student}`, code);
    },
  );
}

/** @param {string} id */
export function placeHold(id) {
  const body = [
    input(
      "Reason",
      "hold",
      "",
      { required: true, pattern: ".*\\S.*" },
      "The student sees this, and cannot add courses until you lift it.",
    ),
    input(
      "Office",
      "office",
      "",
      { placeholder: "bursar, dean…" },
      "Each office's hold is lifted by itself. Empty for the registrar's own.",
    ),
  ];
  ask({ title: `Place a hold on ${id}`, body, confirm: "Place hold" }, (values) => {
    const [office, reason, done] = [
      values.text("office"),
      values.text("hold"),
      "The hold is in place.",
    ];
    return office
      ? commit("PUT", url`/students/${id}/holds/${office}`, { reason }, done)
      : commit("PATCH", url`/students/${id}`, { hold: reason, was: { hold: "" } }, done);
  });
}

/** @param {string} id */
export function reissueCode(id) {
  const body = h("p", {}, "The old code stops working, and the student is signed out everywhere.");
  ask({ title: `New access code for ${id}?`, body, confirm: "Issue code" }, async () => {
    const { code } = await commit("POST", url`/students/${id}/code`, {}, "A new code is issued.");
    showSecret(`Access code for ${id}`, code);
  });
}

/** @param {string} id */
export function addCompleted(id) {
  const body = [
    input("Course", "course", "", { required: true }),
    input("Grade", "grade", "", {}, "Empty counts as a pass."),
  ];
  ask({ title: "Add a completed course", body, confirm: "Save" }, (values) => {
    const record = { course: values.text("course"), grade: values.text("grade") };
    return commit("POST", url`/students/${id}/completed`, record, `${record.course} is recorded.`);
  });
}

/**
 * Asks for whichever of the student and the section is not given.
 * @param {{student?: string, section?: string}} given
 * @param {Rule[]} rules
 */
export function grantOverride({ student, section }, rules) {
  /** @type {[string, string][]} */
  const choices = rules.map(({ code, title }) => [code, title]);
  const body = [
    !student && studentPicker("Student ID", "student"),
    !section && sectionPicker("Section ID", "section", { required: true }),
    field("Rule to set aside", select(choices, "prerequisite", { name: "rule" })),
    input("Reason", "reason", "", { required: true }, "Kept in the history."),
  ];
  ask({ title: "Grant an override", body, confirm: "Grant" }, (values) => {
    const override = {
      section: section ?? values.text("section"),
      rule: values.text("rule"),
      reason: values.text("reason"),
    };
    const id = student ?? values.text("student");
    return commit("POST", url`/students/${id}/overrides`, override, "The override is granted.");
  });
}

/**
 * @param {string} student
 * @param {string} section
 * @param {string} rule
 */
export function revokeOverride(student, section, rule) {
  const path = url`/students/${student}/overrides/${section}/${rule}`;
  return commit("DELETE", path, undefined, "The override is revoked. A seat taken under it stays.");
}

/**
 * @param {string} id
 * @param {string} section
 */
export function leaveWaitlist(id, section) {
  const body = h("p", {}, `${id} loses their place in line.`);
  ask(
    { title: `Remove from the waitlist for ${section}?`, body, confirm: "Remove", danger: true },
    () =>
      commit(
        "DELETE",
        url`/students/${id}/waitlist/${section}`,
        undefined,
        "The waitlist entry is removed.",
      ),
  );
}

/** @param {Rule[]} rules */
function authorityFields(rules) {
  const waivers = rules
    .filter((rule) => rule.binds_staff)
    .map(({ code, title }) => checkbox(title, { name: "overrides", value: code }));
  return [
    checkbox("Join the waitlist if there is no seat", { name: "wait" }),
    checkbox("With any lab that fits, now or from the waitlist", { name: "any_lab" }),
    fieldset("Set aside", h("div", { class: "columns" }, waivers)),
    input("Reason", "reason", "", {}, "Needed if a rule is set aside."),
  ];
}

/**
 * Acts for the student, under the same rules but for those that are set aside.
 * @param {string} student
 * @param {{add: string[], drop?: string[]}} change
 * @param {Values} values with authorityFields
 */
function actFor(student, change, values) {
  const [wait, anyLab, withdraw] = ["wait", "any_lab", "withdraw"].map(
    (name) => values.checked(name).length > 0,
  );
  const route = withdraw ? "withdrawals" : wait || anyLab ? "waitlist" : "changes";
  const authority = {
    overrides: values.checked("overrides"),
    reason: values.text("reason") || undefined,
  };
  const path = url`/students/${student}/${route}`;
  return commit(
    "POST",
    path,
    { ...change, ...authority, any_lab: anyLab || undefined },
    "The change is made.",
  );
}

/**
 * @param {StudentFile} file
 * @param {Rule[]} rules
 * @param {string[]} dropping sections ticked to begin with
 */
export function changeCourses({ student, enrolled }, rules, dropping) {
  const drops = enrolled.map((id) =>
    checkbox(id, { name: "drop", value: id, checked: dropping.includes(id) }),
  );
  const body = [
    sectionPicker("Add sections", "add", { multiple: true }),
    drops.length > 0 && fieldset("Drop", h("div", { class: "columns" }, drops)),
    drops.length > 0 && checkbox("As a withdrawal, which leaves a W", { name: "withdraw" }),
    authorityFields(rules),
  ];
  ask({ title: `Change courses for ${student}`, body, confirm: "Apply" }, (values) => {
    const change = { add: values.list("add"), drop: values.checked("drop") };
    if (!change.add.length && !change.drop.length) {
      throw new Error("Name a section to add, or tick one to drop.");
    }
    return actFor(student, change, values);
  });
}

/** @param {Section} section whose class list is shown */
export async function addToClass({ id, components }) {
  /** @type {{rules: Rule[]}} */
  const { rules } = await get("/rules");
  const body = [
    studentPicker("Student ID", "student"),
    components.length > 0 && sectionPicker("Together with", "add", { multiple: true }),
    authorityFields(rules),
  ];
  ask({ title: `Add a student to ${id}`, body, confirm: "Add" }, (values) =>
    actFor(values.text("student"), { add: [id, ...values.list("add")] }, values),
  );
}
