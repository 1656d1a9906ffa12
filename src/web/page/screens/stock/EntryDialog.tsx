// Adds an entry to the catalogue, or changes one.

import { Plus, X } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import { change } from "../../api/act";
import { Problem } from "../../api/problem";
import type { Stock } from "../../api/types";
import { Button } from "../../parts/Button";
import { Dialog } from "../../parts/Dialog";
import { Segments } from "../../parts/Field";
import { isolated, moneyTitle } from "../../words/figures";
import { webUnit } from "../order/logic/amounts";
import { isPriced } from "./amounts";
import { RECT, type SentEntry, changesOf, defectsOf, edgesOf, kindOf, toEntry, toTyped, withoutDefect } from "./entry";
import { type Form, refusal, useForm } from "./form";
import { type Editing, entryPath, isOutdated, replace } from "./stored";
import type { Typed } from "./typed";

const KINDS = [
  ["sheet", "Sheet"],
  ["roll", "Roll"],
  ["bar", "Bar"],
  ["reel", "Reel or coil"],
] as const;
const RECT_TITLES = { x: "from left", y: "from bottom", length: "length", width: "width" };
const SIZE = { is: "size" } as const;

function defectFields({ typed, set, field }: Form) {
  return (
    <>
      {defectsOf(typed).map((place) => (
        <div key={place} class="stock-defect">
          <div class="stock-fields">
            {RECT.map((name) => field(`defects/${place}/${name}`, `Defect ${place + 1}: ${RECT_TITLES[name]}`, SIZE))}
          </div>
          <Button
            kind="quiet"
            icon={X}
            label={`Remove defect ${place + 1}`}
            onClick={() => set(withoutDefect(typed, place))}
          />
        </div>
      ))}
      <div class="row">
        <Button icon={Plus} onClick={() => set({ defects: String(defectsOf(typed).length + 1) })}>
          Add a defect
        </Button>
      </div>
    </>
  );
}

function windingFields({ field }: Form) {
  return (
    <details>
      <summary>Work out the weight or the length</summary>
      <div class="stock-fields">
        {field("grammage", "Grammage, g/m²", { is: "number" })}
        {field("caliper", "Caliper", SIZE)}
        {field("core", "Core", { ...SIZE, hint: "Its outer diameter" })}
        {field("diameter", "Diameter", SIZE)}
        {field("density", "Density, kg/m³", { is: "number", hint: "With the thickness, for metal" })}
      </div>
    </details>
  );
}

interface Props extends Editing {
  entry?: Stock;
  /** For a new entry. */
  isOffcut?: boolean;
}

export function EntryDialog({ catalogue, currency, entry, isOffcut, write, onClose }: Props) {
  const { unit } = catalogue;
  const others = catalogue.stock.filter(({ id }) => id !== entry?.id);
  const isOfReels = others.length > 0 && others.every(({ kind }) => kind === "reel");
  const [before] = useState<Typed>(
    entry ? toTyped(entry, unit) : isOffcut ? { use_first: "yes", quantity: "1" } : isOfReels ? { kind: "reel" } : {},
  );
  const form = useForm(before, unit);
  const { typed, field, tick } = form;
  const kind = kindOf(typed);
  const unanswered = useRef(new Set<string>());

  async function add(sent: SentEntry): Promise<string> {
    const id = String(sent.id ?? "");
    if (!id) throw refusal("id", "Give the entry a name.");
    try {
      await change("PUT", entryPath(catalogue, id), sent, { "If-None-Match": "*" });
    } catch (error) {
      if (error instanceof Problem && error.isPassing) unanswered.current.add(JSON.stringify(sent));
      if (!isOutdated(error)) throw error;
      // The entry that is in the way may be this very one, whose answer was lost.
      if (!unanswered.current.has(JSON.stringify(sent)))
        throw refusal("id", `The catalogue already has ${isolated(id)}.`);
    }
    return `${isolated(id)} is added.`;
  }
  async function edit({ id }: Stock): Promise<string> {
    await replace(catalogue, entryPath(catalogue, id), ({ stock }) => {
      const latest = stock.find((other) => other.id === id);
      if (!latest) throw new Error(`${isolated(id)} has left the catalogue meanwhile.`);
      return { ...latest, ...changesOf(before, typed) };
    });
    return `${isolated(id)} is saved.`;
  }
  function save(): Promise<void> {
    if (isPriced(others) && !typed.cost?.trim())
      throw refusal("cost", "Give it a cost, as the other entries have one.");
    return write(() => (entry ? edit(entry) : add(toEntry(typed))));
  }

  const unlimited = "Empty for unlimited";
  return (
    <Dialog
      title={entry ? `Change ${isolated(entry.id)}` : "New entry"}
      yes={entry ? "Save" : "Add the entry"}
      no="Cancel"
      naming={{ unit }}
      onYes={() => form.submit(save)}
      onClose={onClose}
    >
      <Segments label="Kind" value={kind} options={KINDS} onChoose={(kind) => form.set({ kind })} />
      <div class="stock-fields">
        {!entry && field("id", "Name", { autofocus: true })}
        {field("material", "Material", { hint: "As your parts name it" })}
        {entry && field("location", "Location")}
        {kind === "roll"
          ? field("length", "Length on hand", { ...SIZE, hint: unlimited })
          : kind !== "reel" && field("length", "Length", SIZE)}
        {kind !== "bar" && field("width", "Width", SIZE)}
        {kind === "bar" && field("height", "Height", { ...SIZE, hint: "Of its section, for mitres" })}
        {kind === "reel" && [
          field("min_used", "Least width", { ...SIZE, term: "least width" }),
          field("weight", "Weight, kg", { is: "number", hint: "Of one reel" }),
          field("length", "Length", { is: "web", hint: `Of one reel, such as 6000 ${webUnit(unit)[0]}` }),
        ]}
        {field("thickness", "Thickness", SIZE)}
        {kind !== "roll" && field("quantity", "On hand", { is: "count", hint: unlimited })}
        {(others.length === 0 || isPriced(others)) &&
          field("cost", moneyTitle("Cost", currency), {
            is: "price",
            hint: kind === "roll" ? `For 1 ${unit}` : `For one ${kind}`,
          })}
        {!entry && field("location", "Location")}
      </div>
      {tick("can_buy", "More can be bought when a plan needs it")}
      {kind === "reel" && windingFields(form)}
      <details>
        <summary>Trim, defects and more</summary>
        <div class="column">
          <div class="stock-fields">
            {typed.each_edge
              ? edgesOf(typed).map((edge) => field(`trim/${edge}`, `Trim, ${edge}`, SIZE))
              : field("trim", "Trim", { ...SIZE, term: "trim" })}
          </div>
          {tick("each_edge", "Each edge has its own trim")}
          {kind === "sheet" && defectFields(form)}
          {kind !== "reel" && tick("use_first", "It is an offcut, to be used first")}
          {field("metadata", "Own data", { hint: "Text or JSON, which its offcuts inherit" })}
        </div>
      </details>
    </Dialog>
  );
}
