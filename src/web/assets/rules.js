// The form for the saw, the goals and the solver.

/** @import { Field, Row } from "./types" */
import { action } from "./act.js";
import { isYes } from "./cells.js";
import { button, html, menu, show } from "./dom.js";
import { amend, draft, edited, unitOfDraft } from "./draft.js";
import { fieldsOf, materialsOf, withOwnRules } from "./materials.js";
import { leavesPresetOut } from "./order.js";
import { keepingPlace } from "./place.js";
import { PRESETS, presetIn, withPreset } from "./presets.js";
import { SETTINGS } from "./settings.js";
import { USUAL, inUnit, isUsualBoard } from "./units.js";
import { unitName } from "./words.js";

const CATALOGUE_TRIMS =
  "This does not apply to the catalogue’s stock, which has its own trims. Change those under Stock.";
const OWN_TRIMS = "Some stock has its “Own trim” instead. ";
const NO_MATERIALS = "Name the materials of the parts first. Each can then have a kerf and a saw of its own.";
const ONLY_KERF = "This order has no sheets, so of the machine’s settings only the kerf applies.";

/** @param {string} unit */
async function changeUnit(unit) {
  const ofPreset = await presetIn(draft.settings, unit);
  const from = unitOfDraft();
  const [converted, relabelled] = [true, false].map((converts) => {
    const order = inUnit(draft, unit, converts);
    return { ...order, settings: { ...order.settings, ...ofPreset } };
  });
  const [name, oldName] = [unit, from].map(unitName);
  const { length, width, kerf } = USUAL[unit];
  const changesBoard = [unit, from].includes("in") && draft.stock.some((row) => isUsualBoard(row, from));
  const changesKerf = [unit, from].includes("in") && draft.settings["cutting/kerf"] === USUAL[from].kerf;
  const warnings = [
    ...(changesBoard ? [`The usual board is now ${length} × ${width}.`] : []),
    ...(changesKerf && !draft.settings.preset ? [`The usual kerf is now ${kerf}.`] : []),
  ];
  if (JSON.stringify(converted) === JSON.stringify(relabelled)) {
    return amend(converted, `Sizes are now in ${name}.`, { warnings });
  }
  const keepAll = () => amend(relabelled, `All numbers are as they were typed, and now mean ${name}.`);
  const ofParts = { ...converted, parts: relabelled.parts };
  const othersDiffer = JSON.stringify(ofParts) !== JSON.stringify(relabelled);
  const keepNumbers = () =>
    amend(ofParts, `The parts’ numbers are as they were typed, and now mean ${name}.`, {
      offer: othersDiffer ? { text: "Those of the stock and the saw too", take: keepAll } : undefined,
    });
  const offer = { text: "Keep the parts’ numbers instead", take: keepNumbers };
  amend(converted, `Sizes are now in ${name}. Those typed in ${oldName} keep their true size.`, { warnings, offer });
}

/** @param {string} name */
async function usePreset(name) {
  amend(await withPreset(draft, name), name ? "The machine is chosen." : "The machine is taken off.", { text: "" });
}

function dropOwnTrims() {
  amend({ stock: draft.stock.map((row) => ({ ...row, trim: "" })) }, "The trim now holds for all stock.");
}

/** @param {Row} settings */
const hasOrder = (settings) =>
  SETTINGS.some(({ key, fold, choices = [] }) => fold === "order" && settings[key] && settings[key] !== choices[0]);

/** @param {Element} place */
function cautionOfTrim(place) {
  if (draft.settings.catalogue) return [CATALOGUE_TRIMS];
  const hasOwn = draft.stock.some((row) => row.trim?.trim());
  return hasOwn ? [OWN_TRIMS, button("Use it for all", action(place, dropOwnTrims))] : [];
}

/** Brings the form's cautions up to date with what was typed. @param {HTMLElement} section */
export function showCautions(section) {
  const onlyKerf = leavesPresetOut(draft) && draft.settings.preset !== "mitre" && ONLY_KERF;
  section.querySelectorAll("[data-caution=trim]").forEach((place) => show(place, cautionOfTrim(place)));
  section.querySelectorAll("[data-caution=preset]").forEach((place) => show(place, onlyKerf));
}

/** @param {HTMLElement} section @param {Map<string, string>} faults */
export function showSettings(section, faults) {
  const messages = html("div");
  const caution = (/** @type {string} */ name) => html("small", { class: "caution", "data-caution": name });
  const faultOf = (/** @type {Field} */ { key }) =>
    [...faults].find(([path]) => path === key || path.startsWith(`${key}/`))?.[1];
  const control = (/** @type {Field} */ field) => {
    const text = draft.settings[field.key] ?? "";
    const fault = faultOf(field);
    const set = (/** @type {string} */ value) => {
      if (field.key === "unit") return action(messages, () => changeUnit(value))();
      draft.settings[field.key] = value;
      edited(`“${field.title}” is changed.`, field.key);
      input.removeAttribute("aria-invalid");
      label.querySelector(".fault")?.remove();
    };
    /** @type {HTMLElement} */
    const input = field.choices
      ? menu(
          field.title,
          field.choices.map((choice) => [choice, choice || "default"]),
          set,
          text,
        )
      : html(
          "input",
          field.kind === "flag"
            ? { type: "checkbox", checked: isYes(text), onchange: (event) => set(event.target.checked ? "yes" : "") }
            : { value: text, placeholder: field.hint, oninput: (event) => set(event.target.value) },
        );
    input.setAttribute("data-place", field.key);
    if (fault) input.setAttribute("aria-invalid", "true");
    const label = html(
      "label",
      {},
      html("span", {}, field.title),
      input,
      fault && html("span", { class: "fault" }, fault),
    );
    return field.key === "trim" ? html("div", {}, label, caution("trim")) : label;
  };
  const form = (/** @type {Field[]} */ fields) => html("div", { class: "fields" }, fields.map(control));
  const fold = (/** @type {string} */ title, /** @type {string} */ name, isOpen = false) => {
    const fields = SETTINGS.filter((field) => field.fold === name);
    return html("details", { open: isOpen || fields.some(faultOf) }, html("summary", {}, title), form(fields));
  };
  const byMaterial = () => {
    const list = html("div");
    const own = withOwnRules(draft.settings);
    const hasFault = (/** @type {string} */ material) => fieldsOf(material).some(faultOf);
    const ofMaterial = (/** @type {string} */ material) =>
      html(
        "details",
        { class: "inner", open: hasFault(material) },
        html(
          "summary",
          {},
          html("bdi", {}, material),
          withOwnRules(draft.settings).includes(material) && " (has its own)",
        ),
        form(fieldsOf(material)),
      );
    // Materials may have been typed since the form was drawn.
    let listed = "";
    const fill = () => {
      const materials = materialsOf(draft);
      if (listed === JSON.stringify(materials)) return;
      listed = JSON.stringify(materials);
      show(list, materials.length > 0 ? materials.map(ofMaterial) : html("p", { class: "soft" }, NO_MATERIALS));
    };
    if (own.length > 0) fill();
    return html("details", { open: own.length > 0, ontoggle: fill }, html("summary", {}, "Rules by material"), list);
  };
  const choose = action(messages, usePreset);
  keepingPlace(section, () =>
    show(
      section,
      html("h2", {}, "Saw and time"),
      html("p", {}, menu("Preset", PRESETS, choose, draft.settings.preset), caution("preset")),
      messages,
      form(SETTINGS.filter((field) => !field.fold)),
      fold("The saw’s limits and time", "saw", Boolean(draft.settings.preset)),
      fold("Stacks, and the order of cutting", "order", hasOrder(draft.settings)),
      byMaterial(),
      fold("Prices for the work", "prices"),
      fold("More rules and goals", "more"),
    ),
  );
  showCautions(section);
}
