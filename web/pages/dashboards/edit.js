/** One dashboard, as a form or as JSON. Both edit the same text. */
/** @import { Dashboard, Template } from "../../core/types.js" */
import { at, call, Problem } from "../../core/api.js";
import { go, guardChanges } from "../../core/router.js";
import { followAssets } from "../../core/follow.js";
import { chosenDisplay, version } from "../../core/sign.js";
import { isName, isObject, NAME_RULE, sentence, toName, unusedName } from "../../core/text.js";
import { component, h, reactive } from "../../core/view.js";
import {
  button,
  displayMenu,
  field,
  form,
  linkButton,
  note,
  pageHead,
  pending,
  segments,
} from "../../parts/controls.js";
import { jsonEditor } from "../../parts/editor.js";
import { confirm, notify } from "../../parts/overlays.js";
import { pin } from "../../parts/pin.js";
import { livePreview, previewView } from "../../parts/preview.js";
import { sourceData } from "../../parts/source-data.js";
import { blamedSetting, missingSettings, settingsForm } from "./settings-form.js";

/** Long enough that half an address is seldom fetched while it is being typed. */
const TYPING_PAUSE_MS = 600;
const STARTER = {
  type: "column",
  padding: "5vmin",
  data: { name: "world" },
  children: [
    { type: "text", text: "Hello, {{ .name }}!", size: "fit", weight: "bold", align: "center" },
    { type: "text", text: '{{ $now | date("full") }}', color: "accent", align: "center" },
  ],
};

/** @param {unknown} value */
function toText(value) {
  return JSON.stringify(value, null, 2);
}

/** @param {string} text */
function parse(text) {
  try {
    const value = JSON.parse(text);
    return isObject(value) ? value : null;
  } catch {
    return null;
  }
}

/**
 * A whole layout may name its template too, but its settings no longer change it.
 * @param {Record<string, unknown>?} dashboard
 */
function templateOf(dashboard) {
  return dashboard && !dashboard.type && !dashboard.children ? dashboard.template : null;
}

/**
 * What was pushed to a stored dashboard, which a preview of its text alone would lack.
 * @param {string} name
 * @param {Record<string, unknown>} stored
 */
async function pushedData(name, stored) {
  /** @type {{data: unknown, sources: object}?} */
  const seen = await call("GET", at`dashboards/${name}/data`).catch(() => null);
  const own = isObject(stored.data) ? stored.data : {};
  const entries = seen && isObject(seen.data) && !stored.template ? Object.entries(seen.data) : [];
  return Object.fromEntries(
    entries.filter(([key, value]) => !(key in (seen?.sources ?? {})) && toText(value) !== toText(own[key])),
  );
}

export const dashboardEditor = component(
  /** @param {() => {isNew: boolean, subject: string, dashboards: Dashboard[], templates: Template[]}} props */
  (props, life) => {
    const { isNew, subject, templates } = props();
    const assets = followAssets(life);
    const first = toText(subject ? { template: subject, settings: {} } : STARTER);
    const state = reactive({
      name: isNew
        ? unusedName(
            subject || "dashboard",
            props().dashboards.map(({ name }) => name),
          )
        : subject,
      text: isNew ? first : "",
      saved: isNew ? first : "",
      pushed: /** @type {Record<string, unknown>} */ ({}),
      view: "form",
      busy: false,
      /** Of loading or saving. */
      problem: /** @type {Problem?} */ (null),
    });
    const isDeclared = () => !isNew && props().dashboards.some(({ name, declared }) => name === subject && declared);
    const template = () => templates.find(({ name }) => name === templateOf(parse(state.text)));
    const values = () => {
      const settings = parse(state.text)?.settings;
      return isObject(settings) ? settings : {};
    };
    const isForm = () => state.view === "form" && Boolean(template());
    const missing = () =>
      isForm() && !parse(state.text)?.sources && !parse(state.text)?.data
        ? missingSettings(template()?.settings ?? [], values())
        : [];
    const setText = (/** @type {string} */ text) => Object.assign(state, { text, problem: null });

    /** @param {Record<string, unknown>?} [setup] Without one, the whole layout is loaded. */
    async function load(setup) {
      try {
        /** @type {Record<string, unknown>} */
        const stored = setup ?? (await call("GET", at`dashboards/${subject}`));
        state.saved = state.text = toText(stored);
        state.view = setup ? "form" : "json";
        if (!stored.template) state.pushed = Object.freeze(await pushedData(subject, stored));
      } catch (error) {
        state.problem = Problem.from(error);
      }
    }

    function previewContent() {
      if (!isNew && state.text === state.saved) return { query: { dashboard: subject } };
      const layout = Object.keys(state.pushed).length > 0 && parse(state.text);
      return {
        body: layout
          ? toText({ ...layout, data: { ...(isObject(layout.data) && layout.data), ...state.pushed } })
          : state.text,
      };
    }

    const preview = livePreview(life, () =>
      state.text.trim() && missing().length === 0
        ? {
            display: chosenDisplay(),
            id: `${state.text} ${version("asset")}`,
            content: previewContent(),
            pause: state.text === state.saved ? 0 : TYPING_PAUSE_MS,
          }
        : null,
    );

    /** @param {boolean} show */
    async function save(show) {
      const name = isName(state.name.trim()) ? state.name.trim() : toName(state.name);
      const { text } = state;
      if (!name || !document.querySelector("form")?.reportValidity()) return;
      const replaces = isNew && props().dashboards.some((other) => other.name === name);
      if (replaces && !(await confirm(`Replace “${name}”?`, "A dashboard of that name exists.", "Replace"))) return;
      state.busy = true;
      try {
        // One that cannot be drawn must not take the place of one that may be on the glass.
        const query = { strict: String(!isNew || replaces) };
        /** @type {{warnings: string[]}} */
        const { warnings } = await call("PUT", at`dashboards/${name}`, { query, body: text });
        state.saved = text;
        if (show) {
          if (await pin(chosenDisplay().name, name)) go("");
        } else {
          notify([`Saved “${name}”.`, ...warnings.map(sentence)].join(" "));
          if (isNew) go("dashboards");
        }
      } catch (error) {
        state.problem = Problem.from(error);
      }
      state.busy = false;
    }

    /** @param {Problem?} problem */
    function editingView(problem) {
      const context = { problem, assets: assets.value?.assets ?? [] };
      const onValues = (/** @type {object} */ settings) => setText(toText({ ...parse(state.text), settings }));
      const onText = (/** @type {string} */ text) => {
        state.view = "json";
        setText(text);
      };
      if (isForm()) return h("div.stack", settingsForm(template()?.settings ?? [], values(), onValues, context));
      return [
        jsonEditor({ key: "editor", text: state.text, readOnly: isDeclared(), problem, onText }),
        !isNew &&
          template() &&
          h(
            "div.stack.tight",
            button("Edit the whole layout", () => load(), { off: state.text !== state.saved }),
            h("p.hint", "It starts from the saved settings. Saving it replaces the form."),
          ),
      ];
    }

    function nameField() {
      const name = toName(state.name);
      const help =
        name === state.name.trim() || isName(state.name.trim())
          ? "Playlists know it by this name."
          : `It will be saved as “${name}”.`;
      return field("name", "Name", state.name, (text) => (state.name = text), {
        required: true,
        maxlength: 64,
        help,
        error: name ? null : NAME_RULE,
      });
    }

    if (!isNew) void load(props().dashboards.find(({ name }) => name === subject)?.setup);
    guardChanges(life, () => state.text !== state.saved);

    return () => {
      const shipped = templates.find(({ name }) => isNew && name === subject);
      const head = pageHead(
        isNew ? (shipped?.title ?? "New dashboard") : subject,
        (shipped ?? template())?.description ?? "A layout in JSON.",
        displayMenu("Display"),
        linkButton("All dashboards", "dashboards", { icon: "left" }),
      );
      if (!state.saved) return h("div.page", head, pending(state));
      const problem = state.problem ?? preview.problem;
      const isAtField = isForm() && blamedSetting(template()?.settings ?? [], problem);
      const needed = missing()
        .map(({ label }) => label.toLowerCase())
        .join(" and ");
      return h(
        "div.page",
        head,
        form(
          () => save(false),
          { class: ["split", { even: !isForm() }] },
          h(
            "div.card.padded.stack.first",
            isDeclared() &&
              note("info", "This dashboard comes from a file on the sign, so it can only be changed there."),
            isNew && nameField(),
            (template() || shipped) &&
              segments(
                "view",
                "Edit as",
                [
                  ["form", "Form"],
                  ["json", "JSON"],
                ],
                isForm() ? "form" : "json",
                (view) => (state.view = view),
              ),
            editingView(problem),
          ),
          h(
            "div.side.stack",
            previewView(preview, chosenDisplay(), needed ? `Fill in the ${needed}` : "No preview"),
            problem && !isAtField && note("error", sentence(problem.message)),
            preview.result && sourceData(preview.result),
          ),
          h(
            "div.rest",
            h(
              "div.submit.row",
              isDeclared()
                ? button(`Show on ${chosenDisplay().name}`, () => pin(chosenDisplay().name, subject), {
                    class: "primary large",
                  })
                : [
                    button(`Save and show on ${chosenDisplay().name}`, () => save(true), {
                      class: "primary large",
                      off: state.busy,
                    }),
                    button("Save", null, { class: "large", off: state.busy }),
                  ],
            ),
          ),
        ),
      );
    };
  },
);
