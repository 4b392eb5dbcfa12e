/* What the picker says of a course before any choice is made. */

import { h } from "../lib/dom.js";
import { t } from "../lib/language.js";
import { formatInstant, isPast } from "../lib/time.js";
import { facts } from "../lib/widgets.js";
import { conditionFacts, consentControls } from "./conditions.js";

/** @import {Plan} from "./plan.js" */

/** @param {Plan} plan */
export function about(plan) {
  const { section } = plan;
  const reserved = section.reserved
    .filter(({ until }) => !isPast(until))
    .map(({ seats, group, until }) =>
      until
        ? t("picker.reserved_until", { count: seats, group, time: formatInstant(until) })
        : t("picker.reserved_for", { count: seats, group }),
    );
  /** @type {(text: string, enforced: boolean) => string} */
  const requisite = (text, enforced) => text && (enforced ? text : t("picker.unchecked", { text }));
  return [
    section.description && h("p", { class: "prose", dir: "auto" }, section.description),
    facts([
      [t("picker.credits"), plan.chosen().reduce((sum, one) => sum + plan.creditsFor(one), 0)],
      [t("picker.prerequisites"), requisite(section.prerequisites, section.prerequisites_enforced)],
      [t("picker.corequisites"), requisite(section.corequisites, section.corequisites_enforced)],
      [t("picker.crosslist"), section.crosslist],
      [t("picker.reserved"), reserved.join("; ")],
      ...conditionFacts(section),
    ]),
    plan.chosen().map(consentControls),
  ];
}
