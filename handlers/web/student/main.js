/* The student's page: its layout and its start. */

import { byId, h, render, renderKeepingFocus } from "../lib/dom.js";
import { loadMessages, toastError } from "../lib/feedback.js";
import { get } from "../lib/http.js";
import { icon } from "../lib/icons.js";
import { button, loadFailure } from "../lib/widgets.js";
import { loadTerm } from "./account.js";
import { ballotCard } from "./ballot_view.js";
import { phaseChanged } from "./cart.js";
import { cartCard } from "./cart_view.js";
import { catalogPane, loadSubjects, search, timetableChanged } from "./catalog.js";
import { enrolledCard, waitlistCard } from "./enrolments.js";
import { statusBar, topBar } from "./header.js";
import { loadSession } from "./session.js";
import { byCourse, changed, inLottery, phase, sectionsOf, state, watchers } from "./state.js";
import { startSync } from "./sync.js";
import { weekCard } from "./week.js";

/** @param {string} pane */
function showPane(pane) {
  state.pane = pane;
  changed();
  scrollTo(0, 0);
  byId(pane).focus({ preventScroll: true });
}

function tabBar() {
  const pending = inLottery() ? state.ballot.length : byCourse(sectionsOf(state.cart.add)).length;
  /** @type {[string, import("../lib/icons.js").IconName, string, number][]} */
  const tabs = [
    ["catalog", "search", "Catalog", 0],
    ["week", "calendar", "Timetable", 0],
    ["courses", "cart", "My courses", pending],
  ];
  const buttons = tabs.map(([pane, name, label, number]) =>
    button(
      [icon(name), label, number > 0 && h("span", { class: "counter" }, number)],
      () => showPane(pane),
      "quiet",
      {
        "aria-current": pane === state.pane,
      },
    ),
  );
  return h("nav", { class: "tabs", "aria-label": "Parts of the page" }, buttons);
}

function courseCards() {
  return [
    inLottery() ? ballotCard() : cartCard(),
    state.me && [waitlistCard(state.me), enrolledCard(state.me)],
  ];
}

let drawnPhase = "";
let drawnTimetable = "";

function draw() {
  if (drawnPhase && drawnPhase !== phase()) {
    phaseChanged();
  }
  drawnPhase = phase();
  renderKeepingFocus(
    byId("app"),
    button("Skip to my courses", () => showPane("courses"), "primary skip"),
    topBar(),
    h(
      "main",
      { "data-pane": state.pane, tabindex: -1 },
      h("div", { id: "status", class: "stack" }, statusBar()),
      catalogPane(),
      h(
        "div",
        { class: "side" },
        h("div", { id: "week", class: "pane", tabindex: -1 }, weekCard()),
        h("div", { id: "courses", class: "pane stack", tabindex: -1 }, courseCards()),
      ),
    ),
    tabBar(),
  );
  const timetable = JSON.stringify(state.me?.enrolled);
  if (timetable !== drawnTimetable) {
    drawnTimetable = timetable;
    timetableChanged();
  }
}

/** Moves the countdowns, and opens the page on time without asking the server. */
function tick() {
  if (phase() !== drawnPhase) {
    changed();
  } else if (document.querySelector(".countdown")) {
    render(byId("status"), statusBar());
    render(byId("courses"), courseCards());
  }
}

async function start() {
  try {
    const [session] = await Promise.all([get("/session"), loadTerm(), loadMessages()]);
    await Promise.all([search(), loadSession(session.student !== null)]);
  } catch (error) {
    render(byId("app"), loadFailure(error, start));
    return;
  }
  watchers.add(draw);
  draw();
  startSync();
  setInterval(tick, 200);
  loadSubjects().catch(toastError);
}

start();
