/** @import { Life } from "../core/view.js" */
import { reactive } from "../core/view.js";

/** Whether a file is being dragged over the page. */
export const drag = reactive({ over: false });
/** @type {((files: File[]) => unknown)?} */
let taker = null;

/**
 * Takes the files that are dropped or pasted anywhere on the page.
 * @param {Life} life
 * @param {(files: File[]) => unknown} take
 */
export function takeFiles(life, take) {
  taker = take;
  life.atEnd(() => (taker = taker === take ? null : taker));
}

/** @param {(files: File[]) => unknown} otherwise For a page that takes none. */
export function listenForFiles(otherwise) {
  /**
   * @param {Event} event
   * @param {DataTransfer?} transfer
   */
  function receive(event, transfer) {
    drag.over = false;
    if (!transfer?.files.length) return;
    event.preventDefault();
    (taker ?? otherwise)([...transfer.files]);
  }

  addEventListener("dragover", (event) => {
    drag.over = Boolean(event.dataTransfer?.types.includes("Files"));
    if (drag.over) event.preventDefault();
  });
  addEventListener("dragleave", (event) => (drag.over &&= event.relatedTarget !== null));
  // CodeMirror takes a file that is dropped on it as text.
  addEventListener("drop", (event) => receive(event, event.defaultPrevented ? null : event.dataTransfer));
  addEventListener("paste", (event) => {
    // Office programs put a picture of the copied text beside the text.
    const intoField =
      event.target instanceof Element && event.target.closest("textarea, [contenteditable], input:not([type])");
    if (!(intoField && event.clipboardData?.types.includes("text/plain"))) receive(event, event.clipboardData);
  });
}
