// The form for the saw, the goals and the solver.

/** @import { Field } from "./types" */
import { call } from "./api.js";
import { isYes } from "./cells.js";
import { html, menu, show } from "./dom.js";
import { changeUnit, draft, save, settingsOf } from "./draft.js";
import { SETTINGS } from "./settings.js";

const PRESETS = [
  ["", "Choose a machine…"],
  ["sliding", "Sliding table saw"],
  ["beam", "Beam saw"],
  ["glass", "Glass table"],
];
const OWN_TRIMS = "This does not apply to the catalogue’s stock, which has its own trims. Change those under Stock.";
/** What a preset sets, or else clears. The price of an hour is the shop's own. */
const OF_PRESET = /^(cutting\/(kerf|stages|first_cut|min_strip|max_strip|min_waste)|saw\/(?!cost))/;

/** @param {string} name */
async function usePreset(name) {
  const preset = settingsOf((await call("/assets/saws.json"))[name]);
  for (const { key } of SETTINGS.filter((field) => OF_PRESET.test(field.key))) draft.settings[key] = preset[key];
  draft.settings.preset = name;
  save();
}

/** @param {HTMLElement} section @param {Map<string, string>} faults @param {() => void} redraw the whole order */
export function showSettings(section, faults, redraw) {
  const faultOf = (/** @type {Field} */ { key }) =>
    [...faults].find(([path]) => path === key || path.startsWith(`${key}/`))?.[1];
  const control = (/** @type {Field} */ field) => {
    const text = draft.settings[field.key] ?? "";
    const fault = faultOf(field);
    const set = (/** @type {string} */ value) => {
      if (field.key === "unit") {
        changeUnit(value);
        return redraw();
      }
      draft.settings[field.key] = value;
      save();
    };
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
    if (fault) input.setAttribute("aria-invalid", "true");
    const label = html(
      "label",
      {},
      html("span", {}, field.title),
      input,
      fault && html("span", { class: "fault" }, fault),
    );
    return field.key === "trim" && draft.settings.catalogue
      ? html("div", {}, label, html("small", { class: "caution" }, OWN_TRIMS))
      : label;
  };
  const form = (/** @type {Field[]} */ fields) => html("div", { class: "fields" }, fields.map(control));
  const fold = (/** @type {string} */ title, /** @type {string} */ name, isOpen = false) => {
    const fields = SETTINGS.filter((field) => field.fold === name);
    return html("details", { open: isOpen || fields.some(faultOf) }, html("summary", {}, title), form(fields));
  };
  const choose = (/** @type {string} */ name) => name && usePreset(name).then(redraw);
  show(
    section,
    html("h2", {}, "Saw and time"),
    html("p", {}, menu("Preset", PRESETS, choose, draft.settings.preset)),
    form(SETTINGS.filter((field) => !field.fold)),
    fold("The saw’s limits and time", "saw", Boolean(draft.settings.preset)),
    fold("More rules and goals", "more"),
  );
}
