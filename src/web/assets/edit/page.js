// The editor of a plan, at #/jobs/ID/edit. It works on what is not yet cut, and its result is a replan.

/** @import { Metrics, Plan, Status } from "../types" */
/** @import { Board } from "./boards.js" */
import { action, change } from "../act.js";
import { atPoint, numberIn } from "../address.js";
import { call, explained } from "../api.js";
import { bar, button, html, menu, notice, show } from "../dom.js";
import { Order } from "../layout.js";
import { piecesOf, sawn } from "../progress.js";
import { counted, stockSize } from "../words.js";
import { boardsOf, isBlank, replaced, toLayouts, trayOf, unlocked, withLocksInOrder } from "./boards.js";
import { Revision } from "./revision.js";
import { Shapes } from "./shapes.js";
import { Table } from "./table.js";
import { faultsOf, figures, judge, ownSearch } from "./verdict.js";

const CUT_MEANWHILE = "Sheets have been booked or taken back since you began. Reload to change what is left now.";
const MEND = "The saw cannot cut every pattern. Mend the marked ones, or undo.";

class PlanEditor {
  messages = html("div");
  totals = html("p", { class: "bar totals-now", "aria-label": "Totals", "aria-live": "polite" });
  more = html("div");
  /** The totals before any change. @type {Metrics | undefined} */
  before;

  /** @param {Status} status @param {Order} order @param {Plan} plan @param {number | null} point */
  constructor(status, order, plan, point) {
    this.path = `/v1/jobs/${status.id}/replan${atPoint(point)}`;
    this.status = status;
    this.point = point;
    this.shapes = new Shapes(order);
    this.cut = sawn(plan, status).cut;
    this.lastNumber = plan.patterns.length;
    this.revision = new Revision(
      boardsOf(plan, status, this.shapes),
      JSON.stringify([status.id, point, status.committed]),
    );
    const swap = (/** @type {Board} */ board, /** @type {Board[]} */ ...instead) =>
      this.change(replaced(this.revision.boards, board, ...instead));
    this.table = new Table(this.shapes, {
      change: (boards) => this.change(boards),
      lock: (board) =>
        board.isLocked
          ? this.change(unlocked(this.revision.boards, board, order))
          : swap(board, { ...board, isLocked: true }),
      split: (board) => swap(board, { ...board, count: 1 }, { ...board, count: board.count - 1 }),
      clear: (board) => swap(board),
    });
    this.undo = button("Undo", () => this.travel("undo"));
    this.redo = button("Redo", () => this.travel("redo"));
    this.solve = button(
      "Solve the rest",
      action(this.messages, () => this.replan((board) => board.isLocked)),
      { class: "primary", title: "Keeps the locked patterns, and finds the best for the others and for the tray" },
    );
    this.accept = button(
      "Keep it as it is",
      action(this.messages, () => this.replan(() => true)),
      { title: "Keeps every pattern. The tray must be empty" },
    );
    this.element = html(
      "div",
      {},
      html(
        "section",
        { class: "desk" },
        bar(this.table.tools, this.undo, this.redo, html("span", { class: "bar finish" }, this.accept, this.solve)),
        this.totals,
        this.table.tray,
        this.table.said,
        this.messages,
      ),
      this.table.boards,
      this.more,
    );
    this.draw();
  }

  /** @param {Board[]} boards */
  change(boards) {
    this.revision.change(withLocksInOrder(boards, this.shapes.order));
    this.draw();
  }

  /** @param {"undo" | "redo"} way */
  travel(way) {
    this.revision[way]();
    this.draw();
  }

  /** @param {KeyboardEvent} event */
  type(event) {
    const key = event.key.toLowerCase();
    const isCommand = event.ctrlKey || event.metaKey;
    if (isCommand && (key === "z" || key === "y")) this.travel(key === "y" || event.shiftKey ? "redo" : "undo");
    else if (isCommand || event.altKey || event.target instanceof HTMLSelectElement || !this.table.type(key)) return;
    event.preventDefault();
  }

  draw() {
    const { boards, past, future } = this.revision;
    const tray = trayOf(boards, this.shapes, piecesOf(this.cut));
    this.table.show(boards, tray);
    this.undo.disabled = past.length === 0;
    this.redo.disabled = future.length === 0;
    show(this.more, this.sheetsToAdd());
    show(this.messages);
    this.totals.ariaBusy = "true";
    const owed = tray.reduce((sum, entry) => sum + entry.owed, 0);
    this.accept.disabled = owed > 0;
    this.showVerdict(boards, owed).catch((error) => show(this.messages, explained(error)));
  }

  /** @param {Board[]} boards @param {number} owed pieces in the tray */
  async showVerdict(boards, owed) {
    this.before ??= (await judge(this.revision.original, this.shapes)).metrics;
    const { metrics, faults } = await judge(boards, this.shapes);
    if (boards !== this.revision.boards) return;
    const { order } = this.shapes;
    const hasTurns = order.job.parts.some((part) => (part.sequence ?? part.priority) !== undefined);
    const advice = hasTurns
      ? "place those that are due before a locked pattern, and solve the rest"
      : "place them, or solve the rest";
    this.table.showFaults(faults);
    this.totals.ariaBusy = "false";
    show(
      this.totals,
      metrics ? figures(metrics, this.before ?? metrics, order) : html("span", { class: "worse" }, MEND),
      metrics &&
        owed > 0 &&
        html("span", { class: "soft" }, `without ${counted(owed, "piece")} in the tray: ${advice}`),
    );
  }

  sheetsToAdd() {
    const { order } = this.shapes;
    const used = new Map();
    for (const { stock, count } of [...this.revision.boards, ...this.cut.patterns]) {
      used.set(stock, (used.get(stock) ?? 0) + count);
    }
    const onHand = order.job.stock.filter(
      ({ id, kind = "sheet", quantity = Infinity }) => kind === "sheet" && quantity > (used.get(id) ?? 0),
    );
    const choices = onHand.map((sheet) => [
      sheet.id,
      [sheet.id, stockSize(sheet, order.unit), sheet.material].filter(Boolean).join(", "),
    ]);
    const patterns = this.revision.boards.filter(({ list }) => list === "patterns");
    const number = 1 + patterns.reduce((last, board) => Math.max(last, board.number), this.lastNumber);
    const add = (/** @type {string} */ stock) =>
      this.change([
        ...this.revision.boards,
        { list: "patterns", number, stock, count: 1, isLocked: false, items: [], layout: null },
      ]);
    return onHand.length > 0 && html("p", {}, menu("Add a sheet", [["", "Add a sheet…"], ...choices], add));
  }

  /** @param {(board: Board) => boolean} isKept */
  async replan(isKept) {
    const { committed } = await call(`/v1/jobs/${this.status.id}`);
    if (JSON.stringify(committed) !== JSON.stringify(this.status.committed)) throw new Error(CUT_MEANWHILE);
    const boards = this.revision.boards.filter((board) => !isBlank(board));
    const keep = toLayouts(boards.filter(isKept), this.shapes);
    const start = toLayouts(
      boards.filter((board) => !isKept(board)),
      this.shapes,
    );
    const body = { keep: keep.layouts, start: start.layouts, solver: ownSearch(this.shapes.order.job) };
    try {
      const { answer } = await change("POST", this.path, body);
      location.hash = `#/jobs/${answer.id}${this.point === null ? "" : `?patterns=${boards.length}`}`;
    } catch (error) {
      const faults = faultsOf(error, { keep: keep.origins, start: start.origins });
      this.table.showFaults(faults);
      this.table.cards.get([...faults.keys()][0])?.fault.scrollIntoView({ block: "center" });
      throw new Error(MEND, { cause: error });
    }
  }
}

/** @param {HTMLElement} main @param {string} id */
export async function editPage(main, id) {
  const path = `/v1/jobs/${id}`;
  const title = html("h1", {}, "Change the plan");
  const heading = bar(title, html("a", { href: location.hash.replace("/edit", "") }, "Back to the plan"));
  try {
    /** @type {[Status, any, Plan]} */
    const [status, job, whole] = await Promise.all([call(path), call(`${path}/input`), call(`${path}/plan`)]);
    const wanted = status.committed_at ? status.committed_point : numberIn("point");
    const point = wanted !== null && wanted < whole.front.length ? wanted : null;
    const plan = point === null ? whole : whole.front[point];
    if (status.name) title.append(": ", html("bdi", {}, status.name));
    if (status.committed_at && !status.partly_committed) {
      return show(main, heading, notice("All of this plan is cut, so nothing is left to change."));
    }
    const editor = new PlanEditor(status, new Order(job), plan, point);
    const notes = [
      status.committed_at && "What is cut already is not shown.",
      (plan.runs.length > 0 || plan.bars?.length) && "Bars and rolls can be locked, but their pieces cannot be moved.",
    ].filter(Boolean);
    show(main, heading, notes.length > 0 && notice(notes.join(" ")), editor.element);
    const type = (/** @type {KeyboardEvent} */ event) =>
      main.isConnected ? editor.type(event) : removeEventListener("keydown", type);
    addEventListener("keydown", type);
  } catch (error) {
    show(main, heading, explained(error));
  }
}
