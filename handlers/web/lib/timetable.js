/* The weekly timetable. */

import { h } from "./dom.js";
import { dotted, formatDay, formatSpan, nameOf } from "./format.js";
import { t } from "./language.js";
import { DAYS, meetingsCollide, meetsInWeek, minutesOf } from "./meetings.js";

/** @import {Meeting, Section} from "./types.js" */

/**
 * @typedef {"enrolled" | "leaving" | "cart" | "waiting" | "preview" | "blocked"} Standing
 * @typedef {{section: Pick<Section, "id" | "course" | "title" | "meetings">, standing: Standing}} Drawn
 * @typedef {{section: Section, standing: Standing}} Entry
 * @typedef {Drawn & {meeting: Meeting, hue?: number, from: number, to: number, lane: number, lanes: number}} Block
 */

const HUES = [222, 158, 28, 280, 190, 328, 88, 50];

/** @type {Map<string, number>} */
let hues = new Map();

/**
 * A course's colour follows from its code, and so is the same after a reload. Of two that would
 * share one, the later in the alphabet takes the next that is free.
 * @param {string[]} courses
 * @param {Map<string, number>} [settled] those that have theirs already
 */
function shareHues(courses, settled) {
  const shares = new Map(settled);
  for (const course of [...new Set(courses)].filter((one) => !shares.has(one)).sort()) {
    const own = [...course].reduce((sum, letter) => (31 * sum + letter.charCodeAt(0)) % 65521, 0);
    const order = HUES.map((_, step) => HUES[(own + step) % HUES.length]);
    const taken = [...shares.values()];
    shares.set(course, order.find((hue) => !taken.includes(hue)) ?? order[0]);
  }
  return shares;
}

/** @param {string[]} courses all that the page shows in colour, so that its parts agree */
export function colourCourses(courses) {
  hues = shareHues(courses);
}

/** @param {string} course */
export function hueOf(course) {
  return shareHues([course], hues).get(course);
}

/**
 * Sets blocks that share an hour side by side.
 * @param {Block[]} blocks of one day
 */
function assignLanes(blocks) {
  /** @type {Block[]} */
  let cluster = [];
  for (const block of blocks.sort((a, b) => a.from - b.from)) {
    const running = cluster.filter((other) => other.to > block.from);
    cluster = running.length ? [...cluster, block] : [block];
    while (running.some((other) => other.lane === block.lane)) {
      block.lane++;
    }
    const lanes = Math.max(...cluster.map((other) => other.lane)) + 1;
    cluster.forEach((other) => (other.lanes = lanes));
  }
  return blocks;
}

/** @param {Drawn} entry */
function takesTime({ standing }) {
  return !["leaving", "waiting", "blocked"].includes(standing);
}

/**
 * In a narrow block, a course code breaks between its subject and its number.
 * @param {string} course
 */
function breakable(course) {
  const at = Math.max(0, course.search(/\d/));
  return [course.slice(0, at), h("wbr"), course.slice(at)];
}

/**
 * @param {Block} block
 * @param {boolean} collides
 * @param {number} top the minute at which the grid starts
 * @param {number} length of the grid, in minutes
 */
function blockView(
  { section, standing, meeting, hue, from, to, lane, lanes },
  collides,
  top,
  length,
) {
  const style = {
    "--hue": standing === "preview" ? HUES[0] : hue,
    top: `${(100 * (from - top)) / length}%`,
    height: `${(100 * (to - from)) / length}%`,
    left: `${(100 * lane) / lanes}%`,
    width: `${100 / lanes}%`,
  };
  const time = `${meeting.start}–${meeting.end}`;
  const state = dotted(t(`standing.${standing}`), collides && t("standing.collides"));
  const title = dotted(
    nameOf(section),
    section.title,
    time,
    formatSpan(meeting),
    meeting.room,
    state,
  );
  return h(
    "li",
    { class: `block ${standing}${collides ? " collides" : ""}`, style, title, key: section.id },
    h(
      "div",
      { "aria-hidden": true },
      h("strong", { dir: "auto" }, breakable(section.course)),
      h("span", {}, time),
      h("span", {}, formatSpan(meeting) || meeting.room),
    ),
    h("span", { class: "sr-only" }, title),
  );
}

/**
 * @param {Drawn[]} entries
 * @param {string | null} firstDay of the term
 * @param {number} [week] of the term to show; 0 lays all weeks over each other
 */
export function timetable(entries, firstDay, week = 0) {
  const shares = shareHues(
    entries.map(({ section }) => section.course),
    hues,
  );
  const all = entries.flatMap((entry) =>
    entry.section.meetings.map((meeting) => {
      const [from, to] = minutesOf(meeting);
      return {
        ...entry,
        meeting,
        hue: shares.get(entry.section.course),
        from,
        to,
        lane: 0,
        lanes: 1,
      };
    }),
  );
  const first = Math.floor(Math.min(8 * 60, ...all.map((block) => block.from)) / 60);
  const last = Math.ceil(Math.max(18 * 60, ...all.map((block) => block.to)) / 60);
  const days = DAYS.filter((day, at) => at < 5 || all.some((b) => b.meeting.days.includes(day)));

  const columns = days.map((day) => {
    const blocks = all
      .filter(({ meeting }) => meeting.days.includes(day))
      .filter(({ meeting }) => !week || !firstDay || meetsInWeek(meeting, day, week, firstDay))
      .map((block) => ({ ...block, meeting: { ...block.meeting, days: [day] } }));
    const views = assignLanes(blocks).map((block) => {
      const rivals = blocks.filter(
        (other) => other.section.id !== block.section.id && takesTime(other),
      );
      const collides =
        takesTime(block) &&
        rivals.some((other) => meetingsCollide(block.meeting, other.meeting, firstDay));
      return blockView(block, collides, first * 60, (last - first) * 60);
    });
    const name = formatDay(day);
    const heading = h("span", { class: "day-name", "aria-hidden": true }, name);
    return h("div", { class: "day", key: day }, heading, h("ul", { "aria-label": name }, views));
  });
  const hours = Array.from({ length: last - first }, (_, at) =>
    h("span", {}, `${String(first + at).padStart(2, "0")}:00`),
  );
  return h(
    "div",
    { class: "timetable", style: { "--hours": last - first } },
    h("div", { class: "hours", "aria-hidden": true }, hours),
    columns,
  );
}
