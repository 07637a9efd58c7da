/** Reads /v1/events with fetch(), because an EventSource cannot send the token. */
import { authorization, Problem } from "./api.js";
import { session } from "./session.js";

/** The daemon sends a heartbeat every 15 s. */
const LONGEST_SILENCE_MS = 35_000;
const LONGEST_CONNECT_MS = 10_000;

/**
 * Returns or throws when the stream ends or falls silent.
 * @param {AbortController} control
 * @param {() => void} onOpen
 * @param {(type: string, data: unknown) => void} onEvent
 */
export async function readEvents(control, onOpen, onEvent) {
  let timer = setTimeout(() => control.abort(), LONGEST_CONNECT_MS);
  try {
    const headers = authorization(session.token);
    const reply = await fetch("v1/events", { headers, signal: control.signal, cache: "no-store" });
    if (!reply.ok || !reply.body) throw Problem.ofReply(reply.status, await reply.text());
    onOpen();
    const reader = reply.body.getReader();
    const decoder = new TextDecoder();
    let rest = "";
    for (let piece; !(piece = await reader.read()).done;) {
      clearTimeout(timer);
      timer = setTimeout(() => control.abort(), LONGEST_SILENCE_MS);
      const events = (rest + decoder.decode(piece.value, { stream: true })).split("\n\n");
      rest = events.pop() ?? "";
      for (const event of events) {
        const lines = event.split("\n");
        const field = (/** @type {string} */ name) => lines.find((line) => line.startsWith(name))?.slice(name.length);
        const type = field("event:");
        if (type) onEvent(type.trim(), Object.freeze(JSON.parse(field("data:") ?? "null")));
      }
    }
  } finally {
    clearTimeout(timer);
    control.abort();
  }
}
