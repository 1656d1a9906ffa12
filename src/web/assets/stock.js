// A catalogue as it stands: its boards, rolls and bars, the rack of offcuts, and its movements.

/** @import { Catalogue, CutList, Stock } from "./types" */
import { action, change } from "./act.js";
import { address, amend } from "./address.js";
import { readCount, readLength } from "./amounts.js";
import { catalogues } from "./api.js";
import { StoredCatalogue } from "./catalogue.js";
import { bookDelivery } from "./delivery.js";
import { ask, form } from "./dialog.js";
import { bar, button, html, menu, notice, redraw, show, svg, table } from "./dom.js";
import { draft, usualMinOffcut } from "./draft.js";
import { Import, filePicker } from "./importing.js";
import { showMovements } from "./movements.js";
import { UNITS } from "./settings.js";
import { addEntry, deleteCatalogue, editCatalogue, editEntry, givePrices, removeEntry } from "./stockforms.js";
import { isolated, length, number, price, stockSize, trims } from "./words.js";

/** More entries than this are found by typing. */
const MOST_SHOWN = 120;
const REPEATED = "This had already been booked, and was not booked twice.";

/** @param {string} name @param {string} unit @param {Stock[]} stock */
async function create(name, unit, stock) {
  const { answer } = await change("POST", "/v1/catalogues", { name, unit, min_offcut: usualMinOffcut(unit), stock });
  location.hash = `#/stock/${answer.id}`;
}

function askForNew() {
  const row = { name: "", unit: draft.settings.unit || UNITS[0] };
  const unit = menu(
    "Unit",
    UNITS.map((unit) => [unit, unit]),
    (chosen) => (row.unit = chosen),
    row.unit,
  );
  const contents = [
    form([{ key: "name", title: "Catalogue name", kind: "text" }], row),
    html("p", {}, "Its sizes are in ", unit),
  ];
  ask({ title: "New catalogue", contents, yes: "Create it" }, () => create(row.name.trim() || "Stock", row.unit, []));
}

/** @param {HTMLElement} main @param {string | undefined} id */
export function stockPage(main, id) {
  const messages = html("div");
  const choice = html("span");
  const body = html("div");
  const load = (/** @type {File} */ file) =>
    new Import(messages, file, { kind: "stock" }, ({ unit, stock }) =>
      create(file.name.replace(/\.\w+$/, ""), unit, stock),
    ).start();
  show(
    main,
    bar(
      html("h1", {}, "Stock"),
      choice,
      button("New catalogue", askForNew),
      filePicker("New catalogue from a file…", "File of a new catalogue", load),
    ),
    messages,
    body,
  );
  action(messages, async () => {
    const stored = await catalogues();
    const shown = id ?? stored[0]?.id;
    if (!main.isConnected) return;
    if (!shown)
      return show(
        body,
        html("section", {}, "There is no catalogue yet. Start one here, or save the stock of an order."),
      );
    history.replaceState(null, "", location.hash.replace(/^[^?]*/, `#/stock/${shown}`));
    const showChoice = (/** @type {Catalogue[]} */ all) => {
      const names = all.map((one) => [one.id, one.name ?? "Unnamed catalogue"]);
      show(
        choice,
        names.length > 0 && menu("Catalogue", names, (chosen) => (location.hash = `#/stock/${chosen}`), shown),
      );
    };
    showChoice(stored);
    const view = new StockView(shown, async () => showChoice(await catalogues()));
    await view.refresh();
    show(body, view.element);
  })();
}

class StockView {
  /** It floats, so that a message neither moves the page nor lies out of sight. */
  messages = html("div", { class: "toast", onclick: (event) => show(event.currentTarget) });
  preview = html("div");
  lists = html("div");
  movements = html("section");
  /** @type {Catalogue} */
  catalogue = { id: "", name: null, unit: "mm", stock: [] };

  /** @param {string} id @param {() => Promise<void>} renamed */
  constructor(id, renamed) {
    this.renamed = renamed;
    this.stored = new StoredCatalogue(id, () => this.refresh());
    const find = (/** @type {any} */ event) => {
      amend({ q: event.target.value });
      this.showLists();
    };
    const booked = (/** @type {boolean} */ isRepeat) =>
      show(this.messages, notice(isRepeat ? REPEATED : "The delivery is booked."));
    const deliver = (/** @type {CutList} */ list) => bookDelivery(this.stored, this.catalogue, list, booked);
    const search = html("input", {
      type: "search",
      placeholder: "Find by name or material",
      "aria-label": "Find stock",
      value: address().query.get("q") ?? "",
      oninput: find,
    });
    const tools = html(
      "p",
      { class: "bar" },
      search,
      this.opener("New entry", addEntry),
      filePicker("Book a delivery from a file…", "File of a delivery", (file) => {
        show(this.messages);
        return new Import(this.preview, file, { kind: "stock", usual_unit: this.catalogue.unit }, deliver).start();
      }),
      this.opener("Name and offcuts", editCatalogue),
      this.opener("Delete the catalogue", deleteCatalogue),
    );
    this.element = html("div", {}, tools, this.preview, this.lists, this.movements, this.messages);
  }

  /** A button for one of the dialogs. @param {string} text @param {(stored: StoredCatalogue, catalogue: Catalogue) => void} open @param {string} [label] */
  opener(text, open, label) {
    return button(
      text,
      action(this.messages, () => open(this.stored, this.catalogue)),
      { "aria-label": label },
    );
  }

  async refresh() {
    const before = this.catalogue;
    this.catalogue = (await this.stored.read()).catalogue;
    if (before.id && before.name !== this.catalogue.name) await this.renamed();
    this.showLists();
    await showMovements(this.movements, this.stored.path);
  }

  showLists() {
    const { stock, unit, min_offcut: least } = this.catalogue;
    const search = (address().query.get("q") ?? "").toLowerCase();
    const found = stock.filter(({ id, material = "" }) => `${id} ${material}`.toLowerCase().includes(search));
    const whole = found.filter((entry) => !entry.use_first);
    const remnants = found.filter((entry) => entry.use_first).reverse();
    const more = (/** @type {Stock[]} */ list) =>
      list.length > MOST_SHOWN &&
      html("p", { class: "soft" }, `${MOST_SHOWN} of ${number(list.length)} are shown. Type above to find others.`);
    const longest = Math.max(
      ...remnants.filter(({ kind }) => kind !== "roll").map((entry) => Math.max(entry.length ?? 0, entry.width ?? 0)),
    );
    const isUnpriced = whole.length > 0 && whole[0].cost === undefined;
    const headers = ["Stock", "=Size", "Material", "Trim", "#Cost", "#On hand", "#"];
    const kept = least
      ? `A commit puts offcuts of at least ${stockSize(least, unit)} here, and later jobs use them first.`
      : "Commits put no offcuts here, unless their job asks for it. Choose a size under “Name and offcuts”.";
    redraw(this.lists, () =>
      show(
        this.lists,
        html(
          "section",
          {},
          bar(html("h2", {}, "Boards, rolls and bars"), isUnpriced && this.opener("Give prices", givePrices)),
          html(
            "div",
            { class: "scroll" },
            table(
              headers,
              whole.slice(0, MOST_SHOWN).map((entry) => this.row(entry)),
              true,
            ),
          ),
          more(whole),
        ),
        html(
          "section",
          {},
          html("h2", {}, "The rack"),
          html("p", { class: "soft" }, kept),
          html(
            "div",
            { class: "rack" },
            remnants.slice(0, MOST_SHOWN).map((entry) => this.card(entry, longest)),
          ),
          more(remnants),
        ),
      ),
    );
  }

  /** @param {Stock} entry */
  tools(entry) {
    return [
      this.opener("Change", (stored, catalogue) => editEntry(stored, catalogue, entry), `Change ${entry.id}`),
      this.opener("Remove", (stored, catalogue) => removeEntry(stored, catalogue, entry), `Remove ${entry.id}`),
    ];
  }

  /** @param {Stock} entry */
  row(entry) {
    const { unit } = this.catalogue;
    const amount = html("input", { class: "amount", autocomplete: "off", "aria-label": `Amount of ${entry.id}` });
    const book = (/** @type {"change" | "quantity"} */ field) =>
      action(this.messages, () => {
        if (amount.value === "") throw new Error("Enter an amount first.");
        const typed = entry.kind === "roll" ? readLength(amount.value, unit) : readCount(amount.value);
        return this.stored.write(async () => {
          const { isRepeat } = await change("PATCH", this.stored.entryPath(entry.id), { [field]: typed });
          amount.value = "";
          const done =
            field === "change"
              ? `${typed > 0 ? "+" : ""}${typed} is booked to ${isolated(entry.id)}.`
              : `${isolated(entry.id)} is counted as ${typed}.`;
          show(this.messages, notice(isRepeat ? REPEATED : done));
        });
      });
    const onHand =
      entry.kind === "roll" ? entry.length && `${length(entry.length, unit)} ${unit}` : entry.quantity?.toString();
    return [
      entry.id,
      stockSize(entry, unit),
      entry.material,
      trims(entry.trim, unit),
      entry.cost !== undefined && price(entry.cost, entry.kind, unit),
      onHand || "unlimited",
      html(
        "span",
        { class: "tools" },
        amount,
        button("Add", book("change"), { "aria-label": `Add to ${entry.id}` }),
        button("Set count", book("quantity"), { "aria-label": `Set count of ${entry.id}` }),
        this.tools(entry),
      ),
    ];
  }

  /** All cards share one scale. @param {Stock} entry @param {number} longest */
  card(entry, longest) {
    const { unit } = this.catalogue;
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
      html("strong", {}, isolated(entry.id), (entry.quantity ?? 1) > 1 && ` (${entry.quantity})`),
      picture,
      html("div", {}, stockSize(entry, unit)),
      html("div", { class: "soft" }, entry.material),
      entry.trim && html("div", { class: "soft" }, `Raw edges: ${trims(entry.trim, unit)}`),
      html("span", { class: "tools" }, this.tools(entry)),
    );
  }
}
