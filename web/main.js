/** The frame around the pages. */
/** @import { Node } from "./core/view.js" */
/** @import { Icon } from "./parts/icons.js" */
import { route, startRouter } from "./core/router.js";
import { forgetToken, rememberDisplay, session } from "./core/session.js";
import { connect, sign, stayConnected } from "./core/sign.js";
import { sentence } from "./core/text.js";
import { clock, formatClock, wallNow } from "./core/time.js";
import { component, drawn, h, mount } from "./core/view.js";
import { assetsPage } from "./pages/assets.js";
import { dashboardsPage } from "./pages/dashboards/gallery.js";
import { displaysPage } from "./pages/displays.js";
import { historyPage } from "./pages/history.js";
import { schedulePage } from "./pages/schedule/schedule.js";
import { takeFile } from "./pages/send/draft.js";
import { sendPage } from "./pages/send/send.js";
import { signInPage } from "./pages/sign-in.js";
import { button, iconButton, pageHead } from "./parts/controls.js";
import { drag, listenForFiles } from "./parts/file-drop.js";
import { icon } from "./parts/icons.js";
import { dismissFailures, mayDiscard, overlays } from "./parts/overlays.js";

/** @type {{path: string, title: string, symbol: Icon, draw: (props: {parts: string[]}) => Node}[]} */
const PAGES = [
  { path: "", title: "Displays", symbol: "display", draw: displaysPage },
  { path: "send", title: "Send", symbol: "send", draw: sendPage },
  { path: "dashboards", title: "Dashboards", symbol: "dashboard", draw: dashboardsPage },
  { path: "schedule", title: "Schedule", symbol: "calendar", draw: schedulePage },
  { path: "assets", title: "Assets", symbol: "picture", draw: assetsPage },
  { path: "history", title: "History", symbol: "history", draw: historyPage },
];

function currentPage() {
  return PAGES.find(({ path }) => path === route.path.split("/")[0]) ?? PAGES[0];
}

function signOut() {
  forgetToken();
  // Nothing that the token gave stays in memory.
  location.reload();
}

function focusHeading() {
  /** @type {HTMLElement?} */ (document.querySelector(".page h1"))?.focus({ preventScroll: true });
}

const liveness = component(
  () => () =>
    h(
      "p.liveness",
      { class: sign.connection, title: `The sign's time (${clock.zone})` },
      { live: "Live", lost: "Offline", connecting: "Connecting" }[sign.connection],
      clock.now && clock.zone && sign.connection === "live" ? ` · ${formatClock(wallNow())}` : "",
    ),
);

function lostBanner() {
  return h(
    "div.lost-banner",
    { role: "alert" },
    sign.connection === "lost" &&
      h(
        "div.row",
        icon("warning"),
        h(
          "p.grow",
          sign.refusal
            ? sentence(sign.refusal)
            : [h("strong", "The connection to the sign is lost. "), "What you see may be out of date. Reconnecting…"],
        ),
        button("Try now", connect, { class: "small" }),
      ),
  );
}

function frame() {
  const page = currentPage();
  const links = PAGES.map(({ path, title, symbol }) =>
    h("a", { href: `#/${path}`, "aria-current": path === page.path ? "page" : null }, icon(symbol), title),
  );
  // Hidden rather than removed, so that signing in again loses no work.
  return h(
    "div.frame",
    { key: "frame", hidden: session.needsToken },
    h(
      "header",
      button("Skip to the page", focusHeading, { class: "skip" }),
      h("a.brand", { href: "#/" }, h("img", { src: "icon.svg", alt: "" }), "epaperd"),
      h("nav", { "aria-label": "Pages" }, links),
      h("div.session", liveness({}), session.token && iconButton("leave", "Sign out", signOut)),
    ),
    h(
      "main",
      { class: { offline: sign.connection === "lost" } },
      lostBanner(),
      sign.displays.length > 0
        ? page.draw({ parts: route.path.split("/").slice(1) })
        : h(
            "div.page",
            pageHead(page.title, sign.connection === "live" ? "No display has reported yet." : "Connecting…"),
          ),
    ),
  );
}

const app = component((_, life) => {
  const title = () => `${session.needsToken ? "Sign in" : currentPage().title} · epaperd`;
  life.watch(title, () => (document.title = title()));
  life.watch(
    () => sign.chosen,
    () => rememberDisplay(sign.chosen),
  );
  // Signing in removes the form that had the focus.
  life.watch(
    () => Boolean(session.token) && sign.displays.length > 0,
    () => session.token && drawn().then(focusHeading),
  );
  return () =>
    h(
      "div",
      session.needsToken && signInPage({ key: "sign-in" }),
      sign.connection !== "connecting" && frame(),
      drag.over && h("div.drop-cover", { key: "drop" }, "Drop it anywhere"),
      overlays({ key: "overlays" }),
    );
});

startRouter(mayDiscard, async () => {
  dismissFailures();
  await drawn();
  // A filter changes the address too, and keeps the focus.
  if (document.activeElement?.matches("main select")) return;
  scrollTo(0, 0);
  focusHeading();
});
listenForFiles(takeFile);
void stayConnected();
mount("#console", () => app({}));
