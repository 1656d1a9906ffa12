// Undo, Redo, and the menu of earlier orders.

/** @import { Draft, Snapshot } from "./types" */
import { isEmpty } from "./cells.js";
import { button, html, menu, show } from "./dom.js";
import { replace, steps, travel } from "./draft.js";
import { counted, dateAndTime } from "./words.js";

const MOST_NAMES = 2;

/** Such as "Side, Shelf… (12 rows), 3 May 2026, 09:15". @param {Snapshot} order */
function described({ json, time }) {
  /** @type {Draft} */
  const { parts, settings } = JSON.parse(json);
  const rows = parts.filter((row) => !isEmpty(row));
  const names = rows.slice(0, MOST_NAMES).map((row) => row.label || row.length);
  const name = settings.name || names.join(", ") + (rows.length > MOST_NAMES ? "…" : "");
  return `${name} (${counted(rows.length, "row")}), ${dateAndTime(new Date(time).toISOString())}`;
}

export class UndoBar {
  // These take no `action`, as each of several quick clicks is meant.
  buttons = { past: button("Undo", () => travel("past")), future: button("Redo", () => travel("future")) };
  earlier = html("span");
  element = html("span", { class: "bar undo" }, this.earlier, this.buttons.past, this.buttons.future);

  /** After each keystroke, so it must be quick. Typing adds an earlier order only when it ends a redo. */
  followTyping() {
    if (this.buttons.future.classList.contains("absent")) this.showSteps();
    else this.show();
  }

  showSteps() {
    for (const [from, keys] of /** @type {const} */ ([
      ["past", "Ctrl+Z"],
      ["future", "Ctrl+Y"],
    ])) {
      const step = steps()[from].at(-1);
      this.buttons[from].classList.toggle("absent", !step);
      this.buttons[from].title = step ? `${step.what} (${keys})` : "";
    }
  }

  show() {
    this.showSteps();
    const orders = steps().earlier().reverse();
    const open = (/** @type {string} */ index) =>
      index && replace(JSON.parse(orders[Number(index)].json), "The earlier order is back.");
    const choices = orders.map((order, index) => [String(index), described(order)]);
    show(this.earlier, orders.length > 0 && menu("Earlier orders", [["", "Earlier orders…"], ...choices], open));
  }
}
