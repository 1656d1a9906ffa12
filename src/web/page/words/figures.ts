// Numbers and verdicts as a planner reads them.

import type { Got, Metrics, Stock, Unit } from "../api/types";

export const MILLIMETRES: Record<Unit, number> = { mm: 1, cm: 10, m: 1000, in: 25.4 };
const FINEST_FRACTION = 64;

const formats = new Map<number, Intl.NumberFormat>();

export function number(value: number, places = 2): string {
  const format = formats.get(places) ?? new Intl.NumberFormat("en", { maximumFractionDigits: places });
  formats.set(places, format);
  return format.format(value);
}

/** Keeps a Hebrew or Arabic name from reordering the sizes beside it. */
export const isolated = (text: string): string =>
  /[\u0590-\u08ff\ufb1d-\ufefc\u202a-\u202e\u2066-\u2069]/.test(text)
    ? `\u2068${text.replace(/[\u202a-\u202e\u2066-\u2069]/g, "")}\u2069`
    : text;

export function money(value: number, currency?: string): string {
  const figure = value.toLocaleString("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
  return currency ? `${figure} ${currency}` : figure;
}

/** For a table, whose cells have the figures alone. */
export const moneyTitle = (title: string, currency?: string): string => (currency ? `${title} in ${currency}` : title);

/** A roll's price is for one unit of its length, and may be far below a cent. */
export const price = (cost: number, kind: Stock["kind"], unit: Unit, currency?: string): string =>
  kind === "roll"
    ? [cost.toLocaleString("en", { maximumSignificantDigits: 6 }), currency, "per", unit].filter(Boolean).join(" ")
    : money(cost, currency);

/** Inches as fractions, where one is exact. */
export function length(value: number, unit: Unit): string {
  const exact = Number(value.toFixed(6));
  let [top, bottom] = [(exact % 1) * FINEST_FRACTION, FINEST_FRACTION];
  if (unit !== "in" || top <= 0 || !Number.isInteger(top)) return String(exact);
  while (top % 2 === 0) [top, bottom] = [top / 2, bottom / 2];
  return `${Math.floor(exact) || ""} ${top}/${bottom}`.trim();
}

/** A slanted end leaves lengths without an end of decimals. No tape shows more than this. */
export function roundedDown(value: number, unit: Unit): number {
  const steps = unit === "in" ? FINEST_FRACTION / 2 : 10 * MILLIMETRES[unit];
  return Math.floor(value * steps + 1e-3) / steps;
}

export const unitName = (unit: Unit): string => (unit === "in" ? "inches" : unit);

/** What is cut from a bar has a length alone, and what is slit from a reel may have a width alone. */
export const size = (box: { length?: number; width?: number }, unit: Unit): string =>
  [box.length, box.width].flatMap((side) => (side ? length(side, unit) : [])).join(" × ");

export const kilograms = (weight: number): string => `${number(weight, Math.abs(weight) < 100 ? 1 : 0)} kg`;

/** Such as "45° / 90°". */
export const angles = ({ left = 90, right = 90 }: Got["Angles"] = {}): string =>
  `${number(left, 3)}° / ${number(right, 3)}°`;

export function stockSize(stock: Pick<Stock, "kind" | "length" | "width" | "weight" | "diameter">, unit: Unit): string {
  const { kind, length: along, width = 0, weight, diameter } = stock;
  if (kind === "roll") return `roll of ${length(width, unit)} ${unit}`;
  if (kind !== "reel") return `${size(stock, unit)} ${unit}`;
  const figures = [
    `${length(width, unit)} ${unit} wide`,
    diameter && `⌀ ${length(diameter, unit)}`,
    along && runningLength(along, unit),
    weight && kilograms(weight),
  ];
  return figures.filter(Boolean).join(", ");
}

/** A long length in metres, or in feet for a job in inches. */
export const runningLength = (value: number, unit: Unit): string =>
  unit === "in" ? `${number(value / 12, 1)} ft` : `${number((value * MILLIMETRES[unit]) / 1000, 3)} m`;

/** An amount of a reel's part, in the measure of its order. */
export function inMeasure(amount: number, measure: Got["Measure"], unit: Unit): string {
  if (measure === "quantity") return counted(amount, "roll");
  return measure === "weight" ? kilograms(amount) : runningLength(amount, unit);
}

/** Such as "98,000 kg, 12 rolls". */
export function slitTotal(parts: { measure: Got["Measure"]; amount: number }[], unit: Unit): string {
  const totals = new Map<Got["Measure"], number>();
  parts.forEach(({ measure, amount }) => totals.set(measure, (totals.get(measure) ?? 0) + amount));
  if ([...totals.values()].some(Number.isNaN)) return counted(parts.length, "width");
  return [...totals].map(([measure, total]) => inMeasure(total, measure, unit)).join(", ");
}

type Totals = Pick<Metrics, "stock_area" | "waste_percent" | "bar_length" | "bar_waste_length" | "reel_trim_percent">;

const isOfReels = (totals: Totals): boolean =>
  totals.stock_area === 0 && !totals.bar_length && typeof totals.reel_trim_percent === "number";

/** By area. Without sheets and rolls it is by the length of the bars, or else it is the trim of the reels. */
export function wastePercent(totals: Totals): number {
  const { stock_area: area, bar_length: all, bar_waste_length: lost } = totals;
  if (isOfReels(totals)) return totals.reel_trim_percent ?? 0;
  return area === 0 && all ? (100 * (lost ?? 0)) / all : totals.waste_percent;
}

/** A mill's trim is often far below one percent. */
export const trimPercent = (percent: number): string => `${number(percent, 2)}%`;

export const waste = (totals: Totals): string =>
  isOfReels(totals) ? trimPercent(wastePercent(totals)) : `${number(wastePercent(totals), 1)}%`;

/** Such as "all round 15", or "left 15, top 15". */
export function trims(trim: Got["AllOrEachSide"] | undefined, unit: Unit): string {
  const raw = Object.entries(trim ?? {}).filter(([, size]) => size > 0);
  if (raw.length === 4 && raw.every(([, size]) => size === raw[0][1])) return `all round ${length(raw[0][1], unit)}`;
  return raw.map(([edge, size]) => `${edge} ${length(size, unit)}`).join(", ");
}

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${number(count)} ${count === 1 ? noun : plural}`;

/** Such as "3 sheets", "2 bars" or "140 m". */
export const amountOf = (kind: Stock["kind"], amount: number, unit: Unit): string =>
  kind === "roll" ? runningLength(amount, unit) : counted(amount, kind ?? "sheet");

export function duration(exactSeconds: number): string {
  const seconds = Math.round(exactSeconds);
  if (seconds < 60) return `${seconds} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Such as "5 sheets at once, 3 times, then 2". */
export function books(count: number, book: number, noun = "sheet"): string {
  const height = Math.min(book, count);
  const times = Math.floor(count / height);
  return [`${height} ${noun}s at once`, times > 1 && `${times} times`, count % height > 0 && `then ${count % height}`]
    .filter(Boolean)
    .join(", ");
}

export const dateAndTime = (time: string): string =>
  new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

/** A day such as 2027-03-04, which has no time zone. */
export const day = (date: string): string =>
  new Date(date).toLocaleDateString([], { dateStyle: "medium", timeZone: "UTC" });

/** The bound is only for plans that hold what the job keeps. */
export function verdict(
  { optimal, gap_percent: gap }: Pick<Metrics, "optimal" | "gap_percent">,
  isKept: boolean,
): string {
  const best = isKept ? "the best given what is kept" : "the best possible";
  if (optimal) return `Proven ${best}`;
  return gap ? `At most ${number(Math.ceil(gap * 100) / 100)}% from ${best}` : "The best plan found";
}

/** Labels show so many of the last digits of a job's id. */
const JOB_NUMBER_DIGITS = 8;

export function jobName(job: { id: string; name?: string | null }): string {
  return job.name?.trim() || `Job ${job.id.slice(-JOB_NUMBER_DIGITS)}`;
}
