// One layout at full size, with its parts and a stepper through its cuts.

/** @import { Part, Step } from "./types" */
/** @import { Layout } from "./layout.js" */
import { bar, button, html, table } from "./dom.js";
import { Drawing } from "./drawing.js";
import { cutSize } from "./layout.js";
import { counted, length, number, size } from "./words.js";

const ZOOM_STEP = 1.6;

/** A sheet's step is the printed plan's own. @param {Layout} layout @param {number} index @param {Step | undefined} step @param {string} unit */
function instruction(layout, index, step, unit) {
  const cut = layout.cuts[index];
  if (layout.kind === "roll") return `knife at ${length(cut.at, unit)} ${unit} from the bottom edge.`;
  if (layout.kind === "bar") return layout.barSteps[index];
  if (!step) return "its fence is shown when the job has ended.";
  const edge = cut.direction === "rip" ? "bottom" : "left";
  const action =
    step.fence === undefined
      ? `${step.setting} off the ${edge} edge`
      : `${cut.direction} at fence ${step.setting} from the ${edge} edge`;
  const freed = step.comes_off.length > 0 ? ` Comes off: ${step.comes_off.join(", ")}.` : "";
  return `pick up the ${step.pick_up} (${size(step, unit)}), and ${action}.${freed}`;
}

/** @param {Layout} layout @param {string} unit @param {(id: string) => Part} partOf @param {() => Promise<Step[]>} fetchSteps */
export function viewer(layout, unit, partOf, fetchSteps) {
  const parts = [...layout.counts];
  const list = table(
    ["Part", "#Cut size", "#Pieces"],
    parts.map(([id, pieces]) => [partOf(id).label ?? id, size(cutSize(partOf(id)), unit), number(pieces)]),
  );
  const rows = [...list.tBodies[0].rows];
  const point = (/** @type {string} */ part) => {
    drawing.light(part);
    rows.forEach((row, index) => row.classList.toggle("lit", parts[index][0] === part));
  };
  rows.forEach((row, index) => row.addEventListener("pointerover", () => point(parts[index][0])));
  const drawing = new Drawing(layout, { unit, partOf, point });

  const total = layout.cuts.length;
  const key =
    layout.kind === "bar"
      ? "Grey is waste."
      : "Grain runs left to right; grey is waste, and a heavy inner line is a banded edge.";
  const opening = `${counted(total, "cut")}. ${key}`;
  const said = html("p", { class: "step", "aria-live": "polite" }, opening);
  const slider = html("input", {
    type: "range",
    min: 0,
    max: total,
    value: 0,
    "aria-label": "Cuts made",
    oninput: () => move(0),
  });
  const move = async (/** @type {number} */ by) => {
    slider.valueAsNumber += by;
    const steps = layout.kind === "sheet" ? await fetchSteps() : [];
    const made = slider.valueAsNumber;
    drawing.showCuts(made, steps[made - 1]);
    said.textContent =
      made > 0 ? `Cut ${made} of ${total}: ${instruction(layout, made - 1, steps[made - 1], unit)}` : opening;
  };
  return html(
    "div",
    { class: "viewer" },
    html(
      "div",
      {},
      drawing.element,
      said,
      bar(
        button("‹ Cut", () => move(-1), { "aria-label": "Previous cut" }),
        slider,
        button("Cut ›", () => move(1), { "aria-label": "Next cut" }),
        button("Zoom −", () => drawing.zoomBy(1 / ZOOM_STEP)),
        button("Zoom +", () => drawing.zoomBy(ZOOM_STEP)),
      ),
    ),
    html("div", { class: "scroll" }, list),
  );
}
