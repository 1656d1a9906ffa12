// A list's faults and the importer's advice, in the page's own words.

import type { Fault, Got, Unit } from "../api/types";
import { faultMessage } from "../words/faults";
import { counted, day, isolated, slitTotal, unitName } from "../words/figures";
import { type Wordings, wording } from "../words/wording";
import { type Advice, type Choices, type Preview, withAdvice } from "./choices";
import { titleOf } from "./offers";

const EXPECTED: Record<string, string> = {
  count: "whole number",
  amount: "amount",
  number: "number",
  size: "size",
  date: "date with a day, a month and a year",
  flag: "yes or no",
  grain: "direction of grain",
  edges: "number of edges",
  defects: "list of defects",
  angle: "angle such as 45, or 45/90 for both ends",
  tolerance: "tolerance in percent, such as 5% or +10/-5%",
};
const KINDS: Record<string, string> = { parts: "lists parts", stock: "lists stock", skip: "is left out" };
const NOT_THESE_COLUMNS = "The choices of columns and tables do not suit this list.";
const UNSUITED: Record<string, string | undefined> = {
  columns: NOT_THESE_COLUMNS,
  ignore: NOT_THESE_COLUMNS,
  tables: NOT_THESE_COLUMNS,
  repeat: "Choose each field for one column, or for one column of each part. Columns of one field need the same unit.",
};

const either = (choices: unknown): string => [choices].flat().join(" or ");

const FILE_FAULTS: Wordings = {
  unreadable_file: () => "This file is damaged, or is neither a workbook nor text.",
  open_quote: () => "A quotation mark is not closed.",
  no_sizes: () => "No columns are known to give the sizes. Choose above each column what it is.",
  no_rows: () => "No row is left to read.",
  too_many_cells: ({ text }) => `The row has more cells than the ${text("most")} of the header.`,
  formula_without_value: () => "The workbook does not hold this formula’s result. Open it, and save it again.",
  error_cell: ({ text }) => `The cell shows the error ${text("given")}. Mend its formula.`,
  mixed_rows: () => "From here on, rows of another kind stand between the parts. Remove them from the file.",
  other_decimal_mark: ({ text }) => `“${text("given")}” has another decimal mark than the one that is chosen.`,
  mixed_dates: ({ text }) => `“${text("given")}” has its day and month in another order than the other dates.`,
  unknown_record: () => "This names a material that the file lacks.",
  ambiguous_date: ({ text }) =>
    `“${text("given")}” may be ${day(text("dmy"))} or ${day(text("mdy"))}. Choose the order of dates.`,
  ambiguous_number: ({ text, fault }) => `“${text("given")}” may be ${either(fault.readings)}.`,
  ambiguous_unit: ({ text }) =>
    `“${text("given")}” has no unit, and the list uses several: ${text("known")}. Choose the table’s unit.`,
  ambiguous_columns: ({ text, fault }) => `“${titleOf(text("field"))}” could be column ${either(fault.columns)}.`,
  ambiguous_angle: ({ text, fault }) => `“${text("given")}” may be ${either(fault.readings)} degrees inside the piece.`,
  ambiguous_weight: ({ text }) => `The weight “${text("given")}” has no unit.`,
  needs_field: ({ fault }) =>
    fault.field === "cost" && fault.needs === "stock.weight"
      ? "This is a price by weight, and the row gives no weight. Add one, or set the column to “(not read)”."
      : undefined,
  several_worksheets: ({ text }) =>
    `Several worksheets hold a list: ${text("known")}. Choose the worksheet, or say for each further table what its rows are.`,
  wrong_type: ({ text }) => EXPECTED[text("expected")] && `“${text("given")}” is no ${EXPECTED[text("expected")]}.`,
  more: () => "The list has more faults than these.",
  bad_parameter: ({ text, fault }) =>
    fault.given && fault.parameter !== "tables"
      ? `The list has no column “${text("given")}”, which the template names.`
      : UNSUITED[text("parameter")],
};

export function fileFault(fault: Fault): string {
  const naming = { field: () => (fault.field ? titleOf(String(fault.field)) : undefined) };
  const code = fault.code ?? "";
  const words = Object.hasOwn(FILE_FAULTS, code) && FILE_FAULTS[code](wording(fault, naming));
  const message = words || faultMessage(fault, naming);
  // The server's own words name the cell already.
  if (!fault.row || message === fault.detail) return message;
  const row = fault.sheet ? `${isolated(String(fault.sheet))}, row` : "Row";
  return `${row} ${fault.row}${fault.column ? `, column ${fault.column}` : ""}: ${message}`;
}

/** What following the advice would settle. */
export function adviceLines(advice: Advice, choices: Choices, tables: Preview[], decimal = ""): string[] {
  const advised = withAdvice(choices, advice);
  const news = (before: Record<string, string> | undefined, after: Record<string, string>) =>
    Object.entries(after).filter(([key, value]) => before?.[key] !== value);
  const within = (table: string) => (tables.length > 1 ? ` of table ${table}` : "");
  const columns = Object.entries(advised.columns).flatMap(([table, mapping]) =>
    news(choices.columns[table], mapping).map(([column, field]) => {
      const letter = tables.find(({ number }) => number === Number(table))?.columns[Number(column) - 1]?.letter;
      return `Column ${letter ?? column}${within(table)} is ${field ? `“${titleOf(field)}”` : "not read"}.`;
    }),
  );
  const kinds = news(choices.kinds, advised.kinds).map(([table, kind]) => `Table ${table} ${KINDS[kind]}.`);
  const units = news(choices.units, advised.units).map(
    ([table, unit]) => `Sizes${within(table)} without a unit are in ${unitName(unit as Unit)}.`,
  );
  const grouping = advice.decimal === "point" ? "comma marks thousands: 1,200" : "point marks thousands: 1.200";
  const marks = advice.decimal && advice.decimal !== decimal ? [`The ${grouping} is 1200.`] : [];
  return [...columns, ...kinds, ...units, ...marks];
}

function totalOf(parts: Got["CutList"]["parts"], unit: Unit): string {
  const amounts = parts.map((part) => {
    const measure: Got["Measure"] = part.weight ? "weight" : part.total_length ? "total_length" : "quantity";
    return { measure, amount: part[measure] ?? 1 };
  });
  if (parts.some((part, place) => !part.length || amounts[place].measure !== "quantity"))
    return slitTotal(amounts, unit);
  const pieces = amounts.reduce((sum, { amount }) => sum + amount, 0);
  return counted(pieces, "piece");
}

/** Such as "Read 3 parts (8 pieces) and 1 stock size." */
export function summary({ parts, stock, unit }: Pick<Got["CutList"], "parts" | "stock" | "unit">): string {
  const read = [
    parts.length > 0 && `${counted(parts.length, "part")} (${totalOf(parts, unit)})`,
    stock.length > 0 && counted(stock.length, "stock size"),
  ];
  return `Read ${read.filter(Boolean).join(" and ") || "nothing"}.`;
}
