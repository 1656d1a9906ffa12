// Where a piece may go on a sheet, and why it may not. These rules answer at once; the server's checker knows them all.

/** @import { Rect, Stock } from "../types" */
/** @import { Item, Shape, Shapes } from "./shapes.js" */
import { isolated } from "../words.js";
import { exact, exactRect, overlap } from "./shapes.js";

/** A rip parts pieces by y, and a cross cut by x. @typedef {readonly ["x", "length"] | readonly ["y", "width"]} Axis */
const [CROSS, RIP] = /** @type {const} */ ([
  ["x", "length"],
  ["y", "width"],
]);

/** @param {Rect} outer @param {Rect} inner */
const holds = (outer, inner) =>
  [CROSS, RIP].every(([at, size]) => outer[at] <= inner[at] && inner[at] + inner[size] <= outer[at] + outer[size]);

/** The runs of pieces between the cuts that can cross them all. @param {Rect[]} pieces @param {Axis} axis @param {number} kerf */
function strips(pieces, [at, size], kerf) {
  /** @type {Rect[][]} */
  const found = [];
  let reach = -Infinity;
  for (const piece of [...pieces].sort((one, other) => one[at] - other[at])) {
    if (piece[at] >= reach + kerf) found.push([]);
    found[found.length - 1].push(piece);
    reach = Math.max(reach, piece[at] + piece[size]);
  }
  return found;
}

/** The fewest stages that part the pieces from each other, or Infinity.
 * @param {Rect[]} pieces @param {Axis} axis of the first stage @param {number} kerf @returns {number} */
function stagesNeeded(pieces, axis, kerf, hasJustFailed = false) {
  if (pieces.length <= 1) return 0;
  const parted = strips(pieces, axis, kerf);
  const fails = parted.length === 1;
  if (fails && hasJustFailed) return Infinity;
  const next = axis === RIP ? CROSS : RIP;
  return 1 + Math.max(...parted.map((strip) => stagesNeeded(strip, next, kerf, fails)));
}

/** What is left of the free rectangles around an obstacle, each as large as it can be. @param {Rect[]} free @param {Rect} obstacle */
function around(free, obstacle) {
  const sides = (/** @type {Rect} */ rect) =>
    [CROSS, RIP].flatMap(([at, size]) => {
      const end = obstacle[at] + obstacle[size];
      return [
        { ...rect, [size]: obstacle[at] - rect[at] },
        { ...rect, [at]: end, [size]: rect[at] + rect[size] - end },
      ];
    });
  const rects = free.filter((rect) => !overlap(rect, obstacle));
  const parted = free.filter((rect) => overlap(rect, obstacle)).flatMap(sides);
  parted.sort((one, other) => other.length * other.width - one.length * one.width);
  for (const rect of parted) {
    if (rect.length > 0 && rect.width > 0 && !rects.some((other) => holds(other, rect))) rects.push(rect);
  }
  return rects;
}

/** A sheet with these items on it. */
export class Room {
  /** @param {Shapes} shapes @param {Stock} stock @param {Item[]} items */
  constructor(shapes, stock, items) {
    const { length = 0, width = 0, trim: { left = 0, right = 0, bottom = 0, top = 0 } = {} } = stock;
    this.shapes = shapes;
    this.stock = stock;
    this.items = items;
    this.kerf = shapes.kerfOf(stock);
    this.defects = (stock.defects ?? []).map(exactRect);
    this.usable = {
      x: exact(left),
      y: exact(bottom),
      length: exact(length) - exact(left) - exact(right),
      width: exact(width) - exact(bottom) - exact(top),
    };
  }

  free() {
    const { kerf } = this;
    const withKerfs = this.items.map(({ x, y, length, width }) => ({
      x: x - kerf,
      y: y - kerf,
      length: length + 2 * kerf,
      width: width + 2 * kerf,
    }));
    return [...withKerfs, ...this.defects].reduce(around, [this.usable]);
  }

  /** The places to which a shape snaps: the corners of each free space, and in line with its neighbours.
   * @param {Shape} shape @returns {Item[]} */
  places(shape) {
    if (this.whyNotHere(shape)) return [];
    const places = new Map();
    for (const space of this.free().filter(({ length, width }) => length >= shape.length && width >= shape.width)) {
      const [xs, ys] = [CROSS, RIP].map((axis) => this.stops(shape, space, axis));
      const onEdges = [
        ...xs.flatMap((x) => ys.slice(0, 2).map((y) => ({ x, y }))),
        ...ys.flatMap((y) => xs.slice(0, 2).map((x) => ({ x, y }))),
      ];
      onEdges.forEach((corner) => places.set(`${corner.x} ${corner.y}`, { ...shape, ...corner }));
    }
    return [...places.values()].filter((item) => !this.whyNotCut(item));
  }

  /** The two ends of a space come first. @param {Shape} shape @param {Rect} space @param {Axis} axis */
  stops(shape, space, [at, size]) {
    const [first, last] = [space[at], space[at] + space[size] - shape[size]];
    const inLine = this.items.map((item) => item[at]).filter((stop) => first < stop && stop < last);
    return [first, last, ...new Set(inLine)];
  }

  /** Why the shape fits nowhere on this stock. @param {Shape} shape */
  whyNotHere(shape) {
    const [{ material }] = this.shapes.parts(shape);
    if (material !== this.stock.material) return `this sheet is not of ${isolated(material ?? "its material")}`;
    const isTooLarge = shape.length > this.usable.length || shape.width > this.usable.width;
    return isTooLarge ? `this sheet has only ${this.shapes.measure(this.usable)} within its trims` : null;
  }

  /** @param {Item} item */
  whyNotCut(item) {
    const rules = this.shapes.order.rules(this.stock.material);
    const stages = (rules.stages ?? Infinity) + (rules.head_cuts ? 1 : 0);
    const [rip, cross] = rules.head_cuts ? [CROSS, RIP] : [RIP, CROSS];
    const axes = rules.first_cut === "rip" ? [rip] : rules.first_cut === "cross" ? [cross] : [RIP, CROSS];
    const needed = Math.min(...axes.map((axis) => stagesNeeded([...this.items, item], axis, this.kerf)));
    if (needed === Infinity) return "no cut from edge to edge could free it";
    return needed > stages ? `it would take ${needed} stages of cuts, and the saw has ${stages}` : null;
  }

  /** @param {Item} item @returns {string | null} */
  whyNot(item) {
    const wrongSheet = this.whyNotHere(item);
    if (wrongSheet) return wrongSheet;
    const under = this.items.find((other) => overlap(item, other));
    if (under) return `it would lie on ${this.shapes.name(under)}`;
    const beside = this.items.find((other) => overlap(item, other, this.kerf));
    if (beside) return `the blade would not pass between it and ${this.shapes.name(beside)}`;
    if (this.defects.some((defect) => overlap(item, defect))) return "it would lie on a defect";
    return holds(this.usable, item) ? this.whyNotCut(item) : "it would reach past the sheet’s usable edge";
  }
}

/** The nearest of the places that the wanted one touches. @param {Item[]} places @param {Rect} wanted @returns {Item | undefined} */
export function nearest(places, wanted) {
  const distance = (/** @type {Rect} */ place) => Math.hypot(place.x - wanted.x, place.y - wanted.y);
  return places.filter((place) => overlap(place, wanted)).sort((one, other) => distance(one) - distance(other))[0];
}
