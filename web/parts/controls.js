/** Buttons, fields and other small parts that hold no state. */
/** @import { Problem } from "../core/api.js" */
/** @import { Child, Children } from "../core/view.js" */
/** @import { Icon } from "./icons.js" */
import { chosenDisplay, sign } from "../core/sign.js";
import { sentence } from "../core/text.js";
import { h } from "../core/view.js";
import { icon } from "./icons.js";

/** @typedef {Record<string, unknown>} Attributes */
/** @typedef {[value: string, label: string][]} Choices */

/**
 * A button that is `off` stays focusable, so the keyboard keeps its place.
 * @param {string} label
 * @param {(() => unknown)?} onclick Null for a form's submit button.
 * @param {Attributes & {icon?: Icon, off?: boolean}} options
 */
export function button(label, onclick, { icon: name, off, ...attributes } = {}) {
  const click = (/** @type {Event} */ event) => (off ? event.preventDefault() : onclick?.());
  const all = { type: onclick ? "button" : "submit", onclick: click, "aria-disabled": off || null, ...attributes };
  return h("button.button", all, name && icon(name), label);
}

/**
 * @param {Icon} name
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {Attributes} options
 */
export function iconButton(name, label, onclick, options = {}) {
  return button("", onclick, { icon: name, class: "quiet square", "aria-label": label, title: label, ...options });
}

/**
 * @param {string} label
 * @param {string} path
 * @param {Attributes & {icon?: Icon}} options
 */
export function linkButton(label, path, { icon: name, ...attributes } = {}) {
  return h("a.button", { href: `#/${path}`, ...attributes }, name && icon(name), label);
}

/**
 * @param {string} label
 * @param {(files: File[]) => unknown} onFiles
 * @param {Attributes} attributes Of the input.
 */
export function fileButton(label, onFiles, attributes = {}) {
  const onchange = (/** @type {{target: HTMLInputElement}} */ { target }) => {
    const files = [...(target.files ?? [])];
    target.value = "";
    if (files.length > 0) onFiles(files);
  };
  const { class: look = "primary", ...rest } = attributes;
  return h(
    "label.button",
    { class: look },
    icon("upload"),
    label,
    h("input.unseen", { type: "file", onchange, ...rest }),
  );
}

/**
 * @typedef {object} FieldOptions
 * @property {string?} [help]
 * @property {string?} [error]
 * @property {Choices} [choices] Makes it a menu.
 * @property {number} [rows] Makes it a text area.
 */

/**
 * @param {string} id
 * @param {string} label
 * @param {string} value
 * @param {(value: string) => unknown} onValue
 * @param {Attributes & FieldOptions} options Other keys are attributes of the control.
 */
export function field(id, label, value, onValue, { help, error, choices, ...rest } = {}) {
  const read = (/** @type {{target: HTMLInputElement}} */ { target }) => onValue(target.value);
  const remark = error ? sentence(error) : help;
  const attributes = {
    id,
    "aria-describedby": remark ? `${id}-note` : null,
    "aria-invalid": error ? true : null,
    ...rest,
  };
  const options = choices?.map(([key, text]) => h("option", { key, value: key, selected: key === value }, text));
  return h(
    "div.field",
    { key: id },
    h("label", { for: id }, label),
    options
      ? h("select", { ...attributes, onchange: read }, options)
      : h(rest.rows ? "textarea" : "input", { autocomplete: "off", ...attributes, value, oninput: read }),
    remark && h(error ? "p.hint.wrong" : "p.hint", { id: `${id}-note` }, remark),
  );
}

/**
 * @param {Child} label
 * @param {boolean} checked
 * @param {(checked: boolean) => unknown} onCheck
 * @param {Attributes} attributes Of the label.
 */
export function checkbox(label, checked, onCheck, attributes = { class: "check" }) {
  const onchange = (/** @type {{target: HTMLInputElement}} */ { target }) => onCheck(target.checked);
  return h("label", attributes, h("input", { type: "checkbox", checked, onchange }), h("span", label));
}

/**
 * One of a few choices, side by side.
 * @param {string} name
 * @param {string} legend
 * @param {Choices} choices
 * @param {string} value
 * @param {(value: string) => unknown} onValue
 */
export function segments(name, legend, choices, value, onValue) {
  return h(
    "fieldset.field",
    { key: name },
    h("legend", legend),
    h(
      "div.segments",
      choices.map(([key, text]) =>
        h(
          "label",
          { key },
          h("input", { type: "radio", name, checked: key === value, onchange: () => onValue(key) }),
          h("span", text),
        ),
      ),
    ),
  );
}

/**
 * Any number of choices.
 * @param {string} legend
 * @param {Choices} choices
 * @param {string[]} values
 * @param {(values: string[]) => unknown} onValues
 */
export function chips(legend, choices, values, onValues) {
  const toggle = (/** @type {string} */ key, /** @type {boolean} */ on) =>
    onValues(on ? [...values, key] : values.filter((other) => other !== key));
  return h(
    "fieldset.field",
    { key: legend },
    h("legend", legend),
    h(
      "div.chips",
      choices.map(([key, text]) => checkbox(text, values.includes(key), (on) => toggle(key, on), { key })),
    ),
  );
}

/**
 * @param {string[]} names
 * @returns {Choices}
 */
export function plainChoices(names) {
  return names.map((name) => [name, name]);
}

/**
 * Nothing on a sign with one display.
 * @param {string} label
 * @param {(name: string) => unknown} onChoice
 */
export function displayMenu(label, onChoice = (name) => (sign.chosen = name)) {
  const choices = plainChoices(sign.displays.map(({ name }) => name));
  return choices.length > 1 && h("div.inline", field("display", label, chosenDisplay().name, onChoice, { choices }));
}

/**
 * @param {"info" | "warning" | "error"} kind
 * @param {Children} children
 */
export function note(kind, ...children) {
  const attributes = { class: kind, role: kind === "error" ? "alert" : null };
  return h("div.note", attributes, icon(kind === "info" ? "info" : "warning"), h("div", children));
}

/** @param {string[] | undefined} warnings */
export function warningNotes(warnings) {
  return warnings?.map((warning) => note("warning", sentence(warning)));
}

/**
 * What stands in for a reply that has not come, or has failed.
 * @param {{problem: Problem?}} followed
 */
export function pending({ problem }) {
  return problem ? note("error", sentence(problem.message)) : h("p.hint", { role: "status" }, "Loading…");
}

/**
 * @param {string} label
 * @param {number} share From 0 to 1.
 */
export function progressBar(label, share) {
  const percent = Math.round(100 * Math.min(1, Math.max(0, share)));
  return h(
    "div.progress",
    { role: "progressbar", "aria-label": label, "aria-valuenow": percent },
    h("div", { style: { width: `${percent}%` } }),
  );
}

/**
 * @param {string} title
 * @param {Child} subtitle
 * @param {Children} tools
 */
export function pageHead(title, subtitle, ...tools) {
  return h(
    "div.page-head",
    h("div", h("h1", { tabindex: -1 }, title), subtitle && h("p.hint", subtitle)),
    h("div.tools", tools),
  );
}

/**
 * @param {Icon} name
 * @param {string} title
 * @param {string} text
 * @param {Children} actions
 */
export function emptyState(name, title, text, ...actions) {
  return h("div.empty", icon(name), h("p.lead", title), h("p.hint", text), actions);
}

/**
 * @param {Child} summary
 * @param {Children} children
 */
export function disclosure(summary, ...children) {
  return h("details", h("summary", icon("right"), summary), h("div.stack", children));
}

/**
 * @param {() => unknown} onSubmit
 * @param {Attributes} attributes
 * @param {Children} children
 */
export function form(onSubmit, attributes, ...children) {
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    onSubmit();
  };
  return h("form", { onsubmit, ...attributes }, children);
}
