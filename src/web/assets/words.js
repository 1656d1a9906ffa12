// Numbers and verdicts as a planner reads them.

/** @import { Metrics } from "./types" */

/** @param {number} value */
export const number = (value, places = 2) => value.toLocaleString("en", { maximumFractionDigits: places });

/** @param {number} value */
export const money = (value) => value.toLocaleString("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });

/** Inches as fractions, where one is exact. @param {number} value @param {string} unit */
export function length(value, unit) {
  const exact = Number(value.toFixed(6));
  let [top, bottom] = [(exact % 1) * 64, 64];
  if (unit !== "in" || top <= 0 || !Number.isInteger(top)) return String(exact);
  while (top % 2 === 0) [top, bottom] = [top / 2, bottom / 2];
  return `${Math.floor(exact) || ""} ${top}/${bottom}`.trim();
}

/** @param {{length: number, width: number}} box @param {string} unit */
export const size = (box, unit) => `${length(box.length, unit)} × ${length(box.width, unit)}`;

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {Metrics} metrics */
export function verdict({ optimal, gap_percent: gap }) {
  if (optimal) return "Proven the best possible";
  return gap ? `At most ${number(Math.ceil(gap * 100) / 100)}% from the best possible` : "The best plan found";
}
