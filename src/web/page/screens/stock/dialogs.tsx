// The small dialogs: those of a whole catalogue, and the removal of an entry.

import { useState } from "preact/hooks";
import { change } from "../../api/act";
import type { Stock, Unit } from "../../api/types";
import { go } from "../../frame/address";
import { UNITS } from "../../importing/offers";
import { Dialog } from "../../parts/Dialog";
import { ChoiceField } from "../../parts/Field";
import { Notice } from "../../parts/Notice";
import { counted, isolated, length, stockSize, moneyTitle } from "../../words/figures";
import { refusal, useForm } from "./form";
import { type Editing, create, entryPath, pathOf, replace } from "./stored";
import { asNumber, asSize } from "./typed";

export function NewCatalogueDialog({ usualUnit, onClose }: { usualUnit: Unit; onClose: () => void }) {
  const [unit, setUnit] = useState(usualUnit);
  const form = useForm({}, unit);
  const save = () => create(form.typed.name?.trim() || "Stock", unit, []);
  return (
    <Dialog title="New catalogue" yes="Create it" no="Cancel" onYes={() => form.submit(save)} onClose={onClose}>
      <div class="stock-fields">
        {form.field("name", "Catalogue name", { autofocus: true, hint: "Such as the place where it lies" })}
        <ChoiceField label="Unit of its sizes" value={unit} options={UNITS} onChoose={setUnit} />
      </div>
    </Dialog>
  );
}

export function SettingsDialog({ catalogue, write, onClose }: Editing) {
  const { name, unit, min_offcut: least } = catalogue;
  const size = (value?: number) => (value ? length(value, unit) : "");
  const [before] = useState({
    name: name ?? "",
    "min_offcut/length": size(least?.length),
    "min_offcut/width": size(least?.width),
  });
  const form = useForm(before, unit);
  async function save(): Promise<string> {
    const sizes = { length: asSize(form.typed["min_offcut/length"]), width: asSize(form.typed["min_offcut/width"]) };
    const settings = { name: form.typed.name.trim() || null, min_offcut: sizes.length || sizes.width ? sizes : null };
    await change("PATCH", pathOf(catalogue), settings);
    return "The catalogue is saved.";
  }
  return (
    <Dialog
      title="Name and offcuts"
      yes="Save"
      no="Cancel"
      onYes={() => form.submit(() => write(save))}
      onClose={onClose}
    >
      {form.field("name", "Catalogue name")}
      <div class="stock-fields">
        {form.field("min_offcut/length", "Keep offcuts from length", {
          is: "size",
          term: "offcut",
          hint: "Empty to keep none",
        })}
        {form.field("min_offcut/width", "and from width", { is: "size" })}
      </div>
    </Dialog>
  );
}

/** A catalogue has prices on all its stock or on none, so the first ones come together. */
export function PricesDialog({ catalogue, currency, write, onClose }: Editing) {
  const whole = catalogue.stock.filter((entry) => !entry.use_first);
  const [before] = useState(() => Object.fromEntries(whole.map(({ id, cost }) => [`cost/${id}`, String(cost ?? "")])));
  const form = useForm(before, catalogue.unit);
  function priced(entry: Stock): Stock {
    const path = `cost/${entry.id}`;
    if (entry.use_first) return { ...entry, cost: entry.cost ?? 0 };
    const cost = form.typed[path] === before[path] ? entry.cost : asNumber(form.typed[path]);
    if (typeof cost !== "number" || cost < 0)
      throw refusal(path, `${isolated(entry.id)} needs a price, such as 45.50.`);
    return { ...entry, cost };
  }
  async function save(): Promise<string> {
    await replace(catalogue, pathOf(catalogue), (latest) => ({ ...latest, stock: latest.stock.map(priced) }));
    return "The prices are saved.";
  }
  return (
    <Dialog
      title={moneyTitle("Prices", currency)}
      yes="Save"
      no="Cancel"
      onYes={() => form.submit(() => write(save))}
      onClose={onClose}
    >
      <p class="soft">
        For one sheet, bar or reel, or for 1 {catalogue.unit} of a roll. An offcut that has no price yet costs nothing.
      </p>
      <div class="stock-fields">{whole.map(({ id }) => form.field(`cost/${id}`, id, { is: "price" }))}</div>
    </Dialog>
  );
}

export function RemoveDialog({ catalogue, entry, write, onClose }: Editing & { entry: Stock }) {
  async function remove(): Promise<string> {
    await change("DELETE", entryPath(catalogue, entry.id));
    return `${isolated(entry.id)} is removed.`;
  }
  return (
    <Dialog
      title={`Remove ${isolated(entry.id)}?`}
      yes="Remove it"
      no="Keep it"
      isDangerous
      onYes={() => write(remove)}
      onClose={onClose}
    >
      <p>It measures {stockSize(entry, catalogue.unit)}. No later job will be cut from it.</p>
      {Boolean(entry.reserved) && (
        <Notice tone="warn" title="A job has reserved it, and will lose its whole reservation." />
      )}
    </Dialog>
  );
}

export function DeleteDialog({ catalogue, onClose }: Editing) {
  async function erase(): Promise<void> {
    await change("DELETE", pathOf(catalogue));
    go("/stock");
  }
  const title = `Delete ${isolated(catalogue.name ?? "this catalogue")}?`;
  return (
    <Dialog title={title} yes="Delete it" no="Keep it" isDangerous onYes={erase} onClose={onClose}>
      <p>
        Its {counted(catalogue.stock.length, "entry", "entries")} and all its movements go for good. Its jobs stay, but
        can no longer be booked as cut.
      </p>
    </Dialog>
  );
}
