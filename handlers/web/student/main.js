/* The student's page: its layout and its start. */

import { byId, h, render, renderKeepingFocus } from "../lib/dom.js";
import { icon } from "../lib/icons.js";
import { t } from "../lib/language.js";
import { keepOneStop } from "../lib/roving.js";
import { colourCourses } from "../lib/timetable.js";
import { button, loadFailure } from "../lib/widgets.js";
import { loadTerm } from "./account.js";
import { go, place } from "./address.js";
import { ballotCard } from "./ballot_view.js";
import { phaseChanged } from "./cart.js";
import { cartCard } from "./cart_view.js";
import { catalogPane, followAddress, search } from "./catalog.js";
import { consentsCard, enrolledCard, waitlistCard } from "./enrolments.js";
import { showSearch } from "./filters.js";
import { chooseLanguage, statusBar, topBar } from "./header.js";
import { loadSession } from "./session.js";
import {
  byCourse,
  changed,
  inLottery,
  myIds,
  pendingLottery,
  phase,
  sectionsOf,
  state,
  watchers,
} from "./state.js";
import { startSync } from "./sync.js";
import { weekCard } from "./week.js";
import { unplaced } from "./wishes.js";

/** The part of the page that a phone shows. */
function shownPane() {
  return ["week", "courses"].find((pane) => pane === place("pane")) ?? "catalog";
}

/** @param {string} pane */
function showPane(pane) {
  if (pane !== shownPane()) {
    go({ pane: pane === "catalog" ? "" : pane });
  }
  scrollTo(0, 0);
  byId(pane).focus({ preventScroll: true });
}

function tabBar() {
  const inCart = byCourse(sectionsOf(state.cart.add)).length + unplaced().length;
  const pending = state.ballot.length + (inLottery() ? 0 : inCart);
  /** @type {[string, import("../lib/icons.js").IconName, string, number][]} */
  const tabs = [
    ["catalog", "search", t("catalog.title"), 0],
    ["week", "calendar", t("week.title"), 0],
    ["courses", "cart", t("page.courses"), pending],
  ];
  const buttons = tabs.map(([pane, name, label, number]) =>
    button(
      [icon(name), label, number > 0 && h("span", { class: "counter" }, number)],
      () => showPane(pane),
      "quiet",
      {
        "aria-current": pane === shownPane(),
      },
    ),
  );
  return h("nav", { class: "tabs", "aria-label": t("page.parts") }, buttons);
}

function courseCards() {
  return [
    !inLottery() && cartCard(),
    pendingLottery() && ballotCard(),
    state.me && [consentsCard(state.me), waitlistCard(state.me), enrolledCard(state.me)],
  ];
}

let drawnPhase = "";

function draw() {
  if (drawnPhase && drawnPhase !== phase()) {
    phaseChanged();
  }
  drawnPhase = phase();
  document.title = t("page.title", { term: state.term.name });
  colourCourses([...sectionsOf(myIds()), ...unplaced()].map(({ course }) => course));
  renderKeepingFocus(
    byId("app"),
    topBar(button(t("page.skip"), () => showPane("courses"), "primary skip")),
    h(
      "main",
      { "data-pane": shownPane(), tabindex: -1 },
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
  keepOneStop(byId("results"));
  followAddress();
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
  const words = chooseLanguage();
  try {
    /* Two filters depend on who is asking. Without them, the list need not wait to find out. */
    const personal = place("fits") || place("eligible");
    const session = loadTerm().then(loadSession);
    await Promise.all([words, session, personal ? session.then(() => search()) : search()]);
  } catch (error) {
    await words;
    render(byId("app"), loadFailure(error, start));
    return;
  }
  watchers.add(draw);
  draw();
  document.querySelector("[data-course]:has(.sections)")?.scrollIntoView({ block: "nearest" });
  startSync();
  setInterval(tick, 200);
  addEventListener("popstate", showSearch);
}

start();
