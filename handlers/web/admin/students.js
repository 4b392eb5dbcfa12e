/* The list of students. */

import { h } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { checkbox, searchBox } from "../lib/forms.js";
import { get, query } from "../lib/http.js";
import { icon } from "../lib/icons.js";
import { badge, button, empty, pager } from "../lib/widgets.js";
import { eraseStudent } from "./erase.js";
import { heading, studentLink, table } from "./parts.js";
import { may } from "./role.js";
import { currentTrail, href, refine, turnTo } from "./router.js";
import { editStudent } from "./student_actions.js";
import { studentPage } from "./student_file.js";

/** @typedef {import("./student_file.js").StudentRecord & Record<"credits" | "enrolled_count" | "waitlisted_count", number>} Row */

/** @type {import("./router.js").View} */
export async function studentsView({ id, params }, term) {
  if (id) {
    return studentPage(id, term);
  }
  const [q, hold, trail] = [params.get("q") ?? "", params.has("hold"), currentTrail()];
  /** @type {{students: Row[], total: number, next: string | null}} */
  const { students, total, next } = await get(
    `/admin/students?${query({ q, hold, cursor: trail.at(-1) })}`,
  );
  const rows = students.map((row) => [
    studentLink(row.student),
    [
      row.name,
      " ",
      (row.hold || row.named_holds.length > 0) && badge("Hold", "bad"),
      h("span", { class: "detail muted" }, row.email),
    ],
    row.groups.join(", "),
    row.credits,
    row.enrolled_count,
    row.waitlisted_count,
  ]);
  const mayAdd = may("POST", "/students");
  const none =
    total > rows.length && !mayAdd
      ? empty("search", "Find one student", "Type an id, name or email until only one matches.")
      : q || hold || !mayAdd
        ? empty("search", "No students match", "Search by id, name or email.")
        : empty(
            "people",
            "No students yet",
            "Upload a list, and each student gets an access code.",
          );
  return [
    heading(
      "Students",
      h("span", { role: "status" }, count(total, "student")),
      mayAdd && button("Erase a student", () => eraseStudent()),
      mayAdd &&
        h("a", { class: "button", href: href("import", "students") }, icon("upload"), "Upload"),
      mayAdd && button([icon("plus"), "Add student"], () => editStudent(null), "primary"),
    ),
    h(
      "section",
      { class: "card" },
      h(
        "div",
        { class: "toolbar" },
        searchBox("Search id, name or email", q, (value) => refine({ q: value })),
        mayAdd &&
          checkbox(
            "With a hold",
            { checked: hold, onchange: () => refine({ hold: hold ? "" : "1" }) },
            "chip",
          ),
      ),
      rows.length
        ? table(["Student", "Name", "Groups", "Credits", "Sections", "Waiting"], rows)
        : none,
      pager(trail, next, turnTo),
    ),
  ];
}
