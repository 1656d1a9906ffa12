// Booking a delivery from a file.

/** @import { Catalogue, CutList, Delivered, Row } from "./types" */
/** @import { StoredCatalogue } from "./catalogue.js" */
import { change, fingerprint } from "./act.js";
import { call } from "./api.js";
import { toEntry } from "./cells.js";
import { ask } from "./dialog.js";
import { html, notice, table } from "./dom.js";
import { rowsOf } from "./draft.js";
import { STOCK_FIELDS } from "./settings.js";
import { dateAndTime, number } from "./words.js";

/** The last delivery that this browser has booked, and when. */
const LAST_BOOKED = "offcut.delivery";

/** @param {Row} row */
const sizeOf = (row) => [row.length, row.width].filter(Boolean).join(" × ");

/** @param {Row} row @param {Catalogue} catalogue */
function lineOf(row, { stock }) {
  // The importer numbers the lines of a file without names, and such a number says nothing about the board.
  const id = /^s\d+$/.test(row.id) ? [row.material, sizeOf(row)].filter(Boolean).join(" ") : row.id;
  const line = toEntry(STOCK_FIELDS, { ...row, id });
  const isRoll = stock.some((entry) => entry.id === id && entry.kind === "roll");
  if (!isRoll || line.kind || typeof line.length !== "number") return line;
  // A delivery note gives so many rolls of one length, and does not say that they are rolls.
  return { ...line, kind: "roll", length: line.length * (line.quantity ?? 1), quantity: undefined };
}

/** Shows what each line will do, and then books them all. @param {StoredCatalogue} stored @param {Catalogue} catalogue
 * @param {CutList} list @param {(isRepeat: boolean) => void} booked */
export async function bookDelivery(stored, catalogue, list, booked) {
  const { unit } = catalogue;
  const rows = rowsOf(list, unit).stock;
  const delivery = { unit, stock: rows.map((row) => lineOf(row, catalogue)) };
  const path = `${stored.path}/deliveries`;
  /** @type {{lines: Delivered[]}} */
  const { lines } = await call(`${path}?preview=true`, { method: "POST", body: JSON.stringify(delivery) });
  const shown = lines.map((line, place) => [
    line.stock,
    sizeOf(rows[place]),
    line.is_new ? "new" : "known",
    `+${number(line.quantity, 6)}`,
    line.new_cost !== null && number(line.new_cost, 6),
  ]);
  const mark = fingerprint(path + JSON.stringify(delivery));
  const last = JSON.parse(localStorage.getItem(LAST_BOOKED) ?? "{}");
  const contents = [
    last.mark === mark &&
      notice(`The same delivery was booked on ${dateAndTime(last.time)}. Has it come twice?`, [], true),
    html(
      "div",
      { class: "scroll" },
      table(["Stock", `=Size (${unit})`, "Entry", "#Comes in", "#New price"], shown, true),
    ),
  ];
  ask({ title: "Book this delivery?", contents, yes: "Book it" }, async () => {
    const { isRepeat } = await stored.write(() => change("POST", path, delivery));
    localStorage.setItem(LAST_BOOKED, JSON.stringify({ mark, time: new Date() }));
    booked(isRepeat);
  });
}
