// Calls to the public API.

/** @import { Catalogue, Fault } from "./types" */
import { html, notice, show } from "./dom.js";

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

export const apiKey = {
  get: () => localStorage.getItem("offcut.key") ?? "",
  set: (/** @type {string} */ key) => localStorage.setItem("offcut.key", key),
};

/** @param {string} path @param {RequestInit} options */
export async function send(path, options) {
  const headers = { ...options.headers, ...(apiKey.get() && { Authorization: `Bearer ${apiKey.get()}` }) };
  const response = await fetch(path, { ...options, headers }).catch(() => null);
  document.querySelector("#offline")?.toggleAttribute("hidden", response !== null);
  if (!response) throw new Problem(0, "Offcut cannot be reached. Try again in a moment.");
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({ detail: response.statusText }));
  throw new Problem(response.status, problem.detail, problem.errors);
}

/** @param {string} path @param {RequestInit} options @returns {Promise<any>} */
export async function call(path, options = {}) {
  const response = await send(path, options);
  if (response.status === 204) return null;
  return response.json().catch(() => Promise.reject(new Problem(0, "The answer broke off.")));
}

/** All of the tenant's. @returns {Promise<Catalogue[]>} */
export async function catalogues() {
  const found = [];
  for (let query = ""; ;) {
    const { items, next_cursor: cursor } = await call(`/v1/catalogues?limit=200${query}`);
    found.push(...items);
    if (!cursor) return found;
    query = `&cursor=${cursor}`;
  }
}

/** Fetched rather than linked, as a link cannot carry the key. @param {string} path @param {string} name */
export async function download(path, name) {
  const href = URL.createObjectURL(await (await send(path, {})).blob());
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {unknown} error */
export function explained(error) {
  if (!(error instanceof Problem)) return notice(error instanceof Error ? error.message : String(error), [], true);
  if (error.status === 409) return notice(error.message, [], true);
  const details = error.faults.length > 1 ? error.faults.map((fault) => fault.detail) : [];
  const shown = notice(
    error.faults.length === 1 ? error.faults[0].detail : details.length ? "Please mend these:" : error.message,
    details,
    true,
  );
  if (error.status === 401) shown.append(" ", html("a", { href: "#/key" }, "Enter an API key"));
  return shown;
}

/** An event handler that shows its failure in `place`. @param {Element} place @param {(event: any) => unknown} action */
export const reporting = (place, action) => async (/** @type {any} */ event) => {
  show(place);
  try {
    await action(event);
  } catch (error) {
    show(place, explained(error));
    place.scrollIntoView({ block: "nearest" });
  }
};
