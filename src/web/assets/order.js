// From the order on screen to a job, and back.

/** @import { Draft, Fault, Row } from "./types" */
import { isEmpty, stockKind, toEntry, toRows, toText, writer } from "./cells.js";
import { allFields, settingsOfMaterials, unescaped } from "./materials.js";
import { OF_PRESET, PART_FIELDS, SETTINGS, STOCK_FIELDS } from "./settings.js";

/** The edges that a trim comes off. @type {Record<string, string[]>} */
const TRIMMED = { sheet: ["left", "right", "bottom", "top"], bar: ["left", "right"], roll: ["bottom", "top"] };

/** The one size that gives this entry's trim. Undefined if its edges differ. @param {any} entry */
function evenTrim({ kind = "sheet", trim = 0 }) {
  if (typeof trim !== "object" || trim === null) return trim ?? 0;
  const sizes = new Set((TRIMMED[kind] ?? TRIMMED.sheet).map((edge) => trim[edge] ?? 0));
  return sizes.size === 1 ? [...sizes][0] : undefined;
}

/** A preset's limits and times are about sheets, so an order without any takes only its kerf. @param {Draft} order */
export function leavesPresetOut({ parts, stock, settings }) {
  if (!settings.preset) return false;
  const isOfBars = parts.some((row) => row.length?.trim()) && parts.every((row) => !row.width?.trim());
  const own = settings.catalogue ? [] : stock.filter((row) => !isEmpty(row));
  return isOfBars || (own.length > 0 && own.every((row) => ["roll", "bar"].includes(stockKind(row.kind ?? ""))));
}

/** @param {any} job @returns {Row} */
export function settingsOf(job) {
  const at = (/** @type {string} */ path) => path.split("/").reduce((value, key) => value?.[key], job);
  return Object.fromEntries(
    SETTINGS.map((field) => [field.key, toText(field, at(field.key), writer(job.unit ?? "mm"))]),
  );
}

/** @param {any} job @returns {Draft} */
export function fromJob(job) {
  const write = writer(job.unit ?? "mm");
  const settings = { ...settingsOf(job), ...settingsOfMaterials(job.materials ?? {}, write) };
  settings.catalogue = job.catalogue ?? "";
  const stock = toRows(STOCK_FIELDS, job.stock ?? [], write);
  // The first entry's trim becomes the order's, and only the entries that differ keep their own.
  const trims = (job.stock ?? []).map(evenTrim);
  if (trims[0] !== undefined) {
    settings.trim = trims[0] ? toText({ key: "trim", title: "", kind: "size" }, trims[0], write) : "";
    stock.forEach((row, index) => (trims[index] === trims[0] ? delete row.trim : (row.trim ??= "0")));
  }
  const memberships = new Map(
    (job.groups ?? []).flatMap((/** @type {any} */ { id, parts, along }) =>
      parts.map((/** @type {string} */ part, /** @type {number} */ index) => [
        part,
        { group: id, group_place: index + 1, group_across: along === "width" },
      ]),
    ),
  );
  const parts = (job.parts ?? []).map((/** @type {any} */ part) => Object.assign({}, part, memberships.get(part.id)));
  return { parts: toRows(PART_FIELDS, parts, write), stock, settings };
}

/** Takes the columns about groups out of the parts, and makes the job's groups of them. @param {Record<string, any>[]} parts */
function takeGroups(parts) {
  const members = parts
    .filter((part) => part.group)
    .sort((one, other) => (one.group_place ?? 0) - (other.group_place ?? 0));
  const groups = [...new Set(members.map((part) => part.group))].map((id) => {
    const own = members.filter((part) => part.group === id);
    return { id, parts: own.map((part) => part.id), along: own.some((part) => part.group_across) ? "width" : "length" };
  });
  for (const part of parts) ["group", "group_place", "group_across"].forEach((key) => delete part[key]);
  return groups;
}

/** Unlimited stock without a material serves every material of its kind.
 * @param {Record<string, any>} entry @param {Record<string, any>[]} parts */
function forEachMaterial(entry, parts) {
  const served = parts.filter((part) => "width" in part !== (entry.kind === "bar"));
  if (entry.material || "quantity" in entry || served.length === 0) return [entry];
  return [...new Set(served.map((part) => part.material))].map((material) =>
    material ? { ...entry, material, id: `${entry.id} ${material}` } : entry,
  );
}

/** The job, the grid row of each of its entries, and the cells that cannot be sent as they are. @param {Draft} draft */
export function toJob(draft) {
  /** @type {Record<string, any>} */
  const job = { catalogue: draft.settings.catalogue || undefined };
  const isForSheets = (/** @type {string} */ key) =>
    key.startsWith("saw/") || key === "goal/keep_remainder" || (OF_PRESET.test(key) && key !== "cutting/kerf");
  const isLeftOut = leavesPresetOut(draft);
  const fields = allFields(draft.settings).filter(({ key }) => !(isLeftOut && isForSheets(key)));
  const { trim, ...settings } = toEntry(fields, draft.settings);
  for (const [path, value] of Object.entries(settings)) {
    const keys = path.split("/").map(unescaped);
    // A material may have any name, even one that a plain object has already.
    keys.slice(0, -1).reduce((section, key) => (section[key] ??= Object.create(null)), job)[keys[keys.length - 1]] =
      value;
  }
  const filled = (/** @type {Row[]} */ rows) =>
    rows.map((row, index) => ({ row, index })).filter(({ row }) => !isEmpty(row));
  const ids = new Set(draft.parts.map((row) => row.id));
  const newId = (/** @type {number} */ index) => (ids.has(`p${index + 1}`) ? `row-${index + 1}` : `p${index + 1}`);
  const parts = filled(draft.parts);
  job.parts = parts.map(({ row, index }) => ({ id: newId(index), ...toEntry(PART_FIELDS, row) }));
  const groups = takeGroups(job.parts);
  if (groups.length > 0) job.groups = groups;
  const stock = filled(draft.stock).flatMap(({ row, index }) =>
    forEachMaterial({ id: `Stock ${index + 1}`, trim, ...toEntry(STOCK_FIELDS, row) }, job.parts).map((entry) => ({
      index,
      entry,
    })),
  );
  job.stock = stock.map(({ entry }) => entry);
  const rows = { parts: parts.map(({ index }) => index), stock: stock.map(({ index }) => index) };
  const doubts = [...ambiguous(draft, "parts", rows.parts), ...ambiguous(draft, "stock", rows.stock)];
  return { job, rows, doubts: [...doubts, ...thickBands(draft, rows.parts)] };
}

/** Bands come in millimetres even where all else is in inches. @param {Draft} draft @param {number[]} rows @returns {Fault[]} */
function thickBands({ parts, settings }, rows) {
  const isDoubtful = (/** @type {Row} */ { edging = "" }) =>
    edging.split(";").some((size) => /^[1-9]$/.test(size.trim()));
  const detail = "Is the band so many inches thick? Add “mm” or “in”.";
  const entries = rows.map((row, entry) => ({ row, pointer: `/parts/${entry}/edging`, detail }));
  return entries.filter(({ row }) => settings.unit === "in" && isDoubtful(parts[row]));
}

/** In millimetres, 1.200 from a spreadsheet is more likely 1200 than 1.2.
 * @param {Draft} draft @param {"parts" | "stock"} list @param {number[]} rows @returns {Fault[]} */
const ambiguous = (draft, list, rows) =>
  rows.flatMap((row, entry) =>
    ["length", "width"]
      .filter(
        (key) => (draft.settings.unit || "mm") === "mm" && /^[1-9]\.\d{3}$/.test(draft[list][row][key]?.trim() ?? ""),
      )
      .map((key) => ({
        pointer: `/${list}/${entry}/${key}`,
        detail: "Is the point for thousands? Leave it out, or add “mm”.",
      })),
  );
