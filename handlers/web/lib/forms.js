/* Labelled controls, and reading them back. */

import { h } from "./dom.js";
import { icon } from "./icons.js";
import { button, iconButton, perform } from "./widgets.js";

/** @import {Child, Props} from "./dom.js" */

/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Control */

/** The values of the named controls inside an element. */
export class Values {
  /** @param {Element} scope */
  constructor(scope) {
    this.scope = scope;
  }

  /** @param {string} name */
  text(name) {
    const control = /** @type {Control | null} */ (this.scope.querySelector(`[name="${name}"]`));
    return control?.value.trim() ?? "";
  }

  /** @param {string} name */
  optional(name) {
    return this.text(name) || null;
  }

  /** @param {string} name */
  number(name) {
    return this.text(name) === "" ? null : Number(this.text(name));
  }

  /** @param {string} name of a control that holds words separated by commas */
  list(name) {
    const words = this.text(name).split(/[,;]/);
    return words.map((word) => word.trim()).filter(Boolean);
  }

  /** @param {string} name of a set of checkboxes */
  checked(name) {
    const boxes = this.scope.querySelectorAll(`[name="${name}"]:checked`);
    return [...boxes].map((box) => /** @type {Control} */ (box).value);
  }

  /** @param {string} noun of a repeater */
  rows(noun) {
    return [...this.scope.querySelectorAll(`[data-row="${noun}"]`)].map((row) => new Values(row));
  }
}

/**
 * @param {(values: Values) => unknown} action
 * @param {Props} props
 * @param {Child[]} children among them a formError() and a submit()
 */
export function form(action, props, ...children) {
  /** @param {SubmitEvent & {currentTarget: HTMLFormElement}} event */
  const onsubmit = (event) => {
    const element = event.currentTarget;
    event.preventDefault();
    perform(event.submitter ?? element, () => action(new Values(element)));
  };
  return h("form", { onsubmit, ...props }, ...children);
}

/** Where a form's refusals appear. */
export function formError() {
  return h("div", { class: "form-error", key: "error", role: "alert", opaque: true });
}

/**
 * @param {string} label
 * @param {string} [style]
 */
export function submit(label, style = "primary") {
  return h("button", { class: `button ${style}`, type: "submit", key: "submit" }, label);
}

/**
 * @param {string} label
 * @param {Element} control
 * @param {string} [hint]
 */
export function field(label, control, hint) {
  const caption = h("span", { class: "label" }, label);
  return h("label", { class: "field" }, caption, control, hint && h("small", {}, hint));
}

/**
 * @param {string} label
 * @param {string} name
 * @param {string | number | null | undefined} value
 * @param {Props} [props]
 * @param {string} [hint]
 */
export function input(label, name, value, props = {}, hint = "") {
  return field(label, h("input", { name, value, autocomplete: "off", ...props }), hint);
}

/**
 * @param {[string, string][]} options values and their labels
 * @param {string} value
 * @param {Props} props
 */
export function select(options, value, props) {
  const items = options.map(([key, label]) =>
    h("option", { key, value: key, selected: key === value }, label),
  );
  return h("select", props, items);
}

/**
 * A handler that passes on its control's value.
 * @param {(value: string) => unknown} action
 */
export function withValue(action) {
  return (/** @type {{currentTarget: Control}} */ event) => action(event.currentTarget.value);
}

/**
 * @param {Child} label
 * @param {Props} props
 * @param {"check" | "chip"} [style]
 */
export function checkbox(label, props, style = "check") {
  return h(
    "label",
    { class: style },
    h("input", { type: "checkbox", ...props }),
    h("span", {}, label),
  );
}

/**
 * @param {string} label
 * @param {string} value
 * @param {(value: string) => unknown} action
 */
export function searchBox(label, value, action) {
  const props = { type: "search", name: "q", "aria-label": label, placeholder: label, value };
  const box = h("input", {
    ...props,
    dir: "auto",
    autocomplete: "off",
    maxlength: 100,
    oninput: withValue(action),
  });
  return h("div", { class: "search" }, icon("search"), box);
}

/**
 * @param {string} legend
 * @param {Child[]} children
 */
export function fieldset(legend, ...children) {
  return h("fieldset", { key: legend }, h("legend", {}, legend), ...children);
}

/**
 * Rows of controls that the user adds and removes. Read them with Values.rows(noun).
 * @template Item
 * @param {string} noun
 * @param {Item[]} items
 * @param {(item?: Item) => Child} controls
 */
export function repeater(noun, items, controls) {
  /** @param {Item} [item] */
  const makeRow = (item) => {
    const remove = iconButton("close", `Remove this ${noun}`, () => {
      row.remove();
      more.focus();
    });
    const row = h(
      "div",
      { class: "repeat", "data-row": noun },
      h("div", { class: "fields" }, controls(item)),
    );
    row.append(remove);
    return row;
  };
  const add = () => {
    const row = makeRow();
    more.before(row);
    row.querySelector("input")?.focus();
  };
  const more = button([icon("plus"), `Add a ${noun}`], add, "small");
  return h("div", { class: "stack start", key: noun, opaque: true }, items.map(makeRow), more);
}
