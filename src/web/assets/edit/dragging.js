// Tells a drag from a click, and scrolls the page while a piece is held at its edge.

/** A pointer that moves less than this has clicked. */
const SLACK_PIXELS = 6;
const [EDGE_PIXELS, SCROLL_PIXELS] = [48, 14];

/** @typedef {{start: () => void, over: (pointer: PointerEvent) => void, drop: (pointer: PointerEvent | null) => void}} Drag */

/** Follows the pointer until it lifts. `drop` gets null if the browser took it away. @param {PointerEvent} down @param {Drag} drag */
export function track(down, { start, over, drop }) {
  const listening = new AbortController();
  const { signal } = listening;
  /** @type {PointerEvent | null} */
  let last = null;
  const scroll = () => {
    if (!last || signal.aborted) return;
    const way = Number(last.clientY > innerHeight - EDGE_PIXELS) - Number(last.clientY < EDGE_PIXELS);
    scrollBy(0, way * SCROLL_PIXELS);
    if (way !== 0) over(last);
    requestAnimationFrame(scroll);
  };
  const move = (/** @type {PointerEvent} */ pointer) => {
    const distance = Math.hypot(pointer.clientX - down.clientX, pointer.clientY - down.clientY);
    if (pointer.pointerId !== down.pointerId || (!last && distance < SLACK_PIXELS)) return;
    if (!last) {
      start();
      requestAnimationFrame(scroll);
    }
    last = pointer;
    over(pointer);
  };
  const end = (/** @type {PointerEvent} */ pointer) => {
    listening.abort();
    if (!last) return;
    // A click follows the drag, and must not pick up what lies under the pointer.
    const swallow = (/** @type {Event} */ click) => click.stopPropagation();
    addEventListener("click", swallow, true);
    setTimeout(() => removeEventListener("click", swallow, true));
    drop(pointer.type === "pointerup" ? pointer : null);
  };
  addEventListener("pointermove", move, { signal });
  addEventListener("pointerup", end, { signal });
  addEventListener("pointercancel", end, { signal });
}
