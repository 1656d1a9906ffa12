//! The cuts of one sheet in sawing order: the trims, all cuts of stage 1, and then each slab to its end.

use crate::model::plan::{Cut, Direction};
use crate::model::{job::Stock, length::Length, rect::Rect};
use crate::problem::slabs::{slabs, span};
use crate::problem::{Axis, Pair, Piece, X, Y};

/// All positions are in millionths of the unit, from the sheet's corner, and every size has one kerf added.
#[derive(Default)]
pub struct Sawing {
    kerf: i64,
    pub cuts: Vec<Cut>,
    /// In the order that they come off the saw.
    pub pieces: Vec<Piece>,
    pub leftovers: Vec<Rect>,
}

impl Sawing {
    pub fn new(stock: &Stock, kerf: Length, mut pieces: Vec<Piece>, first_axis: Axis) -> Sawing {
        let (usable, mut sawing) = (stock.usable(), Sawing { kerf: kerf.0, ..Sawing::default() });
        let (low, high) = ([usable.x.0, usable.y.0], [(usable.right() + kerf).0, (usable.top() + kerf).0]);
        let sheet = [stock.length.unwrap_or_default(), stock.width].map(|side| (side + kerf).0);
        // The first trims run the whole sheet; the others cross what those have left.
        for (axis, span) in
            [(first_axis, (0, sheet[1 - first_axis])), (1 - first_axis, (low[first_axis], high[first_axis]))]
        {
            let edges = [(low[axis] > 0, low[axis]), (high[axis] < sheet[axis], high[axis])];
            edges.into_iter().filter(|edge| edge.0).for_each(|(_, edge)| sawing.cut(0, axis, edge, span));
        }
        sawing.saw(low, high, &mut pieces, first_axis, 1);
        sawing
    }

    fn cut(&mut self, stage: u32, axis: Axis, edge: i64, (from, to): (i64, i64)) {
        let direction = if axis == Y { Direction::Rip } else { Direction::Cross };
        self.cuts.push(Cut {
            stage,
            direction,
            at: Length(edge - self.kerf),
            from: Length(from),
            to: Length(to - self.kerf),
        });
    }

    fn saw(&mut self, low: Pair, high: Pair, pieces: &mut [Piece], axis: Axis, stage: u32) {
        if let [piece] = pieces
            && [X, Y].iter().all(|&axis| piece.size[axis] == high[axis] - low[axis])
        {
            return self.pieces.push(*piece);
        }
        let across = (low[1 - axis], high[1 - axis]);
        let between = |start: i64, end: i64| {
            let (mut low, mut high) = (low, high);
            (low[axis], high[axis]) = (start, end);
            (low, high)
        };
        let (slabs, mut edge) = (slabs(pieces, axis), low[axis]);
        for (start, end) in slabs.iter().map(|slab| span(slab, axis)) {
            if start > edge {
                self.cut(stage, axis, start, across);
                self.leave(between(edge, start));
            }
            if end < high[axis] {
                self.cut(stage, axis, end, across);
            }
            edge = end;
        }
        self.leave(between(edge, high[axis]));
        for slab in slabs {
            let (start, end) = span(slab, axis);
            let (low, high) = between(start, end);
            self.saw(low, high, slab, 1 - axis, stage + 1);
        }
    }

    fn leave(&mut self, (low, high): (Pair, Pair)) {
        let [length, width] = [X, Y].map(|axis| Length(high[axis] - low[axis] - self.kerf));
        if length.min(width) > Length::ZERO {
            self.leftovers.push(Rect { x: Length(low[X]), y: Length(low[Y]), length, width });
        }
    }
}
