/* The list of sections, and one section with its class list. */

import { h } from "../lib/dom.js";
import { count, dotted } from "../lib/format.js";
import { searchBox, select, withValue } from "../lib/forms.js";
import { API, get, getSections, query, url } from "../lib/http.js";
import { icon } from "../lib/icons.js";
import { formatInstant } from "../lib/time.js";
import {
  badge,
  button,
  card,
  downloadLink,
  empty,
  meetingLines,
  pager,
  seatCount,
} from "../lib/widgets.js";
import { historyCard } from "./history.js";
import {
  askToCancel,
  heading,
  saveCsv,
  sectionLink,
  stat,
  studentLink,
  table,
  toCsv,
} from "./parts.js";
import { formatActor, loadMember, may, member } from "./role.js";
import { currentTrail, href, refine, turnTo } from "./router.js";
import { detailsCard } from "./section_details.js";
import { editSection } from "./section_form.js";
import { addToClass, grantOverride, revokeOverride } from "./student_actions.js";

/** @import {Problem, Rule, Section, SectionPage} from "../lib/types.js" */

/**
 * @typedef {{student: string, name: string, email: string, since: string}} Person
 * @typedef {object} Roster
 * @property {(Person & {credits: number})[]} enrolled
 * @property {(Person & {credits: number})[]} withdrawn
 * @property {(Person & {position: number, problems: Problem[]})[]} waitlist
 * @property {Record<"student" | "rule" | "actor" | "time", string>[]} [overrides]
 */

/** @typedef {{q: string, subject: string, seats: string}} Filters */

/**
 * By the catalog's parameter: a label, and the same test for a list that is here already.
 * @type {Record<string, [string, (section: Section) => boolean]>}
 */
const SEATS = {
  "": ["Full or not", () => true],
  open: ["With free seats", ({ free }) => free > 0],
  full: ["Full", ({ free }) => free <= 0],
  waitlisted: ["With a waitlist", ({ waiting }) => waiting > 0],
};

/**
 * A department's or an instructor's sections that pass the filters, on one page.
 * @param {Filters} filters
 */
async function ownSections({ q, subject, seats }) {
  await loadMember();
  const words = q.toLowerCase().split(" ");
  const own = /** @type {(Section & {subject: string})[]} */ (
    await getSections(member.sections ?? [])
  );
  const sections = own.filter((one) => {
    const text = [one.id, one.course, one.title, one.instructor].join(" ").toLowerCase();
    return (
      words.every((word) => text.includes(word)) &&
      (!subject || one.subject === subject) &&
      SEATS[seats][1](one)
    );
  });
  return { sections, total: sections.length, next: null, subjects: own };
}

/**
 * @param {Filters} filters
 * @param {string} [cursor]
 */
async function allSections({ q, subject, seats }, cursor) {
  const asked = query({ q, sort: "relevance", subject, [seats]: seats !== "", cursor });
  /** @type {[SectionPage, {subjects: {subject: string}[]}]} */
  const [page, { subjects }] = await Promise.all([
    get(`/admin/sections?${asked}`),
    get("/subjects"),
  ]);
  return { ...page, subjects };
}

/**
 * @param {Filters} filters
 * @param {{subject: string}[]} subjects
 */
function toolbar({ q, subject, seats }, subjects) {
  /** @type {(label: string, name: string) => import("../lib/dom.js").Props} */
  const props = (label, name) => ({
    "aria-label": label,
    onchange: withValue((value) => refine({ [name]: value })),
  });
  const names = new Set(["", ...subjects.map((one) => one.subject), subject]);
  return h(
    "div",
    { class: "toolbar" },
    searchBox("Search course, title or instructor", q, (value) => refine({ q: value })),
    select(
      [...names].map((name) => [name, name || "All subjects"]),
      subject,
      props("Subject", "subject"),
    ),
    select(
      Object.entries(SEATS).map(([name, [label]]) => [name, label]),
      seats,
      props("Seats", "seats"),
    ),
  );
}

/** @param {URLSearchParams} params */
async function sectionList(params) {
  const [q, subject, seats] = ["q", "subject", "seats"].map((name) => params.get(name) ?? "");
  const filters = { q, subject, seats: Object.hasOwn(SEATS, seats) ? seats : "" };
  const trail = currentTrail();
  const { sections, total, next, subjects } = member.sections
    ? await ownSections(filters)
    : await allSections(filters, trail.at(-1));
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
  const none =
    q || subject || seats
      ? empty("search", "No sections match", "Try fewer words or filters.")
      : empty(
          "book",
          "No sections yet",
          member.sections
            ? "The registrar decides which sections are yours."
            : "Upload your catalog, or add sections one by one.",
        );
  return [
    heading(
      "Sections",
      h("span", { role: "status" }, count(total, "section")),
      may("POST", "/import/{table}") &&
        h("a", { class: "button", href: href("import", "sections") }, icon("upload"), "Upload"),
      may("POST", "/sections") &&
        button([icon("plus"), "Add section"], () => editSection(null), "primary"),
    ),
    h(
      "section",
      { class: "card" },
      toolbar(filters, subjects),
      rows.length
        ? table(["Section", "Course", "Meets", "Enrolled", "Waiting", "Seats"], rows)
        : none,
      pager(trail, next, turnTo),
    ),
  ];
}

/**
 * @param {Section} section
 * @param {Roster} roster
 */
function rosterCards(section, { enrolled, withdrawn, waitlist }) {
  const { id } = section;
  const members = [
    ...enrolled.map((one) => ({ ...one, mark: "" })),
    ...withdrawn.map((one) => ({ ...one, mark: "W" })),
  ];
  const download = () => {
    const header = [
      "student",
      "name",
      "email",
      "credits",
      ...(withdrawn.length ? ["withdrawn"] : []),
    ];
    const rows = members.map(({ student, name, email, credits, mark }) =>
      [student, name, email, credits, mark].slice(0, header.length),
    );
    saveCsv(`${id}.csv`, toCsv([header, ...rows]));
  };
  const seated = members.map((one) => [
    studentLink(one.student),
    [one.name, one.mark && [" ", badge("W: withdrawn", "warn")]],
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
      [
        seated.length > 0 && button([icon("download"), "Download"], download, "small"),
        may("POST", "/students/{id}/changes") &&
          button("Add a student", () => addToClass(section), "small"),
      ],
      table(["Student", "Name", "Email", "Credits", "Since"], seated, "Nobody is enrolled."),
    ),
    card(
      "Waitlist",
      waiting.length > 0 &&
        downloadLink("Both lists", API + url`/admin/sections/${id}/roster?format=csv`),
      table(
        ["Place", "Student", "Name", "Waiting because", "Since"],
        waiting,
        "Nobody is waiting.",
      ),
    ),
  ];
}

/**
 * @param {string} section
 * @param {NonNullable<Roster["overrides"]>} overrides
 */
async function overridesCard(section, overrides) {
  /** @type {{rules: Rule[]}} */
  const { rules } = await get("/rules");
  const rows = overrides.map(({ student, rule, actor, time }) => [
    studentLink(student),
    rules.find(({ code }) => code === rule)?.title ?? rule,
    dotted(formatActor(actor), formatInstant(time)),
    button("Revoke", () => revokeOverride(student, section, rule), "small", {
      "aria-label": `Revoke the override for ${student}`,
    }),
  ]);
  return card(
    "Overrides",
    button("Grant override", () => grantOverride({ section }, rules), "small"),
    table(["Student", "Rule", "By", ""], rows),
  );
}

/** @param {string} id */
async function sectionPage(id) {
  const path = url`/sections/${id}`;
  /** @type {[Section, Roster, Element | false]} */
  const [section, roster, events] = await Promise.all([
    get(`/admin${path}`),
    get(`/admin${path}/roster`),
    may("GET", "/sections/{id}/history") && historyCard(path, "Student"),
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
      may("DELETE", "/sections/{id}") && button("Cancel section", cancel, "danger"),
      may("PATCH", "/sections/{id}") && button("Edit", () => editSection(section), "primary"),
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
    rosterCards(section, roster),
    roster.overrides && (await overridesCard(id, roster.overrides)),
    events,
  ];
}

/** @type {import("./router.js").View} */
export function sectionsView({ id, params }) {
  return id ? sectionPage(id) : sectionList(params);
}
