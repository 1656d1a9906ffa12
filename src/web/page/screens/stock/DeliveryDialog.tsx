// Shows what each line of a delivery will do, and then books them all.

import { useState } from "preact/hooks";
import { change } from "../../api/act";
import { ask } from "../../api/client";
import { useLoaded } from "../../api/loading";
import { Problem } from "../../api/problem";
import type { Got } from "../../api/types";
import { Dialog } from "../../parts/Dialog";
import { Badge, Failure, Notice } from "../../parts/Notice";
import { Table } from "../../parts/Table";
import { dateAndTime, moneyTitle, price, stockSize } from "../../words/figures";
import { fingerprint } from "../../words/fingerprint";
import { isPriced, signedAmount } from "./amounts";
import { aimed, isOfCost, lineFault, lineOf, named } from "./delivery";
import { useForm } from "./form";
import { type Editing, REPEATED, pathOf } from "./stored";
import { asNumber } from "./typed";

/** The last delivery that this browser has booked, and when. */
const LAST_BOOKED = "offcut.delivery";
/** No entry has such an id. */
const LEFT_OUT = "\n";

export function DeliveryDialog({ catalogue, currency, list, write, onClose }: Editing & { list: Got["CutList"] }) {
  const { unit, stock } = catalogue;
  const [pointed, setPointed] = useState<Record<number, string>>({});
  const form = useForm({}, unit);
  const takesPrices = stock.length === 0 || isPriced(stock);
  const lines = list.stock.map((line, place) => ({ place, line: named(line, list.unit) }));
  const kept = lines.filter(({ place }) => pointed[place] !== LEFT_OUT);
  const sent = kept.map(({ line, place }) => ({
    ...aimed(line, stock, pointed[place]),
    cost: takesPrices ? (asNumber(form.typed[place]) ?? line.cost) : undefined,
  }));
  const delivery = { unit: list.unit, stock: sent };
  const path = `${pathOf(catalogue)}/deliveries`;
  const text = JSON.stringify(delivery);
  const {
    value: note,
    error,
    isCurrent,
  } = useLoaded(text, () => ask<Got["DeliveryNote"]>(`${path}?preview=true`, delivery));
  const faults = error instanceof Problem ? error.faults : [];
  const mark = fingerprint(path + text);
  const [last] = useState<{ mark?: string; time: string }>(JSON.parse(localStorage.getItem(LAST_BOOKED) ?? "{}"));

  async function book(): Promise<string> {
    const { isRepeat } = await change("POST", path, delivery);
    localStorage.setItem(LAST_BOOKED, JSON.stringify({ mark, time: new Date() }));
    return isRepeat ? REPEATED : "The delivery is booked.";
  }

  const rows = lines.map((one) => {
    const at = kept.indexOf(one);
    const own = faults.filter((fault) => lineOf(fault) === at);
    const lacksPrice = at >= 0 && (own.some(isOfCost) || one.place in form.typed);
    return {
      ...one,
      faults: own,
      result: isCurrent && !error ? note?.lines[at] : undefined,
      priceField:
        lacksPrice && form.field(String(one.place), moneyTitle(`Price of ${one.line.id}`, currency), { is: "price" }),
    };
  });
  type Row = (typeof rows)[number];
  const kindOf = ({ result, line }: Row) => (stock.find(({ id }) => id === result?.stock) ?? line).kind;
  const whole = stock.filter((entry) => !entry.use_first);

  const target = ({ line, place, result, faults, priceField }: Row) => (
    <div class="stock-target">
      <select
        aria-label={`Entry for line ${place + 1}`}
        aria-invalid={faults.some((fault) => !isOfCost(fault))}
        value={pointed[place] ?? ""}
        onChange={(event) => setPointed({ ...pointed, [place]: event.currentTarget.value })}
      >
        <option value="">
          {pointed[place] || !result ? "By its name and size" : result.is_new ? `New: ${line.id}` : result.stock}
        </option>
        <option value={LEFT_OUT}>Leave this line out</option>
        <optgroup label="Top up">
          {whole.map((entry) => (
            <option key={entry.id} value={entry.id}>
              {entry.id} ({stockSize(entry, unit)})
            </option>
          ))}
        </optgroup>
      </select>
      {faults.map((fault) => (
        <small key={fault.pointer} class="fault">
          {lineFault(fault, list.unit)}
        </small>
      ))}
      {result && !result.is_new && !pointed[place] && result.stock.toLowerCase() !== line.id.toLowerCase() && (
        <small class="soft">Found under another name. Is it this one?</small>
      )}
      {priceField}
    </div>
  );
  const newPrice = (row: Row) =>
    typeof row.result?.new_cost === "number" && price(row.result.new_cost, kindOf(row), unit, currency);

  return (
    <Dialog
      title="Book this delivery?"
      isWide
      yes={note && !error && kept.length > 0 ? "Book it" : undefined}
      no="Cancel"
      naming={{ unit: list.unit }}
      onYes={() => form.submit(() => write(book))}
      onClose={onClose}
    >
      {last.mark === mark && (
        <Notice tone="warn" title={`The same delivery was booked on ${dateAndTime(last.time)}. Has it come twice?`} />
      )}
      {!takesPrices && list.stock.some(({ cost }) => cost) && (
        <Notice title="The list’s prices are left out, as this catalogue has none." />
      )}
      {faults.some((fault) => lineOf(fault) >= 0) ? (
        <Notice tone="warn" title="Settle the marked lines, and then the delivery can be booked." />
      ) : (
        <Failure of={error} />
      )}
      <Table<Row>
        label="Lines of the delivery"
        stacks
        rows={rows}
        columns={[
          { title: "Line", cell: ({ line }) => line.id },
          { title: "Size", cell: ({ line }) => (line.length || line.width) && stockSize(line, list.unit) },
          { title: "Goes to", cell: target },
          {
            title: "Comes in",
            isNumber: true,
            cell: (row) =>
              row.result && (
                <>
                  {row.result.is_new && <Badge tone="accent">New</Badge>}{" "}
                  {signedAmount(row.result.quantity, kindOf(row), unit)}
                </>
              ),
          },
          takesPrices && { title: "New price", isNumber: true, cell: newPrice },
        ]}
      />
    </Dialog>
  );
}
