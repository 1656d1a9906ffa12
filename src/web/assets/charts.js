// Charts. Each series differs by more than its colour.

/** @import { Plan, Progress } from "./types" */
import { svg } from "./dom.js";
import { number, waste, wastePercent } from "./words.js";

/** A chart is as wide as the screen allows, so that its words keep their size on a phone. */
const WIDTH = Math.min(760, innerWidth - 66);
const HEIGHT = 250;
const [LEFT, RIGHT, TOP, BOTTOM] = [56, WIDTH - 50, 22, 205];
const ROOM_FOR_A_NUMBER = 36;

/** Axes around these values, and the functions that place a point.
 * @param {string} title @param {number[]} xs @param {number[]} ys @param {string} xTitle @param {(value: number) => string} yText */
function axes(title, xs, ys, xTitle, yText) {
  const [[x0, x1], [y0, y1]] = [xs, ys].map((values) => [Math.min(...values), Math.max(...values)]);
  const x = (/** @type {number} */ value) => LEFT + 16 + ((RIGHT - LEFT - 32) * (value - x0)) / (x1 - x0 || 1);
  const y = (/** @type {number} */ value) => BOTTOM - 10 - ((BOTTOM - TOP - 20) * (value - y0)) / (y1 - y0 || 1);
  const step = Math.max(1, Math.ceil(((x1 - x0) * ROOM_FOR_A_NUMBER) / (RIGHT - LEFT)));
  const across = Array.from({ length: Math.floor((x1 - x0) / step) + 1 }, (_, index) => x0 + index * step);
  const chart = svg(
    "svg",
    { class: "chart", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "group", "aria-label": title },
    svg("text", { x: 0, y: 12 }, title),
    [...new Set([y0, (y0 + y1) / 2, y1])].flatMap((value) => [
      svg("line", { class: "rule", x1: LEFT, x2: RIGHT, y1: y(value), y2: y(value) }),
      svg("text", { x: LEFT - 6, y: y(value) + 4, "text-anchor": "end" }, yText(value)),
    ]),
    across.map((value) => svg("text", { x: x(value), y: BOTTOM + 18, "text-anchor": "middle" }, String(value))),
    svg("text", { x: (LEFT + RIGHT) / 2, y: HEIGHT - 6, "text-anchor": "middle" }, xTitle),
  );
  return { chart, x, y };
}

/** The objective, closing on its bound. @param {Progress[]} history */
export function convergence(history) {
  const known = history.flatMap(({ elapsed, objective, lower_bound: bound }) =>
    objective === null || bound === null ? [] : [{ elapsed, objective, bound }],
  );
  const last = known.at(-1);
  if (!last) return null;
  const short = (/** @type {number} */ value) =>
    value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 5 });
  const { chart, x, y } = axes(
    "The objective and its bound",
    [0, Math.max(1, last.elapsed)],
    known.flatMap((point) => [point.objective, point.bound]),
    "Seconds",
    short,
  );
  const line = (/** @type {"objective" | "bound"} */ series) =>
    svg("polyline", {
      class: series,
      points: known
        .map(
          (point, index) =>
            `${x(point.elapsed)},${y(known[Math.max(0, index - 1)][series])} ${x(point.elapsed)},${y(point[series])}`,
        )
        .join(" "),
    });
  chart.append(
    line("bound"),
    line("objective"),
    svg("text", { x: x(last.elapsed) + 8, y: y(last.objective) - 2 }, "best plan"),
    svg("text", { x: x(last.elapsed) + 8, y: y(last.bound) + 12 }, "bound"),
  );
  return chart;
}

/** @param {Plan[]} front @param {Plan} shown @param {(index: number) => void} choose */
export function tradeoff(front, shown, choose) {
  const points = front.map(({ metrics }) => metrics);
  // A square-root scale, as the first points lie far above those that matter.
  const least = Math.min(...points.map(wastePercent));
  const raised = points.map((point) => Math.sqrt(wastePercent(point) - least));
  const { chart, x, y } = axes(
    "Waste",
    points.map((point) => point.patterns),
    raised,
    "Patterns",
    (value) => `${number(least + value ** 2, 1)}%`,
  );
  chart.append(
    svg("polyline", { points: points.map((point, index) => `${x(point.patterns)},${y(raised[index])}`).join(" ") }),
    ...points.map((point, index) => {
      const name = `${point.patterns} patterns, ${waste(point)} waste`;
      return svg(
        "circle",
        {
          class: point.patterns === shown.metrics.patterns ? "point chosen" : "point",
          cx: x(point.patterns),
          cy: y(raised[index]),
          r: 9,
          tabindex: 0,
          role: "button",
          "aria-label": name,
          onclick: () => choose(index),
          onkeydown: (event) => ["Enter", " "].includes(event.key) && choose(index),
        },
        svg("title", {}, name),
      );
    }),
  );
  return chart;
}
