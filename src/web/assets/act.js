// The one way to act: a second click does nothing, and a change that is sent again is made once.

import { Problem, contentsOf, explained, send } from "./api.js";
import { show } from "./dom.js";

/** The keys of the changes whose answer never came. They outlast a reload. */
const UNANSWERED = "offcut.unanswered";
const MAY_HAVE_ARRIVED = "No answer came, so this may or may not have been done. Try again: it will not be done twice.";

/** An event handler that runs once at a time, and shows its failure in `place`.
 * @param {Element} place @param {(event: any) => unknown} run */
export function action(place, run) {
  let isBusy = false;
  return async (/** @type {any} */ event = null) => {
    // The second click of a double click may land on whatever has taken the first button's place.
    if (isBusy || event?.detail > 1) return;
    const pressed = event?.currentTarget instanceof HTMLButtonElement ? event.currentTarget : null;
    isBusy = true;
    pressed?.setAttribute("aria-busy", "true");
    show(place);
    try {
      await run(event);
    } catch (error) {
      show(place, explained(error));
      place.scrollIntoView({ block: "nearest" });
    } finally {
      isBusy = false;
      pressed?.removeAttribute("aria-busy");
    }
  };
}

/** @typedef {{path: string, request: string, key: string}} Unanswered */

/** @returns {Unanswered[]} */
const unanswered = () => JSON.parse(sessionStorage.getItem(UNANSWERED) ?? "[]");

/** @param {Unanswered[]} changes */
const keep = (changes) => sessionStorage.setItem(UNANSWERED, JSON.stringify(changes));

/** FNV-1a. An order may be too large for the browser's storage. @param {string} text */
export function fingerprint(text) {
  let hash = 0x811c9dc5;
  for (let place = 0; place < text.length; place++) hash = Math.imul(hash ^ text.charCodeAt(place), 0x01000193);
  return `${text.length}-${hash}`;
}

/** Sends a change under a key that stays the same until the server has answered it.
 * @param {string} method @param {string} url @param {unknown} [contents] @param {Record<string, string>} headers
 * @returns {Promise<{answer: any, isRepeat: boolean}>} */
export async function change(method, url, contents, headers = {}) {
  const body = contents === undefined ? undefined : JSON.stringify(contents);
  const [path] = url.split("?");
  const request = `${method} ${url} ${fingerprint(body ?? "")}`;
  const earlier = unanswered().find((other) => other.request === request);
  const key = earlier?.key ?? crypto.getRandomValues(new Uint32Array(4)).join("-");
  if (!earlier) keep([...unanswered(), { path, request, key }]);
  try {
    const response = await send(url, { method, body, headers: { ...headers, "Idempotency-Key": key } });
    const answer = await contentsOf(response);
    // After this answer the planner sees how things stand, so the same change again is meant as a new one.
    keep(unanswered().filter((other) => other.path !== path));
    return { answer, isRepeat: response.headers.has("Idempotent-Replayed") };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    if (error.status === 0 || error.status >= 500) throw new Problem(error.status, MAY_HAVE_ARRIVED);
    if (!earlier) keep(unanswered().filter((other) => other.key !== key));
    // What a lost answer's request has deleted is not there the second time.
    if (earlier && method === "DELETE" && error.status === 404) return { answer: null, isRepeat: true };
    throw error;
  }
}
