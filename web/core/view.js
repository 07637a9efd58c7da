/** The only module that knows Vue. Children are nodes or text, so nothing is ever parsed as HTML. */

/** @typedef {import("vue").VNode} Node */
/** @typedef {Node | string | number | boolean | null | undefined | Children} Child */
/** @typedef {Array<Child>} Children */

/**
 * @typedef {object} Life What a component may do for as long as it is on the page.
 * @property {(read: () => unknown, act: () => unknown) => void} watch Acts now, and on each change.
 * @property {(act: () => void) => void} atEnd
 */

/** Set by lib/vue.js. */
const { Vue } = /** @type {typeof window & {Vue: typeof import("vue").default}} */ (window);
const root = new Vue();
const SVG_TAGS = new Set(["svg", "path"]);
/** Their attributes give only the first value. */
const PROPERTIES = new Set(["value", "checked", "selected"]);

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
function isAttributes(value) {
  return Boolean(value) && Object.getPrototypeOf(value) === Object.prototype;
}

/**
 * An element. `on...` attributes are listeners, and `mounted` gets the element once it is on the page.
 * @param {string} selector A tag and classes, such as "p.hint".
 * @param {Record<string, unknown> | Child} [first] Its attributes, if it has any.
 * @param {Children} others
 * @returns {Node}
 */
export function h(selector, first, ...others) {
  const attributes = isAttributes(first) ? first : {};
  const children = isAttributes(first) ? others : [first, ...others];
  const [tag, ...classes] = selector.split(".");
  const { key, style, mounted, class: more, ...rest } = attributes;
  /** @type {Record<"attrs" | "domProps" | "on", Record<string, unknown>>} */
  const parts = { attrs: {}, domProps: {}, on: {} };
  for (const [name, value] of Object.entries(rest)) {
    if (value === undefined || value === null) continue;
    if (name.startsWith("on")) parts.on[name.slice(2)] = value;
    else if (PROPERTIES.has(name)) parts.domProps[name] = value;
    else parts.attrs[name] = name.startsWith("aria-") || SVG_TAGS.has(tag) ? String(value) : value;
  }
  const hook = typeof mounted === "function" ? { insert: (/** @type {Node} */ node) => mounted(node.elm) } : undefined;
  const data = { ...parts, key: key ?? undefined, style, hook, class: [classes, more] };
  return root.$createElement(
    tag,
    /** @type {import("vue").VNodeData} */ (data),
    /** @type {import("vue").VNodeChildren} */ (children),
  );
}

/**
 * Makes an object's present keys redraw whatever reads them. Frozen values are left alone.
 * @template T
 * @param {T} value
 * @returns {T}
 */
export function reactive(value) {
  return Vue.observable(value);
}

/**
 * A part of a page with state of its own. A new `key` among its properties starts it afresh.
 * @template {object} P
 * @param {(props: () => P, life: Life) => () => Node} setUp Runs once, and returns how to draw it.
 * @returns {(props: P & {key?: string | number}) => Node}
 */
export function component(setUp) {
  const definition = Vue.extend({
    props: ["given"],
    created() {
      const draw = setUp(() => this.given, {
        watch: (read, act) => void this.$watch(read, () => act(), { immediate: true }),
        atEnd: (act) => void this.$once("hook:beforeDestroy", act),
      });
      this.$options.render = draw;
    },
  });
  return (props) => root.$createElement(definition, { key: props.key, props: { given: props } });
}

/**
 * @param {string} selector The element to replace.
 * @param {() => Node} draw
 */
export function mount(selector, draw) {
  new Vue({ render: draw }).$mount(selector);
}

/** Resolves once the changes made so far are on the page. */
export function drawn() {
  return Vue.nextTick();
}
