/* A field for an id, which also finds one by search. An id that is typed in whole needs no pick. */

import { h, render } from "../lib/dom.js";
import { toastError } from "../lib/feedback.js";
import { dotted, formatWhen } from "../lib/format.js";
import { input } from "../lib/forms.js";
import { get, latestOnly, query } from "../lib/http.js";
import { may } from "./role.js";

/** @import {Props} from "../lib/dom.js" */
/** @import {SectionPage} from "../lib/types.js" */

/** @typedef {{id: string, title: string, detail: string}} Choice */
/** @typedef {(q: string, signal: AbortSignal) => Promise<{choices: Choice[], total: number}>} Finder */

const SHOWN = 100;

/**
 * @param {Element} field made by input()
 * @param {Finder} find
 * @param {boolean} several whether it takes a list, with commas between
 */
function withSearch(field, find, several) {
  const box = /** @type {HTMLInputElement} */ (field.querySelector("input"));
  const list = h("div", { class: "choices" });
  const status = h("small", { class: "muted", role: "status" });
  const nextSignal = latestOnly();
  const start = () => (several ? box.value.lastIndexOf(",") + 1 : 0);
  const typed = () => box.value.slice(start()).trim();

  /** @param {Choice} choice */
  const pick = ({ id, title }) => {
    nextSignal();
    box.value = several ? `${box.value.slice(0, start())} ${id}, `.trimStart() : id;
    box.focus();
    render(list);
    status.textContent = dotted(id, title);
  };
  /** @param {Choice} choice */
  const offer = (choice) =>
    h(
      "button",
      { type: "button", key: choice.id, value: choice.id, onclick: () => pick(choice) },
      h("strong", { dir: "auto" }, dotted(choice.id, choice.title)),
      h("span", { class: "detail muted", dir: "auto" }, choice.detail),
    );
  const search = async () => {
    const [q, signal] = [typed(), nextSignal()];
    const { choices, total } = q ? await find(q, signal) : { choices: [], total: 0 };
    render(list, choices.map(offer));
    const more = total > choices.length ? ". Type more to see the rest." : "";
    status.textContent = q && `${total || "None"} found${more}`;
  };
  /** @param {KeyboardEvent} event */
  const onkeydown = (event) => {
    const offers = [...list.querySelectorAll("button")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      const stops = [box, ...offers];
      stops[stops.findIndex((stop) => stop === event.target) + step]?.focus();
      event.preventDefault();
    } else if (event.key === "Enter" && event.target === box && offers.length) {
      (offers.find(({ value }) => value === typed()) ?? offers[0]).click();
      event.preventDefault();
    }
  };
  box.addEventListener("input", () => search().catch(toastError));
  return h("div", { class: "picker", opaque: true, onkeydown }, field, list, status);
}

/** @type {Finder} */
async function findSections(q, signal) {
  /** @type {SectionPage} */
  const page = await get(`/sections?${query({ q, sort: "relevance", limit: SHOWN })}`, signal);
  const choices = page.sections.map((one) => ({
    id: one.id,
    title: `${one.course} ${one.title}`,
    detail: dotted(one.component, ...one.meetings.map(formatWhen), `${Math.max(one.free, 0)} free`),
  }));
  return { choices, total: page.total };
}

/** @type {Finder} */
async function findStudents(q, signal) {
  /** @type {{students: Record<"student" | "name" | "email", string>[], total: number}} */
  const page = await get(`/admin/students?${query({ q, limit: SHOWN })}`, signal);
  const choices = page.students.map((one) => ({
    id: one.student,
    title: one.name,
    detail: one.email,
  }));
  return { choices, total: page.total };
}

/**
 * @param {string} label
 * @param {string} name
 * @param {Props} [props] of the control. With `multiple`, read it with Values.list()
 */
export function sectionPicker(label, name, { multiple, ...props } = {}) {
  const placeholder = "Search course, title or id";
  const field = input(label, name, "", { placeholder, ...props });
  return withSearch(field, findSections, Boolean(multiple));
}

/**
 * A role that may not list students gets a plain field.
 * @param {string} label
 * @param {string} name
 */
export function studentPicker(label, name) {
  const searches = may("GET", "/students");
  const placeholder = searches && "Search name, email or id";
  const field = input(label, name, "", { required: true, placeholder });
  return searches ? withSearch(field, findStudents, false) : field;
}
