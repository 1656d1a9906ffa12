// The boards and the tray on screen, and the moves that a mouse, a finger or the keys make there.

/** @import { Board, Spot, trayOf } from "./boards.js" */
/** @import { Commands } from "./card.js" */
/** @import { Outcome } from "./moves.js" */
/** @import { Item, Shape, Shapes } from "./shapes.js" */
import { button, html, show } from "../dom.js";
import { counted } from "../words.js";
import { keyOf, nameOf } from "./boards.js";
import { Card } from "./card.js";
import { track } from "./dragging.js";
import { Hand } from "./moves.js";
import { nearest } from "./room.js";
import { overlap } from "./shapes.js";

const HOW = "Drag a piece, or pick it and then its place. Dropped on another piece, the two swap.";
const KEYS = "Keys: arrows go through its places, Enter puts it there, R turns, S swaps, Delete puts it in the tray.";
/** The point by which a piece is held, as shares of its length and width. */
const BY_ITS_MIDDLE = { x: 0.5, y: 0.5 };

/** What letting go would do, and where that is shown. @typedef {{outcome: Outcome | null, at?: Spot}} Aim */

export class Table {
  boards = html("div", { class: "boards" });
  tray = html("div", { class: "bar tray", role: "group", "aria-label": "Tray" });
  said = html("p", { class: "said", role: "status" }, HOW);
  ghost = html("div");
  /** @type {Map<Board, Card>} */
  cards = new Map();
  /** @type {Map<Element, {shape: Shape, spare: number}>} */
  waiting = new Map();
  /** @type {Hand | null} */
  hand = null;
  /** The place that the arrow keys have reached. */
  visited = -1;
  isSwapping = false;

  /** @param {Shapes} shapes @param {Commands & {change: (boards: Board[]) => void}} commands */
  constructor(shapes, commands) {
    this.shapes = shapes;
    this.commands = commands;
    const sheets = shapes.order.job.stock.filter(({ kind = "sheet" }) => kind === "sheet");
    this.longest = sheets.reduce((longest, { length = 0 }) => Math.max(longest, length), 0);
    this.tools = [
      button("Turn", () => this.turn()),
      button("Swap", () => this.offerSwap()),
      button("To the tray", () => this.hand && this.make(this.hand.toTray())),
    ];
    for (const area of [this.boards, this.tray]) {
      area.addEventListener("pointerdown", (event) => this.press(event));
      area.addEventListener("click", (event) => this.click(event));
    }
  }

  /** @param {Board[]} boards @param {ReturnType<typeof trayOf>} tray */
  show(boards, tray) {
    const card = (/** @type {Board} */ board) =>
      this.cards.get(board) ?? new Card(board, this.shapes, this.commands, this.longest);
    const focused = document.activeElement;
    const focusedCard = [...this.cards.values()].findIndex(({ element }) => element.contains(focused));
    this.cards = new Map(boards.map((board) => [board, card(board)]));
    const elements = [...this.cards.values()].map(({ element }) => element);
    show(this.boards, elements);
    this.waiting = new Map(
      tray.map(({ shape, owed, spare }) => {
        const words = `${owed || `up to ${spare}`} × ${this.shapes.name(shape)}, ${this.shapes.measure(shape)}`;
        return [html("button", { type: "button", class: owed > 0 ? "owed" : "soft" }, words), { shape, spare }];
      }),
    );
    show(this.tray, html("b", {}, "Tray"), tray.length === 0 && html("span", { class: "soft" }, "Empty"), [
      ...this.waiting.keys(),
    ]);
    this.showFaults(new Map());
    this.hold(null);
    // The card that had the focus is a new one now.
    const control = /** @type {"input"} */ (focused?.matches(".piece") ? ".piece" : "input");
    elements[focusedCard]?.querySelector(control)?.focus({ preventScroll: true });
  }

  /** @param {Map<Board, string>} faults */
  showFaults(faults) {
    const boards = [...this.cards.keys()];
    this.cards.forEach((card, board) => card.update(nameOf(board, boards), faults.get(board)));
  }

  /** @param {string} words */
  say(words, isRefusal = false) {
    this.said.textContent = words;
    this.said.classList.toggle("worse", isRefusal);
  }

  /** @param {Hand | null} hand */
  hold(hand) {
    [this.hand, this.visited, this.isSwapping] = [hand, -1, false];
    this.ghost.remove();
    this.tools.forEach((tool) => (tool.disabled = !hand));
    for (const [board, card] of this.cards) {
      card.showPlaces(hand?.places(board).filter((item) => !hand.isHome({ board, item })) ?? []);
      card.pieces.forEach((item, piece) => (piece.ariaPressed = String(Boolean(hand?.holds({ board, item })))));
    }
    const held = hand && !hand.from && keyOf(hand.shape);
    this.waiting.forEach(({ shape }, piece) => (piece.ariaPressed = String(keyOf(shape) === held)));
    if (!hand) return this.say(HOW);
    const boards = new Set(hand.everywhere().map(({ board }) => board)).size;
    const where = boards > 0 ? `fits the green places on ${counted(boards, "pattern")}` : "fits no other free place";
    const keys = document.activeElement?.matches(":focus-visible") ? ` ${KEYS}` : "";
    this.say(`${hand.name}, ${this.shapes.measure(hand.shape)}, ${where}.${keys}`);
  }

  /** @param {EventTarget | null} target */
  cardAt(target) {
    return [...this.cards.values()].find(({ sheet }) => target instanceof Node && sheet.contains(target));
  }

  /** @param {EventTarget | null} target @returns {Hand | null} */
  handAt(target) {
    const piece = target instanceof Element ? target.closest("button") : null;
    const boards = [...this.cards.keys()];
    const card = this.cardAt(piece);
    const item = piece && card?.pieces.get(piece);
    if (card && item) return new Hand(boards, this.shapes, item, { board: card.board, item }, card.board.count);
    const waiting = piece && this.waiting.get(piece);
    return waiting ? new Hand(boards, this.shapes, waiting.shape, null, waiting.spare) : null;
  }

  /** @param {Hand} picked */
  isInHand({ from, shape }) {
    return Boolean(
      this.hand && (from ? this.hand.holds(from) : !this.hand.from && keyOf(this.hand.shape) === keyOf(shape)),
    );
  }

  /** @param {PointerEvent} down */
  press(down) {
    const picked = this.handAt(down.target);
    // A finger on a piece that is not picked scrolls the page.
    if (!picked || down.button !== 0 || (down.pointerType === "touch" && !this.isInHand(picked))) return;
    const point = this.cardAt(down.target)?.pointAt(down);
    const item = picked.from?.item;
    const grip =
      point && item ? { x: (point.x - item.x) / item.length, y: (point.y - item.y) / item.width } : BY_ITS_MIDDLE;
    track(down, {
      start: () => this.isInHand(picked) || this.hold(picked),
      over: (pointer) => this.preview(this.aim(pointer, grip)),
      drop: (pointer) => this.make(pointer && this.aim(pointer, grip).outcome),
    });
  }

  /** @param {MouseEvent} click */
  click(click) {
    if (click.detail > 1) return;
    const picked = this.handAt(click.target);
    if (this.hand && this.isSwapping && picked?.from && !this.isInHand(picked)) this.make(this.hand.swap(picked.from));
    else if (picked) this.hold(this.isInHand(picked) ? null : picked);
    else if (this.hand) this.make(this.aim(click, BY_ITS_MIDDLE).outcome);
  }

  /** @param {MouseEvent} pointer @param {{x: number, y: number}} grip @returns {Aim} */
  aim(pointer, grip) {
    const { hand } = this;
    const under = document.elementFromPoint(pointer.clientX, pointer.clientY);
    if (hand?.from && this.tray.contains(under)) return { outcome: hand.toTray() };
    const card = this.cardAt(under);
    if (!hand || !card) return { outcome: null };
    const { board } = card;
    const { length, width } = hand.shape;
    const point = card.pointAt(pointer);
    const wanted = { ...hand.shape, x: Math.round(point.x - grip.x * length), y: Math.round(point.y - grip.y * width) };
    const other = board.items.find((item) => overlap(item, { ...point, length: 1, width: 1 }));
    if (other && !hand.holds({ board, item: other })) {
      return { outcome: hand.swap({ board, item: other }), at: { board, item: other } };
    }
    const item = nearest(hand.places(board), wanted);
    if (!item) return { outcome: hand.whyNot(board, wanted), at: { board, item: wanted } };
    return { outcome: hand.isHome({ board, item }) ? null : hand.put({ board, item }), at: { board, item } };
  }

  /** @param {Aim} aim */
  preview({ outcome, at }) {
    const refusal = outcome && "refusal" in outcome ? outcome.refusal : null;
    const card = at && this.cards.get(at.board);
    this.ghost.className = refusal ? "ghost refused" : "ghost";
    if (card) card.sheet.append(card.laid(this.ghost, at.item));
    else this.ghost.remove();
    this.tray.classList.toggle("dropping", Boolean(outcome && !at));
    this.say(refusal ?? (outcome && "words" in outcome ? `If you let go: ${outcome.words}` : HOW), Boolean(refusal));
  }

  /** @param {Outcome | null} outcome */
  make(outcome) {
    this.ghost.remove();
    this.tray.classList.remove("dropping");
    if (!outcome) return;
    if ("refusal" in outcome) return this.say(outcome.refusal, true);
    const before = new Set([...this.cards.keys()].flatMap((board) => board.items));
    this.commands.change(outcome.boards);
    this.say(outcome.words);
    const pieces = [...this.cards.values()].flatMap((card) => [...card.pieces]);
    pieces.find(([, item]) => !before.has(item))?.[0].focus({ preventScroll: true });
  }

  /** Where it does not fit turned, it stays turned in the hand. */
  turn() {
    if (!this.hand) return;
    if (!this.shapes.mayTurn(this.hand.shape)) return this.say(`${this.hand.name} may not turn: it has a grain.`, true);
    const hand = this.hand.turned();
    const { from } = hand;
    const item = from && nearest(hand.places(from.board), from.item);
    if (from && item && item.rotated !== from.item.rotated) {
      return this.make({ ...hand.put({ board: from.board, item }), words: `${hand.name} is turned.` });
    }
    this.hold(hand);
    if (from && !item) this.say(`Turned, it does not fit where it lies. ${this.said.textContent}`);
  }

  offerSwap() {
    this.isSwapping = true;
    this.say(`Pick the piece that ${this.hand?.name} is to change places with.`);
  }

  /** @param {number} by */
  visit(by) {
    const spots = this.hand?.everywhere() ?? [];
    if (spots.length === 0) return;
    this.visited = (Math.max(this.visited, by < 0 ? 0 : -1) + by + spots.length) % spots.length;
    const at = spots[this.visited];
    this.preview({ outcome: null, at });
    this.ghost.scrollIntoView({ block: "center" });
    this.say(
      `Place ${this.visited + 1} of ${spots.length}, on ${this.cards.get(at.board)?.name}. Enter puts it there.`,
    );
  }

  /** Whether the key has done something. @param {string} key */
  type(key) {
    const { hand } = this;
    if (!hand) return false;
    const spot = hand.everywhere()[this.visited];
    /** @type {Record<string, (() => void) | undefined>} */
    const deeds = {
      arrowright: () => this.visit(1),
      arrowdown: () => this.visit(1),
      arrowleft: () => this.visit(-1),
      arrowup: () => this.visit(-1),
      enter: spot && !this.isSwapping ? () => this.make(hand.put(spot)) : undefined,
      r: () => this.turn(),
      s: () => this.offerSwap(),
      delete: () => this.make(hand.toTray()),
      backspace: () => this.make(hand.toTray()),
      escape: () => this.hold(null),
    };
    const deed = deeds[key.toLowerCase()];
    deed?.();
    return Boolean(deed);
  }
}
