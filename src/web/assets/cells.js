// Between the text in a cell and the value in a job.

/** @import { Field, Row } from "./types" */
import { SIDES } from "./bands.js";
import { PART_FIELDS } from "./settings.js";
import { length } from "./words.js";

const FOUR_NUMBERS = /^\s*([\d.,]*\d\s+){3}[\d.,]*\d\s*$/;
const RECT = ["x", "y", "length", "width"];
const YES = /^(1|x|y|yes|true|ja|wahr|oui|vrai|s[iíì]|vero|verdadero|roll)$/i;
const NO = /^(|-|0|n|no|false|nein|falsch|non|faux|falso|sheet)$/i;
/** A stored job spells these out as 0, which is their default. */
const ZERO_BY_DEFAULT = /^(value|solver\/seed|goal\/|saw\/)/;

/** @param {string | undefined} text */
export const isYes = (text) => YES.test(text?.trim() ?? "");

/** @param {string | undefined} text */
export const isYesOrNo = (text) => isYes(text) || NO.test(text?.trim() ?? "");

/** @param {Row} row */
export const isEmpty = (row) => Object.values(row).every((text) => text.trim() === "");

/** An order that was kept by an earlier version says "yes" for a roll. @param {string} text */
export const stockKind = (text) => (isYes(text) ? "roll" : isYesOrNo(text) ? "sheet" : text.trim().toLowerCase());

/** A decimal comma becomes a point, unless it may group thousands. The API then names the cell. @param {string} text */
export const pointed = (text) =>
  /^[1-9]\d{0,2},\d{3}(?!\d)/.test(text.trim()) ? text.trim() : text.trim().replace(",", ".");

/** @param {string[]} names @param {string} text */
function named(names, text) {
  const sizes = text.split(";").map(pointed);
  return sizes.length === names.length
    ? Object.fromEntries(names.map((name, index) => [name, sizes[index] || 0]))
    : pointed(text);
}

/** What does not parse is sent as it is, for the API to explain. @param {Field} field @param {string} text @returns {unknown} */
function toValue(field, text) {
  switch (field.kind) {
    case "flag":
      return isYes(text);
    case "stock":
      return stockKind(text);
    case "number":
      return Number.isFinite(Number(pointed(text))) ? Number(pointed(text)) : text;
    case "size":
      return /^\d{1,9}(\.\d{1,6})?$/.test(pointed(text)) ? Number(pointed(text)) : pointed(text);
    case "sides":
      return named(SIDES, text);
    case "stages":
      return text.split(";").map((size) => pointed(size) || null);
    case "counts":
      return text.split(";").map((count) => (count.trim() ? toValue({ ...field, kind: "number" }, count) : null));
    case "rects":
      return text
        .split("|")
        .map((rect) => named(RECT, FOUR_NUMBERS.test(rect) ? rect.trim().replace(/\s+/g, ";") : rect));
    case "bands":
    case "json":
      try {
        return JSON.parse(text);
      } catch {
        return text;
      }
    default:
      return text.trim();
  }
}

/** @param {Field} field @param {any} value @param {(size: number) => string} write @returns {string} */
export function toText(field, value, write) {
  const size = (/** @type {any} */ one) => (typeof one === "number" ? write(one) : String(one ?? ""));
  const joined = (/** @type {string[]} */ names, /** @type {any} */ box) =>
    names.map((name) => size(box[name] ?? 0)).join("; ");
  if (value === undefined || value === null) return "";
  switch (field.kind) {
    case "flag":
      return value === true ? "yes" : "";
    case "stock":
      return value === "sheet" ? "" : value;
    case "size":
      return size(value);
    case "sides":
      if (typeof value !== "object") return size(value);
      return SIDES.every((side) => value[side] === value.left) ? size(value.left) : joined(SIDES, value);
    case "stages":
      return [value].flat().map(size).join("; ");
    case "counts":
      return [value].flat().join("; ");
    case "rects":
      return value.map((/** @type {any} */ rect) => joined(RECT, rect)).join(" | ");
    case "bands":
    case "json":
      return JSON.stringify(value);
    default:
      return value === 0 && ZERO_BY_DEFAULT.test(field.key) ? "" : String(value);
  }
}

/** Writes sizes of this unit, with fractions of an inch, and with the unit's name if asked. @param {string} unit */
export const writer =
  (unit, namesUnit = false) =>
  (/** @type {number} */ size) =>
    length(size, unit) + (namesUnit ? ` ${unit}` : "");

/** @param {Field[]} fields @param {Row} row @returns {Record<string, any>} */
export const toEntry = (fields, row) =>
  Object.fromEntries(
    fields.filter((field) => row[field.key]?.trim()).map((field) => [field.key, toValue(field, row[field.key])]),
  );

/** @param {Field[]} fields @param {any[]} entries @param {(size: number) => string} write @returns {Row[]} */
export const toRows = (fields, entries, write) =>
  entries.map((entry) => {
    const shown = { ...entry, max_quantity: entry.max_quantity === entry.quantity ? null : entry.max_quantity };
    if (fields === PART_FIELDS) shown.label ??= /^p\d+$/.test(entry.id) ? null : entry.id;
    return Object.fromEntries(
      fields.map((field) => [field.key, toText(field, shown[field.key], write)]).filter(([, text]) => text),
    );
  });
