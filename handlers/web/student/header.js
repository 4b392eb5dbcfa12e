/* The top of the page: who is signed in, their notices, and where registration stands. */

import { LANGUAGES } from "../languages/index.js";
import { inform } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { toast, worded } from "../lib/feedback.js";
import { dotted } from "../lib/format.js";
import { select, withValue } from "../lib/forms.js";
import { get, send } from "../lib/http.js";
import { icon } from "../lib/icons.js";
import { setLanguage, t } from "../lib/language.js";
import { keepsake } from "../lib/storage.js";
import { formatCountdown, formatInstant, isFuture } from "../lib/time.js";
import { badge, brand, button, callout, empty, phrases, userText } from "../lib/widgets.js";
import { inTurn, loadMe } from "./account.js";
import { lotteryButtons, lotteryStep, partialLottery } from "./lottery_view.js";
import { openSignIn, signOut } from "./session.js";
import { changed, myTimes, phase, state } from "./state.js";

/** @import {Me, Notice} from "../lib/types.js" */

const chosenLanguage = keepsake("localStorage", "language", "");

let languageCode = "en";
let wantedCode = "en";

/**
 * Takes the language last chosen here, or else the first of the browser's that the page has.
 * Never fails: if that cannot be fetched, the page says so and keeps the one that it has.
 */
export async function chooseLanguage(chosen = chosenLanguage.read()) {
  const codes = [chosen, ...navigator.languages].map((tag) => tag.split("-")[0].toLowerCase());
  const code = codes.find((known) => Object.hasOwn(LANGUAGES, known)) ?? "en";
  const { name, load } = LANGUAGES[code];
  wantedCode = code;
  const catalog = await load().catch(() => null);
  if (code !== wantedCode) {
    return;
  }
  if (catalog) {
    languageCode = code;
    setLanguage(catalog);
  } else {
    toast(t("language.failed", { name }), "bad");
  }
}

function languageSwitch() {
  /** @type {[string, string][]} */
  const options = Object.entries(LANGUAGES).map(([code, { name }]) => [code, name]);
  const onchange = withValue(async (code) => {
    chosenLanguage.write(code);
    await chooseLanguage(code);
    changed();
  });
  const props = { name: "language", "aria-label": t("language.switch"), onchange };
  return h(
    "span",
    { class: "language" },
    icon("globe"),
    select(options, languageCode, { class: "small", ...props }),
  );
}

async function openNotices() {
  /** @type {{notices: Notice[], unread: number}} */
  const { notices, unread } = await get("/me/notices");
  const items = notices.map((notice) =>
    h(
      "li",
      {},
      h("p", { dir: "auto" }, worded(notice, notice.text)),
      h(
        "p",
        { class: "row detail muted" },
        formatInstant(notice.time),
        !notice.read && badge(t("notices.new"), "accent"),
      ),
    ),
  );
  inform(
    t("notices.title"),
    items.length
      ? h("ul", { class: "list flush" }, items)
      : empty("bell", t("notices.empty"), t("notices.empty.hint")),
  );
  if (unread > 0) {
    await inTurn(() => send("POST", "/me/notices/read", { seq: notices[0].seq }));
    await loadMe();
  }
}

/** @param {Me} me */
function account({ student, name, unread_notices: unread }) {
  const bell = [icon("bell"), unread > 0 && h("span", { class: "counter" }, unread)];
  return [
    button(bell, openNotices, "quiet square", {
      key: "notices",
      "aria-label": unread ? t("notices.unread", { count: unread }) : t("notices.title"),
    }),
    h(
      "div",
      { class: "who" },
      h("strong", { dir: "auto" }, name || student),
      name && userText(student),
    ),
    button(t("session.sign_out"), signOut, "small"),
  ];
}

/** @param {Element} skip the first stop of the Tab key */
export function topBar(skip) {
  return h(
    "header",
    { class: "top" },
    skip,
    brand(state.term.name),
    h("h1", { class: "sr-only" }, t("page.title", { term: state.term.name })),
    h(
      "div",
      { class: "row" },
      languageSwitch(),
      state.me ? account(state.me) : button(t("session.sign_in"), openSignIn, "primary"),
    ),
  );
}

/**
 * @param {import("../lib/language.js").Key} key
 * @param {string | null | undefined} instant
 */
function at(key, instant) {
  return instant ? t(key, { time: formatInstant(instant) }) : "";
}

/** @returns {{tone: string, title: string, detail: string, until?: string | null}} */
function standing() {
  const { lottery, drop_deadline: deadline } = state.term;
  const { opens_at: opens, closes_at: closes } = myTimes();
  const drops = state.me ? state.me.drops_until : deadline;
  switch (phase()) {
    case "lottery-soon":
    case "lottery":
      return {
        tone: "accent",
        title: t(
          isFuture(lottery?.opens_at) || lottery?.status === "closed"
            ? "phase.lottery_soon"
            : "phase.lottery",
        ),
        detail: "",
        ...(lottery && lotteryStep(lottery)),
      };
    case "soon":
      return {
        tone: "accent",
        title: at("phase.opens", opens),
        detail: state.me ? t("phase.prepare") : t("phase.own_time"),
        until: opens,
      };
    case "open":
      return {
        tone: "good",
        title: t("phase.open"),
        detail: dotted(at("phase.closes", closes), drops !== closes && at("phase.drop_by", drops)),
      };
    case "ended":
      return {
        tone: "",
        title: at("phase.ended", closes),
        detail: isFuture(drops) ? at("phase.drop_until", drops) : "",
      };
    default:
      return {
        tone: "",
        title: t("phase.closed"),
        detail: t("phase.browse"),
      };
  }
}

export function statusBar() {
  const { tone, title, detail, until } = standing();
  return [
    h(
      "div",
      { class: `callout standing ${tone}` },
      icon(tone === "good" ? "check" : "clock"),
      h(
        "p",
        { class: "grow", role: "status" },
        h("strong", {}, title),
        " ",
        detail && h("span", {}, phrases(detail)),
      ),
      lotteryButtons(),
      until && h("span", { class: "countdown", role: "timer" }, formatCountdown(until)),
    ),
    partialLottery(),
    state.me?.hold &&
      callout(
        "bad",
        "alert",
        h("strong", {}, t("hold.title")),
        " ",
        t("hold.body", { reason: state.me.hold }),
      ),
    state.me?.named_holds.map(({ name, reason }) =>
      callout(
        "bad",
        "alert",
        h("strong", {}, t("hold.title")),
        " ",
        t("hold.named", { office: name, reason }),
      ),
    ),
    state.me?.blocks_short.map(({ block, chosen, least }) =>
      callout("warn", "info", t("block.short", { block, chosen, count: least })),
    ),
    languageCode !== "en" && h("p", { class: "translation" }, t("language.note")),
  ];
}
