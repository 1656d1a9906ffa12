// The whole stock or the offcuts, under their search.

import { Layers, Puzzle, SearchX } from "lucide-preact";
import type { Catalogue } from "../../api/types";
import { Button } from "../../parts/Button";
import { Empty } from "../../parts/Notice";
import { size } from "../../words/figures";
import { found } from "./amounts";
import type { OnEntry } from "./EntryMenu";
import { Filters, clearFilter, filterInAddress } from "./Filters";
import { Rack } from "./Rack";
import { StockList } from "./StockList";

function offcutRule({ min_offcut: least, unit }: Catalogue): string {
  return least
    ? `Leftovers from ${size(least, unit)} ${unit} come here when their sheet is booked as cut. Later jobs use them first.`
    : "No leftovers come here, unless their job asks for it. Choose a size under “Name and offcuts”.";
}

interface Props {
  catalogue: Catalogue;
  currency?: string;
  areOffcuts: boolean;
  onEntry: OnEntry;
}

export function Entries({ catalogue, currency, areOffcuts, onEntry }: Props) {
  const { unit } = catalogue;
  const all = catalogue.stock.filter((entry) => Boolean(entry.use_first) === areOffcuts);
  const entries = found(all, filterInAddress(), unit);
  if (all.length === 0) {
    return areOffcuts ? (
      <Empty icon={Puzzle} title="No offcuts on the rack">
        <p>{offcutRule(catalogue)}</p>
      </Empty>
    ) : (
      <Empty icon={Layers} title="No stock yet">
        <p>Add each board, roll, bar or reel that you keep with “New entry”, or book a whole list as a delivery.</p>
      </Empty>
    );
  }
  return (
    <>
      <Filters stock={all} />
      {entries.length === 0 ? (
        <Empty icon={SearchX} title="Nothing matches">
          <Button onClick={clearFilter}>Show all</Button>
        </Empty>
      ) : areOffcuts ? (
        <Rack {...{ entries, unit, onEntry }} />
      ) : (
        <StockList {...{ entries, all, unit, currency, onEntry }} />
      )}
      {areOffcuts && <p class="soft small">{offcutRule(catalogue)}</p>}
    </>
  );
}
