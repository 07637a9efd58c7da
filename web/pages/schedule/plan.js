/** Which items take turns at each time of a day, by the rules of the daemon's playlists. */
/** @import { Item } from "./items.js" */
import { DAY_MS, DAY_SECONDS, formatLocal } from "../../core/time.js";
import { datesOf, DAYS, DEFAULT_PRIORITY } from "./items.js";

/** @typedef {{from: number, until: number}} Span Seconds from a day's midnight. */
/** @typedef {Span & {items: number[], quiet: boolean}} Stretch `items` are places in the playlist. */

/** @param {string} time */
function secondsOf(time) {
  const [hour = 0, minute = 0, second = 0] = time.split(":").map(Number);
  return hour * 3600 + minute * 60 + second;
}

/**
 * A window may run overnight, and belongs to the day it starts on.
 * @param {string} from
 * @param {string} until
 * @param {number} day Counted from 1970.
 * @param {(day: number) => boolean} opens
 * @returns {Span[]}
 */
function spansOn(from, until, day, opens) {
  const start = secondsOf(from);
  const end = secondsOf(until) + (secondsOf(until) <= start ? DAY_SECONDS : 0);
  return [-1, 0]
    .filter((shift) => opens(day + shift))
    .map((shift) => ({ from: start + shift * DAY_SECONDS, until: end + shift * DAY_SECONDS }));
}

/**
 * @param {Item} item
 * @param {number} day
 */
function opensOn(item, day) {
  const [first, last] = datesOf(item);
  const date = formatLocal(day * DAY_MS).slice(item.yearly ? 5 : 0, 10);
  const limits = [date >= first, !last || date <= last];
  const spansNewYear = item.yearly && last && last < first;
  // 1970 began on a Thursday.
  return (
    item.timed &&
    item.days.includes(DAYS[(day + 3) % 7]) &&
    (spansNewYear ? limits.some(Boolean) : limits.every(Boolean))
  );
}

/**
 * @param {number[]} places
 * @param {Item[]} items
 */
function highestOf(places, items) {
  const priorityOf = (/** @type {number} */ place) => Number(items[place].priority || DEFAULT_PRIORITY);
  const highest = Math.max(...places.map(priorityOf));
  return places.filter((place) => priorityOf(place) === highest);
}

/**
 * @param {Item[]} items
 * @param {string?} quietHours Such as "22:00-06:00".
 * @param {number} day Counted from 1970.
 * @returns {Stretch[]} From midnight to midnight.
 */
export function planDay(items, quietHours, day) {
  const windows = items.map((item) => spansOn(item.from, item.until, day, (start) => opensOn(item, start)));
  const [quietFrom, quietUntil] = quietHours?.split("-") ?? [];
  const quiet = quietHours ? spansOn(quietFrom, quietUntil, day, () => true) : [];
  const edges = [...windows.flat(), ...quiet].flatMap(({ from, until }) => [from, until]);
  const starts = [...new Set([0, ...edges])].filter((edge) => edge >= 0 && edge < DAY_SECONDS).sort((a, b) => a - b);
  const places = [...items.keys()];
  /** @type {Stretch[]} */
  const stretches = [];
  for (const from of starts) {
    const covers = (/** @type {Span} */ span) => span.from <= from && from < span.until;
    const open = places.filter((place) => windows[place].some(covers));
    const isQuiet = quiet.some(covers);
    const turns = isQuiet
      ? []
      : highestOf(open.length > 0 ? open : places.filter((place) => !items[place].timed), items);
    const last = stretches.at(-1);
    if (last && last.quiet === isQuiet && String(last.items) === String(turns)) continue;
    if (last) last.until = from;
    stretches.push({ from, until: DAY_SECONDS, items: turns, quiet: isQuiet });
  }
  return stretches;
}
