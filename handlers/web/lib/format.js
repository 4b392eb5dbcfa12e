/* Sections, numbers and lists in words. */

import { isolate, language, t } from "./language.js";
import { DAYS } from "./meetings.js";
import { formatDate, spansTerm } from "./time.js";

/** @import {Choice, Meeting, Section} from "./types.js" */

/** @param {number} value */
export function formatNumber(value) {
  return language.numbers.format(value);
}

/**
 * "1 seat", "2 seats", for the registrar's page, which is in English.
 * @param {number} value
 * @param {string} noun
 */
export function count(value, noun) {
  return `${formatNumber(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** @param {string[]} words */
export function formatList(words) {
  return language.lists.format(words);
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
  return parts.flatMap((part) => (part ? isolate(part) : [])).join(" · ");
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
      : (from && t("span.from", { date: formatDate(from) })) ||
        (to && t("span.until", { date: formatDate(to) }));
  const list = formatWeeks(weeks);
  return dotted(
    !spansTerm(from, to) && dates,
    list === "odd" || list === "even" ? t(`span.${list}`) : list && t("span.weeks", { list }),
  );
}

/** @param {string} day one of DAYS */
export function formatDay(day) {
  return t(/** @type {"day.mon"} */ (`day.${day}`));
}

/** @param {Pick<Meeting, "days" | "start" | "end">} meeting */
export function formatWhen({ days, start, end }) {
  const names = DAYS.filter((day) => days.includes(day)).map(formatDay);
  const time = start ? `${start}–${end}` : t("meeting.untimed");
  return sentenceCase([...names, time].join(" "));
}

/** @param {Meeting} meeting */
export function formatMeeting(meeting) {
  return dotted(formatWhen(meeting), formatSpan(meeting), meeting.room);
}

/**
 * A line for each meeting.
 * @param {Section} section
 */
export function formatMeetings(section, rooms = true) {
  const lines = [...section.meetings, ...section.untimed_meetings].map((meeting) =>
    formatMeeting(rooms ? meeting : { ...meeting, room: "" }),
  );
  return lines.length ? lines : [sentenceCase(t("meeting.untimed"))];
}

/** @param {Pick<Section, "credits" | "max_credits"> & {credits_either?: boolean}} section */
export function formatCredits({ credits, max_credits: most, credits_either: either }) {
  if (most !== null && most > (credits ?? 0)) {
    return t(either ? "credits.either" : "credits.range", { least: credits ?? 0, most });
  }
  return credits === null ? "" : t("credits.count", { count: credits });
}

/**
 * A course's code without what the rules ignore in it.
 * @param {string} course
 */
export function courseKey(course) {
  return course.replace(/[ _-]/g, "").toLowerCase();
}

/**
 * A section in a sentence: "CS101-1", but "MATH-1010 (69689)" where the id hides the course.
 * @param {Pick<Section, "id" | "course">} section
 */
export function nameOf({ id, course }) {
  return courseKey(id).startsWith(courseKey(course)) ? id : t("section.name", { course, id });
}

/** @param {Section[]} sections */
export function namesOf(sections) {
  return formatList(sections.map(nameOf));
}

/** @param {Choice} choice */
export function idOf(choice) {
  return typeof choice === "string" ? choice : choice.section;
}
