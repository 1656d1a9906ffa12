// One board in the editor. Its pieces are buttons, so they take the focus and can be read aloud.

/** @import { Rect } from "../types" */
/** @import { Board } from "./boards.js" */
/** @import { Item, Shapes } from "./shapes.js" */
import { bar, button, html, show } from "../dom.js";
import { Drawing } from "../drawing.js";
import { layoutOf } from "../layout.js";
import { placeOf } from "../stacks.js";
import { counted, isolated } from "../words.js";
import { isBlank } from "./boards.js";
import { isEditable } from "./moves.js";
import { exact, exactRect } from "./shapes.js";

/** @typedef {{lock: (board: Board) => void, split: (board: Board) => void, clear: (board: Board) => void}} Commands */

export class Card {
  title = html("h2");
  fault = html("p", { class: "fault", hidden: true });
  places = html("div");
  /** @type {Map<HTMLElement, Item>} */
  pieces = new Map();

  /** @param {Board} board @param {Shapes} shapes @param {Commands} commands @param {number} longest of the job's sheets, for one scale */
  constructor(board, shapes, commands, longest) {
    const { length = 1, width = 1, defects = [] } = shapes.order.stock(board.stock);
    this.board = board;
    this.shapes = shapes;
    this.size = { length: exact(length), width: exact(width) };
    const planned = board.layout && layoutOf(board.layout, shapes.order);
    this.amount = { patterns: counted(board.count, "sheet"), bars: counted(board.count, "bar"), runs: planned?.amount }[
      board.list
    ];
    this.sheet = html(
      "div",
      { class: "sheet" },
      defects.map((defect) => this.laid(html("div", { class: "defect", title: "Defect" }), exactRect(defect))),
      planned?.offcuts.map((offcut) => this.laid(html("div", { class: "offcut" }, "Offcut"), exactRect(offcut))),
      this.places,
      isEditable(board) && board.items.map((item) => this.piece(item)),
    );
    this.sheet.style.aspectRatio = `${length} / ${width}`;
    this.sheet.style.width = `${(100 * length) / longest}%`;
    const lock = html("input", { type: "checkbox", checked: board.isLocked, onchange: () => commands.lock(board) });
    this.element = html(
      "section",
      { class: board.isLocked ? "board locked" : "board" },
      bar(
        this.title,
        board.count > 1 && button("Split one off", () => commands.split(board)),
        board.list === "patterns" && button(isBlank(board) ? "Remove" : "All to the tray", () => commands.clear(board)),
        !isBlank(board) && html("label", { class: "bar" }, lock, "Lock"),
      ),
      planned && !isEditable(board) ? new Drawing(planned).element : this.sheet,
      this.fault,
    );
  }

  /** @param {string} name @param {string | undefined} fault */
  update(name, fault) {
    this.name = name;
    this.title.textContent = `${this.name}: ${this.amount} of ${isolated(this.board.stock)}`;
    this.element.setAttribute("aria-label", this.name);
    this.fault.textContent = fault ? `The saw cannot cut this: ${fault}.` : "";
    this.fault.hidden = !fault;
  }

  /** @template {HTMLElement} E @param {E} element @param {Rect} rect */
  laid(element, { x, y, length, width }) {
    const percent = (/** @type {number} */ value, /** @type {number} */ whole) => `${(100 * value) / whole}%`;
    Object.assign(element.style, {
      left: percent(x, this.size.length),
      bottom: percent(y, this.size.width),
      width: percent(length, this.size.length),
      height: percent(width, this.size.width),
    });
    return element;
  }

  /** @param {Item} item */
  piece(item) {
    const [name, measure] = [this.shapes.name(item), this.shapes.measure(item)];
    const stack = placeOf(this.shapes.order, this.shapes.parts(item)[0].id);
    const details = stack ? `${measure} → ${stack}` : measure;
    const words = `${name}, ${details}`;
    const kind = item.width > 2 * item.length ? "piece upright" : "piece";
    const element = html(
      "button",
      { type: "button", class: kind, title: words, "aria-label": words, "aria-pressed": "false" },
      html("span", {}, html("b", {}, name), " ", html("span", {}, details)),
    );
    this.pieces.set(element, item);
    return this.laid(element, item);
  }

  /** @param {Item[]} places */
  showPlaces(places) {
    show(
      this.places,
      places.map((place) => this.laid(html("div", { class: "place" }), place)),
    );
  }

  /** The point of the sheet under the pointer. @param {{clientX: number, clientY: number}} pointer */
  pointAt({ clientX, clientY }) {
    const { left, bottom, width } = this.sheet.getBoundingClientRect();
    const perPixel = this.size.length / width;
    return { x: Math.round((clientX - left) * perPixel), y: Math.round((bottom - clientY) * perPixel) };
  }
}
