// The order in another unit.

/** @import { Draft, Field, Row } from "./types" */
import { pointed } from "./cells.js";
import { allFields } from "./materials.js";
import { MILLIMETRES, PART_FIELDS, STOCK_FIELDS } from "./settings.js";
import { length } from "./words.js";

/** What a new order starts with, in each unit. @type {Record<string, {length: string, width: string, kerf: string}>} */
export const USUAL = {
  mm: { length: "2800", width: "2070", kerf: "3" },
  cm: { length: "280", width: "207", kerf: "0.3" },
  m: { length: "2.8", width: "2.07", kerf: "0.003" },
  in: { length: "96", width: "48", kerf: "1/8" },
};
const KINDS_WITH_SIZES = ["size", "sides", "stages", "rects"];
/** A job's sizes have up to this many places. */
const PLACES = 6;
const FLOAT_NOISE = 1e-10;
const DIGITS_OF_A_PRICE = 9;

/** Whether it is still the board that a new order starts with. @param {Row} row @param {string} unit */
export const isUsualBoard = ({ id, length, width }, unit) =>
  id === "Board" && length === USUAL[unit].length && width === USUAL[unit].width;

/** Such as 563.5 or 23 5/8. NaN for any other text. @param {string} text */
function numberOf(text) {
  const [, whole = "0", top, bottom] = /^(?:(\d+)[ -]+)?(\d+)\/(\d+)$/.exec(text) ?? [];
  if (top) return Number(whole) + Number(top) / Number(bottom);
  return /^(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : NaN;
}

/** A size with no exact form in the new unit keeps its old one, by name. @param {string} text @param {string} from @param {string} to */
function convertedSize(text, from, to) {
  const size = text.trim();
  if (size.endsWith(` ${to}`)) return text.replace(` ${to}`, "");
  const value = (numberOf(pointed(size)) * MILLIMETRES[from]) / MILLIMETRES[to];
  if (Math.abs(value - Number(value.toFixed(PLACES))) < FLOAT_NOISE) return text.replace(size, length(value, to));
  return /^[\d\s.,/-]*[\d½¼¾⅛⅜⅝⅞]$/.test(size) ? text.replace(size, `${size} ${from}`) : text;
}

/** @param {Field[]} fields @param {Row} row @param {string} from @param {string} to @returns {Row} */
function convertedRow(fields, row, from, to) {
  const converted = { ...row };
  for (const { key } of fields.filter(({ key, kind }) => row[key] && KINDS_WITH_SIZES.includes(kind))) {
    converted[key] = row[key].replace(/[^;|]+/g, (size) => convertedSize(size, from, to));
  }
  // A roll's price is for one unit of its length, and that of waste for one unit of area.
  const scale = MILLIMETRES[to] / MILLIMETRES[from];
  const rates = { cost: row.kind === "roll" ? scale : 1, "goal/waste_cost": scale * scale, "prices/cut_length": scale };
  for (const [key, factor] of Object.entries(rates)) {
    const price = numberOf(pointed(row[key] ?? "")) * factor;
    if (factor !== 1 && price > 0) converted[key] = String(Number(price.toPrecision(DIGITS_OF_A_PRICE)));
  }
  if (row["prices/bands"]) {
    const repriced = (/** @type {string} */ price) => Number((Number(price) * scale).toPrecision(DIGITS_OF_A_PRICE));
    converted["prices/bands"] = row["prices/bands"].replace(/(?<=":\s*)[\d.e-]+/g, (price) => String(repriced(price)));
  }
  return converted;
}

/** The usual board and kerf become the new unit's. All other sizes keep their true size, or else their numbers.
 * @param {Draft} order @param {string} unit @param {boolean} converts @returns {Draft} */
export function inUnit(order, unit, converts) {
  const from = order.settings.unit || "mm";
  const old = USUAL[from];
  const { length, width, kerf } = USUAL[unit];
  const changed = (/** @type {Field[]} */ fields, /** @type {Row} */ row) =>
    converts ? convertedRow(fields, row, from, unit) : { ...row };
  const changedSettings = (/** @type {Row} */ row) => ({
    ...changed(allFields(row), row),
    ...(row["cutting/kerf"] === old.kerf && { "cutting/kerf": kerf }),
  });
  return {
    parts: order.parts.map((row) => changed(PART_FIELDS, row)),
    stock: order.stock.map((row) => ({
      ...changed(STOCK_FIELDS, row),
      ...(isUsualBoard(row, from) && { length, width }),
    })),
    settings: { ...changedSettings(order.settings), unit },
    beforePreset: order.beforePreset && changedSettings(order.beforePreset),
  };
}
