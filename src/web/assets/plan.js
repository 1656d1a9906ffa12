// A plan on screen: its totals, the stock to pull, its front, and each layout.

/** @import { Job, Metrics, Part, Plan, Status, Step, Usage } from "./types" */
import { call, download, reporting } from "./api.js";
import { tradeoff } from "./charts.js";
import { bar, button, html, menu, notice, show, table } from "./dom.js";
import { Drawing } from "./drawing.js";
import { layoutOf } from "./layout.js";
import { shopFloor } from "./shop.js";
import { viewer } from "./viewer.js";
import { counted, duration, money, number, runningLength, stockSize, verdict, waste } from "./words.js";

const THUMBNAILS = 30;
const EXPORTS = [
  ["Labels", "labels.pdf"],
  ["SVG", "plan.svg"],
  ["DXF", "plan.dxf"],
  ["PTX", "plan.ptx"],
  ["Excel", "plan.xlsx"],
  ["CSV", "plan.csv"],
  ["JSON", "plan"],
];
const PAPERS = [
  ["", "Usual paper"],
  ["a4", "A4"],
  ["letter", "Letter"],
  ["roll", "Labels on a roll"],
];

/** @param {Metrics} metrics @param {boolean} isPriced */
function figures(metrics, isPriced) {
  const { sheets, bars, cost, saw_cost: sawCost = 0, saw_seconds: seconds, offcut_credit: credit } = metrics;
  const shown = [
    ["Sheets", sheets > 0 && number(sheets)],
    ["Bars", bars && number(bars)],
    ["Waste", waste(metrics)],
    [sawCost ? "Material" : "Cost", isPriced && money(cost)],
    ["Time", sawCost && money(sawCost)],
    ["Total cost", sawCost && money(cost + sawCost)],
    ["Offcut credit", isPriced && credit && money(credit)],
    ["Saw time", seconds && duration(seconds)],
    ["Cycles", metrics.cycles && number(metrics.cycles)],
    ["Pieces", number(metrics.pieces)],
    [sheets > 0 || bars ? "Patterns" : "Runs", number(metrics.patterns)],
  ];
  return html(
    "dl",
    { class: "figures" },
    shown
      .filter(([, value]) => value)
      .map(([name, value]) => html("div", {}, html("dt", {}, String(name)), html("dd", {}, String(value)))),
  );
}

export class PlanView {
  element = html("div");
  /** The layout that is open. */
  opened = 0;
  /** The index of the front's point that is shown, if one was chosen. @type {number | null} */
  point = null;
  /** Of the plan that is shown, once they have been asked for. @type {Promise<Step[][]> | null} */
  steps = null;

  /** @param {string} id @param {Job} job */
  constructor(id, job) {
    this.path = `/v1/jobs/${id}`;
    this.job = job;
    const parts = new Map(job.parts.map((part) => [part.id, part]));
    this.partOf = (/** @type {string} */ part) => /** @type {Part} */ (parts.get(part));
  }

  /** @param {Plan} whole @param {Status} status */
  show(whole, status) {
    const isFinal = status.finished_at !== null;
    const plan = this.point === null ? whole : whole.front[this.point];
    const choose = (/** @type {number} */ point) => {
      this.point = point;
      this.opened = 0;
      this.show(whole, status);
    };
    const layouts = html("section");
    this.steps = isFinal ? null : Promise.resolve([]);
    this.showLayouts(layouts, plan);
    show(
      this.element,
      this.totals(plan, isFinal),
      status.status === "succeeded" && shopFloor(status, this.job, this.point),
      whole.front.length > 1 &&
        html(
          "section",
          {},
          html("h2", {}, "Waste against set-ups"),
          html("p", { class: "soft" }, "Each point is a whole plan. Choose one to see it."),
          tradeoff(whole.front, plan, choose),
        ),
      plan.metrics.patterns > 0 && layouts,
    );
  }

  /** @param {Record<string, string>} more */
  query(more = {}) {
    return new URLSearchParams(this.point === null ? more : { ...more, point: String(this.point) });
  }

  /** @param {number} pattern */
  async stepsOf(pattern) {
    this.steps ??= call(`${this.path}/steps?${this.query()}`).then(
      ({ patterns }) => patterns,
      () => {
        this.steps = null;
        return [];
      },
    );
    return (await this.steps)[pattern] ?? [];
  }

  /** @param {Plan} plan @param {boolean} isFinal */
  totals({ metrics, unplaced }, isFinal) {
    const { unit, stock } = this.job;
    const isPriced = stock.some(({ cost }) => cost !== undefined);
    const toPull = (/** @type {Usage} */ usage) => {
      const entry = stock.find(({ id }) => id === usage.stock) ?? stock[0];
      const amount = {
        sheet: counted(usage.sheets, "sheet"),
        bar: counted(usage.bars ?? 0, "bar"),
        roll: `${number(usage.roll_length, 3)} ${unit}`,
      };
      return [
        usage.stock,
        stockSize(entry, unit),
        entry.material,
        amount[entry.kind ?? "sheet"],
        waste(usage),
        isPriced && money(usage.cost),
      ];
    };
    const bands = Object.entries(metrics.edging_by_band ?? {}).map(
      ([band, length]) => `${band}: ${runningLength(length, unit)}`,
    );
    return html(
      "section",
      {},
      html("h2", {}, isFinal ? verdict(metrics) : `So far: ${verdict(metrics).toLowerCase()}`),
      figures(metrics, isPriced),
      unplaced.length > 0 &&
        notice(
          `The stock does not cover the order. ${counted(unplaced.length, "part")} fall short:`,
          unplaced.map(({ part, quantity }) => `${quantity} × ${this.partOf(part).label ?? part}`),
          true,
        ),
      isFinal && this.exports(),
      html(
        "div",
        { class: "scroll" },
        table(
          ["Stock to pull", "Size", "Material", "#Amount", "#Waste", isPriced ? "#Cost" : ""],
          metrics.by_stock.map(toPull),
        ),
      ),
      metrics.edging_length > 0 &&
        html("p", {}, `Edge bands, ${runningLength(metrics.edging_length, unit)} in all. ${bands.join("; ")}`),
    );
  }

  exports() {
    const messages = html("div");
    let paper = "";
    const save = (/** @type {string} */ file) =>
      reporting(messages, () => {
        const takesPaper = paper && (file === "labels.pdf" || (paper !== "roll" && /pdf|svg/.test(file)));
        return download(
          `${this.path}/${file}?${this.query(takesPaper ? { paper } : {})}`,
          file === "plan" ? "plan.json" : file,
        );
      });
    return html(
      "div",
      {},
      bar(
        button("Print plan (PDF)", save("plan.pdf"), { class: "primary" }),
        EXPORTS.map(([title, file]) => button(title, save(file))),
        menu("Paper", PAPERS, (value) => {
          paper = value;
        }),
      ),
      messages,
    );
  }

  /** @param {HTMLElement} section @param {Plan} plan */
  showLayouts(section, plan) {
    const kinds = [
      { title: "Pattern", list: plan.patterns },
      { title: "Run", list: plan.runs },
      { title: "Bar layout", list: plan.bars ?? [] },
    ];
    const entries = kinds.flatMap(({ title, list }) =>
      list.map((entry, index) => ({ entry, number: index + 1, name: `${title} ${index + 1} of ${list.length}` })),
    );
    if (entries.length === 0) return;
    const current = (this.opened = Math.min(this.opened, entries.length - 1));
    const layout = (/** @type {number} */ index) => layoutOf(entries[index].entry, this.job, this.partOf);
    const open = (/** @type {number} */ index) => () => {
      this.opened = index;
      this.showLayouts(section, plan);
    };
    const first = current - (current % THUMBNAILS);
    const thumbnails = entries.slice(first, first + THUMBNAILS).map(({ number }, offset) => {
      const index = first + offset;
      const small = layout(index);
      return html(
        "button",
        { onclick: open(index), "aria-pressed": String(index === current) },
        new Drawing(small).element,
        `${number}: ${small.amount}`,
      );
    });
    const strip = html(
      "div",
      { class: "thumbnails" },
      first > 0 && button("‹ Earlier", open(first - 1)),
      thumbnails,
      first + THUMBNAILS < entries.length && button("Later ›", open(first + THUMBNAILS)),
    );
    const opened = layout(current);
    show(
      section,
      bar(
        html("h2", {}, `${entries[current].name}: ${opened.amount} of ${opened.stock}`),
        opened.sawing,
        button("‹ Previous", open(current - 1), { disabled: current === 0 }),
        button("Next ›", open(current + 1), { disabled: current === entries.length - 1 }),
      ),
      entries.length > 1 && strip,
      viewer(opened, this.job.unit, this.partOf, () => this.stepsOf(current)),
    );
    const chosen = thumbnails[current - first];
    strip.scrollLeft = chosen.offsetLeft - strip.offsetLeft - (strip.clientWidth - chosen.clientWidth) / 2;
  }
}
