/* One spreadsheet on its way in: the file, the registrar's corrections, and the latest report. */

import { ApiError, request, url } from "../lib/http.js";

/**
 * @typedef {{option: string, value: string, blank: string | null}} Answer
 * @typedef {{letter: string, header: string, field: string | null, note: string | null,
 *   samples: string[]}} Column
 */

/**
 * @typedef {object} Report
 * @property {"questions" | "errors" | "ready" | "imported"} status
 * @property {{format: string, encoding: string | null, sheet: string | null, rows: number} | null} source
 * @property {{name: string, required: boolean}[]} fields
 * @property {Column[]} columns
 * @property {{message: string, choices: Answer[]}[]} questions
 * @property {{row: number | null, column: string | null, value: string | null, message: string}[]} errors
 * @property {number} error_count
 * @property {string[]} warnings
 * @property {import("../lib/types.js").Problem[]} [affected]
 * @property {{student: string, section: string}[]} [promoted]
 * @property {{student: string, section: string}[]} [dropped]
 * @property {number} added
 * @property {number} changed
 * @property {number} unchanged
 * @property {number} removed
 * @property {string | null} summary
 * @property {{action: string, id: string, detail: string}[]} changes
 * @property {string | null} codes
 */

/**
 * What an option settles: a later one with the same subject replaces it.
 * @param {[string, string]} option
 */
function subjectOf([name, value]) {
  const [target] = value.split("=");
  return name === "map" || name === "set"
    ? `field ${target}`
    : name === "where"
      ? `where ${target}`
      : name;
}

const ANSWERS_TITLE = "# Answers for millennium import ";
const SWITCHES = ["sync", "cancel_missing"];
/** The options that hold for every file of one kind. A confirmation holds for one file only. */
const LASTING = ["encoding", "sheet", "override_reason", "map", "set", "where", ...SWITCHES];

export class Upload {
  /** @type {[string, string][]} */
  options = [];
  /** The options that the report was made with. */
  previewed = this.options;
  /** @type {Report | null} */
  report = null;
  codesSaved = false;
  /** The same key brings back the same access codes if a reply is lost. */
  key = crypto.getRandomValues(new Uint32Array(4)).join("-").padEnd(16, "0");

  /**
   * @param {string} table
   * @param {string} name
   * @param {Blob} content read once, so that what is imported is what was previewed
   */
  constructor(table, name, content) {
    this.table = table;
    this.name = name;
    this.content = content;
  }

  /**
   * @param {[string, string][]} options
   * @param {Record<string, string>} [headers]
   * @returns {Promise<Report>}
   */
  post(options, headers) {
    const search = options.map(([name, value]) => url`${name}=${value}`).join("&");
    return request("POST", `/admin/import/${this.table}?${search}`, {
      body: this.content,
      headers,
    });
  }

  /** @param {[string, string][]} options to read the file with */
  async preview(options) {
    this.options = options;
    try {
      const report = await this.post([...options, ["dry_run", "1"]]);
      if (options === this.options) {
        [this.report, this.previewed] = [report, options];
      }
    } catch (error) {
      this.options = options === this.options ? this.previewed : this.options;
      throw error;
    }
  }

  /** @param {[string, string][]} more */
  amend(more) {
    const settled = more.map(subjectOf);
    return this.preview([
      ...this.options.filter((option) => !settled.includes(subjectOf(option))),
      ...more,
    ]);
  }

  /**
   * @param {Column} column
   * @param {string} field "" to leave the column unread
   */
  readAs(column, field) {
    /** @type {[string, string][]} */
    const options = column.field ? [["map", `${column.field}=`]] : [];
    return this.amend(field ? [...options, ["map", `${field}=${column.header}`]] : options);
  }

  /** The corrections, as the file that the command line's --answers reads too. */
  get answers() {
    const lines = this.options
      .filter(([name, value]) => LASTING.includes(name) && !value.startsWith("skip_rows="))
      .map(
        ([name, value]) => name.replace("_", "-") + (SWITCHES.includes(name) ? "" : ` ${value}`),
      );
    return [ANSWERS_TITLE + this.table, ...lines, ""].join("\n");
  }

  /** @param {string} text such a file */
  useAnswers(text) {
    const lines = text.split(/\r?\n/);
    if (lines[0].startsWith(ANSWERS_TITLE) && lines[0] !== ANSWERS_TITLE + this.table) {
      throw new Error(`These answers were saved for ${lines[0].slice(ANSWERS_TITLE.length)}.`);
    }
    const options = lines
      .filter((line) => line && !line.startsWith("#"))
      .map((line) => {
        const [word, ...rest] = line.split(" ");
        const name = word.replace("-", "_");
        if (!LASTING.includes(name) || SWITCHES.includes(name) === rest.length > 0) {
          throw new Error("This is not a file of saved answers.");
        }
        return /** @type {[string, string]} */ ([name, rest.length ? rest.join(" ") : "1"]);
      });
    return this.amend(options);
  }

  async confirm() {
    if (this.options !== this.previewed) {
      throw new Error("The file is being read with your correction. Check the new preview first.");
    }
    try {
      this.report = await this.post(this.options, { "Idempotency-Key": this.key });
    } catch (error) {
      if (!(error instanceof ApiError && error.report)) {
        throw error;
      }
      this.report = /** @type {Report} */ (error.report);
    }
  }

  get holdsUnsavedCodes() {
    return Boolean(this.report?.codes) && !this.codesSaved;
  }
}
