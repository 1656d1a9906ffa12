// Shows the page that the address names.

import { apiKey, call, reporting } from "./api.js";
import { bar, button, html, notice, show } from "./dom.js";
import { editor } from "./editor.js";
import { pastJobs, report } from "./history.js";
import { jobPage } from "./job.js";
import { stockPage } from "./stock.js";

/** @param {HTMLElement} main */
function keyPage(main) {
  const [messages, input] = [
    html("div"),
    html("input", { type: "password", value: apiKey.get(), size: 50, autocomplete: "off", "aria-label": "API key" }),
  ];
  const use = reporting(messages, async () => {
    apiKey.set(input.value.replace(/[^!-~]/g, ""));
    await call("/v1/jobs?limit=1");
    show(messages, notice(apiKey.get() ? "The key works, and is kept in this browser." : "This service needs no key."));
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

function route() {
  const main = /** @type {HTMLElement} */ (document.querySelector("main"));
  const [, page = "", id] = location.hash.split("/");
  document.querySelectorAll("nav a").forEach((link) => {
    if (link.getAttribute("href") === `#/${page}`) link.setAttribute("aria-current", "page");
    else link.removeAttribute("aria-current");
  });
  if (page === "jobs" && id) jobPage(main, encodeURIComponent(id));
  else if (page === "jobs") pastJobs(main);
  else if (page === "stock") stockPage(main, id && encodeURIComponent(id));
  else if (page === "report") report(main);
  else if (page === "key") keyPage(main);
  else editor(main);
  scrollTo(0, 0);
}

addEventListener("hashchange", route);
route();
