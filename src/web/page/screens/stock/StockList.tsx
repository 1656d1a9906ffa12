// The whole boards, rolls, bars and reels.

import type { Stock, Unit } from "../../api/types";
import { Button } from "../../parts/Button";
import { Badge } from "../../parts/Notice";
import { Table } from "../../parts/Table";
import { kilograms, length, price, stockSize, trims } from "../../words/figures";
import { amountText, free, isPriced, onHand } from "./amounts";
import { EntryMenu, type OnEntry } from "./EntryMenu";

interface Props {
  entries: Stock[];
  /** The columns follow all of it, so that they stay while a search is typed. */
  all: Stock[];
  unit: Unit;
  currency?: string;
  onEntry: OnEntry;
}

function Name({ entry, unit }: { entry: Stock; unit: Unit }) {
  const left = free(entry) ?? 1;
  return (
    <span class="stock-name">
      <strong>{entry.id}</strong>
      {left < 0 && <Badge tone="warn">Buy {amountText(-left, entry.kind, unit)}</Badge>}
      {left >= 0 && entry.can_buy && <Badge>Can be bought</Badge>}
      {onHand(entry) === 0 && !entry.can_buy && <Badge tone="bad">None left</Badge>}
      {entry.material && <small class="stock-aside">{entry.material}</small>}
    </span>
  );
}

export function StockList({ entries, all, unit, currency, onEntry }: Props) {
  const has = (field: keyof Stock) => all.some((entry) => entry[field]);
  const size = (entry: Stock) => {
    const { kind, thickness, height, grammage, min_used: least } = entry;
    const trim = trims(entry.trim, unit);
    const facts = [
      thickness && `${length(thickness, unit)} ${unit} thick`,
      height && `${length(height, unit)} ${unit} high`,
      grammage && `${grammage} g/m²`,
      least && `least width ${length(least, unit)}`,
      trim && `trim ${trim}`,
    ];
    return (
      <>
        <span
          class={kind === "reel" ? undefined : "stock-size"}
        >{`${kind === "bar" ? "bar of " : kind === "reel" ? "reel, " : ""}${stockSize(entry, unit)}`}</span>
        <small class="stock-aside">{facts.filter(Boolean).join(", ")}</small>
      </>
    );
  };
  const there = (entry: Stock) => {
    const weight = (onHand(entry) ?? 0) * (entry.weight ?? 0);
    return (
      <>
        {amountText(onHand(entry), entry.kind, unit)}
        {weight > 0 && <small class="stock-aside">{kilograms(weight)}</small>}
      </>
    );
  };
  const unreserved = (entry: Stock) => {
    const { kind, reserved } = entry;
    const left = free(entry);
    return (
      <>
        {amountText(left && Math.max(left, 0), kind, unit)}
        {Boolean(reserved) && <small class="stock-aside">{amountText(reserved, kind, unit)} reserved</small>}
      </>
    );
  };
  const tools = (entry: Stock) => (
    <span class="stock-tools screen-only">
      <Button label={`Count ${entry.id}`} onClick={() => onEntry("counted", entry)}>
        Count
      </Button>
      <EntryMenu {...{ entry, onEntry }} />
    </span>
  );
  return (
    <Table<Stock>
      label="Boards, rolls and bars"
      stacks
      rows={entries}
      keyOf={({ id }) => id}
      attributesOf={() => ({ class: "stock-entry" })}
      columns={[
        { title: "Name", cell: (entry) => <Name {...{ entry, unit }} /> },
        { title: "Size", cell: size },
        has("location") && { title: "Location", cell: ({ location }) => location },
        isPriced(all) && {
          title: "Cost",
          isNumber: true,
          cell: ({ cost, kind }) => price(cost ?? 0, kind, unit, currency),
        },
        { title: "On hand", isNumber: true, cell: there },
        has("reserved") && { title: "Free", isNumber: true, cell: unreserved },
        { title: "Actions", isUntitled: true, isNumber: true, cell: tools },
      ]}
    />
  );
}
