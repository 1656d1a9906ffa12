// The order: parts, stock and rules, and the button that solves it.

/** @import { Draft, Fault, Field } from "./types" */
import { Problem, apiKey, call, reporting } from "./api.js";
import { bar, button, html, menu, notice, show } from "./dom.js";
import { blank, draft, fromJob, isEmpty, isYes, save, toJob, toRows } from "./draft.js";
import { Grid } from "./grid.js";
import { PART_FIELDS, SETTINGS, STOCK_FIELDS } from "./settings.js";
import { counted } from "./words.js";

const EXAMPLES = [
  ["kitchen", "Kitchen"], ["workshop", "Remnants"], ["rolls", "Rolls"], ["setups", "Set-ups"],
  ["assortment", "Sizes to stock"], ["quantity-ranges", "Optional parts"],
];
/** @type {Record<string, number>} */
const MILLIMETRES = { mm: 1, cm: 10, m: 1000, in: 25.4 };

/** The order that an example or a file replaced, so that this can be undone. @type {Draft | null} */
let replaced = null;
/** A request that may have arrived is repeated under the same key. */
let lastRequest = { body: "", key: "" };

/** @param {HTMLElement} main @param {HTMLElement | null} news what to tell the planner first */
export function editor(main, news = null) {
  const [messages, stockMessages, outcome, settings] = [html("div", {}, news), html("div"), html("div"), html("section")];
  const changed = () => save() || show(messages, notice("This order is too large for the browser to keep over a reload."));
  const replace = (/** @type {Partial<Draft>} */ changes, /** @type {string} */ what, /** @type {string[]} */ warnings = []) => {
    replaced = { ...draft };
    save(changes);
    const told = notice(`${what} `, warnings);
    told.firstChild?.after(button("Undo", () => { save(replaced ?? {}); editor(main); }));
    editor(main, told);
  };
  const load = (/** @type {"parts" | "stock"} */ kind, /** @type {Blob | string} */ file, appends = false) =>
    importer(kind === "parts" ? messages : stockMessages, file, kind, (list) => replace(merged(list, appends), summary(list), list.warnings));
  const open = (/** @type {"parts" | "stock"} */ kind, /** @type {File | undefined} */ file) => reporting(messages, async () => {
    if (file?.name.endsWith(".json")) replace(fromJob(JSON.parse(await file.text())), `${file.name} is loaded.`);
    else if (file) await load(kind, file);
  })(null);
  const grids = {
    parts: new Grid("Parts", PART_FIELDS, draft.parts, changed, (text) => load("parts", text, true)),
    stock: new Grid("Stock", STOCK_FIELDS, draft.stock, changed, (text) => load("stock", text, true)),
  };
  const markingFaults = (/** @type {(job: any) => Promise<void>} */ send) => async () => {
    const { job, rows, doubts } = toJob();
    try {
      if (doubts.length > 0) throw new Problem(422, "", doubts);
      await send(job);
    } catch (error) {
      if (error instanceof Problem) mark(error.faults, rows, grids, settings);
      setTimeout(() => main.querySelector("[aria-invalid]")?.scrollIntoView({ block: "center" }));
      throw error;
    }
  };
  const solve = reporting(outcome, markingFaults(submit));
  const section = (/** @type {"parts" | "stock"} */ kind, /** @type {(Node | false)[]} */ tools, /** @type {string} */ hint, /** @type {Node[]} */ ...rest) => {
    const picker = html("input", { type: "file", hidden: true, "aria-label": `File of ${kind}`, onchange: (event) => open(kind, event.target.files[0]) });
    /** @type {HTMLElement} */
    const element = html("section", {
      ondragover: (event) => { event.preventDefault(); element.classList.add("dropping"); },
      ondragleave: () => element.classList.remove("dropping"),
      ondrop: (event) => { event.preventDefault(); element.classList.remove("dropping"); open(kind, event.dataTransfer.files[0]); },
    }, bar(html("h2", {}, grids[kind].name), tools, button("Open a file…", () => picker.click()), picker), html("p", { class: "soft" }, hint), rest, grids[kind].element);
    return element;
  };
  const catalogueName = html("input", { placeholder: "Catalogue name", "aria-label": "Catalogue name", size: 14 });
  const saveCatalogue = markingFaults(async (job) => {
    const name = catalogueName.value.trim() || "Stock";
    await call("/v1/catalogues", { method: "POST", body: JSON.stringify({ name, unit: job.unit, stock: job.stock }) });
    editor(main, notice(`The stock is saved as “${name}”.`));
  });
  const example = (/** @type {string[]} */ [file, title]) =>
    button(title, reporting(messages, async () => replace(fromJob(await call(`/examples/${file}.json`)), "The example is loaded.")));

  showSettings(settings, new Map());
  show(main, html("div", { onkeydown: (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && solve(event) },
    bar(html("h1", {}, "What do you need cut?"), html("span", { class: "soft" }, "Examples:"), EXAMPLES.map(example)),
    messages,
    html("div", { class: "order" }, html("div", {},
      section("parts", [], "Type, paste rows from a spreadsheet (name, length, width, quantity), or drop a CSV or Excel file here."),
      section("stock", [catalogues((list) => replace(merged(list, false), "The catalogue is loaded.")), catalogueName,
        button("Save as catalogue", reporting(stockMessages, saveCatalogue))],
      "Leave “On hand” empty for sheets that you can buy. Those serve every material, unless they name one.", stockMessages)),
    settings),
    html("div", { class: "actions" }, outcome, bar(
      button("Solve", solve, { class: "primary", title: "Ctrl+Enter" }),
      button("Copy as curl", () => copyAsCurl(outcome)),
      button("Clear", () => replace(blank(), "The order is cleared."))))));
}

/** @param {any} job */
async function submit(job) {
  const body = JSON.stringify(job);
  if (body !== lastRequest.body) lastRequest = { body, key: crypto.getRandomValues(new Uint32Array(4)).join("-") };
  const { id } = await call("/v1/jobs", { method: "POST", body, headers: { "Idempotency-Key": lastRequest.key } });
  lastRequest.body = "";
  location.hash = `#/jobs/${id}`;
}

/** @param {HTMLElement} place */
async function copyAsCurl(place) {
  const key = apiKey.get() ? ` -H "Authorization: Bearer $OFFCUT_KEY"` : "";
  const command = `curl ${location.origin}/v1/jobs${key} -H 'Content-Type: application/json' -H 'Prefer: wait=60' --data-binary @- <<'JOB'\n${JSON.stringify(toJob().job)}\nJOB\n`;
  // Browsers offer no clipboard to a page served over plain HTTP from another machine.
  const copied = await navigator.clipboard?.writeText(command).then(() => true, () => false);
  show(place, notice(copied ? "The request is copied." : "Copy the request from here:"), !copied && html("textarea", { readonly: true }, command));
}

/** @param {Fault[]} faults @param {Record<string, number[]>} rows @param {Record<string, Grid>} grids @param {HTMLElement} settings */
function mark(faults, rows, grids, settings) {
  const inSettings = new Map(faults.map(({ pointer, detail }) => [pointer.slice(1), detail]));
  for (const [list, grid] of Object.entries(grids)) {
    const own = faults.filter(({ pointer }) => pointer.startsWith(`/${list}/`)).map(({ pointer, detail }) => {
      const [, , entry, key] = pointer.split("/");
      return { row: rows[list][Number(entry)], key, detail };
    });
    const isSharedTrim = (/** @type {typeof own[0]} */ { row, key }) => key === "trim" && !grid.rows[row].trim;
    own.filter(isSharedTrim).forEach(({ detail }) => inSettings.set("trim", detail));
    const whole = inSettings.has(list) ? [{ row: 0, key: "length", detail: `Enter the ${list} here.` }] : [];
    grid.mark([...whole, ...own.filter((fault) => !isSharedTrim(fault))]);
  }
  showSettings(settings, inSettings);
}

/** @param {HTMLElement} section @param {Map<string, string>} faults */
function showSettings(section, faults) {
  const control = (/** @type {Field} */ field) => {
    const [text, fault] = [draft.settings[field.key] ?? "", faults.get(field.key)];
    const set = (/** @type {string} */ value) => { draft.settings[field.key] = value; save(); };
    const input = field.choices
      ? menu(field.title, field.choices.map((choice) => [choice, choice || "default"]), set, text)
      : html("input", field.kind === "flag"
        ? { type: "checkbox", checked: isYes(text), onchange: (event) => set(event.target.checked ? "yes" : "") }
        : { value: text, placeholder: field.hint, oninput: (event) => set(event.target.value) });
    if (fault) input.setAttribute("aria-invalid", "true");
    return html("label", {}, html("span", {}, field.title), input, fault && html("span", { class: "fault" }, fault));
  };
  const [usual, folded] = [SETTINGS.filter((field) => !field.folded), SETTINGS.filter((field) => field.folded)];
  show(section, html("h2", {}, "Saw and time"), html("div", { class: "fields" }, usual.map(control)),
    html("details", { open: folded.some((field) => faults.has(field.key)) },
      html("summary", {}, "More rules and goals"), html("div", { class: "fields" }, folded.map(control))));
}

/** Reads a file, and offers the ways to settle it if it is ambiguous.
 * @param {HTMLElement} place @param {Blob | string} body @param {string} kind @param {(list: any) => void} use */
async function importer(place, body, kind, use) {
  /** @type {Record<string, string>} */
  const options = kind === "stock" ? { kind } : {};
  const set = (/** @type {string} */ name, /** @type {string} */ value) => { if (value) options[name] = value; else delete options[name]; };
  const read = async () => {
    await reporting(place, async () => use(await call(`/v1/imports?${new URLSearchParams(options)}`, { method: "POST", body })))(null);
    const field = (/** @type {string} */ name, /** @type {string} */ placeholder) =>
      html("input", { placeholder, "aria-label": placeholder, value: options[name], oninput: (event) => set(name, event.target.value) });
    place.append(bar(
      menu("Decimal mark", [["", "Decimal mark…"], ["point", "1,234.5"], ["comma", "1.234,5"]], (value) => set("decimal", value), options.decimal),
      menu("Unit of the file", [["", "Unit…"], ...Object.keys(MILLIMETRES).map((unit) => [unit, unit])], (value) => set("unit", value), options.unit),
      field("sheet", "Worksheet"), field("columns", "length=A,width=B"), button("Read again", read)));
  };
  await read();
}

/** @param {any} list */
const summary = (list) => `Read ${counted(list.parts.length, "part")} and ${counted(list.stock.length, "stock size")}.`;

/** The draft with a list's rows in it. Sizes in another unit than the order's carry their own.
 * @param {any} list @param {boolean} appends @returns {Partial<Draft>} */
function merged(list, appends) {
  const unit = draft.settings.unit || "mm";
  const isAssumed = list.warnings?.some((/** @type {string} */ warning) => warning.includes("names no unit"));
  const suffix = list.unit === unit || (isAssumed && list.unit === "mm") ? "" : ` ${list.unit}`;
  list.warnings = list.warnings?.filter((/** @type {string} */ warning) => suffix || !warning.includes("names no unit"));
  const rowsOf = (/** @type {"parts" | "stock"} */ name, /** @type {Field[]} */ fields) => {
    if (!list[name]?.length) return draft[name];
    const rows = toRows(fields, list[name]);
    for (const row of rows) {
      for (const { key, kind } of fields.filter((field) => row[field.key] && ["size", "sides", "rects"].includes(field.kind))) {
        row[key] = kind === "size" ? row[key] + suffix : row[key].replace(/[\d.]+/g, `$&${suffix}`);
      }
      if (row.kind && row.cost && suffix) row.cost = String((Number(row.cost) * MILLIMETRES[unit]) / MILLIMETRES[list.unit]);
      if (name === "parts" && /^p\d+$/.test(row.id)) delete row.id;
    }
    return [...(appends ? draft[name].filter((row) => !isEmpty(row)) : []), ...rows];
  };
  return { parts: rowsOf("parts", PART_FIELDS), stock: rowsOf("stock", STOCK_FIELDS) };
}

/** @param {(catalogue: any) => void} use */
function catalogues(use) {
  const place = html("span");
  call("/v1/catalogues?limit=200").then(({ items }) => {
    const names = items.map((/** @type {any} */ item, /** @type {number} */ index) => [String(index), item.name ?? item.id]);
    show(place, items.length > 0 && menu("Catalogue", [["", "Load a catalogue…"], ...names], (index) => use(items[index])));
  }, () => show(place));
  return place;
}
