// Past jobs, and the trim loss over all of them.

/** @import { Status, TrimLoss } from "./types" */
import { call, download, reporting } from "./api.js";
import { trimLoss } from "./charts.js";
import { bar, button, html, menu, show, table } from "./dom.js";
import { editAgain } from "./job.js";
import { money, number } from "./words.js";

/** @param {HTMLElement} main */
export function pastJobs(main) {
  const [messages, list] = [html("div"), html("section")];
  /** @type {Status[]} */
  const jobs = [];
  const row = (/** @type {Status} */ { id, name, status, created_at: created, metrics }) => [
    html("a", { href: `#/jobs/${id}` }, name ?? "Unnamed job"), new Date(created).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }), status,
    metrics && number(metrics.sheets), metrics && `${number(metrics.waste_percent, 1)}%`,
    button("Edit and run again", reporting(messages, () => editAgain(id))),
  ];
  /** @param {string} query @returns {(event: unknown) => Promise<void>} */
  const load = (query) => reporting(messages, async () => {
    const { items, next_cursor: cursor } = await call(`/v1/jobs${query}`);
    jobs.push(...items);
    show(list, jobs.length > 0 ? table(["Job", "Submitted", "Status", "#Sheets", "#Waste", "#"], jobs.map(row)) : "There are no jobs yet.",
      cursor && html("p", {}, button("Older jobs", load(`?cursor=${cursor}`))));
  });
  show(main, html("h1", {}, "Past jobs"), messages, list);
  load("")(null);
}

/** @param {HTMLElement} main */
export function report(main) {
  const [messages, body, query] = [html("div"), html("section"), new URLSearchParams({ by: "day", unit: "m" })];
  const load = reporting(messages, async () => {
    /** @type {{items: TrimLoss[]}} */
    const { items } = await call(`/v1/reports/trim-loss?${query}`);
    const rows = items.map((item) => [
      item.key ?? "(none)", ...[item.jobs, item.sheets, item.stock_area, item.part_area, item.offcut_area, item.waste_area].map((value) => number(value)),
      money(item.cost), money(item.waste_cost),
    ]);
    const headers = ["", "#Jobs", "#Sheets", "#Stock m²", "#Parts m²", "#Offcuts m²", "#Waste m²", "#Cost", "#Cost of waste"];
    show(body, items.length > 0 ? [trimLoss(items.slice(-60)), html("div", { class: "scroll" }, table(headers, rows))] : "No job has succeeded in this period.");
  });
  const set = (/** @type {string} */ name, /** @type {string} */ value) => {
    if (value) query.set(name, value); else query.delete(name);
    load(null);
  };
  const date = (/** @type {string} */ name) => html("label", {}, `${name} `, html("input", { type: "date", onchange: (event) => set(name, event.target.value) }));
  show(main, bar(html("h1", {}, "Trim loss"),
    menu("Group by", ["day", "material", "stock"].map((by) => [by, `By ${by}`]), (by) => set("by", by)), date("from"), date("to"),
    button("CSV", reporting(messages, () => download(`/v1/reports/trim-loss?${query}&format=csv`, "trim-loss.csv")))), messages, body);
  load(null);
}
