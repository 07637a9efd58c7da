/** What is known of the sign, kept current by its events. */
/** @import { Display, Job } from "./types.js" */
import { call, needsToken, Problem } from "./api.js";
import { readEvents } from "./events.js";
import { forgetToken, recallDisplay, session } from "./session.js";
import { setClock } from "./time.js";
import { reactive } from "./view.js";

/** Temperatures, the ages of sources and the end of summer time come with no event. */
const REREAD_MS = 60_000;
const RETRY_MS = [500, 1000, 2000, 5000];

export const sign = reactive({
  connection: /** @type {"connecting" | "live" | "lost"} */ ("connecting"),
  /** Why the sign refuses the connection, if it says. */
  refusal: "",
  displays: /** @type {Display[]} */ ([]),
  chosen: recallDisplay(),
  /** Events seen, by topic: "asset", "dashboard", "job:DISPLAY", "playlist:DISPLAY"... */
  changes: /** @type {Record<string, number>} */ ({}),
  connections: 0,
});

/** The display that a page about one display shows. */
export function chosenDisplay() {
  return sign.displays.find(({ name }) => name === sign.chosen) ?? sign.displays[0];
}

/**
 * Differs after each event on these topics, and after a reconnection, which may have missed some.
 * @param {string[]} topics
 */
export function version(...topics) {
  return [sign.connections, ...topics.map((topic) => sign.changes[topic] ?? 0)].join(".");
}

/** @param {string[]} topics */
function noteChange(...topics) {
  const counts = topics.map((topic) => [topic, (sign.changes[topic] ?? 0) + 1]);
  sign.changes = Object.freeze({ ...sign.changes, ...Object.fromEntries(counts) });
}

/** @param {Display} display */
function noteDisplay(display) {
  const index = sign.displays.findIndex(({ name }) => name === display.name);
  sign.displays.splice(index < 0 ? sign.displays.length : index, 1, display);
  setClock(display.time, display.timezone);
  noteChange(`display:${display.name}`);
}

/**
 * @param {string} type
 * @param {unknown} data
 */
function noteEvent(type, data) {
  if (type === "display") noteDisplay(/** @type {Display} */ (data));
  else if (type === "job") noteChange(`job:${/** @type {Job} */ (data).display}`);
  else noteChange(type, `${type}:${/** @type {{name: string}} */ (data).name}`);
}

async function rereadDisplays() {
  const before = sign.changes;
  /** @type {{displays: Display[]}?} */
  const reply = await call("GET", "displays").catch(() => null);
  if (!reply) return;
  // An event that came meanwhile may be newer than the reply.
  const isNewer = (/** @type {Display} */ { name }) => sign.changes[`display:${name}`] !== before[`display:${name}`];
  const newer = sign.displays.filter(isNewer);
  sign.displays = reply.displays.map((read) => newer.find(({ name }) => name === read.name) ?? Object.freeze(read));
  if (reply.displays[0] && newer.length === 0) setClock(reply.displays[0].time, reply.displays[0].timezone);
}

/** @type {AbortController?} */
let stream = null;
let failures = 0;
let retry = 0;

/** Opens the event stream afresh. A hidden tab holds none, as a browser has six connections a host. */
export async function connect() {
  clearTimeout(retry);
  stream?.abort();
  stream = null;
  if (session.needsToken || (document.hidden && sign.connections > 0)) return;
  const own = (stream = new AbortController());
  const onOpen = () => {
    failures = 0;
    if (sign.connections++ > 0) void rereadDisplays();
    sign.connection = "live";
  };
  const problem = await readEvents(own, onOpen, noteEvent).catch(Problem.from);
  if (stream !== own) return;
  if (problem?.status === 401) return forgetToken();
  sign.connection = "lost";
  sign.refusal = problem?.status ? problem.message : "";
  retry = setTimeout(connect, RETRY_MS[Math.min(failures++, RETRY_MS.length - 1)]);
}

export async function stayConnected() {
  if (!session.token) session.needsToken = await needsToken();
  document.addEventListener("visibilitychange", connect);
  addEventListener("online", connect);
  addEventListener("pageshow", (event) => event.persisted && connect());
  setInterval(() => stream && sign.connection === "live" && !session.needsToken && rereadDisplays(), REREAD_MS);
  void connect();
}
