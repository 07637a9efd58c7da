/** @import { Options } from "../core/api.js" */
/** @import { Job } from "../core/types.js" */
import { at, call } from "../core/api.js";
import { sign } from "../core/sign.js";
import { formatTime, secondsUntil } from "../core/time.js";
import { attempt, notify } from "./overlays.js";
import { storedPicture } from "./picture.js";

/** @param {Job} job */
export function jobPicture(job) {
  return job.has_preview ? storedPicture(at`jobs/${job.id}/preview.png`, job.created_at) : null;
}

/**
 * What became of a job that was just made, as the end of a sentence about it.
 * @param {Job} job
 */
export function jobOutlook(job) {
  if (job.state === "shown") return `is on ${job.display}`;
  if (sign.displays.some(({ name, parked }) => name === job.display && parked))
    return `waits while ${job.display} is parked`;
  if (job.state === "queued" && !job.expected_at) return `is queued for ${job.display}`;
  if (job.expected_at && secondsUntil(job.expected_at) > 60)
    return `is due on ${job.display}: ${formatTime(job.expected_at)}`;
  return `is on its way to ${job.display}`;
}

/**
 * @param {string} display
 * @param {string} title
 * @param {Options["query"]} query What to show.
 */
export function showNow(display, title, query) {
  /** @type {Promise<Job>} */
  const request = call("POST", at`displays/${display}/jobs`, { query });
  return attempt(
    request.then((job) => notify(`“${title}” ${jobOutlook(job)}.`)),
    "",
  );
}

/** @param {Job} job */
export function cancelJob(job) {
  return attempt(call("DELETE", at`jobs/${job.id}`), "Cancelled.");
}
