// Where pasted cells go. What does not plainly fit the grid's columns goes to the preview instead.

/** @import { Field, Row } from "./types" */
import { isYesOrNo } from "./cells.js";

/** Thicknesses that are seldom the quantity of every row. */
const BOARDS = ["15", "16", "18", "19"];
const THIN_BOARDS = ["3", "4", "6", "8", "9", "12"];
/** Other headers that a shop gives the columns of text. @type {Record<string, RegExp>} */
const HEADERS = { label: /^(part|label|description|bezeichnung|teil|nom|nombre)$/i, quantity: /^(qty|count|pcs)\.?$/i };
const ONE_NUMBER = /^(\d+,\d+|\d{1,3}([.\s]\d{3})+,\d+|[1-9]\d{0,2}(,\d{3})+\.\d+)\s*[^\d,]*$/;

/** @param {string | undefined} cell */
const isSize = (cell = "") => /^[~≈]?\s*[\d.,½¼¾]/.test(cell) && !/\p{L}{3}/u.test(cell.replace(/inch(es)?|feet/i, ""));

/** @param {string} text @param {string} separator */
function split(text, separator) {
  // Excel quotes a cell that holds a line break. LibreOffice quotes nothing, so its quotes belong to the cell.
  const inner = separator === "\t" ? `(?=[^\\t]*?(?:\\n|""))(?:[^"\\t]|"")*` : `(?:[^"]|"")*`;
  const cell = new RegExp(`(?:"(${inner})"|([^${separator}\\n]*))(${separator}|\\n)`, "gy");
  /** @type {string[][]} */
  const rows = [[]];
  for (const [, quoted, plain, end] of `${text}\n`.matchAll(cell)) {
    rows[rows.length - 1].push((quoted?.replaceAll('""', '"').replaceAll("\n", " ") ?? plain).trim());
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

/** The clipboard's cells, with its blank rows. Spreadsheets part them by tabs, so any other mark must prove itself.
 * @param {string} clipboard @param {Field} field the one that is pasted into */
export function pastedCells(clipboard, field) {
  const text = clipboard.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const lines = text.split("\n").filter((line) => line.trim());
  const mayBeCsv = !text.includes("\t") && lines.length > 1 && !["sides", "rects"].includes(field.kind);
  const separates = (/** @type {string} */ mark) =>
    lines.filter((line) => line.includes(mark) && !ONE_NUMBER.test(line.trim())).length * 2 >= lines.length &&
    split(text, mark).some((row) => row.filter(isSize).length > 1);
  return split(text, (mayBeCsv && [";", ","].find(separates)) || "\t");
}

/** @param {string[][]} rows */
function hasHeader(rows) {
  const firstWithSizes = rows.findIndex((row) => row.filter(isSize).length > 0 && row.filter(Boolean).length > 1);
  return rows.slice(0, Math.max(firstWithSizes, 0)).some((row) => row.filter(Boolean).length > 1);
}

/** Whether most of a column's cells could be this field's. @param {Field} field @param {string[]} cells */
function suits(field, cells) {
  const filled = cells.filter(Boolean);
  const mostly = (/** @type {(cell: string) => boolean} */ test) => filled.filter(test).length * 2 >= filled.length;
  if (field.kind === "size" || field.kind === "number") return mostly((cell) => /^\D{0,2}\d|^[½¼¾]/.test(cell));
  if (field.kind === "stock") return mostly((cell) => /^(sheet|roll|bar)$/i.test(cell));
  return field.key !== "material" || mostly((cell) => !/^\d{1,2}([.,/]\d+)?( ?mm|")?$/.test(cell));
}

/** Whether the columns seem to be in another order: the quantity first, or a thickness in its place. @param {Row[]} rows */
function isInAnotherOrder(rows) {
  const counted = rows.filter((row) => row.quantity && row.length);
  const boards = counted.filter((row) => BOARDS.includes(row.quantity));
  const isBoard = (/** @type {Row} */ row) => [...BOARDS, ...THIN_BOARDS].includes(row.quantity);
  const exceedsLength = (/** @type {Row} */ row) =>
    /^\d+$/.test(row.length) && Number(row.quantity) > Number(row.length);
  return (boards.length > 1 && counted.every(isBoard)) || (counted.length > 0 && counted.every(exceedsLength));
}

/** Whether the first row only names the columns that a few cells are pasted into. Whole rows get the preview instead.
 * @param {string[][]} cells @param {Field[]} columns @param {number} start */
export function startsWithTitles([first, ...rest], columns, start) {
  const isTitle = (/** @type {string} */ cell, /** @type {number} */ place) => {
    const { key, title, kind } = columns[start + place] ?? {};
    const isOverNumbers =
      (kind === "size" || kind === "number") && first.length === 1 && rest.some(([one]) => isSize(one));
    return (
      cell.toLowerCase() === title?.toLowerCase() ||
      HEADERS[key]?.test(cell) ||
      (isOverNumbers && /^\p{L}{2}\D*$/u.test(cell))
    );
  };
  return rest.length > 0 && (first.length === 1 || start > 0) && first.every(isTitle);
}

/** The rows to write, from the column `start` on. Null if the preview must show them first.
 * @param {string[][]} cells @param {Field[]} columns those on screen @param {number} start @returns {Row[] | null} */
export function placed(cells, columns, start) {
  const width = cells.reduce((most, row) => Math.max(most, row.map(Boolean).lastIndexOf(true) + 1), 1);
  const column = (/** @type {number} */ place) => cells.map((row) => row[place] ?? "");
  if (width === 1) return column(0).map((cell) => ({ [columns[start].key]: cell }));
  if (hasHeader(cells)) return null;
  // Rows that start with their sizes skip the name, and may end with it.
  const filled = cells.filter((row) => row.some(Boolean));
  const sizesFirst = start === 0 && filled.every((row) => isSize(row[0]) && isSize(row[1]) && !isSize(row[3]));
  const endsWithName = sizesFirst && column(width - 1).some((cell) => !isSize(cell) && !isYesOrNo(cell));
  // The bands have a dialog of their own, and a number that ran on past them would become a band's thickness.
  const onward = columns.slice(sizesFirst ? 1 : start);
  const bands = onward.findIndex((field) => field.kind === "bands");
  /** @type {Field[]} */
  const fields = [];
  for (const field of bands < 0 ? onward : onward.slice(0, bands)) {
    // Other text would vanish in a checkbox, so it goes on to the next column.
    if (field.kind !== "flag" || column(fields.length).every(isYesOrNo)) fields.push(field);
  }
  const used = endsWithName ? [...fields.slice(0, width - 1), columns[0]] : fields.slice(0, width);
  if (used.length < width) return null;
  const rows = cells.map((row) => Object.fromEntries(used.map((field, place) => [field.key, row[place] ?? ""])));
  const areWholeRows = start === 0;
  const fits = used.every((field, place) => suits(field, column(place))) && !isInAnotherOrder(rows);
  return areWholeRows && !fits ? null : rows;
}
