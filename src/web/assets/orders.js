// What each of the orders that are cut together owes.

/** @import { OrderCost } from "./types" */
import { action } from "./act.js";
import { button, html, table } from "./dom.js";
import { money, number } from "./words.js";

const COSTS = /** @type {const} */ ([
  ["#Material", "material_cost"],
  ["#Saw", "saw_cost"],
  ["#Cutting", "cut_cost"],
  ["#Bands", "band_cost"],
  ["#Total", "total"],
]);

/** @param {OrderCost[]} orders @param {boolean} isPriced @param {(choice: Record<string, string>) => Promise<unknown>} printLabels */
export function ordersSection(orders, isPriced, printLabels) {
  const messages = html("div");
  const costs = COSTS.filter(([, cost]) => isPriced && orders.some((row) => row[cost] > 0));
  const labels = (/** @type {string} */ order) =>
    button(
      "Labels",
      action(messages, () => printLabels({ order })),
      { "aria-label": `Labels of ${order}` },
    );
  const rows = orders.map((row) => [
    html("bdi", {}, row.order ?? "No order"),
    number(row.pieces),
    ...costs.map(([, cost]) => money(row[cost])),
    row.order !== null && labels(row.order),
  ]);
  return html(
    "section",
    {},
    html("h2", {}, isPriced ? "Costs by order" : "Orders"),
    isPriced && html("p", { class: "soft" }, "Each material’s cost is shared by the size of the pieces."),
    html("div", { class: "scroll" }, table(["Order", "#Pieces", ...costs.map(([title]) => title), "#"], rows, true)),
    messages,
  );
}
