//! Gives a layout's pieces positions that keep off the defects. Each slab lies against the one before it, or else just
//! past a defect.

use super::{Pattern, Problem};
use crate::geometry::{Axis, Defect, Pair, Y, fits, oriented, other, step_past};
use crate::saw::Layout;
use std::sync::Arc;

/// A slab that moves is laid again with all that it holds, so on a sheet full of defects the work must be bounded.
pub const VISITS_PER_PIECE: usize = 60;

impl Problem {
    /// The pattern of a layout whose pieces have no positions yet.
    pub fn sheet_off_defects(&self, stock: usize, layout: Layout) -> Option<Arc<Pattern>> {
        self.sheet(stock, &self.clear_of_defects(stock, layout)?)
    }

    /// None if no such positions were found for the slabs in their order.
    pub fn clear_of_defects(&self, stock: usize, layout: Layout) -> Option<Layout> {
        let stock = &self.stock[stock];
        if stock.defects.is_empty() {
            return Some(layout);
        }
        if !fits(layout.size(), stock.size) {
            return None;
        }
        let mut dodging = Dodging {
            defects: &stock.defects,
            least_waste: self.rules.limits.as_ref().map_or(0, |limits| limits.least_waste),
            visits_left: VISITS_PER_PIECE * layout.piece_count(),
        };
        dodging.row(&layout, layout.axis().unwrap_or(Y), [0, 0], stock.size)
    }
}

struct Dodging<'a> {
    defects: &'a [Defect],
    least_waste: i64,
    visits_left: usize,
}

impl Dodging<'_> {
    /// Lays the layout's slabs along `axis` in this room.
    fn row(&mut self, layout: &Layout, axis: Axis, mut at: Pair, room: Pair) -> Option<Layout> {
        let mut slack = room[axis] - layout.size()[axis];
        let mut slabs = Vec::new();
        for content in layout.slabs(axis) {
            let slab = oriented(axis, content.size()[axis], room[other(axis)]);
            let mut least_step = self.least_waste;
            loop {
                self.visits_left = self.visits_left.checked_sub(1)?;
                if let Some(laid) = self.slab(content, other(axis), at, slab) {
                    slabs.push(laid);
                    break;
                }
                let step = step_past(self.defects, at, slab, axis)?.max(std::mem::take(&mut least_step));
                slack = Some(slack - step).filter(|&slack| slack >= 0)?;
                at[axis] += step;
            }
            at[axis] += slab[axis];
        }
        Layout::row(axis, slabs)
    }

    fn slab(&mut self, content: &Layout, axis: Axis, mut at: Pair, room: Pair) -> Option<Layout> {
        let Layout::Piece(piece) = content else { return self.row(content, axis, at, room) };
        let end = at[axis] + room[axis];
        let mut least_step = self.least_waste;
        while let Some(step) = step_past(self.defects, at, piece.size, axis) {
            at[axis] += step.max(std::mem::take(&mut least_step));
        }
        (at[axis] + piece.size[axis] <= end).then_some(Layout::Piece(crate::geometry::Piece { at, ..*piece }))
    }
}
