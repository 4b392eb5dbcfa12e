/* What a section is, and who may take it until when. */

import { h } from "../lib/dom.js";
import { count, formatCredits } from "../lib/format.js";
import { formatInstant } from "../lib/time.js";
import { card, facts, meetingLines } from "../lib/widgets.js";
import { padded } from "./parts.js";

/** @import {Section} from "../lib/types.js" */

/** @param {Section} section */
export function detailsCard(section) {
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
    ["Antirequisites", section.antirequisites],
    ["Only for", section.allow],
    ["Not for", section.deny],
    ["Consent", section.consent && "Needed"],
    ["Retaking", section.repeatable && "Allowed"],
    ["Link", section.link],
    ["Block", section.block],
    ["Add until", section.adds_until && formatInstant(section.adds_until)],
    ["Drop until", section.drops_until && formatInstant(section.drops_until)],
    ["Withdraw until", section.withdrawals_until && formatInstant(section.withdrawals_until)],
    ["Waitlist", section.waitlist_capacity !== null && count(section.waitlist_capacity, "place")],
    ["Cross-listed", section.crosslist],
    ["Reserved", reserved.length > 0 && reserved],
    ["Description", section.description],
  ]);
  return card("Details", null, padded(details));
}
