/* The address's fragment names the view and its filters, so Back and bookmarks work. */

import { query } from "../lib/http.js";

/** @import {Term} from "../lib/types.js" */

/**
 * @typedef {object} Route
 * @property {string} view
 * @property {string} id of a section, a student or a table; or ""
 * @property {URLSearchParams} params
 */

/** @typedef {(route: Route, term: Term) => Promise<import("../lib/dom.js").Child>} View */

/** @returns {Route} */
export function currentRoute() {
  const address = new URL(`/${location.hash.replace(/^[#/\\]+/, "")}`, location.origin);
  const params = address.searchParams;
  return { view: address.pathname.slice(1) || router.home, id: params.get("id") ?? "", params };
}

/**
 * @param {string} view
 * @param {string} [id]
 */
export function href(view, id) {
  return `#/${view}${id ? `?${query({ id })}` : ""}`;
}

export const router = {
  /** The view of an address that names none. */
  home: "dashboard",
  /** Fetches and draws the current view again; main.js supplies it. */
  reload: async () => {},
};

/**
 * Changes the view's filters without adding to the browser's history.
 * @param {Record<string, string>} members
 */
export function refine(members) {
  const { view, params } = currentRoute();
  history.replaceState(
    null,
    "",
    `#/${view}?${query({ ...Object.fromEntries(params), trail: "", ...members })}`,
  );
  return router.reload();
}

/** The cursors of the pages up to the current one. */
export function currentTrail() {
  return currentRoute().params.get("trail")?.split(" ") ?? [];
}

/** @param {string[]} trail */
export function turnTo(trail) {
  return refine({ trail: trail.join(" ") });
}
