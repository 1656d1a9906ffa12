// The states of an edited plan, for undo and redo. The present one outlasts a reload.

/** @import { Board } from "./boards.js" */

export class Revision {
  /** @type {Board[][]} */
  past = [];
  /** @type {Board[][]} */
  future = [];

  /** @param {Board[]} original @param {string} key changes whenever the original would */
  constructor(original, key) {
    this.original = original;
    this.key = `offcut.edit ${key}`;
    this.boards = original;
    const stored = sessionStorage.getItem(this.key);
    if (stored) this.change(this.unpacked(JSON.parse(stored)));
  }

  get isChanged() {
    return this.boards !== this.original;
  }

  /** @param {Board[]} boards */
  change(boards) {
    this.past.push(this.boards);
    this.future = [];
    this.keep(boards);
  }

  undo() {
    this.travel(this.past, this.future);
  }

  redo() {
    this.travel(this.future, this.past);
  }

  /** @param {Board[][]} from @param {Board[][]} to */
  travel(from, to) {
    const boards = from.pop();
    if (!boards) return;
    to.push(this.boards);
    this.keep(boards);
  }

  /** A board whose layout is the plan's is stored as that layout's place. @param {Board[]} boards */
  keep(boards) {
    this.boards = boards;
    if (!this.isChanged) return sessionStorage.removeItem(this.key);
    const places = new Map(this.original.map(({ layout }, place) => [layout, place]));
    const packed = boards.map((board) =>
      board.layout ? { place: places.get(board.layout), count: board.count, isLocked: board.isLocked } : board,
    );
    sessionStorage.setItem(this.key, JSON.stringify(packed));
  }

  /** @param {(Board & {place?: number})[]} packed @returns {Board[]} */
  unpacked(packed) {
    return packed.map(({ place, ...board }) => (place === undefined ? board : { ...this.original[place], ...board }));
  }
}
