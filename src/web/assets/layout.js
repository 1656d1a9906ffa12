// A pattern, a run or a bar's layout, in the one form that the page draws.

/** @import { Bar, Cut, Job, Part, Pattern, Placement, Rect, Run, Stock } from "./types" */
import { books, counted, duration, length as spoken } from "./words.js";

const MOST_PIECES_IN_A_LANE = 60;
/** A bar has no width, so it is drawn with this share of its length. */
const BAR_WIDTH_SHARE = 0.06;
const NO_SIDES = { left: 0, right: 0, bottom: 0, top: 0 };

/**
 * @typedef {{kind: "sheet" | "roll" | "bar", stock: string, length: number, width: number, pieces: Placement[], cuts: Cut[],
 *   offcuts: Rect[], defects: Rect[], counts: Map<string, number>, amount: string, sawing: string, barSteps: string[]}} Layout
 */

/** @param {Part} part @param {boolean} rotated */
export function cutSize({ length, width = 0, edging = NO_SIDES, oversize = NO_SIDES }, rotated = false) {
  const along = length - edging.left - edging.right + oversize.left + oversize.right;
  const across = width - edging.bottom - edging.top + oversize.bottom + oversize.top;
  return rotated ? { length: across, width: along } : { length: along, width: across };
}

/** @param {{part: string, pieces?: number}[]} places */
function countsOf(places) {
  const counts = new Map();
  places.forEach(({ part, pieces = 1 }) => counts.set(part, (counts.get(part) ?? 0) + pieces));
  return counts;
}

/** @param {Pattern} pattern @param {Stock} stock @param {Job} job */
function ofPattern({ count, placements, cuts, offcuts, saw_seconds: seconds }, { thickness }, job) {
  const height = job.saw?.book_height;
  // Sizes have six places, which whole millionths hold exactly.
  const book = height && thickness ? Math.floor(Math.round(height * 1e6) / Math.round(thickness * 1e6)) : 1;
  const sawing = [
    Math.min(book, count) > 1 && `Cut ${books(count, book)}.`,
    seconds !== undefined && `Saw time ${duration(seconds)}.`,
  ];
  return {
    pieces: placements,
    cuts,
    offcuts,
    counts: countsOf(placements),
    amount: counted(count, "sheet"),
    sawing: sawing.filter(Boolean).join(" "),
  };
}

/** @param {Run} run @param {Stock} roll @param {Job} job @param {(id: string) => Part} partOf */
function ofRun(run, { width = 0 }, job, partOf) {
  const lanes = run.lanes.map((lane) => ({ ...lane, ...cutSize(partOf(lane.part), lane.rotated) }));
  const shown = Math.min(run.length, Math.max(2.4 * width, ...lanes.map((lane) => lane.length)));
  const pieces = lanes.flatMap((lane) =>
    Array.from({ length: Math.min(lane.pieces, MOST_PIECES_IN_A_LANE) }, (_, index) => ({
      ...lane,
      x: index * (lane.length + job.cutting.kerf),
    })),
  );
  const cuts = lanes.map((lane) => ({ stage: 1, direction: "rip", at: lane.y + lane.width, from: 0, to: shown }));
  return {
    length: shown,
    pieces: pieces.filter(({ x }) => x < shown),
    cuts,
    counts: countsOf(lanes),
    amount: `${spoken(run.length, job.unit)} ${job.unit}`,
  };
}

/** @param {Bar} layout @param {Stock} stock @param {Job} job @param {(id: string) => Part} partOf */
function ofBar(layout, { length = 0, trim = NO_SIDES }, job, partOf) {
  const width = BAR_WIDTH_SHARE * length;
  const pieces = layout.pieces.map(({ part, x }) => ({
    part,
    x,
    y: 0,
    length: cutSize(partOf(part)).length,
    width,
    rotated: false,
  }));
  const steps = [
    ...(trim.left > 0 ? [{ at: trim.left, words: `trim ${spoken(trim.left, job.unit)} off the left end.` }] : []),
    ...pieces.map((piece) => ({
      at: piece.x + piece.length,
      words: `cut at ${spoken(piece.length, job.unit)}. Comes off: ${partOf(piece.part).label ?? piece.part}.`,
    })),
  ];
  const cuts = steps.map(({ at }) => ({ stage: 1, direction: "cross", at, from: 0, to: width }));
  const offcuts = layout.offcut ? [{ ...layout.offcut, y: 0, width }] : [];
  return {
    width,
    pieces,
    cuts,
    offcuts,
    counts: countsOf(layout.pieces),
    amount: counted(layout.count, "bar"),
    barSteps: steps.map(({ words }) => words),
  };
}

/** @param {Pattern | Run | Bar} entry @param {Job} job @param {(id: string) => Part} partOf @returns {Layout} */
export function layoutOf(entry, job, partOf) {
  const stock = job.stock.find(({ id }) => id === entry.stock) ?? job.stock[0];
  const { kind = "sheet", length = 0, width = 0, defects = [] } = stock;
  const common = { kind, stock: stock.id, length, width, defects, offcuts: [], sawing: "", barSteps: [] };
  if ("placements" in entry) return { ...common, ...ofPattern(entry, stock, job) };
  return { ...common, ...("lanes" in entry ? ofRun(entry, stock, job, partOf) : ofBar(entry, stock, job, partOf)) };
}
