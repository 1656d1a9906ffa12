// The first rows of one table, with a choice above each column.

import { unitName } from "../words/figures";
import { type Choices, type Preview, fieldsOf, withColumn } from "./choices";
import { FIELDS, UNITS } from "./offers";

interface SelectProps {
  label: string;
  value?: string;
  offers: readonly (readonly [string, string])[];
  onChoose: (value: string) => void;
}

function Select({ label, value = "", offers, onChoose }: SelectProps) {
  return (
    <select aria-label={label} value={value} onChange={(event) => onChoose(event.currentTarget.value)}>
      {offers.map(([offer, text]) => (
        <option key={offer} value={offer}>
          {text}
        </option>
      ))}
    </select>
  );
}

interface Props {
  table: Preview;
  /** The tables that are not skipped. */
  read: Preview[];
  isOneOfSeveral: boolean;
  isOnlyStock: boolean;
  mayRepeat: boolean;
  choices: Choices;
  onChoose: (choices: Choices) => void;
}

export function TableChoices({ table, read, isOneOfSeveral, isOnlyStock, mayRepeat, choices, onChoose }: Props) {
  const { number, sheet, kind, unit, columns, rows } = table;
  const isRead = read.includes(table);
  const fields = fieldsOf(choices, table);
  const named = (label: string) => (table === read[0] ? label : `Table ${number}: ${label}`);
  const set = (what: "kinds" | "units") => (choice: string) =>
    onChoose({ ...choices, [what]: { ...choices[what], [number]: choice } });
  const kinds: [string, string][] = [
    ["", choices.kinds[number] ? "As the list says" : isRead ? `Taken as ${kind}` : "Not read"],
    ["parts", "Parts"],
    ["stock", "Stock"],
    ["skip", "Leave it out"],
  ];
  const usualUnit = choices.units[number] ? "As the list says" : unit ? `Sizes in ${unitName(unit)}` : "Unit…";
  const title = `${isOneOfSeveral ? `Table ${number}` : "The first rows"}${sheet && `, in ${sheet}`}`;
  return (
    <section class="importing-table">
      <div class="row">
        <h3>{title}</h3>
        <Select
          label={named("The rows are")}
          value={choices.kinds[number]}
          offers={kinds.filter(([offer]) => !(isOnlyStock && offer === "parts"))}
          onChoose={set("kinds")}
        />
        {isRead && (
          <Select
            label={named("Unit of the sizes")}
            value={choices.units[number]}
            offers={[["", usualUnit], ...UNITS]}
            onChoose={set("units")}
          />
        )}
      </div>
      {choices.kinds[number] !== "skip" && (
        <div class="table">
          <table>
            <thead>
              <tr>
                {columns.map(({ letter, title, part }, place) => (
                  <th key={letter} scope="col" class={isRead && fields[place] ? "" : "unread"}>
                    <div>{title ? `${letter}: ${title}` : letter}</div>
                    {part && <div class="soft">Part {part}</div>}
                    <Select
                      label={named(`Column ${letter} is`)}
                      value={fields[place]}
                      offers={FIELDS}
                      onChoose={(field) => onChoose(withColumn(choices, read, table, place, field, mayRepeat))}
                    />
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.slice(0, isRead ? undefined : 1).map((row, line) => (
                <tr key={line}>
                  {row.map((cell, place) => (
                    <td key={place} class={isRead && fields[place] ? "" : "unread"}>
                      {cell}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </section>
  );
}
