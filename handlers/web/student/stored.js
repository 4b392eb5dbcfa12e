/* A document that the server keeps for the student, and that another window may change too.
 *
 * The page never says what the document should be, only how to edit it. The result is sent with
 * the ETag of the copy that it was made from, and if that copy was stale, the same edit is made to
 * a fresh one. So an edit must mean the same when it is made twice. */

import { ApiError, exchange } from "../lib/http.js";
import { inTurn } from "./account.js";
import { loadSections } from "./state.js";

const ATTEMPTS = 5;

/** @template Value */
export class Stored {
  /** @type {((value: Value) => Value)[]} those that the server has yet to take */
  edits = [];
  /** @type {string | null | undefined} */
  tag = null;

  /**
   * @param {string} path
   * @param {Value} blank
   * @param {(value: Value) => string[]} sectionsIn the ids to load before a copy is used
   * @param {() => void} onChange
   */
  constructor(path, blank, sectionsIn, onChange) {
    this.path = path;
    this.blank = blank;
    this.saved = blank;
    this.sectionsIn = sectionsIn;
    this.onChange = onChange;
  }

  /** The document as it will be once every edit is saved. */
  hoped() {
    return this.edits.reduce((value, edit) => edit(value), this.saved);
  }

  forget() {
    [this.saved, this.tag, this.edits] = [this.blank, null, []];
    this.onChange();
  }

  async load() {
    await inTurn(() => this.adopt(exchange("GET", this.path)));
    this.onChange();
  }

  /**
   * Resolves to the problems that the server adds to its reply, if the query asks for them.
   * @param {(value: Value) => Value} edit
   * @param {string} [query]
   */
  async edit(edit, query = "") {
    this.edits.push(edit);
    this.onChange();
    try {
      return await inTurn(() => this.save(edit, query));
    } finally {
      this.edits = this.edits.filter((other) => other !== edit);
      this.onChange();
    }
  }

  /**
   * @param {ReturnType<typeof exchange> | Awaited<ReturnType<typeof exchange>>} reply
   * @returns {Promise<import("../lib/types.js").Problem[] | undefined>}
   */
  async adopt(reply) {
    const { json, tag } = await reply;
    const { problems, ...value } = json;
    await loadSections(this.sectionsIn(value));
    [this.saved, this.tag] = [value, tag];
    return problems;
  }

  /**
   * @private
   * @param {(value: Value) => Value} edit
   * @param {string} query
   */
  async save(edit, query) {
    for (let attempt = 1; ; attempt++) {
      if (attempt > 1 || !this.tag) {
        await this.adopt(exchange("GET", this.path));
      }
      const headers = { "If-Match": this.tag ?? '""' };
      try {
        const body = edit(this.saved);
        return await this.adopt(exchange("PUT", this.path + query, { body, headers }));
      } catch (error) {
        if (!(error instanceof ApiError && error.status === 412) || attempt === ATTEMPTS) {
          throw error;
        }
      }
    }
  }
}
