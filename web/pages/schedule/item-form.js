/** @import { Choices } from "../../parts/controls.js" */
/** @import { Node } from "../../core/view.js" */
/** @import { Item } from "./items.js" */
import { capital } from "../../core/text.js";
import { spellDuration } from "../../core/time.js";
import { h } from "../../core/view.js";
import { checkbox, chips, disclosure, field, segments } from "../../parts/controls.js";
import { DITHERS, FITS, ROTATIONS } from "../../parts/look.js";
import { datesOf, DAYS, DEFAULT_PRIORITY } from "./items.js";

/** @type {Choices} */
const DURATIONS = [
  ["5m", "5 min"],
  ["10m", "10 min"],
  ["", "15 min"],
  ["30m", "30 min"],
  ["1h", "1 hour"],
  ["2h", "2 hours"],
  ["4h", "4 hours"],
  ["12h", "12 hours"],
  ["1d", "1 day"],
];

const ALONE = "7";
/** @type {Choices} */
const PRIORITIES = [
  [ALONE, "Shows alone"],
  ["", "Takes turns"],
  ["3", "Gives way"],
];

/**
 * @param {Choices} choices
 * @param {string} value
 * @param {string} label
 * @returns {Choices}
 */
function including(choices, value, label) {
  return choices.some(([known]) => known === value) ? choices : [[value, label], ...choices];
}

/** @param {Item} item */
function priorityOf({ priority }) {
  return Number(priority) === DEFAULT_PRIORITY ? "" : priority;
}

/** @param {string} priority */
function describePriority(priority) {
  return PRIORITIES.find(([value]) => value === priority)?.[1] ?? `Priority ${priority}`;
}

/** @param {string} duration */
function describeDuration(duration) {
  return DURATIONS.find(([value]) => value === duration)?.[1] ?? spellDuration(duration);
}

/** @param {string[]} days */
function describeDays(days) {
  const names = DAYS.filter((day) => days.includes(day));
  /** @type {Record<string, string>} */
  const groups = {
    [String(DAYS)]: "Every day",
    [String(DAYS.slice(0, 5))]: "Weekdays",
    [String(DAYS.slice(5))]: "Weekends",
    "": "No day",
  };
  return groups[String(names)] ?? names.map(capital).join(", ");
}

/** @param {Item} item */
export function describeItem(item) {
  const { timed, days, from, until, yearly, duration } = item;
  const [first, last] = datesOf(item);
  const window = [
    describeDays(days),
    (from || until) && `${from || "00:00"}–${until || "24:00"}`,
    first && `from ${first}`,
    last && `to ${last}`,
    yearly && (first || last) && "each year",
  ];
  const priority = priorityOf(item) && describePriority(item.priority);
  const facts = [timed ? window.filter(Boolean).join(" ") : "Any free time", describeDuration(duration), priority];
  return facts.filter(Boolean).join(" · ");
}

/**
 * An item that gets dates is meant to stand out on them, unless its owner has said otherwise.
 * @param {Item} item
 * @param {"from" | "until" | "start_date" | "end_date"} key
 * @param {string} value
 */
function setMoment(item, key, value) {
  const isDated = () => Boolean(item.start_date || item.end_date);
  const wasDated = isDated();
  item[key] = value;
  if (isDated() !== wasDated && item.priority === (wasDated ? ALONE : "")) item.priority = wasDated ? "" : ALONE;
}

/** @param {Item} item */
function priorityField(item) {
  const chosen = priorityOf(item);
  // A choice of the default is written out, so that dates no longer change it.
  const choose = (/** @type {string} */ value) => (item.priority = value || String(DEFAULT_PRIORITY));
  const choices = including(PRIORITIES, chosen, describePriority(chosen));
  return segments(`priority-${item.id}`, "When other items are due too", choices, chosen, choose);
}

/**
 * @param {Item} item
 * @param {(key: string) => string?} errorOf
 */
function windowFields(item, errorOf) {
  /** @type {(key: "from" | "until" | "start_date" | "end_date", label: string, type: string) => Node} */
  const moment = (key, label, type) =>
    field(`${key}-${item.id}`, label, item[key], (value) => setMoment(item, key, value), {
      type,
      error: errorOf(key),
      step: type === "time" && item[key].length > 5 ? 1 : null,
    });
  const overnight = item.until > "00:00" && item.until <= item.from;
  return [
    chips(
      "Days",
      DAYS.map((day) => [day, capital(day)]),
      item.days,
      (days) => (item.days = days),
    ),
    item.days.length === 0 && h("p.hint.wrong", "Choose at least one day."),
    h("div.pair", moment("from", "From", "time"), moment("until", "Until", "time")),
    h("p.hint", overnight ? "It runs overnight, into the next day." : "Leave both empty for the whole day."),
    h(
      "div.pair",
      moment("start_date", "First day (optional)", "date"),
      moment("end_date", "Last day (optional)", "date"),
    ),
    (item.start_date || item.end_date) && checkbox("Every year", item.yearly, (yearly) => (item.yearly = yearly)),
  ];
}

/** @param {Item} item */
function lookFields(item) {
  const get = (/** @type {string} */ key, /** @type {string} */ plain) =>
    String(item.options[key] ?? plain).toLowerCase();
  const set = (/** @type {string} */ key) => (/** @type {string} */ value) =>
    (item.options = { ...item.options, [key]: value });
  return disclosure(
    "Picture options",
    segments(`fit-${item.id}`, "Fit", FITS, get("fit", "contain"), set("fit")),
    segments(`rotate-${item.id}`, "Rotation", ROTATIONS, get("rotate", "0"), set("rotate")),
    field(`dither-${item.id}`, "Dither", get("dither", "auto"), set("dither"), { choices: DITHERS }),
  );
}

/**
 * @param {Item} item Changed in place.
 * @param {Choices} contents Values are "dashboard/NAME" and "asset/NAME".
 * @param {(key: string) => string?} errorOf
 */
export function itemForm(item, contents, errorOf) {
  const content = `${item.kind}/${item.name}`;
  return [
    h(
      "div.pair.uneven",
      field(`content-${item.id}`, "Show", content, (value) => ([item.kind, item.name] = value.split("/")), {
        choices: including(contents, content, item.name),
        error: errorOf(item.kind),
      }),
      field(`duration-${item.id}`, "Each turn", item.duration, (value) => (item.duration = value), {
        choices: including(DURATIONS, item.duration, describeDuration(item.duration)),
        error: errorOf("duration"),
      }),
    ),
    segments(
      `timed-${item.id}`,
      "When",
      [
        ["", "Any free time"],
        ["yes", "At set times"],
      ],
      item.timed ? "yes" : "",
      (value) =>
        Object.assign(item, { timed: Boolean(value), priority: value && (item.start_date || item.end_date) && ALONE }),
    ),
    item.timed ? windowFields(item, errorOf) : h("p.hint", "Whenever no item with set times is due."),
    (item.timed || priorityOf(item)) && priorityField(item),
    item.kind === "asset" && lookFields(item),
  ];
}
