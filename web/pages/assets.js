/** @import { Asset, Display } from "../core/types.js" */
import { at, call, callForFile, Problem } from "../core/api.js";
import { followAssets } from "../core/follow.js";
import { chosenDisplay } from "../core/sign.js";
import { capital, counted, factLine, formatSize, sentence, toName, unusedName } from "../core/text.js";
import { component, h, reactive } from "../core/view.js";
import {
  button,
  displayMenu,
  emptyState,
  fileButton,
  iconButton,
  note,
  pageHead,
  pending,
  progressBar,
} from "../parts/controls.js";
import { takeFiles } from "../parts/file-drop.js";
import { ask, attempt, confirm, notify } from "../parts/overlays.js";
import { picture, renderedPicture } from "../parts/picture.js";
import { sendAsset } from "./send/draft.js";

const upload = reactive({ file: "", share: 0, failures: /** @type {string[]} */ ([]) });
let uploads = Promise.resolve();

/**
 * @param {File} file
 * @returns {Promise<string>} Empty if the user would rather leave it out.
 */
async function nameFor(file) {
  /** @type {{assets: Asset[]}} */
  const { assets } = await call("GET", "assets");
  const taken = assets.map(({ name }) => name);
  const name = toName(file.name.replace(/\.[^.]*$/, ""));
  if (!name) return unusedName("picture", taken);
  if (!taken.includes(name)) return name;
  const text = () => h("p", "Replacing it also changes every playlist and dashboard that shows it.");
  const answer = await ask(`There is already an asset named “${name}”`, text, [
    ["Keep both", ""],
    ["Replace", "danger"],
  ]);
  return answer === "Replace" ? name : answer && unusedName(name, taken);
}

/** @param {File[]} files */
async function store(files) {
  let stored = 0;
  for (const file of files) {
    try {
      const name = await nameFor(file);
      if (!name) continue;
      Object.assign(upload, { file: file.name, share: 0 });
      await call("PUT", at`assets/${name}`, { body: file, onProgress: (share) => (upload.share = share) });
      stored++;
    } catch (error) {
      upload.failures.push(`“${file.name}” was not added: ${sentence(Problem.from(error).message)}`);
    }
  }
  upload.file = "";
  if (stored > 0) notify(`Added ${counted(stored, "file")}.`);
}

/** @param {File[]} files */
function add(files) {
  upload.failures = [];
  uploads = uploads.then(() => store(files));
}

/** @param {Asset} asset */
async function download({ name, format }) {
  const href = URL.createObjectURL(
    new Blob([await callForFile("GET", at`assets/${name}`)], { type: "application/octet-stream" }),
  );
  const suffix = `.${format.toLowerCase()}`;
  Object.assign(document.createElement("a"), { href, download: name.endsWith(suffix) ? name : name + suffix }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {Asset} asset */
async function remove({ name }) {
  if (await confirm(`Delete “${name}”?`, "This cannot be undone.", "Delete")) {
    await attempt(call("DELETE", at`assets/${name}`), `Deleted “${name}”.`);
  }
}

/**
 * @param {Display} display
 * @param {Asset} asset
 */
function tile(display, asset) {
  const { name, kind, format, size, width, height, family } = asset;
  const specimen = { type: "text", text: "Aa Gg 123", font: name, size: "fit", align: "center", padding: "8vmin" };
  const layouts = {
    font: specimen,
    sheet: { template: "table", settings: { url: name } },
    calendar: { template: "agenda", settings: { url: name } },
  };
  const source = renderedPicture(display, `asset ${name} ${asset.updated_at}`, () =>
    kind === "picture" ? { query: { asset: name } } : { body: JSON.stringify(layouts[kind]) },
  );
  const facts = factLine(format.toUpperCase(), family ?? (width && `${width} × ${height}`), formatSize(size));
  return h(
    "li.card.tile",
    { key: name },
    picture({ display, source, alt: `${name} on ${display.name}`, zooms: true }),
    h(
      "div.card-body.stack.tight",
      h("div", h("h2.name", name), h("p.hint", facts)),
      h(
        "div.row.foot.close",
        h(
          "div.grow",
          kind !== "picture"
            ? h("span.badge", capital(kind))
            : button("Show", () => sendAsset(name), { class: "small", "aria-label": `Show ${name}` }),
        ),
        iconButton("download", `Download ${name}`, () => attempt(download(asset), "")),
        iconButton("trash", `Delete ${name}`, () => remove(asset)),
      ),
    ),
  );
}

export const assetsPage = component((_, life) => {
  const list = followAssets(life);
  takeFiles(life, add);
  life.atEnd(() => (upload.failures = []));

  function body() {
    if (!list.value) return pending(list);
    const { assets } = list.value;
    return assets.length > 0
      ? h(
          "ul.tiles",
          assets.map((asset) => tile(chosenDisplay(), asset)),
        )
      : emptyState(
          "picture",
          "No assets yet",
          "Drop pictures, fonts, sheets or calendars here to keep them on the sign, for playlists and dashboards.",
        );
  }

  return () =>
    h(
      "div.page",
      pageHead(
        "Assets",
        [
          "Pictures, fonts, sheets and calendars kept on the sign. ",
          list.value && `${formatSize(list.value.used_bytes)} of ${formatSize(list.value.quota_bytes)} used.`,
        ],
        displayMenu("Preview on"),
        fileButton("Add files", add, { multiple: true }),
      ),
      upload.file &&
        h(
          "div.card.padded",
          h("p.name", { role: "status" }, `Adding ${upload.file}…`),
          progressBar("Upload", upload.share),
        ),
      upload.failures.map((failure) => note("error", failure)),
      body(),
    );
});
