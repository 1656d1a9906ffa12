// The order: parts, stock and rules, and the button that solves it.

/** @import { CutList, Fault, News, Rows } from "./types" */
import { action, change } from "./act.js";
import { Problem, call, catalogues } from "./api.js";
import { bar, button, html, menu, notice, show } from "./dom.js";
import { amend, blank, draft, merged, replace, travel, unitOfDraft, usualMinOffcut, watch } from "./draft.js";
import { atCells } from "./faults.js";
import { Grid } from "./grid.js";
import { Import, filePicker, summary } from "./importing.js";
import { fromJob, toJob } from "./order.js";
import { keepingPlace } from "./place.js";
import { plain } from "./plain.js";
import { showCautions, showSettings } from "./rules.js";
import { apiKey } from "./session.js";
import { PART_FIELDS, STOCK_FIELDS } from "./settings.js";
import { UndoBar } from "./undobar.js";

const EXAMPLES = [
  ["kitchen", "Kitchen"],
  ["workshop", "Remnants"],
  ["beam-saw", "Beam saw"],
  ["glass", "Glass"],
  ["racks", "Glass racks"],
  ["stacks", "Few stacks"],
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
const LIST_IS_WAITING = "A list is waiting in its preview. Use it or cancel it first.";
const TOO_LARGE = "This order is too large for the browser to keep over a reload.";

/** @typedef {"parts" | "stock"} List */

class Editor {
  news = html("div");
  messages = html("div");
  stockMessages = html("div");
  stockHint = html("p", { class: "soft" });
  tools = html("span", { class: "tools" });
  undo = new UndoBar();
  outcome = html("div");
  settings = html("section");
  /** The one that the stock's tools were drawn for. @type {string | null} */
  catalogue = null;

  /** @param {HTMLElement} main */
  constructor(main) {
    this.main = main;
    this.grids = {
      parts: new Grid("parts", "Parts", PART_FIELDS, (text) => this.load("parts", text, true)),
      stock: new Grid("stock", "Stock", STOCK_FIELDS, (text) => this.load("stock", text, true)),
    };
  }

  /** Shows the draft as it is now. */
  refresh() {
    keepingPlace(this.main, () => {
      Object.values(this.grids).forEach((grid) => grid.refresh());
      showSettings(this.settings, new Map());
      show(this.stockHint, draft.settings.catalogue ? CATALOGUE_HINT : STOCK_HINT);
      if (this.catalogue !== (draft.settings.catalogue ?? "")) show(this.tools, this.stockTools());
      this.catalogue = draft.settings.catalogue ?? "";
      show(this.outcome);
      this.undo.show();
    });
  }

  /** @param {News} news */
  follow({ text, warnings = [], offer, isKept, isOnScreen }) {
    if (isOnScreen) {
      this.undo.followTyping();
      showCautions(this.settings);
      // The offer was for the order as it was. The notice stays, as the grid would jump under the typing hand.
      this.news.querySelector("button")?.setAttribute("disabled", "");
    } else {
      this.refresh();
      const told = text ? notice(`${text} `, warnings.map(plain)) : null;
      if (offer) told?.firstChild?.after(button(offer.text, action(this.messages, offer.take)));
      show(this.news, told);
      if (offer) this.news.scrollIntoView({ block: "nearest" });
    }
    if (!isKept) show(this.news, notice(TOO_LARGE, [], true));
  }

  show() {
    const solve = action(this.outcome, () => this.send(submit));
    const example = (/** @type {string[]} */ [file, title]) =>
      button(
        title,
        action(this.messages, async () =>
          replace(fromJob(await call(`/examples/${file}.json`)), "The example is loaded."),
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
          action(this.outcome, () => replace(blank(), "The order is cleared.")),
        ),
      ),
      this.outcome,
    );
    show(
      this.main,
      html(
        "div",
        { onkeydown: (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && solve(event) },
        bar(html("h1", {}, "What do you need cut?"), this.undo.element),
        bar(html("span", { class: "soft" }, "Examples:"), EXAMPLES.map(example)),
        this.news,
        this.messages,
        html(
          "div",
          { class: "order" },
          html(
            "div",
            {},
            this.section("parts", null, html("p", { class: "soft" }, PARTS_HINT)),
            this.section("stock", this.tools, this.stockHint),
          ),
          html("div", {}, actions, this.settings),
        ),
      ),
    );
    this.refresh();
    watch((news) => {
      if (this.main.isConnected) this.follow(news);
      return this.main.isConnected;
    });
  }

  /** @param {List} kind @param {Blob | string} file */
  load(kind, file, appends = false) {
    const use = (/** @type {CutList} */ list) =>
      appends
        ? amend(merged(list, true), `${summary(list)} They are added to the order.`, { warnings: list.warnings })
        : replace(merged(list, false), `${summary(list)} They replace the order’s.`, list.warnings);
    show(this.news);
    const options = { usual_unit: unitOfDraft(), ...(kind === "stock" && { kind }) };
    return new Import(kind === "parts" ? this.messages : this.stockMessages, file, options, use).start();
  }

  /** @param {List} kind @param {File | undefined} file */
  open(kind, file) {
    return action(this.messages, async () => {
      if (file?.name.endsWith(".json")) replace(fromJob(JSON.parse(await file.text())), `${file.name} is loaded.`);
      else if (file) await this.load(kind, file);
    })();
  }

  /** @param {List} kind @param {Node | null} tools @param {Node} hint */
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
      hint,
      kind === "stock" && this.stockMessages,
      this.grids[kind].element,
    );
    return element;
  }

  stockTools() {
    const cutFrom = (/** @type {string} */ catalogue, /** @type {string} */ what) =>
      amend({ stock: catalogue ? [] : draft.stock, settings: { ...draft.settings, catalogue } }, what);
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
      amend({ stock: [], settings }, `The stock is saved as “${body.name}”.`);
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
    if (this.main.querySelector(".preview")) throw new Error(LIST_IS_WAITING);
    const { job, rows, doubts } = toJob(draft);
    try {
      if (doubts.length > 0) throw new Problem(422, "", doubts);
      await request(job);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      const faults = atCells(error.faults, job, rows);
      this.mark(faults, rows);
      setTimeout(() =>
        this.main.querySelector("[aria-invalid]")?.scrollIntoView({ block: "center", inline: "center" }),
      );
      // A group's fault marks several cells, and is listed once.
      const isRepeat = (/** @type {Fault} */ fault, /** @type {number} */ index) =>
        fault.detail.includes("grain group") && faults.findIndex(({ detail }) => detail === fault.detail) < index;
      throw new Problem(
        error.status,
        error.message,
        faults.filter((fault, index) => !isRepeat(fault, index)),
      );
    }
  }

  /** @param {Fault[]} faults @param {Rows} rows */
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
    showSettings(this.settings, inSettings);
  }
}

/** @param {HTMLElement} main */
export function editor(main) {
  new Editor(main).show();
}

// The browser's own undo knows only one cell, and nothing of a paste or a file.
addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
  const isTypingElsewhere = event.target instanceof HTMLInputElement && !event.target.closest(".grid, .order .fields");
  if (isTypingElsewhere || !document.querySelector(".order") || document.querySelector("dialog[open]")) return;
  event.preventDefault();
  travel(key === "y" || event.shiftKey ? "future" : "past");
});

/** @param {any} job */
async function submit(job) {
  const { answer } = await change("POST", "/v1/jobs", job);
  location.hash = `#/jobs/${answer.id}`;
}

/** @param {HTMLElement} place */
async function copyAsCurl(place) {
  const key = apiKey() ? ` -H "Authorization: Bearer $OFFCUT_KEY"` : "";
  const command = `curl ${location.origin}/v1/jobs${key} -H 'Content-Type: application/json' -H 'Prefer: wait=60' --data-binary @- <<'JOB'\n${JSON.stringify(toJob(draft).job)}\nJOB\n`;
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
