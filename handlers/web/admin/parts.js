/* What the registrar's views have in common. */

import { ask, inform, openDialog } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { toast } from "../lib/feedback.js";
import { count, formatNumber } from "../lib/format.js";
import { input, submit } from "../lib/forms.js";
import { query, send } from "../lib/http.js";
import { toLocalInput } from "../lib/time.js";
import { button, callout } from "../lib/widgets.js";
import { may } from "./role.js";
import { href, router } from "./router.js";

/** @import {Child} from "../lib/dom.js" */
/** @import {Values} from "../lib/forms.js" */
/** @import {Problem} from "../lib/types.js" */

/**
 * @param {string} title
 * @param {Child} subtitle
 * @param {Child[]} actions
 */
export function heading(title, subtitle, ...actions) {
  return h(
    "header",
    { class: "heading" },
    h("div", {}, h("h1", { tabindex: -1 }, title), h("p", { class: "muted" }, subtitle)),
    h("div", { class: "row wrap" }, ...actions),
  );
}

/** @param {Child[]} children */
export function padded(...children) {
  return h("div", { class: "card-body stack" }, ...children);
}

/**
 * A table that becomes a list of labelled rows on a phone.
 * @param {string[]} headers "" for a column of actions
 * @param {Child[][]} rows
 * @param {string} [whenEmpty]
 */
export function table(headers, rows, whenEmpty = "None.") {
  if (!rows.length) {
    return h("p", { class: "card-body muted" }, whenEmpty);
  }
  const head = headers.map((name) =>
    h("th", { scope: "col" }, name || h("span", { class: "sr-only" }, "Actions")),
  );
  const body = rows.map((cells) =>
    h(
      "tr",
      {},
      cells.map((cell, at) => h("td", { "data-label": headers[at] }, h("div", {}, cell))),
    ),
  );
  return h("table", {}, h("thead", {}, h("tr", {}, head)), h("tbody", {}, body));
}

/**
 * @param {string} label
 * @param {number | string} value
 * @param {string} [note]
 */
export function stat(label, value, note) {
  const figure = h("strong", {}, typeof value === "number" ? formatNumber(value) : value);
  return h(
    "div",
    { class: "card stat" },
    h("span", {}, label),
    figure,
    note && h("small", {}, note),
  );
}

/** @param {string} id */
export function sectionLink(id) {
  return may("GET", "/sections/{id}") ? h("a", { href: href("sections", id) }, id) : id;
}

/** @param {string} id */
export function studentLink(id) {
  return may("GET", "/students/{id}") ? h("a", { href: href("students", id) }, id) : id;
}

/**
 * @param {string} label
 * @param {string} name
 * @param {string | null | undefined} instant
 * @param {string} [hint]
 */
export function instantInput(label, name, instant, hint) {
  const props = { type: "datetime-local", "data-instant": instant };
  return input(label, name, toLocalInput(instant), props, hint);
}

/**
 * Reads an instantInput. One left alone gives its instant exactly, seconds included.
 * @param {Values} values
 * @param {string} name
 */
export function readInstant(values, name) {
  const before = values.scope.querySelector(`[name="${name}"]`)?.getAttribute("data-instant");
  return before && toLocalInput(before) === values.text(name) ? before : values.optional(name);
}

/**
 * Sends a change, draws the view again, and says so, with whom it affected and any warnings.
 * @param {"POST" | "PUT" | "PATCH" | "DELETE"} method
 * @param {string} path under /admin
 * @param {unknown} body
 * @param {string} done
 * @param {Effects} [foreseen] by a dry run that the user has read, and need not read again
 */
export async function commit(method, path, body, done, foreseen) {
  const reply = await send(method, `/admin${path}`, body);
  await router.reload();
  const known = JSON.stringify(reply.affected) === JSON.stringify(foreseen?.affected);
  report(known ? { ...reply, affected: [] } : reply, done);
  return reply;
}

/**
 * What every change is answered with.
 * @typedef {object} Effects
 * @property {Problem[]} [affected]
 * @property {{student: string, section: string}[]} [promoted]
 * @property {string[]} [warnings]
 */

/** @param {string} warning a phrase from the server */
function asSentence(warning) {
  return `${warning.charAt(0).toUpperCase()}${warning.slice(1)}.`;
}

/** @param {string[]} warnings */
export function warningCallouts(warnings) {
  return warnings.map((warning) => callout("warn", "alert", asSentence(warning)));
}

/** @param {Effects} effects */
export function affectedList({ affected = [], promoted = [] }) {
  const moves = promoted.map(({ student, section }) => ({
    student,
    detail: `gets a seat in ${section} from the waitlist.`,
  }));
  const items = [...affected, ...moves].map(({ student = "", detail }) =>
    h(
      "li",
      {},
      h("strong", {}, student),
      " ",
      detail.startsWith(`${student} `) ? detail.slice(student.length) : detail,
    ),
  );
  return items.length > 0 && h("ul", { class: "list flush" }, items);
}

/** @param {Effects} effects */
function studentsAffected({ affected = [], promoted = [] }) {
  return new Set([...affected, ...promoted].map(({ student }) => student)).size;
}

/**
 * Shows what a dry run found, and resolves to whether the change is to be made.
 * @param {Effects} effects
 * @param {string} summary of the change
 * @returns {Promise<boolean>}
 */
export function approve(effects, summary) {
  const students = studentsAffected(effects);
  const title = students ? `${count(students, "student")} would be affected` : "Save this change?";
  const body = [
    h("p", {}, summary, !students && " It leaves nobody in a conflict or over a limit."),
    ...warningCallouts(effects.warnings ?? []),
    affectedList(effects),
  ];
  return new Promise((resolve) => {
    /** @param {() => void} close */
    const content = (close) => ({
      title,
      body,
      actions: [button("Keep editing", close), submit("Save the change")],
      onSubmit: () => {
        resolve(true);
        close();
      },
    });
    openDialog(content, { onClose: () => resolve(false) });
  });
}

/**
 * @param {Effects} effects
 * @param {string} done
 */
function report(effects, done) {
  const { affected = [], promoted = [], warnings = [] } = effects;
  if (affected.length) {
    inform(`${count(studentsAffected(effects), "student")} affected`, [
      h("p", {}, done),
      ...warningCallouts(warnings),
      affectedList(effects),
    ]);
    return;
  }
  const seats = promoted.length ? [`The waitlist filled ${count(promoted.length, "seat")}.`] : [];
  toast([done, ...seats, ...warnings.map(asSentence)].join(" "), warnings.length ? "warn" : "good");
}

/**
 * Asks, and then cancels a section or a student and returns to their list.
 * @param {{view: string, id: string, title: string, warning: string, confirm: string}} question
 */
export function askToCancel({ view, id, title, warning, confirm }) {
  const body = [h("p", {}, warning), input("Reason", "reason", "", {}, "Kept in the history.")];
  ask({ title, body, confirm, danger: true, dismiss: "Keep" }, async (values) => {
    const path = `/admin/${view}/${encodeURIComponent(id)}?${query({ reason: values.text("reason") })}`;
    const reply = await send("DELETE", path);
    history.replaceState(null, "", href(view));
    await router.reload();
    report(reply, `${id} is cancelled.`);
  });
}

/**
 * Shows a code or a token, which cannot be fetched again.
 * @param {string} title
 * @param {string} secret
 */
export function showSecret(title, secret) {
  const code = h("code", { class: "secret" }, secret);
  const copy = async () => {
    getSelection()?.selectAllChildren(code);
    await navigator.clipboard.writeText(secret);
  };
  inform(title, [
    h("div", { class: "row" }, code, "clipboard" in navigator && button("Copy", copy)),
    callout("warn", "alert", "Copy it now. Only its hash is stored, so it is never shown again."),
  ]);
}

/**
 * @param {string} name
 * @param {string} text
 */
export function saveCsv(name, text) {
  const marked = text.startsWith("\ufeff") ? text : `\ufeff${text}`;
  const address = URL.createObjectURL(new Blob([marked], { type: "text/csv" }));
  h("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/**
 * Every cell is quoted, and one that a spreadsheet would take for a formula is marked as text.
 * @param {(string | number)[][]} rows
 */
export function toCsv(rows) {
  /** @param {string | number} cell */
  const quote = (cell) =>
    `"${String(cell)
      .replace(/^[=+\-@\t\r]/, "'$&")
      .replaceAll('"', '""')}"`;
  return rows.map((row) => `${row.map(quote).join(",")}\r\n`).join("");
}
