/* From courses to a timetable: the server offers those that work, best first, and the student
 * narrows them by keeping sections, blocking out times and saying what they prefer. */

import { openDialog } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { errorList, problemList, toast } from "../lib/feedback.js";
import { dotted, formatDay, formatWhen, idOf, nameOf } from "../lib/format.js";
import { checkbox, fieldset, submit } from "../lib/forms.js";
import { latestOnly } from "../lib/http.js";
import { t } from "../lib/language.js";
import { DAYS } from "../lib/meetings.js";
import { timetable } from "../lib/timetable.js";
import { button, iconButton, meetingTimes, seatCount, userText } from "../lib/widgets.js";
import { editCart, enrol, merged, removeFromCart } from "./cart.js";
import { courseFrame } from "./course_item.js";
import { changeTo, findTimetables } from "./offers.js";
import { byCourse, entriesAfter, phase, sameCourse, sectionsOf, state, watchers } from "./state.js";
import { isWanted, unplaced, wish, wishes } from "./wishes.js";

/** @import {Offer, Problem, Section} from "../lib/types.js" */
/** @import {Wanted} from "./wishes.js" */

const OFFERS = 20;
const PREFERENCES = /** @type {const} */ (["late_starts", "free_days"]);

/** The cart's courses, with a section or without. */
function courses() {
  return [...byCourse(sectionsOf(state.cart.add)).map(([first]) => first), ...unplaced()];
}

class Search {
  /** @type {Offer[]} */
  offers = [];
  at = 0;
  complete = true;
  /** @type {Problem[]} */
  problems = [];
  /** @type {unknown} */
  failure = null;
  busy = true;
  /** Sections that the student chose one by one stay until they say otherwise. */
  kept = sectionsOf(state.cart.add)
    .filter((section) => !isWanted(section))
    .map(({ id }) => id);
  nextSignal = latestOnly();
  onChange = () => {};

  /** @returns {Offer | undefined} */
  offer() {
    return this.offers[this.at];
  }

  async run() {
    const signal = this.nextSignal();
    const keep = sectionsOf(this.kept)
      .filter((section) => courses().some((course) => sameCourse(section, course)))
      .map(({ id }) => state.cart.add.find((choice) => idOf(choice) === id) ?? id);
    const ask = { courses: courses().map(({ course }) => course), keep, drop: state.cart.drop };
    this.busy = true;
    this.onChange();
    try {
      const { timetables, complete, problems } = await findTimetables(
        { ...ask, limit: OFFERS },
        signal,
      );
      Object.assign(this, { offers: timetables, complete, problems, failure: null });
    } catch (error) {
      if (signal.aborted) {
        return;
      }
      Object.assign(this, { offers: [], problems: [], failure: error });
    }
    [this.at, this.busy] = [0, false];
    this.onChange();
  }

  /** @param {Partial<typeof wishes>} change */
  wish(change) {
    wish(change);
    this.run();
  }
}

/**
 * @template Item
 * @param {Item[]} list
 * @param {Item} item
 */
function toggled(list, item) {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}

/**
 * @param {Search} search
 * @param {Section} section
 * @param {Wanted} course
 */
function offeredSection(search, section, course) {
  const onchange = () => {
    search.kept = toggled(search.kept, section.id);
    search.run();
  };
  const label = t("planner.keep.label", { name: nameOf(section) });
  const keep = { checked: search.kept.includes(section.id), "aria-label": label, onchange };
  return h(
    "div",
    { class: "part row", key: section.id },
    h(
      "div",
      { class: "grow" },
      section.title !== course.title && userText(section.title, "own-title"),
      meetingTimes(section),
      h("span", { class: "section-id" }, dotted(section.id, section.component, section.instructor)),
    ),
    seatCount(section),
    checkbox(t("planner.keep"), keep, "chip"),
  );
}

/**
 * @param {Search} search
 * @param {() => void} close
 */
function courseList(search, close) {
  const sections = sectionsOf(search.offer()?.sections ?? search.kept);
  const items = courses().map((course) => {
    const remove = () => {
      removeFromCart([course]);
      return courses().length ? search.run() : close();
    };
    const own = sections.filter((section) => sameCourse(section, course));
    return courseFrame(
      course,
      "",
      iconButton("close", t("cart.remove", { name: course.course }), remove),
      own.map((section) => offeredSection(search, section, course)),
    );
  });
  return h("ul", { class: "list flush" }, items);
}

/** @param {Search} search */
function preferences(search) {
  const chips = PREFERENCES.map((name) => {
    const onchange = () => search.wish({ prefer: toggled(wishes.prefer, name) });
    return checkbox(
      t(`planner.${name}`),
      { checked: wishes.prefer.includes(name), onchange },
      "chip",
    );
  });
  return fieldset(t("planner.prefer"), h("div", { class: "chips" }, chips));
}

/** @param {Search} search */
function blockedTimes(search) {
  const days = DAYS.map((day) => checkbox(formatDay(day), { name: "day", value: day }, "chip"));
  /** @type {(name: "start" | "end", value: string) => Element} */
  const time = (name, value) =>
    h("input", {
      type: "time",
      name,
      value,
      "aria-label": t(`planner.${name}`),
      "data-later": true,
    });
  const blocks = wishes.blocked.map((block) => {
    const when = formatWhen(block);
    const free = () => search.wish({ blocked: toggled(wishes.blocked, block) });
    return h(
      "li",
      { class: "row" },
      when,
      iconButton("close", t("planner.unblock", { when }), free),
    );
  });
  return fieldset(
    t("planner.blocked"),
    h(
      "div",
      { class: "chips block-out" },
      h("div", { class: "segments" }, days),
      h(
        "div",
        { class: "row" },
        time("start", "08:00"),
        "–",
        time("end", "12:00"),
        submit(t("planner.block"), "small"),
      ),
    ),
    blocks.length > 0 && h("ul", { class: "chips blocks" }, blocks),
  );
}

/**
 * @param {Search} search
 * @param {import("../lib/forms.js").Values} values
 */
function blockOut(search, values) {
  const block = {
    days: values.checked("day"),
    start: values.text("start"),
    end: values.text("end"),
  };
  if (!block.days.length || !block.start || block.start >= block.end) {
    throw new Error(t("planner.bad_block"));
  }
  const others = wishes.blocked.filter((other) => formatWhen(other) !== formatWhen(block));
  search.wish({ blocked: [...others, block] });
}

/** @param {Search} search */
function heading(search) {
  const { at, offers, failure, problems, busy } = search;
  const offer = search.offer();
  if (!offer) {
    const why = failure ? errorList(failure) : problemList(problems);
    return h(
      "div",
      { class: "stack start", role: "status" },
      h("strong", {}, t(busy ? "planner.busy" : "planner.none")),
      !busy && why,
    );
  }
  /** @type {(name: "left" | "right", label: string, to: number) => Element} */
  const turn = (name, label, to) => {
    const action = () => {
      search.at = to;
      search.onChange();
    };
    return iconButton(name, label, action, { "aria-disabled": !offers[to] });
  };
  const merits = dotted(
    t("planner.days", { count: offer.days }),
    offer.earliest && t("planner.earliest", { time: offer.earliest }),
    t("planner.gaps", { count: Math.round(offer.gap_minutes / 30) / 2 }),
  );
  return h(
    "div",
    { class: "row offer" },
    turn("left", t("planner.previous"), at - 1),
    h(
      "p",
      { class: "grow", role: "status" },
      h("strong", {}, t("planner.number", { number: at + 1, count: offers.length })),
      h("span", { class: "detail" }, merits),
      !search.complete && h("span", { class: "detail muted" }, t("planner.partial")),
    ),
    turn("right", t("planner.next"), at + 1),
  );
}

/** @param {Search} search */
function week(search) {
  const offer = search.offer();
  const blocked = wishes.blocked.map((block) => {
    const meetings = [{ ...block, start_date: null, end_date: null, weeks: [], room: "" }];
    const name = t("standing.blocked");
    const section = { id: name, course: name, title: "", meetings };
    return { section, standing: /** @type {const} */ ("blocked") };
  });
  const entries = entriesAfter(offer ?? { add: search.kept, drop: [] }, "cart");
  return timetable([...entries, ...blocked], state.term.first_day);
}

/**
 * @param {Search} search
 * @param {() => void} close
 */
function actions(search, close) {
  /** @param {boolean} now */
  const take = (now) => async () => {
    const change = changeTo(/** @type {Offer} */ (search.offer()));
    const planned = courses();
    const kept = sectionsOf(search.kept);
    const loose = planned.filter((course) => !kept.some((section) => sameCourse(section, course)));
    wish({ courses: loose.map(({ course, title }) => ({ course, title })) });
    if (now) {
      await enrol(change);
    } else {
      toast(t("planner.taken"));
      await editCart((cart) => merged(cart, change, planned));
    }
    close();
  };
  /* The search overlooks holds and opening times, so that a student can plan ahead. */
  const open = phase() === "open" && !state.me?.hold && !state.me?.named_holds?.length;
  const props = { "aria-disabled": search.busy || !search.offer() };
  return [
    button(t("planner.take"), take(false), open ? "" : "primary", props),
    open && button(t("picker.enrol"), take(true), "primary", props),
  ];
}

export function openPlanner() {
  const search = new Search();
  /** @param {() => void} close */
  const content = (close) => ({
    title: t("planner.title"),
    body: h(
      "div",
      { class: "planner" },
      h("div", { class: "stack offered" }, heading(search), week(search)),
      h(
        "div",
        { class: "stack" },
        preferences(search),
        blockedTimes(search),
        courseList(search, close),
      ),
    ),
    actions: actions(search, close),
    onSubmit: (/** @type {import("../lib/forms.js").Values} */ values) => blockOut(search, values),
  });
  /* An offer that has lost a seat calls for a new search, once: an override may still allow it. */
  let lostBefore = "";
  const follow = () => {
    const offer = search.offer();
    const lost = sectionsOf(offer?.add ?? [])
      .filter(({ free }) => free <= 0)
      .map(({ id }) => id);
    if (lost.length > 0 && lostBefore !== String(lost) && !search.busy) {
      lostBefore = String(lost);
      search.run();
    } else {
      dialog.update();
    }
  };
  const dialog = openDialog(content, { wide: true, onClose: () => watchers.delete(follow) });
  search.onChange = dialog.update;
  watchers.add(follow);
  search.run();
}
