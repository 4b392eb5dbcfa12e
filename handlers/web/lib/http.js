/* Calls to the server, repeated with back-off while it is busy or out of reach. */

import { t } from "./language.js";

/** @import {Problem, Section, SectionPage} from "./types.js" */

export const API = "/api/v1";

const ATTEMPTS = 9;
const PATIENCE = 20_000;
const TRANSIENT = [429, 502, 503, 504];

/** A refusal, or with status 0 a request whose outcome is unknown. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {Problem & {problems?: Problem[], report?: unknown, nearest?: any}} body
   */
  constructor(status, body) {
    super(body.detail);
    this.status = status;
    this.code = body.code;
    this.report = body.report;
    this.nearest = body.nearest;
    this.problems = body.problems?.length ? body.problems : [body];
  }
}

/** Sends "retrying", with the number of delayed requests as `detail`, and "unauthorized". */
export const traffic = new EventTarget();
let delayed = 0;

/** What a reply that holds a message waits for. */
let loadWording = async () => {};

/** @param {() => Promise<void>} load */
export function wordWith(load) {
  loadWording = load;
}

/** @param {number} step */
function countDelayed(step) {
  delayed += step;
  traffic.dispatchEvent(new CustomEvent("retrying", { detail: delayed }));
}

/**
 * Milliseconds to wait: doubling, and random so that a whole school does not return at once.
 * @param {number} attempt from 0
 */
export function backoff(attempt) {
  return Math.min(8000, 400 * 2 ** attempt) * (0.5 + Math.random() / 2);
}

/**
 * @typedef {object} Options
 * @property {unknown} [body] sent as JSON, unless it is a Blob
 * @property {Record<string, string>} [headers]
 * @property {AbortSignal} [signal] discards the reply; a request is never cut off for it, since
 *   that would cost the connection
 */

/**
 * One attempt. Never throws: no answer, or half of one, is status 0.
 * @param {string} method
 * @param {string} path
 * @param {Options} options
 * @returns {Promise<{status: number, json: any, tag?: string | null, wait: number}>}
 */
async function attemptOnce(method, path, { body, headers }) {
  const upload = body instanceof Blob;
  const type = upload ? "application/octet-stream" : "application/json";
  const attempt = new AbortController();
  const deadline = setTimeout(() => attempt.abort(), upload ? 30 * PATIENCE : PATIENCE);
  try {
    const reply = await fetch(API + path, {
      method,
      body: upload ? body : JSON.stringify(body),
      headers: body === undefined ? headers : { "Content-Type": type, ...headers },
      signal: attempt.signal,
    });
    const json = await (reply.ok ? reply.json() : reply.json().catch(() => null));
    const wait = 1000 * (Number(reply.headers.get("Retry-After")) || 0);
    return { status: reply.status, json, tag: reply.headers.get("ETag"), wait };
  } catch {
    return { status: 0, json: null, wait: 0 };
  } finally {
    clearTimeout(deadline);
  }
}

/**
 * @param {number} status
 * @param {any} json
 */
function failure(status, json) {
  if (json?.code === "unauthorized") {
    traffic.dispatchEvent(new Event("unauthorized"));
  }
  if (json?.code) {
    return new ApiError(status, json);
  }
  const detail = status ? t("http.status", { status }) : t("http.no_answer");
  return new ApiError(status, { code: "no_answer", detail });
}

/**
 * Resolves to the reply's JSON and ETag, or rejects with an ApiError, or with the signal's reason.
 * @param {string} method
 * @param {string} path under /api/v1
 * @param {Options} [options]
 * @returns {Promise<{json: any, tag?: string | null}>}
 */
export async function exchange(method, path, options = {}) {
  let waited = false;
  try {
    for (let attempt = 0; ; attempt++) {
      const { status, json, tag, wait } = await attemptOnce(method, path, options);
      if (!TRANSIENT.includes(status) && JSON.stringify(json).includes('"key":"')) {
        await loadWording();
      }
      options.signal?.throwIfAborted();
      if (status >= 200 && status < 300) {
        return { json, tag };
      }
      if ((status !== 0 && !TRANSIENT.includes(status)) || attempt + 1 === ATTEMPTS) {
        throw failure(status, json);
      }
      if (!waited) {
        waited = true;
        countDelayed(1);
      }
      await new Promise((resolve) => setTimeout(resolve, wait + backoff(attempt)));
      options.signal?.throwIfAborted();
    }
  } finally {
    if (waited) {
      countDelayed(-1);
    }
  }
}

/**
 * As exchange(), for the JSON alone.
 * @param {string} method
 * @param {string} path
 * @param {Options} [options]
 */
export async function request(method, path, options) {
  return (await exchange(method, path, options)).json;
}

/**
 * @param {string} path
 * @param {AbortSignal} [signal]
 */
export function get(path, signal) {
  return request("GET", path, { signal });
}

/**
 * @param {"POST" | "PUT" | "PATCH" | "DELETE"} method
 * @param {string} path
 * @param {unknown} [body]
 */
export function send(method, path, body) {
  return request(method, path, { body });
}

/**
 * A template tag that percent-encodes what it is given.
 * @param {TemplateStringsArray} parts
 * @param {string[]} values
 */
export function url(parts, ...values) {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

/**
 * A query string of the members that have a value. A list gives its parameter once for each item.
 * @param {Record<string, string | string[] | number | boolean | null | undefined>} members
 */
export function query(members) {
  const given = Object.entries(members).filter(([, value]) => value);
  return given
    .flatMap(([name, value]) => [value].flat().map((one) => url`${name}=${String(one)}`))
    .join("&");
}

/**
 * Fetches sections by id, a few at a time to keep the address short. Unknown ones are left out.
 * @param {string[]} ids
 * @returns {Promise<SectionPage[]>}
 */
export function getSectionPages(ids) {
  const pages = [];
  for (let at = 0; at < ids.length; at += 25) {
    pages.push(get(`/sections?${query({ id: ids.slice(at, at + 25) })}`));
  }
  return Promise.all(pages);
}

/**
 * As getSectionPages, for a caller that follows no live counts.
 * @param {string[]} ids
 * @returns {Promise<Section[]>}
 */
export async function getSections(ids) {
  return (await getSectionPages(ids)).flatMap((page) => page.sections);
}

/**
 * Returns a function that gives a new signal and aborts the one that it gave last, so that a slow
 * reply cannot replace a newer one.
 */
export function latestOnly() {
  let controller = new AbortController();
  return () => {
    controller.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
