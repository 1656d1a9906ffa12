// A job's faults, at the grid's cells and in its words.

/** @import { Fault, Rows } from "./types" */

/** The cell of each thing that the parts of a group share. @type {Record<string, string[]>} */
const SHARED = {
  material: ["material", "material"],
  quantity: ["quantity", "quantity"],
  max_quantity: ["max_quantity", "“Keep up to”"],
  priority: ["priority", "priority"],
  "cut width": ["width", "width, after bands and oversize"],
  "cut length": ["length", "length, after bands and oversize"],
};

/** A planner knows a part by its name and its row, and has never seen the id that it was sent with.
 * @param {any} job @param {Rows} rows @param {number} entry */
function nameOf(job, rows, entry) {
  const { label } = job.parts[entry];
  return label ? `${label} (row ${rows.parts[entry] + 1})` : `Row ${rows.parts[entry] + 1}`;
}

/** One fault for each of the group's cells that it is about. @param {Fault} fault @param {any} job @param {Rows} rows @returns {Fault[]} */
function ofGroup({ pointer, detail }, job, rows) {
  const [, , index, , place] = pointer.split("/");
  const group = job.groups[Number(index)];
  /** @type {number[]} */
  const members = group.parts.map((/** @type {string} */ id) =>
    job.parts.findIndex((/** @type {any} */ part) => part.id === id),
  );
  const at = (/** @type {number[]} */ entries, /** @type {string} */ key, /** @type {string} */ words) =>
    entries.map((entry) => ({ pointer: `/parts/${entry}/${key}`, detail: words }));
  const shared = SHARED[/ differ in (.+), which the parts of a group share/.exec(detail)?.[1] ?? ""];
  if (shared) {
    const pair = [members[0], members[Number(place)]];
    const names = pair.map((entry) => nameOf(job, rows, entry)).join(" and ");
    return at(pair, shared[0], `${names} are in the grain group “${group.id}”, so they need the same ${shared[1]}`);
  }
  if (members.length < 2) return at(members, "group", `The grain group “${group.id}” needs at least two parts`);
  const words = detail.replace(`the block of ${group.id}`, `The grain group “${group.id}”, in one block,`);
  return at(place ? [members[Number(place)]] : members, "group", words);
}

/** @param {Fault[]} faults @param {any} job @param {Rows} rows @returns {Fault[]} */
export function atCells(faults, job, rows) {
  return faults.flatMap((fault) => {
    if (/^\/groups\/\d/.test(fault.pointer)) return ofGroup(fault, job, rows);
    const entry = Number(/^\/parts\/(\d+)/.exec(fault.pointer)?.[1]);
    const part = job.parts[entry];
    if (!part) return fault;
    const title = part.label && part.label !== part.id ? `${part.label} (${part.id})` : part.id;
    const detail = fault.detail.startsWith(`${title} `)
      ? nameOf(job, rows, entry) + fault.detail.slice(title.length)
      : fault.detail;
    const isOfGroup = detail.endsWith("groups are for sheets");
    return { pointer: isOfGroup ? `/parts/${entry}/group` : fault.pointer, detail };
  });
}
