/**
 * The sign's time. The browser's own clock and zone are never used.
 *
 * A "wall" time is what the sign's clock reads, in milliseconds as if its zone were UTC. The API
 * writes times in the sign's zone, so dropping a time's offset gives its wall time.
 */
import { reactive } from "./view.js";

export const DAY_SECONDS = 86_400;
export const DAY_MS = DAY_SECONDS * 1000;

export const clock = reactive({ now: 0, zone: "" });
let lead = 0;
let offset = 0;

/** @param {string} time RFC 3339 */
export function wallOf(time) {
  return Date.parse(time.replace(/(Z|[+-]\d\d:\d\d)$/, "") + "Z");
}

/** The sign's present instant. Unlike `clock.now`, reading it does not redraw each second. */
export function instantNow() {
  return performance.now() + lead;
}

export function wallNow() {
  return instantNow() + offset;
}

/**
 * @param {string} time The sign's present time.
 * @param {string?} zone
 */
export function setClock(time, zone) {
  lead = Date.parse(time) - performance.now();
  offset = wallOf(time) - Date.parse(time);
  clock.now = instantNow();
  clock.zone = zone?.replaceAll("_", " ") ?? `UTC${time.slice(-6)}`;
}

setInterval(() => (clock.now = instantNow()), 1000);

/** @param {string} time */
export function secondsUntil(time) {
  return (Date.parse(time) - clock.now) / 1000;
}

/**
 * "2026-12-24T18:00", as the API and a datetime-local field take it.
 * @param {number} wall
 */
export function formatLocal(wall) {
  return new Date(wall).toISOString().slice(0, 16);
}

/** @param {number} wall */
export function formatClock(wall) {
  return formatLocal(wall).slice(11);
}

const DATE = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", weekday: "short", day: "numeric", month: "short" });

/** @param {number} wall */
export function formatDate(wall) {
  return DATE.format(wall).replace(",", "");
}

/**
 * "14:05" for today, "tomorrow 06:00", "Thu 24 Dec 18:00".
 * @param {string} time
 */
export function formatTime(time) {
  const wall = wallOf(time);
  const days = Math.floor(wall / DAY_MS) - Math.floor(wallNow() / DAY_MS);
  const year = Math.abs(days) > 180 ? ` ${time.slice(0, 4)}` : "";
  const day = ["yesterday ", "", "tomorrow "][days + 1] ?? `${formatDate(wall)}${year} `;
  return day + formatClock(wall);
}

/**
 * A duration as it was stored, such as "15m" or "90", in the console's words.
 * @param {string} text
 */
export function spellDuration(text) {
  return text.replace(/^(\d+)([smhd]?)$/, (_, count, unit) => `${count} ${unit === "m" ? "min" : unit || "s"}`);
}

/**
 * Worded as the daemon words it: "94 s", "12 min", "3 h 5 min", "4 days".
 * @param {number} exact Seconds.
 */
export function formatDuration(exact) {
  const seconds = Math.max(0, Math.ceil(exact));
  const minutes = Math.round(seconds / 60);
  if (seconds < 300) return `${seconds} s`;
  if (minutes < 60) return `${minutes} min`;
  if (minutes >= 72 * 60) return `${Math.floor(minutes / (24 * 60))} days`;
  return `${Math.floor(minutes / 60)} h${minutes % 60 ? ` ${minutes % 60} min` : ""}`;
}
