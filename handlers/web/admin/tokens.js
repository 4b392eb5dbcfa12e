import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { input } from "../lib/forms.js";
import { get, url } from "../lib/http.js";
import { formatInstant } from "../lib/time.js";
import { button, card } from "../lib/widgets.js";
import { commit, heading, showSecret, table } from "./parts.js";

function askForToken() {
  const body = input(
    "Name",
    "name",
    "",
    { required: true },
    "Histories show this name beside what the token does.",
  );
  ask({ title: "New token", body, confirm: "Create" }, async (values) => {
    const { name, token } = await commit(
      "POST",
      "/tokens",
      { name: values.text("name") },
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

/** @type {import("./router.js").View} */
export async function tokensView() {
  /** @type {{tokens: {name: string, created_at: string, created_by: string}[]}} */
  const { tokens } = await get("/admin/tokens");
  const rows = tokens.map(({ name, created_at: at, created_by: by }) => [
    h("strong", {}, name),
    formatInstant(at),
    by,
    tokens.length > 1 &&
      button("Revoke", () => askToRevoke(name), "small danger", { "aria-label": `Revoke ${name}` }),
  ]);
  return [
    heading(
      "Tokens",
      "Give each person or script a token of its own.",
      button("New token", askForToken, "primary"),
    ),
    card("Registrar tokens", null, table(["Name", "Created", "By", ""], rows)),
  ];
}
