import { call, Problem } from "../core/api.js";
import { keepToken } from "../core/session.js";
import { connect } from "../core/sign.js";
import { component, h, reactive } from "../core/view.js";
import { button, checkbox, field, form } from "../parts/controls.js";

/**
 * A token as it is pasted: perhaps with spaces, quotes or the header's own words around it.
 * @param {string} text
 */
function tidyToken(text) {
  return text
    .trim()
    .replace(/^(["'“‘`])(.*)["'”’`]$/, "$2")
    .replace(/^(authorization:\s*)?bearer\s+/i, "")
    .trim();
}

export const signInPage = component(() => {
  const state = reactive({ text: "", lasting: false, busy: false, error: "" });

  async function signIn() {
    const token = tidyToken(state.text);
    const wrong = "That is not this sign's token. Check that you copied all of it.";
    state.busy = true;
    try {
      if (!/^[ -~]+$/.test(token)) throw new Problem(401);
      await call("GET", "displays", { token });
      keepToken(token, state.lasting);
      void connect();
    } catch (error) {
      const problem = Problem.from(error);
      state.error = problem.status === 401 ? wrong : problem.message;
    }
    state.busy = false;
  }

  return () =>
    h(
      "main.sign-in",
      form(
        signIn,
        { class: "card padded stack" },
        h("p.brand", h("img", { src: "icon.svg", alt: "" }), "epaperd"),
        h("h1", "Sign in"),
        h("input", { hidden: true, autocomplete: "username", value: "epaperd" }),
        field("token", "Token", state.text, (text) => Object.assign(state, { text, error: "" }), {
          type: "password",
          required: true,
          autocomplete: "current-password",
          error: state.error,
          help: "Whoever set up the sign has it. It is usually in /etc/epaperd/token.",
          mounted: (/** @type {HTMLElement} */ input) => input.focus(),
        }),
        h("p.unseen", { role: "alert" }, state.error),
        checkbox("Stay signed in on this device", state.lasting, (lasting) => (state.lasting = lasting)),
        button("Sign in", null, { class: "primary large", off: state.busy }),
      ),
    );
});
