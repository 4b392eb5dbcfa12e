/* Importing a spreadsheet: choose it, review how it was read, confirm, and take the codes. */

import { h } from "../lib/dom.js";
import { announce } from "../lib/feedback.js";
import { count, dotted, formatNumber } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { button, callout, card, perform } from "../lib/widgets.js";
import { reportCards, summaryLine } from "./import_report.js";
import { heading, padded, saveCsv } from "./parts.js";
import { href, router } from "./router.js";
import { Upload } from "./upload.js";

/** @import {Report} from "./upload.js" */

const MAX_BYTES = 128 * 2 ** 20;

/** @type {Record<string, {title: string, needs: string, next: [string, string]}>} */
const TABLES = {
  sections: {
    title: "Sections",
    needs: "Each row needs a section, a course and a capacity.",
    next: ["Upload students", href("import", "students")],
  },
  students: {
    title: "Students",
    needs: "Each row needs a student ID.",
    next: ["Set times and open", href("term")],
  },
  completed: {
    title: "Completed courses",
    needs: "Each row needs a student and a course, and may have a grade.",
    next: ["See students", href("students")],
  },
  enrollments: {
    title: "Enrolments",
    needs: "Each row needs a student and a section.",
    next: ["See the dashboard", href("dashboard")],
  },
};

/**
 * By table. They outlast the view, so that leaving it loses no access codes.
 * @type {Map<string, Upload>}
 */
const uploads = new Map();

function holdsUnsavedCodes() {
  return [...uploads.values()].some((upload) => upload.holdsUnsavedCodes);
}

addEventListener("beforeunload", (event) => holdsUnsavedCodes() && event.preventDefault());

/**
 * @param {string} table
 * @param {File} file
 */
async function begin(table, file) {
  if (file.size > MAX_BYTES) {
    throw new Error(
      `${file.name} is larger than 128 MiB. Split it, or save it as CSV with fewer columns.`,
    );
  }
  const upload = new Upload(table, file.name, new Blob([await file.arrayBuffer()]));
  announce(`Reading ${file.name}.`);
  await upload.preview([]);
  uploads.set(table, upload);
  await router.reload();
  announce(
    `Read ${file.name}. ${upload.report?.status === "ready" ? "Review it and confirm." : "It needs your attention."}`,
  );
}

/** @param {string} table */
function discard(table) {
  uploads.delete(table);
  return router.reload();
}

/** @param {string} table */
function dropZone(table) {
  /** @param {{currentTarget: HTMLInputElement}} event */
  const onchange = ({ currentTarget: control }) => {
    const [file] = control.files ?? [];
    return file && perform(control, () => begin(table, file).finally(() => (control.value = "")));
  };
  return h(
    "label",
    { class: "card drop empty" },
    h("input", { type: "file", accept: ".csv,.tsv,.txt,.xlsx,.xls,.ods,.html,.htm", onchange }),
    icon("upload"),
    h("strong", {}, "Choose a file, or drop it here"),
    h(
      "span",
      {},
      "CSV, TSV, a workbook or an HTML table, as your own system exports it. ",
      TABLES[table].needs,
    ),
    h("span", {}, "Nothing changes until you confirm."),
  );
}

/**
 * @param {Upload} upload
 * @param {Report} report
 */
function reviewBar(upload, { status, source, added, changed, unchanged, removed }) {
  const confirm = async () => {
    await upload.confirm();
    await router.reload();
    announce(
      upload.report?.status === "imported"
        ? "Imported."
        : "The import was refused. Nothing has changed.",
    );
  };
  const outcome = {
    questions: "Answer the questions below. Nothing has changed.",
    errors: "Correct the columns below, or the file. Nothing has changed.",
    ready: `Ready: ${formatNumber(added)} to add, ${formatNumber(changed)} to change, ${formatNumber(unchanged)} unchanged${removed ? `, ${formatNumber(removed)} to remove` : ""}.`,
    imported: "",
  }[status];
  return h(
    "div",
    { class: "card card-body row wrap between review" },
    h(
      "div",
      {},
      h("strong", {}, upload.name),
      source?.format &&
        h(
          "span",
          { class: "muted" },
          " · ",
          dotted(source.sheet, source.encoding, count(source.rows, "row")),
        ),
      h(
        "p",
        {
          class: status === "ready" ? "text-good" : status === "errors" ? "text-bad" : "",
          role: "status",
        },
        outcome,
      ),
    ),
    h(
      "div",
      { class: "row wrap" },
      button("Choose another file", () => discard(upload.table)),
      button("Confirm import", confirm, "primary", { "aria-disabled": status !== "ready" }),
    ),
  );
}

/**
 * @param {Upload} upload
 * @param {Report} report
 */
function doneCard(upload, report) {
  const { added, changed, unchanged, removed, codes } = report;
  const [label, address] = TABLES[upload.table].next;
  const save = () => {
    saveCsv("access-codes.csv", codes ?? "");
    upload.codesSaved = true;
    return router.reload();
  };
  const waiting = upload.holdsUnsavedCodes;
  const totals = `${formatNumber(added)} added, ${formatNumber(changed)} changed, ${formatNumber(unchanged)} unchanged${removed ? `, ${formatNumber(removed)} removed` : ""}.`;
  return card(
    "Imported",
    null,
    padded(
      callout("good", "check", h("strong", {}, upload.name), `: ${totals}`),
      summaryLine(report),
      waiting &&
        callout(
          "warn",
          "key",
          "Download the access codes now. Only their hashes are stored, so this is the one copy.",
        ),
      h(
        "div",
        { class: "row wrap", key: "actions" },
        codes &&
          button([icon("download"), "Download access codes"], save, waiting ? "primary" : ""),
        !waiting && [
          button("Import another file", () => discard(upload.table)),
          h("a", { class: "button primary", href: address }, label),
        ],
      ),
    ),
  );
}

/** @type {import("./router.js").View} */
export async function importView({ id }) {
  const table = Object.hasOwn(TABLES, id) ? id : "sections";
  const tabs = Object.entries(TABLES).map(([name, { title }]) =>
    h("a", { href: href("import", name), "aria-current": name === table }, title),
  );
  const upload = uploads.get(table);
  const report = upload?.report;
  return [
    heading(
      "Import",
      "All or nothing. Importing again updates in place, removes nothing unless you ask, and never replaces a code.",
    ),
    h("nav", { class: "subnav", "aria-label": "Tables" }, tabs),
    !report && dropZone(table),
    report?.status === "imported" && upload && doneCard(upload, report),
    report &&
      report.status !== "imported" && [reviewBar(upload, report), ...reportCards(upload, report)],
  ];
}
