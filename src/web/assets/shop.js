// What a shop does with a finished plan: commit it, undo that, recut parts, and print labels again.

/** @import { Job, Status } from "./types" */
import { call, download, reporting } from "./api.js";
import { bar, button, html, notice, show, table } from "./dom.js";
import { dateAndTime, size } from "./words.js";

/** More parts than this are found by typing. */
const MOST_SHOWN = 100;

/** The section, for the plan at `point` of the front or else the job's own.
 * @param {Status} first the job's status @param {Job} job @param {number | null} point */
export function shopFloor(first, job, point) {
  const path = `/v1/jobs/${first.id}`;
  const query = point === null ? {} : { point: String(point) };
  const messages = html("div");
  const state = html("div");
  const showState = (/** @type {Status} */ status) => {
    Object.assign(first, status);
    const commit = reporting(messages, async () => {
      const committed = await call(`${path}/commit?${new URLSearchParams(Object.entries(query))}`, { method: "POST" });
      showState(committed);
      const { offcuts } = committed.changes;
      show(
        messages,
        offcuts.length > 0 &&
          notice(`New on the rack: ${offcuts.slice(0, MOST_SHOWN).join(", ")}. Their labels come after the parts’.`),
      );
    });
    const undo = reporting(messages, async () => showState(await call(`${path}/commit`, { method: "DELETE" })));
    const effect = status.catalogue
      ? "Committing takes its stock from the catalogue, and puts its offcuts on the rack."
      : "This job has no catalogue, so committing only counts it as cut.";
    const stock = status.catalogue && html("a", { href: `#/stock/${status.catalogue}` }, "See the stock");
    show(
      state,
      status.committed_at
        ? bar(
            html("h2", {}, `Committed on ${dateAndTime(status.committed_at)}`),
            stock,
            button("Undo the commit", undo),
          )
        : bar(
            html("h2", {}, "Will you cut this plan?"),
            html("span", { class: "soft" }, effect),
            button("Commit", commit, { class: "primary" }),
          ),
    );
  };
  showState(first);
  return html(
    "section",
    {},
    state,
    messages,
    html("details", {}, html("summary", {}, "Recut parts, or print their labels again"), chooser(path, job, query)),
  );
}

/** @param {string} path @param {Job} job @param {{point?: string}} query */
function chooser(path, job, query) {
  const messages = html("div");
  const list = html("div", { class: "scroll" });
  /** @type {Map<string, number>} */
  const pieces = new Map();
  const showList = (/** @type {string} */ search) => {
    const found = job.parts.filter(({ id, label = "" }) =>
      `${id} ${label}`.toLowerCase().includes(search.toLowerCase()),
    );
    show(
      list,
      table(
        ["Part", "Id", "Size", "#Pieces"],
        found
          .slice(0, MOST_SHOWN)
          .map((part) => [
            part.label,
            part.id,
            size(part, job.unit),
            html("input", {
              type: "number",
              min: 0,
              class: "amount",
              value: pieces.get(part.id),
              "aria-label": `Pieces of ${part.label ?? part.id}`,
              oninput: ({ target }) =>
                target.valueAsNumber > 0 ? pieces.set(part.id, target.valueAsNumber) : pieces.delete(part.id),
            }),
          ]),
      ),
    );
  };
  const withChoice = (/** @type {() => Promise<unknown>} */ action) =>
    reporting(messages, () => {
      if (pieces.size === 0) throw new Error("Enter how many pieces of a part you need.");
      return action();
    });
  const recut = withChoice(async () => {
    const body = JSON.stringify({ parts: [...pieces].map(([id, quantity]) => ({ id, quantity })) });
    location.hash = `#/jobs/${(await call(`${path}/recut`, { method: "POST", body })).id}`;
  });
  const labels = withChoice(() => {
    const parts = [...pieces.keys()].map((id) => `"${id.replaceAll('"', '""')}"`).join();
    return download(`${path}/labels.pdf?${new URLSearchParams(Object.entries({ ...query, parts }))}`, "labels.pdf");
  });
  showList("");
  const search = html("input", {
    type: "search",
    placeholder: "Find a part",
    "aria-label": "Find a part",
    oninput: (event) => showList(event.target.value),
  });
  return html(
    "div",
    {},
    bar(search, button("Recut", recut, { class: "primary" }), button("Labels of these parts", labels)),
    messages,
    list,
  );
}
