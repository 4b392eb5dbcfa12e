/* Who may take a section and until when, and asking for consent. */

import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { toast } from "../lib/feedback.js";
import { nameOf } from "../lib/format.js";
import { field } from "../lib/forms.js";
import { url } from "../lib/http.js";
import { t } from "../lib/language.js";
import { formatInstant, isPast } from "../lib/time.js";
import { badge, button, userText } from "../lib/widgets.js";
import { changeMe } from "./account.js";
import { reviewCart } from "./cart.js";
import { isEnrolled, state } from "./state.js";

/** @import {Section} from "../lib/types.js" */

/** The server counts bytes, and a character may take three. */
const NOTE_LENGTH = 330;

/** @param {Section} section */
export function consentFor({ id }) {
  return state.me?.consents.find(({ section }) => section === id);
}

/**
 * What may close the section to a student, in a few words each.
 * @param {Section} section
 */
export function conditionTags(section) {
  return [
    isPast(section.adds_until ?? null) && t("section.adding_ended"),
    section.allow && t("section.only_for", { groups: section.allow }),
    section.deny && t("section.not_for", { groups: section.deny }),
    section.consent && consentFor(section)?.status !== "granted" && t("section.needs_consent"),
    section.block && t("section.block", { block: section.block }),
  ];
}

/**
 * The same in full, as rows of facts.
 * @param {Section} section
 * @returns {[string, string | undefined][]}
 */
export function conditionFacts(section) {
  /** @param {string} [instant] */
  const time = (instant) => instant && formatInstant(instant);
  return [
    [t("picker.antirequisites"), section.antirequisites],
    [t("picker.allow"), section.allow],
    [t("picker.deny"), section.deny],
    [t("picker.block"), section.block],
    [t("picker.adds_until"), time(section.adds_until)],
    [t("picker.drops_until"), time(section.drops_until)],
    [t("picker.withdrawals_until"), time(section.withdrawals_until)],
  ];
}

/** @param {Section} section */
function askForConsent(section) {
  const note = h("textarea", { name: "note", rows: 3, dir: "auto", maxlength: NOTE_LENGTH });
  const question = {
    title: t("consent.title", { name: nameOf(section) }),
    body: field(t("consent.note"), note, t("consent.hint")),
    confirm: t("consent.send"),
  };
  ask(question, async (values) => {
    await changeMe("PUT", url`/me/consents/${section.id}`, { note: values.text("note") });
    toast(t("consent.sent"));
    reviewCart();
  });
}

/** @param {Section} section */
async function retract(section) {
  await changeMe("DELETE", url`/me/consents/${section.id}`);
  reviewCart();
}

/**
 * Where the student's request stands, and what they can do about it; false if none is called for.
 * @param {Section} section
 */
export function consentControls(section) {
  if (!state.me || !section.consent || isEnrolled(section.id)) {
    return false;
  }
  const { status, note } = consentFor(section) ?? {};
  const name = nameOf(section);
  const tones = { asked: "warn", granted: "good", declined: "bad" };
  return h(
    "div",
    { class: "row wrap", key: `consent ${section.id}` },
    status && badge(t(`consent.${status}`), tones[status]),
    status === "declined" && note && userText(note),
    status === "asked" &&
      button(t("consent.retract"), () => retract(section), "small", {
        "aria-label": t("consent.retract.label", { name }),
      }),
    (!status || status === "declined") &&
      button(t("consent.ask"), () => askForConsent(section), "small tinted", {
        "aria-label": t("consent.ask.label", { name }),
      }),
  );
}
