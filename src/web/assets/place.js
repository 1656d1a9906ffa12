// Keeps the planner's place in a part of the page that is drawn anew.

/** @param {Element | null} control */
const nameOf = (control) => control?.getAttribute("data-place") ?? control?.getAttribute("aria-label");

/** Keeps the scroll, the open folds and the focus. Unlike `redraw`, it lets the values change.
 * @param {Element} element @param {() => void} draw */
export function keepingPlace(element, draw) {
  const focused = element.contains(document.activeElement) ? document.activeElement : null;
  const scrolls = [...element.querySelectorAll(".scroll")].map((list) => [list.scrollLeft, list.scrollTop]);
  const folds = [...element.querySelectorAll("details")].map((fold) => fold.open);
  const top = scrollY;
  draw();
  element.querySelectorAll("details").forEach((fold, index) => (fold.open ||= folds[index] ?? false));
  element.querySelectorAll(".scroll").forEach((list, index) => {
    if (scrolls[index]) list.scrollTo(scrolls[index][0], scrolls[index][1]);
  });
  const name = nameOf(focused);
  const controls = name ? [...element.querySelectorAll("[data-place], [aria-label]")] : [];
  const control = controls.find((other) => nameOf(other) === name);
  if (control instanceof HTMLElement) control.focus({ preventScroll: true });
  if (control instanceof HTMLInputElement && control.type === "text" && focused instanceof HTMLInputElement) {
    const wasAtEnd = focused.selectionStart === focused.value.length;
    const end = control.value.length;
    control.setSelectionRange(wasAtEnd ? end : focused.selectionStart, wasAtEnd ? end : focused.selectionEnd);
  }
  if (element.isConnected) scrollTo(scrollX, top);
}
