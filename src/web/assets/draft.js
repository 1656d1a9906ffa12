// The order on screen: kept across reloads, and turned into a job and back.

/** @import { Draft, Fault, Field, Row } from "./types" */
import { PART_FIELDS, SETTINGS, STOCK_FIELDS } from "./settings.js";

const SIDES = ["left", "right", "bottom", "top"];
const RECT = ["x", "y", "length", "width"];
const YES = /^(1|x|y|yes|true|ja|wahr|oui|vrai|s[iíì]|vero|verdadero|roll)$/i;
const NO = /^(|-|0|n|no|false|nein|falsch|non|faux|falso|sheet)$/i;

/** @returns {Draft} */
export const blank = () => ({
  parts: [],
  stock: [{ id: "Board", length: "2800", width: "2070" }],
  settings: { unit: "mm", "cutting/kerf": "3", "solver/time_limit": "5" },
});

/** @type {Draft} */
export const draft = { ...blank(), ...JSON.parse(localStorage.getItem("offcut.draft") ?? "{}") };

/** Returns whether the browser had room for it. @param {Partial<Draft>} changes */
export function save(changes = {}) {
  Object.assign(draft, changes);
  try {
    localStorage.setItem("offcut.draft", JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

/** @param {string | undefined} text */
export const isYes = (text) => YES.test(text?.trim() ?? "");

/** @param {string | undefined} text */
export const isYesOrNo = (text) => isYes(text) || NO.test(text?.trim() ?? "");

/** @param {Row} row */
export const isEmpty = (row) => Object.values(row).every((text) => text.trim() === "");

/** A decimal comma becomes a point, unless it may group thousands. The API then names the cell. @param {string} text */
const pointed = (text) => (/^[1-9]\d{0,2},\d{3}(?!\d)/.test(text.trim()) ? text.trim() : text.trim().replace(",", "."));

/** @param {string[]} names @param {string} text */
function named(names, text) {
  const sizes = text.split(";").map(pointed);
  return sizes.length === names.length ? Object.fromEntries(names.map((name, index) => [name, sizes[index] || 0])) : pointed(text);
}

/** What does not parse is sent as it is, for the API to explain. @param {Field} field @param {string} text @returns {unknown} */
function toValue(field, text) {
  switch (field.kind) {
    case "flag": return field.key === "kind" ? (isYes(text) ? "roll" : "sheet") : isYes(text);
    case "number": return Number.isFinite(Number(pointed(text))) ? Number(pointed(text)) : text;
    case "size": return /^\d{1,9}(\.\d{1,6})?$/.test(pointed(text)) ? Number(pointed(text)) : pointed(text);
    case "sides": return named(SIDES, text);
    case "rects": return text.split("|").map((rect) => named(RECT, rect));
    case "json": try { return JSON.parse(text); } catch { return text; }
    default: return text.trim();
  }
}

/** @param {Field} field @param {any} value @returns {string} */
function toText(field, value) {
  const joined = (/** @type {string[]} */ names, /** @type {any} */ box) => names.map((name) => box[name] ?? 0).join("; ");
  if (value === undefined || value === null) return "";
  switch (field.kind) {
    case "flag": return value === true || value === "roll" ? "yes" : "";
    case "sides":
      if (typeof value !== "object") return String(value);
      return SIDES.every((side) => value[side] === value.left) ? String(value.left ?? "") : joined(SIDES, value);
    case "rects": return value.map((/** @type {any} */ rect) => joined(RECT, rect)).join(" | ");
    case "json": return JSON.stringify(value);
    default: return value === 0 && ["value", "solver/seed", "goal/waste_cost", "goal/setup_cost"].includes(field.key) ? "" : String(value);
  }
}

/** @param {Field[]} fields @param {Row} row @returns {Record<string, any>} */
const toEntry = (fields, row) =>
  Object.fromEntries(fields.filter((field) => row[field.key]?.trim()).map((field) => [field.key, toValue(field, row[field.key])]));

/** @param {Field[]} fields @param {any[]} entries @returns {Row[]} */
export const toRows = (fields, entries) =>
  entries.map((entry) => {
    const shown = { ...entry, max_quantity: entry.max_quantity === entry.quantity ? null : entry.max_quantity };
    if (fields === PART_FIELDS) shown.label ??= /^p\d+$/.test(entry.id) ? null : entry.id;
    return Object.fromEntries(fields.map((field) => [field.key, toText(field, shown[field.key])]).filter(([, text]) => text));
  });

/** @param {any} job @returns {Draft} */
export function fromJob(job) {
  const at = (/** @type {string} */ path) => path.split("/").reduce((value, key) => value?.[key], job);
  const settings = Object.fromEntries(SETTINGS.map((field) => [field.key, toText(field, at(field.key))]));
  const stock = toRows(STOCK_FIELDS, job.stock ?? []);
  if (stock.length > 0 && stock.every((row) => row.trim === stock[0].trim) && !stock[0].trim?.includes(";")) {
    settings.trim = stock[0].trim ?? "";
    stock.forEach((row) => delete row.trim);
  }
  return { parts: toRows(PART_FIELDS, job.parts ?? []), stock, settings };
}

/** The job, the grid row of each of its entries, and the cells that cannot be sent as they are. */
export function toJob() {
  /** @type {Record<string, any>} */
  const job = {};
  const { trim, ...settings } = toEntry(SETTINGS, draft.settings);
  for (const [path, value] of Object.entries(settings)) {
    const keys = path.split("/");
    keys.slice(0, -1).reduce((section, key) => (section[key] ??= {}), job)[keys[keys.length - 1]] = value;
  }
  const filled = (/** @type {Row[]} */ rows) => rows.map((row, index) => ({ row, index })).filter(({ row }) => !isEmpty(row));
  const ids = new Set(draft.parts.map((row) => row.id));
  const newId = (/** @type {number} */ index) => (ids.has(`p${index + 1}`) ? `row-${index + 1}` : `p${index + 1}`);
  const parts = filled(draft.parts).map(({ row, index }) => ({ index, entry: { id: newId(index), ...toEntry(PART_FIELDS, row) } }));
  const materials = [...new Set(draft.parts.filter((row) => !isEmpty(row)).map((row) => row.material?.trim() || undefined))];
  const stock = filled(draft.stock).flatMap(({ row, index }) => {
    /** @type {Record<string, any>} */
    const entry = { id: `Stock ${index + 1}`, trim, ...toEntry(STOCK_FIELDS, row) };
    // Unlimited stock without a material serves every material.
    const copies = entry.material || "quantity" in entry || materials.length === 0 ? [entry.material] : materials;
    return copies.map((material) => ({ index, entry: { ...entry, material, id: material === entry.material ? entry.id : `${entry.id} ${material}` } }));
  });
  [job.parts, job.stock] = [parts, stock].map((list) => list.map(({ entry }) => entry));
  const rows = { parts: parts.map(({ index }) => index), stock: stock.map(({ index }) => index) };
  return { job, rows, doubts: [...ambiguous("parts", rows.parts), ...ambiguous("stock", rows.stock)] };
}

/** In millimetres, 1.200 from a spreadsheet is more likely 1200 than 1.2. @param {"parts" | "stock"} list @param {number[]} rows @returns {Fault[]} */
const ambiguous = (list, rows) =>
  rows.flatMap((row, entry) => ["length", "width"]
    .filter((key) => (draft.settings.unit || "mm") === "mm" && /^[1-9]\.\d{3}$/.test(draft[list][row][key]?.trim() ?? ""))
    .map((key) => ({ pointer: `/${list}/${entry}/${key}`, detail: "Is the point for thousands? Leave it out, or add “mm”." })));
