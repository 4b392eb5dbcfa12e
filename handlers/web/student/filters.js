/* The catalog's search box and filters, and what they ask of the server. */

import { byId, h } from "../lib/dom.js";
import { formatDay, idOf } from "../lib/format.js";
import { checkbox, searchBox, select, withValue } from "../lib/forms.js";
import { icon } from "../lib/icons.js";
import { t } from "../lib/language.js";
import { DAYS } from "../lib/meetings.js";
import { button } from "../lib/widgets.js";
import { go, place } from "./address.js";
import { openSignIn } from "./session.js";
import { changed, inLottery, plannedChange, state } from "./state.js";
import { preview } from "./week.js";

/** The parameters of the address that narrow the catalog, besides q. */
const FILTERS = ["subject", "day", "time", "credits", "open", "fits", "eligible"];

/** @typedef {[string, Record<string, string>][]} Presets a choice's name, and what it asks for */

/** @type {Presets} */
const TIMES = [
  ["morning", { until: "13:00" }],
  ["late", { from: "10:00" }],
  ["afternoon", { from: "12:00", until: "18:00" }],
  ["evening", { from: "17:00" }],
];

/** @type {Presets} */
const CREDITS = [
  ["1", { max_credits: "1" }],
  ["2", { credits: "2" }],
  ["3", { credits: "3" }],
  ["4", { credits: "4" }],
  ["5", { min_credits: "5" }],
];

/** A phone shows the filters only when asked. */
let unfolded = false;

function chosenDays() {
  return DAYS.filter((day) => place("day").split(",").includes(day));
}

/**
 * @param {Presets} presets
 * @param {string} name of the parameter
 */
function chosenPreset(presets, name) {
  return presets.find(([value]) => value === place(name))?.[1];
}

/** The server has a student's cart, and must be told a visitor's. */
function fitting() {
  return state.me ? { fits: 1, cart: !inLottery() } : { beside: plannedChange().add.map(idOf) };
}

/** The filters in the address, as parameters of /courses and /sections. */
export function filterTerms() {
  return {
    q: place("q").trim(),
    subject: place("subject"),
    day: chosenDays().join(),
    ...chosenPreset(TIMES, "time"),
    ...chosenPreset(CREDITS, "credits"),
    open: Boolean(place("open")),
    ...(place("fits") ? fitting() : {}),
    eligible: Boolean(place("eligible") && state.me),
  };
}

export function isFiltered() {
  return ["q", ...FILTERS].some(place);
}

/**
 * @param {Record<string, string>} change
 * @param {"typing"} [how]
 */
function filter(change, how) {
  go({ ...change, course: "" }, { cursors: [], how });
  byId("results").scrollTo(0, 0);
  preview(null);
}

function searchInput() {
  return /** @type {HTMLInputElement} */ (document.querySelector("#catalog [name=q]"));
}

/** Drawing leaves what was typed alone, so the box is set when the address changes by itself. */
export function showSearch() {
  searchInput().value = place("q");
}

export function clearFilters() {
  filter(Object.fromEntries(["q", ...FILTERS].map((name) => [name, ""])));
  showSearch();
  searchInput().focus();
}

/**
 * @param {"subject" | "time" | "credits"} name
 * @param {[string, string][]} options
 */
function menu(name, options) {
  return select([["", t(`filter.${name}.any`)], ...options], place(name), {
    name,
    class: `more ${name === "subject" ? "" : "small"}`,
    "aria-label": t(`filter.${name}`),
    onchange: withValue((value) => filter({ [name]: value })),
  });
}

/**
 * @param {"time" | "credits"} name
 * @param {Presets} presets
 */
function presetMenu(name, presets) {
  /** @param {string} value */
  const label = (value) => t(/** @type {"filter.time.any"} */ (`filter.${name}.${value}`));
  return menu(
    name,
    presets.map(([value]) => [value, label(value)]),
  );
}

function subjectMenu() {
  const subjects = state.subjects.map(({ subject }) => subject);
  const names = [...new Set([...subjects, place("subject")])].filter(Boolean);
  return menu(
    "subject",
    names.map((name) => [name, name]),
  );
}

/** @param {"open" | "fits" | "eligible"} name */
function toggle(name) {
  const barred = name === "eligible" && !state.me;
  const checked = Boolean(place(name)) && !barred;
  const onchange = () => {
    filter({ [name]: checked ? "" : "1" });
    return barred && openSignIn();
  };
  return checkbox(t(`filter.${name}`), { checked, onchange }, "chip");
}

function dayChips() {
  const days = chosenDays();
  const chips = DAYS.map((day) => {
    const onchange = () =>
      filter({ day: DAYS.filter((one) => days.includes(one) !== (one === day)).join() });
    return checkbox(formatDay(day), { checked: days.includes(day), onchange }, "chip");
  });
  return h("div", { class: "segments", role: "group", "aria-label": t("filter.day") }, chips);
}

function unfoldButton() {
  const inUse = FILTERS.filter(place).length;
  const unfold = () => {
    unfolded = !unfolded;
    changed();
  };
  const label = [icon("filter"), inUse > 0 && h("span", { class: "counter" }, inUse)];
  return button(label, unfold, "unfold", {
    "aria-label": t("filter.all"),
    "aria-expanded": unfolded,
  });
}

export function filterBar() {
  return h(
    "div",
    { class: `filters ${unfolded ? "unfolded" : ""}`, role: "search" },
    searchBox(t("filter.search"), place("q"), (q) => filter({ q }, "typing")),
    unfoldButton(),
    subjectMenu(),
    h(
      "div",
      { class: "chips more" },
      dayChips(),
      presetMenu("time", TIMES),
      presetMenu("credits", CREDITS),
    ),
    h("div", { class: "chips more" }, toggle("open"), toggle("fits"), toggle("eligible")),
  );
}
