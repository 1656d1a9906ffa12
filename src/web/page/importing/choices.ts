// What the planner has chosen for each table of a list.

import type { Got } from "../api/types";

export type Preview = Got["TablePreview"];
export type Advice = NonNullable<Got["CutList"]["advice"]>;
/** A field for a column's number, or "" for one to pass over. */
export type Mapping = Record<string, string>;

/** Each by the table's number. */
export interface Choices {
  columns: Record<string, Mapping>;
  kinds: Record<string, string>;
  units: Record<string, string>;
  /** Which part of a row each column belongs to, where a template says so. Else they go from left to right. */
  parts?: Record<string, Record<string, number | null | undefined>>;
}

export const NO_CHOICES: Choices = { columns: {}, kinds: {}, units: {} };

/** Fields that change places when one is chosen for the other's column. */
const MEASURES = ["length", "width", "thickness", "quantity"];
const KINDS = ["parts", "stock", "skip"];

/** Empty for a table without a header. */
export const headerOf = ({ columns }: Preview): string =>
  columns
    .map(({ title }) => title)
    .join("\t")
    .trimEnd();

/** Such as 27 for "AA", or for "27". */
export const numberOf = (name: string): number =>
  Number(name) || [...name].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - "A".charCodeAt(0) + 1, 0);

/** The entries of an option such as `2:length=B,width=C`, each with its table. */
const entriesOf = (option?: string | null): string[][] =>
  (option ? option.split(",") : []).map((entry) => (entry.includes(":") ? entry : `1:${entry}`).split(":"));

/** A choice counts before the importer has answered to it. */
export const fieldsOf = (choices: Choices, table: Preview): string[] =>
  table.columns.map(({ field }, place) => choices.columns[table.number]?.[place + 1] ?? field ?? "");

/** Whether a field is chosen for several columns of a table. Any list may have several for a section. */
export const isRepeating = ({ columns }: Choices): boolean =>
  Object.values(columns).some((mapping) => {
    const fields = Object.values(mapping).filter((field) => field && field !== "section");
    return new Set(fields).size < fields.length;
  });

/** The importer's preview cuts a header off at this length. */
const MOST_LETTERS = 80;

/** A column's header, where an option can hold it and it can mean no other column. Else its number. */
function nameOf(table: Preview | undefined, column: string): string {
  const titles = table?.columns.map(({ title }) => title) ?? [];
  const own = titles[Number(column) - 1] ?? "";
  const isUnique = titles.filter((title) => title.toLowerCase() === own.toLowerCase()).length === 1;
  return isUnique && own.length < MOST_LETTERS && !/^\+?\d*$|,/.test(own) ? own : column;
}

/** The columns of the `headed` tables are named by their headers. */
export function asOptions(choices: Choices, headed: Preview[] = []): Record<string, string> {
  const previewOf = (table: string) => headed.find(({ number }) => String(number) === table);
  const inOrder = (table: string, mapping: Mapping) => {
    const partOf = (column: string) => choices.parts?.[table]?.[column] ?? Number.MAX_SAFE_INTEGER;
    return Object.entries(mapping).sort(([one], [other]) => partOf(one) - partOf(other));
  };
  const columns = Object.entries(choices.columns).flatMap(([table, mapping]) =>
    inOrder(table, mapping).map(([column, field]) => ({ table, column: nameOf(previewOf(table), column), field })),
  );
  const tables = [choices.kinds, choices.units].flatMap(Object.entries).filter(([, choice]) => choice);
  return {
    columns: columns.flatMap(({ table, column, field }) => (field ? `${table}:${field}=${column}` : [])).join(),
    ignore: columns.flatMap(({ table, column, field }) => (field ? [] : `${table}:${column}`)).join(),
    tables: tables.map((entry) => entry.join(":")).join(),
  };
}

/** It holds for each table with the same header and kind, as those are sections of one list. */
export function withColumn(
  choices: Choices,
  tables: Preview[],
  table: Preview,
  place: number,
  field: string,
  mayRepeat = false,
): Choices {
  const fields = fieldsOf(choices, table);
  const mapping = { ...choices.columns[table.number] };
  const rival = field && field !== "section" ? fields.indexOf(field) : -1;
  // A field comes from one column alone, unless each row holds several parts.
  if (rival >= 0 && mayRepeat) mapping[rival + 1] = field;
  else if (rival >= 0)
    mapping[rival + 1] = MEASURES.includes(fields[place]) && MEASURES.includes(field) ? fields[place] : "";
  mapping[place + 1] = field;
  const alike = tables.filter((other) => other.kind === table.kind && headerOf(other) === headerOf(table));
  const chosen = Object.fromEntries([table, ...alike].map(({ number }) => [number, mapping]));
  return { ...choices, columns: { ...choices.columns, ...chosen } };
}

export function withAdvice(choices: Choices, advice: Advice): Choices {
  const advised = structuredClone(choices);
  for (const [table, entry] of [...entriesOf(advice.columns), ...entriesOf(advice.ignore)]) {
    const [column, field = ""] = entry.split("=").reverse();
    advised.columns[table] = { ...advised.columns[table], [numberOf(column)]: field };
  }
  for (const [table, choice] of entriesOf(advice.tables)) {
    (KINDS.includes(choice) ? advised.kinds : advised.units)[table] = choice;
  }
  return advised;
}
