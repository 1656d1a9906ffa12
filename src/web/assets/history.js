// Past jobs.

/** @import { Status } from "./types" */
import { action } from "./act.js";
import { address, amend } from "./address.js";
import { call, explained } from "./api.js";
import { bar, button, html, show, table } from "./dom.js";
import { editAgain } from "./job.js";
import { dateAndTime, number, waste } from "./words.js";

/** The search starts once the typing has rested this long. */
const TYPING_MILLISECONDS = 250;

/** @param {HTMLElement} main */
export function pastJobs(main) {
  const messages = html("div");
  const list = html("section");
  const row = (/** @type {Status} */ job) => {
    const metrics = job.committed_metrics ?? job.metrics;
    return [
      html(
        "span",
        {},
        html("a", { href: `#/jobs/${job.id}`, dir: "auto" }, job.name ?? "Unnamed job"),
        job.recut_of && " (recut)",
        job.replanned_as ? " (has a newer plan)" : job.replan_of && " (replan)",
      ),
      dateAndTime(job.created_at),
      job.partly_committed ? "partly cut" : job.committed_at ? "committed" : job.status,
      metrics && number(metrics.sheets),
      metrics && waste(metrics),
      button(
        "Edit and run again",
        action(messages, () => editAgain(job.id)),
      ),
    ];
  };
  const wanted = () => address().query.get("q")?.trim() ?? "";
  /** @param {Status[]} known @param {string} [cursor] */
  const load = async (known, cursor) => {
    const q = wanted();
    const page = await call(`/v1/jobs?${new URLSearchParams({ ...(q && { q }), ...(cursor && { cursor }) })}`);
    if (q !== wanted()) return;
    const jobs = [...known, ...page.items];
    const found = html(
      "div",
      { class: "wide" },
      table(["Job", "=Submitted", "Status", "#Sheets", "#Waste", "#"], jobs.map(row), true),
    );
    show(
      list,
      jobs.length > 0 ? found : q ? "No job has that name or order." : "There are no jobs yet.",
      page.next_cursor &&
        html(
          "p",
          {},
          button(
            "Older jobs",
            action(messages, () => load(jobs, page.next_cursor)),
          ),
        ),
    );
  };
  const search = () =>
    load([]).then(
      () => show(messages),
      (error) => show(messages, explained(error)),
    );
  let timer = 0;
  const find = (/** @type {any} */ { target }) => {
    amend({ q: target.value });
    clearTimeout(timer);
    timer = setTimeout(search, TYPING_MILLISECONDS);
  };
  show(
    main,
    bar(
      html("h1", {}, "Past jobs"),
      html("input", {
        type: "search",
        value: wanted(),
        placeholder: "Find by name or order",
        "aria-label": "Find jobs",
        oninput: find,
      }),
    ),
    messages,
    list,
  );
  search();
}
