/* Who is signed in, and what the server says that their role may do. */

import { get } from "../lib/http.js";

/** @type {Record<string, string>} */
export const ROLES = {
  registrar: "Registrar",
  department: "Department",
  instructor: "Instructor",
  helpdesk: "Help desk",
};

/** @type {{role: string, routes: string[], sections?: string[]}} */
export let member = { role: "", routes: [] };

export async function loadMember() {
  member = await get("/admin/me");
}

/**
 * @param {string} method
 * @param {string} path under /admin, as the route table has it: "/sections/{id}"
 */
export function may(method, path) {
  return member.routes.includes(`${method} /admin${path}`);
}

/**
 * Says who acted, from the journal's "registrar:dean", "cli:root" or "waitlist".
 * @param {string} actor
 */
export function formatActor(actor) {
  const [kind, ...rest] = actor.split(":");
  const name = rest.join(":");
  const title = kind === "cli" ? "Command line" : ROLES[kind];
  if (!title || !name) {
    return actor;
  }
  return name === kind ? title : `${name} (${title.toLowerCase()})`;
}
