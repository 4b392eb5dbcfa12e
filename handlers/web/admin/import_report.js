/* How a spreadsheet was read, with the controls that correct it. */

import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { toastError } from "../lib/feedback.js";
import { count, formatNumber, sentenceCase } from "../lib/format.js";
import { field, input, select } from "../lib/forms.js";
import { badge, button, callout, card, iconButton } from "../lib/widgets.js";
import { affectedList, padded, table } from "./parts.js";
import { router } from "./router.js";

/** @import {Answer, Report, Upload} from "./upload.js" */

/** @param {Promise<void>} rereading */
function show(rereading) {
  return rereading.finally(router.reload);
}

/** @type {Record<string, {label: string, tables: string[]}>} */
const SWITCHES = {
  sync: {
    label: "Remove what is marked cancelled",
    tables: ["sections", "students", "enrollments"],
  },
  cancel_missing: {
    label: "Remove what the file lacks",
    tables: ["sections", "students", "enrollments"],
  },
  revive: { label: "Bring back what was cancelled here", tables: ["sections", "students"] },
};

/** @param {[string, string]} option */
function inWords([name, setting]) {
  if (Object.hasOwn(SWITCHES, name)) {
    return SWITCHES[name].label;
  }
  const [, target, value] = setting.match(/^([^=]*)=?(.*)$/s) ?? [];
  switch (name) {
    case "map":
      return value ? `Read ${value} as ${target}` : `Leave ${target} unread`;
    case "set":
      return `Set ${target} to ${value || "…"}`;
    case "where":
      return `Only rows where ${target} is ${value || "…"}`;
    case "allow_removals":
      return `Yes, remove ${setting}`;
    default:
      return `${sentenceCase(name)}: ${setting || "…"}`;
  }
}

/**
 * @param {Upload} upload
 * @param {Answer} answer
 */
function answerButton(upload, { option, value, blank }) {
  const label = inWords([option, value]);
  const fillIn = () =>
    ask(
      {
        title: label,
        body: input(sentenceCase(blank?.toLowerCase() ?? ""), "blank", "", { required: true }),
        confirm: "Apply",
      },
      (values) => show(upload.amend([[option, value + values.text("blank")]])),
    );
  return button(
    label,
    blank === null ? () => show(upload.amend([[option, value]])) : fillIn,
    "small tinted",
  );
}

/**
 * @param {Upload} upload
 * @param {Report} report
 */
function questionsCard(upload, { questions }) {
  const items = questions.map(({ message, choices }) =>
    h(
      "li",
      { class: "stack start", key: message },
      h("strong", {}, message),
      h(
        "div",
        { class: "row wrap" },
        choices.map((choice) => answerButton(upload, choice)),
      ),
    ),
  );
  return items.length > 0 && card("Questions", null, h("ul", { class: "list" }, items));
}

/** @param {Report} report */
function errorsCard({ errors, error_count: total }) {
  const rows = errors.map(({ row, column, value, message }) => [
    row,
    column,
    value && h("code", {}, value),
    message,
  ]);
  const tally =
    total > errors.length
      ? `First ${errors.length} of ${formatNumber(total)}`
      : count(total, "error");
  return (
    rows.length > 0 &&
    card("Errors", badge(tally, "bad"), table(["Row", "Column", "Value", "Problem"], rows))
  );
}

/**
 * @param {Upload} upload
 * @param {Report} report
 */
function columnsCard(upload, { columns, fields }) {
  /** @type {[string, string][]} */
  const options = [
    ["", "Not read"],
    ...fields.map(
      ({ name, required }) =>
        /** @type {[string, string]} */ ([name, required ? `${name} (required)` : name]),
    ),
  ];
  const rows = columns.map((column) => {
    /** @param {{currentTarget: HTMLSelectElement}} event */
    const onchange = ({ currentTarget: control }) =>
      show(upload.readAs(column, control.value)).catch(toastError);
    return [
      h(
        "span",
        { class: "name" },
        h("span", { class: "muted" }, column.letter, " "),
        h("strong", {}, column.header),
      ),
      h("span", { class: "samples muted" }, column.samples.join(" · ")),
      [
        select(options, column.field ?? "", {
          class: column.field ? "mapped" : "",
          "aria-label": `Read ${column.header} as`,
          onchange,
        }),
        column.note && h("span", { class: "detail muted" }, column.note),
      ],
    ];
  });
  return (
    rows.length > 0 &&
    card("How the columns were read", null, table(["Column", "Examples", "Read as"], rows))
  );
}

/**
 * @param {Upload} upload
 * @param {Report} report
 */
function optionsCard(upload, { fields, columns }) {
  /** @type {(title: string, option: string, label: string, names: string[]) => Element | false} */
  const pairButton = (title, option, label, names) => {
    const body = () => [
      field(
        label,
        select(
          names.map((name) => [name, name]),
          "",
          { name: "name" },
        ),
      ),
      input("Value", "value", "", { required: true }),
    ];
    /** @param {import("../lib/forms.js").Values} values */
    const apply = (values) =>
      show(upload.amend([[option, `${values.text("name")}=${values.text("value")}`]]));
    return (
      names.length > 0 &&
      button(title, () => ask({ title, body: body(), confirm: "Apply" }, apply), "small")
    );
  };
  /** @type {(title: string, option: string, hint: string) => Element} */
  const textButton = (title, option, hint) =>
    button(
      title,
      () =>
        ask(
          { title, body: input(title, "value", "", { required: true }, hint), confirm: "Apply" },
          (values) => show(upload.amend([[option, values.text("value")]])),
        ),
      "small",
    );
  const applied = upload.options.map((option) => {
    const undo = () => show(upload.preview(upload.options.filter((other) => other !== option)));
    return h(
      "li",
      { class: "row applied" },
      inWords(option),
      iconButton("close", `Undo: ${inWords(option)}`, undo),
    );
  });
  return card(
    "Corrections",
    [
      pairButton(
        "Keep only some rows",
        "where",
        "Column",
        columns.map(({ header }) => header),
      ),
      pairButton(
        "Set a field",
        "set",
        "Field",
        fields.map(({ name }) => name),
      ),
      /\.(xlsx|xls|ods)$/i.test(upload.name)
        ? textButton("Sheet", "sheet", "The sheet's name.")
        : textButton("Encoding", "encoding", "Such as UTF-8, Windows-1252 or GB18030."),
      upload.table === "enrollments" &&
        textButton(
          "Override rules",
          "override_reason",
          "The reason, recorded with each rule that a row breaks.",
        ),
    ],
    padded(
      applied.length
        ? h("ul", { class: "row wrap" }, applied)
        : h("p", { class: "muted" }, "None so far."),
    ),
  );
}

/** @param {Upload} upload */
function routineCard(upload) {
  const switches = Object.entries(SWITCHES)
    .filter(
      ([name, { tables }]) =>
        tables.includes(upload.table) && !upload.options.some(([used]) => used === name),
    )
    .map(([name, { label }]) => button(label, () => show(upload.amend([[name, "1"]])), "small"));
  const save = () => {
    const address = URL.createObjectURL(new Blob([upload.answers], { type: "text/plain" }));
    h("a", { href: address, download: `${upload.table}-answers.txt` }).click();
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
  };
  const picker = () => h("input", { type: "file", accept: ".txt", required: true });
  const use = () => {
    const control = /** @type {HTMLInputElement} */ (picker());
    return ask(
      { title: "Use saved answers", body: field("File of answers", control), confirm: "Apply" },
      async () => show(upload.useAnswers((await control.files?.[0].text()) ?? "")),
    );
  };
  return card(
    "Keeping in step",
    [
      button("Use saved answers", use, "small"),
      upload.options.length > 0 && button("Save answers", save, "small"),
    ],
    switches.length > 0 && padded(h("div", { class: "row wrap" }, switches)),
  );
}

/** @param {Report} report */
export function summaryLine({ summary }) {
  return summary && h("p", { class: "summary" }, h("strong", {}, "In all: "), `${summary}.`);
}

/** @param {Report} report */
function previewCard({ status, changes, added, changed, removed }) {
  const rows = changes.map(({ action, id, detail }) => [
    badge(sentenceCase(action), { add: "good", change: "warn" }[action] ?? "bad"),
    h("strong", {}, id),
    detail,
  ]);
  const shown =
    rows.length < added + changed + removed &&
    h("span", { class: "muted" }, `${rows.length} of ${formatNumber(added + changed + removed)}`);
  return (
    status === "ready" &&
    card(
      "Preview",
      shown,
      table(["Action", "ID", "Detail"], rows, "The term already matches this file."),
    )
  );
}

/**
 * @param {Upload} upload
 * @param {Report} report
 */
export function reportCards(upload, report) {
  const { affected = [], dropped = [], promoted } = report;
  const told = new Set(affected.map(({ student, section }) => `${student}\n${section}`));
  const drops = dropped
    .filter(({ student, section }) => !told.has(`${student}\n${section}`))
    .map(({ student, section }) => ({ code: "dropped", student, detail: `leaves ${section}.` }));
  const students = affectedList({ affected: [...affected, ...drops], promoted });
  return [
    questionsCard(upload, report),
    errorsCard(report),
    ...report.warnings.map((warning) =>
      callout("warn", "info", h("p", { class: "sentence" }, warning)),
    ),
    optionsCard(upload, report),
    routineCard(upload),
    columnsCard(upload, report),
    previewCard(report),
    students && card("Students affected", null, students),
    report.status === "ready" && card("Summary", null, padded(summaryLine(report))),
  ];
}
