/** What outlasts a reload. The token is kept for this tab, or on request for this browser. */
import { reactive } from "./view.js";

// Several signs may share one origin behind a proxy.
const KEY = `epaperd-token:${location.pathname}`;
const DISPLAY_KEY = `epaperd-display:${location.pathname}`;

/**
 * @template T
 * @param {() => T} use
 * @returns {T?} Null in a browser that blocks storage, where the token lasts as long as the page.
 */
function withStorage(use) {
  try {
    return use();
  } catch {
    return null;
  }
}

export const session = reactive({
  token: withStorage(() => sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY)) ?? "",
  needsToken: false,
});

/**
 * @param {string} token
 * @param {boolean} lasting
 */
export function keepToken(token, lasting) {
  forgetToken();
  withStorage(() => (lasting ? localStorage : sessionStorage).setItem(KEY, token));
  session.token = token;
  session.needsToken = false;
}

/** The display that this tab was last about. */
export function recallDisplay() {
  return withStorage(() => sessionStorage.getItem(DISPLAY_KEY)) ?? "";
}

/** @param {string} name */
export function rememberDisplay(name) {
  withStorage(() => sessionStorage.setItem(DISPLAY_KEY, name));
}

export function forgetToken() {
  withStorage(() => [sessionStorage, localStorage].forEach((storage) => storage.removeItem(KEY)));
  session.token = "";
  session.needsToken = true;
}
