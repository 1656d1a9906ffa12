// What the order is cut from: a catalogue, stock that is typed here, or both.

import { Plus, Save } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { catalogues } from "../../../api/client";
import { useLoaded } from "../../../api/loading";
import { tenant } from "../../../api/session";
import type { Catalogue } from "../../../api/types";
import { Button } from "../../../parts/Button";
import { Dialog } from "../../../parts/Dialog";
import { ChoiceField, TextField } from "../../../parts/Field";
import { counted } from "../../../words/figures";
import { isOnly } from "../../../words/jobFields";
import { draft, kinds, marks, settle, step, storedStock, wanted } from "../draft";
import { firstSize } from "../logic/columns";
import { blank, filled, unitOf } from "../logic/order";
import { inUnit } from "../logic/units";
import { saveCatalogue } from "../sending";
import { ListCard } from "./ListCard";

const OWN_HINT = "Sheets, bars, rolls or reels. Leave “On hand” empty if there is no limit.";
const REELS_HINT =
  "Weight and length are those of one reel, or set. “More columns” can work them out from grammage, caliper, core and diameter, or from thickness and density.";
const BESIDE_HINT = "The job gets these rows as well as the catalogue’s stock.";

/** An order that has no stock yet, and has not declined a catalogue, starts on the one that was used last. */
function startOn(all: Catalogue[]): void {
  const order = draft.value;
  const [latest] = all.toSorted((one, other) => other.updated_at.localeCompare(one.updated_at));
  if (!latest || order.stock.length > 0 || "catalogue" in order.settings) return;
  const isUntouched =
    order.parts.length === 0 && Object.keys(order.settings).length <= Object.keys(blank().settings).length;
  const started = isUntouched && unitOf(order) === unitOf(blank()) ? inUnit(order, latest.unit, new Map()) : order;
  settle({ ...started, settings: { ...started.settings, catalogue: latest.id } });
}

function choose(catalogue: string): void {
  const order = draft.value;
  const what = catalogue ? "The order is cut from the catalogue." : "The order has its own stock.";
  const dropsRows = Boolean(catalogue) && !order.settings.catalogue && order.stock.length > 0;
  const chosen = { ...order, settings: { ...order.settings, catalogue } };
  const offer = { title: "Keep my rows as well", take: () => step(chosen, "The rows count beside the catalogue.", {}) };
  step(dropsRows ? { ...chosen, stock: [] } : chosen, what, dropsRows ? { offer } : undefined);
}

function SaveDialog({ onClose }: { onClose: () => void }) {
  const [name, setName] = useState("");
  return (
    <Dialog
      title="Save the stock as a catalogue"
      yes="Save it"
      onYes={() => saveCatalogue(name.trim() || "Stock")}
      onClose={onClose}
    >
      <TextField label="Catalogue name" term="catalogue" placeholder="Stock" autofocus value={name} onInput={setName} />
    </Dialog>
  );
}

export function StockCard({ currency }: { currency?: string }) {
  const { stock, settings } = draft.value;
  const chosen = settings.catalogue ?? "";
  const { value: all, isCurrent } = useLoaded(`${tenant.value} ${chosen}`, catalogues);
  const [isSaving, setSaving] = useState(false);
  const [isAdding, setAdding] = useState(false);
  const isUndecided = !("catalogue" in settings);
  useEffect(() => void (all && isUndecided && startOn(all)), [all, isUndecided]);

  const catalogue = all?.find(({ id }) => id === chosen);
  useEffect(() => void (storedStock.value = catalogue?.stock ?? []), [catalogue]);
  const hint = chosen ? BESIDE_HINT : isOnly("reel", kinds.value) ? REELS_HINT : OWN_HINT;
  const options = [
    ["", "Only the stock typed here"] as const,
    ...(all ?? []).map(({ id, name }) => [id, name ?? "Unnamed"] as const),
  ];
  if (chosen && !catalogue) options.push([chosen, isCurrent ? "(deleted)" : "…"]);
  function add(): void {
    setAdding(true);
    wanted.value = { list: "stock", row: 0, key: firstSize(kinds.value) };
  }
  const adder = (
    <div class="row">
      <Button kind="quiet" icon={Plus} onClick={add}>
        Add stock for this job only
      </Button>
    </div>
  );
  const saver = !chosen && filled(stock).length > 0 && (
    <Button kind="quiet" icon={Save} onClick={() => setSaving(true)}>
      Save as catalogue
    </Button>
  );
  return (
    <ListCard list="stock" hint={hint} currency={currency} tools={saver} instead={chosen && !isAdding && adder}>
      {options.length > 1 && (
        <div class="order-source">
          <ChoiceField
            label="Catalogue"
            term="catalogue"
            value={chosen}
            options={options}
            onChoose={choose}
            fault={marks.value.find(({ key }) => key.startsWith("catalogue"))?.message}
          />
          {catalogue && <a href={`#/stock/${chosen}`}>{counted(catalogue.stock.length, "entry", "entries")}</a>}
        </div>
      )}
      {isSaving && <SaveDialog onClose={() => setSaving(false)} />}
    </ListCard>
  );
}
