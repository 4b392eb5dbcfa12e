/* The weekly timetable. */

import { h } from "./dom.js";
import { dotted, formatSpan, sentenceCase } from "./format.js";
import { DAYS, meetingsCollide, meetsInWeek, minutesOf } from "./meetings.js";

/** @import {Meeting, Section} from "./types.js" */

/**
 * @typedef {"enrolled" | "leaving" | "cart" | "waiting" | "preview"} Standing
 * @typedef {{section: Section, standing: Standing}} Entry
 * @typedef {Entry & {meeting: Meeting, from: number, to: number, lane: number, lanes: number}} Block
 */

const HUES = [222, 158, 28, 280, 190, 328, 88, 252];
const STANDINGS = {
  enrolled: "enrolled",
  leaving: "to be dropped",
  cart: "in cart",
  waiting: "waitlisted",
  preview: "preview",
};

/** @type {Map<string, number>} */
const hues = new Map();

/**
 * A course keeps its colour for as long as the page is open.
 * @param {string} course
 */
export function hueOf(course) {
  const hue = hues.get(course) ?? HUES[hues.size % HUES.length];
  hues.set(course, hue);
  return hue;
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

/** @param {Entry} entry */
function takesTime({ standing }) {
  return standing !== "leaving" && standing !== "waiting";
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
function blockView({ section, standing, meeting, from, to, lane, lanes }, collides, top, length) {
  const style = {
    "--hue": standing === "preview" ? HUES[0] : hueOf(section.course),
    top: `${(100 * (from - top)) / length}%`,
    height: `${(100 * (to - from)) / length}%`,
    left: `${(100 * lane) / lanes}%`,
    width: `${100 / lanes}%`,
  };
  const time = `${meeting.start}–${meeting.end}`;
  const state = dotted(STANDINGS[standing], collides && "collides");
  const title = dotted(section.id, section.title, time, formatSpan(meeting), meeting.room, state);
  return h(
    "li",
    { class: `block ${standing}${collides ? " collides" : ""}`, style, title, key: section.id },
    h(
      "div",
      { "aria-hidden": true },
      h("strong", {}, breakable(section.course)),
      h("span", {}, time),
      h("span", {}, formatSpan(meeting) || meeting.room),
    ),
    h("span", { class: "sr-only" }, title),
  );
}

/**
 * @param {Entry[]} entries
 * @param {string | null} firstDay of the term
 * @param {number} [week] of the term to show; 0 lays all weeks over each other
 */
export function timetable(entries, firstDay, week = 0) {
  const all = entries.flatMap((entry) =>
    entry.section.meetings.map((meeting) => {
      const [from, to] = minutesOf(meeting);
      return { ...entry, meeting, from, to, lane: 0, lanes: 1 };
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
    const name = sentenceCase(day);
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
