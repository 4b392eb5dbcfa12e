/* Elements are built from text nodes and attributes, never from markup, so data stays text. */

/**
 * @typedef {Node | string | number | boolean | null | undefined} Leaf
 * @typedef {Leaf | readonly (Leaf | readonly (Leaf | readonly Leaf[])[])[]} Child
 * @typedef {string | number | boolean | null | undefined} Value
 * @typedef {Record<string, Value | ((event: any) => unknown) | Record<string, Value>>} Props
 */

/** @type {WeakMap<Node, Props>} */
const described = new WeakMap();

/** @param {Child[]} children */
function toNodes(children) {
  return /** @type {Leaf[]} */ (children.flat(3))
    .filter((child) => child !== null && child !== undefined && typeof child !== "boolean")
    .filter((child) => child !== "")
    .map((child) => (child instanceof Node ? child : document.createTextNode(String(child))));
}

/**
 * The one listener for everything, so that render() can replace a handler without touching it.
 * @param {Event} event
 */
function dispatch(event) {
  const handler = described.get(/** @type {Node} */ (event.currentTarget))?.[`on${event.type}`];
  if (typeof handler === "function") {
    handler(event);
  }
}

/**
 * @param {HTMLElement | SVGElement} element
 * @param {string} name
 * @param {Props[string]} value
 */
function setProp(element, name, value) {
  if (name === "key" || name === "opaque") {
    return;
  }
  if (name.startsWith("on")) {
    element.addEventListener(name.slice(2), dispatch);
  } else if (name === "checked" || name === "selected") {
    Reflect.set(element, name, Boolean(value));
  } else if (name === "style") {
    /* The policy forbids the style attribute, but not the object model. */
    for (const [property, setting] of Object.entries(value ?? {})) {
      element.style.setProperty(property, String(setting));
    }
  } else if (value === null || value === undefined) {
    element.removeAttribute(name);
  } else if (typeof value === "boolean" && !name.startsWith("aria-")) {
    element.toggleAttribute(name, value);
  } else if (element.getAttribute(name) !== String(value)) {
    element.setAttribute(name, String(value));
  }
}

/**
 * @param {HTMLElement | SVGElement} element
 * @param {Props} props
 */
function describe(element, props) {
  for (const name of Object.keys({ ...described.get(element), ...props })) {
    setProp(element, name, props[name]);
  }
  described.set(element, props);
}

/**
 * Builds an element. Props are attributes, but for `on...` handlers, `style` (an object), and
 * two for render(): `key` identifies an element among its siblings, and `opaque` says that it
 * looks after its own children.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Props} [props]
 * @param {Child[]} children
 */
export function h(tag, props = {}, ...children) {
  const element = document.createElement(tag);
  describe(element, props);
  element.append(...toNodes(children));
  return element;
}

/**
 * As h(), for SVG.
 * @param {string} tag
 * @param {Props} [props]
 * @param {Child[]} children
 */
export function svg(tag, props = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  describe(element, props);
  element.append(...toNodes(children));
  return element;
}

/** @param {Node} node */
function identity(node) {
  return `${node.nodeName} ${String(described.get(node)?.key ?? "")}`;
}

/**
 * Makes `parent` hold `children`, updating in place each element that it already has, so that
 * focus, typing and a click in progress outlive a live update. A handler must therefore reach its
 * element through the event.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function render(parent, ...children) {
  /** @type {Map<string, ChildNode[]>} */
  const unclaimed = new Map();
  for (const node of parent.childNodes) {
    const twins = unclaimed.get(identity(node)) ?? [];
    twins.push(node);
    unclaimed.set(identity(node), twins);
  }
  const nodes = toNodes(children).map((fresh) => {
    const old = unclaimed.get(identity(fresh))?.shift();
    if (old instanceof HTMLElement || old instanceof SVGElement) {
      const props = described.get(fresh) ?? {};
      describe(old, props);
      if (!props.opaque) {
        render(old, [...fresh.childNodes]);
      }
    } else if (old && old.nodeValue !== fresh.nodeValue) {
      old.nodeValue = fresh.nodeValue;
    }
    return old ?? fresh;
  });
  for (const node of [...unclaimed.values()].flat()) {
    node.remove();
  }
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) {
      next = next.nextSibling;
    } else {
      parent.insertBefore(node, next);
    }
  }
}

/**
 * As render(), but if the focused element goes away, focus moves to the nearest region that is
 * left (one with tabindex -1), where a keyboard user can carry on.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function renderKeepingFocus(parent, ...children) {
  const focused = document.activeElement;
  const regions = [...parent.querySelectorAll('[tabindex="-1"]')].filter((region) =>
    region.contains(focused),
  );
  render(parent, ...children);
  if (document.activeElement === document.body) {
    const heir = [focused, ...regions.reverse()].find((element) => element?.isConnected);
    if (heir instanceof HTMLElement) {
      heir.focus({ preventScroll: true });
    }
  }
}

/** @param {string} id of an element that the page always has */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}
