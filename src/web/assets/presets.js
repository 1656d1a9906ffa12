// A machine's usual settings, put on and taken off again.

/** @import { Draft, Row } from "./types" */
import { call } from "./api.js";
import { settingsOf } from "./order.js";
import { BESIDE_PRESET, OF_PRESET, SETTINGS } from "./settings.js";
import { USUAL } from "./units.js";

export const PRESETS = [
  ["", "No machine"],
  ["sliding", "Sliding table saw"],
  ["beam", "Beam saw"],
  ["glass", "Glass table"],
  ["float", "Float glass line"],
  ["mitre", "Mitre saw, for bars"],
];
const KEYS = SETTINGS.map(({ key }) => key).filter((key) => OF_PRESET.test(key) || BESIDE_PRESET.includes(key));

/** @param {Row} settings @returns {Row} */
const ofPreset = (settings) => Object.fromEntries(KEYS.map((key) => [key, settings[key] ?? ""]));

/** @param {string} name @param {string} unit */
async function valuesOf(name, unit) {
  const saws = await call("/assets/saws.json");
  return ofPreset(settingsOf(unit === "in" ? { ...saws.in[name], unit } : saws[name]));
}

/** An empty name brings back the settings from before the first preset.
 * @param {Draft} order @param {string} name @returns {Promise<Partial<Draft>>} */
export async function withPreset(order, name) {
  const unit = order.settings.unit || "mm";
  const values = name ? await valuesOf(name, unit) : null;
  const usual = ofPreset({ "cutting/kerf": USUAL[unit].kerf });
  const before = order.settings.preset ? (order.beforePreset ?? usual) : ofPreset(order.settings);
  const old = order.settings.preset ? await valuesOf(order.settings.preset, unit) : {};
  const beside = BESIDE_PRESET.map((key) => [
    key,
    values?.[key] || (old[key] ? before[key] : order.settings[key]) || "",
  ]);
  return {
    settings: { ...order.settings, ...(values ?? before), ...Object.fromEntries(beside), preset: name },
    beforePreset: name ? before : undefined,
  };
}

/** The preset's values in another unit, for the settings that still have its values. @param {Row} settings @param {string} unit */
export async function presetIn(settings, unit) {
  if (!settings.preset) return {};
  const old = await valuesOf(settings.preset, settings.unit || "mm");
  const values = await valuesOf(settings.preset, unit);
  return Object.fromEntries(Object.entries(values).filter(([key]) => (settings[key] ?? "") === old[key]));
}
