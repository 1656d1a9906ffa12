// Questions and small forms. Each stays open until its change is made, so a failure loses nothing.

/** @import { Child } from "./dom.js" */
/** @import { Field, Row } from "./types" */
import { action } from "./act.js";
import { isYes } from "./cells.js";
import { bar, button, html, menu } from "./dom.js";

const KINDS = [
  ["sheet", "Sheet"],
  ["roll", "Roll"],
  ["bar", "Bar"],
];

/** @param {{title: string, contents?: Child | Child[], yes: string, no?: string}} question @param {() => Promise<unknown>} act */
export function ask({ title, contents, yes, no = "Not now" }, act) {
  if (document.querySelector("dialog[open]")) return;
  const messages = html("div");
  const agree = action(messages, async () => {
    await act();
    dialog.close();
  });
  const onkeydown = (/** @type {KeyboardEvent} */ event) =>
    event.key === "Enter" && event.target instanceof HTMLInputElement && agree();
  /** @type {HTMLDialogElement} */
  const dialog = html(
    "dialog",
    { "aria-label": title, onclose: () => dialog.remove(), onkeydown },
    html("h2", {}, title),
    contents,
    messages,
    bar(
      button(yes, agree, { class: "primary" }),
      button(
        no,
        action(messages, () => dialog.close()),
      ),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
}

/** Controls that write what is typed into `row`. @param {Field[]} fields @param {Row} row */
export function form(fields, row) {
  const control = (/** @type {Field} */ { key, title, kind }) => {
    const set = (/** @type {string} */ value) => (row[key] = value);
    if (kind === "stock") return menu(title, KINDS, set, row[key]);
    if (kind === "flag")
      return html("input", {
        type: "checkbox",
        checked: isYes(row[key]),
        onchange: (event) => set(event.target.checked ? "yes" : ""),
      });
    return html("input", { value: row[key], "aria-label": title, oninput: (event) => set(event.target.value) });
  };
  const labelled = (/** @type {Field} */ field) =>
    html(
      "label",
      {},
      html("span", {}, field.title),
      control(field),
      field.hint && html("small", { class: "soft" }, field.hint),
    );
  return html("div", { class: "fields" }, fields.map(labelled));
}

addEventListener("hashchange", () => document.querySelectorAll("dialog").forEach((dialog) => dialog.close()));
