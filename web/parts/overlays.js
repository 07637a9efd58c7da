/** What appears over a page: short notices, and dialogs. */
/** @import { Child } from "../core/view.js" */
import { Problem } from "../core/api.js";
import { sentence } from "../core/text.js";
import { component, h, reactive } from "../core/view.js";
import { button, iconButton } from "./controls.js";
import { icon } from "./icons.js";

const NOTICE_MS = 6000;
const MOST_NOTICES = 3;

/** @typedef {{id: number, text: string, failed: boolean}} Notice */

/**
 * @typedef {object} Dialog
 * @property {number} id
 * @property {string} title
 * @property {() => Child} body
 * @property {[label: string, look: string][]} actions
 * @property {(action: string) => void} answer
 */

const state = reactive({ notices: /** @type {Notice[]} */ ([]), dialog: /** @type {Dialog?} */ (null) });
let count = 0;

/** @param {number} id */
function dismiss(id) {
  state.notices = state.notices.filter((notice) => notice.id !== id);
}

export function dismissFailures() {
  state.notices = state.notices.filter(({ failed }) => !failed);
}

/**
 * A failure stays until it is dismissed, something succeeds or the page changes.
 * @param {string} text
 */
export function notify(text, failed = false) {
  const id = ++count;
  const kept = failed ? state.notices.filter((notice) => notice.text !== text) : [];
  state.notices = [...kept, { id, text, failed }].slice(-MOST_NOTICES);
  if (!failed) setTimeout(() => dismiss(id), NOTICE_MS);
}

/**
 * Says how a request went.
 * @param {Promise<unknown>} request
 * @param {string} success
 */
export async function attempt(request, success) {
  try {
    await request;
    if (success) notify(success);
    return true;
  } catch (error) {
    notify(sentence(Problem.from(error).message), true);
    return false;
  }
}

/**
 * @param {string} title
 * @param {() => Child} body
 * @param {[label: string, look: string][]} actions
 * @returns {Promise<string>} The label of the action taken; empty if the dialog was closed.
 */
export function ask(title, body, actions = []) {
  state.dialog?.answer("");
  return new Promise((answer) => (state.dialog = Object.freeze({ id: ++count, title, body, actions, answer })));
}

/**
 * @param {string} title
 * @param {string} text
 * @param {string} action
 */
export async function confirm(title, text, action, look = "danger") {
  return (
    (await ask(title, () => h("p", text), [
      ["Cancel", ""],
      [action, look],
    ])) === action
  );
}

export function mayDiscard() {
  return confirm("Discard your changes?", "They have not been saved.", "Discard");
}

/** @param {Dialog} dialog */
function dialogView({ id, title, body, actions, answer }) {
  const close = (/** @type {string} */ action) => document.querySelector("dialog")?.close(action);
  const onclose = (/** @type {{target: HTMLDialogElement}} */ { target }) => {
    if (state.dialog?.id === id) state.dialog = null;
    answer(target.returnValue);
  };
  const mounted = (/** @type {HTMLDialogElement} */ element) => element.showModal();
  return h(
    "dialog",
    { key: id, class: { wide: actions.length === 0 }, "aria-labelledby": "dialog-title", onclose, mounted },
    h(
      "div.stack",
      h(
        "div.row.spread",
        h("h2", { id: "dialog-title" }, title),
        iconButton("close", "Close", () => close("")),
      ),
      body(),
      actions.length > 0 &&
        h(
          "div.row.end",
          actions.map(([label, look]) => button(label, () => close(label), { class: look })),
        ),
    ),
  );
}

export const overlays = component(
  () => () =>
    h(
      "div",
      h(
        "div.notices",
        { role: "status", "aria-atomic": false },
        state.notices.map(({ id, text, failed }) =>
          h(
            "div.notice",
            { key: id, class: { failed } },
            icon(failed ? "warning" : "check"),
            h("p", text),
            iconButton("close", "Dismiss", () => dismiss(id)),
          ),
        ),
      ),
      state.dialog && dialogView(state.dialog),
    ),
);
