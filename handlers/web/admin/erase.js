/* Erasing what the term holds about a student. */

import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { input } from "../lib/forms.js";
import { url } from "../lib/http.js";
import { commit } from "./parts.js";

/** @param {string} [id] without one, it takes any student's, even of one who has been removed */
export function eraseStudent(id) {
  const body = [
    h(
      "p",
      {},
      "This removes the name, the email and every reason, note and notice from the student's " +
        "whole history, and cannot be undone. Their ID, groups, grades and seats remain, and " +
        "backups are untouched. Everyone's changes wait until it is done.",
    ),
    input("Student ID", "student", "", { required: true }, id ? `Type ${id} to confirm.` : ""),
  ];
  const title = id ? `Erase ${id}?` : "Erase a student";
  ask({ title, body, confirm: "Erase for good", danger: true }, (values) => {
    const typed = values.text("student");
    if (id && typed !== id) {
      throw new Error(`That is not ${id}.`);
    }
    return commit("POST", url`/students/${typed}/erase`, {}, `${typed} is erased.`);
  });
}
