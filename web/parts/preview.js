/** The live preview: the daemon renders what it would show, and queues nothing. */
/** @import { Options } from "../core/api.js" */
/** @import { Display, Preview } from "../core/types.js" */
/** @import { Life } from "../core/view.js" */
import { at, call, Problem } from "../core/api.js";
import { sign } from "../core/sign.js";
import { h, reactive } from "../core/view.js";
import { progressBar, warningNotes } from "./controls.js";
import { stage } from "./picture.js";

/**
 * @typedef {object} Request
 * @property {Display} display
 * @property {string} id Differs whenever the picture may.
 * @property {Options} content
 * @property {number} [pause] Milliseconds without a change before it is sent.
 * @property {boolean} [lasting] The same id always gives the same picture, so the reply is kept.
 * @property {Promise<Blob?>} [standIn] A small copy of a large body, for a first look.
 */

/**
 * @typedef {object} State
 * @property {Preview?} result
 * @property {Display?} display The one that `result` is for.
 * @property {Problem?} problem
 * @property {boolean} busy
 * @property {boolean} rough `result` is from the small copy.
 * @property {number} sent Of the upload, from 0 to 1.
 */

const MOST_KEPT = 20;
/** After a first look, so that someone who is still adjusting does not upload the whole file each time. */
const EXACT_PAUSE_MS = 700;

/** @param {number} ms */
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * @param {Life} life
 * @param {() => Request?} wanted
 * @param {() => boolean} isPaused While it is, the picture stays and the network is left to others.
 */
export function livePreview(life, wanted, isPaused = () => false) {
  /** @type {State} */
  const state = reactive({ result: null, display: null, problem: null, busy: false, rough: false, sent: 0 });
  /** @type {Map<string, Preview>} */
  const kept = new Map();
  let control = new AbortController();

  /**
   * @param {Request} request
   * @param {AbortSignal} signal
   * @returns {Promise<Preview>}
   */
  async function render({ display, content, pause = 250, standIn }, signal) {
    const path = at`displays/${display.name}/preview`;
    await sleep(pause);
    const small = await standIn;
    if (small) {
      /** @type {Preview} */
      const result = await call("POST", path, { ...content, body: small, signal });
      signal.throwIfAborted();
      Object.assign(state, { result, display, problem: null, rough: true });
      await sleep(EXACT_PAUSE_MS);
    }
    return call("POST", path, { ...content, signal, onProgress: (share) => (state.sent = share) });
  }

  function currentId() {
    const request = wanted();
    return request ? `${request.display.name} ${request.id}` : "";
  }

  async function update() {
    const request = wanted();
    const id = currentId();
    control.abort();
    const { signal } = (control = new AbortController());
    if (isPaused()) return Object.assign(state, { sent: 0 });
    Object.assign(state, { busy: Boolean(request), sent: 0 });
    if (!request) return Object.assign(state, { result: null, problem: null, rough: false });
    try {
      const result = kept.get(id) ?? (await render(request, signal));
      signal.throwIfAborted();
      if (request.lasting) kept.set(id, result);
      for (const old of kept.keys()) if (kept.size > MOST_KEPT) kept.delete(old);
      Object.assign(state, { result, display: request.display, problem: null, busy: false, rough: false });
    } catch (error) {
      if (!signal.aborted) Object.assign(state, { problem: Problem.from(error), busy: false, rough: false });
    }
  }

  life.watch(() => `${currentId()} ${sign.connections} ${isPaused()}`, update);
  life.atEnd(() => control.abort());
  return state;
}

/** @param {State} state */
function caption({ result, problem, busy, rough }) {
  if (rough) return "A first look; refining…";
  if (busy) return "Rendering…";
  if (problem) return result ? "The last preview that worked" : "No preview";
  return result ? "Exact preview" : "Preview";
}

/**
 * @param {State} state
 * @param {Display} chosen
 * @param {string} instead What the empty panel says.
 */
export function previewView(state, chosen, instead) {
  const { result, problem, busy, sent } = state;
  const display = (result && state.display) || chosen;
  const url = result ? `data:image/png;base64,${result.png}` : "";
  // A failing source is explained beside its data.
  const sourceErrors = Object.values(result?.sources ?? {}).map(({ error }) => error);
  const warnings = (result?.warnings ?? []).filter(
    (text) => !sourceErrors.some((error) => error && text.includes(error)),
  );
  return h(
    "div.preview",
    { "aria-busy": busy },
    stage(
      { display, url, alt: `Preview on ${display.name}`, zooms: true, instead: !busy && instead },
      { class: { outdated: problem, loading: busy && !result } },
    ),
    busy && sent > 0 && sent < 1 && progressBar("Upload for the preview", sent),
    h("p.caption", h("span", caption(state)), h("span", `${display.name} · ${display.width} × ${display.height}`)),
    !problem && warnings.length > 0 && h("div.stack.tight", warningNotes(warnings)),
  );
}
