/** A template's settings as a form. The daemon reads numbers, lists and durations from text. */
/** @import { Problem } from "../../core/api.js" */
/** @import { Asset, Setting } from "../../core/types.js" */
import { capital } from "../../core/text.js";
import { h } from "../../core/view.js";
import { checkbox, chips, field, plainChoices, segments } from "../../parts/controls.js";
import { readCoordinates } from "./coordinates.js";

/** @param {unknown} value */
function textOf(value) {
  return Array.isArray(value) ? value.join("\n") : String(value ?? "");
}

/**
 * @param {Setting[]} settings
 * @param {Record<string, unknown>} values
 */
export function missingSettings(settings, values) {
  return settings.filter(({ name, required }) => required && !textOf(values[name]).trim());
}

/**
 * @param {Setting[]} settings
 * @param {Problem?} problem
 */
export function blamedSetting(settings, problem) {
  return settings.find(({ name }) => problem?.path === `$.settings.${name}`);
}

/**
 * @param {Setting} setting
 * @param {unknown} value
 * @param {(value: unknown) => void} set
 * @param {{error: string?, assets: Asset[], onpaste?: (event: ClipboardEvent) => void}} context
 */
function control(setting, value, set, { error, assets, onpaste }) {
  const { type, label, help, required } = setting;
  const id = `setting-${setting.name}`;
  const text = textOf(value ?? setting.default);
  const stored = assets.filter(({ kind }) => kind === (setting.asset_kind ?? "picture")).map(({ name }) => name);
  const explained = (/** @type {import("../../core/view.js").Child} */ part) =>
    h("div.field", { key: id }, part, (error || help) && h(error ? "p.hint.wrong" : "p.hint", error || help));
  if (type === "boolean") return explained(checkbox(label, /^(true|yes|on|1)$/i.test(text), set));
  if (type === "choice") {
    const choices = (setting.choices ?? []).map(
      (choice) => /** @type {[string, string]} */ ([choice, capital(choice)]),
    );
    return explained(segments(id, label, choices, text.toLowerCase(), set));
  }
  if (type === "assets") {
    const chosen = text
      .split(/[\n,]/)
      .map((name) => name.trim())
      .filter(Boolean);
    const names = [...new Set([...stored, ...chosen])];
    return explained([
      chips(label, plainChoices(names), chosen, set),
      names.length === 0 && h("a", { href: "#/assets" }, "Add pictures in Assets"),
    ]);
  }
  const isList = type === "urls" || type === "list";
  const isAddress = type === "url" || type === "urls";
  const input = field(id, required ? label : `${label} (optional)`, textOf(value), set, {
    error,
    required,
    onpaste,
    help: [help, isList && "One on each line.", onpaste && "Or paste both from a map."].filter(Boolean).join(" "),
    rows: isList ? 2 : undefined,
    placeholder: textOf(setting.default) || (isAddress ? "https://" : null),
    ...(isAddress && { inputmode: "url", spellcheck: "false", autocapitalize: "off" }),
  });
  if (!setting.asset_kind) return input;
  const lines = text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  return [
    input,
    stored.length > 0
      ? chips("Or an uploaded file", plainChoices(stored), lines, (names) =>
          set(names.slice(isList ? 0 : -1).join("\n")),
        )
      : h("a", { key: `${id}-upload`, href: "#/assets" }, "Or upload a file in Assets"),
  ];
}

/**
 * @param {Setting[]} settings
 * @param {Record<string, unknown>} values
 * @param {(values: Record<string, unknown>) => void} onValues
 * @param {{problem: Problem?, assets: Asset[]}} context
 */
export function settingsForm(settings, values, onValues, { problem, assets }) {
  const blamed = blamedSetting(settings, problem);
  /** @param {ClipboardEvent} event */
  function pastePlace(event) {
    const place = readCoordinates(event.clipboardData?.getData("text/plain") ?? "");
    if (!place) return;
    event.preventDefault();
    onValues({ ...values, ...place });
  }

  return settings.flatMap((setting) => {
    const set = (/** @type {unknown} */ value) =>
      onValues({ ...values, [setting.name]: value === "" ? undefined : value });
    const error = problem && setting === blamed ? problem.message.replace(/^.*?setting "\w+": /, "") : null;
    return control(setting, values[setting.name], set, {
      error,
      assets,
      onpaste: setting.name === "latitude" ? pastePlace : undefined,
    });
  });
}
