/** @import { Display, Job } from "../core/types.js" */
/** @import { Choices } from "../parts/controls.js" */
import { at } from "../core/api.js";
import { go } from "../core/router.js";
import { follow } from "../core/follow.js";
import { chosenDisplay } from "../core/sign.js";
import { capital, factLine, jobTitle, sentence } from "../core/text.js";
import { formatTime } from "../core/time.js";
import { component, h, reactive } from "../core/view.js";
import {
  button,
  displayMenu,
  emptyState,
  field,
  linkButton,
  note,
  pageHead,
  pending,
  warningNotes,
} from "../parts/controls.js";
import { cancelJob, jobPicture, showNow } from "../parts/jobs.js";
import { picture } from "../parts/picture.js";

const PAGE_SIZE = 24;
const MOST_JOBS = 10_000;
/** @type {Record<Job["state"], string>} */
const STATES = {
  queued: "Waiting",
  refreshing: "Refreshing",
  shown: "Shown",
  superseded: "Replaced",
  expired: "Expired",
  cancelled: "Cancelled",
  failed: "Failed",
};
/** @type {Choices} */
const FILTERS = [["", "All"], ...Object.entries(STATES)];

/**
 * @param {Display} display
 * @param {Job} job
 */
function tile(display, job) {
  const title = jobTitle(job);
  const time = job.finished_at ?? job.expected_at ?? job.at ?? job.created_at;
  const again = () => showNow(display.name, title, { job: job.id, label: job.label ?? "" });
  const action =
    job.state === "queued"
      ? button("Cancel", () => cancelJob(job), { class: "small", "aria-label": `Cancel ${title}` })
      : job.has_preview &&
        button("Show again", again, { icon: "refresh", class: "small", "aria-label": `Show again: ${title}` });
  return h(
    "li.card.tile",
    { key: job.id },
    picture({
      display,
      source: jobPicture(job),
      alt: `Picture of ${title}`,
      zooms: true,
      instead: job.kind === "refresh" ? "Redraw" : "Not kept",
    }),
    h(
      "div.card-body.stack.tight",
      h("div", h("h2.name", title), h("p.hint", factLine(capital(formatTime(time)), `job ${job.id}`))),
      job.error && note("warning", sentence(job.error)),
      warningNotes(job.warnings),
      h("div.row.spread.foot", h("span.badge", { class: job.state }, STATES[job.state]), action),
    ),
  );
}

export const historyPage = component(
  /** @param {() => {parts: string[]}} props */ (props, life) => {
    const state = reactive({ limit: PAGE_SIZE });
    const filter = () => (Object.hasOwn(STATES, props().parts[0]) ? props().parts[0] : "");
    /** @type {ReturnType<typeof follow<{jobs: Job[]}>>} */
    const list = follow(
      life,
      () =>
        at`displays/${chosenDisplay().name}/jobs?limit=${Math.min(state.limit + 1, MOST_JOBS)}` +
        (filter() && `&state=${filter()}`),
      () => [`job:${chosenDisplay().name}`],
    );

    function body() {
      if (!list.value) return pending(list);
      const { jobs } = list.value;
      if (jobs.length === 0) {
        return emptyState(
          "history",
          "Nothing here yet",
          "Pictures and messages appear here once they are sent.",
          linkButton("Send something", "send", { class: "primary" }),
        );
      }
      return [
        h(
          "ul.tiles",
          jobs.slice(0, state.limit).map((job) => tile(chosenDisplay(), job)),
        ),
        jobs.length > state.limit &&
          h(
            "div.row.centre",
            button("Show older", () => (state.limit += PAGE_SIZE)),
          ),
      ];
    }

    return () =>
      h(
        "div.page",
        pageHead(
          "History",
          "What was sent, newest first.",
          displayMenu("Display"),
          h(
            "div.inline",
            field("state", "State", filter(), (value) => go(`history/${value}`), { choices: FILTERS }),
          ),
        ),
        body(),
      );
  },
);
