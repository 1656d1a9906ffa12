// A table to type or paste into. It shows a page of rows at a time, so thousands stay quick.

/** @import { Field, Row } from "./types" */
import { bandWords, editBands } from "./bands.js";
import { isEmpty, isYes, isYesOrNo, stockKind } from "./cells.js";
import { bar, button, html, menu, show } from "./dom.js";

const PAGE = 100;

/** Cells as spreadsheets put them on the clipboard. @param {string} text */
function pastedCells(text) {
  const separator = ["\t", ";", ","].find((mark) => text.includes(mark)) ?? "\t";
  const cell = new RegExp(`(?:"((?:[^"]|"")*)"|([^${separator}\\n]*))(${separator}|\\n)`, "gy");
  /** @type {string[][]} */
  const rows = [[]];
  for (const [, quoted, plain, end] of `${text.replace(/\r\n?/g, "\n")}\n`.matchAll(cell)) {
    rows[rows.length - 1].push((quoted?.replaceAll('""', '"') ?? plain).trim());
    if (end === "\n") rows.push([]);
  }
  return rows.filter((row) => row.some(Boolean));
}

export class Grid {
  element = html("div", { class: "grid" });
  /** By row and key. @type {Map<string, string>} */
  faults = new Map();
  page = 0;

  /**
   * @param {string} name @param {Field[]} fields @param {Row[]} rows
   * @param {() => void} changed @param {(text: string) => void} pastedWithHeader
   */
  constructor(name, fields, rows, changed, pastedWithHeader) {
    this.name = name;
    this.fields = fields;
    this.rows = rows;
    this.changed = changed;
    this.pastedWithHeader = pastedWithHeader;
    this.unfolded = fields.some(
      (field) => field.folded && !["id", "edging"].includes(field.key) && rows.some((row) => row[field.key]),
    );
    this.render();
  }

  get columns() {
    return this.fields.filter((field) => this.unfolded || !field.folded);
  }

  render() {
    while (this.rows.length > 0 && isEmpty(this.rows[this.rows.length - 1])) this.rows.pop();
    const total = Math.max(this.rows.length + 1, this.name === "Parts" ? 5 : 2);
    this.page = Math.min(this.page, Math.floor((total - 1) / PAGE));
    const [first, last] = [this.page * PAGE, Math.min(total, (this.page + 1) * PAGE)];
    const turn = (/** @type {number} */ by) => () => {
      this.page += by;
      this.render();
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
        button(this.unfolded ? "− Fewer columns" : "+ More columns", () => {
          this.unfolded = !this.unfolded;
          this.render();
        }),
        total > PAGE && [
          button("‹ Earlier", turn(-1), { disabled: first === 0 }),
          `Rows ${first + 1} to ${Math.min(last, this.rows.length)} of ${this.rows.length}`,
          button("Later ›", turn(1), { disabled: last === total }),
        ],
      ),
    );
  }

  /** @param {number} index */
  row(index) {
    const remove = () => {
      this.rows.splice(index, 1);
      this.faults.clear();
      this.changed();
      this.render();
    };
    return html(
      "tr",
      {},
      html("td", {}, String(index + 1)),
      this.columns.map((field, column) => this.cell(index, field, column)),
      html(
        "td",
        {},
        index < this.rows.length && button("✕", remove, { "aria-label": `Remove row ${index + 1}`, tabindex: -1 }),
      ),
    );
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
      this.changed();
      this.render();
    };
    if (field.kind === "bands") {
      const edit = () => editBands(this.rows[index] ?? {}, store);
      return html(
        "td",
        { class: "wide" },
        button(bandWords(this.rows[index]) || "…", edit, { class: "cell", "aria-label": label }),
        message,
      );
    }
    if (field.kind === "stock") {
      return html(
        "td",
        {},
        menu(
          label,
          [
            ["", "sheet"],
            ["roll", "roll"],
            ["bar", "bar"],
          ],
          (kind) => store({ kind }),
          stockKind(text),
        ),
        message,
      );
    }
    /** @type {HTMLInputElement} */
    const input = html("input", {
      type: isFlag ? "checkbox" : "text",
      value: text,
      checked: isFlag && isYes(text),
      autocomplete: "off",
      title: field.hint,
      "aria-label": label,
      "aria-invalid": Boolean(fault) && "true",
      "data-cell": `${index}/${column}`,
      oninput: () => {
        this.set(index, field.key, isFlag ? (input.checked ? "yes" : "") : input.value);
        this.changed();
        input.removeAttribute("aria-invalid");
        if (message) message.remove();
        const row = input.closest("tr");
        if (!row?.nextSibling && index + 1 < (this.page + 1) * PAGE) row?.after(this.row(index + 1));
      },
      onkeydown: (event) => this.move(event, index, column),
      onpaste: (event) => this.paste(event, index, column),
    });
    return html(
      "td",
      { class: isFlag ? "flag" : column === 0 ? "first wide" : !["size", "number"].includes(field.kind) && "wide" },
      input,
      message,
    );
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
    if (input instanceof HTMLInputElement) {
      input.focus();
      input.select();
    }
  }

  /** @param {KeyboardEvent & {target: HTMLInputElement}} event @param {number} index @param {number} column */
  move(event, index, column) {
    const { selectionStart, selectionEnd, value } = event.target;
    /** @type {Record<string, number[] | false>} */
    const steps = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      Enter: !event.ctrlKey && !event.metaKey && [event.shiftKey ? -1 : 1, 0],
      ArrowLeft: !selectionStart && [0, -1],
      ArrowRight: (selectionEnd ?? value.length) === value.length && [0, 1],
    };
    const step = steps[event.key];
    if (!step) return;
    event.preventDefault();
    this.focus(Math.max(0, index + step[0]), column + step[1]);
  }

  /** @param {ClipboardEvent} event @param {number} index @param {number} column */
  paste(event, index, column) {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    const rows = pastedCells(text);
    const isSize = (/** @type {string | undefined} */ cell) =>
      /^[\d.,]/.test(cell ?? "") && !/[a-z]{3}/i.test(cell ?? "");
    if (rows.some((row) => row.length > 1) && !rows[0].some(isSize) && rows.some((row) => row.some(isSize)))
      return this.pastedWithHeader(text);
    // Rows that start with their sizes skip the name, and may end with it.
    const sizesFirst = column === 0 && rows.every((row) => isSize(row[0]) && isSize(row[1]) && !isSize(row[3]));
    const endsWithName = (/** @type {string[]} */ row) => sizesFirst && !isSize(row.at(-1)) && !isYesOrNo(row.at(-1));
    const names = rows.map((row) => endsWithName(row) && row.pop());
    // Other text would vanish in a checkbox, so it goes on to the next column.
    const fields = this.fields
      .slice(sizesFirst ? 1 : this.fields.indexOf(this.columns[column]))
      .filter((field) => field.kind !== "bands")
      .reduce(
        (kept, field) =>
          field.kind === "flag" && !rows.every((row) => isYesOrNo(row[kept.length])) ? kept : [...kept, field],
        /** @type {Field[]} */ ([]),
      );
    this.unfolded ||= rows.some((row) => fields.slice(0, row.length).some((field) => field.folded));
    rows.forEach((row, offset) => {
      const name = names[offset];
      if (name) this.set(index + offset, this.fields[0].key, name);
      row.forEach((cell, place) => fields[place] && this.set(index + offset, fields[place].key, cell));
    });
    this.changed();
    this.render();
    this.focus(index, column);
  }

  /** Marks cells, and returns the first of them. @param {{row: number, key: string, detail: string}[]} faults */
  mark(faults) {
    const keyOf = (/** @type {string} */ key) => (this.fields.some((field) => field.key === key) ? key : "length");
    this.faults = new Map(faults.map(({ row, key, detail }) => [`${row}/${keyOf(key)}`, detail]));
    this.unfolded ||= this.fields.some((field) => field.folded && faults.some(({ key }) => key === field.key));
    if (faults.length > 0) this.page = Math.floor(faults[0].row / PAGE);
    this.render();
  }
}
