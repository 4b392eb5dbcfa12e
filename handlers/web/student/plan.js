/* What a student has chosen for one course, and the change that would get them there. */

import { idOf } from "../lib/format.js";
import { creditsOf } from "./course_item.js";
import {
  areLinked,
  enrolledSections,
  isEnrolled,
  kindOf,
  loadCourse,
  sameCourse,
  sectionsOf,
  state,
} from "./state.js";

/** @import {Change, Section} from "../lib/types.js" */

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
 * The one that needs no choosing: what the student has in the cart or holds, or the only one.
 * @param {Section[]} sections of one kind
 */
function foregone(sections) {
  return (
    sections.find(({ id }) => state.cart.add.map(idOf).includes(id)) ??
    sections.find(({ id }) => isEnrolled(id)) ??
    (sections.length === 1 ? sections[0] : null)
  );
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
    return new Plan(section, await loadCourse(section.course));
  }

  /**
   * @param {Section} section that the student began with
   * @param {string[]} ids of all of its course's sections
   */
  constructor(section, ids) {
    this.section = section;
    this.ids = ids;
    this.choose(section);
  }

  /** Keeps the other choices that go with the section, and makes those that need no asking. */
  followLinks() {
    for (const other of this.chosen().filter((one) => !areLinked(one, this.section))) {
      this.picks.delete(kindOf(other));
    }
    for (const kind of this.missing()) {
      const pick = foregone(this.sectionsOfKind(kind));
      if (pick) {
        this.picks.set(kind, pick.id);
      }
    }
  }

  /** The kinds of section that the student has yet to choose. */
  missing() {
    return this.kinds().filter((kind) => !this.picks.has(kind));
  }

  /** The components that go with the section, the one that the student began with first. */
  kinds() {
    const kinds = sectionsOf(this.ids)
      .filter((other) => areLinked(other, this.section))
      .map(kindOf);
    return [...new Set([kindOf(this.section), ...kinds])].filter((kind) => kinds.includes(kind));
  }

  /** @param {string} kind */
  sectionsOfKind(kind) {
    const leads = kind === kindOf(this.section);
    return sectionsOf(this.ids).filter(
      (section) => kindOf(section) === kind && (leads || areLinked(section, this.section)),
    );
  }

  chosen() {
    return sectionsOf([...this.picks.values()]);
  }

  /** @param {Section} section */
  choose(section) {
    this.picks.set(kindOf(section), section.id);
    if (kindOf(section) === kindOf(this.section)) {
      this.section = section;
      this.followLinks();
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

  /**
   * The lecture alone, for the server to add whatever lab fits; null where that makes no sense.
   * @returns {Change | null}
   */
  changeWithAnyLab() {
    const lecture = this.chosen().find((section) => kindOf(section) === "lecture");
    const labs = this.kinds()
      .filter((kind) => kind !== "lecture")
      .flatMap((kind) => this.sectionsOfKind(kind));
    if (!lecture || isEnrolled(lecture.id) || labs.length < this.kinds().length) {
      return null;
    }
    const held = enrolledSections().filter(
      (one) => sameCourse(one, lecture) || this.drops.has(one.id),
    );
    const add = this.change().add.filter((choice) => idOf(choice) === lecture.id);
    return { add, drop: held.map(({ id }) => id), any_lab: true };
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
