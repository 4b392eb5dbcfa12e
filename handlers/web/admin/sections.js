/* The list of sections, and one section with its class list. */

import { h } from "../lib/dom.js";
import { count, dotted, formatCredits } from "../lib/format.js";
import { searchBox } from "../lib/forms.js";
import { get, query, url } from "../lib/http.js";
import { icon } from "../lib/icons.js";
import { formatInstant } from "../lib/time.js";
import { button, card, empty, facts, meetingLines, pager, seatCount } from "../lib/widgets.js";
import { historyCard } from "./history.js";
import {
  askToCancel,
  heading,
  padded,
  saveCsv,
  sectionLink,
  stat,
  studentLink,
  table,
  toCsv,
} from "./parts.js";
import { currentTrail, href, refine, turnTo } from "./router.js";
import { editSection } from "./section_form.js";

/** @import {Problem, Section, SectionPage} from "../lib/types.js" */

/**
 * @typedef {{student: string, name: string, email: string, since: string}} Person
 * @typedef {object} Roster
 * @property {(Person & {credits: number})[]} enrolled
 * @property {(Person & {position: number, problems: Problem[]})[]} waitlist
 */

/** @param {string} q */
async function sectionList(q) {
  const trail = currentTrail();
  /** @type {SectionPage} */
  const { sections, total, next } = await get(
    `/admin/sections?${query({ q, cursor: trail.at(-1) })}`,
  );
  const rows = sections.map((section) => [
    sectionLink(section.id),
    [
      h("strong", {}, section.course),
      " ",
      section.title,
      h("span", { class: "detail muted" }, dotted(section.component, section.instructor)),
    ],
    meetingLines(section),
    h("span", { class: "nowrap" }, `${section.enrolled} / ${section.capacity}`),
    section.waiting,
    seatCount({ ...section, waiting: 0 }),
  ]);
  const none = q
    ? empty("search", "No sections match", "Try fewer words.")
    : empty("book", "No sections yet", "Upload your catalog, or add sections one by one.");
  return [
    heading(
      "Sections",
      h("span", { role: "status" }, count(total, "section")),
      h("a", { class: "button", href: href("import", "sections") }, icon("upload"), "Upload"),
      button([icon("plus"), "Add section"], () => editSection(null), "primary"),
    ),
    h(
      "section",
      { class: "card" },
      h(
        "div",
        { class: "toolbar" },
        searchBox("Search course, title or instructor", q, (value) => refine({ q: value })),
      ),
      rows.length
        ? table(["Section", "Course", "Meets", "Enrolled", "Waiting", "Seats"], rows)
        : none,
      pager(trail, next, turnTo),
    ),
  ];
}

/**
 * @param {string} id
 * @param {Roster} roster
 */
function rosterCards(id, { enrolled, waitlist }) {
  const download = () => {
    const rows = enrolled.map(({ student, name, email, credits }) => [
      student,
      name,
      email,
      credits,
    ]);
    saveCsv(`${id}.csv`, toCsv([["student", "name", "email", "credits"], ...rows]));
  };
  const seated = enrolled.map((one) => [
    studentLink(one.student),
    one.name,
    one.email,
    one.credits,
    formatInstant(one.since),
  ]);
  const waiting = waitlist.map((one) => [
    one.position,
    studentLink(one.student),
    one.name,
    one.problems.map(({ detail }) => detail).join(" "),
    formatInstant(one.since),
  ]);
  return [
    card(
      "Class list",
      seated.length > 0 && button([icon("download"), "Download"], download, "small"),
      table(["Student", "Name", "Email", "Credits", "Since"], seated, "Nobody is enrolled."),
    ),
    card(
      "Waitlist",
      null,
      table(
        ["Place", "Student", "Name", "Waiting because", "Since"],
        waiting,
        "Nobody is waiting.",
      ),
    ),
  ];
}

/** @param {Section} section */
function detailsCard(section) {
  /** @type {(text: string, enforced: boolean) => string} */
  const requisite = (text, enforced) => text && `${text} (${enforced ? "enforced" : "shown only"})`;
  const reserved = section.reserved.map(({ group, seats, until }) =>
    h("p", {}, `${count(seats, "seat")} for ${group}`, until && ` until ${formatInstant(until)}`),
  );
  const details = facts([
    ["Meets", meetingLines(section)],
    ["Instructor", section.instructor],
    ["Credits", formatCredits(section)],
    ["Prerequisites", requisite(section.prerequisites, section.prerequisites_enforced)],
    ["Corequisites", requisite(section.corequisites, section.corequisites_enforced)],
    ["Cross-listed", section.crosslist],
    ["Reserved", reserved.length > 0 && reserved],
    ["Description", section.description],
  ]);
  return card("Details", null, padded(details));
}

/** @param {string} id */
async function sectionPage(id) {
  const path = url`/sections/${id}`;
  /** @type {[Section, Roster, Element]} */
  const [section, roster, events] = await Promise.all([
    get(`/admin${path}`),
    get(`/admin${path}/roster`),
    historyCard(path, "Student"),
  ]);
  const warning = `This drops ${count(section.enrolled, "student")} and ${section.waiting} waiting, each with a notice, and takes the section out of the catalog.`;
  const cancel = () =>
    askToCancel({
      view: "sections",
      id,
      title: `Cancel ${id}?`,
      warning,
      confirm: "Cancel section",
    });
  return [
    heading(
      dotted(section.course, section.title),
      dotted(`Section ${id}`, section.component),
      button("Cancel section", cancel, "danger"),
      button("Edit", () => editSection(section), "primary"),
    ),
    h(
      "div",
      { class: "stats" },
      stat("Capacity", section.capacity),
      stat("Enrolled", section.enrolled),
      stat("Free", section.free),
      stat("Waiting", section.waiting),
    ),
    detailsCard(section),
    rosterCards(id, roster),
    events,
  ];
}

/** @type {import("./router.js").View} */
export function sectionsView({ id, params }) {
  return id ? sectionPage(id) : sectionList(params.get("q") ?? "");
}
