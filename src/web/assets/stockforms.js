// The stock page's dialogs: entries, prices, and the catalogue itself.

/** @import { Catalogue, Field, Row, Stock } from "./types" */
/** @import { StoredCatalogue } from "./catalogue.js" */
import { change } from "./act.js";
import { toEntry, toRows, writer } from "./cells.js";
import { ask, form } from "./dialog.js";
import { html } from "./dom.js";
import { STOCK_FIELDS } from "./settings.js";
import { isolated, number, stockSize } from "./words.js";

/** @param {string} unit @returns {Field[]} */
function entryFields(unit) {
  /** @type {Record<string, Partial<Field>>} */
  const wording = { trim: { title: "Trim" }, cost: { hint: `For one sheet or bar, or for 1 ${unit} of a roll` } };
  return STOCK_FIELDS.map((field) => ({ ...field, ...wording[field.key] }));
}

/** @type {Field[]} */
const CATALOGUE_FIELDS = [
  { key: "name", title: "Catalogue name", kind: "text" },
  { key: "length", title: "Keep offcuts from length", kind: "size", hint: "Empty to keep none" },
  { key: "width", title: "Keep offcuts from width", kind: "size" },
];

/** @param {string} unit */
const sizesIn = (unit) => html("p", { class: "soft" }, `Sizes are in ${unit === "in" ? "inches" : unit}.`);

/** @param {StoredCatalogue} stored @param {Catalogue} catalogue */
export function addEntry(stored, { unit }) {
  /** @type {Row} */
  const row = {};
  let wasSent = false;
  ask(
    { title: "New entry", contents: [sizesIn(unit), form(entryFields(unit), row)], yes: "Add the entry" },
    async () => {
      const entry = /** @type {Stock} */ (toEntry(entryFields(unit), row));
      if (!entry.id) throw new Error("Give the entry a name.");
      await stored
        .replace(stored.entryPath(entry.id), ({ stock }) => {
          const isThere = stock.some(({ id }) => id === entry.id);
          if (isThere && !wasSent) throw new Error(`The catalogue already has ${isolated(entry.id)}.`);
          return isThere ? null : entry;
        })
        .catch((error) => {
          wasSent ||= error.status === 0;
          throw error;
        });
    },
  );
}

/** Only what the planner changes is sent, so a count that has moved meanwhile stays.
 * @param {StoredCatalogue} stored @param {Catalogue} catalogue @param {Stock} entry */
export function editEntry(stored, { unit }, entry) {
  const fields = entryFields(unit).filter(({ key }) => key !== "id");
  const [before] = toRows(fields, [entry], writer(unit));
  const row = { ...before };
  ask({ title: `Change ${isolated(entry.id)}`, contents: [sizesIn(unit), form(fields, row)], yes: "Save" }, () => {
    const typed = toEntry(fields, row);
    const changes = fields
      .filter(({ key }) => (row[key] ?? "") !== (before[key] ?? ""))
      .map(({ key }) => [key, typed[key]]);
    return stored.replace(stored.entryPath(entry.id), ({ stock }) => {
      const latest = stock.find(({ id }) => id === entry.id);
      if (!latest) throw new Error(`${isolated(entry.id)} has left the catalogue meanwhile.`);
      return { ...latest, ...Object.fromEntries(changes) };
    });
  });
}

/** @param {StoredCatalogue} stored @param {Catalogue} catalogue @param {Stock} entry */
export function removeEntry(stored, { unit }, entry) {
  const contents = html("p", {}, `It measures ${stockSize(entry, unit)}. No later job will be cut from it.`);
  ask({ title: `Remove ${isolated(entry.id)}?`, contents, yes: "Remove it", no: "Keep it" }, () =>
    stored.write(() => change("DELETE", stored.entryPath(entry.id))),
  );
}

/** A catalogue has prices on all its stock or on none, so the first ones come together.
 * @param {StoredCatalogue} stored @param {Catalogue} catalogue */
export function givePrices(stored, catalogue) {
  /** @type {Field[]} */
  const fields = catalogue.stock
    .filter((entry) => !entry.use_first)
    .map(({ id }) => ({ key: `cost of ${id}`, title: id, kind: "number" }));
  /** @type {Row} */
  const row = {};
  const hint = html(
    "p",
    { class: "soft" },
    `For one sheet or bar, or for 1 ${catalogue.unit} of a roll. The offcuts that are on the rack now cost nothing.`,
  );
  ask({ title: "Prices", contents: [hint, form(fields, row)], yes: "Save" }, () => {
    const costs = toEntry(fields, row);
    const priced = (/** @type {Stock} */ entry) => {
      const cost = entry.use_first ? 0 : costs[`cost of ${entry.id}`];
      if (cost === undefined) throw new Error(`${isolated(entry.id)} needs a price too.`);
      return { ...entry, cost };
    };
    return stored.replace(stored.path, (latest) => ({ ...latest, stock: latest.stock.map(priced) }));
  });
}

/** @param {StoredCatalogue} stored @param {Catalogue} catalogue */
export function editCatalogue(stored, { name, unit, min_offcut: least }) {
  const [row] = toRows(CATALOGUE_FIELDS, [{ name, ...least }], writer(unit));
  ask({ title: "Name and offcuts", contents: [sizesIn(unit), form(CATALOGUE_FIELDS, row)], yes: "Save" }, () => {
    const { name = null, ...sizes } = toEntry(CATALOGUE_FIELDS, row);
    return stored.write(() =>
      change("PATCH", stored.path, { name, min_offcut: Object.keys(sizes).length > 0 ? sizes : null }),
    );
  });
}

/** @param {StoredCatalogue} stored @param {Catalogue} catalogue */
export function deleteCatalogue(stored, { name, stock }) {
  const contents = html(
    "p",
    {},
    `Its ${number(stock.length)} entries and all its movements go for good. Its jobs stay, but can no longer be committed.`,
  );
  ask(
    { title: `Delete ${isolated(name ?? "this catalogue")}?`, contents, yes: "Delete it", no: "Keep it" },
    async () => {
      await change("DELETE", stored.path);
      location.hash = "#/stock";
    },
  );
}
