/* What a student has chosen for one course, and the change that would get them there. */

import { idOf } from "../lib/format.js";
import { get, query } from "../lib/http.js";
import { creditsOf } from "./course_item.js";
import {
  collisionsOf,
  enrolledSections,
  isEnrolled,
  kindOf,
  remember,
  sameCourse,
  sectionsOf,
  state,
} from "./state.js";

/** @import {Change, Section, SectionPage} from "../lib/types.js" */

/**
 * The credits on offer: whole steps, or halves where a bound is not whole.
 * @param {Section} section
 */
export function creditChoices({ credits, max_credits: most, credits_either: either }) {
  const least = credits ?? 0;
  if (most === null || most <= least) {
    return [least];
  }
  const step = either ? most : Number.isInteger(least) && Number.isInteger(most) ? 1 : 0.5;
  const length = Math.ceil((most - least) / step);
  return [...Array.from({ length }, (_, at) => Math.round(100 * (least + at * step)) / 100), most];
}

/**
 * How good a default the section is: what the student has already, or else what would work.
 * @param {Section} section
 * @param {Change} beside what else is planned
 */
function merit(section, beside) {
  const inCart = state.cart.add.map(idOf).includes(section.id);
  const merits = [
    inCart,
    isEnrolled(section.id),
    !collisionsOf(section, beside).length,
    section.free > 0,
  ];
  return merits.reduce((sum, has) => 2 * sum + Number(has), 0);
}

export class Plan {
  /** @type {Map<string, string>} the chosen section of each kind */
  picks = new Map();
  /** @type {Map<string, number>} */
  credits = new Map();
  /** @type {Set<string>} sections of other courses to give up */
  drops = new Set();
  onChange = () => {};

  /** @param {Section} section */
  static async load(section) {
    const ids = [];
    let cursor = null;
    do {
      /** @type {SectionPage} */
      const page = await get(`/sections?${query({ course: section.course, limit: 1000, cursor })}`);
      ids.push(...remember(page));
      cursor = page.next;
    } while (cursor !== null);
    return new Plan(section, ids);
  }

  /**
   * @param {Section} section that the student began with
   * @param {string[]} ids of all of its course's sections
   */
  constructor(section, ids) {
    this.section = section;
    this.ids = ids;
    this.choose(section);
    for (const kind of this.kinds().filter((one) => one !== kindOf(section))) {
      const beside = { add: [...state.cart.add, ...this.picks.values()], drop: state.cart.drop };
      const ranked = this.sectionsOfKind(kind).sort((a, b) => merit(b, beside) - merit(a, beside));
      this.picks.set(kind, ranked[0].id);
    }
  }

  /** The course's components, the one that the student began with first. */
  kinds() {
    const kinds = sectionsOf(this.ids).map(kindOf);
    return [...new Set([kindOf(this.section), ...kinds])].filter((kind) => kinds.includes(kind));
  }

  /** @param {string} kind */
  sectionsOfKind(kind) {
    return sectionsOf(this.ids).filter((section) => kindOf(section) === kind);
  }

  chosen() {
    return sectionsOf([...this.picks.values()]);
  }

  /** @param {Section} section */
  choose(section) {
    this.picks.set(kindOf(section), section.id);
    if (kindOf(section) === kindOf(this.section)) {
      this.section = section;
    }
    this.onChange();
  }

  /** @param {Section} section */
  creditsFor(section) {
    return this.credits.get(section.id) ?? creditsOf([section], state.cart);
  }

  /**
   * @param {Section} section
   * @param {number} credits
   */
  setCredits(section, credits) {
    this.credits.set(section.id, credits);
    this.onChange();
  }

  /** @param {Section[]} sections */
  toggleDrop(sections) {
    sections.forEach(({ id }) => this.drops.delete(id) || this.drops.add(id));
    this.onChange();
  }

  /** @returns {Change} */
  change() {
    const chosen = this.chosen();
    const add = chosen
      .filter(
        (section) => !isEnrolled(section.id) || this.creditsFor(section) !== creditsOf([section]),
      )
      .map((section) =>
        creditChoices(section).length > 1
          ? { section: section.id, credits: this.creditsFor(section) }
          : section.id,
      );
    const drop = enrolledSections()
      .filter((held) =>
        sameCourse(held, this.section) ? !chosen.includes(held) : this.drops.has(held.id),
      )
      .map(({ id }) => id);
    return { add, drop: add.length ? drop : [] };
  }
}
