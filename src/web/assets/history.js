// Past jobs, and the trim loss over all of them.

/** @import { Status, TrimLoss } from "./types" */
import { call, download, reporting } from "./api.js";
import { trimLoss } from "./charts.js";
import { bar, button, html, menu, show, table } from "./dom.js";
import { editAgain } from "./job.js";
import { counted, dateAndTime, money, number, waste } from "./words.js";

const MOST_CHARTED = 60;

/** @param {HTMLElement} main */
export function pastJobs(main) {
  const messages = html("div");
  const list = html("section");
  const row = (
    /** @type {Status} */ {
      id,
      name,
      status,
      created_at: created,
      committed_at: committed,
      recut_of: original,
      metrics,
    },
  ) => [
    html("span", {}, html("a", { href: `#/jobs/${id}` }, name ?? "Unnamed job"), original && " (recut)"),
    dateAndTime(created),
    committed ? "committed" : status,
    metrics && number(metrics.sheets),
    metrics && waste(metrics),
    button(
      "Edit and run again",
      reporting(messages, () => editAgain(id)),
    ),
  ];
  /** @param {Record<string, string>} query @param {Status[]} known @returns {(event: unknown) => Promise<void>} */
  const load = (query, known) =>
    reporting(messages, async () => {
      const { items, next_cursor: cursor } = await call(`/v1/jobs?${new URLSearchParams(query)}`);
      const jobs = [...known, ...items];
      show(
        list,
        jobs.length > 0
          ? table(["Job", "Submitted", "Status", "#Sheets", "#Waste", "#"], jobs.map(row))
          : query.q
            ? "No job has that name or order."
            : "There are no jobs yet.",
        cursor && html("p", {}, button("Older jobs", load({ ...query, cursor }, jobs))),
      );
    });
  const find = (/** @type {any} */ { target }) => load(target.value ? { q: target.value.trim() } : {}, [])(null);
  show(
    main,
    bar(
      html("h1", {}, "Past jobs"),
      html("input", {
        type: "search",
        placeholder: "Find by name or order",
        "aria-label": "Find jobs",
        onchange: find,
      }),
    ),
    messages,
    list,
  );
  load({}, [])(null);
}

/** @param {TrimLoss[]} items */
function reportTable(items) {
  const hasBars = items.some((item) => item.bars > 0);
  const hasPrices = items.some((item) => item.cost > 0);
  const headers = [
    "",
    "#Jobs",
    "#Sheets",
    "#Stock m²",
    "#Parts m²",
    "#Offcuts m²",
    "#Waste m²",
    ...(hasBars ? ["#Bars", "#Bars m", "#Waste m"] : []),
    ...(hasPrices ? ["#Cost", "#Cost of waste"] : []),
  ];
  const rows = items.map((item) => {
    const amounts = [
      item.jobs,
      item.sheets,
      item.stock_area,
      item.part_area,
      item.offcut_area,
      item.waste_area,
      ...(hasBars ? [item.bars, item.bar_length, item.bar_waste_length] : []),
    ];
    const costs = (hasPrices ? [item.cost, item.waste_cost] : []).map((cost) =>
      item.unpriced_jobs === item.jobs ? "" : money(cost),
    );
    return [item.key ?? "(none)", ...amounts.map((value) => number(value)), ...costs];
  });
  const unpriced = Math.max(...items.map((item) => item.unpriced_jobs));
  return [
    html("div", { class: "scroll" }, table(headers, rows)),
    hasPrices &&
      unpriced > 0 &&
      html("p", { class: "soft" }, `The costs leave out at least ${counted(unpriced, "job")} without prices.`),
  ];
}

/** @param {HTMLElement} main */
export function report(main) {
  const messages = html("div");
  const body = html("section");
  const scope = html("span");
  const query = new URLSearchParams({ by: "day", unit: "m", committed: "true" });
  /** @type {() => Promise<TrimLoss[]>} */
  const fetchItems = async () => (await call(`/v1/reports/trim-loss?${query}`)).items;
  const load = reporting(messages, async () => {
    const items = await fetchItems();
    const withArea = items.filter((item) => item.stock_area > 0).slice(-MOST_CHARTED);
    show(
      body,
      items.length > 0
        ? [withArea.length > 0 && trimLoss(withArea), ...reportTable(items)]
        : "There is nothing to count in this period.",
    );
  });
  const set = (/** @type {string} */ name, /** @type {string} */ value) => {
    if (value) query.set(name, value);
    else query.delete(name);
    return load(null);
  };
  const date = (/** @type {string} */ name) =>
    html("label", {}, `${name} `, html("input", { type: "date", onchange: (event) => set(name, event.target.value) }));
  show(
    main,
    bar(
      html("h1", {}, "Trim loss"),
      scope,
      menu(
        "Group by",
        ["day", "material", "stock"].map((by) => [by, `By ${by}`]),
        (by) => set("by", by),
      ),
      date("from"),
      date("to"),
      button(
        "CSV",
        reporting(messages, () => download(`/v1/reports/trim-loss?${query}&format=csv`, "trim-loss.csv")),
      ),
    ),
    messages,
    body,
  );
  reporting(messages, async () => {
    const committed = String((await fetchItems()).length > 0);
    show(
      scope,
      menu(
        "Which plans",
        [
          ["true", "Committed plans"],
          ["false", "Every plan, tries too"],
        ],
        (value) => set("committed", value),
        committed,
      ),
    );
    await set("committed", committed);
  })(null);
}
