/** A pinned dashboard stands in for a display's playlist, and is kept current. */
/** @import { Display } from "../core/types.js" */
import { at, call } from "../core/api.js";
import { h } from "../core/view.js";
import { button, note } from "./controls.js";
import { attempt } from "./overlays.js";

/**
 * @param {string} display
 * @param {string} dashboard
 */
export function pin(display, dashboard) {
  const request = call("PUT", at`displays/${display}/pin`, { query: { dashboard } });
  return attempt(request, `“${dashboard}” is pinned to ${display}, and is kept current.`);
}

/** @param {Display} display */
export function pinNote({ name, pinned }) {
  const unpin = () => attempt(call("DELETE", at`displays/${name}/pin`), `Nothing is pinned to ${name} now.`);
  return (
    pinned &&
    note(
      "info",
      h(
        "div.row.spread",
        h("span", `“${pinned}” is pinned in place of the playlist.`),
        button("Unpin", unpin, { class: "small" }),
      ),
    )
  );
}
