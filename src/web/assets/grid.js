// A table to type or paste into. It shows a page of rows at a time, so thousands stay quick.

/** @import { Field, Row } from "./types" */
import { bandWords, editBands } from "./bands.js";
import { isEmpty, isYes, stockKind } from "./cells.js";
import { bar, button, html, menu, show } from "./dom.js";
import { draft, edited, unitOfDraft } from "./draft.js";
import { pastedCells, placed, startsWithTitles } from "./pasting.js";
import { keepingPlace } from "./place.js";

const PAGE = 100;
const FEWEST_ROWS = { parts: 5, stock: 2 };
const KINDS = [
  ["", "sheet"],
  ["roll", "roll"],
  ["bar", "bar"],
];
/** @type {Record<string, string>} */
const CLASSES = { flag: "flag", size: "size", number: "" };
/** Folded columns whose values show in another column. */
const SHOWN_ELSEWHERE = ["id", "edging"];

export class Grid {
  element = html("div", { class: "grid" });
  /** By row and key. @type {Map<string, string>} */
  faults = new Map();
  page = 0;
  unfolded = false;

  /** @param {"parts" | "stock"} list @param {string} name @param {Field[]} fields
   * @param {(text: string) => void} preview takes a paste that does not fit the columns */
  constructor(list, name, fields, preview) {
    this.list = list;
    this.name = name;
    this.fields = fields;
    this.preview = preview;
  }

  get rows() {
    return draft[this.list];
  }

  /** Shows rows that have changed elsewhere, with every column that holds something. */
  refresh() {
    const folded = this.fields.filter((field) => field.folded && !SHOWN_ELSEWHERE.includes(field.key));
    this.unfolded ||= folded.some((field) => this.rows.some((row) => row[field.key]));
    this.faults.clear();
    this.render();
  }

  get columns() {
    return this.fields.filter((field) => this.unfolded || !field.folded);
  }

  render() {
    keepingPlace(this.element, () => this.draw());
  }

  draw() {
    const total = Math.max(this.rows.length + 1, FEWEST_ROWS[this.list]);
    this.page = Math.min(this.page, Math.floor((total - 1) / PAGE));
    const [first, last] = [this.page * PAGE, Math.min(total, (this.page + 1) * PAGE)];
    const turn = (/** @type {number} */ by) => () => {
      this.page += by;
      this.render();
      this.element.querySelector(".scroll")?.scrollTo({ top: 0 });
    };
    const headers = this.columns.map((field) => html("th", { title: field.hint }, field.title));
    show(
      this.element,
      html(
        "div",
        { class: "scroll" },
        html(
          "table",
          { "aria-label": this.name },
          html("thead", {}, html("tr", {}, html("th"), headers, html("th"))),
          html(
            "tbody",
            {},
            Array.from({ length: last - first }, (_, offset) => this.row(first + offset)),
          ),
        ),
      ),
      bar(
        button(
          this.unfolded ? "− Fewer columns" : "+ More columns",
          () => {
            this.unfolded = !this.unfolded;
            this.render();
          },
          { "data-place": "columns" },
        ),
        total > PAGE && [
          button("‹ Earlier", turn(-1), { disabled: first === 0, "data-place": "earlier" }),
          `Rows ${first + 1} to ${Math.min(last, this.rows.length)} of ${this.rows.length}`,
          button("Later ›", turn(1), { disabled: last === total, "data-place": "later" }),
        ],
      ),
    );
  }

  /** @param {number} index */
  row(index) {
    const remove = (/** @type {MouseEvent} */ event) => {
      // The second click of a double click would land on the next row.
      if (event.detail > 1 || index >= this.rows.length) return;
      this.rows.splice(index, 1);
      this.faults.clear();
      this.commit(`Row ${index + 1} is removed.`);
      this.render();
    };
    const column = this.columns.length;
    const attributes = { "aria-label": `Remove row ${index + 1}`, tabindex: -1, ...this.reachable(index, column) };
    return html(
      "tr",
      { class: index < this.rows.length && (isEmpty(this.rows[index]) ? "used" : "used filled") },
      html("td", {}, String(index + 1)),
      this.columns.map((field, column) => this.cell(index, field, column)),
      html("td", {}, button("✕", remove, attributes)),
    );
  }

  /** Lets the arrow keys lead to a control, and on from it. @param {number} index @param {number} column */
  reachable(index, column) {
    return {
      "data-cell": `${index}/${column}`,
      onkeydown: (/** @type {any} */ event) => this.move(event, index, column),
    };
  }

  /** @param {string} what @param {string} key */
  commit(what, key = "") {
    while (this.rows.length > 0 && isEmpty(this.rows[this.rows.length - 1])) this.rows.pop();
    edited(what, key);
  }

  /** Follows a keystroke without drawing the grid anew. @param {HTMLTableRowElement} row @param {number} index */
  grow(row, index) {
    const first = this.page * PAGE;
    [...(row.parentElement?.children ?? [])].forEach((other, offset) => {
      const cells = this.rows[first + offset];
      other.classList.toggle("used", Boolean(cells));
      other.classList.toggle("filled", Boolean(cells) && !isEmpty(cells));
    });
    if (row.nextSibling) return;
    if (index + 1 < first + PAGE) row.after(this.row(index + 1));
    else if (!this.element.querySelector("[data-place=later]:enabled")) this.render();
  }

  /** @param {number} index @param {Field} field @param {number} column */
  cell(index, field, column) {
    const [text, fault, isFlag] = [
      this.rows[index]?.[field.key] ?? "",
      this.faults.get(`${index}/${field.key}`),
      field.kind === "flag",
    ];
    const message = fault && html("span", { class: "fault" }, fault);
    const label = `${this.name} row ${index + 1} ${field.title}`;
    const store = (/** @type {Row} */ cells) => {
      Object.entries(cells).forEach(([key, value]) => this.set(index, key, value));
      this.commit(`${label} is changed.`);
      this.render();
    };
    if (field.kind === "bands") {
      const edit = () => editBands(this.rows[index] ?? {}, unitOfDraft(), store);
      return html(
        "td",
        { class: "wide" },
        button(bandWords(this.rows[index]) || "…", edit, {
          class: "cell",
          "aria-label": label,
          ...this.reachable(index, column),
        }),
        message,
      );
    }
    if (field.kind === "stock") {
      const choice = menu(label, KINDS, (kind) => store({ kind }), stockKind(text));
      return html("td", {}, choice, message);
    }
    /** @type {HTMLInputElement} */
    const input = html("input", {
      type: isFlag ? "checkbox" : "text",
      value: text,
      checked: isFlag && isYes(text),
      autocomplete: "off",
      title: field.hint,
      placeholder: field.ifEmpty,
      "aria-label": label,
      "aria-invalid": Boolean(fault) && "true",
      ...this.reachable(index, column),
      oninput: () => {
        this.set(index, field.key, isFlag ? (input.checked ? "yes" : "") : input.value);
        this.commit(`${label} is changed.`, isFlag ? "" : label);
        input.removeAttribute("aria-invalid");
        if (message) message.remove();
        const row = input.closest("tr");
        if (row) this.grow(row, index);
      },
      onpaste: (event) => this.paste(event, index, column),
    });
    return html("td", { class: column === 0 ? "first wide" : (CLASSES[field.kind] ?? "wide") }, input, message);
  }

  /** @param {number} index @param {string} key @param {string} text */
  set(index, key, text) {
    while (this.rows.length <= index) this.rows.push({});
    this.rows[index][key] = text;
    this.faults.delete(`${index}/${key}`);
  }

  /** @param {number} index @param {number} column */
  focus(index, column) {
    if (Math.floor(index / PAGE) !== this.page) {
      this.page = Math.floor(index / PAGE);
      this.render();
    }
    const input = this.element.querySelector(`[data-cell="${index}/${column}"]`);
    if (input instanceof HTMLElement) input.focus();
    if (input instanceof HTMLInputElement) input.select();
  }

  /** @param {KeyboardEvent & {target: HTMLInputElement}} event @param {number} index @param {number} column */
  move(event, index, column) {
    const { selectionStart, selectionEnd, value } = event.target;
    const isButton = event.target.type === "button";
    /** @type {Record<string, number[] | false>} */
    const steps = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      Enter: !isButton && !event.ctrlKey && !event.metaKey && [event.shiftKey ? -1 : 1, 0],
      ArrowLeft: !selectionStart && [0, -1],
      ArrowRight: (selectionEnd ?? value.length) === value.length && [0, 1],
    };
    const step = steps[event.key];
    if (!step) return;
    event.preventDefault();
    // A menu needs the arrow keys for itself, so they pass over it.
    const isMenu = this.columns[column + step[1]]?.kind === "stock";
    this.focus(Math.max(0, index + step[0]), column + step[1] * (isMenu ? 2 : 1));
  }

  /** @param {ClipboardEvent} event @param {number} index @param {number} column */
  paste(event, index, column) {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const cells = pastedCells(text, this.columns[column]);
    const isOneCell = cells.length === 1 && cells[0].length === 1;
    if (isOneCell && !/[\r\n]/.test(text)) return;
    event.preventDefault();
    const hasTitles = startsWithTitles(cells, this.columns, column);
    const rows = placed(cells.slice(hasTitles ? 1 : 0), this.columns, column);
    if (!rows) return this.preview(text);
    rows.forEach((row, offset) => Object.entries(row).forEach(([key, cell]) => this.set(index + offset, key, cell)));
    this.commit(hasTitles ? "Cells are pasted, without their header." : "Cells are pasted.");
    this.render();
  }

  /** Marks cells, and turns to the page of the first. @param {{row: number, key: string, detail: string}[]} faults */
  mark(faults) {
    const keyOf = (/** @type {string} */ key) => (this.fields.some((field) => field.key === key) ? key : "length");
    this.faults = new Map(faults.map(({ row, key, detail }) => [`${row}/${keyOf(key)}`, detail]));
    this.unfolded ||= this.fields.some((field) => field.folded && faults.some(({ key }) => key === field.key));
    if (faults.length > 0) this.page = Math.floor(faults[0].row / PAGE);
    this.render();
  }
}
