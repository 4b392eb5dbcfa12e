/* Signing in and out. The token stays in a cookie that scripts cannot read. */

import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { toast } from "../lib/feedback.js";
import { input } from "../lib/forms.js";
import { send, traffic } from "../lib/http.js";
import { inTurn, loadMe, showMe } from "./account.js";
import { loadBallot } from "./ballot.js";
import { loadCart, NO_CHANGE } from "./cart.js";
import { changed, state } from "./state.js";

/** @param {boolean} signedIn */
export async function loadSession(signedIn) {
  if (signedIn) {
    await loadMe();
  }
  await Promise.all([loadCart(), loadBallot()]);
  changed();
}

function forgetStudent() {
  Object.assign(state, { cart: NO_CHANGE, cartProblems: null, ballot: [] });
  document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
  showMe(null);
}

export function openSignIn() {
  const exact = { required: true, autocapitalize: "off", spellcheck: "false" };
  const body = [
    state.term.single_sign_on && [
      h("a", { class: "button primary wide", href: "/sso" }, "Continue with your school account"),
      h("p", { class: "divider" }, "or use an access code"),
    ],
    input("Student ID", "student", "", { ...exact, autocomplete: "username" }),
    input(
      "Access code",
      "code",
      "",
      { ...exact, type: "password", autocomplete: "current-password" },
      "It came from the registrar. Capitals and dashes do not matter.",
    ),
  ];
  ask({ title: "Sign in", body, confirm: "Sign in" }, async (values) => {
    await send("POST", "/login", { student: values.text("student"), code: values.text("code") });
    await loadSession(true);
  });
}

export async function signOut() {
  await inTurn(() => send("POST", "/logout"));
  forgetStudent();
  toast(
    state.term.single_sign_on
      ? "You are signed out here. Sign out of your school account too."
      : "You are signed out, on every device.",
  );
}

traffic.addEventListener("unauthorized", () => {
  if (state.me) {
    forgetStudent();
    openSignIn();
  }
});
