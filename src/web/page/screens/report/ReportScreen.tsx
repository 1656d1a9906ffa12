// What was bought, and what became of it.

import "./report.css";
import { ChartColumn, Download } from "lucide-preact";
import { useActing } from "../../api/act";
import { catalogues, download, get } from "../../api/client";
import { useLoaded } from "../../api/loading";
import { Problem } from "../../api/problem";
import type { Got } from "../../api/types";
import { address, amend, textIn } from "../../frame/address";
import { Button } from "../../parts/Button";
import { ChoiceField, TextField } from "../../parts/Field";
import { Heading } from "../../parts/Heading";
import { Empty, Failure } from "../../parts/Notice";
import { counted, number } from "../../words/figures";
import { Outcomes, Shares } from "./Outcomes";
import { MEASURES, type Measure, type Row, onTheRacks } from "./sums";

const PLANS = [
  ["true", "Those cut"],
  ["false", "All solved"],
] as const;
const GROUPS = ["day", "material", "stock", "order"].map((by) => [by, `By ${by}`] as const);
const UNITS = [
  ["", "Metres"],
  ["feet", "Feet"],
] as const;

let timeZone = Intl.DateTimeFormat().resolvedOptions().timeZone;

/** Such as "-05:00", for a server that does not know the browser's zone by name. */
function utcOffset(): string {
  const minutes = -new Date().getTimezoneOffset();
  const twoDigits = (count: number) => String(Math.floor(count)).padStart(2, "0");
  return `${minutes < 0 ? "-" : "+"}${twoDigits(Math.abs(minutes) / 60)}:${twoDigits(Math.abs(minutes) % 60)}`;
}

function path(): string {
  const chosen = {
    by: textIn("by") || "day",
    committed: textIn("committed") || "true",
    from: textIn("from"),
    to: textIn("to"),
  };
  const given = Object.entries({ ...chosen, unit: "m", time_zone: timeZone }).filter(([, value]) => value);
  return `/v1/reports/trim-loss?${new URLSearchParams(given)}`;
}

async function fetchRows(): Promise<Row[]> {
  const { items } = await get<Got["TrimLossReport"]>(path()).catch((error: unknown) => {
    if (!(error instanceof Problem && error.faults[0]?.parameter === "time_zone")) throw error;
    timeZone = utcOffset();
    return get<Got["TrimLossReport"]>(path());
  });
  // A shop that books nothing still gets its report.
  if (items.length === 0 && address.value.path === "/report" && address.value.query.size === 0)
    amend({ committed: "false" });
  return items;
}

function Racks({ measure }: { measure: Measure }) {
  const { value: racks } = useLoaded("racks", async () => onTheRacks(await catalogues()));
  if (!racks) return null;
  const figures = [
    counted(racks.pieces, "offcut"),
    racks.area > 0 && `${number(racks.area * measure.perMetre ** 2)} ${measure.area}`,
    racks.length > 0 && `${number(racks.length * measure.perMetre)} ${measure.length} of bar`,
  ];
  return <p>On the rack today, with any that were added or removed by hand: {figures.filter(Boolean).join(", ")}.</p>;
}

export function ReportScreen() {
  const { value: items, error } = useLoaded(path(), fetchRows);
  const saving = useActing();
  const measure = textIn("measure") === "feet" ? MEASURES.feet : MEASURES[""];
  return (
    <>
      <Heading title="Trim loss">
        <Button
          icon={Download}
          isBusy={saving.isBusy}
          onClick={() => saving.act(() => download(`${path()}&format=csv`, "trim-loss.csv"))}
        >
          CSV
        </Button>
      </Heading>
      <div class="fields report-choices screen-only">
        <ChoiceField
          label="Which plans"
          value={textIn("committed") || "true"}
          options={PLANS}
          onChoose={(committed) => amend({ committed })}
        />
        <ChoiceField label="Group by" value={textIn("by") || "day"} options={GROUPS} onChoose={(by) => amend({ by })} />
        <TextField label="From" type="date" value={textIn("from")} onInput={(from) => amend({ from })} />
        <TextField label="To" type="date" value={textIn("to")} onInput={(to) => amend({ to })} />
        <ChoiceField<string>
          label="Measure"
          value={textIn("measure")}
          options={UNITS}
          onChoose={(measure) => amend({ measure })}
        />
      </div>
      <Failure of={error ?? saving.error} />
      {items?.length === 0 && (
        <section class="card">
          <Empty icon={ChartColumn} title="There is nothing to count in this period" />
        </section>
      )}
      {items && items.length > 0 && (
        <>
          <p class="soft">
            Bought stock becomes parts, scrap, or offcuts on the rack. An offcut that is cut up later leaves the rack
            again, and is not bought twice.
          </p>
          <Shares items={items} />
          <Outcomes items={items} measure={measure} />
          <Racks measure={measure} />
        </>
      )}
    </>
  );
}
