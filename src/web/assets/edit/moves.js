// The piece in the planner's hand, and what can be done with it. A move gives the new boards, or says why it cannot be made.

/** @import { Rect } from "../types" */
/** @import { Board, Spot } from "./boards.js" */
/** @import { Item, Shape, Shapes } from "./shapes.js" */
import { withItems, without } from "./boards.js";
import { Room, nearest } from "./room.js";
import { turned } from "./shapes.js";

/** A pattern with more pieces can only be locked, as its places could not be shown at once. */
const MOST_PIECES = 400;

/** @typedef {{boards: Board[], words: string} | {refusal: string}} Outcome */

/** @param {Board} board */
export const isEditable = (board) => board.list === "patterns" && board.items.length <= MOST_PIECES;

export class Hand {
  /** @type {Map<Board, Item[]>} */
  known = new Map();

  /** A piece of the tray comes `from` no spot. Of a pattern, one piece for each sheet is at hand.
   * @param {Board[]} boards @param {Shapes} shapes @param {Shape} shape @param {Spot | null} from @param {number} count */
  constructor(boards, shapes, shape, from, count) {
    this.boards = boards;
    this.shapes = shapes;
    this.shape = shape;
    this.from = from;
    this.count = count;
    this.name = shapes.name(shape);
  }

  /** @param {Board} board @param {Item} [also] is taken off too */
  room(board, also) {
    const items = board.items.filter((item) => item !== also && !this.holds({ board, item }));
    return new Room(this.shapes, this.shapes.order.stock(board.stock), items);
  }

  /** @param {Spot} spot */
  holds({ board, item }) {
    return this.from?.board === board && this.from.item === item;
  }

  /** @param {Board} board */
  places(board) {
    const places = this.known.get(board) ?? (isEditable(board) ? this.room(board).places(this.shape) : []);
    this.known.set(board, places);
    return places;
  }

  /** The places on all boards, but for the one where it lies. @returns {Spot[]} */
  everywhere() {
    const spots = this.boards.flatMap((board) => this.places(board).map((item) => ({ board, item })));
    return spots.filter((spot) => !this.isHome(spot));
  }

  /** @param {Spot} spot */
  isHome({ board, item }) {
    const home = this.from?.board === board && this.from.item;
    return home && home.x === item.x && home.y === item.y && home.rotated === item.rotated;
  }

  /** The same piece, turned. It is not yet put down. */
  turned() {
    return new Hand(this.boards, this.shapes, turned(this.shape), this.from, this.count);
  }

  /** @param {Spot} spot @returns {Outcome} */
  put({ board, item }) {
    const { from } = this;
    const words = `${this.name} is ${from ? "moved" : "placed"}.`;
    if (from?.board === board) return { boards: withItems(this.boards, board, [...without(from), item]), words };
    const count = Math.min(this.count, board.count);
    const boards = withItems(this.boards, board, [...board.items, item], count);
    return { boards: from ? withItems(boards, from.board, without(from), count) : boards, words };
  }

  /** @param {Board} board @param {Item} wanted */
  whyNot(board, wanted) {
    const reason = this.room(board).whyNot(wanted) ?? "no free place is near";
    return { refusal: `${this.name} cannot go there: ${reason}.` };
  }

  /** @returns {Outcome} */
  toTray() {
    if (!this.from) return { refusal: `${this.name} is in the tray.` };
    return {
      boards: withItems(this.boards, this.from.board, without(this.from)),
      words: `${this.name} is in the tray.`,
    };
  }

  /** Each takes the other's place, turned if it must and may. Against a piece of the tray, the other goes there.
   * @param {Spot} other @returns {Outcome} */
  swap(other) {
    const { from, shapes } = this;
    const otherName = shapes.name(other.item);
    const words = `${this.name} and ${otherName} have changed places.`;
    const room = this.room(other.board, other.item);
    const here = this.fitted(this.shape, room, other.item);
    const wrongSheet = !here && room.whyNotHere(this.shape);
    if (wrongSheet) return { refusal: `${this.name} cannot go there: ${wrongSheet}.` };
    if (!here) return { refusal: `${this.name} does not fit where ${otherName} lies.` };
    const count = Math.min(this.count, other.board.count);
    if (!from) return { boards: withItems(this.boards, other.board, [...without(other), here], count), words };

    const isOneBoard = from.board === other.board;
    const home = this.room(from.board, isOneBoard ? other.item : undefined);
    if (isOneBoard) home.items.push(here);
    const there = this.fitted(other.item, home, from.item);
    if (!there) return { refusal: `${otherName} does not fit where ${this.name} lies.` };
    const boards = withItems(this.boards, from.board, [...home.items, there], count);
    return { boards: isOneBoard ? boards : withItems(boards, other.board, [...without(other), here], count), words };
  }

  /** @param {Shape} shape @param {Room} room @param {Rect} gap */
  fitted(shape, room, gap) {
    const ways = this.shapes.mayTurn(shape) ? [shape, turned(shape)] : [shape];
    return ways.map((way) => nearest(room.places(way), gap)).find(Boolean);
  }
}
