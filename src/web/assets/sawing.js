// At the saw: booking one sheet, book, bar or run as it is cut.

/** @import { Bar, Layouts, Pattern, Run } from "./types" */
/** @import { Shown } from "./commit.js" */
import { action, change } from "./act.js";
import { commitPath, newOnRack } from "./commit.js";
import { bar, button, html, show } from "./dom.js";
import { NOUNS, countOf, cutOf } from "./progress.js";
import { counted, number } from "./words.js";

/** @typedef {{entry: Pattern | Run | Bar, list: keyof Layouts, place: number, book: number}} Opened */

/** @param {Shown} shown @param {Opened} opened @param {Element} messages outlast a new drawing of the plan
 * @param {(isDone: boolean) => void} redraw is told whether this layout's last sheet was just cut */
export function sawingBar(shown, { entry, list, place, book }, messages, redraw) {
  const { status, point } = shown;
  if (status.status !== "succeeded" || (status.committed_at && status.committed_point !== point)) return null;
  const [cut, all] = [cutOf(status, list, place), countOf(entry)];
  const next = Math.min(book, all - cut);
  const bookNext = action(messages, async () => {
    // The count is a total, so a second device that books the same sheet changes nothing.
    const body = { [list]: [{ index: place, ...(list !== "runs" && { count: cut + next }) }] };
    const { answer } = await change("POST", commitPath(shown), body);
    Object.assign(status, answer);
    redraw(cutOf(status, list, place) === all);
    show(messages, newOnRack(answer.latest.offcuts));
  });
  const takeBack = action(messages, async () => {
    Object.assign(status, (await change("DELETE", `/v1/jobs/${status.id}/commit?last=true`)).answer);
    redraw(false);
  });
  const noun = NOUNS[list];
  return html(
    "div",
    { class: "sawing" },
    bar(
      next > 0 &&
        button(next > 1 ? `This book of ${next} is cut` : `This ${noun} is cut`, bookNext, { class: "primary" }),
      html("span", {}, `${number(cut)} of ${counted(all, noun)} cut.`),
      status.partly_committed && button("Take back the last one", takeBack),
    ),
    messages,
  );
}
