import { h } from "../lib/dom.js";
import { count, formatBytes, formatNumber } from "../lib/format.js";
import { get } from "../lib/http.js";
import { icon } from "../lib/icons.js";
import { card, empty } from "../lib/widgets.js";
import { barChart, lineChart } from "./charts.js";
import { mailCard } from "./mail.js";
import { heading, padded, sectionLink, stat } from "./parts.js";
import { href } from "./router.js";
import { switchButton, termStatus } from "./term.js";

/** @import {Section, Term} from "../lib/types.js" */

/**
 * @typedef {object} Dashboard
 * @property {string} now
 * @property {number} students
 * @property {number} students_enrolled
 * @property {number} sections
 * @property {number} seats
 * @property {number} enrollments
 * @property {number} waiting
 * @property {{time: string, enrollments: number}[]} timeline
 * @property {import("./mail.js").Mail} mail
 * @property {Section[]} fullest
 * @property {Section[]} longest_waitlists
 * @property {Record<"connections" | "streams" | "pool_bytes", number>} server
 */

const SAMPLES_KEPT = 150;

/**
 * The server reports only the present, so its history is what this page has seen.
 * @type {(Dashboard["server"] & {time: number})[]}
 */
let samples = [];

/**
 * @param {Dashboard} data
 * @param {Term} term
 */
function setupCard({ sections, students, enrollments }, term) {
  /** @type {[boolean, string, string, string][]} */
  const steps = [
    [
      sections > 0,
      "Upload sections",
      "Your own export, as CSV or xlsx.",
      href("import", "sections"),
    ],
    [
      students > 0,
      "Upload students",
      "You get an access code for each.",
      href("import", "students"),
    ],
    [term.open, "Set times and open", "Or let a lottery share out the seats.", href("term")],
  ];
  const items = steps.map(([done, title, hint, address], at) =>
    h(
      "li",
      { class: done ? "good" : "accent" },
      h(
        "span",
        { class: "step" },
        done ? [icon("check"), h("span", { class: "sr-only" }, "Done:")] : at + 1,
      ),
      h("div", {}, h("a", { href: address }, title), h("p", { class: "detail muted" }, hint)),
    ),
  );
  return (
    !enrollments &&
    steps.some(([done]) => !done) &&
    card("Get the term ready", null, h("ol", { class: "steps" }, items))
  );
}

/** @param {Section} section */
function barLabel({ id, title }) {
  return [sectionLink(id), " ", h("span", { class: "muted" }, title)];
}

/** @param {Dashboard} data */
function rankings({ fullest, longest_waitlists: longest }) {
  /* Seats that a cross-listed section's students hold count as taken. */
  const full = fullest
    .map((section) => {
      const amount = Math.max(section.enrolled, section.capacity - section.free);
      const value = `${amount}/${section.capacity}`;
      return { label: barLabel(section), amount, limit: section.capacity, value };
    })
    .filter(({ amount }) => amount > 0)
    .sort((a, b) => b.amount / b.limit - a.amount / a.limit || b.amount - a.amount);
  const waits = longest.map((section) => ({
    label: barLabel(section),
    amount: section.waiting,
    limit: 0,
    value: formatNumber(section.waiting),
  }));
  return [
    card(
      "Fullest sections",
      null,
      full.length
        ? barChart(full, "accent")
        : empty("chart", "No seats taken", "The sections nearest to capacity are listed here."),
    ),
    card(
      "Longest waitlists",
      null,
      waits.length
        ? barChart(waits, "warn")
        : empty("clock", "Nobody is waiting", "Long lines show where another section is needed."),
    ),
  ];
}

/** @param {Dashboard} data */
function serverCards({ now, server }) {
  samples = [...samples, { ...server, time: Date.parse(now) }].slice(-SAMPLES_KEPT);
  /** @param {keyof Dashboard["server"]} name */
  const series = (name) => samples.map((sample) => ({ time: sample.time, value: sample[name] }));
  const unit = server.pool_bytes > 2 ** 21 ? 2 ** 20 : 2 ** 10;
  return [
    card(
      "Connections",
      h(
        "span",
        { class: "muted" },
        `${formatNumber(server.connections)} open, ${count(server.streams, "live stream")}`,
      ),
      padded(lineChart("Connections", series("connections"), formatNumber)),
    ),
    card(
      "Pool memory",
      h("span", { class: "muted" }, formatBytes(server.pool_bytes)),
      padded(lineChart("Pool memory", series("pool_bytes"), formatBytes, unit)),
    ),
  ];
}

/** @type {import("./router.js").View} */
export async function dashboardView(_, term) {
  /** @type {Dashboard} */
  const data = await get("/admin/dashboard");
  const timeline = data.timeline.map(({ time, enrollments }) => ({
    time: Date.parse(time),
    value: enrollments,
  }));
  const taken = data.seats ? Math.round((100 * data.enrollments) / data.seats) : 0;
  return [
    heading("Dashboard", termStatus(term), switchButton(term)),
    setupCard(data, term),
    h(
      "div",
      { class: "stats", key: "stats" },
      stat("Enrolments", data.enrollments, `${taken}% of ${count(data.seats, "seat")}`),
      stat("Students enrolled", data.students_enrolled, `of ${count(data.students, "student")}`),
      stat("Waiting", data.waiting, "waitlist entries"),
      stat("Sections", data.sections, "in the catalog"),
    ),
    card(
      "Enrolments over time",
      null,
      data.enrollments && timeline.length
        ? padded(lineChart("Enrolments", timeline, formatNumber))
        : empty("chart", "No enrolments yet", "This chart moves as students enrol."),
    ),
    mailCard(data.mail, term),
    h("div", { class: "pair" }, rankings(data), serverCards(data)),
  ];
}
