// A catalogue's movements, newest first.

/** @import { Movement } from "./types" */
import { action } from "./act.js";
import { call } from "./api.js";
import { button, html, redraw, show, table } from "./dom.js";
import { dateAndTime, number } from "./words.js";

/** @type {Record<string, string>} */
const REASONS = {
  created: "Loaded",
  replaced: "Entered",
  counted: "Counted",
  changed: "Topped up or taken",
  delivered: "Delivered",
  removed: "Removed",
  commit: "Cut",
  undo: "Cut undone",
};

/** @param {HTMLElement} section @param {string} path of the catalogue @param {Movement[]} known @param {string} query */
export async function showMovements(section, path, known = [], query = "") {
  const { items, next_cursor: cursor } = await call(`${path}/movements${query}`);
  /** @type {Movement[]} */
  const movements = [...known, ...items];
  const rows = movements.map(({ moved_at: time, stock, change, quantity, reason, job }) => [
    stock,
    dateAndTime(time),
    job ? html("a", { href: `#/jobs/${job}` }, REASONS[reason]) : REASONS[reason],
    change !== null && `${change > 0 ? "+" : ""}${number(change, 6)}`,
    quantity === null ? "unlimited" : number(quantity, 6),
  ]);
  const messages = html("div");
  const older = action(messages, () => showMovements(section, path, movements, `?cursor=${cursor}`));
  redraw(section, () =>
    show(
      section,
      html("h2", {}, "Movements"),
      html("div", { class: "scroll" }, table(["Stock", "=When", "Why", "#Change", "#Left"], rows, true)),
      messages,
      cursor && html("p", {}, button("Older movements", older)),
    ),
  );
}
