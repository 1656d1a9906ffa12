// A layout as a drawing that can be zoomed, pointed at, and stepped through.

/** @import { Part, Placement, Rect } from "./types" */
/** @import { Layout, Order } from "./layout.js" */
import { show, svg } from "./dom.js";
import { placeOf } from "./stacks.js";
import { size } from "./words.js";

/** A drawing is this many units long, whatever the job's unit. */
const SPAN = 1000;
/** Words keep this far from a piece's edges, where its bands are drawn. */
const MARGIN = 10;

/** Words any smaller cannot be read without zooming, so a piece then shows only its number. */
const SMALLEST_WORDS = 7;
const MOST_IN_A_THUMBNAIL = 400;
/** On a screen narrower than this, the drawing zooms in on each cut. */
const PHONE_PIXELS = 600;
/** It then shows this many times the piece that comes off, at no more than this zoom. */
const [FOLLOWING_ROOM, MOST_FOLLOWING_ZOOM] = [1.5, 5];

/** A cut through the piece that is `held`. @typedef {{isRip: boolean, at: number, held: Rect}} Blade */

export class Drawing {
  zoom = 1;
  offcuts = svg("g");
  cutMarks = svg("g");

  /** Without `details`, it is a thumbnail.
   * @param {Layout} layout @param {{order: Order, point: (id: string) => void}} [details] */
  constructor(layout, details) {
    this.layout = layout;
    this.order = details?.order;
    this.scale = SPAN / layout.length;
    this.height = layout.width * this.scale;
    this.centre = [SPAN / 2, this.height / 2];
    this.pieces = layout.pieces.slice(0, details ? Infinity : MOST_IN_A_THUMBNAIL).map((piece) => {
      const rect = svg("rect", {
        class: piece.lanes ? "piece lanes" : "piece",
        ...this.box(piece),
        "data-part": piece.part,
      });
      if (details)
        rect.append(svg("title", {}, `${details.order.name(piece.part)}, ${piece.lanes ?? this.measure(piece)}`));
      return rect;
    });
    this.element = svg(
      "svg",
      { class: "drawing", role: "img", "aria-label": `Layout on ${layout.stock}` },
      svg("rect", { class: "stock", width: SPAN, height: this.height }),
      this.pieces,
      this.offcuts,
      layout.defects.map((defect) => svg("rect", { class: "defect", ...this.box(defect) }, svg("title", {}, "Defect"))),
      details && layout.blocks.map((block) => svg("rect", { class: "group", ...this.box(block) })),
      details &&
        layout.pieces.flatMap((piece) => {
          const { order } = details;
          const number = String(order.number(piece.part));
          const caption = this.caption(
            piece,
            `${number}. ${order.name(piece.part)}`,
            [piece.lanes ?? this.measure(piece), placeOf(order, piece.part)].filter(Boolean).join(" → "),
            number,
          );
          return piece.lanes ? [caption] : [...this.bands(piece, order.part(piece.part)), caption];
        }),
      this.cutMarks,
    );
    this.showOffcuts(layout.offcuts);
    this.zoomBy(1);
    if (details) this.listen(details.point);
  }

  /** @param {Rect} rect */
  measure(rect) {
    return size(this.layout.kind === "bar" ? { length: rect.length } : rect, this.order?.unit ?? "");
  }

  /** The plan gives their usable parts, and the steps the whole pieces. @param {Rect[]} offcuts */
  showOffcuts(offcuts) {
    show(
      this.offcuts,
      offcuts.map((offcut) => svg("rect", { class: "offcut", ...this.box(offcut) })),
      this.order && offcuts.map((offcut) => this.caption(offcut, "Offcut", this.measure(offcut), "Offcut")),
    );
  }

  /** @param {Rect} rect */
  box({ x, y, length, width }) {
    const shown = Math.min(length, this.layout.length - x);
    return {
      x: x * this.scale,
      y: this.height - (y + width) * this.scale,
      width: shown * this.scale,
      height: width * this.scale,
    };
  }

  /** @param {Rect} rect @param {string} name @param {string} measure @param {string} mark what shows where there is little room */
  caption(rect, name, measure, mark) {
    const { x, y, width, height } = this.box(rect);
    const isUpright = height > 2 * width && width < 70;
    const shortName =
      [...name].length > 27 ? `${[...name].slice(0, 26).join("")}…${name.endsWith("\u2069") ? "\u2069" : ""}` : name;
    const [along, across] = (isUpright ? [height, width] : [width, height]).map((room) =>
      Math.max(room - MARGIN, 0.6 * room),
    );
    const sizeFor = (/** @type {string[]} */ lines) =>
      Math.min(16, across / (1.4 * lines.length), (1.5 * along) / Math.max(...lines.map((line) => line.length)));
    const whole = across < 30 && along > 6 * across ? [`${shortName}, ${measure}`] : [shortName, measure];
    const lines = [whole, [mark, measure]].find((choice) => sizeFor(choice) >= SMALLEST_WORDS) ?? [mark];
    const fontSize = sizeFor(lines);
    const transform = `translate(${x + width / 2} ${y + height / 2}) rotate(${isUpright ? -90 : 0})`;
    return svg(
      "text",
      { transform, "font-size": fontSize },
      lines.map((line, index) =>
        svg("tspan", { x: 0, y: fontSize * (0.35 + 1.2 * (index - (lines.length - 1) / 2)) }, line),
      ),
    );
  }

  /** A turned piece has its left edge at the bottom. @param {Placement} piece @param {Part} part */
  bands(piece, { edging, bands }) {
    const banded = (/** @type {keyof import("./types").Sides} */ side) => Boolean(edging?.[side] || bands?.[side]);
    const { x, y, width, height } = this.box(piece);
    const inset = Math.min(3.5, width / 6, height / 6);
    const [left, right, top, bottom] = [x + inset, x + width - inset, y + inset, y + height - inset];
    const sides = /** @type {const} */ (["left", "right", "bottom", "top"]).map(banded);
    const order = piece.rotated ? [3, 2, 0, 1] : [0, 1, 2, 3];
    return [
      [left, top, left, bottom],
      [right, top, right, bottom],
      [left, bottom, right, bottom],
      [left, top, right, top],
    ]
      .filter((_, side) => sides[order[side]])
      .map(([x1, y1, x2, y2]) => svg("line", { class: "band", x1, y1, x2, y2 }));
  }

  /** @param {(id: string) => void} point */
  listen(point) {
    const pointAt = (/** @type {Event} */ { target }) =>
      point((target instanceof Element && target.getAttribute("data-part")) || "");
    this.element.addEventListener("pointerover", pointAt);
    this.element.addEventListener("pointermove", (event) => {
      const perPixel = 1 / (this.element.getScreenCTM()?.a ?? 1);
      if (event.buttons)
        this.centre = [this.centre[0] - event.movementX * perPixel, this.centre[1] - event.movementY * perPixel];
      if (event.buttons) this.zoomBy(1);
    });
    this.element.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoomBy(event.deltaY < 0 ? 1.2 : 1 / 1.2);
    });
  }

  /** @param {number} factor */
  zoomBy(factor) {
    this.zoom = Math.min(40, Math.max(1, this.zoom * factor));
    const whole = [SPAN, this.height];
    // A bar is always seen in its whole width.
    const seen = [SPAN / this.zoom, this.layout.kind === "bar" ? this.height : this.height / this.zoom];
    this.centre = this.centre.map((value, axis) =>
      Math.min(whole[axis] - seen[axis] / 2, Math.max(seen[axis] / 2, value)),
    );
    const corner = this.centre.map((value, axis) => value - seen[axis] / 2 - 2);
    this.element.setAttribute("viewBox", [...corner, seen[0] + 4, seen[1] + 4].join(" "));
    this.element.classList.toggle("zoomed", this.zoom > 1);
  }

  /** @param {string} part */
  light(part) {
    this.pieces.forEach((rect) => rect.classList.toggle("lit", rect.dataset.part === part));
  }

  /** Shows these cuts, the last of them as the one to make now. @param {Blade[]} cuts */
  showCuts(cuts) {
    const now = cuts.at(-1);
    const line = (/** @type {Blade} */ cut) => {
      const { x, y, width, height } = this.box(cut.held);
      const at = cut.at * this.scale;
      const ends = cut.isRip
        ? { x1: x, x2: x + width, y1: this.height - at, y2: this.height - at }
        : { x1: at, x2: at, y1: y, y2: y + height };
      return svg("line", { class: cut === now ? "next" : "done", ...ends });
    };
    // The knives of narrow tapes would fill the drawing.
    const isSlit = this.layout.kind === "roll";
    show(
      this.cutMarks,
      now && !isSlit && svg("rect", { class: "held", ...this.box(now.held) }),
      (isSlit ? cuts.slice(-1) : cuts).map(line),
    );
    this.follow(now);
  }

  /** Keeps the cut in view. On a phone it also zooms to the piece at the fence. @param {Blade | undefined} cut */
  follow(cut) {
    const isOnPhone = innerWidth < PHONE_PIXELS;
    if (cut) {
      const { held, at, isRip } = cut;
      const atFence = isRip
        ? { ...held, width: Math.max(0, at - held.y) }
        : { ...held, length: Math.max(0, at - held.x) };
      const { x, y, width, height } = this.box(atFence);
      const fitting =
        Math.min(SPAN / width, this.layout.kind === "bar" ? Infinity : this.height / height) / FOLLOWING_ROOM;
      this.centre = isOnPhone
        ? [x + width / 2, y + height / 2]
        : isRip
          ? [x + width / 2, y]
          : [x + width, y + height / 2];
      if (isOnPhone) this.zoom = Math.min(fitting, MOST_FOLLOWING_ZOOM);
    } else if (isOnPhone) {
      this.zoom = 1;
    }
    this.zoomBy(1);
  }
}
