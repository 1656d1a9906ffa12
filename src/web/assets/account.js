// Signing in and out, and the tenant's name in the header.

import { action } from "./act.js";
import { Problem, call } from "./api.js";
import { ask } from "./dialog.js";
import { bar, button, html, notice, show } from "./dom.js";
import { openDraft } from "./draft.js";
import { apiKey, signIn, signOut, tenant } from "./session.js";

/** @param {string} key */
async function useKey(key) {
  const { name } = await call("/v1/tenant", key ? { headers: { Authorization: `Bearer ${key}` } } : {});
  signIn(key, name);
}

/** Finds out whose key the browser holds, and opens that tenant's draft. */
export async function recognise() {
  await useKey(apiKey()).catch((error) => {
    // Without a key, a service that has begun to ask for one has no tenant for this browser.
    if (error instanceof Problem && error.status === 401 && !apiKey()) signOut();
  });
  enter();
}

function enter() {
  openDraft();
  const leave = () =>
    ask(
      {
        title: `Sign out of ${tenant()}?`,
        contents: html("p", {}, "You will need the API key to sign in again."),
        yes: "Sign out",
      },
      async () => {
        signOut();
        location.hash = "#/key";
        location.reload();
      },
    );
  const account = /** @type {HTMLElement} */ (document.querySelector("#account"));
  show(account, apiKey() && [html("strong", {}, tenant()), button("Sign out", leave)]);
}

/** @param {HTMLElement} main */
export function keyPage(main) {
  const messages = html("div");
  const use = action(messages, async () => {
    await useKey(input.value.replace(/[^!-~]/g, "") || apiKey());
    enter();
    show(
      messages,
      notice(
        apiKey()
          ? `The key works, and is kept in this browser. You are signed in as ${tenant()}.`
          : "This service needs no key.",
      ),
    );
  });
  /** @type {HTMLInputElement} */
  const input = html("input", {
    type: "password",
    value: apiKey(),
    size: 50,
    autocomplete: "off",
    "aria-label": "API key",
    onkeydown: (event) => event.key === "Enter" && use(),
  });
  show(
    main,
    html("h1", {}, "API key"),
    html(
      "section",
      {},
      html(
        "p",
        {},
        "A service that others can reach asks for a key. Its operator makes one with ",
        html("code", {}, "offcut keys create"),
        ".",
      ),
      bar(input, button("Use this key", use, { class: "primary" })),
      messages,
    ),
  );
}
