/** An alert covers all else on a display until it is ended. */
/** @import { Display } from "../core/types.js" */
import { at, call } from "../core/api.js";
import { formatTime } from "../core/time.js";
import { h } from "../core/view.js";
import { button, note } from "./controls.js";
import { attempt } from "./overlays.js";

/** @param {Display} display */
export function alertNote({ name, alert, showing }) {
  if (!alert) return null;
  const end = () => attempt(call("DELETE", at`displays/${name}/alert`), `The alert on ${name} has ended.`);
  const what = showing?.job === alert.job ? "An alert covers all else" : "An alert is waiting, and will cover all else";
  return note(
    "warning",
    h(
      "div.row.spread",
      h("span", `${what} until ${alert.expires ? formatTime(alert.expires) : "it is ended"}.`),
      button("End the alert", end, { class: "small" }),
    ),
  );
}
