/* Sections, numbers and lists in words. */

import { DAYS } from "./meetings.js";
import { formatDate, spansTerm } from "./time.js";

/** @import {Choice, Meeting, Section} from "./types.js" */

const numbers = new Intl.NumberFormat("en");
const lists = new Intl.ListFormat("en");

/** @param {number} value */
export function formatNumber(value) {
  return numbers.format(value);
}

/**
 * "1 seat", "2 seats".
 * @param {number} value
 * @param {string} noun
 */
export function count(value, noun) {
  return `${formatNumber(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** @param {string[]} words */
export function formatList(words) {
  return lists.format(words);
}

/** @param {number} bytes */
export function formatBytes(bytes) {
  const mebibytes = bytes / 2 ** 20;
  return mebibytes < 1 ? `${Math.round(bytes / 1024)} KiB` : `${Number(mebibytes.toFixed(1))} MiB`;
}

/**
 * "section_full" becomes "Section full".
 * @param {string} name
 */
export function sentenceCase(name) {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
}

/**
 * Joins the parts that are not empty.
 * @param {(string | false | null | undefined)[]} parts
 */
export function dotted(...parts) {
  return parts.filter(Boolean).join(" · ");
}

/**
 * "1-3, 5", which parseWeeks reads back.
 * @param {number[]} weeks in order
 */
export function formatWeekList(weeks) {
  const firsts = weeks.filter((week) => !weeks.includes(week - 1));
  const lasts = weeks.filter((week) => !weeks.includes(week + 1));
  return firsts
    .map((first, at) => (first === lasts[at] ? first : `${first}-${lasts[at]}`))
    .join(", ");
}

/**
 * "odd" or "even" if the list is all of those weeks, and otherwise as formatWeekList.
 * @param {number[]} weeks
 */
export function formatWeeks(weeks) {
  if (weeks.length >= 26 && weeks.every((week) => week % 2 === weeks[0] % 2)) {
    return weeks[0] % 2 ? "odd" : "even";
  }
  return formatWeekList(weeks);
}

/**
 * The part of the term that a meeting keeps to, or "".
 * @param {Meeting} meeting
 */
export function formatSpan({ start_date: from, end_date: to, weeks }) {
  const dates =
    from && to
      ? [...new Set([from, to])].map(formatDate).join("–")
      : (from && `from ${formatDate(from)}`) || (to && `until ${formatDate(to)}`);
  const list = formatWeeks(weeks);
  return dotted(
    !spansTerm(from, to) && dates,
    list && (/^\d/.test(list) ? `weeks ${list}` : `${list} weeks`),
  );
}

/** @param {Meeting} meeting */
export function formatMeeting(meeting) {
  const days = DAYS.filter((day) => meeting.days.includes(day)).map(sentenceCase);
  const time = meeting.start ? `${meeting.start}–${meeting.end}` : "time to be arranged";
  return dotted(sentenceCase([...days, time].join(" ")), formatSpan(meeting), meeting.room);
}

/**
 * A line for each meeting.
 * @param {Section} section
 */
export function formatMeetings(section) {
  const lines = [...section.meetings, ...section.untimed_meetings].map(formatMeeting);
  return lines.length ? lines : ["Time to be arranged"];
}

/** @param {Section} section */
export function formatCredits({ credits, max_credits: most, credits_either: either }) {
  if (most !== null && most > (credits ?? 0)) {
    return `${credits ?? 0}${either ? " or " : "–"}${most} credits`;
  }
  return credits === null ? "" : count(credits, "credit");
}

/** @param {Choice} choice */
export function idOf(choice) {
  return typeof choice === "string" ? choice : choice.section;
}
