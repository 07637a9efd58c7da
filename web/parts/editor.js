/** A JSON editor that shows a problem at its place. CodeMirror is loaded when it is first needed. */
/** @import { Problem } from "../core/api.js" */
import { sentence } from "../core/text.js";
import { component, h, reactive } from "../core/view.js";
import { field } from "./controls.js";
import { placeOfProblem } from "./json-place.js";

const FILES = ["codemirror.css", "codemirror.js", "javascript.js", "matchbrackets.js", "closebrackets.js"];
const LABEL = "Dashboard JSON";
/** @type {Set<string>} */
const loaded = new Set();

async function loadCodeMirror() {
  for (const name of FILES.filter((file) => !loaded.has(file))) {
    const element = name.endsWith(".css")
      ? Object.assign(document.createElement("link"), { rel: "stylesheet", href: `lib/${name}` })
      : Object.assign(document.createElement("script"), { src: `lib/${name}` });
    // First, so that the console's styles win.
    await new Promise((onload, onerror) => document.head.prepend(Object.assign(element, { onload, onerror })));
    loaded.add(name);
  }
}

/**
 * @param {CodeMirror.Editor} editor
 * @param {Problem} problem
 * @returns {() => void} Removes the marks.
 */
function mark(editor, problem) {
  const place = placeOfProblem(editor.getValue(), problem);
  if (!place) return () => {};
  const from = editor.posFromIndex(place.from);
  const message = Object.assign(document.createElement("p"), {
    className: "mistake-text",
    textContent: sentence(problem.message),
  });
  const marks = [
    editor.markText(from, editor.posFromIndex(place.to), { className: "mistake" }),
    editor.addLineWidget(from.line, message),
  ];
  if (!editor.hasFocus()) editor.scrollIntoView(from, 80);
  return () => marks.forEach((made) => made.clear());
}

/**
 * Dictation and a phone keyboard's clipboard insert text with no key or paste event. Left to the
 * browser, several lines of it break CodeMirror's own elements.
 * @param {CodeMirror.Editor} editor
 * @param {InputEvent} event
 */
function takeInsertedText(editor, event) {
  const spansLines = `${event.data}${editor.getSelection()}`.includes("\n");
  if (event.inputType !== "insertText" || !spansLines) return;
  event.preventDefault();
  if (!editor.isReadOnly()) editor.replaceSelection(event.data ?? "");
}

export const jsonEditor = component(
  /** @param {() => {text: string, readOnly: boolean, problem: Problem?, onText: (text: string) => void}} props */
  (props, life) => {
    const state = reactive({ failed: false });
    /** @type {CodeMirror.Editor?} */
    let editor = null;
    let unmark = () => {};

    function showProblem() {
      const { problem } = props();
      unmark();
      if (editor && problem) unmark = mark(editor, problem);
    }

    /** @param {HTMLElement} element */
    async function start(element) {
      state.failed = await loadCodeMirror().then(
        () => false,
        () => true,
      );
      if (state.failed) return;
      editor = CodeMirror(element, {
        value: props().text,
        readOnly: props().readOnly,
        mode: "application/json",
        theme: "console",
        lineNumbers: true,
        lineWrapping: true,
        matchBrackets: true,
        autoCloseBrackets: true,
        inputStyle: "contenteditable",
        screenReaderLabel: LABEL,
        // Tab moves on, so the keyboard is never trapped.
        extraKeys: { Tab: false, "Shift-Tab": false },
      });
      const input = Object.assign(editor.getInputField(), { role: "textbox", ariaMultiLine: "true", tabIndex: 0 });
      input.addEventListener("beforeinput", takeInsertedText.bind(null, editor));
      editor.on("change", (changed) => props().onText(changed.getValue()));
      showProblem();
    }

    /** @type {Problem?} */
    let marked = null;
    life.watch(props, () => {
      const { text, problem } = props();
      if (editor && editor.getValue() !== text) editor.setValue(text);
      if (problem !== marked) showProblem();
      marked = problem;
    });
    return () =>
      state.failed
        ? field("json", LABEL, props().text, props().onText, {
            rows: 20,
            spellcheck: "false",
            readonly: props().readOnly,
          })
        : h("div.editor", { mounted: start });
  },
);
