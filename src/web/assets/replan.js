// Planning again what is left of a job, with a rush order or other quantities.

/** @import { Field, Part, Row } from "./types" */
/** @import { Shown } from "./commit.js" */
/** @import { Order } from "./layout.js" */
import { change } from "./act.js";
import { atPoint } from "./address.js";
import { readCount, readLength } from "./amounts.js";
import { isYes } from "./cells.js";
import { ask, form } from "./dialog.js";
import { button, html, menu, table } from "./dom.js";
import { ownSearch } from "./edit/verdict.js";
import { piecesOf, sawn } from "./progress.js";
import { size } from "./words.js";

/** So many of the job's parts are offered, for a new part to take their bands. */
const MOST_MODELS = 200;

/** Of a new front, the point with about as many patterns as the planner had chosen is shown.
 * @param {Pick<Shown, "job" | "status" | "point"> & Partial<Shown>} shown @param {object[]} parts */
export async function replan({ job, plan, status, point }, parts = []) {
  const path = `/v1/jobs/${status.id}/replan${atPoint(point)}`;
  const { answer } = await change("POST", path, { parts, solver: ownSearch(job) });
  const patterns = plan && point !== null && Object.values(sawn(plan, status).left).flat().length;
  location.hash = `#/jobs/${answer.id}${patterns ? `?patterns=${patterns}` : ""}`;
}

class RushOrder {
  /** @type {Row[]} */
  rows = [];
  element = html("div");
  first = html("input", { type: "checkbox" });

  /** @param {Order} order */
  constructor(order) {
    this.order = order;
    /** The kind of stock of each material. */
    this.kinds = new Map(order.job.stock.map(({ material = "", kind = "sheet" }) => [material, kind]));
    // Rolls know no priorities.
    this.hasPriorities = ![...this.kinds.values()].includes("roll");
    this.first.checked = this.hasPriorities;
    this.addRow();
  }

  addRow() {
    const { unit, job } = this.order;
    /** @type {Row} */
    const row = { material: this.rows.at(-1)?.material ?? job.parts[0].material ?? "", quantity: "1" };
    /** @type {Field[]} */
    const fields = [
      { key: "label", title: "Name", kind: "text" },
      { key: "length", title: `Length (${unit})`, kind: "size" },
      { key: "width", title: `Width (${unit})`, kind: "size" },
      { key: "quantity", title: "Quantity", kind: "number" },
      { key: "rotate", title: "May turn", kind: "flag" },
      { key: "order", title: "Order", kind: "text" },
    ];
    const hasOnlyBars = [...this.kinds.values()].every((kind) => kind === "bar");
    const controls = form(hasOnlyBars ? fields.filter(({ key }) => key !== "width" && key !== "rotate") : fields, row);
    const materials = [...this.kinds.keys()].map((material) => [material, material || "(none)"]);
    const choice = menu("Material", materials, (material) => (row.material = material), row.material);
    if (materials.length > 1) controls.append(html("label", {}, html("span", {}, "Material"), choice));
    const banded = job.parts.filter((part) => part.bands || part.edging).slice(0, MOST_MODELS);
    const models = [["", "None"], ...banded.map(({ id }) => [id, `${this.order.number(id)}. ${this.order.name(id)}`])];
    const model = menu("Edge bands as on", models, (id) => (row.model = id));
    if (banded.length > 0) controls.append(html("label", {}, html("span", {}, "Edge bands as on"), model));
    this.rows.push(row);
    this.element.append(controls);
    controls.querySelector("input")?.focus();
  }

  parts() {
    const { job, unit, places } = this.order;
    const soonest = job.parts.reduce((least, { priority = Infinity }) => Math.min(least, priority), 2);
    let count = 0;
    const newId = () => {
      while (places.has(`rush-${++count}`));
      return `rush-${count}`;
    };
    const typed = this.rows.filter(({ label, length, width }) => [label, length, width].some((text) => text?.trim()));
    return typed.map(({ label, length, width, quantity, rotate, material, order, model }) => {
      const { bands, edging } = model ? this.order.part(model) : {};
      const isOfBar = this.kinds.get(material) === "bar";
      if (!length?.trim() || (!isOfBar && !width?.trim())) throw new Error("Enter the size of each new part.");
      return {
        id: newId(),
        label: label?.trim() || "Rush",
        length: readLength(length, unit),
        ...(!isOfBar && { width: readLength(width, unit), rotate: isYes(rotate) }),
        quantity: readCount(quantity),
        material: material || null,
        order: order?.trim() || null,
        bands,
        edging,
        priority: this.first.checked ? soonest - 1 : null,
      };
    });
  }
}

/** The pieces that are still to cut, as fields that write into `typed`. @param {Shown} shown @param {Order} order @param {Map<string, string>} typed */
function quantitiesLeft({ plan, status }, order, typed) {
  const cut = piecesOf(sawn(plan, status).cut);
  const left = (/** @type {Part} */ { id, quantity = 1 }) => quantity - (cut.get(id) ?? 0);
  const row = (/** @type {Part} */ part) => [
    String(order.number(part.id)),
    order.name(part.id),
    size(part, order.unit),
    html("input", {
      class: "amount",
      inputmode: "numeric",
      value: left(part),
      "aria-label": `Pieces of ${order.number(part.id)}. ${order.name(part.id)} to cut`,
      oninput: ({ target }) => typed.set(part.id, target.value),
    }),
  ];
  const rows = order.job.parts.filter((part) => left(part) > 0).map(row);
  return (
    rows.length > 0 &&
    html(
      "details",
      {},
      html("summary", {}, "Change or remove parts that are not cut yet"),
      html("div", { class: "scroll" }, table(["#No.", "Part", "=Size", "#Pieces to cut"], rows)),
    )
  );
}

/** @param {Shown} shown @param {Order} order */
export function askForRushOrder(shown, order) {
  const rush = new RushOrder(order);
  /** @type {Map<string, string>} */
  const quantities = new Map();
  const contents = [
    html("p", { class: "soft" }, "What is not cut yet is planned again with these parts, on today’s stock."),
    rush.element,
    html(
      "p",
      { class: "bar" },
      button("Another part", () => rush.addRow()),
      rush.hasPriorities && html("label", { class: "bar" }, rush.first, "Cut these first"),
    ),
    quantitiesLeft(shown, order, quantities),
  ];
  ask({ title: "Add a rush order", contents, yes: "Plan again" }, () => {
    const changed = [...quantities].map(([id, text]) => ({ id, quantity: readCount(text) }));
    return replan(shown, [...rush.parts(), ...changed]);
  });
}
