/* The search, the open course and the pane live in the address, so that Back, a reload and a shared
 * link all show the same thing. */

import { query } from "../lib/http.js";
import { changed } from "./state.js";

/** Whether the last move was a key in the search box. A whole search is one step of the history. */
let typing = false;

/**
 * A parameter of the address, or "".
 * @param {string} name
 */
export function place(name) {
  return new URLSearchParams(location.search).get(name) ?? "";
}

/**
 * The cursors of the catalog's pages up to the one shown. They mean nothing to anyone else, so the
 * history keeps them and a link does not.
 * @returns {string[]}
 */
export function trail() {
  return history.state?.trail ?? [];
}

/**
 * @param {Record<string, string>} change to the parameters; "" removes one
 * @param {{cursors?: string[], how?: "step" | "typing" | "replace"}} [options]
 */
export function go(change, { cursors = trail(), how = "step" } = {}) {
  const search = query({ ...Object.fromEntries(new URLSearchParams(location.search)), ...change });
  const stays = how === "replace" || (how === "typing" && typing);
  history[stays ? "replaceState" : "pushState"](
    { trail: cursors },
    "",
    search ? `/?${search}` : "/",
  );
  typing = how === "replace" ? typing : how === "typing";
  changed();
}

addEventListener("popstate", () => {
  typing = false;
  changed();
});
