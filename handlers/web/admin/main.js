/* The registrar's page: signing in, the frame, and drawing the view that the address names. */

import { ask } from "../lib/dialog.js";
import { byId, h, render, renderKeepingFocus } from "../lib/dom.js";
import { form, formError, input, submit } from "../lib/forms.js";
import { get, send, traffic, url } from "../lib/http.js";
import { icon } from "../lib/icons.js";
import { adoptTerm } from "../lib/time.js";
import { brand, button, empty, loadFailure, skeleton } from "../lib/widgets.js";
import { dashboardView } from "./dashboard.js";
import { exportsView } from "./exports.js";
import { importView } from "./import.js";
import { lotteryView } from "./lottery.js";
import { warningCallouts } from "./parts.js";
import { loadMember, may, member, ROLES } from "./role.js";
import { currentRoute, href, router } from "./router.js";
import { sectionsView } from "./sections.js";
import { studentsView } from "./students.js";
import { termView } from "./term.js";
import { tokensView } from "./tokens.js";
import { anyUnsaved, guardMove, unsavedForm } from "./unsaved.js";
import { worklistsView } from "./worklists.js";

/** @import {Child} from "../lib/dom.js" */

const REFRESH_MS = 2000;
const LIVE_VIEWS = ["dashboard", "lottery"];
const WARNED_VIEWS = ["dashboard", "term", "lottery"];

/** @type {[string, string, import("../lib/icons.js").IconName, import("./router.js").View][]} */
const VIEWS = [
  ["dashboard", "Dashboard", "chart", dashboardView],
  ["sections", "Sections", "book", sectionsView],
  ["students", "Students", "people", studentsView],
  ["review", "To review", "check", worklistsView],
  ["term", "Term", "calendar", termView],
  ["lottery", "Lottery", "shuffle", lotteryView],
  ["import", "Import", "upload", importView],
  ["export", "Export", "download", exportsView],
  ["tokens", "Tokens", "key", tokensView],
];

/**
 * The route without which a view is of no use. Any other view is the registrar's.
 * @type {Record<string, string>}
 */
const NEEDS = {
  review: "/consents",
  sections: "/sections/{id}/roster",
  students: "/students/{id}",
};

function ownViews() {
  return VIEWS.filter(([name]) => may("GET", NEEDS[name] ?? "/dashboard"));
}

/** @type {string | null} */
let registrar = null;
let termName = "";
let loads = 0;
let refresh = 0;

/** @param {string | null} name of the token that is signed in */
async function enter(name) {
  registrar = name;
  document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
  if (name === null) {
    await drawSignIn();
  } else {
    await loadMember();
    router.home = ownViews()[0][0];
    await navigate();
  }
}

async function drawSignIn() {
  const term = await get("/term").catch(() => ({}));
  const signOn = url`/sso?staff=1&return=${location.pathname + location.hash}`;
  const hint = "Or any other staff token. millennium init prints the first one.";
  const signIn = form(
    async (values) =>
      enter((await send("POST", "/admin/login", { token: values.text("token") })).name),
    { class: "card stack" },
    brand("Registrar"),
    h("h1", {}, "Sign in"),
    term.single_sign_on && [
      h("a", { class: "button primary wide", href: signOn }, "Continue with your school account"),
      h("p", { class: "divider" }, "or use a token"),
    ],
    input(
      "Registrar's token",
      "token",
      "",
      { type: "password", required: true, autocomplete: "current-password" },
      hint,
    ),
    formError(),
    submit("Sign in", "primary wide"),
    h("a", { href: "/" }, "Looking for your courses? Go to the students' page"),
  );
  render(byId("app"), h("main", { class: "gate" }, signIn));
  document.querySelector("input")?.focus();
}

async function signOut() {
  await send("POST", "/admin/logout");
  /* Loading afresh leaves nothing of the term in the page's memory. */
  location.reload();
}

/** @param {Child} content */
function drawFrame(content) {
  const { view, id } = currentRoute();
  const links = ownViews().map(([name, label, picture]) =>
    h("a", { href: href(name), "aria-current": name === view && "page" }, icon(picture), label),
  );
  const sidebar = h(
    "aside",
    { class: "sidebar" },
    brand(termName),
    h("nav", { "aria-label": ROLES[member.role] }, links),
    h(
      "div",
      { class: "account row between" },
      h("div", { class: "who" }, h("span", {}, "Signed in as"), h("strong", {}, registrar)),
      button("Sign out", signOut, "small"),
    ),
  );
  renderKeepingFocus(
    byId("app"),
    h(
      "div",
      { class: "frame" },
      button("Skip to content", () => byId("view").focus(), "primary skip"),
      sidebar,
      h("main", { id: "view", class: "stack", key: `${view} ${id}`, tabindex: -1 }, content),
    ),
  );
}

async function loadView() {
  const route = currentRoute();
  const [, label, , view] = ownViews().find(([name]) => name === route.view) ?? [];
  const term = await get(may("GET", "/term") ? "/admin/term" : "/term");
  adoptTerm(term);
  termName = term.name;
  document.title = `${label ?? "Not found"} · ${term.name} · ${ROLES[member.role]}`;
  if (!view) {
    return empty("search", "There is no such page", "Choose one from the menu.");
  }
  const [title, ...rest] = [await view(route, term)].flat();
  const warnings = WARNED_VIEWS.includes(route.view) ? warningCallouts(term.warnings ?? []) : [];
  return [
    title,
    warnings.length > 0 && h("div", { class: "stack", key: "warnings" }, warnings),
    ...rest,
  ];
}

/** @param {boolean} unasked if so, it gives way to edits and keeps the view when it fails */
async function reload(unasked) {
  const load = ++loads;
  clearTimeout(refresh);
  const content = await loadView().catch((error) =>
    unasked && byId("view").querySelector("form") ? null : loadFailure(error, router.reload),
  );
  if (load === loads && registrar !== null) {
    if (content && !(unasked && unsavedForm())) {
      drawFrame(content);
    }
    refresh = LIVE_VIEWS.includes(currentRoute().view) ? setTimeout(refreshView, REFRESH_MS) : 0;
  }
}

router.reload = () => reload(false);

function refreshView() {
  if (!document.hidden && registrar !== null && document.querySelector("#view")) {
    reload(true);
  }
}

/** Signing in over the page keeps what has been typed in it. */
function signInAgain() {
  if (!anyUnsaved()) {
    enter(null);
  } else if (!document.querySelector("dialog [name=token]")) {
    const body = [
      h("p", {}, "Your sign-in has ended. Sign in here, or in another tab, to keep your changes."),
      input("Registrar's token", "token", "", { type: "password", required: true }),
    ];
    ask({ title: "Sign in again", body, confirm: "Sign in" }, async (values) => {
      registrar = (await send("POST", "/admin/login", { token: values.text("token") })).name;
      await loadMember();
    });
  }
}

async function navigate() {
  if (registrar !== null) {
    drawFrame(skeleton());
    scrollTo(0, 0);
    await router.reload();
    /* By now the registrar may be typing in a later view. */
    if (!document.activeElement?.matches("main *")) {
      document.querySelector("h1")?.focus();
    }
  }
}

async function start() {
  try {
    await enter((await get("/session")).registrar);
  } catch (error) {
    render(byId("app"), loadFailure(error, start));
  }
}

addEventListener("hashchange", (event) => guardMove(event) || navigate());
addEventListener("focus", refreshView);
document.addEventListener("visibilitychange", refreshView);
traffic.addEventListener("unauthorized", signInAgain);
start();
