/** @import { Display, Playlist } from "../../core/types.js" */
/** @import { Choices } from "../../parts/controls.js" */
/** @import { Item } from "./items.js" */
import { at, call, Problem } from "../../core/api.js";
import { guardChanges } from "../../core/router.js";
import { follow, followAssets, followDashboards } from "../../core/follow.js";
import { chosenDisplay, sign } from "../../core/sign.js";
import { sentence } from "../../core/text.js";
import { clock } from "../../core/time.js";
import { component, drawn, h, reactive } from "../../core/view.js";
import { alertNote } from "../../parts/alert.js";
import {
  button,
  displayMenu,
  emptyState,
  form,
  iconButton,
  linkButton,
  note,
  pageHead,
  pending,
  warningNotes,
} from "../../parts/controls.js";
import { icon } from "../../parts/icons.js";
import { mayDiscard, notify } from "../../parts/overlays.js";
import { pinNote } from "../../parts/pin.js";
import { describeItem, itemForm } from "./item-form.js";
import { readItem, writeItem } from "./items.js";
import { timelineView } from "./timeline.js";
import { tintOf, weekView } from "./week.js";

/** @param {Item[]} items */
function toText(items) {
  return JSON.stringify({ items: items.map(writeItem) });
}

/** @param {string} id */
async function focus(id) {
  await drawn();
  document.getElementById(id)?.focus();
}

const editor = component(
  /** @param {() => {display: Display}} props */ (props, life) => {
    const { name } = props().display;
    const path = at`displays/${name}/playlist`;
    /** @type {ReturnType<typeof follow<Playlist>>} */
    const stored = follow(
      life,
      () => path,
      () => [`playlist:${name}`],
    );
    const assets = followAssets(life);
    const dashboards = followDashboards(life);
    const state = reactive({
      items: /** @type {Item[]} */ ([]),
      /** The playlist that the changes started from. */
      base: toText([]),
      open: 0,
      busy: false,
      problem: /** @type {Problem?} */ (null),
      warnings: /** @type {string[]} */ ([]),
    });
    const storedItems = () => stored.value?.items.map(readItem) ?? [];
    const isUnsaved = () => toText(state.items) !== state.base;
    const discard = () => Object.assign(state, { items: storedItems(), base: toText(storedItems()), problem: null });

    life.watch(
      () => toText(storedItems()),
      () => !isUnsaved() && toText(storedItems()) !== state.base && discard(),
    );
    life.watch(
      () => toText(state.items),
      () => (state.problem = null),
    );
    guardChanges(life, isUnsaved);

    /** @returns {Choices} */
    function contents() {
      const pictures = assets.value?.assets.filter(({ kind }) => kind === "picture") ?? [];
      return [
        ...(dashboards.value?.dashboards ?? []).map(
          (one) => /** @type {[string, string]} */ ([`dashboard/${one.name}`, `${one.name} (dashboard)`]),
        ),
        ...pictures.map((one) => /** @type {[string, string]} */ ([`asset/${one.name}`, `${one.name} (picture)`])),
      ];
    }

    function add() {
      const unused = contents().find(([value]) => !state.items.some((item) => `${item.kind}/${item.name}` === value));
      const [kind, subject] = (unused ?? contents()[0])[0].split("/");
      const item = readItem({ [kind]: subject });
      state.items.push(item);
      state.open = item.id;
      void focus(`content-${item.id}`);
    }

    /**
     * @param {number} place
     * @param {number} step
     */
    function move(place, step) {
      const [item] = state.items.splice(place, 1);
      state.items.splice(place + step, 0, item);
      void focus(`move${step}-${item.id}`);
    }

    /** @param {number} place */
    function remove(place) {
      state.items.splice(place, 1);
      void focus("add");
    }

    async function save() {
      const body = toText(state.items);
      state.busy = true;
      try {
        /** @type {Playlist} */
        const saved = await call("PUT", path, { body });
        stored.value = saved;
        Object.assign(state, { base: body, open: 0, warnings: saved.warnings ?? [] });
        notify(`Saved the playlist of ${name}.`);
      } catch (error) {
        state.problem = Problem.from(error);
        state.open = state.items[Number(state.problem.path?.match(/\d+/)?.[0])]?.id ?? state.open;
      }
      state.busy = false;
    }

    /**
     * @param {Item} item
     * @param {number} place
     */
    function itemView(item, place) {
      const isOpen = state.open === item.id;
      const errorOf = (/** @type {string} */ key) =>
        state.problem?.path === `$.items[${place}].${key}` ? inPlainWords(state.problem, false) : null;
      return h(
        "li.item",
        { key: item.id, class: { open: isOpen } },
        h(
          "button.item-head",
          { type: "button", "aria-expanded": isOpen, onclick: () => (state.open = isOpen ? 0 : item.id) },
          h("span.number", { class: tintOf(place) }, place + 1),
          h("span.grow", h("span.name", item.name), h("span.hint", describeItem(item))),
          icon(isOpen ? "up" : "down"),
        ),
        isOpen &&
          h(
            "fieldset.stack",
            { disabled: Boolean(stored.value?.declared), "aria-label": `Item ${place + 1}` },
            itemForm(item, contents(), errorOf),
            h(
              "div.row",
              button("Earlier", () => move(place, -1), {
                id: `move-1-${item.id}`,
                icon: "up",
                class: "small",
                off: place === 0,
              }),
              button("Later", () => move(place, 1), {
                id: `move1-${item.id}`,
                icon: "down",
                class: "small",
                off: place === state.items.length - 1,
              }),
              iconButton("trash", `Remove ${item.name}`, () => remove(place), { class: "quiet square last" }),
            ),
          ),
      );
    }

    function playlistView() {
      if (!stored.value || !assets.value || !dashboards.value) return pending(stored);
      const { declared } = stored.value;
      const canAdd = !declared && contents().length > 0;
      return [
        declared && note("info", "This playlist comes from a file on the sign, so it can only be changed there."),
        isUnsaved() &&
          !state.busy &&
          toText(storedItems()) !== state.base &&
          note(
            "warning",
            "Someone else has changed this playlist. Saving replaces their version, and Discard loads it.",
          ),
        state.items.length > 0
          ? h("ol.items", { key: "items" }, state.items.map(itemView))
          : emptyState(
              "calendar",
              "No playlist",
              canAdd
                ? "Add dashboards and pictures, and they take turns."
                : "A playlist is made of dashboards and stored pictures. Add one of those first.",
              !canAdd && h("div.row.centre", linkButton("Dashboards", "dashboards"), linkButton("Assets", "assets")),
            ),
        canAdd && button("Add an item", add, { key: "add", id: "add", icon: "plus" }),
        warningNotes(state.warnings),
        state.problem && note("error", inPlainWords(state.problem, true)),
        !declared &&
          (state.items.length > 0 || isUnsaved()) &&
          h(
            "div.submit.row",
            { key: "submit", class: { resting: !isUnsaved() } },
            button(isUnsaved() ? "Save the playlist" : "Saved", null, {
              class: "primary large",
              icon: isUnsaved() ? undefined : "check",
              off: state.busy || !isUnsaved(),
            }),
            isUnsaved() && button("Discard", discard, { class: "large" }),
          ),
      ];
    }

    /** @param {string} other */
    async function chooseDisplay(other) {
      if (!isUnsaved() || (await mayDiscard())) sign.chosen = other;
      else /** @type {HTMLSelectElement} */ (document.getElementById("display")).value = name;
      await focus("display");
    }

    return () => {
      const { display } = props();
      return h(
        "div.page",
        pageHead("Schedule", `Times are the sign's own (${clock.zone}).`, displayMenu("Display", chooseDisplay)),
        alertNote(display),
        pinNote(display),
        h(
          "div.schedule",
          { key: "schedule" },
          form(
            save,
            { class: "card padded stack", "aria-labelledby": "playlist" },
            h("h2", { id: "playlist" }, "Playlist"),
            playlistView(),
          ),
          h("div.stack", weekView({ display, items: state.items }), timelineView({ name, unsaved: isUnsaved() })),
        ),
      );
    };
  },
);

/**
 * The daemon's message without its JSON path.
 * @param {Problem} problem
 * @param {boolean} withItem
 */
function inPlainWords({ message }, withItem) {
  const text = message
    .replace("it lies before start_date", "the last day lies before the first")
    .replace(/give days such as.*/, "choose at least one day");
  return sentence(
    text.replace(/^\$\.items\[(\d+)\][\w.]*: /, (_, place) => (withItem ? `Item ${Number(place) + 1}: ` : "")),
  );
}

export const schedulePage = component(() => () => editor({ key: chosenDisplay().name, display: chosenDisplay() }));
