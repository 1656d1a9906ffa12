// The order: parts, stock and rules, and the button that solves it.

/** @import { CutList, Draft, Fault } from "./types" */
import { action, change } from "./act.js";
import { Problem, call, catalogues } from "./api.js";
import { bar, button, html, menu, notice, show } from "./dom.js";
import { blank, draft, fromJob, merged, save, toJob, usualMinOffcut } from "./draft.js";
import { Grid } from "./grid.js";
import { Import, filePicker, summary } from "./importing.js";
import { plain } from "./plain.js";
import { showSettings } from "./rules.js";
import { apiKey } from "./session.js";
import { PART_FIELDS, STOCK_FIELDS } from "./settings.js";

const EXAMPLES = [
  ["kitchen", "Kitchen"],
  ["workshop", "Remnants"],
  ["beam-saw", "Beam saw"],
  ["glass", "Glass"],
  ["wardrobe", "Panels and rails"],
  ["rolls", "Rolls"],
  ["setups", "Set-ups"],
  ["assortment", "Sizes to stock"],
  ["quantity-ranges", "Optional parts"],
];
const PARTS_HINT =
  "Type, paste rows from a spreadsheet (name, length, width, quantity), or drop a CSV, Excel or PTX file here. A part of a bar has no width.";
const STOCK_HINT = "Leave “On hand” empty for what you can buy. That serves every material, unless it names one.";
const CATALOGUE_HINT = "The job gets the catalogue’s stock as it is then, and any rows below as well.";

/** @typedef {"parts" | "stock"} List */

class Editor {
  messages = html("div");
  stockMessages = html("div");
  outcome = html("div");
  settings = html("section");

  /** @param {HTMLElement} main */
  constructor(main) {
    this.main = main;
    const changed = () =>
      save() || show(this.messages, notice("This order is too large for the browser to keep over a reload."));
    this.grids = {
      parts: new Grid("Parts", PART_FIELDS, draft.parts, changed, (text) => this.load("parts", text, true)),
      stock: new Grid("Stock", STOCK_FIELDS, draft.stock, changed, (text) => this.load("stock", text, true)),
    };
  }

  show() {
    const solve = action(this.outcome, () => this.send(submit));
    const example = (/** @type {string[]} */ [file, title]) =>
      button(
        title,
        action(this.messages, async () =>
          this.replace(fromJob(await call(`/examples/${file}.json`)), "The example is loaded."),
        ),
      );
    const actions = html(
      "section",
      { class: "actions" },
      bar(
        button("Solve", solve, { class: "primary", title: "Ctrl+Enter" }),
        button(
          "Copy as curl",
          action(this.outcome, () => copyAsCurl(this.outcome)),
        ),
        button(
          "Clear",
          action(this.outcome, () => this.replace(blank(), "The order is cleared.")),
        ),
      ),
      this.outcome,
    );
    showSettings(this.settings, new Map(), () => editor(this.main));
    show(
      this.main,
      html(
        "div",
        { onkeydown: (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && solve(event) },
        html("h1", {}, "What do you need cut?"),
        bar(html("span", { class: "soft" }, "Examples:"), EXAMPLES.map(example)),
        this.messages,
        html(
          "div",
          { class: "order" },
          html(
            "div",
            {},
            this.section("parts", [], PARTS_HINT),
            this.section("stock", this.stockTools(), draft.settings.catalogue ? CATALOGUE_HINT : STOCK_HINT),
          ),
          html("div", {}, actions, this.settings),
        ),
      ),
    );
  }

  /** @param {Partial<Draft>} changes @param {string} what @param {string[]} warnings */
  replace(changes, what, warnings = []) {
    const replaced = { ...draft };
    save(changes);
    const told = notice(`${what} `, warnings.map(plain));
    told.firstChild?.after(
      button(
        "Undo",
        action(this.messages, () => {
          save(replaced);
          editor(this.main);
        }),
      ),
    );
    editor(this.main, told);
  }

  /** @param {List} kind @param {Blob | string} file */
  load(kind, file, appends = false) {
    const use = (/** @type {CutList} */ list) => this.replace(merged(list, appends), summary(list), list.warnings);
    return new Import(
      kind === "parts" ? this.messages : this.stockMessages,
      file,
      kind === "stock" ? { kind } : {},
      use,
    ).start();
  }

  /** @param {List} kind @param {File | undefined} file */
  open(kind, file) {
    return action(this.messages, async () => {
      if (file?.name.endsWith(".json")) this.replace(fromJob(JSON.parse(await file.text())), `${file.name} is loaded.`);
      else if (file) await this.load(kind, file);
    })();
  }

  /** @param {List} kind @param {Node[]} tools @param {string} hint */
  section(kind, tools, hint) {
    /** @type {HTMLElement} */
    const element = html(
      "section",
      {
        ondragover: (event) => {
          event.preventDefault();
          element.classList.add("dropping");
        },
        ondragleave: () => element.classList.remove("dropping"),
        ondrop: (event) => {
          event.preventDefault();
          element.classList.remove("dropping");
          this.open(kind, event.dataTransfer.files[0]);
        },
      },
      bar(
        html("h2", {}, this.grids[kind].name),
        tools,
        filePicker("Open a file…", `File of ${kind}`, (file) => this.open(kind, file)),
      ),
      html("p", { class: "soft" }, hint),
      kind === "stock" && this.stockMessages,
      this.grids[kind].element,
    );
    return element;
  }

  stockTools() {
    const cutFrom = (/** @type {string} */ catalogue, /** @type {string} */ what) =>
      this.replace({ stock: catalogue ? [] : draft.stock, settings: { ...draft.settings, catalogue } }, what);
    const choice = html("span");
    catalogues().then(
      (stored) => {
        const chosen = draft.settings.catalogue;
        const names = stored.map(({ id, name }) => [id, name ?? id]);
        if (chosen && !stored.some(({ id }) => id === chosen)) names.push([chosen, "(deleted)"]);
        const choose = (/** @type {string} */ id) =>
          cutFrom(id, id ? "The order is cut from the catalogue." : "The order has its own stock.");
        show(choice, names.length > 0 && menu("Catalogue", [["", "No catalogue"], ...names], choose, chosen));
      },
      () => show(choice),
    );
    const name = html("input", { placeholder: "Catalogue name", "aria-label": "Catalogue name", size: 14 });
    const store = async (/** @type {any} */ { unit, stock, cutting }) => {
      const body = {
        name: name.value.trim() || "Stock",
        unit,
        min_offcut: { ...usualMinOffcut(unit), ...cutting?.min_offcut },
        stock,
      };
      const { answer } = await change("POST", "/v1/catalogues", body);
      // The trim has gone into the catalogue's entries.
      const settings = { ...draft.settings, trim: "", catalogue: answer.id };
      this.replace({ stock: [], settings }, `The stock is saved as “${body.name}”.`);
    };
    return draft.settings.catalogue
      ? [choice]
      : [
          choice,
          name,
          button(
            "Save as catalogue",
            action(this.stockMessages, () => this.send(store)),
          ),
        ];
  }

  /** Hands the job to `request`, and marks any faults in their cells. @param {(job: any) => Promise<void>} request */
  async send(request) {
    const { job, rows, doubts } = toJob();
    try {
      if (doubts.length > 0) throw new Problem(422, "", doubts);
      await request(job);
    } catch (error) {
      if (error instanceof Problem) this.mark(error.faults, rows);
      setTimeout(() => this.main.querySelector("[aria-invalid]")?.scrollIntoView({ block: "center" }));
      throw error;
    }
  }

  /** @param {Fault[]} faults @param {Record<string, number[]>} rows */
  mark(faults, rows) {
    const inSettings = new Map(faults.map(({ pointer, detail }) => [pointer.slice(1), plain(detail)]));
    for (const [list, grid] of Object.entries(this.grids)) {
      const own = faults
        .filter(({ pointer }) => pointer.startsWith(`/${list}/`))
        .map(({ pointer, detail }) => {
          const [, , entry, key] = pointer.split("/");
          return { row: rows[list][Number(entry)], key, detail: plain(detail) };
        });
      const isSharedTrim = (/** @type {typeof own[0]} */ { row, key }) => key === "trim" && !grid.rows[row].trim;
      own.filter(isSharedTrim).forEach(({ detail }) => inSettings.set("trim", detail));
      const whole = inSettings.has(list) ? [{ row: 0, key: "length", detail: `Enter the ${list} here.` }] : [];
      grid.mark([...whole, ...own.filter((fault) => !isSharedTrim(fault))]);
    }
    showSettings(this.settings, inSettings, () => editor(this.main));
  }
}

/** @param {HTMLElement} main @param {HTMLElement | null} news what to tell the planner first */
export function editor(main, news = null) {
  const page = new Editor(main);
  show(page.messages, news);
  page.show();
}

/** @param {any} job */
async function submit(job) {
  const { answer } = await change("POST", "/v1/jobs", job);
  location.hash = `#/jobs/${answer.id}`;
}

/** @param {HTMLElement} place */
async function copyAsCurl(place) {
  const key = apiKey() ? ` -H "Authorization: Bearer $OFFCUT_KEY"` : "";
  const command = `curl ${location.origin}/v1/jobs${key} -H 'Content-Type: application/json' -H 'Prefer: wait=60' --data-binary @- <<'JOB'\n${JSON.stringify(toJob().job)}\nJOB\n`;
  // Browsers offer no clipboard to a page served over plain HTTP from another machine.
  const copied = await navigator.clipboard?.writeText(command).then(
    () => true,
    () => false,
  );
  show(
    place,
    notice(copied ? "The request is copied." : "Copy the request from here:"),
    !copied && html("textarea", { readonly: true }, command),
  );
}
