// Every field of a job that the page offers. Those that are folded show on request.

/** @import { Field } from "./types" */

const SIDES = "One size, or left; right; bottom; top";

/** @type {Field[]} */
export const PART_FIELDS = [
  { key: "label", title: "Name", kind: "text" },
  { key: "length", title: "Length", kind: "size", hint: "Along the grain" },
  { key: "width", title: "Width", kind: "size" },
  { key: "quantity", title: "Quantity", kind: "number" },
  { key: "rotate", title: "May turn", kind: "flag" },
  { key: "material", title: "Material", kind: "text" },
  { key: "edging", title: "Banding", kind: "sides", hint: SIDES, folded: true },
  { key: "order", title: "Order", kind: "text", folded: true },
  { key: "max_quantity", title: "Keep up to", kind: "number", folded: true },
  { key: "value", title: "Value", kind: "number", folded: true },
  { key: "id", title: "Id", kind: "text", folded: true },
];

/** @type {Field[]} */
export const STOCK_FIELDS = [
  { key: "id", title: "Name", kind: "text" },
  { key: "length", title: "Length", kind: "size", hint: "For a roll, the length on hand" },
  { key: "width", title: "Width", kind: "size" },
  { key: "quantity", title: "On hand", kind: "number", hint: "Empty for unlimited" },
  { key: "cost", title: "Cost", kind: "number", hint: "For a sheet, or for one unit of roll" },
  { key: "material", title: "Material", kind: "text" },
  { key: "kind", title: "Roll", kind: "flag" },
  { key: "use_first", title: "Use first", kind: "flag", folded: true },
  { key: "trim", title: "Own trim", kind: "sides", hint: SIDES, folded: true },
  { key: "defects", title: "Defects", kind: "rects", hint: "x; y; length; width | the next", folded: true },
];

const ALGORITHMS = [
  "auto", "column-generation", "assortment-interchange", "roll-lp", "roll-sequential", "roll-combined", "single-part",
  "horizontal-construction", "vertical-construction", "horizontal-improvement", "vertical-improvement", "pattern-enumeration",
];

/** Each key is a path in the job, but for `trim`, which goes to all stock without its own. @type {Field[]} */
export const SETTINGS = [
  { key: "name", title: "Job name", kind: "text" },
  { key: "unit", title: "Unit", kind: "choice", choices: ["mm", "cm", "m", "in"] },
  { key: "cutting/kerf", title: "Kerf", kind: "size", hint: "0" },
  { key: "trim", title: "Trim on each edge", kind: "size", hint: "0" },
  { key: "cutting/stages", title: "Stages", kind: "number", hint: "unlimited" },
  { key: "solver/time_limit", title: "Time, in seconds", kind: "number", hint: "10" },
  .../** @type {Field[]} */ ([
    { key: "cutting/first_cut", title: "First cut", kind: "choice", choices: ["any", "rip", "cross"] },
    { key: "cutting/exact", title: "No extra trimming stage", kind: "flag" },
    { key: "cutting/min_offcut/length", title: "Offcuts from length", kind: "size" },
    { key: "cutting/min_offcut/width", title: "Offcuts from width", kind: "size" },
    { key: "cutting/max_lanes", title: "Most lanes on a roll", kind: "number", hint: "unlimited" },
    { key: "goal/waste_cost", title: "Cost of waste, per area", kind: "number", hint: "0" },
    { key: "goal/setup_cost", title: "Cost of each set-up", kind: "number", hint: "0" },
    { key: "goal/max_patterns", title: "Most patterns", kind: "number", hint: "unlimited" },
    { key: "goal/max_stock_types", title: "Most stock sizes", kind: "number", hint: "unlimited" },
    { key: "goal/tradeoff", title: "Weigh waste against set-ups", kind: "flag" },
    { key: "goal/allow_surplus", title: "Allow surplus pieces", kind: "flag" },
    { key: "goal/allow_shortage", title: "Cut what the stock allows", kind: "flag" },
    { key: "solver/algorithm", title: "Algorithm", kind: "choice", choices: ALGORITHMS },
    { key: "solver/pricing", title: "Pricing", kind: "choice", choices: ["", "constructive", "grasp", "tabu", "dynamic"] },
    { key: "solver/rounding", title: "Rounding", kind: "choice", choices: ["", "up", "branch-and-bound", "residual"] },
    { key: "solver/candidates", title: "Interchange candidates", kind: "number" },
    { key: "solver/subproblem_size", title: "Sub-problem size", kind: "number" },
    { key: "solver/iterations", title: "Iterations", kind: "number" },
    { key: "solver/seed", title: "Seed", kind: "number", hint: "0" },
    { key: "solver/threads", title: "Threads", kind: "number", hint: "all" },
    { key: "metadata", title: "Metadata, as JSON", kind: "json" },
  ]).map((field) => ({ ...field, folded: true })),
];
