/* Signing in and out. The token stays in a cookie that scripts cannot read. */

import { ask, openDialog } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { loadMessages, toast } from "../lib/feedback.js";
import { input } from "../lib/forms.js";
import { send, traffic, url, wordWith } from "../lib/http.js";
import { t } from "../lib/language.js";
import { inTurn, loadMe, showMe } from "./account.js";
import { loadBallot, storedBallot } from "./ballot.js";
import { loadCart, storedCart } from "./cart.js";
import { changed, state } from "./state.js";
import { NO_WISHES, wish } from "./wishes.js";

/**
 * @param {boolean} signedIn
 * @param {import("../lib/types.js").Me} [me] with its cart, if signing in has just brought it
 */
export async function loadSession(signedIn, me) {
  if (signedIn) {
    wordWith(loadMessages);
    await loadMe(me);
  }
  await Promise.all([loadCart(me), loadBallot()]);
  changed();
}

function forgetStudent() {
  document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
  showMe(null);
  storedCart.forget();
  storedBallot.forget();
}

export function openSignIn() {
  const href = url`/sso?return=${location.pathname + location.search + location.hash}`;
  const school = h("a", { class: "button primary wide", href }, t("session.school"));
  if (state.term.access_codes === false) {
    openDialog(() => ({ title: t("session.sign_in"), body: school }));
    return;
  }
  const exact = { required: true, autocapitalize: "off", spellcheck: "false" };
  const body = [
    state.term.single_sign_on && [school, h("p", { class: "divider" }, t("session.or_code"))],
    input(t("session.student"), "student", "", { ...exact, autocomplete: "username" }),
    input(
      t("session.code"),
      "code",
      "",
      { ...exact, type: "password", autocomplete: "current-password" },
      t("session.code.hint"),
    ),
  ];
  ask({ title: t("session.sign_in"), body, confirm: t("session.sign_in") }, async (values) => {
    const login = { student: values.text("student"), code: values.text("code") };
    const { me } = await send("POST", "/login?me=1", login);
    await (me.waitlisted.length > 0 && loadMessages());
    await loadSession(true, me);
  });
}

export async function signOut() {
  await inTurn(() => send("POST", "/logout"));
  forgetStudent();
  wish(NO_WISHES);
  toast(state.term.single_sign_on ? t("session.out_here") : t("session.out"));
}

traffic.addEventListener("unauthorized", () => {
  if (state.me) {
    forgetStudent();
    openSignIn();
  }
});
