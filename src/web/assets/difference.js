// How a replan differs from what was left of the old plan.

/** @import { Bar, Job, Layouts, Pattern, Plan, Run, Status } from "./types" */
import { call } from "./api.js";
import { html, notice } from "./dom.js";
import { Order } from "./layout.js";
import { LISTS, NOUNS, countOf, cutOf, piecesOf, sawn, stockOf, totalOf } from "./progress.js";
import { counted, money, number } from "./words.js";

const MOST_PARTS_NAMED = 8;
const TAKEN_BACK =
  "This plan leaves out what counted as cut when it was made. Some of that has been taken back since: cut it from the old plan, or plan that again.";

/** The same for layouts that are cut alike. @param {Pattern | Run | Bar} layout */
function signature(layout) {
  const pieces =
    "placements" in layout
      ? layout.placements.map(({ part, x, y, length }) => [part, x, y, length])
      : "lanes" in layout
        ? layout.lanes.map(({ part, y, pieces }) => [part, y, pieces])
        : layout.pieces.map(({ part, x }) => [part, x]);
  return JSON.stringify([layout.stock, pieces.map(String).sort()]);
}

/** @param {Layouts} layouts @param {Order} order */
function stockCost(layouts, order) {
  return [...stockOf(layouts)].reduce((sum, [stock, amount]) => sum + amount * (order.stock(stock).cost ?? 0), 0);
}

export class OldPlan {
  /** @param {Status} status @param {Job} job @param {Plan} whole @param {NonNullable<Status["replan_basis"]>} basis */
  constructor(status, job, whole, { point, portion }) {
    this.id = status.id;
    this.status = status;
    this.order = new Order(job);
    const plan = point === null ? whole : whole.front[point];
    this.left = sawn(plan, { committed: portion }).left;
    const cutNow = status.committed_point === point ? status.committed : null;
    /** Whether the replan leaves out sheets that have been taken back since. */
    this.isTakenBack = LISTS.some((list) =>
      portion[list].some(({ index, count = 1 }) => cutOf({ committed: cutNow }, list, index) < count),
    );
    /** @type {Map<string, number>} */
    this.counts = new Map();
    for (const layout of LISTS.flatMap((list) => /** @type {(Pattern | Run | Bar)[]} */ (this.left[list]))) {
      this.counts.set(signature(layout), (this.counts.get(signature(layout)) ?? 0) + countOf(layout));
    }
  }

  /** Null if the job is no replan, or the old one is gone or had no plan. @param {Status} replan */
  static async of({ replan_of: id, replan_basis: basis }) {
    if (!id || !basis) return null;
    const path = `/v1/jobs/${id}`;
    const documents = await Promise.all([call(path), call(`${path}/input`), call(`${path}/plan`)]).catch(() => null);
    return documents && new OldPlan(documents[0], documents[1], documents[2], basis);
  }

  /** The parts that the replan has added. @param {Job} job */
  addedIn(job) {
    return job.parts.filter(({ id }) => !this.order.places.has(id));
  }

  /** @param {Pattern | Run | Bar} layout */
  has(layout) {
    return this.counts.has(signature(layout));
  }

  /** @param {Plan} plan @param {Order} order */
  section(plan, order) {
    const now = { patterns: plan.patterns, runs: plan.runs, bars: plan.bars ?? [] };
    const [cost, oldCost] = [stockCost(now, order), stockCost(this.left, this.order)];
    const lines = [
      ...LISTS.flatMap((list) => this.layoutLines(now[list], list)),
      ...this.partLines(now, order),
      cost > 0 && `The stock costs ${money(cost)}, where the rest of the old plan cost ${money(oldCost)}.`,
    ];
    return html(
      "section",
      {},
      html("h2", {}, "What differs from ", html("a", { href: `#/jobs/${this.id}` }, "the old plan")),
      this.isTakenBack && notice(TAKEN_BACK, [], true),
      html(
        "ul",
        {},
        lines.map((line) => line && html("li", {}, line)),
      ),
    );
  }

  /** @param {(Pattern | Run | Bar)[]} layouts @param {keyof Layouts} list */
  layoutLines(layouts, list) {
    const unmatched = new Map(this.counts);
    let same = 0;
    for (const layout of layouts) {
      const old = unmatched.get(signature(layout)) ?? 0;
      const matched = Math.min(old, countOf(layout));
      unmatched.set(signature(layout), old - matched);
      same += matched;
    }
    const [all, before] = [totalOf(layouts), totalOf(this.left[list])];
    if (all + before === 0) return [];
    const kept = `${number(same)} as before, and ${number(all - same)} new or changed`;
    return [
      `${counted(all, NOUNS[list])} to cut, where ${number(before)} ${before === 1 ? "was" : "were"} left: ${kept}.`,
    ];
  }

  /** @param {Layouts} now @param {Order} order */
  partLines(now, order) {
    const [pieces, oldPieces] = [piecesOf(now), piecesOf(this.left)];
    const line = (/** @type {string} */ title, /** @type {Order} */ named, more = pieces, fewer = oldPieces) => {
      const extra = [...more].map(([part, count]) => ({ part, count: count - (fewer.get(part) ?? 0) }));
      const names = extra.filter(({ count }) => count > 0).map(({ part, count }) => `${count} × ${named.name(part)}`);
      const others = names.length > MOST_PARTS_NAMED ? `, and ${names.length - MOST_PARTS_NAMED} more` : "";
      return names.length > 0 && `${title}: ${names.slice(0, MOST_PARTS_NAMED).join(", ")}${others}.`;
    };
    return [line("Added", order), line("No longer cut", this.order, oldPieces, pieces)];
  }
}
