/* When meetings collide, for previews. It follows registry/rules/meetings.c, which decides. */

/** @import {Meeting, Section} from "./types.js" */

export const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

export const MAX_WEEKS = 64;

/** @param {string | null} date to be counted in days since 1970; 0 if there is none */
function dayNumber(date) {
  return date ? Date.parse(date) / 86_400_000 : 0;
}

/** @param {number} date */
function weekday(date) {
  return (date + 3) % 7;
}

/** @param {number} date */
function mondayOf(date) {
  return date && date - weekday(date);
}

/**
 * The start and end, in minutes since midnight.
 * @param {Meeting} meeting
 */
export function minutesOf({ start, end }) {
  return [start ?? "", end ?? ""].map(
    (time) => 60 * Number(time.slice(0, 2)) + Number(time.slice(3)),
  );
}

/**
 * The Monday from which the meeting's weeks count, or 0 if no date is known.
 * @param {Meeting} meeting
 * @param {string | null} firstDay
 */
function weekOneOf({ start_date: start, end_date: end, weeks }, firstDay) {
  const monday = mondayOf(dayNumber(firstDay ?? start));
  if (firstDay || !start || !end || !weeks.length || Math.max(...weeks) >= MAX_WEEKS - 1) {
    return monday;
  }
  /* Weeks 9 to 16 of a meeting whose dates span eight weeks count from the term's start. */
  const lead = 7 * (weeks[0] - 1);
  return monday + lead > dayNumber(end) ? monday - lead : monday;
}

/**
 * @param {Meeting} meeting
 * @param {number} weekOne
 * @param {number} date
 */
function fallsOn(meeting, weekOne, date) {
  return (
    meeting.days.includes(DAYS[weekday(date)]) &&
    date >= dayNumber(meeting.start_date) &&
    date <= (dayNumber(meeting.end_date) || Infinity) &&
    (!meeting.weeks.length || meeting.weeks.includes(Math.floor((date - weekOne) / 7) + 1))
  );
}

/**
 * @param {Meeting} meeting
 * @param {string} day
 * @param {number} week from 1
 * @param {string} firstDay of the term
 */
export function meetsInWeek(meeting, day, week, firstDay) {
  const weekOne = mondayOf(dayNumber(firstDay));
  return fallsOn(meeting, weekOne, weekOne + 7 * (week - 1) + DAYS.indexOf(day));
}

/**
 * The date of the Monday of each week of classes.
 * @param {string} firstDay
 * @param {string} lastDay
 */
export function termWeeks(firstDay, lastDay) {
  const weekOne = mondayOf(dayNumber(firstDay));
  const length = Math.min(MAX_WEEKS, Math.floor((dayNumber(lastDay) - weekOne) / 7) + 1);
  return Array.from({ length }, (_, at) => new Date((weekOne + 7 * at) * 86_400_000).toISOString());
}

/**
 * @param {Meeting} a
 * @param {Meeting} b
 * @param {string | null} firstDay of the term
 */
export function meetingsCollide(a, b, firstDay) {
  const [[startA, endA], [startB, endB]] = [minutesOf(a), minutesOf(b)];
  if (startA >= endB || startB >= endA || !a.days.some((day) => b.days.includes(day))) {
    return false;
  }
  return shareDate(a, b, firstDay);
}

/**
 * @param {Meeting} a
 * @param {Meeting} b
 * @param {string | null} firstDay
 */
function shareDate(a, b, firstDay) {
  const [ownA, ownB] = [weekOneOf(a, firstDay), weekOneOf(b, firstDay)];
  if (!ownA && !ownB) {
    return !a.weeks.length || !b.weeks.length || a.weeks.some((week) => b.weeks.includes(week));
  }
  const [oneA, oneB] = [ownA || ownB, ownB || ownA];
  const starts = [dayNumber(a.start_date), dayNumber(b.start_date)];
  const from = Math.max(...starts, a.weeks.length && oneA, b.weeks.length && oneB);
  const span = a.weeks.length || b.weeks.length ? 7 * MAX_WEEKS : 7;
  for (let date = from; date < from + span; date++) {
    if (fallsOn(a, oneA, date) && fallsOn(b, oneB, date)) {
      return true;
    }
  }
  return false;
}

/**
 * @param {Section} a
 * @param {Section} b
 * @param {string | null} firstDay of the term
 */
export function sectionsCollide(a, b, firstDay) {
  return a.meetings.some((one) =>
    b.meetings.some((other) => meetingsCollide(one, other, firstDay)),
  );
}
