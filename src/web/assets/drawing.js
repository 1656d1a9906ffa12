// A layout as a drawing that can be zoomed, pointed at, and stepped through.

/** @import { Part, Placement, Rect } from "./types" */
/** @import { Layout } from "./layout.js" */
import { show, svg } from "./dom.js";
import { size } from "./words.js";

/** A drawing is this many units long, whatever the job's unit. */
const SPAN = 1000;
/** Words keep this far from a piece's edges, where its bands are drawn. */
const MARGIN = 10;

export class Drawing {
  zoom = 1;
  cutMarks = svg("g");

  /** Without `details`, it is a thumbnail.
   * @param {Layout} layout @param {{unit: string, partOf: (id: string) => Part, point: (id: string) => void}} [details] */
  constructor(layout, details) {
    this.layout = layout;
    this.scale = SPAN / layout.length;
    this.height = layout.width * this.scale;
    this.centre = [SPAN / 2, this.height / 2];
    const measure = (/** @type {Rect} */ rect) =>
      size(layout.kind === "bar" ? { length: rect.length } : rect, details?.unit ?? "");
    this.pieces = layout.pieces.slice(0, details ? Infinity : 400).map((piece) => {
      const rect = svg("rect", { class: "piece", ...this.box(piece), "data-part": piece.part });
      if (details)
        rect.append(svg("title", {}, `${details.partOf(piece.part).label ?? piece.part}, ${measure(piece)}`));
      return rect;
    });
    this.element = svg(
      "svg",
      { class: "drawing", role: "img", "aria-label": `Layout on ${layout.stock}` },
      svg("rect", { class: "stock", width: SPAN, height: this.height }),
      this.pieces,
      layout.offcuts.map((offcut) => svg("rect", { class: "offcut", ...this.box(offcut) })),
      layout.defects.map((defect) => svg("rect", { class: "defect", ...this.box(defect) }, svg("title", {}, "Defect"))),
      details && layout.offcuts.map((offcut) => this.caption(offcut, "Offcut", measure(offcut))),
      details &&
        layout.pieces.flatMap((piece) => {
          const part = details.partOf(piece.part);
          return [...this.bands(piece, part), this.caption(piece, part.label ?? part.id, measure(piece))];
        }),
      this.cutMarks,
    );
    this.zoomBy(1);
    if (details) this.listen(details.point);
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

  /** @param {Rect} rect @param {string} name @param {string} measure */
  caption(rect, name, measure) {
    const { x, y, width, height } = this.box(rect);
    const [isUpright, shortName] = [
      height > 2 * width && width < 70,
      [...name].length > 24 ? `${[...name].slice(0, 23).join("")}…` : name,
    ];
    const [along, across] = (isUpright ? [height, width] : [width, height]).map((room) =>
      Math.max(room - MARGIN, 0.6 * room),
    );
    const lines = across < 30 && along > 6 * across ? [`${shortName}, ${measure}`] : [shortName, measure];
    const fontSize = Math.min(
      16,
      across / (1.4 * lines.length),
      (1.5 * along) / Math.max(...lines.map((line) => line.length)),
    );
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
    const [whole, seen] = [
      [SPAN, this.height],
      [SPAN / this.zoom, this.height / this.zoom],
    ];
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

  /** Shows the first `count` cuts, the last of them as the one to make now. @param {number} count @param {Rect} [held] the piece to pick up */
  showCuts(count, held) {
    show(
      this.cutMarks,
      held && svg("rect", { class: "held", ...this.box(held) }),
      this.layout.cuts.slice(0, count).map(({ direction, at, from, to }, index) => {
        const [x1, y1, x2, y2] = (direction === "rip" ? [from, at, to, at] : [at, from, at, to]).map(
          (value) => value * this.scale,
        );
        return svg("line", {
          class: index === count - 1 ? "next" : "done",
          x1,
          y1: this.height - y1,
          x2,
          y2: this.height - y2,
        });
      }),
    );
  }
}
