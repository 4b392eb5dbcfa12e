/* Nothing that was typed is acted on, or left behind, without a question. This watches every form
 * in a view or a dialog, so a new one needs nothing of its own. */

import { openDialog } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { form, submit } from "../lib/forms.js";
import { button } from "../lib/widgets.js";
import { router } from "./router.js";

/** @import {Child} from "../lib/dom.js" */
/** @import {Values} from "../lib/forms.js" */

/**
 * What each form held when it was drawn or last saved.
 * @type {WeakMap<HTMLFormElement, string>}
 */
const saved = new WeakMap();

/**
 * What is to follow the save that is starting.
 * @type {(() => unknown) | undefined}
 */
let afterSave;

/** @param {HTMLFormElement} element */
function contents(element) {
  const controls = /** @type {NodeListOf<HTMLInputElement>} */ (element.querySelectorAll("[name]"));
  /* Half a date has no value, but is an edit all the same. */
  return JSON.stringify(
    [...controls].map((one) => [one.value, one.checked, one.validity.badInput]),
  );
}

/** @param {string} scope a selector */
function unsavedIn(scope) {
  return [...document.forms].find(
    (element) => element.closest(scope) && saved.get(element) !== contents(element),
  );
}

/** The view's own form, if it has been edited. */
export function unsavedForm() {
  return unsavedIn("#view");
}

/** Whether the view or a dialog holds edits. */
export function anyUnsaved() {
  return unsavedIn("#view, dialog") !== undefined;
}

/**
 * A view's form for a record. It is drawn afresh whenever the record has changed, since a control
 * that was once typed in no longer follows its attribute.
 * @param {unknown} record
 * @param {(values: Values) => Promise<unknown>} save
 * @param {Child[]} children
 */
export function recordForm(record, save, ...children) {
  /** @param {Values} values */
  const action = async (values) => {
    const element = /** @type {HTMLFormElement} */ (values.scope);
    const [next, sent] = [afterSave, contents(element)];
    await save(values);
    saved.set(element, sent);
    next?.();
  };
  return form(action, { class: "stack", key: JSON.stringify(record) }, ...children);
}

/**
 * @param {() => unknown} discard
 * @param {() => unknown} [save]
 */
function askAboutEdits(discard, save) {
  openDialog((close) => {
    /** @param {() => unknown} [action] */
    const choose = (action) => () => {
      close();
      return action?.();
    };
    return {
      title: "You have unsaved changes",
      body: h("p", {}, "They have no effect until they are saved."),
      actions: [
        button("Discard", choose(discard), "danger"),
        save && button("Keep editing", close),
        submit(save ? "Save first" : "Keep editing"),
      ],
      onSubmit: choose(save),
    };
  });
}

/**
 * Goes on once the form's edits are saved or discarded, and not if the user keeps them.
 * @param {HTMLFormElement} element
 * @param {() => unknown} proceed
 */
function settle(element, proceed) {
  const discard = async () => {
    element.remove();
    await router.reload();
    proceed();
  };
  askAboutEdits(discard, () => {
    afterSave = proceed;
    element.requestSubmit();
    afterSave = undefined;
  });
}

/**
 * A dialog's Cancel says what it does, but Escape and the cross are easily hit.
 * @param {Event} event
 */
function guardDialog(event) {
  const dialog = /** @type {Element} */ (event.target).closest("dialog");
  const element = dialog?.querySelector("form");
  if (dialog && element && saved.get(element) !== contents(element)) {
    event.preventDefault();
    event.stopPropagation();
    askAboutEdits(() => dialog.close());
  }
}

/** @param {MouseEvent} event */
function guardClick(event) {
  const control = /** @type {Element} */ (event.target).closest("a, button");
  const element = unsavedForm();
  if (control?.matches("dialog header *")) {
    guardDialog(event);
  } else if (
    element &&
    control instanceof HTMLElement &&
    control.matches("#app :not(.skip)") &&
    !element.contains(control)
  ) {
    event.preventDefault();
    event.stopPropagation();
    settle(element, () => control.click());
  }
}

/**
 * Back, Forward or an address typed in. Returns whether the move has been held up.
 * @param {HashChangeEvent} event
 */
export function guardMove({ oldURL }) {
  const element = unsavedForm();
  if (element) {
    history.pushState(null, "", oldURL);
    settle(element, () => history.back());
  }
  return element !== undefined;
}

new MutationObserver(() => {
  for (const element of [...document.forms].filter((one) => !saved.has(one))) {
    saved.set(element, contents(element));
  }
}).observe(document.body, { childList: true, subtree: true });

addEventListener("click", guardClick, true);
addEventListener("cancel", guardDialog, true);
addEventListener("beforeunload", (event) => anyUnsaved() && event.preventDefault());
