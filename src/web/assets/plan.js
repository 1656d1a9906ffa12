// A plan on screen: its totals, the stock to pull, its front, and each layout.

/** @import { Job, Part, Plan } from "./types" */
/** @import { Layout } from "./drawing.js" */
import { download, reporting } from "./api.js";
import { tradeoff } from "./charts.js";
import { bar, button, html, menu, notice, show, table } from "./dom.js";
import { Drawing, cutSize, layoutOf } from "./drawing.js";
import { counted, length, money, number, size, verdict } from "./words.js";

const THUMBNAILS = 30;
const EXPORTS = [
  ["Labels", "labels.pdf"], ["SVG", "plan.svg"], ["DXF", "plan.dxf"], ["Excel", "plan.xlsx"], ["CSV", "plan.csv"], ["JSON", "plan"],
];

export class PlanView {
  element = html("div");
  /** The layout that is open. */
  opened = 0;
  /** The index of the front's point that is shown, if one was chosen. @type {number | null} */
  point = null;

  /** @param {string} id @param {Job} job */
  constructor(id, job) {
    this.id = id;
    this.job = job;
    const parts = new Map(job.parts.map((part) => [part.id, part]));
    this.partOf = (/** @type {string} */ part) => /** @type {Part} */ (parts.get(part));
  }

  /** @param {Plan} whole @param {boolean} isFinal */
  show(whole, isFinal) {
    const plan = this.point === null ? whole : whole.front[this.point];
    const choose = (/** @type {number} */ point) => { [this.point, this.opened] = [point, 0]; this.show(whole, isFinal); };
    const layouts = html("section");
    this.showLayouts(layouts, plan);
    show(this.element, this.totals(plan, isFinal),
      whole.front.length > 1 && html("section", {}, html("h2", {}, "Waste against set-ups"),
        html("p", { class: "soft" }, "Each point is a whole plan. Choose one to see it."), tradeoff(whole.front, plan, choose)),
      plan.metrics.patterns > 0 && layouts);
  }

  /** @param {Plan} plan @param {boolean} isFinal */
  totals({ metrics, unplaced }, isFinal) {
    const { unit, stock } = this.job;
    const isPriced = stock.some(({ cost }) => cost !== undefined);
    const figures = [
      ["Sheets", metrics.sheets > 0 && number(metrics.sheets)], ["Waste", `${number(metrics.waste_percent, 1)}%`],
      ["Cost", isPriced && money(metrics.cost)], ["Pieces", number(metrics.pieces)], [metrics.sheets > 0 ? "Patterns" : "Runs", number(metrics.patterns)],
    ];
    const toPull = metrics.by_stock.map((usage) => {
      const { length: along = 0, width, material } = stock.find(({ id }) => id === usage.stock) ?? stock[0];
      const [measure, amount] = usage.sheets > 0
        ? [size({ length: along, width }, unit), counted(usage.sheets, "sheet")]
        : [`roll of ${length(width, unit)}`, `${number(usage.roll_length, 3)} ${unit}`];
      return [usage.stock, `${measure} ${unit}`, material, amount, `${number(usage.waste_percent, 1)}%`, isPriced && money(usage.cost)];
    });
    return html("section", {},
      html("h2", {}, isFinal ? verdict(metrics) : `So far: ${verdict(metrics).toLowerCase()}`),
      html("dl", { class: "figures" }, figures.map(([name, value]) => value && html("div", {}, html("dt", {}, name), html("dd", {}, value)))),
      unplaced.length > 0 && notice(`The stock does not cover the order. ${counted(unplaced.length, "part")} fall short:`,
        unplaced.map(({ part, quantity }) => `${quantity} × ${this.partOf(part).label ?? part}`), true),
      isFinal && this.exports(),
      html("div", { class: "scroll" }, table(["Stock to pull", "Size", "Material", "#Amount", "#Waste", isPriced ? "#Cost" : ""], toPull)));
  }

  exports() {
    const [messages, point] = [html("div"), this.point === null ? {} : { point: String(this.point) }];
    let paper = "";
    const save = (/** @type {string} */ file) => reporting(messages, () => {
      const takesPaper = paper && (file === "labels.pdf" || (paper !== "roll" && /pdf|svg/.test(file)));
      const query = new URLSearchParams(Object.entries({ ...point, ...(takesPaper && { paper }) }));
      return download(`/v1/jobs/${this.id}/${file}?${query}`, file === "plan" ? "plan.json" : file);
    });
    const papers = [["", "Usual paper"], ["a4", "A4"], ["letter", "Letter"], ["roll", "Labels on a roll"]];
    return html("div", {}, bar(button("Print plan (PDF)", save("plan.pdf"), { class: "primary" }),
      EXPORTS.map(([title, file]) => button(title, save(file))), menu("Paper", papers, (value) => { paper = value; })), messages);
  }

  /** @param {HTMLElement} section @param {Plan} plan */
  showLayouts(section, plan) {
    const entries = [...plan.patterns, ...plan.runs];
    this.opened = Math.min(this.opened, entries.length - 1);
    if (this.opened < 0) return void (this.opened = 0);
    const layout = (/** @type {number} */ index) => layoutOf(entries[index], this.job, this.partOf);
    const amount = (/** @type {Layout} */ { sheets, runLength = 0 }) => (sheets ? counted(sheets, "sheet") : `${length(runLength, this.job.unit)} ${this.job.unit}`);
    const open = (/** @type {number} */ index) => () => { this.opened = index; this.showLayouts(section, plan); };
    const [first, opened] = [this.opened - (this.opened % THUMBNAILS), layout(this.opened)];
    const thumbnails = entries.slice(first, first + THUMBNAILS).map((_, offset) => {
      const [index, its] = [first + offset, layout(first + offset)];
      return html("button", { onclick: open(index), "aria-pressed": String(index === this.opened) }, new Drawing(its).element, `${index + 1}: ${amount(its)}`);
    });
    const strip = html("div", { class: "thumbnails" },
      first > 0 && button("‹ Earlier", open(first - 1)), thumbnails, first + THUMBNAILS < entries.length && button("Later ›", open(first + THUMBNAILS)));
    show(section,
      bar(html("h2", {}, `${opened.sheets ? "Pattern" : "Run"} ${this.opened + 1} of ${entries.length}: ${amount(opened)} of ${opened.stock}`),
        button("‹ Previous", open(this.opened - 1), { disabled: this.opened === 0 }),
        button("Next ›", open(this.opened + 1), { disabled: this.opened === entries.length - 1 })),
      entries.length > 1 && strip, this.viewer(opened));
    const chosen = thumbnails[this.opened - first];
    strip.scrollLeft = chosen.offsetLeft - strip.offsetLeft - (strip.clientWidth - chosen.clientWidth) / 2;
  }

  /** @param {Layout} layout */
  viewer(layout) {
    const [{ unit }, parts] = [this.job, [...layout.counts]];
    const list = table(["Part", "#Cut size", "#Pieces"], parts.map(([id, pieces]) => [this.partOf(id).label ?? id, size(cutSize(this.partOf(id)), unit), number(pieces)]));
    const rows = [...list.tBodies[0].rows];
    const point = (/** @type {string} */ part) => {
      drawing.light(part);
      rows.forEach((row, index) => row.classList.toggle("lit", parts[index][0] === part));
    };
    rows.forEach((row, index) => row.addEventListener("pointerover", () => point(parts[index][0])));
    const drawing = new Drawing(layout, { unit, partOf: this.partOf, point });

    const [said, total] = [html("p", { "aria-live": "polite" }), layout.cuts.length];
    const slider = html("input", { type: "range", min: 0, max: total, value: 0, "aria-label": "Cuts made", oninput: () => step(0) });
    const step = (/** @type {number} */ by) => {
      slider.valueAsNumber += by;
      const cut = layout.cuts[slider.valueAsNumber - 1];
      drawing.showCuts(slider.valueAsNumber);
      said.textContent = cut
        ? `Cut ${slider.value} of ${total}: ${cut.stage === 0 ? "trim" : `stage ${cut.stage}`}, ${cut.direction} at ${length(cut.at, unit)} ${unit} from the ${cut.direction === "rip" ? "bottom" : "left"} edge.`
        : `${counted(total, "cut")}. Grain runs left to right; grey is waste, and a heavy inner line is a banded edge.`;
    };
    step(0);
    return html("div", { class: "viewer" },
      html("div", {}, drawing.element, said, bar(
        button("‹ Cut", () => step(-1), { "aria-label": "Previous cut" }), slider, button("Cut ›", () => step(1), { "aria-label": "Next cut" }),
        button("Zoom −", () => drawing.zoomBy(1 / 1.6)), button("Zoom +", () => drawing.zoomBy(1.6)))),
      html("div", { class: "scroll" }, list));
  }
}
