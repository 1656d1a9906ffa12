// One job: its progress while it runs, and then its plan.

/** @import { Progress, Status } from "./types" */
import { action, change } from "./act.js";
import { follow } from "./address.js";
import { Problem, call, explained } from "./api.js";
import { convergence } from "./charts.js";
import { ask } from "./dialog.js";
import { OldPlan } from "./difference.js";
import { bar, button, html, notice, show } from "./dom.js";
import { replace } from "./draft.js";
import { fromJob } from "./order.js";
import { plain, plainFault } from "./plain.js";
import { PlanView } from "./plan.js";
import { number } from "./words.js";

const POLL_MILLISECONDS = 400;
/** A plan may stay open at the saw while the office books or replans it. */
const WATCH_MILLISECONDS = 5000;

/** @param {string} id */
export async function editAgain(id) {
  const { catalogue, added_stock: added } = await call(`/v1/jobs/${id}`);
  const job = await call(`/v1/jobs/${id}/input`);
  // The job's copy of its catalogue is out of date by now.
  const order = fromJob(catalogue ? { ...job, catalogue, stock: job.stock.slice(job.stock.length - added) } : job);
  replace(order, "The job’s order is loaded.");
  location.hash = "#/";
}

/** @param {Element} shown leaves the page with the job @param {string} path @param {PlanView} view */
async function watch(shown, path, view) {
  const isBusy = () => document.hidden || document.querySelector("button[aria-busy], dialog[open]");
  while (shown.isConnected) {
    await new Promise((resolve) => setTimeout(resolve, WATCH_MILLISECONDS));
    const before = view.latest?.status.committed;
    const latest = shown.isConnected && !isBusy() && (await call(path).catch(() => null));
    // An answer that a booking here has overtaken is out of date.
    if (latest && shown.isConnected && !isBusy() && before === view.latest?.status.committed) view.follow(latest);
  }
}

/** Polls until the job ends or the planner leaves, through any loss of the connection.
 * @param {HTMLElement} main @param {string} id */
export async function jobPage(main, id) {
  const path = `/v1/jobs/${id}`;
  const [title, messages, state, result] = [html("h1", {}, "Cutting plan"), html("div"), html("div"), html("div")];
  const [phase, meter, chart] = [html("h2"), html("progress", { max: 100 }), html("div")];
  const stop = action(messages, () => change("POST", `${path}/stop`));
  const question = {
    title: "Cancel this job?",
    contents: html("p", {}, "Its plan so far is thrown away."),
    yes: "Cancel the job",
    no: "Keep solving",
  };
  const cancel = action(messages, () => ask(question, () => change("POST", `${path}/cancel`)));
  const running = html(
    "section",
    { hidden: true },
    bar(phase, button("Stop and keep the best", stop, { class: "primary" }), button("Cancel", cancel)),
    meter,
    chart,
  );
  show(
    main,
    bar(
      title,
      button(
        "Edit and run again",
        action(messages, () => editAgain(id)),
      ),
    ),
    messages,
    state,
    running,
    result,
  );

  /** @type {Progress[]} */
  const history = [];
  /** @type {PlanView | undefined} */
  let view;
  follow(() => view?.draw());
  let [shownObjective, nextDrawing] = [NaN, 0];
  const refresh = async () => {
    /** @type {Status} */
    const job = await call(path);
    const { name, status, progress, metrics, error, warnings, recut_of: original } = job;
    const hasEnded = status !== "queued" && status !== "running";
    if (metrics && (hasEnded || (metrics.objective !== shownObjective && Date.now() > nextDrawing))) {
      const started = Date.now();
      view ??= new PlanView(id, await call(`${path}/input`), await OldPlan.of(job));
      const plan = await call(`${path}/plan`);
      view.show(plan, job);
      [shownObjective, nextDrawing] = [metrics.objective, Date.now() + 5 * (Date.now() - started)];
    }
    if (progress && progress.elapsed !== history.at(-1)?.elapsed) history.push(progress);
    title.textContent = name ?? "Cutting plan";
    phase.textContent =
      status === "running" && progress?.phase
        ? `Solving: ${progress.phase}, ${number(progress.elapsed, 0)} s`
        : "Waiting for a worker";
    [meter.value, running.hidden] = [progress?.percent ?? 0, hasEnded];
    show(chart, convergence(history));
    show(
      state,
      original &&
        html("p", {}, "This recuts parts of ", html("a", { href: `#/jobs/${original}` }, "an earlier job"), "."),
      job.replan_of &&
        status !== "succeeded" &&
        html(
          "p",
          {},
          "This plans the rest of ",
          html("a", { href: `#/jobs/${job.replan_of}` }, "an earlier job"),
          " again.",
        ),
      error && notice(`No plan: ${plain(error.detail)}.`, [], true),
      status === "cancelled" && notice("This job was cancelled."),
      warnings.length > 0 && notice("Please note:", warnings.map(plainFault)),
    );
    if (!metrics || !result.firstChild) show(result, metrics && view?.element);
    return hasEnded;
  };
  while (title.isConnected) {
    try {
      if (await refresh()) return view && watch(title, path, view);
    } catch (error) {
      show(state, !(error instanceof Problem && error.status === 0) && explained(error));
      if (!(error instanceof Problem && (error.isPassing || error.status === 409))) return;
    }
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  }
}
