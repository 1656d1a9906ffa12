// Committing a plan: what will leave the catalogue and what will enter it, and the undo.

/** @import { Job, Plan, Remnant, Status, Usage } from "./types" */
import { action, change } from "./act.js";
import { amend } from "./address.js";
import { ask } from "./dialog.js";
import { bar, button, html, notice, show } from "./dom.js";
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

/** @param {Shown} shown */
function effects({ job, plan, status }) {
  if (!status.catalogue)
    return html(
      "p",
      { class: "soft" },
      "This job has no catalogue, so a commit changes no stock. It only counts the plan as cut.",
    );
  const ofCatalogue = new Map(
    job.stock.slice(0, job.stock.length - (status.added_stock ?? 0)).map((entry) => [entry.id, entry]),
  );
  const leaving = (/** @type {Usage} */ usage) => {
    const entry = ofCatalogue.get(usage.stock);
    return entry
      ? [
          `${amountOf(entry.kind, usage.bars ?? (usage.sheets || usage.roll_length), job.unit)} of ${isolated(entry.id)}`,
        ]
      : [];
  };
  const entering = (/** @type {Remnant} */ remnant) =>
    `${counted(remnant.quantity, "offcut")} of ${stockSize(remnant, job.unit)}${remnant.material ? `, ${isolated(remnant.material)}` : ""}`;
  const least = job.cutting.min_offcut;
  const whyNone = least
    ? `No offcut: nothing that is left measures ${stockSize(least, job.unit)}.`
    : "No offcut: the catalogue keeps none. Choose its smallest offcut under Stock, and solve again.";
  const [left, entered] = status.committed_at
    ? ["Left the catalogue", "Entered the rack"]
    : ["Will leave the catalogue", "Will enter the rack"];
  return html(
    "div",
    { class: "effects" },
    list(left, plan.metrics.by_stock.flatMap(leaving), "Nothing: the job is cut from its own stock."),
    list(
      entered,
      plan.remnants.map(entering),
      plan.runs.length === plan.metrics.patterns ? "Nothing: a roll leaves no offcut." : whyNone,
    ),
  );
}

/** @param {Shown} shown @param {(point: number | null) => void} choose shows another plan of the front */
export function commitSection(shown, choose) {
  const { status, point } = shown;
  const path = `/v1/jobs/${status.id}/commit`;
  const messages = html("div");
  const state = html("div");
  const commit = action(messages, async () => {
    const { answer } = await change("POST", point === null ? path : `${path}?point=${point}`);
    update(answer);
    const { offcuts } = answer.changes;
    const ids = offcuts.length > MOST_LISTED ? `${offcuts[0]} to ${offcuts.at(-1)}` : offcuts.join(", ");
    if (!status.committed_at) show(messages, notice("Your earlier commit had arrived, and has been undone since."));
    else if (offcuts.length > 0)
      show(messages, notice(`New on the rack: ${ids}. Print the labels now, so that they show these names.`));
  });
  const question = {
    title: "Undo the commit?",
    contents: html("p", {}, "The plan then counts as not cut. Its stock returns, and its offcuts leave the rack."),
    yes: "Undo it",
    no: "Keep it",
  };
  const undo = action(messages, () =>
    ask(question, async () => {
      update((await change("DELETE", path)).answer);
      amend({ point });
    }),
  );
  const update = (/** @type {Status} */ latest) => {
    Object.assign(status, latest);
    const stock = status.catalogue && html("a", { href: `#/stock/${status.catalogue}` }, "See the stock");
    if (!status.committed_at) {
      show(
        state,
        bar(html("h2", {}, "Will you cut this plan?"), stock, button("Commit", commit, { class: "primary" })),
        effects(shown),
      );
    } else if (status.committed_point === point) {
      show(
        state,
        bar(html("h2", {}, `Committed on ${dateAndTime(status.committed_at)}`), stock, button("Undo the commit", undo)),
        effects(shown),
      );
    } else {
      show(
        state,
        bar(
          html("h2", {}, "This is not the plan that is committed"),
          button("Show the committed plan", () => choose(null), { class: "primary" }),
        ),
      );
    }
  };
  update(status);
  return html("div", {}, state, messages);
}
