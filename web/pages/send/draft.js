/** What is about to be sent. It outlives the page, so a look at another one loses nothing. */
/** @import { Options } from "../../core/api.js" */
import { go } from "../../core/router.js";
import { chosenDisplay, sign } from "../../core/sign.js";
import { reactive } from "../../core/view.js";
import { notify } from "../../parts/overlays.js";

const LONGEST_LABEL = 48;

export const PLAIN_LOOK = Object.freeze({
  fit: "contain",
  rotate: "0",
  dither: "auto",
  brightness: "1",
  contrast: "1",
  page: "1",
});

/** @typedef {Record<keyof typeof PLAIN_LOOK, string>} Look */

export const draft = reactive({
  kind: "picture",
  file: /** @type {File?} */ (null),
  /** Counts the files chosen, to tell two of one name apart. */
  fileNumber: 0,
  /** A stored picture, in place of a file. */
  asset: "",
  text: "",
  look: /** @type {Look} */ ({ ...PLAIN_LOOK }),
  /** Null until the user picks, which stands for the chosen display. */
  targets: /** @type {string[]?} */ (null),
  when: "now",
  at: "",
  /** Always given, as the default hold would end when a playlist is saved. */
  hold: "15m",
  mode: "replace",
});

export function targets() {
  const names = sign.displays.map(({ name }) => name);
  return draft.targets && names.length > 1
    ? draft.targets.filter((name) => names.includes(name))
    : [chosenDisplay().name];
}

/** @param {File[]} files */
export function takeFile([file, ...others]) {
  Object.assign(draft, { kind: "picture", file, fileNumber: draft.fileNumber + 1, asset: "", look: { ...PLAIN_LOOK } });
  if (others.length > 0) notify(`Took “${file.name}”. To show several in turn, add them to Assets and schedule them.`);
  go("send");
}

/** @param {string} asset */
export function sendAsset(asset) {
  Object.assign(draft, { kind: "picture", file: null, asset, look: { ...PLAIN_LOOK } });
  go("send");
}

/** @param {string} display */
export function sendTo(display) {
  sign.chosen = display;
  draft.targets = null;
  go("send");
}

/** @param {string} text */
function toLabel(text) {
  const letters = [...text.split("\n")[0]];
  return letters.slice(0, LONGEST_LABEL).join("") + (letters.length > LONGEST_LABEL ? "…" : "");
}

/** @returns {{label: string, query: NonNullable<Options["query"]>, body?: XMLHttpRequestBodyInit}?} */
export function content() {
  const text = draft.text.trim();
  if (draft.kind === "message") {
    return text ? { label: toLabel(text), query: {}, body: new URLSearchParams({ text }) } : null;
  }
  const changed = Object.entries(draft.look).filter(
    ([name, value]) => value !== PLAIN_LOOK[/** @type {keyof Look} */ (name)],
  );
  const query = Object.fromEntries(changed);
  if (draft.file) return { label: toLabel(draft.file.name), query, body: draft.file };
  return draft.asset ? { label: draft.asset, query: { ...query, asset: draft.asset } } : null;
}
