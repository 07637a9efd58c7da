/** Pictures from the API. An <img> cannot send the token, so each is fetched as a blob. */
/** @import { Options } from "../core/api.js" */
/** @import { Display } from "../core/types.js" */
/** @import { Child } from "../core/view.js" */
import { at, callForFile, Problem } from "../core/api.js";
import { sign } from "../core/sign.js";
import { sentence } from "../core/text.js";
import { component, h, reactive } from "../core/view.js";
import { ask } from "./overlays.js";

/** @typedef {{id: string, load: () => Promise<Blob>}} Source `id` differs for each picture. */

const MOST_KEPT = 100;
/** @type {Map<string, Blob>} */
const kept = new Map();
/** Thumbnails are rendered one at a time, so that a real job never waits behind a page of them. */
let lastRender = Promise.resolve();

/**
 * @param {string} path
 * @param {string} version
 * @returns {Source}
 */
export function storedPicture(path, version = "") {
  return { id: `${path} ${version}`, load: () => callForFile("GET", path) };
}

/**
 * @param {Display} display
 * @param {string} id
 * @param {() => Options | Promise<Options>} content
 * @returns {Source}
 */
export function renderedPicture(display, id, content) {
  return {
    id: `render ${display.name} ${display.model} ${display.width} ${id}`,
    load: async () => callForFile("POST", at`displays/${display.name}/preview`, await content()),
  };
}

/**
 * @param {Source} source
 * @param {() => boolean} isWanted Asked when its turn comes.
 * @returns {Promise<Blob?>}
 */
async function obtain({ id, load }, isWanted) {
  const take = () => kept.get(id) ?? (isWanted() ? load() : null);
  const queued = !kept.has(id) && id.startsWith("render ");
  const loading = queued ? lastRender.then(take) : Promise.resolve(take());
  if (queued)
    lastRender = loading.then(
      () => {},
      () => {},
    );
  const blob = await loading;
  if (blob) kept.set(id, blob);
  for (const old of kept.keys()) if (kept.size > MOST_KEPT) kept.delete(old);
  return blob;
}

/**
 * @param {Display} display
 * @param {string} url
 * @param {string} alt
 */
function showActualPixels({ width, height }, url, alt) {
  const scale = Math.max(1, Math.floor(Math.min(640 / width, 640 / height)));
  const style = { width: `${width * scale}px` };
  return ask(alt, () =>
    h("div.pixels", { tabindex: 0, role: "group", "aria-label": "Every pixel" }, h("img", { src: url, alt, style })),
  );
}

/**
 * A picture in a panel's frame, as large as fits its stage.
 * @param {{display: Display, url: string, alt: string, zooms?: boolean, instead?: Child}} props
 * @param {Record<string, unknown>} attributes
 */
export function stage({ display, url, alt, zooms, instead }, attributes = {}) {
  const { width, height } = display;
  const image = url ? h("img", { src: url, alt }) : h("span.blank", instead);
  const zoom = { type: "button", title: "Show every pixel", onclick: () => showActualPixels(display, url, alt) };
  const frame = zooms && url ? h("button.panel", zoom, image) : h("div.panel", image);
  const style = { "--ratio": String(width / height), "--widest": `${Math.max(width, 2.5 * Math.min(width, 256))}px` };
  return h("div.stage", { style, ...attributes }, frame);
}

/** Loads its source once it is near the screen. The picture before stays until then. */
export const picture = component(
  /** @param {() => {display: Display, source: Source?, alt: string, zooms?: boolean, instead?: string}} props */
  (props, life) => {
    const state = reactive({ url: "", failure: "", near: false });
    const observer = new IntersectionObserver(
      (entries) => (state.near ||= entries.some((entry) => entry.isIntersecting)),
      { rootMargin: "300px" },
    );
    /** @type {string | undefined} */
    let wanted;
    let shown = wanted;

    /** @param {Blob?} blob */
    function show(blob, failure = "") {
      const old = state.url;
      Object.assign(state, { url: blob ? URL.createObjectURL(blob) : "", failure });
      // Not at once: the browser may still be reading it.
      if (old) setTimeout(() => URL.revokeObjectURL(old), 10_000);
    }

    async function load() {
      const { source } = props();
      wanted = source?.id;
      if (!state.near || (state.url && shown === wanted)) return;
      if (!source) return show(null);
      try {
        const blob = await obtain(source, () => wanted === source.id);
        if (wanted !== source.id) return;
        shown = wanted;
        show(blob);
      } catch (error) {
        if (wanted === source.id) show(null, sentence(Problem.from(error).message));
      }
    }

    life.watch(() => `${state.near} ${props().source?.id} ${sign.connections}`, load);
    life.atEnd(() => {
      wanted = undefined;
      observer.disconnect();
      show(null);
    });
    return () => {
      const { source, instead } = props();
      const loading = source && !state.url && !state.failure;
      return stage(
        { ...props(), url: state.url, instead: state.failure ? "No preview" : !source && instead },
        {
          class: { loading },
          title: state.failure || null,
          mounted: (/** @type {Element} */ e) => observer.observe(e),
        },
      );
    };
  },
);
