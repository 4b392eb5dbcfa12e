/* Demand against seats while ballots come in, and after the draw who got which choice. */

import { h } from "../lib/dom.js";
import { dotted, formatNumber } from "../lib/format.js";
import { badge, button, card, facts } from "../lib/widgets.js";
import { padded, saveCsv, sectionLink, table, toCsv } from "./parts.js";

/**
 * @typedef {object} Demand
 * @property {string} section
 * @property {string} course
 * @property {string} title
 * @property {number} seats
 * @property {number} first
 * @property {number} ranked
 *
 * @typedef {object} Results
 * @property {number} entrants
 * @property {{rank: number, ranked: number, won: number, best: number}[]} ranks
 * @property {number} nothing
 * @property {number} placed
 * @property {number} unplaced
 */

const SHOWN = 50;

/** @param {Demand[]} demand those shortest of seats first */
export function demandCard(demand) {
  const headers = ["Section", "Course", "Seats", "First choices", "Ranked"];
  const rows = demand
    .slice(0, SHOWN)
    .map(({ section, course, title, seats, first, ranked }) => [
      sectionLink(section),
      dotted(course, title),
      formatNumber(seats),
      formatNumber(first),
      badge(formatNumber(ranked), ranked > seats ? "warn" : ""),
    ]);
  const save = () => {
    const all = demand.map((row) => [row.section, row.course, row.seats, row.first, row.ranked]);
    saveCsv("demand.csv", toCsv([headers, ...all]));
  };
  return card(
    "Demand",
    demand.length > 0 && button("Download", save, "small"),
    table(headers, rows, "Nobody has ranked anything yet."),
    demand.length > SHOWN &&
      padded(h("p", { class: "muted" }, `The ${SHOWN} shortest of seats. The download has all.`)),
  );
}

/**
 * @param {Results} results
 * @param {boolean} fill
 */
export function resultsCard({ entrants, ranks, nothing, placed, unplaced }, fill) {
  const totals = facts([
    ["Entrants", formatNumber(entrants)],
    ["Got none of their choices", formatNumber(nothing)],
    ["Placed in a free seat", fill && formatNumber(placed)],
    ["Still without a seat", fill && formatNumber(unplaced)],
  ]);
  const rows = ranks.map((row) => [row.rank, row.ranked, row.won, row.best].map(formatNumber));
  return card(
    "Results",
    null,
    padded(totals),
    table(["Choice", "Ranked one", "Got it", "Got it and none better"], rows),
  );
}
