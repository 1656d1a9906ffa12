// The order on screen: kept across reloads, and turned into a job and back.

/** @import { CutList, Draft, Fault, Row } from "./types" */
import { isEmpty, toEntry, toRows, toText, writer } from "./cells.js";
import { tenant } from "./session.js";
import { MILLIMETRES, PART_FIELDS, SETTINGS, STOCK_FIELDS } from "./settings.js";

/** What a new order starts with, in each unit. @type {Record<string, {length: string, width: string, kerf: string}>} */
const USUAL = {
  mm: { length: "2800", width: "2070", kerf: "3" },
  cm: { length: "280", width: "207", kerf: "0.3" },
  m: { length: "2.8", width: "2.07", kerf: "0.003" },
  in: { length: "96", width: "48", kerf: "1/8" },
};

/** The smallest offcut that a new catalogue keeps: about a drawer's front. @param {string} unit */
export const usualMinOffcut = (unit) =>
  unit === "in" ? { length: 20, width: 8 } : { length: "500 mm", width: "200 mm" };

/** @returns {Draft} */
export const blank = () => ({
  parts: [],
  stock: [{ id: "Board", length: USUAL.mm.length, width: USUAL.mm.width }],
  settings: { unit: "mm", "cutting/kerf": USUAL.mm.kerf, "solver/time_limit": "5" },
});

/** Where the draft is kept while nobody is signed in, and where version 0.2.0 kept everyone's. */
const UNCLAIMED = "offcut.draft";

/** @type {Draft} */
export const draft = blank();
let storedAs = UNCLAIMED;

/** @param {string} name @returns {Partial<Draft> | null} */
const stored = (name) => JSON.parse(localStorage.getItem(name) ?? "null");

/** Opens the draft of whoever is signed in. An order that was typed before that becomes theirs, unless they have one. */
export function openDraft() {
  storedAs = tenant() ? `${UNCLAIMED}.${tenant()}` : UNCLAIMED;
  const own = stored(storedAs);
  const unclaimed = tenant() && !own?.parts?.some((row) => !isEmpty(row)) ? stored(UNCLAIMED) : null;
  Object.assign(draft, blank(), unclaimed ?? own);
  if (!unclaimed) return;
  localStorage.removeItem(UNCLAIMED);
  save();
}

const unitOfDraft = () => draft.settings.unit || "mm";

/** Returns whether the browser had room for it. @param {Partial<Draft>} changes */
export function save(changes = {}) {
  Object.assign(draft, changes);
  try {
    localStorage.setItem(storedAs, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

/** The usual board and kerf become the new unit's. What the planner has typed stays as typed. @param {string} unit */
export function changeUnit(unit) {
  const old = USUAL[unitOfDraft()];
  const { length, width, kerf } = USUAL[unit];
  for (const row of draft.stock.filter((row) => row.length === old.length && row.width === old.width))
    Object.assign(row, { length, width });
  if (draft.settings["cutting/kerf"] === old.kerf) draft.settings["cutting/kerf"] = kerf;
  draft.settings.unit = unit;
  save();
}

/** @param {any} job @returns {Row} */
export function settingsOf(job) {
  const at = (/** @type {string} */ path) => path.split("/").reduce((value, key) => value?.[key], job);
  return Object.fromEntries(
    SETTINGS.map((field) => [field.key, toText(field, at(field.key), writer(job.unit ?? "mm"))]),
  );
}

/** @param {any} job @returns {Draft} */
export function fromJob(job) {
  const write = writer(job.unit ?? "mm");
  const settings = settingsOf(job);
  settings.catalogue = job.catalogue ?? "";
  const stock = toRows(STOCK_FIELDS, job.stock ?? [], write);
  if (stock.length > 0 && stock.every((row) => row.trim === stock[0].trim) && !stock[0].trim?.includes(";")) {
    settings.trim = stock[0].trim ?? "";
    stock.forEach((row) => delete row.trim);
  }
  const memberships = new Map(
    (job.groups ?? []).flatMap((/** @type {any} */ { id, parts, along }) =>
      parts.map((/** @type {string} */ part, /** @type {number} */ index) => [
        part,
        { group: id, group_place: index + 1, group_across: along === "width" },
      ]),
    ),
  );
  const parts = (job.parts ?? []).map((/** @type {any} */ part) => Object.assign({}, part, memberships.get(part.id)));
  return { parts: toRows(PART_FIELDS, parts, write), stock, settings };
}

/** Takes the columns about groups out of the parts, and makes the job's groups of them. @param {Record<string, any>[]} parts */
function takeGroups(parts) {
  const members = parts
    .filter((part) => part.group)
    .sort((one, other) => (one.group_place ?? 0) - (other.group_place ?? 0));
  const groups = [...new Set(members.map((part) => part.group))].map((id) => {
    const own = members.filter((part) => part.group === id);
    return { id, parts: own.map((part) => part.id), along: own.some((part) => part.group_across) ? "width" : "length" };
  });
  for (const part of parts) ["group", "group_place", "group_across"].forEach((key) => delete part[key]);
  return groups;
}

/** Unlimited stock without a material serves every material of its kind.
 * @param {Record<string, any>} entry @param {Record<string, any>[]} parts */
function forEachMaterial(entry, parts) {
  const served = parts.filter((part) => "width" in part !== (entry.kind === "bar"));
  if (entry.material || "quantity" in entry || served.length === 0) return [entry];
  return [...new Set(served.map((part) => part.material))].map((material) =>
    material ? { ...entry, material, id: `${entry.id} ${material}` } : entry,
  );
}

/** The job, the grid row of each of its entries, and the cells that cannot be sent as they are. */
export function toJob() {
  /** @type {Record<string, any>} */
  const job = { catalogue: draft.settings.catalogue || undefined };
  const { trim, ...settings } = toEntry(SETTINGS, draft.settings);
  for (const [path, value] of Object.entries(settings)) {
    const keys = path.split("/");
    keys.slice(0, -1).reduce((section, key) => (section[key] ??= {}), job)[keys[keys.length - 1]] = value;
  }
  const filled = (/** @type {Row[]} */ rows) =>
    rows.map((row, index) => ({ row, index })).filter(({ row }) => !isEmpty(row));
  const ids = new Set(draft.parts.map((row) => row.id));
  const newId = (/** @type {number} */ index) => (ids.has(`p${index + 1}`) ? `row-${index + 1}` : `p${index + 1}`);
  const parts = filled(draft.parts);
  job.parts = parts.map(({ row, index }) => ({ id: newId(index), ...toEntry(PART_FIELDS, row) }));
  const groups = takeGroups(job.parts);
  if (groups.length > 0) job.groups = groups;
  const stock = filled(draft.stock).flatMap(({ row, index }) =>
    forEachMaterial({ id: `Stock ${index + 1}`, trim, ...toEntry(STOCK_FIELDS, row) }, job.parts).map((entry) => ({
      index,
      entry,
    })),
  );
  job.stock = stock.map(({ entry }) => entry);
  const rows = { parts: parts.map(({ index }) => index), stock: stock.map(({ index }) => index) };
  return { job, rows, doubts: [...ambiguous("parts", rows.parts), ...ambiguous("stock", rows.stock)] };
}

/** In millimetres, 1.200 from a spreadsheet is more likely 1200 than 1.2. @param {"parts" | "stock"} list @param {number[]} rows @returns {Fault[]} */
const ambiguous = (list, rows) =>
  rows.flatMap((row, entry) =>
    ["length", "width"]
      .filter((key) => unitOfDraft() === "mm" && /^[1-9]\.\d{3}$/.test(draft[list][row][key]?.trim() ?? ""))
      .map((key) => ({
        pointer: `/${list}/${entry}/${key}`,
        detail: "Is the point for thousands? Leave it out, or add “mm”.",
      })),
  );

/** A list's rows for an order or a catalogue in `unit`. Sizes in another unit carry their own.
 * @param {CutList} list @param {string} unit */
export function rowsOf(list, unit) {
  const isAboutUnit = (/** @type {string} */ warning) => warning.includes("names no unit");
  const isForeign = list.unit !== unit && !(list.unit === "mm" && list.warnings.some(isAboutUnit));
  if (!isForeign) list.warnings = list.warnings.filter((warning) => !isAboutUnit(warning));
  const write = isForeign ? writer(list.unit, true) : writer(unit);
  const parts = toRows(PART_FIELDS, list.parts, write);
  parts.filter((row) => /^p\d+$/.test(row.id)).forEach((row) => delete row.id);
  const stock = toRows(STOCK_FIELDS, list.stock, write);
  for (const row of stock.filter(({ kind, cost }) => isForeign && kind === "roll" && cost)) {
    row.cost = String((Number(row.cost) * MILLIMETRES[unit]) / MILLIMETRES[list.unit]);
  }
  return { parts, stock, kerf: list.kerf === undefined ? undefined : write(list.kerf) };
}

/** The draft with a list's rows in it. @param {CutList} list @param {boolean} appends @returns {Partial<Draft>} */
export function merged(list, appends) {
  const read = rowsOf(list, unitOfDraft());
  const joined = (/** @type {"parts" | "stock"} */ name) =>
    read[name].length === 0
      ? draft[name]
      : [...(appends ? draft[name].filter((row) => !isEmpty(row)) : []), ...read[name]];
  return {
    parts: joined("parts"),
    stock: joined("stock"),
    settings: { ...draft.settings, ...(read.kerf && { "cutting/kerf": read.kerf }) },
  };
}
