/** The refreshes that the daemon plans for the next 24 hours. */
/** @import { Step } from "../../core/types.js" */
import { at } from "../../core/api.js";
import { follow } from "../../core/follow.js";
import { capital, counted, plainReason, sentence } from "../../core/text.js";
import { DAY_MS, formatTime, instantNow } from "../../core/time.js";
import { component, h, reactive } from "../../core/view.js";
import { button, pending } from "../../parts/controls.js";

const FIRST_ROWS = 6;
const MORE_ROWS = 50;
/** The daemon plans no further. */
const MOST_STEPS = 1500;

/**
 * Steps in a row that have the same reason, as one.
 * @param {Step[]} steps
 */
function runsOf(steps) {
  /** @type {Step[][]} */
  const runs = [];
  for (const step of steps) {
    if (runs.at(-1)?.[0].reason === step.reason) runs.at(-1)?.push(step);
    else runs.push([step]);
  }
  return runs;
}

/** @param {Step[]} steps */
function strip(steps) {
  const now = instantNow();
  const places = new Set(steps.map((step) => Math.max(0, Math.round((600 * (Date.parse(step.at) - now)) / DAY_MS))));
  return h(
    "div",
    { "aria-hidden": true },
    h(
      "svg.strip",
      { viewBox: "-2 0 604 20", preserveAspectRatio: "none" },
      h("path", { d: [...places].map((x) => `M${x} 3v14`).join("") }),
    ),
    h(
      "div.hours",
      ["now", "+6 h", "+12 h", "+18 h", "+24 h"].map((label) => h("span", label)),
    ),
  );
}

export const timelineView = component(
  /** @param {() => {name: string, unsaved: boolean}} props */ (props, life) => {
    const { name } = props();
    const state = reactive({ rows: FIRST_ROWS });
    /** @type {ReturnType<typeof follow<{timeline: Step[]}>>} */
    const plan = follow(
      life,
      () => at`displays/${name}/timeline`,
      () => [`display:${name}`, `playlist:${name}`, `job:${name}`, "dashboard"],
    );

    /** @param {Step[]} steps */
    function body(steps) {
      const runs = runsOf(steps);
      return [
        strip(steps),
        h(
          "ol.timeline",
          runs
            .slice(0, state.rows)
            .map((run) =>
              h(
                "li",
                h("time", { datetime: run[0].at }, capital(formatTime(run[0].at))),
                h(
                  "span",
                  sentence(plainReason(run[0].reason)),
                  run.length > 1 && h("span.hint", `${run.length} times, until ${formatTime(run[run.length - 1].at)}.`),
                ),
              ),
            ),
        ),
        runs.length > state.rows &&
          h(
            "div",
            button("Show more", () => (state.rows += MORE_ROWS), { class: "small" }),
          ),
      ];
    }

    return () => {
      const steps = plan.value?.timeline;
      const total =
        steps &&
        `${steps.length >= MOST_STEPS ? "The first " : ""}${counted(steps.length, "refresh", "refreshes")} planned`;
      return h(
        "section.card.padded.stack",
        { "aria-labelledby": "timeline" },
        h(
          "div",
          h("h2", { id: "timeline" }, "The next 24 hours"),
          total && h("p.hint", total, props().unsaved ? ", by the playlist as it was saved." : "."),
        ),
        steps ? steps.length > 0 && body(steps) : pending(plan),
      );
    };
  },
);
