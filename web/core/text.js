/** @import { Job } from "./types.js" */

/** @param {string} text */
export function capital(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * One of the daemon's messages as a sentence. One that starts with a key or a path keeps its case.
 * @param {string} text
 */
export function sentence(text) {
  return (/^[a-z]+[ ,]/.test(text) ? capital(text) : text) + (/[.?!]$/.test(text) ? "" : ".");
}

/**
 * @param {number} count
 * @param {string} one
 */
export function counted(count, one, many = `${one}s`) {
  return `${count.toLocaleString("en-GB")} ${count === 1 ? one : many}`;
}

/** @param {number} bytes */
export function formatSize(bytes) {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  const size = bytes / 1024 ** power;
  return `${Number(size.toFixed(size < 10 ? 1 : 0))}\u00a0${["bytes", "KiB", "MiB", "GiB"][power]}`;
}

/**
 * Why the daemon plans a refresh, without the key that an administrator would look up.
 * @param {string} reason
 */
export function plainReason(reason) {
  return reason.replace(" (max_interval)", "").replace(/"([\w.-]+)"/g, "“$1”");
}

/**
 * Short facts on one line, which breaks only between them.
 * @param {unknown[]} facts Empty ones are left out.
 */
export function factLine(...facts) {
  return facts
    .filter(Boolean)
    .map((fact) => String(fact).replaceAll(" ", "\u00a0"))
    .join("\u00a0· ");
}

/** @param {Job} job */
export function jobTitle(job) {
  return (
    job.label || { picture: "Picture", layout: "Layout", refresh: "Refresh", clear: "Clear", alert: "Alert" }[job.kind]
  );
}

export const NAME_RULE = "Letters, digits, dots, hyphens and underscores, with no spaces.";

/** @param {string} name */
export function isName(name) {
  return /^\w[\w.-]{0,63}$/.test(name);
}

/**
 * The nearest name that an asset or a dashboard may have: "Café menu" gives "Cafe-menu".
 * @param {string} text
 */
export function toName(text) {
  const plain = text.normalize("NFKD").replace(/\p{M}/gu, "");
  return plain
    .replace(/[^\w.-]+/g, "-")
    .replace(/^[.-]+|-+$/g, "")
    .slice(0, 60);
}

/**
 * @param {string} name
 * @param {string[]} taken
 */
export function unusedName(name, taken) {
  let unused = name;
  for (let number = 2; taken.includes(unused); number++) unused = `${name}-${number}`;
  return unused;
}

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export function isObject(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
