/** Pages live in the fragment, as "#/dashboards/edit/menu", so the daemon serves one document. */
/** @import { Life } from "./view.js" */
import { reactive } from "./view.js";

function readFragment() {
  return location.hash.replace(/^#\/?/, "");
}

export const route = reactive({ path: readFragment() });
/** @type {(() => boolean)?} */
let isUnsaved = null;

/** @param {string} path */
export function go(path) {
  location.hash = `#/${path}`;
}

/**
 * Has the user asked before they leave changes behind.
 * @param {Life} life
 * @param {() => boolean} check
 */
export function guardChanges(life, check) {
  isUnsaved = check;
  life.atEnd(() => (isUnsaved = isUnsaved === check ? null : isUnsaved));
}

/**
 * @param {() => Promise<boolean>} mayDiscard
 * @param {() => void} onArrival
 */
export function startRouter(mayDiscard, onArrival) {
  addEventListener("beforeunload", (event) => isUnsaved?.() && event.preventDefault());
  addEventListener("hashchange", async () => {
    const path = readFragment();
    if (path === route.path) return;
    if (isUnsaved?.() && !(await mayDiscard())) return history.pushState(null, "", `#/${route.path}`);
    route.path = path;
    onArrival();
  });
}
