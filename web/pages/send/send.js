/** @import { Job } from "../../core/types.js" */
/** @import { Choices } from "../../parts/controls.js" */
import { at, call, Problem } from "../../core/api.js";
import { go, route } from "../../core/router.js";
import { chosenDisplay, sign, version } from "../../core/sign.js";
import { formatSize, sentence } from "../../core/text.js";
import { clock, formatLocal, wallNow } from "../../core/time.js";
import { component, h, reactive } from "../../core/view.js";
import {
  button,
  chips,
  disclosure,
  field,
  fileButton,
  form,
  iconButton,
  note,
  pageHead,
  plainChoices,
  progressBar,
  segments,
} from "../../parts/controls.js";
import { icon } from "../../parts/icons.js";
import { jobOutlook } from "../../parts/jobs.js";
import { DITHERS, FITS, ROTATIONS } from "../../parts/look.js";
import { notify } from "../../parts/overlays.js";
import { livePreview, previewView } from "../../parts/preview.js";
import { smallCopy } from "../../parts/small-copy.js";
import { sourceProblems } from "../../parts/source-data.js";
import { content, draft, PLAIN_LOOK, takeFile, targets } from "./draft.js";

const HOUR_MS = 3_600_000;
/** @type {Choices} */
const HOLDS = [
  ["15m", "15 minutes"],
  ["1h", "1 hour"],
  ["4h", "4 hours"],
  ["12h", "12 hours"],
  ["1d", "1 day"],
  ["7d", "1 week"],
];

const upload = reactive({ display: "", share: 0, failures: /** @type {string[]} */ ([]) });
let control = new AbortController();

/** Each display gets the original, as each renders it for its own size and inks. */
async function send() {
  const given = content();
  const names = targets();
  if (!given || upload.display) return;
  const { signal } = (control = new AbortController());
  const isAlert = draft.when === "alert";
  const timing = { at: draft.when === "later" ? draft.at : "", hold: draft.hold, mode: draft.mode };
  const query = { ...given.query, label: given.label, ...(!isAlert && timing) };
  const [method, kind] = isAlert ? ["PUT", "alert"] : ["POST", "jobs"];
  /** @type {Job[]} */
  const jobs = [];
  upload.failures = [];
  for (const [index, display] of names.entries()) {
    const onProgress = (/** @type {number} */ share) => (upload.share = (index + share) / names.length);
    upload.display = display;
    onProgress(0);
    try {
      jobs.push(await call(method, at`displays/${display}/${kind}`, { query, body: given.body, signal, onProgress }));
    } catch (error) {
      if (!signal.aborted) upload.failures.push(`Not sent to ${display}: ${sentence(Problem.from(error).message)}`);
    }
  }
  upload.display = "";
  const left = names.filter((name) => !jobs.some((job) => job.display === name));
  if (jobs.length > 0) notify(`“${given.label}” ${jobs.map(jobOutlook).join(", and ")}.`);
  if (left.length > 0) {
    // Pressing Send again goes only to those that did not get it.
    draft.targets = left;
    if (route.path !== "send") upload.failures.forEach((failure) => notify(failure, true));
    return;
  }
  Object.assign(draft, draft.kind === "message" ? { text: "" } : { file: null, asset: "" }, { when: "now", at: "" });
  if (route.path === "send") go("");
}

/**
 * @param {"brightness" | "contrast"} name
 * @param {string} label
 */
function slider(name, label) {
  const percent = `${Math.round(100 * Number(draft.look[name]))}%`;
  const oninput = (/** @type {{target: HTMLInputElement}} */ { target }) => (draft.look[name] = target.value);
  return h(
    "div.field",
    h("div.row.spread", h("label", { for: name }, label), h("span.hint", { "aria-hidden": true }, percent)),
    h("input", {
      id: name,
      type: "range",
      min: 0.2,
      max: 1.8,
      step: 0.05,
      value: draft.look[name],
      "aria-valuetext": percent,
      oninput,
    }),
  );
}

function lookControls() {
  const { look } = draft;
  const isPlain = JSON.stringify(look) === JSON.stringify(PLAIN_LOOK);
  return h(
    "div.stack",
    { key: "look" },
    segments("fit", "Fit", FITS, look.fit, (value) => (look.fit = value)),
    segments("rotate", "Rotation", ROTATIONS, look.rotate, (value) => (look.rotate = value)),
    h("div.pair", slider("brightness", "Brightness"), slider("contrast", "Contrast")),
    h(
      "div.row.bottom",
      h(
        "div.grow",
        field("dither", "Dither", look.dither, (value) => (look.dither = value), { choices: DITHERS }),
      ),
      button("Reset", () => (draft.look = { ...PLAIN_LOOK }), { off: isPlain, "aria-label": "Reset the adjustments" }),
    ),
    draft.file?.type === "application/pdf" &&
      field("page", "Page", look.page, (value) => (look.page = value), { type: "number", min: 1 }),
  );
}

function pictureChooser() {
  const { file, asset } = draft;
  if (!file && !asset) {
    return h(
      "div.drop",
      { key: "drop" },
      fileButton("Choose a picture", takeFile),
      h("p.hint", "Or drop or paste one here. Photos, screenshots, SVG, PDF and layouts all work."),
    );
  }
  return h(
    "div.chosen.row",
    { key: "chosen" },
    icon("picture"),
    h("div.grow", h("p.name", file?.name ?? asset), h("p.hint", file ? formatSize(file.size) : "From Assets")),
    iconButton("close", "Choose another", () => Object.assign(draft, { file: null, asset: "" })),
  );
}

/** @param {string} when */
function chooseWhen(when) {
  draft.when = when;
  draft.at ||= formatLocal(Math.ceil(wallNow() / HOUR_MS) * HOUR_MS);
}

/** @param {string[]} names */
function chooseTargets(names) {
  draft.targets = names;
  sign.chosen = names.at(-1) ?? sign.chosen;
}

function deliveryControls() {
  const names = sign.displays.map(({ name }) => name);
  return h(
    "div.stack",
    names.length > 1 && chips("Displays", plainChoices(names), targets(), chooseTargets),
    segments(
      "when",
      "When",
      [
        ["now", "Now"],
        ["later", "At a time"],
        ["alert", "As an alert"],
      ],
      draft.when,
      chooseWhen,
    ),
    draft.when === "later" &&
      field("at", "Date and time", draft.at, (value) => (draft.at = value), {
        type: "datetime-local",
        required: true,
        min: formatLocal(wallNow()),
        help: `On the sign's clock (${clock.zone}).`,
      }),
    draft.when === "alert" &&
      h(
        "p.hint",
        "It covers all else until you end it. It waits for the panel's rest like any picture, so it is no fire alarm.",
      ),
    draft.when !== "alert" &&
      disclosure(
        "More options",
        field("hold", "Keep the playlist off for", draft.hold, (value) => (draft.hold = value), {
          choices: HOLDS,
          help: "With no playlist, the picture stays until you send another.",
        }),
        segments(
          "mode",
          "If other pictures are waiting",
          [
            ["replace", "Replace them"],
            ["queue", "Wait in line"],
          ],
          draft.mode,
          (value) => (draft.mode = value),
        ),
      ),
  );
}

function sendBar() {
  const names = targets();
  if (upload.display) {
    return h(
      "div.submit.row",
      { key: "sending" },
      h("div.grow", h("p", { role: "status" }, `Sending to ${upload.display}…`), progressBar("Upload", upload.share)),
      button("Stop", () => control.abort()),
    );
  }
  const where = names.length === 1 ? names[0] : `${names.length} displays`;
  const label =
    names.length === 0 ? "Choose a display" : `${draft.when === "later" ? "Schedule for" : "Send to"} ${where}`;
  return h(
    "div.submit",
    { key: "ready" },
    button(label, null, { icon: "send", class: "primary large", off: !content() || names.length === 0 }),
  );
}

function previewedDisplay() {
  const names = targets();
  return names.includes(chosenDisplay().name)
    ? chosenDisplay()
    : (sign.displays.find(({ name }) => name === names[0]) ?? chosenDisplay());
}

function previewRequest() {
  const given = content();
  const isPicture = draft.kind === "picture";
  const file = isPicture ? draft.file : null;
  return (
    given && {
      display: previewedDisplay(),
      id: JSON.stringify([given.query, isPicture ? draft.fileNumber : draft.text.trim(), version("asset")]),
      content: { query: given.query, body: given.body },
      lasting: Boolean(file?.type.startsWith("image/")),
      standIn: file && draft.look.fit !== "none" ? smallCopy(file) : undefined,
    }
  );
}

export const sendPage = component((_, life) => {
  const preview = livePreview(life, previewRequest, () => Boolean(upload.display));
  life.watch(
    () => draft.fileNumber,
    () => (upload.failures = []),
  );

  return () => {
    const names = targets();
    const ready = content();
    return h(
      "div.page",
      pageHead("Send", "A picture or a message, exactly as the panel will show it."),
      form(
        send,
        { class: ["split", draft.kind === "picture" && (ready ? "adjusting" : "unchosen")] },
        h(
          "div.card.padded.stack.first",
          segments(
            "kind",
            "What",
            [
              ["picture", "Picture"],
              ["message", "Message"],
            ],
            draft.kind,
            (kind) => (draft.kind = kind),
          ),
          draft.kind === "picture"
            ? pictureChooser()
            : field("message", "Your message", draft.text, (text) => (draft.text = text), {
                rows: 3,
                placeholder: "Back at 14:00",
                help: "It is drawn as large as fits.",
              }),
        ),
        h(
          "div.side.stack.tight",
          previewView(preview, previewedDisplay(), "Your preview appears here"),
          preview.result && sourceProblems(preview.result.sources),
          preview.problem && note("error", sentence(preview.problem.message)),
          names.length > 1 &&
            segments(
              "previewed",
              "Preview on",
              plainChoices(names),
              previewedDisplay().name,
              (name) => (sign.chosen = name),
            ),
        ),
        h(
          "div.stack.rest",
          ready && draft.kind === "picture" && h("div.card.padded", { key: "look" }, lookControls()),
          h("div.card.padded", { key: "delivery" }, deliveryControls()),
          upload.failures.map((failure) => note("error", failure)),
          sendBar(),
        ),
      ),
    );
  };
});
