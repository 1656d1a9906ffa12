// What a planner can move: one piece, or the block of a grain group. Sizes are whole millionths, so they add up exactly.

/** @import { Group, Pattern, Placement, Rect } from "../types" */
/** @import { Order } from "../layout.js" */
import { cutSize } from "../layout.js";
import { isolated, size } from "../words.js";

const MILLIONTHS = 1e6;

/** `id` is that of a part or, with `isGroup`, of a group. The sizes are as it lies.
 * @typedef {{id: string, isGroup: boolean, rotated: boolean, length: number, width: number}} Shape
 * @typedef {Shape & Rect} Item */

/** @param {number} value */
export const exact = (value) => Math.round(value * MILLIONTHS);

/** @param {Rect} rect @returns {Rect} */
export const exactRect = ({ x, y, length, width }) => ({
  x: exact(x),
  y: exact(y),
  length: exact(length),
  width: exact(width),
});

/** @param {Shape} shape @returns {Shape} */
export const turned = ({ id, isGroup, rotated, length, width }) => ({
  id,
  isGroup,
  rotated: !rotated,
  length: width,
  width: length,
});

/** @param {Rect} one @param {Rect} other @param {number} gap that must lie between them */
export const overlap = (one, other, gap = 0) =>
  one.x < other.x + other.length + gap &&
  other.x < one.x + one.length + gap &&
  one.y < other.y + other.width + gap &&
  other.y < one.y + one.width + gap;

/** The shapes of one job. */
export class Shapes {
  /** @param {Order} order */
  constructor(order) {
    this.order = order;
    this.groups = new Map((order.job.groups ?? []).map((group) => [group.id, group]));
  }

  /** @param {{material?: string}} partOrStock */
  kerfOf({ material }) {
    return exact(this.order.rules(material).kerf);
  }

  /** One of each that is cut from sheets, not turned. @returns {Shape[]} */
  all() {
    const { parts, stock } = this.order.job;
    const grouped = new Set([...this.groups.values()].flatMap((group) => group.parts));
    const ofSheets = new Set(stock.filter(({ kind = "sheet" }) => kind === "sheet").map((sheet) => sheet.material));
    const single = parts.filter((part) => !grouped.has(part.id)).map((part) => this.ofPart(part.id));
    const blocks = [...this.groups.values()].map((group) => this.ofGroup(group));
    return [...single, ...blocks].filter((shape) => ofSheets.has(this.parts(shape)[0].material));
  }

  /** @param {string} id @returns {Shape} */
  ofPart(id) {
    const { length, width } = cutSize(this.order.part(id));
    return { id, isGroup: false, rotated: false, length: exact(length), width: exact(width) };
  }

  /** @param {Group} group @returns {Shape} */
  ofGroup({ id, parts, along }) {
    const members = parts.map((part) => this.ofPart(part));
    const kerf = this.kerfOf(this.order.part(parts[0]));
    const total = members.reduce((sum, member) => sum + member[along] + kerf, -kerf);
    return { ...members[0], id, isGroup: true, [along]: total };
  }

  /** @param {Shape} shape */
  parts({ id, isGroup }) {
    return (isGroup ? (this.groups.get(id)?.parts ?? []) : [id]).map((part) => this.order.part(part));
  }

  /** @param {Shape} shape */
  mayTurn(shape) {
    return this.parts(shape).every((part) => part.rotate);
  }

  /** @param {Shape} shape */
  name({ id, isGroup }) {
    return isGroup ? `Group ${isolated(id)}` : `${this.order.number(id)}. ${this.order.name(id)}`;
  }

  /** @param {{length: number, width: number}} box */
  measure({ length, width }) {
    return size({ length: length / MILLIONTHS, width: width / MILLIONTHS }, this.order.unit);
  }

  /** @param {Pattern} pattern @returns {Item[]} */
  itemsOf({ placements, blocks = [] }) {
    const pieces = placements.map((piece) => ({
      id: piece.part,
      isGroup: false,
      rotated: piece.rotated,
      ...exactRect(piece),
    }));
    const wholes = blocks.map((block) => {
      const rect = exactRect(block);
      const rotated = pieces.some((piece) => piece.rotated && overlap(piece, rect));
      return { id: block.group, isGroup: true, rotated, ...rect };
    });
    return [...pieces.filter((piece) => !wholes.some((block) => overlap(piece, block))), ...wholes];
  }

  /** @param {Item} item @returns {Pick<Placement, "part" | "x" | "y" | "rotated">[]} */
  placementsOf(item) {
    const { rotated } = item;
    const along = (item.isGroup && this.groups.get(item.id)?.along) || "length";
    let start = 0;
    return this.parts(item).map(({ id: part }) => {
      const extent = this.ofPart(part)[along];
      const [x, y] = offset(item, along, start, extent);
      start += extent + this.kerfOf(this.order.part(part));
      return { part, x: (item.x + x) / MILLIONTHS, y: (item.y + y) / MILLIONTHS, rotated };
    });
  }
}

/** Where a member lies in its block. A turn is anticlockwise.
 * @param {Shape} block @param {Group["along"]} along @param {number} start @param {number} extent */
function offset(block, along, start, extent) {
  if (along === "length") return block.rotated ? [0, start] : [start, 0];
  return block.rotated ? [block.length - start - extent, 0] : [0, start];
}
