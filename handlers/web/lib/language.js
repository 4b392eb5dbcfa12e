/* The page's words. A language is one file in ../languages/. */

import { locale, page, server } from "../languages/en.js";

/**
 * @typedef {keyof typeof page} Key
 * @typedef {Record<string, string | number>} Values
 * @typedef {object} Catalog
 * @property {string} locale
 * @property {Record<string, string>} page
 * @property {Record<string, string>} server the keys of registry/rules/wording.h
 */

/* Not `import *`, for which the bundler would make a script of its helper, and so a request. */
export const english = { locale, page, server };

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

/** @param {Catalog} catalog */
function equip(catalog) {
  return {
    ...catalog,
    numbers: new Intl.NumberFormat(catalog.locale),
    lists: new Intl.ListFormat(catalog.locale),
    plurals: new Intl.PluralRules(catalog.locale),
  };
}

/** The language in use. The registrar's page never changes it. */
export let language = equip(english);

/** @param {Catalog} catalog */
export function setLanguage(catalog) {
  language = equip(catalog);
  document.documentElement.lang = language.locale;
}

/**
 * Inside a sentence, what dir="auto" is to an element: right-to-left text cannot reorder the rest.
 * @param {string} text
 */
export function isolate(text) {
  return RIGHT_TO_LEFT.test(text) ? `\u2068${text}\u2069` : text;
}

/**
 * @param {string} template
 * @param {Values} values
 */
export function fill(template, values) {
  return template.replace(/\{(\w+)\}/g, (_, name) => {
    const value = values[name] ?? "";
    return typeof value === "number" ? language.numbers.format(value) : isolate(value);
  });
}

/**
 * The page's words for a key. With a `count`, a row "KEY#one" (or "#few", and so on) comes first.
 * @param {Key} key
 * @param {Values} [values]
 */
export function t(key, values = {}) {
  const { page: rows, plurals } = language;
  const form = typeof values.count === "number" && rows[`${key}#${plurals.select(values.count)}`];
  return fill(form || (rows[key] ?? page[key]), values);
}
