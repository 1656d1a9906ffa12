// Between a stored template and the preview's own settings and choices.

import type { Got, Sent } from "../api/types";
import { type Choices, NO_CHOICES, type Preview, asOptions, isRepeating, withAdvice } from "./choices";

export type Template = Got["Template"];

/** The importer's options for the whole list. An empty one is left to the importer. */
export type Settings = Partial<Record<Exclude<keyof Template, "name" | "columns" | "ignore" | "tables">, string>>;

const OF_TABLES = ["name", "columns", "ignore", "tables"];

export const pathOf = (name: string): string => `/v1/templates/${encodeURIComponent(name)}`;

export function settingsOf(template: Template): Settings {
  const own = Object.entries(template).filter(([name]) => !OF_TABLES.includes(name));
  return Object.fromEntries(own.map(([name, value]) => [name, String(value)]));
}

/** A template may name its columns by their headers, so they are taken from the list as it has read it. */
export function choicesOf({ tables }: Template, list: Got["CutList"]): Choices {
  const choices = withAdvice(NO_CHOICES, { meaning: [], tables });
  for (const { number, columns } of list.tables ?? []) {
    const inDoubt = (list.faults ?? []).flatMap((fault) => (fault.table === number && fault.columns) || []);
    const known = columns.flatMap(({ letter, field }, place) =>
      inDoubt.includes(letter) ? [] : [[place + 1, field ?? ""]],
    );
    choices.columns[number] = Object.fromEntries(known);
    const parts = Object.fromEntries(columns.map(({ part }, place) => [place + 1, part]));
    choices.parts = { ...choices.parts, [number]: parts };
  }
  return choices;
}

/** Until a field is chosen for a second column, there is nothing to repeat. */
export function optionsOf(settings: Settings, choices: Choices, headed: Preview[] = []): Record<string, string> {
  const options = { ...settings, ...asOptions(choices, headed), ...(!isRepeating(choices) && { repeat: "" }) };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value));
}

/** The usual unit is that of the order at hand, and so stays out. Headers still fit when the next file has a column more. */
export function asTemplate(settings: Settings, choices: Choices, tables: Preview[] = []): Sent["Template"] {
  const typed = ([name, value]: [string, string]) => [
    name,
    ["slit", "transpose", "header_row"].includes(name) ? JSON.parse(value) : value,
  ];
  return Object.fromEntries(Object.entries(optionsOf({ ...settings, usual_unit: "" }, choices, tables)).map(typed));
}
