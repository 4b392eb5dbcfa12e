/* The dashboard's card for mail: what waits, whom it did not reach, and sending codes or a test. */

import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { toast } from "../lib/feedback.js";
import { count, formatNumber } from "../lib/format.js";
import { input } from "../lib/forms.js";
import { send } from "../lib/http.js";
import { formatInstant } from "../lib/time.js";
import { button, callout, card } from "../lib/widgets.js";
import { commit, padded, studentLink, table, warningCallouts } from "./parts.js";

/**
 * @typedef {object} Mail
 * @property {boolean} on
 * @property {number} waiting
 * @property {string | null} oldest
 * @property {string | null} trouble
 * @property {number} unreached
 * @property {{student: string, time: string, reason: string}[]} failures
 */

function askForTest() {
  const body = input("Address", "to", "", { required: true, inputmode: "email" });
  ask({ title: "Send a test message", body, confirm: "Send" }, async (values) => {
    await send("POST", "/admin/mail/test", { to: values.text("to") });
    toast("The mail server took the message.", "good");
  });
}

/** @param {boolean} again */
function tryCodes(again) {
  return send("POST", "/admin/mail/codes?dry_run=true", { again });
}

/* Those who have had none come first, so that a second press does not replace everyone's code. */
async function askToMailCodes() {
  const first = await tryCodes(false);
  const again = first.letters === 0;
  const { letters, warnings } = again ? await tryCodes(true) : first;
  if (letters === 0) {
    toast("No student with an email address is due a code.", "warn");
    return;
  }
  const body = [
    h(
      "p",
      {},
      again
        ? `Everyone has been mailed a code. This sends ${count(letters, "student")} another.`
        : `This mails a new code to ${count(letters, "student")} who had none by mail.`,
    ),
    h("p", {}, "As each is sent, the student's old code stops working and they are signed out."),
    warningCallouts(warnings),
  ];
  ask({ title: "Mail access codes?", body, confirm: "Send codes", danger: again }, () =>
    commit("POST", "/mail/codes", { again }, "The codes are being sent."),
  );
}

/** @param {Mail} mail */
function failureTable({ failures, unreached }) {
  const rows = failures.map(({ student, time, reason }) => [
    studentLink(student),
    formatInstant(time),
    reason,
  ]);
  const rest = unreached - failures.length;
  return [
    table(["Not reached", "When", "Why"], rows),
    rest > 0 && padded(`And ${formatNumber(rest)} more, which millennium mail failures lists.`),
  ];
}

/**
 * @param {Mail} mail
 * @param {import("../lib/types.js").Term} term
 */
export function mailCard(mail, term) {
  if (!mail.on && !mail.waiting) {
    return null;
  }
  const backlog = mail.oldest
    ? `${count(mail.waiting, "message")} waiting, the oldest since ${formatInstant(mail.oldest)}.`
    : "Nothing is waiting to be sent.";
  const actions = h(
    "div",
    { class: "row wrap" },
    button("Send a test", askForTest, "small"),
    term.access_codes !== false && button("Mail access codes", askToMailCodes, "small"),
  );
  return card(
    "Mail",
    mail.on && actions,
    padded(
      h("p", {}, backlog),
      !mail.on && callout("warn", "alert", "Mail is off, so these wait until it is on again."),
      mail.trouble && callout("warn", "alert", `The last try was put off: ${mail.trouble}.`),
    ),
    mail.unreached > 0 && failureTable(mail),
  );
}
