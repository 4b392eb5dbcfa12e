/* The small parts that both pages are made of. */

import { h, render } from "./dom.js";
import { errorList, toastError } from "./feedback.js";
import { formatMeetings } from "./format.js";
import { icon } from "./icons.js";
import { t } from "./language.js";

/** @import {Child, Props} from "./dom.js" */
/** @import {IconName} from "./icons.js" */
/** @import {Section} from "./types.js" */

/**
 * Runs a control's action once at a time. The control is marked busy and not disabled, so that it
 * keeps the focus. A failure is shown in the form around it, or else as a toast.
 * @param {HTMLElement} control
 * @param {() => unknown} action
 */
export async function perform(control, action) {
  if (control.matches('[aria-busy="true"], [aria-disabled="true"]')) {
    return;
  }
  const slot = control.closest("form")?.querySelector(".form-error");
  slot?.replaceChildren();
  control.setAttribute("aria-busy", "true");
  try {
    await action();
  } catch (error) {
    if (slot?.isConnected) {
      render(slot, errorList(error));
      slot.scrollIntoView({ block: "nearest" });
    } else {
      toastError(error);
    }
  } finally {
    control.removeAttribute("aria-busy");
  }
}

/**
 * @param {Child} label
 * @param {() => unknown} action
 * @param {string} [style] any of primary, tinted, danger, quiet, small, square and wide
 * @param {Props} [props]
 */
export function button(label, action, style = "", props = {}) {
  /** @param {{currentTarget: HTMLElement}} event */
  const onclick = (event) => perform(event.currentTarget, action);
  return h("button", { type: "button", class: `button ${style}`, onclick, ...props }, label);
}

/**
 * @param {IconName} name
 * @param {string} label
 * @param {() => unknown} action
 * @param {Props} [props]
 */
export function iconButton(name, label, action, props = {}) {
  return button(icon(name), action, "quiet square", {
    "aria-label": label,
    title: label,
    ...props,
  });
}

/**
 * @param {string} label
 * @param {string} href of an attachment
 */
export function downloadLink(label, href) {
  return h("a", { class: "button small", href, download: "" }, icon("download"), label);
}

/**
 * What the school or a student wrote, which may run from right to left.
 * @param {string} text
 * @param {string} [style]
 */
export function userText(text, style) {
  return text !== "" && h("span", { dir: "auto", class: style }, text);
}

/**
 * @param {Child} text
 * @param {string} [tone] good, warn, bad or accent
 */
export function badge(text, tone = "") {
  return h("span", { class: `badge ${tone}` }, text);
}

/**
 * @param {string} title
 * @param {Child} aside shown opposite the title
 * @param {Child[]} children
 */
export function card(title, aside, ...children) {
  return h(
    "section",
    { class: "card", key: title, "aria-label": title, tabindex: -1 },
    h("div", { class: "card-head" }, h("h2", {}, title), h("div", { class: "row" }, aside)),
    ...children,
  );
}

/**
 * @param {string} tone good, warn, bad or accent
 * @param {IconName} name
 * @param {Child[]} children
 */
export function callout(tone, name, ...children) {
  return h(
    "div",
    { class: `callout ${tone}` },
    icon(name),
    h("div", { class: "grow" }, ...children),
  );
}

/**
 * What stands where there is nothing to show.
 * @param {IconName} name
 * @param {string} title
 * @param {string} hint
 * @param {Child} [action]
 */
export function empty(name, title, hint, action) {
  return h("div", { class: "empty" }, icon(name), h("strong", {}, title), h("p", {}, hint), action);
}

/**
 * @param {unknown} error
 * @param {() => unknown} retry
 */
export function loadFailure(error, retry) {
  const title = h("strong", {}, t("load.failed"));
  return h(
    "div",
    { class: "empty", role: "alert" },
    title,
    errorList(error),
    button(t("load.again"), retry),
  );
}

export function skeleton() {
  const rows = Array.from({ length: 6 }, () => h("div"));
  return h("div", { class: "skeleton", role: "img", "aria-label": t("load.busy") }, rows);
}

/**
 * @param {number} share from 0 to 1
 * @param {string} tone
 */
export function meter(share, tone) {
  const width = `${Math.round(100 * Math.min(1, share))}%`;
  return h(
    "span",
    { class: `meter ${tone}`, "aria-hidden": true },
    h("span", { style: { width } }),
  );
}

/** @param {Section} section */
export function seatCount({ capacity, free, waiting }) {
  const tone = free <= 0 ? "bad" : free <= Math.max(2, capacity / 10) ? "warn" : "good";
  const full = capacity === 0 ? t("seats.closed") : t("seats.full");
  return h(
    "span",
    { class: `seats ${tone}` },
    h(
      "span",
      {},
      free > 0 ? t("seats.left", { count: free }) : full,
      free <= 0 && waiting > 0 && ` · ${t("seats.waiting", { count: waiting })}`,
    ),
    meter(capacity ? 1 - free / capacity : 1, tone),
  );
}

/**
 * A dotted line that wraps between its phrases before it wraps inside one.
 * @param {string} line
 */
export function phrases(line) {
  return line
    .split(" · ")
    .flatMap((phrase, at, all) => [
      h("span", { class: "phrase" }, phrase, at + 1 < all.length && " ·"),
      " ",
    ]);
}

/** @param {Section} section */
export function meetingLines(section) {
  return formatMeetings(section).map((line) => h("span", { class: "detail" }, phrases(line)));
}

/**
 * The meetings run together and without their rooms, for comparing many sections.
 * @param {Section} section
 */
export function meetingTimes(section) {
  const times = [...new Set(formatMeetings(section, false))];
  const parts = times.map((time, at) => [
    h("span", { class: "phrase" }, time, at + 1 < times.length && ","),
    " ",
  ]);
  return h("span", { class: "detail" }, parts);
}

/** @param {[string, Child][]} pairs of which those with no value are left out */
export function facts(pairs) {
  const given = pairs.filter(([, value]) => value);
  const items = given.map(([name, value]) => [h("dt", {}, name), h("dd", { dir: "auto" }, value)]);
  return given.length > 0 && h("dl", { class: "facts" }, items);
}

/**
 * Previous and next, over a list that the server pages by cursor.
 * @param {string[]} trail the cursors of the pages up to this one, without the first
 * @param {string | null} next
 * @param {(trail: string[]) => unknown} go
 */
export function pager(trail, next, go) {
  return (
    (trail.length > 0 || next !== null) &&
    h(
      "nav",
      { class: "pager", "aria-label": t("pager.label") },
      button(t("pager.previous"), () => go(trail.slice(0, -1)), "small", {
        "aria-disabled": !trail.length,
      }),
      h("span", { class: "muted" }, t("pager.page", { number: trail.length + 1 })),
      button(t("pager.next"), () => go([...trail, next ?? ""]), "small", {
        "aria-disabled": next === null,
      }),
    )
  );
}

/** @param {string} subtitle */
export function brand(subtitle) {
  /* The build names the icon by its content. */
  const src = document.querySelector("link[rel=icon]")?.getAttribute("href");
  return h(
    "div",
    { class: "brand" },
    h("img", { src, alt: "", width: 30, height: 30 }),
    h("div", {}, h("strong", {}, "Millennium"), userText(subtitle)),
  );
}
