/* Modal dialogs. The browser keeps the focus inside, closes on Escape and returns the focus. */

import { h, renderKeepingFocus } from "./dom.js";
import { form, formError, submit } from "./forms.js";
import { t } from "./language.js";
import { button, iconButton } from "./widgets.js";

/** @import {Child} from "./dom.js" */
/** @import {Values} from "./forms.js" */

let dialogs = 0;

/**
 * @typedef {object} Content
 * @property {string} title
 * @property {Child} body
 * @property {Child} [actions]
 * @property {(values: Values) => unknown} [onSubmit]
 */

/**
 * Opens a dialog. Its `update` calls `content` again.
 * @param {(close: () => void) => Content} content
 * @param {{wide?: boolean, onClose?: () => void}} [options]
 */
export function openDialog(content, { wide = false, onClose } = {}) {
  const id = `dialog-${++dialogs}`;
  const dialog = h("dialog", { class: wide ? "wide" : "", "aria-labelledby": id });
  const close = () => dialog.close();
  const update = () => {
    const { title, body, actions, onSubmit = () => {} } = content(close);
    const inside = h("div", {}, body, formError());
    /* With no control in it, the body must take the focus itself for a keyboard to scroll it. */
    const tabindex = inside.querySelector("a, button, input, select, textarea") ? -1 : 0;
    const parts = [
      h(
        "header",
        {},
        h("h2", { id, dir: "auto" }, title),
        iconButton("close", t("dialog.close"), close),
      ),
      h("div", { class: "dialog-body stack", tabindex }, [...inside.childNodes]),
      h("p", { class: "connection", role: "status", opaque: true }),
      Boolean(actions) && h("footer", {}, actions),
    ];
    renderKeepingFocus(dialog, form(onSubmit, {}, parts));
  };
  dialog.onclose = () => {
    dialog.remove();
    onClose?.();
  };
  update();
  document.body.append(dialog);
  dialog.showModal();
  const first = dialog.querySelector("input:not([type=radio], [type=checkbox]), textarea");
  if (first instanceof HTMLElement && !first.matches("[type=number], [data-later]")) {
    first.focus();
  }
  return { close, update };
}

/**
 * Asks for some values, or only for confirmation. It closes once `action` succeeds, and otherwise
 * shows why not.
 * @param {object} question
 * @param {string} question.title
 * @param {Child} question.body
 * @param {string} question.confirm
 * @param {string} [question.dismiss]
 * @param {boolean} [question.danger]
 * @param {boolean} [question.wide]
 * @param {(values: Values) => unknown} action
 */
export function ask({ title, body, confirm, dismiss = t("dialog.cancel"), danger, wide }, action) {
  /** @param {() => void} close */
  const content = (close) => ({
    title,
    body,
    actions: [button(dismiss, close), submit(confirm, danger ? "primary danger" : "primary")],
    onSubmit: async (/** @type {Values} */ values) => {
      await action(values);
      close();
    },
  });
  openDialog(content, { wide });
}

/**
 * @param {string} title
 * @param {Child} body
 */
export function inform(title, body) {
  openDialog((close) => ({ title, body, actions: button(t("dialog.done"), close, "primary") }));
}
