// What the reserved jobs need beyond the stock on hand.

import { Download, ShoppingCart } from "lucide-preact";
import { useActing } from "../../api/act";
import { download } from "../../api/client";
import { useGet } from "../../api/loading";
import type { Catalogue, Got } from "../../api/types";
import { Button } from "../../parts/Button";
import { Empty, Failure, Notice } from "../../parts/Notice";
import { Table } from "../../parts/Table";
import { jobName, kilograms, money, stockSize } from "../../words/figures";
import { amountText, isPriced } from "./amounts";
import type { OnEntry } from "./EntryMenu";
import { pathOf } from "./stored";

type Need = Got["Need"];

/** The jobs beyond these go by their number. */
const NAMED_JOBS = "/v1/jobs?reserved=true&limit=200";

const costOf = ({ entry, to_buy: amount }: Need): number => amount * (entry?.cost ?? 0);

interface Props {
  catalogue: Catalogue;
  currency?: string;
  round: number;
  onEntry: OnEntry;
}

export function ToBuy({ catalogue, currency, round, onEntry }: Props) {
  const { unit } = catalogue;
  const path = `${pathOf(catalogue)}/needs`;
  const needs = useGet<Got["Needs"]>(path, round);
  const jobs = useGet<Got["JobPage"]>(NAMED_JOBS, needs.value?.items.flatMap(({ jobs }) => jobs).join()).value?.items;
  const { act, isBusy, error } = useActing();
  if (!needs.value) return <Failure of={needs.error} />;
  if (needs.value.items.length === 0) {
    return (
      <Empty icon={ShoppingCart} title="Nothing to buy">
        <p>
          Mark an entry as one of which more can be bought, and reserve a plan’s stock. What is missing then shows here.
        </p>
      </Empty>
    );
  }
  const rows = needs.value.items.toSorted((one, other) => Math.sign(other.to_buy) - Math.sign(one.to_buy));
  const amount = (need: Need, value?: number | null) => amountText(value, need.entry?.kind, unit);
  const links = (need: Need) => (
    <span class="stock-jobs">
      {need.jobs.map((id) => (
        <a key={id} href={`#/jobs/${id}`}>
          {jobName(jobs?.find((job) => job.id === id) ?? { id })}
        </a>
      ))}
    </span>
  );
  const arrival = ({ entry, to_buy: missing }: Need) =>
    entry &&
    missing > 0 && (
      <Button class="screen-only" label={`Came in: ${entry.id}`} onClick={() => onEntry("came", entry)}>
        Came in
      </Button>
    );
  const total = rows.reduce((sum, need) => sum + costOf(need), 0);
  return (
    <>
      <div class="row">
        <p class="stock-lead soft">What the reserved jobs need. Stock on hand goes to the job that is named first.</p>
        <Button icon={Download} isBusy={isBusy} onClick={() => act(() => download(`${path}?format=csv`, "to-buy.csv"))}>
          Download CSV
        </Button>
      </div>
      <Failure of={error} />
      {rows[0].to_buy === 0 && <Notice tone="good" title="All that is reserved is on hand." />}
      <Table<Need>
        label="To buy"
        stacks
        rows={rows}
        keyOf={({ stock }) => stock}
        columns={[
          { title: "Name", cell: ({ stock }) => <strong>{stock}</strong> },
          {
            title: "Size",
            cell: ({ entry }) => entry && [stockSize(entry, unit), entry.material].filter(Boolean).join(", "),
          },
          { title: "For", cell: links },
          { title: "On hand", isNumber: true, cell: (need) => amount(need, need.on_hand) },
          { title: "Reserved", isNumber: true, cell: (need) => amount(need, need.reserved) },
          {
            title: "To buy",
            isNumber: true,
            cell: (need) =>
              need.to_buy > 0 && (
                <>
                  <strong>{amount(need, need.to_buy)}</strong>
                  {need.to_buy_weight && <small class="stock-aside">{kilograms(need.to_buy_weight)}</small>}
                </>
              ),
          },
          isPriced(catalogue.stock) && {
            title: "Cost",
            isNumber: true,
            cell: (need) => need.to_buy > 0 && money(costOf(need), currency),
          },
          { title: "Actions", isUntitled: true, isNumber: true, cell: arrival },
        ]}
      />
      {total > 0 && <p class="stock-total">In all: {money(total, currency)}</p>}
    </>
  );
}
