// What became of the stock: as a chart, and as tables.

import { Notice } from "../../parts/Notice";
import { type Column, Table } from "../../parts/Table";
import { fromCents, sum } from "../../words/cents";
import { counted, kilograms, moneyTitle, number, trimPercent } from "../../words/figures";
import { type Measure, type Row, inCents, nameOf, scrapShare } from "./sums";

const MOST_CHARTED = 60;
const KINDS = [
  ["parts", "Parts"],
  ["rack", "To the rack"],
  ["scrap", "Scrap"],
] as const;
const OUTCOMES = ["Bought", "Parts", "To the rack", "Scrap"];

export function Shares({ items }: { items: Row[] }) {
  const rows = items.filter((row) => row.stock_area > 0).slice(-MOST_CHARTED);
  if (rows.length === 0) return null;
  const areas = (row: Row) => [row.part_area, Math.max(0, row.rack_area), row.net_scrap_area];
  const most = Math.max(...rows.map((row) => sum(areas(row))));
  return (
    <section class="card">
      <div class="row report-legend">
        <h2 class="grow">Sheets and rolls, by area</h2>
        {KINDS.map(([kind, title]) => (
          <span key={kind}>
            <i class={`report-${kind}`} /> {title}
          </span>
        ))}
      </div>
      <ul class="report-shares">
        {rows.map((row) => (
          <li key={row.key}>
            <span dir="auto">{nameOf(row)}</span>
            <span class="report-bar">
              {areas(row).map(
                (area, place) =>
                  area > 0 && (
                    <i key={place} class={`report-${KINDS[place][0]}`} style={{ width: `${(100 * area) / most}%` }} />
                  ),
              )}
            </span>
            <span class="soft">{scrapShare(row)}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}

interface SumsProps {
  title: string;
  headers: string[];
  names: string[];
  figures: number[][];
  format?: (figure: number) => string;
}

function Sums({ title, headers, names, figures, format = number }: SumsProps) {
  if (names.length === 0) return null;
  const hasTotal = names.length > 1;
  const columns: Column<number>[] = headers.map((header, column) => ({
    title: header,
    isNumber: true,
    cell: (row) => format(figures[row][column]),
    total: hasTotal ? format(sum(figures.map((row) => row[column]))) : undefined,
  }));
  const first = { title, cell: (row: number) => names[row], total: hasTotal ? "In all" : undefined };
  return (
    <section class="card">
      <h2>{title}</h2>
      <Table label={title} columns={[{ ...first, isUntitled: true }, ...columns]} rows={[...names.keys()]} stacks />
    </section>
  );
}

function Reels({ items }: { items: Row[] }) {
  const rows = items.filter((row) => row.reels > 0 || row.reel_weight > 0);
  if (rows.length === 0) return null;
  const total = (figure: (row: Row) => number) => sum(rows.map(figure));
  const inAll = (text: string) => (rows.length > 1 ? text : undefined);
  const [weight, unweighed] = [total((row) => row.reel_weight), total((row) => row.unweighed_reels)];
  const column = (title: string, figure: (row: Row) => number, write = kilograms): Column<Row> => ({
    title,
    isNumber: true,
    cell: (row) => write(figure(row)),
    total: inAll(write(total(figure))),
  });
  const weights = [
    column("Slit", (row) => row.reel_weight),
    column("Rolls", (row) => row.roll_weight),
    column("Trim", (row) => row.reel_trim_weight),
  ];
  const share = unweighed === 0 ? inAll(trimPercent((100 * total((row) => row.reel_trim_weight)) / weight)) : undefined;
  return (
    <section class="card">
      <h2>Reels and coils</h2>
      <Table
        label="Reels and coils"
        stacks
        rows={rows}
        columns={[
          { title: "Reels and coils", isUntitled: true, cell: nameOf, total: inAll("In all") },
          column("Reels", (row) => row.reels, number),
          ...(weight > 0 ? weights : []),
          { title: "Trim share", isNumber: true, cell: (row) => trimPercent(row.reel_trim_percent), total: share },
        ]}
      />
      {weight > 0 && unweighed > 0 && (
        <p class="soft">The kg leave out {counted(unweighed, "reel")} without a weight.</p>
      )}
    </section>
  );
}

export function Outcomes({ items, measure: { area, length, perMetre } }: { items: Row[]; measure: Measure }) {
  const currencies = [...new Set(items.flatMap((row) => row.currencies))].sort();
  const currency = currencies.length === 1 ? currencies[0] : undefined;
  const named = currencies.filter(Boolean);
  const sheets = items.filter((row) => row.stock_area > 0);
  const bars = items.filter((row) => row.bar_length > 0);
  const priced = items.filter((row) => row.cost > 0);
  const unpriced = Math.max(...items.map((row) => row.unpriced_jobs));
  const areas = (row: Row) => [row.new_stock_area, row.part_area, row.rack_area, row.net_scrap_area];
  const lengths = (row: Row) => [
    row.new_bar_length,
    row.bar_part_length,
    row.bar_rack_length,
    row.bar_net_scrap_length,
  ];
  return (
    <>
      <Sums
        title="Sheets and rolls"
        headers={["Sheets bought", ...OUTCOMES.map((outcome) => `${outcome} ${area}`)]}
        names={sheets.map(nameOf)}
        figures={sheets.map((row) => [row.new_sheets, ...areas(row).map((value) => value * perMetre ** 2)])}
      />
      <Sums
        title="Bars"
        headers={["Bars bought", ...OUTCOMES.map((outcome) => `${outcome} ${length}`)]}
        names={bars.map(nameOf)}
        figures={bars.map((row) => [row.new_bars, ...lengths(row).map((value) => value * perMetre)])}
      />
      <Reels items={items} />
      <Sums
        title={moneyTitle("Money", currency)}
        headers={OUTCOMES}
        names={priced.map(nameOf)}
        figures={inCents(priced)}
        format={fromCents}
      />
      {priced.length > 0 && named.length > 1 && (
        <Notice tone="warn" title={`These sums mix ${named.join(" and ")}. Nothing is converted.`} />
      )}
      {priced.length > 0 && unpriced > 0 && (
        <p class="soft">The money leaves out at least {counted(unpriced, "job")} without prices.</p>
      )}
    </>
  );
}
