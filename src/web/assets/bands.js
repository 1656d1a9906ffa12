// A part's edge bands: their words in a grid cell, and the dialog that sets them edge by edge.

/** @import { Row } from "./types" */
import { bar, button, html, table } from "./dom.js";
import { unitName } from "./words.js";

export const SIDES = ["left", "right", "bottom", "top"];
const TITLES = ["Left end", "Right end", "Bottom edge", "Top edge"];

/** @typedef {{name: string, thickness: string}} Band */

/** The band that was entered last in each unit, which the next ticked edge gets. At first it is about 1 mm thick.
 * @type {Record<string, Band>} */
const usual = {
  mm: { name: "", thickness: "1" },
  cm: { name: "", thickness: "0.1" },
  m: { name: "", thickness: "0.001" },
  in: { name: "", thickness: "0.04" },
};

/** @param {Band} band */
const isBanded = ({ name, thickness }) => Boolean(name || thickness);

/** @param {Row} row @returns {Band[]} */
function bandsOf(row) {
  const names = JSON.parse(row.bands || "{}");
  const sizes = (row.edging ?? "").split(";").map((size) => size.trim().replace(/^0( \w+)?$/, ""));
  return SIDES.map((side, index) => ({
    name: (typeof names === "string" ? names : names[side]) ?? "",
    thickness: sizes[sizes.length === SIDES.length ? index : 0],
  }));
}

/** @param {Band[]} bands @returns {Row} */
function cellsOf(bands) {
  const named = SIDES.map((side, index) => [side, bands[index].name]).filter(([, name]) => name);
  const isUniform = bands.every(({ thickness }) => thickness === bands[0].thickness);
  return {
    bands: named.length > 0 ? JSON.stringify(Object.fromEntries(named)) : "",
    edging: isUniform ? bands[0].thickness : bands.map(({ thickness }) => thickness || "0").join("; "),
  };
}

/** Such as "top, left: Oak". @param {Row | undefined} row */
export function bandWords(row = {}) {
  const bands = bandsOf(row);
  const edges = SIDES.filter((_, index) => isBanded(bands[index]));
  const kinds = new Set(bands.filter(isBanded).map(({ name, thickness }) => name || thickness));
  return edges.length === 0
    ? ""
    : `${edges.length === SIDES.length ? "all round" : edges.join(", ")}: ${[...kinds].join(", ")}`;
}

/** @param {string} title @param {Band} band @param {string} unit */
function edgeRow(title, band, unit) {
  const field = (/** @type {keyof Band} */ key) =>
    html("input", {
      value: band[key],
      size: key === "name" ? 16 : 5,
      "aria-label": `${title} ${key}`,
      oninput: (event) => {
        band[key] = event.target.value.trim();
        tick.checked = isBanded(band);
        if (tick.checked) usual[unit] = { ...band };
      },
    });
  const name = field("name");
  const thickness = field("thickness");
  /** @type {HTMLInputElement} */
  const tick = html("input", {
    type: "checkbox",
    checked: isBanded(band),
    onchange: () => {
      Object.assign(band, tick.checked ? usual[unit] : { name: "", thickness: "" });
      name.value = band.name;
      thickness.value = band.thickness;
    },
  });
  return [html("label", { class: "bar" }, tick, title), name, thickness];
}

/** @param {Row} row @param {string} unit @param {(cells: Row) => void} done */
export function editBands(row, unit, done) {
  const bands = bandsOf(row);
  /** @type {HTMLDialogElement} */
  const dialog = html(
    "dialog",
    { onclose: () => dialog.remove() },
    html("h2", {}, `Edge bands of ${row.label || "this part"}`),
    html("p", { class: "soft" }, "Bottom and top run along the length. The thickness is taken off the size to cut."),
    table(
      ["Edge", "Band", `Thickness, in ${unitName(unit)}`],
      bands.map((band, index) => edgeRow(TITLES[index], band, unit)),
    ),
    bar(
      button(
        "Done",
        () => {
          // Closing gives the focus back to the cell, which the grid then keeps.
          dialog.close();
          done(cellsOf(bands));
        },
        { class: "primary" },
      ),
      button("Cancel", () => dialog.close()),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
}
