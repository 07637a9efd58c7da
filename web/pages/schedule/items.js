/** Playlist items, between the many spellings that the API stores and what the form edits. */

export const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/**
 * @typedef {object} Item
 * @property {number} id
 * @property {string} kind "dashboard" or "asset"
 * @property {string} name
 * @property {string} duration As written; empty for the default.
 * @property {boolean} timed Whether it has a window.
 * @property {string[]} days
 * @property {string} from "08:00" or "08:00:30"; empty for midnight.
 * @property {string} until
 * @property {string} start_date Always with a year, as a date field needs one.
 * @property {string} end_date
 * @property {boolean} yearly Whether those years count for nothing.
 * @property {string} priority Empty for the default.
 * @property {Record<string, unknown>} options Render options, kept as they are.
 */

export const DEFAULT_PRIORITY = 5;
/** Any leap year would do. */
const LEAP_YEAR = "2028";

let count = 0;

/** @param {string} text "mon", "Mon-Fri", "sat, sun", "weekdays"... */
function readDays(text) {
  /** @type {Record<string, string>} */
  const groups = { weekdays: "mon-fri", weekend: "sat-sun", weekends: "sat-sun", daily: "mon-sun" };
  return text
    .toLowerCase()
    .split(",")
    .flatMap((range) => {
      const ends = (groups[range.trim()] ?? range).split("-");
      const [first, last = first] = ends.map((word) =>
        DAYS.findIndex((day) => day.startsWith(word.trim().slice(0, 2))),
      );
      return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, step) => DAYS[(first + step) % 7]);
    });
}

/** @param {string} text "08:00", "8.00.30", "24:00", "6:30 pm" */
function readTime(text) {
  if (!text) return "";
  const [hour, minute = 0, second = 0] = (text.match(/\d+/g) ?? []).map(Number);
  const half = text.match(/([ap])m/i)?.[1].toLowerCase();
  const parts = [half ? (hour % 12) + (half === "p" ? 12 : 0) : hour % 24, minute, ...(second ? [second] : [])];
  return parts.map((part) => String(part).padStart(2, "0")).join(":");
}

/** @param {string} text */
function isYearly(text) {
  return text.match(/\d+/g)?.length === 2;
}

/** @param {string} text */
function readDate(text) {
  const date = (text.match(/\d+/g) ?? []).map((part) => part.padStart(2, "0")).join("-");
  return isYearly(text) ? `${date === "02-29" ? LEAP_YEAR : new Date().getFullYear()}-${date}` : date;
}

/**
 * An item's first and last day as they are stored: "2026-12-24", "12-24" for every year, or empty.
 * @param {Item} item
 */
export function datesOf({ start_date: first, end_date: last, yearly }) {
  return [first, last].map((date) => (yearly ? date.slice(-5) : date));
}

/**
 * @param {Record<string, unknown>} stored
 * @returns {Item}
 */
export function readItem(stored) {
  const given = Object.entries(stored).filter(([, value]) => value !== null);
  const { dashboard, asset, duration, days, from, until, start_date, end_date, priority, ...options } =
    Object.fromEntries(given.map(([key, value]) => [key.trim().toLowerCase().replace("-", "_"), value]));
  const text = (/** @type {unknown} */ value) => String(value ?? "").trim();
  return {
    id: ++count,
    kind: dashboard === undefined ? "asset" : "dashboard",
    name: text(dashboard ?? asset),
    duration: text(duration),
    timed: [days, from, until, start_date, end_date].some((value) => value !== undefined),
    days: readDays(text(days ?? "daily")),
    from: readTime(text(from)),
    until: readTime(text(until)),
    start_date: readDate(text(start_date)),
    end_date: readDate(text(end_date)),
    yearly: isYearly(text(start_date ?? end_date)),
    priority: text(priority),
    options,
  };
}

/** @param {Item} item */
export function writeItem(item) {
  const { kind, name, duration, timed, days, from, until, priority, options } = item;
  const [start_date, end_date] = datesOf(item);
  // The days are written even when they are all seven: they alone may be what makes it a window.
  const window = timed && { days: DAYS.filter((day) => days.includes(day)), from, until, start_date, end_date };
  const entries = Object.entries({
    [kind]: name,
    duration,
    ...window,
    priority: priority && Number(priority),
    ...options,
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== ""));
}
