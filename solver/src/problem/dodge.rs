//! Gives a layout's pieces positions that keep off the defects. Each slab lies against the one before it, or else just
//! past a defect.

use super::{Pattern, Problem};
use crate::geometry::{AXES, Defect, Pair, Piece, Y, fits, oriented, other, step_past};
use crate::saw::{Cuts, Layout, slab_need};
use offcut_model::stages::{Need, Room, Rules, Slabs};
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
            rules: &self.rules,
            visits_left: VISITS_PER_PIECE * layout.piece_count(),
        };
        let outermost = layout.axis().unwrap_or(Y);
        let first_axis = self.rules.first_axis.filter(|_| self.rules.has_limits()).unwrap_or(outermost);
        dodging.row(&layout, Cuts::first(first_axis), [0, 0], stock.size)
    }
}

struct Dodging<'a> {
    defects: &'a [Defect],
    rules: &'a Rules,
    visits_left: usize,
}

impl Dodging<'_> {
    /// Lays the slabs that `cuts` part the layout into, in this room.
    fn row(&mut self, layout: &Layout, cuts: Cuts, mut at: Pair, room: Pair) -> Option<Layout> {
        let (axis, rules) = (cuts.axis, self.rules);
        let need = |content: &Layout| slab_need(rules, 1, content, cuts);
        let row = layout.slabs(axis).iter().map(need).fold(Slabs::NONE, Slabs::and);
        let lead = self.lead(row, cuts.stage, room[axis]);
        let mut slack = Some(room[axis] - row.breadth - lead).filter(|&slack| slack >= 0)?;
        at[axis] += lead;
        let mut slabs = Vec::new();
        for content in layout.slabs(axis) {
            let slab = oriented(axis, need(content).tight, room[other(axis)]);
            let mut least_step = rules.stage(cuts.stage).least_waste;
            loop {
                self.visits_left = self.visits_left.checked_sub(1)?;
                if let Some(laid) = self.slab(content, cuts.next(), at, slab) {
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

    fn slab(&mut self, content: &Layout, cuts: Cuts, corner: Pair, room: Pair) -> Option<Layout> {
        let Layout::Piece(piece) = content else { return self.row(content, cuts, corner, room) };
        let axis = cuts.axis;
        let stages = oriented(axis, cuts.stage, cuts.stage + 1);
        let lead = |axis: usize| self.lead(Slabs::one(Need::exactly(piece.size[axis])), stages[axis], room[axis]);
        let mut at = AXES.map(|axis| corner[axis] + lead(axis));
        let mut least_step = self.rules.stage(cuts.stage).least_waste;
        while let Some(step) = step_past(self.defects, at, piece.size, axis) {
            at[axis] += step.max(std::mem::take(&mut least_step));
        }
        (at[axis] + piece.size[axis] <= corner[axis] + room[axis]).then_some(Layout::Piece(Piece { at, ..*piece }))
    }

    /// What does not fit is left for the judge to refuse.
    fn lead(&self, slabs: Slabs, stage: u32, room: i64) -> i64 {
        self.rules.stage(stage).fit(slabs, Room::whole(room)).map_or(0, |fit| fit.lead)
    }
}
