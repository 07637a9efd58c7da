/** Replies that stay current. */
/** @import { Asset, Dashboard } from "./types.js" */
/** @import { Life } from "./view.js" */
import { call, Problem } from "./api.js";
import { version } from "./sign.js";
import { reactive } from "./view.js";

/** Events come in bursts, and one reading serves a burst. */
const SETTLE_MS = 150;

/**
 * @template T
 * @typedef {{value: T?, problem: Problem?}} Followed
 */

/**
 * A reply that is read again whenever its path changes or its topics have an event.
 * @template T
 * @param {Life} life
 * @param {() => string} path Empty for nothing to read.
 * @param {() => string[]} topics
 * @returns {Followed<T>}
 */
export function follow(life, path, topics) {
  /** @type {Followed<T>} */
  const state = reactive({ value: null, problem: null });
  let followed = "";
  let reading = false;
  let wanted = false;

  async function read() {
    wanted = true;
    if (reading) return;
    for (reading = true; wanted && followed;) {
      const asked = followed;
      wanted = false;
      try {
        /** @type {T} */
        const value = await call("GET", asked);
        if (asked === followed) Object.assign(state, { value, problem: null });
      } catch (error) {
        if (asked === followed) state.problem = Problem.from(error);
      }
      if (wanted) await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    }
    reading = false;
  }

  life.watch(
    () => `${path()} ${version(...topics())}`,
    () => {
      // Another query gives more or less of the same list, which may stand until then.
      if (path().split("?")[0] !== followed.split("?")[0]) Object.assign(state, { value: null, problem: null });
      followed = path();
      return read();
    },
  );
  life.atEnd(() => (followed = ""));
  return state;
}

/** @type {(life: Life) => Followed<{assets: Asset[], used_bytes: number, quota_bytes: number}>} */
export const followAssets = (life) =>
  follow(
    life,
    () => "assets",
    () => ["asset"],
  );

/** @type {(life: Life) => Followed<{dashboards: Dashboard[]}>} */
export const followDashboards = (life) =>
  follow(
    life,
    () => "dashboards",
    () => ["dashboard"],
  );
