//! From the pieces that were laid in turn to a pattern, by way of the judge.

use super::board::{Board, Front};
use crate::geometry::{Pair, X, Y, other};
use crate::problem::{Pattern, Problem};
use crate::saw::{Inside, Slice};
use std::sync::Arc;

/// A piece on its board, and the front just after it.
pub struct Laid {
    pub item: usize,
    pub at: Pair,
    pub size: Pair,
    pub front: Front,
}

impl Laid {
    /// Where its strip, its row, its cell or itself starts and ends. Only the last piece of a slab knows the end.
    fn span(&self, depth: usize) -> (i64, i64) {
        match depth {
            0 => (self.front.strip.start, self.front.strip.end),
            1 => (self.front.row.start, self.front.row.end),
            2 => (self.at[X], self.at[X] + self.size[X]),
            _ => (self.at[Y], self.at[Y] + self.size[Y]),
        }
    }
}

pub fn pattern(problem: &Problem, board: &Board, laid: &[Laid]) -> Option<Arc<Pattern>> {
    let sheet = &problem.stock[board.stock].sheet;
    let grid = problem.saw.grid;
    let strips = slices(laid, 0, [0, 0], sheet.usable[other(board.axis)], grid);
    let sawn = problem.saw.judge_slices(sheet, &strips, board.axis)?;
    Some(Pattern::of_tree(problem, board.stock, &sawn.tree.layout(sheet, grid), sawn))
}

/// `corner` is where the slabs start, along their axis and across it. `breadth` is in millionths.
fn slices(laid: &[Laid], depth: usize, [mut edge, across]: Pair, breadth: i64, grid: i64) -> Vec<Slice> {
    let axis = depth % 2;
    let slice = |slab: &[Laid]| {
        let (start, end) = slab[slab.len() - 1].span(depth);
        let thickness = (end - start) * grid;
        let inside = match slab {
            [piece] if piece.size[axis] == end - start && piece.size[other(axis)] * grid == breadth => {
                Inside::Piece(piece.item)
            }
            _ => Inside::Slices(slices(slab, depth + 1, [across, start], thickness, grid)),
        };
        Slice { gap: (start - std::mem::replace(&mut edge, end)) * grid, thickness, inside }
    };
    laid.chunk_by(|a, b| a.span(depth).0 == b.span(depth).0).map(slice).collect()
}
