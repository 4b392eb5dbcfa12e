import { h } from "../lib/dom.js";
import { API } from "../lib/http.js";
import { card, downloadLink } from "../lib/widgets.js";
import { heading, padded } from "./parts.js";

const TABLES = [
  ["sections", "Sections", "The catalog, with a row for each meeting."],
  ["students", "Students", "Names, groups, limits and holds. Never access codes."],
  ["enrollments", "Enrolments", "Who holds a seat in what."],
  ["waitlists", "Waitlists", "Who waits for what, in order."],
  ["completed", "Completed courses", "The records that prerequisites are checked against."],
];

/** @type {import("./router.js").View} */
export async function exportsView() {
  const items = TABLES.map(([table, title, hint]) => {
    const address = `${API}/admin/export/${table}`;
    return h(
      "li",
      { class: "row wrap between" },
      h("div", {}, h("strong", {}, title), h("p", { class: "detail muted" }, hint)),
      h(
        "div",
        { class: "row", role: "group", "aria-label": title },
        downloadLink("CSV", address),
        downloadLink("Excel", `${address}?format=xlsx`),
      ),
    );
  });
  return [
    heading("Export", "The term as it stands now. A single class list is on its section's page."),
    card("Tables", null, h("ul", { class: "list" }, items)),
    card(
      "Backup",
      downloadLink("Download a backup", `${API}/admin/backup`),
      padded(
        h(
          "p",
          {},
          "The whole term with its history, as one SQLite file that can be served as it is. It holds every student's record and the key that signs people in, so keep it as you would a token.",
        ),
      ),
    ),
  ];
}
