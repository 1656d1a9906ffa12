// The checker's word on the edited plan: its faults, or what the change costs.

/** @import { Job, Metrics } from "../types" */
/** @import { Board } from "./boards.js" */
/** @import { Shapes } from "./shapes.js" */
import { Problem, call } from "../api.js";
import { html } from "../dom.js";
import { plain } from "../plain.js";
import { counted, duration, money, number, wastePercent } from "../words.js";
import { toLayouts } from "./boards.js";

/** @typedef {{metrics?: Metrics, faults: Map<Board, string>}} Verdict */

/** The published algorithms keep no layouts. @param {Job} job */
export function ownSearch({ solver = {} }) {
  const budget = ["time_limit", "iterations", "seed", "threads"];
  return Object.fromEntries(Object.keys(solver).map((field) => [field, budget.includes(field) ? solver[field] : null]));
}

/** The faults of `keep` or `start`, by board. Any other error is thrown on.
 * @param {unknown} error @param {Record<string, Map<string, Board>>} origins by field */
export function faultsOf(error, origins) {
  const faults = new Map();
  for (const { pointer, detail } of error instanceof Problem ? error.faults : []) {
    const [, field, layout] = /\/(keep|start)\/(\w+\/\d+)/.exec(pointer) ?? [];
    const board = origins[field]?.get(layout);
    if (board) faults.set(board, plain(detail));
  }
  if (faults.size === 0) throw error;
  return faults;
}

/** @param {Board[]} boards @param {Shapes} shapes @returns {Promise<Verdict>} */
export async function judge(boards, shapes) {
  const { job } = shapes.order;
  const { layouts, origins } = toLayouts(boards, shapes);
  // What is in the tray, or cut already, is no fault.
  const goal = { ...job.goal, allow_shortage: true };
  // Sheets that are cut already would seem to be passed over. The replan checks the stock's order on today's stock.
  const cutting = { ...job.cutting, stock_in_order: false };
  const body = JSON.stringify({ job: { ...job, goal, cutting, solver: ownSearch(job), keep: layouts, start: null } });
  try {
    return { metrics: (await call("/v1/checks", { method: "POST", body })).kept, faults: new Map() };
  } catch (error) {
    return { faults: faultsOf(error, { keep: origins }) };
  }
}

/** @param {Metrics} metrics */
const offcutPercent = ({ offcut_area: offcuts, stock_area: all }) => (all > 0 ? (100 * offcuts) / all : 0);

/** Each figure, and how it differs from the plan's. @param {Metrics} now @param {Metrics} before @param {Shapes["order"]} order */
export function figures(now, before, { isPriced, job }) {
  /** @type {[string, boolean, (metrics: Metrics) => number, (value: number) => string][]} */
  const all = [
    ["Stock", before.sheets > 0, (metrics) => metrics.sheets, (sheets) => counted(sheets, "sheet")],
    ["Cost", isPriced, (metrics) => metrics.cost + (metrics.saw_cost ?? 0), money],
    ["Waste", true, wastePercent, (percent) => `${number(percent, 1)}%`],
    [
      // Kept layouts may be followed by others, so the checker takes their remainder for an offcut.
      job.goal?.keep_remainder ? "Of that, offcuts and remainder" : "Of that, offcuts",
      now.offcut_area + before.offcut_area > 0,
      offcutPercent,
      (percent) => `${number(percent, 1)}%`,
    ],
    ["Cuts", before.sheets > 0, (metrics) => metrics.cuts, number],
    ["Saw time", Boolean(before.saw_seconds), (metrics) => metrics.saw_seconds ?? 0, duration],
  ];
  const shown = all.filter(([, applies]) => applies);
  return shown.map(([title, , of, write]) => {
    const more = of(now) - of(before);
    const isSame = write(Math.abs(more)) === write(0);
    const change = html(
      "span",
      { class: more > 0 === (of === offcutPercent) ? "better" : "worse" },
      ` ${more > 0 ? "+" : "−"}${write(Math.abs(more))}`,
    );
    return html("span", {}, `${title} `, html("b", {}, write(of(now))), !isSame && change);
  });
}
