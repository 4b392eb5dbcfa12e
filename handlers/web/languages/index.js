/* The languages of the student's page, by the first part of a browser's tag. They are bundled with
 * it: one compresses to a few kilobytes, and a request of its own would cost a round trip. */

import * as en from "./en.js";
import * as zh from "./zh.js";

/** @type {Record<string, import("../lib/language.js").Catalog>} */
export const LANGUAGES = { en, zh };
