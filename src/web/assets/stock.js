// A catalogue as it stands: its boards, rolls and bars, the rack of offcuts, and its movements.

/** @import { Catalogue, CutList, Movement, Stock } from "./types" */
import { call, catalogues, reporting, send } from "./api.js";
import { toEntry } from "./cells.js";
import { bar, button, html, menu, show, svg, table } from "./dom.js";
import { rowsOf } from "./draft.js";
import { Import, filePicker } from "./importing.js";
import { STOCK_FIELDS } from "./settings.js";
import { dateAndTime, length, money, number, stockSize } from "./words.js";

/** More entries than this are found by typing. */
const MOST_SHOWN = 120;
/** @type {Record<string, string>} */
const REASONS = {
  created: "Loaded",
  replaced: "Uploaded",
  counted: "Counted",
  changed: "Topped up or taken",
  removed: "Removed",
  commit: "Cut",
  undo: "Cut undone",
};

/** @param {HTMLElement} main @param {string | undefined} id */
export function stockPage(main, id) {
  const messages = html("div");
  const choice = html("span");
  const body = html("div");
  const create =
    (/** @type {File} */ file) =>
    (/** @type {CutList} */ { unit, stock }) =>
      reporting(messages, async () => {
        const created = await call("/v1/catalogues", {
          method: "POST",
          body: JSON.stringify({ name: file.name.replace(/\.\w+$/, ""), unit, stock }),
        });
        location.hash = `#/stock/${created.id}`;
      })(null);
  const load = (/** @type {File} */ file) => new Import(messages, file, { kind: "stock" }, create(file)).start();
  show(
    main,
    bar(html("h1", {}, "Stock"), choice, filePicker("New catalogue from a file…", "File of a new catalogue", load)),
    messages,
    body,
  );
  reporting(messages, async () => {
    const stored = await catalogues();
    const shown = id ?? stored[0]?.id;
    if (!shown)
      return show(
        body,
        html("section", {}, "There is no catalogue yet. Load a stock list here, or save the stock of an order."),
      );
    show(
      choice,
      menu(
        "Catalogue",
        stored.map((one) => [one.id, one.name ?? one.id]),
        (chosen) => {
          location.hash = `#/stock/${chosen}`;
        },
        shown,
      ),
    );
    await new StockView(body, messages, `/v1/catalogues/${shown}`).refresh();
  })(null);
}

class StockView {
  search = "";
  lists = html("div");
  /** Of the catalogue on screen. */
  version = "";

  /** @param {HTMLElement} body @param {HTMLElement} messages @param {string} path */
  constructor(body, messages, path) {
    this.body = body;
    this.messages = messages;
    this.path = path;
  }

  async refresh() {
    const response = await send(this.path, { cache: "no-store" });
    this.version = response.headers.get("ETag") ?? "";
    /** @type {Catalogue} */
    const catalogue = await response.json();
    const find = (/** @type {any} */ event) => {
      this.search = event.target.value;
      this.showLists(catalogue);
    };
    const add = (/** @type {CutList} */ list) =>
      this.change(() => {
        const added = rowsOf(list, catalogue.unit).stock.map((row) => toEntry(STOCK_FIELDS, row));
        const body = JSON.stringify({ ...catalogue, stock: [...catalogue.stock, ...added] });
        return call(this.path, { method: "PUT", body, headers: { "If-Match": this.version } });
      })(null);
    const movements = html("section");
    await this.showMovements(movements, [], "");
    this.showLists(catalogue);
    show(
      this.body,
      html(
        "p",
        { class: "bar" },
        html("input", {
          type: "search",
          placeholder: "Find by id or material",
          "aria-label": "Find stock",
          value: this.search,
          oninput: find,
        }),
        filePicker("Add from a file…", "File of stock to add", (file) =>
          new Import(this.messages, file, { kind: "stock" }, add).start(),
        ),
      ),
      this.lists,
      movements,
    );
  }

  /** An event handler that makes a change, and then shows how things stand. @param {() => Promise<unknown>} request */
  change(request) {
    return reporting(this.messages, () => request().finally(() => this.refresh()));
  }

  /** @param {Stock} entry @param {RequestInit} options */
  ask(entry, options) {
    return call(`${this.path}/stock/${encodeURIComponent(entry.id)}`, options);
  }

  /** @param {Stock} entry */
  removal(entry) {
    return button(
      "Remove",
      this.change(() => this.ask(entry, { method: "DELETE" })),
      { "aria-label": `Remove ${entry.id}` },
    );
  }

  /** @param {Catalogue} catalogue */
  showLists({ stock, unit }) {
    const found = stock.filter(({ id, material = "" }) =>
      `${id} ${material}`.toLowerCase().includes(this.search.toLowerCase()),
    );
    const whole = found.filter((entry) => !entry.use_first);
    const remnants = found.filter((entry) => entry.use_first);
    const more = (/** @type {Stock[]} */ list) =>
      list.length > MOST_SHOWN &&
      html("p", { class: "soft" }, `${MOST_SHOWN} of ${number(list.length)} are shown. Type above to find others.`);
    const longest = Math.max(
      ...remnants.filter(({ kind }) => kind !== "roll").map((entry) => Math.max(entry.length ?? 0, entry.width ?? 0)),
    );
    show(
      this.lists,
      html(
        "section",
        {},
        html("h2", {}, "Boards, rolls and bars"),
        html(
          "div",
          { class: "scroll" },
          table(
            ["Stock", "Size", "Material", "#Cost", "#On hand", "#"],
            whole.slice(0, MOST_SHOWN).map((entry) => this.row(entry, unit)),
          ),
        ),
        more(whole),
      ),
      html(
        "section",
        {},
        html("h2", {}, "The rack"),
        remnants.length === 0 &&
          html("p", { class: "soft" }, "The offcuts of committed plans arrive here. Later jobs use them first."),
        html(
          "div",
          { class: "rack" },
          remnants.slice(0, MOST_SHOWN).map((entry) => this.card(entry, unit, longest)),
        ),
        more(remnants),
      ),
    );
  }

  /** @param {Stock} entry @param {string} unit */
  row(entry, unit) {
    const amount = html("input", {
      type: "number",
      step: "any",
      class: "amount",
      "aria-label": `Amount of ${entry.id}`,
    });
    const patch = (/** @type {string} */ field) =>
      this.change(async () => {
        if (amount.value === "") throw new Error("Enter an amount first.");
        await this.ask(entry, { method: "PATCH", body: JSON.stringify({ [field]: amount.valueAsNumber }) });
      });
    const onHand =
      entry.kind === "roll" ? entry.length && `${length(entry.length, unit)} ${unit}` : entry.quantity?.toString();
    return [
      entry.id,
      stockSize(entry, unit),
      entry.material,
      entry.cost !== undefined && money(entry.cost),
      onHand || "unlimited",
      html(
        "span",
        { class: "tools" },
        amount,
        button("Add", patch("change"), { "aria-label": `Add to ${entry.id}` }),
        button("Set count", patch("quantity"), { "aria-label": `Set count of ${entry.id}` }),
        this.removal(entry),
      ),
    ];
  }

  /** All cards share one scale. @param {Stock} entry @param {string} unit @param {number} longest */
  card(entry, unit, longest) {
    const along = Math.min(entry.length ?? longest, longest);
    const across = entry.width ?? longest / 40;
    const picture =
      Number.isFinite(longest) &&
      svg(
        "svg",
        {
          class: "drawing",
          viewBox: `0 0 ${longest} ${Math.max(across, longest / 2)}`,
          preserveAspectRatio: "xMinYMid meet",
        },
        svg("rect", { class: "offcut", width: along, height: across }),
        (entry.defects ?? []).map(({ x, y, length, width }) =>
          svg("rect", { class: "defect", x, y: across - y - width, width: length, height: width }),
        ),
      );
    return html(
      "div",
      {},
      html("strong", {}, entry.id, (entry.quantity ?? 1) > 1 && ` (${entry.quantity})`),
      picture,
      html("div", {}, stockSize(entry, unit)),
      html("div", { class: "soft" }, entry.material),
      this.removal(entry),
    );
  }

  /** @param {HTMLElement} section @param {Movement[]} known @param {string} query */
  async showMovements(section, known, query) {
    const { items, next_cursor: cursor } = await call(`${this.path}/movements${query}`);
    /** @type {Movement[]} */
    const movements = [...known, ...items];
    const rows = movements.map(({ moved_at: time, stock, change, quantity, reason, job }) => [
      dateAndTime(time),
      stock,
      job ? html("a", { href: `#/jobs/${job}` }, REASONS[reason]) : REASONS[reason],
      change !== null && `${change > 0 ? "+" : ""}${number(change, 6)}`,
      quantity === null ? "unlimited" : number(quantity, 6),
    ]);
    show(
      section,
      html("h2", {}, "Movements"),
      html("div", { class: "scroll" }, table(["When", "Stock", "Why", "#Change", "#Left"], rows)),
      cursor &&
        html(
          "p",
          {},
          button(
            "Older movements",
            reporting(this.messages, () => this.showMovements(section, movements, `?cursor=${cursor}`)),
          ),
        ),
    );
  }
}
