// What the planner has chosen for each table of a file, and the choices that are remembered for a header.

/** @import { Advice, Preview } from "./types" */
import { store } from "./undo.js";

const REMEMBERED = "offcut.columns";
const MOST_REMEMBERED = 50;
/** Fields that change places when one is chosen for the other's column. */
const MEASURES = ["length", "width", "thickness", "quantity"];

/** A field for a column's number, or "" for one to pass over. @typedef {Record<string, string>} Mapping */

/** @returns {Map<string, Mapping>} */
const remembered = () => new Map(Object.entries(JSON.parse(localStorage.getItem(REMEMBERED) ?? "{}")));

/** Empty for a table without a header. @param {Preview} table */
const headerOf = ({ columns }) =>
  columns
    .map(({ title }) => title)
    .join("\t")
    .trimEnd();

/** Such as 27 for "AA". @param {string} name a column's letters, or its number */
const numberOf = (name) =>
  Number(name) || [...name].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - "A".charCodeAt(0) + 1, 0);

/** The entries of an option such as `2:length=B,width=C`, each with its table. @param {string | undefined} option */
const entriesOf = (option) =>
  (option?.split(",") ?? []).map((entry) => (entry.includes(":") ? entry : `1:${entry}`).split(":"));

export class Choices {
  /** Each by the table's number. @type {Record<string, Mapping>} */
  columns = {};
  /** @type {Record<string, string>} */
  kinds = {};
  /** @type {Record<string, string>} */
  units = {};
  isRemembered = false;

  /** As the importer's options. */
  options() {
    const columns = Object.entries(this.columns).flatMap(([table, mapping]) =>
      Object.entries(mapping).map(([column, field]) => ({ table, column, field })),
    );
    const tables = [this.kinds, this.units].flatMap(Object.entries).filter(([, choice]) => choice);
    return {
      columns: columns.flatMap(({ table, column, field }) => (field ? `${table}:${field}=${column}` : [])).join(),
      ignore: columns.flatMap(({ table, column, field }) => (field ? [] : `${table}:${column}`)).join(),
      tables: tables.map((entry) => entry.join(":")).join(),
    };
  }

  /** It holds for each table with the same header and kind, as those are sections of one list.
   * @param {Preview[]} tables @param {Preview} table @param {number} index of the column @param {string} field */
  choose(tables, table, index, field) {
    const mapping = { ...this.columns[table.number] };
    const old = table.columns[index].field ?? "";
    // A field comes from one column alone, but for a section.
    const rival = table.columns.findIndex((column) => field && field !== "section" && column.field === field);
    if (rival >= 0) mapping[rival + 1] = MEASURES.includes(old) && MEASURES.includes(field) ? old : "";
    mapping[index + 1] = field;
    const isAlike = (/** @type {Preview} */ other) => other.kind === table.kind && headerOf(other) === headerOf(table);
    for (const { number } of [table, ...tables.filter(isAlike)]) this.columns[number] = { ...mapping };
  }

  /** @param {Advice} advice */
  follow(advice) {
    for (const [table, entry] of [...entriesOf(advice.columns), ...entriesOf(advice.ignore)]) {
      const [column, field = ""] = entry.split("=").reverse();
      (this.columns[table] ??= {})[numberOf(column)] = field;
    }
    for (const [table, choice] of entriesOf(advice.tables)) {
      (["parts", "stock", "skip"].includes(choice) ? this.kinds : this.units)[table] = choice;
    }
  }

  /** Returns whether any table has a header that is remembered. @param {Preview[]} tables */
  recall(tables) {
    const known = remembered();
    for (const table of tables) {
      const mapping = known.get(headerOf(table));
      // Stock under the same header as the parts keeps its own columns.
      const first = tables.find((other) => headerOf(other) === headerOf(table));
      if (mapping && Object.keys(mapping).length > 0 && first?.kind === table.kind)
        this.columns[table.number] = mapping;
    }
    this.isRemembered = Object.keys(this.columns).length > 0;
    return this.isRemembered;
  }

  /** A header without choices is forgotten. @param {Preview[]} tables */
  remember(tables) {
    const known = remembered();
    for (const table of tables.filter(headerOf).reverse()) {
      known.delete(headerOf(table));
      if (this.columns[table.number]) known.set(headerOf(table), this.columns[table.number]);
    }
    store(localStorage, REMEMBERED, JSON.stringify(Object.fromEntries([...known].slice(-MOST_REMEMBERED))));
  }
}
