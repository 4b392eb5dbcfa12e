/* A long list as one stop of the Tab key: Tab visits one row's controls, and arrows change the row. */

const ROW = "[data-stop]";

/** @type {WeakMap<Element, Element>} */
const currentRows = new WeakMap();

/**
 * Takes every row but the one last focused out of the Tab order. Call it after drawing the list.
 * @param {Element} list whose rows have the attribute data-stop
 */
export function keepOneStop(list) {
  const rows = [...list.querySelectorAll(ROW)];
  const current =
    rows.find((row) => row.contains(document.activeElement)) ??
    rows.find((row) => row === currentRows.get(list)) ??
    rows[0];
  currentRows.set(list, current);
  for (const row of rows) {
    row.querySelectorAll("button").forEach((one) => (one.tabIndex = row === current ? 0 : -1));
  }
}

/** @param {KeyboardEvent & {currentTarget: Element, target: HTMLButtonElement}} event */
function onkeydown(event) {
  const rows = [...event.currentTarget.querySelectorAll(ROW)];
  const at = rows.findIndex((row) => row.contains(event.target));
  const to = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: rows.length - 1 }[event.key];
  if (at >= 0 && to !== undefined && rows[to]) {
    const column = [...rows[at].querySelectorAll("button")].indexOf(event.target);
    const buttons = rows[to].querySelectorAll("button");
    event.preventDefault();
    (buttons[column] ?? buttons[0]).focus();
  }
}

/** The props of such a list. */
export const roving = {
  onkeydown,
  onfocusin: (/** @type {{currentTarget: Element}} */ event) => keepOneStop(event.currentTarget),
};
