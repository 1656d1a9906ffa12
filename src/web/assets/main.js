// Shows the page that the address names.

import { keyPage, recognise } from "./account.js";
import { address, isFollowed } from "./address.js";
import { html } from "./dom.js";
import { editPage } from "./edit/page.js";
import { editor } from "./editor.js";
import { pastJobs } from "./history.js";
import { jobPage } from "./job.js";
import { report } from "./report.js";
import { stockPage } from "./stock.js";

function route() {
  if (isFollowed()) return;
  // A new element, so that an answer for the last page cannot land on this one.
  const main = html("main");
  document.querySelector("main")?.replaceWith(main);
  const [, page = "", id, deed] = address().path.split("/");
  document.querySelectorAll("nav a").forEach((link) => {
    if (link.getAttribute("href") === `#/${page}`) link.setAttribute("aria-current", "page");
    else link.removeAttribute("aria-current");
  });
  if (page === "jobs" && id && deed === "edit") editPage(main, encodeURIComponent(id));
  else if (page === "jobs" && id) jobPage(main, encodeURIComponent(id));
  else if (page === "jobs") pastJobs(main);
  else if (page === "stock") stockPage(main, id && encodeURIComponent(id));
  else if (page === "report") report(main);
  else if (page === "key") keyPage(main);
  else editor(main);
  scrollTo(0, 0);
}

await recognise();
addEventListener("hashchange", route);
route();
