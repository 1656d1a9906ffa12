// Prices a basket while the customer types. docs/guides/shop.md says how to write settings.json.

const PAUSE_MS = 250;
const RETRY_MS = 2000;
// With three digits after it, a comma may as well group thousands.
const DECIMAL_COMMA = /,(?=\d\d?(?!\d))/;
// So may a point in millimetres. It is sent as a comma, which Offcut refuses.
const GROUPING_POINT = /(?<=^[1-9]\d{0,2})\.(?=\d{3} ?(mm)?$)/;
const BUSY = [429, 503];

const [lines, total, note, pictures] = ["lines", "total", "note", "pictures"].map((id) => document.getElementById(id));
const field = (line, name) => line.querySelector(`[name="${name}"]`);
const typed = (line, name) => field(line, name).value.trim();
const size = (line, name) => typed(line, name).replace(DECIMAL_COMMA, ".").replace(GROUPING_POINT, ",");

// A fault's code and figures are enough for words of the shop's own.
const MESSAGES = {
  fits_no_stock: ({ longest, widest }) => `We can cut up to ${longest} × ${widest} mm from this board.`,
  not_in_stock: ({ material }) => `We have too little ${material} for this order. Please ask us.`,
  not_a_size: () => "Type the size with no mark for thousands, such as 1200 or 760.5.",
  not_positive: () => "A size must be more than 0.",
  out_of_range: () => "Type the pieces as a whole number, from 1 up.",
  over_limit: ({ most }) => `For more than ${most} pieces, please ask us for an offer.`,
};

const found = await fetch("settings.json");
if (!found.ok) note.textContent = "This shop has no settings.json yet.";
const settings = await found.json();
let timer;
let request;

function addLine() {
  const line = document.getElementById("line").content.firstElementChild.cloneNode(true);
  field(line, "material").append(...settings.materials.map((name) => new Option(name)));
  field(line, "bands").append(...settings.bands.map((name) => new Option(`${name} all round`, name)));
  line.querySelector(".remove").addEventListener("click", () => {
    line.remove();
    quoteIn(0);
  });
  lines.append(line);
  return line;
}

function partOf(line) {
  const number = [...lines.children].indexOf(line) + 1;
  const [length, width] = ["length", "width"].map((name) => size(line, name));
  const [material, bands, quantity] = ["material", "bands", "quantity"].map((name) => typed(line, name));
  return {
    id: String(number),
    label: "Panel",
    number,
    material,
    length,
    width,
    quantity: /^\d+$/.test(quantity) ? Number(quantity) : 0,
    bands: bands || null,
  };
}

/** An older answer must never stand beside a newer basket. */
function quoteIn(milliseconds) {
  clearTimeout(timer);
  request?.abort();
  document.body.classList.add("stale");
  timer = setTimeout(quote, milliseconds);
}

async function quote() {
  const filled = [...lines.children].filter((line) =>
    ["length", "width", "quantity"].every((name) => typed(line, name)),
  );
  if (filled.length === 0) return clear("Type a length and a width.");
  const { signal } = (request = new AbortController());
  try {
    const response = await fetch(`${settings.offcut}/v1/quotes`, {
      method: "POST",
      headers: { Authorization: `Bearer ${settings.key}`, "Content-Type": "application/json" },
      body: JSON.stringify({ catalogue: settings.catalogue, profile: settings.profile, parts: filled.map(partOf) }),
      signal,
    });
    const answer = await response.json();
    if (response.ok) showQuote(answer, filled);
    else if (BUSY.includes(response.status)) quoteIn(RETRY_MS);
    else showFaults(answer.errors ?? [answer], filled);
  } catch {
    if (signal.aborted) return;
    clear("We cannot give a price just now.");
    timer = setTimeout(quote, RETRY_MS);
  }
}

function clear(words) {
  document.body.classList.remove("stale");
  for (const old of [total, pictures, ...lines.querySelectorAll(".price, .fault")]) old.replaceChildren();
  note.textContent = words;
}

function showQuote(answer, filled) {
  const style = answer.currency ? { style: "currency", currency: answer.currency } : { minimumFractionDigits: 2 };
  const money = new Intl.NumberFormat(document.documentElement.lang, style);
  clear(answer.is_minimum ? "Our minimum order" : "Total");
  total.textContent = money.format(answer.total);
  answer.lines.forEach((line, place) => (filled[place].querySelector(".price").textContent = money.format(line.total)));
  answer.pictures.forEach((svg, place) => {
    const src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    pictures.append(Object.assign(new Image(), { src, alt: `Cutting pattern ${place + 1}` }));
  });
}

function showFaults(faults, filled) {
  clear("Please check the marked part.");
  for (const fault of faults) {
    const place = fault.pointer?.match(/^\/parts\/(\d+)/)?.[1];
    // All parts of a material share the blame for its shortage.
    const line = fault.code === "not_in_stock" ? undefined : filled[place];
    const shownIn = line?.querySelector(".fault") ?? note;
    shownIn.textContent = MESSAGES[fault.code]?.(fault) ?? fault.detail;
  }
}

document.getElementById("add").addEventListener("click", () => field(addLine(), "length").focus());
lines.addEventListener("input", () => quoteIn(PAUSE_MS));
addLine();
quoteIn(0);
