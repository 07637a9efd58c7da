/** @import { Display } from "../../core/types.js" */
/** @import { Item } from "./items.js" */
/** @import { Stretch } from "./plan.js" */
import { clock, DAY_MS, DAY_SECONDS, formatClock, formatDate, wallNow } from "../../core/time.js";
import { component, h, reactive } from "../../core/view.js";
import { iconButton } from "../../parts/controls.js";
import { planDay } from "./plan.js";

const TINTS = 8;
/** More items than this that take turns are drawn as one. */
const MOST_LANES = 4;

/**
 * The class that gives an item its colour.
 * @param {number} place
 */
export function tintOf(place) {
  return `tint-${place % TINTS}`;
}

/** @param {number} seconds */
function percent(seconds) {
  return `${(100 * seconds) / DAY_SECONDS}%`;
}

/**
 * @param {Stretch} stretch
 * @param {Item[]} items
 */
function stretchView({ from, until, items: places, quiet }, items) {
  const names = places.map((place) => items[place].name).join(", ");
  const what = quiet ? "quiet hours" : places.length > 1 ? `${names} in turn` : names || "the picture stays";
  const title = `${formatClock(from * 1000)}–${until < DAY_SECONDS ? formatClock(until * 1000) : "24:00"} ${what}`;
  const lanes =
    places.length > MOST_LANES
      ? h("span.lane", { "aria-hidden": true }, `${places.length} items`)
      : places.map((place) =>
          h(
            "span.lane",
            { class: tintOf(place), "aria-hidden": true },
            h("b", place + 1),
            h("span", items[place].name),
          ),
        );
  return h(
    "li",
    {
      class: { quiet, crowded: places.length > 2 },
      title,
      style: { left: percent(from), width: percent(until - from) },
    },
    lanes,
    h("span.unseen", title),
  );
}

const nowMark = component(
  () => () =>
    h("span.now", {
      "data-second": Math.floor(clock.now / 1000),
      style: { left: percent((wallNow() % DAY_MS) / 1000) },
    }),
);

export const weekView = component(
  /** @param {() => {display: Display, items: Item[]}} props */ (props) => {
    const state = reactive({ weeks: 0 });
    return () => {
      const { display, items } = props();
      const today = Math.floor(wallNow() / DAY_MS);
      const days = Array.from({ length: 7 }, (_, index) => today + 7 * state.weeks + index);
      return h(
        "section.card.padded.stack",
        { "aria-labelledby": "week" },
        h(
          "div.row.close",
          h(
            "div.grow",
            h("h2", { id: "week" }, "The week"),
            h(
              "p.hint",
              { "aria-live": "polite" },
              `${formatDate(days[0] * DAY_MS)} to ${formatDate(days[6] * DAY_MS)}`,
            ),
          ),
          iconButton("left", "The week before", () => state.weeks--, { off: state.weeks === 0 }),
          iconButton("right", "The week after", () => state.weeks++),
        ),
        h(
          "div.week",
          h(
            "div.hours",
            { "aria-hidden": true },
            ["00", "06", "12", "18", "24"].map((hour) => h("span", hour)),
          ),
          days.map((day) => {
            const date = formatDate(day * DAY_MS);
            return h(
              "div.day",
              { key: day, class: { today: day === today } },
              h("span", { "aria-hidden": true }, date.replace(/ \w+$/, "")),
              h(
                "div.track",
                h(
                  "ul",
                  { "aria-label": date },
                  planDay(items, display.quiet_hours, day).map((stretch) => stretchView(stretch, items)),
                ),
                day === today && nowMark({}),
              ),
            );
          }),
        ),
        h(
          "p.hint",
          "Stacked items take turns. In a gap, the picture stays.",
          display.quiet_hours && ` Hatched: quiet hours, ${display.quiet_hours.replace("-", "–")}.`,
        ),
      );
    };
  },
);
