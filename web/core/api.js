/** Requests to the public API. Paths are relative, as the console may sit under a prefix. */
import { forgetToken, session } from "./session.js";

/** A refused or failed request. Status 0 means that no reply came. */
export class Problem extends Error {
  /**
   * @param {number} status
   * @param {{detail?: string, path?: string, line?: number, column?: number}} document
   */
  constructor(status, document = {}) {
    super(document.detail ?? (status ? `the server answered with status ${status}` : "the sign cannot be reached"));
    this.status = status;
    this.path = document.path;
    this.line = document.line;
    this.column = document.column;
  }

  /** @param {unknown} error */
  static from(error) {
    if (error instanceof Problem) return error;
    return new Problem(0, { detail: error instanceof Error ? error.message : String(error) });
  }

  /**
   * @param {number} status
   * @param {string} body A problem document, or whatever a proxy sent in its place.
   */
  static ofReply(status, body) {
    try {
      return new Problem(status, JSON.parse(body));
    } catch {
      return new Problem(status);
    }
  }
}

/**
 * @typedef {object} Options
 * @property {Record<string, string | number>} [query] Empty values are left out.
 * @property {XMLHttpRequestBodyInit} [body]
 * @property {AbortSignal} [signal]
 * @property {(share: number) => void} [onProgress] Of the upload, from 0 to 1.
 * @property {string} [token] To try in place of the session's.
 */

/**
 * @param {string} token
 * @returns {Record<string, string>}
 */
export function authorization(token) {
  return token ? { Authorization: `Bearer ${token}` } : {};
}

/**
 * XMLHttpRequest, because fetch() reports no upload progress.
 * @param {string} method
 * @param {string} path Below v1/.
 * @param {string} accept
 * @param {Options} options
 * @returns {Promise<Blob>}
 */
function exchange(method, path, accept, { query = {}, body, signal, onProgress, token = session.token }) {
  const given = Object.entries(query).filter(([, value]) => value !== "");
  const search = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const request = new XMLHttpRequest();
    request.open(method, `v1/${path}${search && "?"}${search}`);
    request.responseType = "blob";
    for (const [name, value] of Object.entries({ Accept: accept, ...authorization(token) })) {
      request.setRequestHeader(name, value);
    }
    signal?.addEventListener("abort", () => request.abort());
    if (onProgress) request.upload.onprogress = (event) => onProgress(event.total ? event.loaded / event.total : 0);
    request.onerror = request.onabort = () => reject(new Problem(0));
    request.onload = async () => {
      /** @type {Blob} */
      const reply = request.response ?? new Blob();
      if (request.status < 300) return resolve(reply);
      if (request.status === 401 && token === session.token) forgetToken();
      reject(Problem.ofReply(request.status, await reply.text()));
    };
    request.send(body);
  });
}

/**
 * @template T
 * @param {string} method
 * @param {string} path
 * @param {Options} options
 * @returns {Promise<T>} The reply's JSON, frozen; null if it has no body.
 */
export async function call(method, path, options = {}) {
  const text = await (await exchange(method, path, "application/json", options)).text();
  return Object.freeze(JSON.parse(text || "null"));
}

/**
 * @param {string} method
 * @param {string} path
 * @param {Options} options
 */
export function callForFile(method, path, options = {}) {
  return exchange(method, path, "*/*", options);
}

/** Asking first spares a visit the 401 that browsers and proxies log as an error. */
export async function needsToken() {
  try {
    const reply = await fetch("healthz", { cache: "no-store", signal: AbortSignal.timeout(5000) });
    return (await reply.json()).needs_token === true;
  } catch {
    return false;
  }
}

/**
 * A template tag that keeps each name within its own segment of a path.
 * @param {TemplateStringsArray} parts
 * @param {(string | number)[]} names
 */
export function at(parts, ...names) {
  return String.raw(parts, ...names.map(encodeURIComponent));
}
