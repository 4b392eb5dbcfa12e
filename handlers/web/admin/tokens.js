import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { field, input, select } from "../lib/forms.js";
import { get, send, url } from "../lib/http.js";
import { formatInstant } from "../lib/time.js";
import { button, card } from "../lib/widgets.js";
import { commit, heading, padded, saveCsv, showSecret, table } from "./parts.js";
import { formatActor, ROLES } from "./role.js";

function askForToken() {
  const body = [
    input(
      "Name",
      "name",
      "",
      { required: true },
      "Histories show this name beside what the token does.",
    ),
    field("Role", select(Object.entries(ROLES), "registrar", { name: "role" })),
    input("Subjects", "subjects", "", {}, "For a department, with commas between."),
    input("Sign-on", "sign_on", "", {}, "Their id or email, if they may use the school's sign-on."),
  ];
  ask({ title: "New token", body, confirm: "Create" }, async (values) => {
    const { name, token } = await commit(
      "POST",
      "/tokens",
      {
        name: values.text("name"),
        role: values.text("role"),
        subjects: values.list("subjects"),
        sign_on: values.text("sign_on"),
      },
      "The token is created.",
    );
    showSecret(`Token for ${name}`, token);
  });
}

/** @param {string} name */
function askToRevoke(name) {
  const body = h(
    "p",
    {},
    "Whoever uses it is signed out at once, and that includes you if it is yours.",
  );
  ask({ title: `Revoke ${name}?`, body, confirm: "Revoke", danger: true }, () =>
    commit("DELETE", url`/tokens/${name}`, undefined, `${name} is revoked.`),
  );
}

function askToReplaceKey() {
  const body = h(
    "p",
    {},
    "Everyone is signed out, you included. Codes and tokens stay good. A pending lottery keeps its ballots and gets a new seed, so announce its new hash.",
  );
  ask({ title: "Sign everyone out?", body, confirm: "Replace the key", danger: true }, async () => {
    await send("POST", "/admin/key");
    location.reload();
  });
}

function askToReissueCodes() {
  const body = h(
    "p",
    {},
    "Every student is signed out, and their code stops working. The new codes are downloaded once, and cannot be fetched again.",
  );
  ask({ title: "Replace every code?", body, confirm: "Replace codes", danger: true }, async () => {
    saveCsv("access-codes.csv", (await send("POST", "/admin/codes")).codes);
  });
}

/** @type {import("./router.js").View} */
export async function tokensView() {
  /** @type {{tokens: (Record<"name" | "created_at" | "created_by" | "role" | "sign_on", string> & {subjects: string[]})[]}} */
  const { tokens } = await get("/admin/tokens");
  const registrars = tokens.filter(({ role }) => role === "registrar").length;
  const rows = tokens.map(
    ({ name, role, subjects, sign_on: signOn, created_at: at, created_by: by }) => [
      [h("strong", {}, name), h("span", { class: "detail muted" }, signOn)],
      [ROLES[role], h("span", { class: "detail muted" }, subjects.join(", "))],
      formatInstant(at),
      formatActor(by),
      (role !== "registrar" || registrars > 1) &&
        button("Revoke", () => askToRevoke(name), "small danger", {
          "aria-label": `Revoke ${name}`,
        }),
    ],
  );
  return [
    heading(
      "Tokens",
      "Give each person or script a token of its own.",
      button("New token", askForToken, "primary"),
    ),
    card("Staff", null, table(["Name", "Role", "Created", "By", ""], rows)),
    card(
      "After a leak",
      null,
      padded(
        h(
          "div",
          { class: "row wrap" },
          button("Sign everyone out", askToReplaceKey, "danger"),
          button("Reissue all codes", askToReissueCodes, "danger"),
        ),
      ),
    ),
  ];
}
