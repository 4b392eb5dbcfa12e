/* What waits for staff: requests for consent, lapsed prerequisites, and pupils short in a block. */

import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { input } from "../lib/forms.js";
import { get, url } from "../lib/http.js";
import { formatInstant } from "../lib/time.js";
import { button, card } from "../lib/widgets.js";
import { commit, heading, saveCsv, sectionLink, studentLink, table, toCsv } from "./parts.js";
import { may } from "./role.js";

/** @typedef {Record<"student" | "name" | "section" | "since", string> & {note: string | null}} Request */

/** A whole school may be short in a block, and the file has them all. */
const ROWS_SHOWN = 200;

/** @param {Request} request */
function answers({ student, section }) {
  const path = url`/sections/${section}/consents/${student}`;
  const grant = () => commit("POST", `${path}/grant`, {}, `${student} may now take ${section}.`);
  const decline = () =>
    ask(
      {
        title: `Decline ${student} for ${section}?`,
        body: input("Reason", "reason", "", {}, "The student sees this."),
        confirm: "Decline",
        danger: true,
      },
      (values) =>
        commit(
          "POST",
          `${path}/decline`,
          { reason: values.text("reason") },
          "The request is declined.",
        ),
    );
  return h(
    "div",
    { class: "row" },
    button("Grant", grant, "small", { "aria-label": `Grant ${student} for ${section}` }),
    button("Decline", decline, "small", { "aria-label": `Decline ${student} for ${section}` }),
  );
}

async function requestsCard() {
  /** @type {{requests: Request[]}} */
  const { requests } = await get("/admin/consents");
  const rows = requests
    .sort((a, b) => Date.parse(a.since) - Date.parse(b.since))
    .map((request) => [
      [studentLink(request.student), " ", request.name],
      sectionLink(request.section),
      request.note,
      formatInstant(request.since),
      answers(request),
    ]);
  return card(
    "Requests for consent",
    null,
    table(["Student", "Section", "Note", "Since", ""], rows, "Nobody is waiting for an answer."),
  );
}

/**
 * Saves the whole of a list, of which the page shows the start.
 * @param {string} name of the file
 * @param {Record<string, string | number>[]} rows
 */
function downloadButton(name, rows) {
  const save = () => saveCsv(name, toCsv([Object.keys(rows[0]), ...rows.map(Object.values)]));
  return (
    rows.length > 0 &&
    button(rows.length > ROWS_SHOWN ? `Download all ${rows.length}` : "Download", save, "small")
  );
}

async function recheckCard() {
  /** @type {{enrollments: Record<"student" | "name" | "section" | "reason", string>[]}} */
  const { enrollments } = await get("/admin/recheck");
  const rows = enrollments
    .slice(0, ROWS_SHOWN)
    .map(({ student, name, section, reason }) => [
      [studentLink(student), " ", name],
      sectionLink(section),
      reason,
    ]);
  const question = {
    title: `Drop ${count(enrollments.length, "enrolment")}?`,
    body: h(
      "p",
      {},
      "Each student gets a notice, and the seats go to the waitlists. To keep someone in, first grant them an override of prerequisites.",
    ),
    confirm: "Drop them",
    danger: true,
  };
  const drop = () => ask(question, () => commit("POST", "/recheck/drop", {}, "They are dropped."));
  return card(
    "Prerequisites no longer met",
    [
      downloadButton("recheck.csv", enrollments),
      rows.length > 0 && button("Drop all", drop, "small danger"),
    ],
    table(["Student", "Section", "Why"], rows, "Every enrolment meets its prerequisites."),
  );
}

async function shortCard() {
  /** @type {{short: (Record<"student" | "name" | "block", string> & Record<"chosen" | "least", number>)[]}} */
  const { short } = await get("/admin/blocks/short");
  const rows = short
    .slice(0, ROWS_SHOWN)
    .map(({ student, name, block, chosen, least }) => [
      [studentLink(student), " ", name],
      block,
      `${chosen} of ${least}`,
    ]);
  return card(
    "Short in a block",
    downloadButton("short.csv", short),
    table(["Student", "Block", "Chosen"], rows, "Nobody is short."),
  );
}

/** @type {import("./router.js").View} */
export async function worklistsView(_, term) {
  const cards = await Promise.all([
    requestsCard(),
    may("GET", "/recheck") && recheckCard(),
    may("GET", "/blocks/short") && term.blocks.length > 0 && shortCard(),
  ]);
  return [heading("To review", "What is waiting for a decision."), ...cards];
}
