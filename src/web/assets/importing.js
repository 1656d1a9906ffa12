// Reads a file, and shows what each column was taken as before any of it is used.

/** @import { CutList, Preview } from "./types" */
import { action } from "./act.js";
import { call, explained } from "./api.js";
import { SIDES } from "./bands.js";
import { bar, button, html, menu, notice, show } from "./dom.js";
import { plain } from "./plain.js";
import { UNITS } from "./settings.js";
import { counted } from "./words.js";

const REMEMBERED = "offcut.columns";
const MOST_REMEMBERED = 50;
/** The importer's name for each field, and the planner's. */
const FIELDS = [
  ["", "(not read)"],
  ["label", "Name"],
  ["id", "Id"],
  ["length", "Length"],
  ["width", "Width"],
  ["thickness", "Thickness"],
  ["size", "Length × width"],
  ["quantity", "Quantity"],
  ["material", "Material"],
  ["rotate", "May turn"],
  ["grain", "Grain"],
  ["order", "Order"],
  ["priority", "Priority"],
  ["max_quantity", "Keep up to"],
  ["value", "Value"],
  ["cost", "Cost"],
  ["oversize", "Oversize"],
  ["enabled", "Row is on"],
  ["type", "Part or stock"],
  ["unit", "Unit"],
  ["use_first", "Use first"],
  ["defects", "Defects"],
  ...[
    ["band", "Band"],
    ["edging", "Band thickness"],
    ["trim", "Trim"],
  ].flatMap(([field, title]) => [[field, title], ...SIDES.map((side) => [`${field}_${side}`, `${title}, ${side}`])]),
];

/** The planner's own choices: a field for a column's number, or "" for one to pass over. @typedef {Record<string, string>} Mapping */

/** @returns {Record<string, Mapping>} */
const remembered = () => JSON.parse(localStorage.getItem(REMEMBERED) ?? "{}");

/** Empty for a file without a header. @param {CutList} list */
const headerOf = (list) =>
  (list.tables?.[0].columns ?? [])
    .map(({ title }) => title)
    .join("\t")
    .trimEnd();

/** @param {string} header @param {Mapping} mapping */
function remember(header, mapping) {
  const others = Object.entries(remembered())
    .filter(([known]) => known !== header)
    .slice(1 - MOST_REMEMBERED);
  if (header) localStorage.setItem(REMEMBERED, JSON.stringify(Object.fromEntries([...others, [header, mapping]])));
}

/** @param {CutList} list */
export function summary({ parts, stock }) {
  const pieces = parts.reduce((sum, part) => sum + (part.quantity ?? 1), 0);
  return `Read ${counted(parts.length, "part")} (${counted(pieces, "piece")}) and ${counted(stock.length, "stock size")}.`;
}

export class Import {
  /** @type {Mapping} */
  mapping = {};
  /** As it reads with no column named. */
  header = "";
  isRemembered = false;

  /** @param {HTMLElement} place @param {Blob | string} body @param {Record<string, string>} options @param {(list: CutList) => unknown} use */
  constructor(place, body, options, use) {
    this.place = place;
    this.body = body;
    this.options = options;
    this.use = use;
  }

  /** @returns {Promise<CutList>} */
  read() {
    const choices = Object.entries(this.mapping);
    const columns = choices
      .filter(([, field]) => field)
      .map(([column, field]) => `${field}=${column}`)
      .join();
    const ignore = choices
      .filter(([, field]) => !field)
      .map(([column]) => column)
      .join();
    const given = Object.entries({ ...this.options, columns, ignore, preview: "true" }).filter(([, value]) => value);
    return call(`/v1/imports?${new URLSearchParams(given)}`, { method: "POST", body: this.body });
  }

  /** Pasted rows are on screen already, so they are shown again only if they cannot be read. */
  async start() {
    try {
      let list = await this.read();
      this.header = headerOf(list);
      this.mapping = new Map(Object.entries(remembered())).get(this.header) ?? {};
      this.isRemembered = Object.keys(this.mapping).length > 0;
      if (this.isRemembered) list = await this.read();
      if (typeof this.body === "string" && !list.faults) this.use(list);
      else this.show(list);
    } catch (error) {
      show(this.place, explained(error), this.settings());
    }
  }

  async refresh() {
    await this.read().then(
      (list) => this.show(list),
      (error) => show(this.place, explained(error), this.settings()),
    );
  }

  /** @param {CutList} list */
  show(list) {
    const messages = html("div");
    // The preview stays until the list is used, so that a failure can be tried again.
    const accept = action(messages, async () => {
      remember(this.header, this.mapping);
      await this.use(list);
      show(this.place);
    });
    show(
      this.place,
      html(
        "section",
        { class: "preview" },
        html("h2", {}, "Is each column read rightly?"),
        this.isRemembered &&
          html("p", { class: "soft" }, "Your choices for the last file with this header are applied."),
        (list.tables ?? []).map((preview, index) => this.table(preview, index === 0)),
        list.faults
          ? notice(
              "This cannot be read as it is:",
              list.faults.map(({ detail }) => plain(detail)),
              true,
            )
          : notice(summary(list), list.warnings.map(plain)),
        this.settings(),
        messages,
        bar(
          button("Use this list", accept, { class: "primary", disabled: Boolean(list.faults) }),
          button("Cancel", () => show(this.place)),
        ),
      ),
    );
    this.place.scrollIntoView({ block: "nearest" });
  }

  /** The importer takes one choice of columns for a whole file. @param {Preview} preview @param {boolean} canChange */
  table({ sheet, kind, columns, rows }, canChange) {
    const choose = (/** @type {number} */ number) => (/** @type {string} */ field) => {
      // A field comes from one column alone.
      const rival = columns.findIndex((column) => field && column.field === field) + 1;
      if (rival > 0) this.mapping[rival] = "";
      this.mapping[number] = field;
      this.refresh();
    };
    const heads = columns.map(({ letter, title, field = "" }, index) => {
      const choice = menu(`Column ${letter} is`, FIELDS, choose(index + 1), field);
      choice.disabled = !canChange;
      return html("th", {}, html("div", {}, title || letter), choice);
    });
    return html(
      "div",
      { class: "scroll" },
      html(
        "table",
        {},
        html("caption", {}, `The first rows${sheet && ` of ${sheet}`}, taken as ${kind}`),
        html("thead", {}, html("tr", {}, heads)),
        html(
          "tbody",
          {},
          rows.map((row) =>
            html(
              "tr",
              {},
              row.map((cell, index) => html("td", { class: !columns[index].field && "unread" }, cell)),
            ),
          ),
        ),
      ),
    );
  }

  settings() {
    const set = (/** @type {string} */ name) => (/** @type {string} */ value) => {
      this.options[name] = value;
      this.refresh();
    };
    return bar(
      menu(
        "Decimal mark",
        [
          ["", "Decimal mark…"],
          ["point", "1,234.5"],
          ["comma", "1.234,5"],
        ],
        set("decimal"),
        this.options.decimal,
      ),
      menu("Unit of the file", [["", "Unit…"], ...UNITS.map((unit) => [unit, unit])], set("unit"), this.options.unit),
      html("input", {
        placeholder: "Worksheet",
        "aria-label": "Worksheet",
        value: this.options.sheet,
        onchange: (event) => set("sheet")(event.target.value),
      }),
    );
  }
}

/** A button that asks for a file. @param {string} text @param {string} label @param {(file: File) => unknown} open */
export function filePicker(text, label, open) {
  const chosen = (/** @type {any} */ { target }) => {
    const [file] = target.files;
    // The same file may be chosen again once it is mended.
    target.value = "";
    if (file) open(file);
  };
  const input = html("input", { type: "file", hidden: true, "aria-label": label, onchange: chosen });
  return html(
    "span",
    {},
    button(text, () => input.click()),
    input,
  );
}
