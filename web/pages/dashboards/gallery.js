/** @import { Dashboard, Display, Template } from "../../core/types.js" */
import { at, call } from "../../core/api.js";
import { follow, followDashboards } from "../../core/follow.js";
import { chosenDisplay, version } from "../../core/sign.js";
import { factLine } from "../../core/text.js";
import { instantNow, spellDuration } from "../../core/time.js";
import { component, h } from "../../core/view.js";
import { button, displayMenu, iconButton, linkButton, pageHead, pending } from "../../parts/controls.js";
import { attempt, confirm } from "../../parts/overlays.js";
import { picture, renderedPicture } from "../../parts/picture.js";
import { pin } from "../../parts/pin.js";
import { dashboardEditor } from "./edit.js";
import { sampleOf } from "./samples.js";

const THUMBNAIL_LIFE_MS = 5 * 60_000;

/** @param {Dashboard} dashboard */
async function remove({ name }) {
  if (await confirm(`Delete “${name}”?`, "This cannot be undone.", "Delete")) {
    await attempt(call("DELETE", at`dashboards/${name}`), `Deleted “${name}”.`);
  }
}

/**
 * @param {Display} display
 * @param {Dashboard} dashboard
 * @param {Template[]} templates
 * @param {number} epoch
 */
function storedTile(display, dashboard, templates, epoch) {
  const { name, template, refresh, declared } = dashboard;
  const source = renderedPicture(
    display,
    `dashboard ${name} ${version(`dashboard:${name}`, "asset")} ${epoch}`,
    () => ({ query: { dashboard: name } }),
  );
  const facts = factLine(
    templates.find((known) => known.name === template)?.title ?? "Own layout",
    refresh && (/^[\w.]+$/.test(refresh) ? `every ${spellDuration(refresh)}` : refresh),
    declared && "from a file",
  );
  const pinned = display.pinned === name;
  return h(
    "li.card.tile",
    { key: name },
    picture({ display, source, alt: `${name} on ${display.name}`, zooms: true }),
    h(
      "div.card-body.stack.tight",
      h("div", h("h3.name", name), h("p.hint", facts)),
      h(
        "div.row.foot",
        button(pinned ? "Pinned" : "Show", () => pin(display.name, name), {
          class: "small",
          off: pinned,
          icon: pinned ? "check" : undefined,
          "aria-label": pinned ? null : `Show ${name} on ${display.name}`,
        }),
        linkButton(declared ? "View" : "Edit", `dashboards/edit/${name}`, {
          class: "small",
          "aria-label": `${declared ? "View" : "Edit"} ${name}`,
        }),
        !declared && iconButton("trash", `Delete ${name}`, () => remove(dashboard), { class: "quiet square last" }),
      ),
    ),
  );
}

/**
 * @param {Display} display
 * @param {Template} template
 */
function templateTile(display, { name, title, description }) {
  const source = renderedPicture(display, `sample ${name}`, () => ({ body: JSON.stringify(sampleOf(name)) }));
  return h(
    "li.card.tile.linked",
    { key: name },
    picture({ display, source, alt: "" }),
    h("div.card-body", h("h3", h("a", { href: `#/dashboards/new/${name}` }, title)), h("p.hint", description)),
  );
}

export const dashboardsPage = component(
  /** @param {() => {parts: string[]}} props */ (props, life) => {
    const stored = followDashboards(life);
    /** @type {ReturnType<typeof follow<{templates: Template[]}>>} */
    const shipped = follow(
      life,
      () => "templates",
      () => [],
    );
    const epoch = Math.floor(instantNow() / THUMBNAIL_LIFE_MS);

    return () => {
      const [verb, subject = ""] = props().parts;
      if (!stored.value || !shipped.value)
        return h("div.page", pageHead("Dashboards", ""), pending(stored.value ? shipped : stored));
      const { dashboards } = stored.value;
      const { templates } = shipped.value;
      if (verb === "new" || verb === "edit") {
        return dashboardEditor({ key: `${verb}/${subject}`, isNew: verb === "new", subject, dashboards, templates });
      }
      const display = chosenDisplay();
      return h(
        "div.page",
        pageHead(
          "Dashboards",
          "Pages that keep themselves current.",
          displayMenu("Display"),
          linkButton("Write your own", "dashboards/new", { icon: "code" }),
        ),
        dashboards.length > 0 &&
          h(
            "section.stack",
            { key: "stored" },
            h("h2", "On this sign"),
            h(
              "ul.tiles.roomy",
              dashboards.map((dashboard) => storedTile(display, dashboard, templates, epoch)),
            ),
          ),
        h(
          "section.stack",
          { key: "shipped" },
          h("div", h("h2", "Set up a new one"), h("p.hint", "Shown with made-up data.")),
          h(
            "ul.tiles.roomy",
            templates.map((template) => templateTile(display, template)),
          ),
        ),
      );
    };
  },
);
