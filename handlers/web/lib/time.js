/* The server's clock and the school's time zone. The device's own clock and zone are never used. */

import { language, t } from "./language.js";

const DAY = 86_400_000;
const CLOCK_STEP = 2000;

let zone = "UTC";
let skew = -Infinity;
let classes = { first: "", last: "" };

/**
 * The server read its time before the reply arrived, so a reading is late by the travel time and
 * never early: when a countdown ends, the server agrees. The least late reading is kept, unless
 * the difference is so large that a clock must have been set.
 * @param {string} serverNow just received
 */
export function adoptTime(serverNow) {
  const reading = Date.parse(serverNow) - Date.now();
  skew = reading > skew - CLOCK_STEP ? Math.max(skew, reading) : reading;
}

/**
 * @param {import("./types.js").Term} term just fetched
 * @param {{first: string, last: string} | null} [usual] the catalog's commonest dates, which stand
 *   for the term's where the registrar has set none
 */
export function adoptTerm(term, usual) {
  adoptTime(term.now);
  zone = term.timezone;
  classes = {
    first: term.first_day ?? usual?.first ?? "",
    last: term.last_day ?? usual?.last ?? "",
  };
}

/**
 * Whether the dates take in every day of classes, and so go without saying.
 * @param {string | null} from
 * @param {string | null} to
 */
export function spansTerm(from, to) {
  return (!from || from <= classes.first) && (!to || (classes.last !== "" && to >= classes.last));
}

/** Milliseconds since the epoch, on the server. */
export function now() {
  return Date.now() + skew;
}

/** @param {string | null | undefined} instant */
export function isFuture(instant) {
  return Boolean(instant) && Date.parse(instant ?? "") > now();
}

/** @param {string | null | undefined} instant */
export function isPast(instant) {
  return Boolean(instant) && !isFuture(instant);
}

/** @type {Map<string, Intl.DateTimeFormat>} */
const formats = new Map();

/**
 * @param {Intl.DateTimeFormatOptions} options
 * @param {string} [locale]
 */
function formatter(options, locale = language.locale) {
  const key = JSON.stringify([zone, options, locale]);
  let format = formats.get(key);
  if (!format) {
    const settings = /** @type {const} */ ({ timeZone: zone, hourCycle: "h23", ...options });
    try {
      format = new Intl.DateTimeFormat(locale, settings);
    } catch {
      /* The server's zone database may be newer than the browser's. */
      format = new Intl.DateTimeFormat(locale, { ...settings, timeZone: "UTC" });
    }
    formats.set(key, format);
  }
  return format;
}

const TIME = /** @type {const} */ ({ hour: "2-digit", minute: "2-digit" });
const DATE = /** @type {const} */ ({ month: "short", day: "numeric" });

/**
 * "Mon, Jan 11, 09:00 EST".
 * @param {string | number} instant
 */
export function formatInstant(instant) {
  const format = formatter({ weekday: "short", ...DATE, ...TIME, timeZoneName: "short" });
  return format.format(new Date(instant));
}

/**
 * A label for a chart's axis, as exact as its span calls for.
 * @param {number} instant
 * @param {number} span in milliseconds
 */
export function formatTick(instant, span) {
  const short = span < 600_000 ? { ...TIME, second: TIME.minute } : TIME;
  return formatter(span > 4 * DAY ? DATE : span > DAY ? { ...DATE, ...TIME } : short).format(
    instant,
  );
}

/**
 * "Jan 11".
 * @param {string} date YYYY-MM-DD
 */
export function formatDate(date) {
  return formatter({ ...DATE, timeZone: "UTC" }).format(new Date(date));
}

/**
 * The value for a datetime-local input, which the server reads back in the same zone.
 * @param {string | null | undefined} instant
 */
export function toLocalInput(instant) {
  if (!instant) {
    return "";
  }
  const format = formatter({ year: "numeric", month: "2-digit", day: "2-digit", ...TIME }, "en");
  const parts = format.formatToParts(new Date(instant));
  const part = Object.fromEntries(parts.map(({ type, value }) => [type, value]));
  return `${part.year}-${part.month}-${part.day}T${part.hour}:${part.minute}`;
}

/**
 * "2d 03:04:05", until the instant.
 * @param {string} instant
 */
export function formatCountdown(instant) {
  const left = Math.ceil(Math.max(0, Date.parse(instant) - now()) / 1000) * 1000;
  const days = Math.floor(left / DAY);
  const time = new Date(left).toISOString().slice(11, 19);
  return days > 0 ? t("countdown.days", { days, time }) : time;
}

/**
 * Wraps `task` so that a burst of calls runs it once, `delay` ms after the first.
 * @param {() => unknown} task
 * @param {number} delay
 */
export function coalesce(task, delay) {
  let pending = false;
  return () => {
    if (!pending) {
      pending = true;
      setTimeout(() => {
        pending = false;
        task();
      }, delay);
    }
  };
}
