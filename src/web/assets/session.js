// Who is signed in: the API key, and the tenant that it belongs to.

const KEY = "offcut.key";
const TENANT = "offcut.tenant";

export const apiKey = () => localStorage.getItem(KEY) ?? "";

/** Empty while nobody is known to be signed in. */
export const tenant = () => localStorage.getItem(TENANT) ?? "";

/** @param {string} key @param {string} name */
export function signIn(key, name) {
  localStorage.setItem(KEY, key);
  localStorage.setItem(TENANT, name);
}

export function signOut() {
  localStorage.removeItem(KEY);
  localStorage.removeItem(TENANT);
}

// This tab would otherwise go on showing one tenant's order while it sends another's key.
addEventListener(
  "storage",
  (event) => event.key === KEY && (event.oldValue ?? "") !== (event.newValue ?? "") && location.reload(),
);
