// The order: a unit, the stock, the parts and the saw, and the button that solves it.

import "./order.css";
import { X } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { useGet, useLoaded } from "../../api/loading";
import { tenant } from "../../api/session";
import type { Got } from "../../api/types";
import { amend, textIn } from "../../frame/address";
import { Button } from "../../parts/Button";
import { Heading } from "../../parts/Heading";
import { Failure, Notice } from "../../parts/Notice";
import { COPIED_FROM } from "../../words/jobSettings";
import { SolveBar } from "./SolveBar";
import { Toolbar } from "./Toolbar";
import { UnitChoice } from "./UnitChoice";
import { useOrderActing } from "./acting";
import { draft, editSetting, isKept, kinds, marks, news, step } from "./draft";
import { ListCard } from "./lists/ListCard";
import { OrdersCard } from "./lists/OrdersCard";
import { StockCard } from "./lists/StockCard";
import { loadJob } from "./loading";
import { unitOf } from "./logic/order";
import { profileValues } from "./logic/saws";
import { SawCard } from "./settings/SawCard";
import type { Form } from "./settings/Setting";
import { changeUnit } from "./sizes";

const PARTS_HINT =
  "Finished sizes, with the length along the grain. Paste rows from a spreadsheet, or drop a CSV, Excel or PTX file here.";
const FROM_A_LIST = "Paste rows from a spreadsheet, or drop a CSV or Excel file here.";
const OWN_HINTS: Record<string, string> = {
  bar: `Finished lengths, from long point to long point. ${FROM_A_LIST}`,
  reel: `Order each width by rolls, by weight such as 12 t, or by total length such as 50000 m. ${FROM_A_LIST}`,
};

function News() {
  const told = news.value;
  if (!isKept.value)
    return <Notice tone="warn" title="This order is too large for the browser to keep over a reload." />;
  if (!told?.text) return null;
  const { text, details, offer, about } = told;
  return (
    <div class="order-news">
      <Notice title={text} details={details}>
        {offer && (
          <Button disabled={about !== draft.value} onClick={offer.take}>
            {offer.title}
          </Button>
        )}
      </Notice>
      <Button kind="quiet" icon={X} label="Dismiss" onClick={() => (news.value = null)} />
    </div>
  );
}

function Revision() {
  const { revises } = draft.value;
  if (!revises) return null;
  const separate = () =>
    step({ ...draft.value, revises: undefined }, "This is now a separate job. Both can be cut.", {});
  const job = <a href={`#/jobs/${revises.id}`}>{revises.name ? <bdi>{revises.name}</bdi> : "an earlier job"}</a>;
  return (
    <Notice tone="warn" title={<>This order replaces {job}. Only one of the two can be cut.</>}>
      <Button onClick={separate}>Make it a separate job</Button>
    </Notice>
  );
}

/** The address forgets the job once it is loaded, or a reload would load it over what was typed since. */
function JobLoader({ id }: { id: string }) {
  const { isCurrent, error } = useLoaded(id, () => loadJob(id));
  useEffect(() => void (isCurrent && amend({ from: null })), [isCurrent]);
  if (!error)
    return (
      <p class="soft" role="status">
        Loading the job…
      </p>
    );
  return (
    <Failure of={error}>
      <Button onClick={() => amend({ from: null })}>Back to my order</Button>
    </Failure>
  );
}

function Order() {
  const { settings } = draft.value;
  const unit = unitOf(draft.value);
  const acting = useOrderActing();
  const listed = useGet<Got["ProfileList"]>("/v1/profiles", tenant.value);
  const profiles = listed.value?.items ?? [];
  const profile = !settings[COPIED_FROM.key] && profiles.find(({ name }) => name === settings.profile);
  const form: Form = {
    settings,
    unit,
    kinds: kinds.value,
    inherited: profile ? profileValues(profile, unit) : {},
    marks: marks.value.filter(({ list }) => !list),
    write: editSetting,
  };
  const currency = settings["prices/currency"]?.trim() || form.inherited["prices/currency"];
  return (
    <>
      <div class="order-head">
        <Heading title="Order" />
        <UnitChoice unit={unit} onChoose={(chosen) => acting.act(() => changeUnit(chosen))} />
        <Toolbar acting={acting} />
      </div>
      <Failure of={acting.error} />
      <Revision />
      <News />
      <div class="order">
        <div class="order-lists">
          <StockCard currency={currency?.toUpperCase()} />
          <ListCard list="parts" hint={OWN_HINTS[kinds.value.join()] ?? PARTS_HINT} />
          <OrdersCard form={form} />
        </div>
        <div class="order-side">
          <SawCard form={form} profiles={profiles} onSaved={listed.reload} />
          <SolveBar />
        </div>
      </div>
    </>
  );
}

export function OrderScreen() {
  const from = textIn("from");
  if (!from) return <Order />;
  return (
    <>
      <Heading title="Order" />
      <JobLoader key={from} id={from} />
    </>
  );
}
