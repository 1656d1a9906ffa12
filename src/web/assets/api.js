// Calls to the public API.

/** @import { Catalogue, Fault } from "./types" */
import { html, notice } from "./dom.js";
import { plain, plainFault } from "./plain.js";
import { apiKey } from "./session.js";

export class Problem extends Error {
  /** Status 0 is a lost connection. @param {number} status @param {string} detail @param {Fault[]} faults */
  constructor(status, detail, faults = []) {
    super(detail);
    this.status = status;
    this.faults = faults;
  }

  get isPassing() {
    return [0, 429, 502, 503, 504].includes(this.status);
  }
}

/** @param {string} path @param {RequestInit} options */
export async function send(path, options) {
  const headers = { ...(apiKey() && { Authorization: `Bearer ${apiKey()}` }), ...options.headers };
  const response = await fetch(path, { ...options, headers }).catch(() => null);
  document.querySelector("#offline")?.toggleAttribute("hidden", response !== null);
  if (!response) throw new Problem(0, "Offcut cannot be reached. Try again in a moment.");
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({ detail: response.statusText }));
  throw new Problem(response.status, problem.detail, problem.errors);
}

/** @param {string} path @param {RequestInit} options */
export const call = async (path, options = {}) => contentsOf(await send(path, options));

/** @param {Response} response @returns {Promise<any>} */
export async function contentsOf(response) {
  if (response.status === 204) return null;
  return response.json().catch(() => Promise.reject(new Problem(0, "The answer broke off.")));
}

/** The second “Workshop” is shown as “Workshop (2)”. @param {Catalogue[]} all */
function withDistinctNames(all) {
  const counts = new Map();
  return all.map((catalogue) => {
    const count = (counts.get(catalogue.name) ?? 0) + 1;
    counts.set(catalogue.name, count);
    return catalogue.name && count > 1 ? { ...catalogue, name: `${catalogue.name} (${count})` } : catalogue;
  });
}

/** All of the tenant's. @returns {Promise<Catalogue[]>} */
export async function catalogues() {
  const found = [];
  for (let query = ""; ;) {
    const { items, next_cursor: cursor } = await call(`/v1/catalogues?limit=200${query}`);
    found.push(...items);
    if (!cursor) return withDistinctNames(found);
    query = `&cursor=${cursor}`;
  }
}

/** The name that the server gives a file. @param {Response} response */
function fileName(response) {
  const disposition = response.headers.get("Content-Disposition") ?? "";
  const [, encoded] = /filename\*=UTF-8''(.+)/.exec(disposition) ?? [];
  return encoded ? decodeURIComponent(encoded) : /filename="(.+?)"/.exec(disposition)?.[1];
}

/** Fetched rather than linked, as a link cannot carry the key. @param {string} path @param {string} [name] */
export async function download(path, name) {
  const response = await send(path, {});
  const href = URL.createObjectURL(await response.blob());
  html("a", { href, download: name ?? fileName(response) ?? "" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {unknown} error */
export function explained(error) {
  if (!(error instanceof Problem)) return notice(error instanceof Error ? error.message : String(error), [], true);
  const details = error.status === 409 ? [] : error.faults.map(plainFault);
  const shown =
    details.length > 1
      ? notice("Please mend these:", details, true)
      : notice(sentence(details[0] ?? plain(error.message)), [], true);
  if (error.status === 401) shown.append(" ", html("a", { href: "#/key" }, "Enter an API key"));
  return shown;
}

/** A message may start with a user's own word, which keeps its case. @param {string} text */
const sentence = (text) =>
  text.replace(/^(the|this|there|a|another|only|its|no) /, (word) => word[0].toUpperCase() + word.slice(1));
