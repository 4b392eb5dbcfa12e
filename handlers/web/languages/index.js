/* The languages of the student's page, by the first part of a browser's tag, each with its name in
 * itself. English is part of the page. Another is a fifth of the script's weight, so only its
 * readers fetch it. */

import { english } from "../lib/language.js";

/** @type {Record<string, {name: string, load: () => Promise<import("../lib/language.js").Catalog>}>} */
export const LANGUAGES = {
  en: { name: "English", load: async () => english },
  zh: { name: "简体中文", load: () => import("./zh.js") },
};
