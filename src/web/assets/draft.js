// The order on screen: kept across reloads, shared by the browser's tabs, and changed only in steps that can be undone.

/** @import { CutList, Draft, News } from "./types" */
import { isEmpty, toRows, writer } from "./cells.js";
import { tenant } from "./session.js";
import { settingsOfMaterials } from "./materials.js";
import { MILLIMETRES, PART_FIELDS, STOCK_FIELDS } from "./settings.js";
import { Steps, store } from "./undo.js";
import { USUAL } from "./units.js";

/** The smallest offcut that a new catalogue keeps: about a drawer's front. @param {string} unit */
export const usualMinOffcut = (unit) =>
  unit === "in" ? { length: 20, width: 8 } : { length: "500 mm", width: "200 mm" };

/** @returns {Draft} */
export const blank = () => ({
  parts: [],
  stock: [{ id: "Board", length: USUAL.mm.length, width: USUAL.mm.width }],
  settings: { unit: "mm", "cutting/kerf": USUAL.mm.kerf, "solver/time_limit": "5" },
  beforePreset: undefined,
});

/** Where the draft is kept while nobody is signed in, and where version 0.2.0 kept everyone's. */
const UNCLAIMED = "offcut.draft";

/** @type {Draft} */
export const draft = blank();
let storedAs = UNCLAIMED;
let history = new Steps(storedAs);
/** The draft after its last step, and what this tab last saw in the browser's storage. */
let current = "";
/** @type {string | null} */
let seen = null;
/** @type {((news: News) => boolean) | null} */
let watcher = null;
/** What happened while the order was not on screen. @type {News | null} */
let unseen = null;

export const steps = () => history;

/** @param {string} name @returns {Partial<Draft> | null} */
const stored = (name) => JSON.parse(localStorage.getItem(name) ?? "null");

/** Opens the draft of whoever is signed in. An order that was typed before that becomes theirs, unless they have one. */
export function openDraft() {
  storedAs = tenant() ? `${UNCLAIMED}.${tenant()}` : UNCLAIMED;
  const own = stored(storedAs);
  const unclaimed = tenant() && !own?.parts?.some((row) => !isEmpty(row)) ? stored(UNCLAIMED) : null;
  history.keepOverReload();
  history = new Steps(storedAs);
  unseen = null;
  Object.assign(draft, blank(), unclaimed ?? own);
  current = JSON.stringify(draft);
  seen = localStorage.getItem(storedAs);
  if (!unclaimed) return;
  localStorage.removeItem(UNCLAIMED);
  keep();
}

export const unitOfDraft = () => draft.settings.unit || "mm";

/** Tells the order's page of each change. It returns whether it is still on screen. @param {(news: News) => boolean} show */
export function watch(show) {
  watcher = show;
  if (unseen) show(unseen);
  unseen = null;
}

/** @param {News} news */
function tell(news) {
  if (!watcher?.(news)) unseen = news;
}

/** Returns whether the browser had room for it. */
function keep() {
  // A tab that was asleep has missed what another tab has stored since.
  const theirs = localStorage.getItem(storedAs);
  if (theirs && theirs !== seen) history.setAside(theirs);
  current = JSON.stringify(draft);
  let isKept = store(localStorage, storedAs, current);
  while (!isKept && history.dropOldest()) isKept = store(localStorage, storedAs, current);
  seen = isKept ? current : theirs;
  return isKept;
}

/** Makes a step of what was just written into the draft, and is on screen already.
 * @param {string} what @param {string} key edits in a row with one key are one step */
export function edited(what, key = "") {
  if (JSON.stringify(draft) === current) return;
  history.add(current, what, key);
  tell({ isKept: keep(), isOnScreen: true });
}

/** A step that the page must draw. @param {Partial<Draft>} changes @param {string} what @param {Partial<News>} news */
export function amend(changes, what, news = {}) {
  Object.assign(draft, changes);
  if (JSON.stringify(draft) !== current) history.add(current, what);
  tell({ text: what, ...news, isKept: keep() });
}

/** Puts another order on screen. The old one goes to the earlier orders.
 * @param {Draft} order @param {string} what @param {string[]} warnings */
export function replace(order, what, warnings = []) {
  history.setAside(current);
  amend({ ...blank(), ...order }, what, { warnings });
}

/** Undoes or redoes a step. @param {"past" | "future"} from */
export function travel(from) {
  const step = history.take(from, current);
  if (!step) return;
  Object.assign(draft, blank(), JSON.parse(step.json));
  tell({ isKept: keep() });
}

function followOtherTab() {
  const theirs = localStorage.getItem(storedAs);
  if (!theirs || theirs === seen) return;
  const what = "The order was changed in another tab.";
  // The other tab may be typing over this order, cell by cell.
  if (history.lastKey !== what) history.setAside(current);
  history.add(current, what, what);
  Object.assign(draft, blank(), JSON.parse(theirs));
  current = JSON.stringify(draft);
  seen = theirs;
  tell({ text: what, isKept: true });
}

addEventListener("storage", (event) => event.key === storedAs && followOtherTab());
addEventListener("pageshow", (event) => event.persisted && followOtherTab());
addEventListener("pagehide", () => history.keepOverReload());

/** A list's rows for an order or a catalogue in `unit`. Sizes in another unit carry their own.
 * @param {CutList} list @param {string} unit */
export function rowsOf(list, unit) {
  const isForeign = list.unit !== unit;
  const write = isForeign ? writer(list.unit, true) : writer(unit);
  const parts = toRows(PART_FIELDS, list.parts, write);
  parts.filter((row) => /^p\d+$/.test(row.id)).forEach((row) => delete row.id);
  const stock = toRows(STOCK_FIELDS, list.stock, write);
  for (const row of stock.filter(({ kind, cost }) => isForeign && kind === "roll" && cost)) {
    row.cost = String((Number(row.cost) * MILLIMETRES[unit]) / MILLIMETRES[list.unit]);
  }
  const rules = settingsOfMaterials(list.materials ?? {}, write);
  return { parts, stock, rules, kerf: list.kerf === undefined ? undefined : write(list.kerf) };
}

/** The draft with a list's rows in it. @param {CutList} list @param {boolean} appends @returns {Draft} */
export function merged(list, appends) {
  const read = rowsOf(list, unitOfDraft());
  const joined = (/** @type {"parts" | "stock"} */ name) =>
    read[name].length === 0
      ? draft[name]
      : [...(appends ? draft[name].filter((row) => !isEmpty(row)) : []), ...read[name]];
  return {
    ...draft,
    parts: joined("parts"),
    stock: joined("stock"),
    settings: { ...draft.settings, ...read.rules, ...(read.kerf && { "cutting/kerf": read.kerf }) },
  };
}
