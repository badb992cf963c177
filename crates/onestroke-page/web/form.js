// The question, as the form and the address hold it.

import { COMMON_FIELDS, TASKS } from "./tasks.js";
import { byId } from "./view.js";

const OWN_FIELDS = [...new Set([...TASKS.values()].flatMap((task) => task.fields))];

/** The task that is chosen. */
export function chosen() {
  const found = [...TASKS].find(([name]) => byId(`task-${name}`).checked);
  if (!found) throw new Error("no task is chosen");
  return { name: found[0], ...found[1] };
}

/** The chosen task and those of its fields that hold something. */
export function question() {
  const { name, fields } = chosen();
  const filled = [...COMMON_FIELDS, ...fields].filter((field) => byId(field).value.trim());
  /** @type {Question} */
  const asked = { task: name };
  for (const field of filled) asked[field] = byId(field).value;
  return byId("hex").checked ? { ...asked, hex: "1" } : asked;
}

/** @param {Question} asked */
export function fill(asked) {
  byId(`task-${asked.task}`).checked = true;
  byId("hex").checked = Boolean(asked.hex) && asked.hex !== "0";
  for (const field of [...COMMON_FIELDS, ...OWN_FIELDS]) byId(field).value = asked[field] ?? "";
}

/** Shows the fields of the chosen task, and no others. */
export function arrange() {
  const { fields, purpose, story } = chosen();
  for (const field of OWN_FIELDS) byId(`${field}-field`).hidden = !fields.includes(field);
  byId("purpose").textContent = purpose;
  byId("example").textContent = `Example: ${story}`;
}

/** @param {string | null | undefined} faulty */
export function markFault(faulty) {
  for (const field of [...COMMON_FIELDS, ...OWN_FIELDS]) {
    byId(field).ariaInvalid = String(field === faulty);
  }
}

/** @param {Question} asked */
export function toAddress(asked) {
  const pairs = Object.entries(asked).map(([key, text]) => [key, encodeURIComponent(text.toWellFormed())]);
  return `#${pairs.map((pair) => pair.join("=")).join("&")}`;
}

/**
 * Links are typed by hand too, so `x+1` keeps its plus sign, and `x%16` its per cent sign, where
 * what follows that is no escape of a printable character.
 * @param {string} text
 */
function unescaped(text) {
  return text.replace(/(%(?:0[9AD]|[2-9A-F][0-9A-F]))+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** Shows that a form wrote the text: a plus sign is escaped, or one stands before an operator. */
const FORM_ENCODED = /%2B|\+(%3[CDE]|%2[56AF]|\*|mod\b)/i;

/**
 * Several `call`s are joined. Forms write a space as a plus sign, and people mean a plus by it.
 * @param {string} hash
 */
export function fromAddress(hash) {
  /** @type {Question} */
  const asked = Object.create(null);
  const pairs = hash.replace(/^#/, "").split("&").filter(Boolean);
  for (const [, key, raw] of pairs.map((pair) => /^([^=]*)=?(.*)/s.exec(pair) ?? [])) {
    const isFormEncoded = !hash.includes("%20") && (key === "values" || FORM_ENCODED.test(raw));
    const text = unescaped(isFormEncoded ? raw.replaceAll("+", " ") : raw);
    asked[key] = key === "call" && asked.call ? `${asked.call}; ${text}` : text;
  }
  if (asked.seed) asked.from ??= `seed:${asked.seed}`;
  return asked;
}
