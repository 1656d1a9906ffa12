// Committing a plan: what will leave the catalogue and what will enter it, how far it is cut, and the undo.

/** @import { Job, Layouts, Plan, Remnant, Status } from "./types" */
/** @import { OldPlan } from "./difference.js" */
/** @import { Order } from "./layout.js" */
import { action, change } from "./act.js";
import { amend, atPoint } from "./address.js";
import { Problem, call } from "./api.js";
import { ask } from "./dialog.js";
import { bar, button, html, notice, show } from "./dom.js";
import { plain } from "./plain.js";
import { howFar, sawn, stockOf, totalOf } from "./progress.js";
import { askForRushOrder, replan } from "./replan.js";
import { amountOf, counted, dateAndTime, isolated, stockSize } from "./words.js";

const MOST_LISTED = 12;

/** The plan on screen. `status` is kept up to date. @typedef {{job: Job, plan: Plan, point: number | null, status: Status}} Shown */

/** @param {string} title @param {string[]} lines @param {string} otherwise */
function list(title, lines, otherwise) {
  const shown = [
    ...lines.slice(0, MOST_LISTED),
    ...(lines.length > MOST_LISTED ? [`and ${lines.length - MOST_LISTED} more`] : []),
  ];
  return html(
    "div",
    {},
    html("h3", {}, title),
    lines.length > 0
      ? html(
          "ul",
          {},
          shown.map((line) => html("li", {}, line)),
        )
      : html("p", { class: "soft" }, otherwise),
  );
}

/** The plan's `remnants` are those of all its sheets, so what is left of it gives only a count. @param {Layouts} left */
function offcutsToCome({ patterns, bars }) {
  const ofSheets = patterns.reduce(
    (sum, { count, offcuts, remainder }) => sum + count * offcuts.length + (remainder ? 1 : 0),
    0,
  );
  const count = ofSheets + totalOf(bars.filter(({ offcut }) => offcut));
  return count > 0 ? [counted(count, "offcut")] : [];
}

/** @param {Shown} shown */
function effects({ job, plan, status }) {
  if (!status.catalogue)
    return html(
      "p",
      { class: "soft" },
      "This job has no catalogue, so a commit changes no stock. It only counts the plan as cut.",
    );
  const { cut, left } = sawn(plan, status);
  const isAllCut = status.committed_at && !status.partly_committed;
  const amounts = stockOf(isAllCut ? cut : left);
  const leaving = job.stock
    .slice(0, job.stock.length - (status.added_stock ?? 0))
    .filter(({ id }) => amounts.has(id))
    .map(({ id, kind }) => `${amountOf(kind, amounts.get(id), job.unit)} of ${isolated(id)}`);
  const entering = (/** @type {Remnant} */ remnant) =>
    `${counted(remnant.quantity, "offcut")} of ${stockSize(remnant, job.unit)}${remnant.material ? `, ${isolated(remnant.material)}` : ""}`;
  const least = job.cutting.min_offcut;
  const whyNone = job.materials
    ? "No offcut: nothing that is left is large enough to keep."
    : least
      ? `No offcut: nothing that is left measures ${stockSize(least, job.unit)}.`
      : "No offcut: the catalogue keeps none. Choose its smallest offcut under Stock, and solve again.";
  const [leave, enter] = isAllCut
    ? ["Left the catalogue", "Entered the rack"]
    : ["Will leave the catalogue", "Will enter the rack"];
  return html(
    "div",
    { class: "effects" },
    list(leave, leaving, "Nothing: the job is cut from its own stock."),
    list(
      enter,
      status.partly_committed ? offcutsToCome(left) : plan.remnants.map(entering),
      plan.runs.length === plan.metrics.patterns ? "Nothing: a roll leaves no offcut." : whyNone,
    ),
  );
}

/** @param {Shown} shown */
export const commitPath = ({ status, point }) => `/v1/jobs/${status.id}/commit${atPoint(point)}`;

/** @param {string[]} offcuts */
export function newOnRack(offcuts) {
  const ids = offcuts.length > MOST_LISTED ? `${offcuts[0]} to ${offcuts.at(-1)}` : offcuts.join(", ");
  return offcuts.length > 0 && notice(`New on the rack: ${ids}. Print the labels now, so that they show these names.`);
}

/** Says before anyone cuts that the stock has gone, or that another job has the same pieces.
 * @param {Shown} shown @param {OldPlan | null} old @param {HTMLElement[]} changes are of no use in the second case */
function obstacle(shown, old, changes) {
  const [place, messages] = [html("div"), html("div")];
  const link = (/** @type {string} */ id, /** @type {string} */ text) => html("a", { href: `#/jobs/${id}` }, text);
  const warn = (/** @type {string} */ why, /** @type {Node} */ way) => {
    const warning = notice(`Do not cut this plan as it is: ${why}. `, [], true);
    warning.append(html("p", {}, way));
    show(place, warning, messages);
  };
  const planAgain = (/** @type {string} */ title, /** @type {() => unknown} */ run) =>
    button(title, action(messages, run));
  const { replanned_as: newer } = shown.status;
  if (newer) {
    const told = notice("The rest has been planned again. If you cut more here, that plan can no longer be cut. ");
    told.append(link(newer, "Go to the newer plan"));
    show(place, told);
  }
  call(commitPath(shown)).catch((error) => {
    if (!(error instanceof Problem && error.status === 409)) return;
    const [, other] = /\bjob ([\da-f-]{36})/.exec(error.message) ?? [];
    if (!other)
      return warn(
        plain(error.message),
        planAgain("Plan again on today’s stock", () => replan(shown)),
      );
    changes.forEach((control) => control.remove());
    if (other !== old?.id) return warn("another plan of the same pieces is being cut", link(other, "Go to that job"));
    const again = () => replan({ job: old.order.job, status: old.status, point: null }, old.addedIn(shown.job));
    warn("more of the old plan has been cut since", planAgain("Plan its rest again, with the added parts", again));
  });
  return place;
}

/** `choose` shows another plan of the front, and `changed` is called when more or less of the plan is cut.
 * @param {Shown} shown
 * @param {{order: Order, old: OldPlan | null, choose: (point: number | null) => void, changed: () => void}} page */
export function commitSection(shown, { order, old, choose, changed }) {
  const { plan, status, point } = shown;
  const messages = html("div");
  const state = html("div");
  const update = (/** @type {Status} */ latest) => {
    Object.assign(status, latest);
    draw();
    changed();
  };
  const commit = action(messages, async () => {
    const { answer } = await change("POST", commitPath(shown));
    update(answer);
    const undone = notice("Your earlier commit had arrived, and has been undone since.");
    show(messages, status.committed_at ? newOnRack(answer.latest.offcuts) : undone);
  });
  const question = {
    title: "Undo the commit?",
    contents: html(
      "p",
      {},
      "The whole plan then counts as not cut. Its stock returns, and its offcuts leave the rack.",
    ),
    yes: "Undo it",
    no: "Keep it",
  };
  const undo = action(messages, () =>
    ask(question, async () => {
      const { answer } = await change("DELETE", `/v1/jobs/${status.id}/commit`);
      amend({ point });
      update(answer);
    }),
  );
  const edit = () => (location.hash = `#/jobs/${status.id}/edit${atPoint(point)}`);
  const draw = () => {
    if (status.committed_at && status.committed_point !== point) {
      const back = button("Show the committed plan", () => choose(null), { class: "primary" });
      return show(state, bar(html("h2", {}, "This is not the plan that is committed"), back));
    }
    const layouts = sawn(plan, status);
    const [cut, left] = [layouts.cut, layouts.left].map((some) => totalOf(Object.values(some).flat()));
    const isOpen = !status.committed_at || status.partly_committed;
    const changes = [button("Change the plan", edit), button("Add a rush order", () => askForRushOrder(shown, order))];
    const title = !status.committed_at
      ? "Will you cut this plan?"
      : isOpen
        ? `Cut so far: ${howFar(layouts)}`
        : `Committed on ${dateAndTime(status.committed_at)}`;
    show(
      state,
      bar(
        html("h2", {}, title),
        status.catalogue && html("a", { href: `#/stock/${status.catalogue}` }, "See the stock"),
        isOpen && changes,
        status.committed_at && button("Undo the commit", undo),
        isOpen && button(status.committed_at ? "Commit the rest" : "Commit", commit, { class: "primary" }),
      ),
      status.partly_committed && html("progress", { max: cut + left, value: cut, "aria-label": "Cut so far" }),
      isOpen && obstacle(shown, old, changes),
      effects(shown),
    );
  };
  draw();
  return html("div", {}, state, messages);
}
