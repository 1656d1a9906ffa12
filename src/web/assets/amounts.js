// An amount as a planner types it. A number field of the browser would drop what it cannot read, and book the rest.

import { MILLIMETRES } from "./settings.js";

/** @type {Record<string, number>} */
const LENGTHS = { ...MILLIMETRES, '"': MILLIMETRES.in, "'": 12 * MILLIMETRES.in, ft: 12 * MILLIMETRES.in };
/** A sign, a decimal, a fraction and a unit. A comma before three digits may group thousands, so it is not read. */
const LENGTH = /^([+-]?)\s*(\d+(?:\.\d+|,(?!\d{3}\b)\d+)?(?![\d/]))?\s*(?:(\d+)\/([1-9]\d*))?\s*([a-z]+|['"])?$/;

/** @param {string} text */
export function readCount(text) {
  if (!/^[+-]?\d+$/.test(text.trim())) throw new Error(`“${text}” is no whole number.`);
  return Number(text);
}

/** In the catalogue's unit. @param {string} text @param {string} unit */
export function readLength(text, unit) {
  const [, sign, decimal, top, bottom, named = unit] = LENGTH.exec(text.trim().toLowerCase()) ?? [];
  if (!(decimal || top) || !Object.hasOwn(LENGTHS, named))
    throw new Error(`“${text}” is no length. Write it like 12.5, 12 1/2 or 50 m.`);
  const size = Number(decimal?.replace(",", ".") ?? 0) + (top ? Number(top) / Number(bottom) : 0);
  return Number(`${sign}${((size * LENGTHS[named]) / LENGTHS[unit]).toFixed(6)}`);
}
