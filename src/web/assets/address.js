// What is shown lives in the address, such as #/jobs/ID?pattern=2&cut=5, so that it survives a reload and Back.

/** @type {{path: string, show: () => unknown} | null} */
let follower = null;

export function address() {
  const [path, ...query] = location.hash.slice(1).split("?");
  return { path: path || "/", query: new URLSearchParams(query.join("?")) };
}

/** A whole number of the query, or null. @param {string} name */
export function numberIn(name) {
  const text = address().query.get(name) ?? "";
  return /^\d{1,9}$/.test(text) ? Number(text) : null;
}

/** @param {Record<string, string | number | null>} changes an empty one is taken out */
function changed(changes) {
  const { path, query } = address();
  for (const [name, value] of Object.entries(changes)) {
    if (value === null || value === "") query.delete(name);
    else query.set(name, String(value));
  }
  return `#${path}${String(query) && `?${query}`}`;
}

/** A step that Back returns from. @param {Record<string, string | number | null>} changes */
export function visit(changes) {
  if (changed(changes) !== location.hash) history.pushState(null, "", changed(changes));
}

/** A step too small for Back, such as one letter of a search. @param {Record<string, string | number | null>} changes */
export const amend = (changes) => history.replaceState(null, "", changed(changes));

/** Lets the page on screen show another query by itself, and so keep its place. @param {() => unknown} show */
export function follow(show) {
  follower = { path: address().path, show };
}

/** Whether the page on screen has taken care of the new address. */
export function isFollowed() {
  if (follower?.path !== address().path) follower = null;
  follower?.show();
  return follower !== null;
}

/** The query that names a point of the front, for the page and for the API alike. @param {number | null} point */
export const atPoint = (point) => (point === null ? "" : `?point=${point}`);
