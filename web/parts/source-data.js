/** @import { SourceStatus } from "../core/types.js" */
import { isObject, sentence } from "../core/text.js";
import { formatTime } from "../core/time.js";
import { h } from "../core/view.js";
import { disclosure, note } from "./controls.js";

const MOST_CHARACTERS = 100_000;

/** @param {Record<string, SourceStatus>} sources */
export function sourceProblems(sources) {
  const failing = Object.entries(sources).filter(([, { stale, error }]) => stale || error);
  return failing.map(([name, { error, fetched_at: fetched }]) =>
    note(
      "warning",
      h(
        "strong",
        fetched
          ? `The source “${name}” is stale; its data is from ${formatTime(fetched)}. `
          : `The source “${name}” has no data. `,
      ),
      error && sentence(error),
    ),
  );
}

/**
 * @param {string} title
 * @param {string} remark
 * @param {unknown} value
 */
function dataView(title, remark, value) {
  const text = JSON.stringify(value ?? null, null, 2);
  return disclosure(
    [h("code", title), h("span.hint", remark)],
    h(
      "pre",
      { tabindex: 0, role: "group", "aria-label": `Data of ${title}` },
      text.slice(0, MOST_CHARACTERS),
      text.length > MOST_CHARACTERS && "\n… (cut short here)",
    ),
  );
}

/**
 * What a layout's expressions saw: each source, then the rest.
 * @param {{data: unknown, sources: Record<string, SourceStatus>}} preview
 */
export function sourceData({ data, sources }) {
  const rest = isObject(data) ? Object.entries(data).filter(([name]) => !Object.hasOwn(sources, name)) : [];
  const views = [
    ...Object.entries(sources).map(([name, { stale, fetched_at: fetched }]) =>
      dataView(
        `.${name}`,
        fetched ? `${stale ? "stale, " : ""}fetched ${formatTime(fetched)}` : "source",
        isObject(data) ? data[name] : null,
      ),
    ),
    ...(rest.length > 0 ? [dataView(".", "its own data", Object.fromEntries(rest))] : []),
  ];
  return views.length > 0 && h("section.source-data.stack.tight", h("h2", "Data"), sourceProblems(sources), views);
}
