// Builds elements. Strings always become text nodes, so nothing that a user wrote is ever read as markup.

const MOST_DETAILS = 12;

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes */

/** @template {Element} E @param {E} element @param {Attributes} attributes @param {(Child | Child[])[]} children */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : String(value));
  }
  show(element, ...children);
  return element;
}

/** Replaces the element's contents. @param {Element} element @param {(Child | Child[])[]} children */
export function show(element, ...children) {
  element.replaceChildren();
  for (const child of children.flat()) if (child) element.append(child);
}

/** @template {keyof HTMLElementTagNameMap} T @param {T} tag @param {Attributes} attributes @param {(Child | Child[])[]} children */
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/** @template {keyof SVGElementTagNameMap} T @param {T} tag @param {Attributes} attributes @param {(Child | Child[])[]} children */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} text @param {(event: any) => unknown} onclick @param {Attributes} attributes */
export const button = (text, onclick, attributes = {}) =>
  html("button", { type: "button", onclick, ...attributes }, text);

/** @param {(Child | Child[])[]} children */
export const bar = (...children) => html("div", { class: "bar" }, ...children);

/** @param {string} label @param {string[][]} options values and their texts @param {(value: string) => unknown} choose */
export const menu = (label, options, choose, chosen = "") =>
  html(
    "select",
    { "aria-label": label, onchange: (event) => choose(event.target.value) },
    options.map(([value, text]) => html("option", { value, selected: value === chosen }, text)),
  );

/** @param {string} text @param {string[]} details */
export const notice = (text, details = [], isBad = false) =>
  html(
    "div",
    { class: isBad ? "notice bad" : "notice", role: isBad ? "alert" : "status" },
    text,
    details.length > 0 &&
      html(
        "ul",
        {},
        details.slice(0, MOST_DETAILS).map((detail) => html("li", {}, detail)),
        details.length > MOST_DETAILS && html("li", {}, `and ${details.length - MOST_DETAILS} more`),
      ),
  );

/** A header that starts with # stands over numbers, and one with = over other text that stays on one line.
 * On a phone, the rows of a `stacked` table become cards. @param {string[]} headers @param {Child[][]} rows */
export function table(headers, rows, isStacked = false) {
  const titles = headers.map((header) => header.replace(/^[#=]/, ""));
  const kind = (/** @type {number} */ column) => ({ "#": "number", "=": "unbroken" })[headers[column][0]];
  const cellOf = (/** @type {Child} */ cell, /** @type {number} */ column) =>
    html("td", { class: kind(column), "data-title": isStacked && titles[column] }, cell);
  return html(
    "table",
    { class: isStacked && "stacked" },
    html(
      "thead",
      {},
      html(
        "tr",
        {},
        titles.map((title, column) => html("th", { class: kind(column) }, title)),
      ),
    ),
    html(
      "tbody",
      {},
      rows.map((row) => html("tr", {}, row.map(cellOf))),
    ),
  );
}

/** Draws the element anew, and keeps its scroll, its focus and what was typed. Controls are known by their labels.
 * @param {Element} element @param {() => void} draw */
export function redraw(element, draw) {
  const labelled = () =>
    [...element.querySelectorAll("[aria-label]")].map(
      (control) => /** @type {const} */ ([control.getAttribute("aria-label"), control]),
    );
  const before = new Map(labelled());
  const focused = document.activeElement;
  const scrolls = [...element.querySelectorAll(".scroll")].map((list) => [list.scrollLeft, list.scrollTop]);
  const top = scrollY;
  draw();
  for (const [label, control] of labelled()) {
    const old = before.get(label);
    if (control instanceof HTMLInputElement && old instanceof HTMLInputElement) control.value = old.value;
    if (control instanceof HTMLElement && old === focused) control.focus({ preventScroll: true });
  }
  element
    .querySelectorAll(".scroll")
    .forEach((list, index) => scrolls[index] && list.scrollTo(scrolls[index][0], scrolls[index][1]));
  scrollTo(scrollX, top);
}
