// Cutting some parts again, and printing their labels again.

/** @import { Part } from "./types" */
/** @import { Order } from "./layout.js" */
import { action, change } from "./act.js";
import { bar, button, html, show, table } from "./dom.js";
import { size } from "./words.js";

/** More parts than this are found by typing. */
const MOST_SHOWN = 100;

/** @param {string} path of the job @param {Order} order @param {(choice: Record<string, string>) => Promise<unknown>} printLabels */
export function recutSection(path, order, printLabels) {
  const messages = html("div");
  const list = html("div", { class: "scroll" });
  /** @type {Map<string, number>} */
  const pieces = new Map();
  const row = (/** @type {Part} */ part) => [
    String(order.number(part.id)),
    order.name(part.id),
    size(part, order.unit),
    html("input", {
      type: "number",
      min: 0,
      class: "amount",
      value: pieces.get(part.id),
      "aria-label": `Pieces of ${part.label ?? part.id}`,
      oninput: ({ target }) =>
        target.valueAsNumber > 0 ? pieces.set(part.id, target.valueAsNumber) : pieces.delete(part.id),
    }),
  ];
  const showList = (/** @type {string} */ search) => {
    const found = order.job.parts.filter(({ id, label = "" }) =>
      `${id} ${label}`.toLowerCase().includes(search.toLowerCase()),
    );
    show(list, table(["#No.", "Part", "=Size", "#Pieces"], found.slice(0, MOST_SHOWN).map(row)));
  };
  const withChoice = (/** @type {() => Promise<unknown>} */ act) =>
    action(messages, () => {
      if (pieces.size === 0) throw new Error("Enter how many pieces of a part you need.");
      if (![...pieces.values()].every(Number.isInteger)) throw new Error("Enter whole pieces.");
      return act();
    });
  const recut = withChoice(async () => {
    const { answer } = await change("POST", `${path}/recut`, {
      parts: [...pieces].map(([id, quantity]) => ({ id, quantity })),
    });
    location.hash = `#/jobs/${answer.id}`;
  });
  const labels = withChoice(() => {
    const parts = [...pieces.keys()].map((id) => `"${id.replaceAll('"', '""')}"`).join();
    return printLabels({ parts, counts: [...pieces.values()].join() });
  });
  showList("");
  const search = html("input", {
    type: "search",
    placeholder: "Find a part",
    "aria-label": "Find a part",
    oninput: (event) => showList(event.target.value),
  });
  return html(
    "details",
    {},
    html("summary", {}, "Recut parts, or print their labels again"),
    bar(search, button("Recut", recut, { class: "primary" }), button("Labels of these parts", labels)),
    messages,
    list,
  );
}
