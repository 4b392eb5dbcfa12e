/* Saving a form over a record that others may be editing too. */

import { Values } from "../lib/forms.js";
import { ApiError, get, send } from "../lib/http.js";
import { h } from "../lib/dom.js";
import { commit } from "./parts.js";

/** @import {Child} from "../lib/dom.js" */
/** @import {Effects} from "./parts.js" */

/** @typedef {Record<string, any>} Fields */

/**
 * The members of `after` that differ from those of `before`.
 * @param {Fields} before
 * @param {Fields} after
 * @returns {Fields}
 */
export function differences(before, after) {
  const entries = Object.entries(after);
  return Object.fromEntries(
    entries.filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(before[name])),
  );
}

/** @param {Fields} theirs what someone else has stored in fields that this user changed too */
export function staleError(theirs) {
  const changes = Object.entries(theirs).map(([name, value]) => {
    const plain = value !== "" && typeof value !== "object" && !/_at$|deadline$/.test(name);
    return `"${name.replaceAll("_", " ")}"${plain ? ` to ${value}` : ""}`;
  });
  return new Error(
    `While you were editing, someone else changed ${changes.join(" and ")}. Nothing is saved. Save again to put yours in its place.`,
  );
}

/** Sends only what the user changed, with what it was, so that no one else's change is undone. */
export class Edit {
  /**
   * @param {string} path under /admin
   * @param {Fields} stored as the server has it
   * @param {(values: Values) => Fields} read
   * @param {Child} controls of the form, not yet in the page
   */
  constructor(path, stored, read, controls) {
    this.path = path;
    this.stored = stored;
    this.read = read;
    /* Reading the untouched form leaves out whatever a control cannot show exactly. */
    this.untouched = read(new Values(h("div", {}, controls)));
  }

  /** @param {Values} values */
  changes(values) {
    return differences(this.untouched, this.read(values));
  }

  /**
   * @template Reply
   * @param {Values} values
   * @param {(body: Fields) => Promise<Reply>} action
   */
  async attempt(values, action) {
    const changes = this.changes(values);
    const names = Object.keys(changes);
    /** @param {Fields} record */
    const pick = (record) => Object.fromEntries(names.map((name) => [name, record[name]]));
    try {
      return await action({ ...changes, was: pick(this.stored) });
    } catch (error) {
      if (!(error instanceof ApiError && error.code === "stale_write")) {
        throw error;
      }
      const reply = await get(`/admin${this.path}`);
      const theirs = differences(this.stored, pick(reply.record ?? reply));
      this.stored = { ...this.stored, ...theirs };
      throw Object.keys(theirs).length ? staleError(theirs) : error;
    }
  }

  /**
   * @param {Values} values
   * @returns {Promise<Effects>} of a dry run
   */
  preview(values) {
    return this.attempt(values, (body) => send("PATCH", `/admin${this.path}?dry_run=true`, body));
  }

  /**
   * @param {Values} values
   * @param {string} done
   * @param {Effects} [foreseen]
   */
  save(values, done, foreseen) {
    return this.attempt(values, (body) => commit("PATCH", this.path, body, done, foreseen));
  }
}
