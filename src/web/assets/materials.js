// The settings that a material has of its own. Their keys are their paths in the job, as its faults name them.

/** @import { Draft, Field, Row } from "./types" */
import { toText } from "./cells.js";
import { SETTINGS } from "./settings.js";

const OF_A_MATERIAL = SETTINGS.filter(({ key }) => /^(cutting|saw)\//.test(key));

/** As in a JSON pointer. @param {string} name */
const escaped = (name) => name.replaceAll("~", "~0").replaceAll("/", "~1");

/** @param {string} step */
export const unescaped = (step) => step.replaceAll("~1", "/").replaceAll("~0", "~");

/** @param {string} material @returns {Field[]} */
export const fieldsOf = (material) =>
  OF_A_MATERIAL.map(({ key, title, kind, choices }) => ({
    key: `materials/${escaped(material)}/${key}`,
    title,
    ...(kind === "flag" ? { kind, choices: ["", "yes", "no"] } : { kind, choices: choices && ["", ...choices] }),
    hint: "as the job",
  }));

/** The materials that have a setting. @param {Row} settings */
export function withOwnRules(settings) {
  const keys = Object.keys(settings).filter((key) => key.startsWith("materials/") && settings[key].trim());
  return [...new Set(keys.map((key) => unescaped(key.split("/")[1])))];
}

/** The job's settings, and those of its materials. @param {Row} settings */
export const allFields = (settings) => [...SETTINGS, ...withOwnRules(settings).flatMap(fieldsOf)];

/** Those that the order names. @param {Draft} draft */
export function materialsOf({ parts, stock, settings }) {
  const named = [...parts, ...stock].map((row) => row.material?.trim()).filter(Boolean);
  return [...new Set([...withOwnRules(settings), ...named])];
}

/** A job's `materials` as settings. A 0 and a no count here, as they replace the job's own.
 * @param {Record<string, any>} materials @param {(size: number) => string} write @returns {Row} */
export function settingsOfMaterials(materials, write) {
  const entries = Object.entries(materials).flatMap(([material, rules]) =>
    fieldsOf(material).map((field) => {
      const value = field.key
        .split("/")
        .slice(2)
        .reduce((section, key) => section?.[key], rules);
      return [field.key, value === 0 ? "0" : value === false ? "no" : toText(field, value, write)];
    }),
  );
  return Object.fromEntries(entries.filter(([, text]) => text));
}
