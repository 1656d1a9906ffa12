//! The room that a layout needs under the table of stages.

use super::Layout;
use crate::geometry::{Axis, other};
use offcut_model::stages::{Need, Rules, Slabs};

/// The cuts of one stage.
#[derive(Clone, Copy)]
pub struct Cuts {
    pub stage: u32,
    pub axis: Axis,
}

impl Cuts {
    pub fn first(axis: Axis) -> Cuts {
        Cuts { stage: 1, axis }
    }

    pub fn next(self) -> Cuts {
        Cuts { stage: self.stage + 1, axis: other(self.axis) }
    }
}

/// The thickness of the slab that `cuts` make around this content. A step of the layout is `grid` in the rules.
#[inline]
pub fn slab_need(rules: &Rules, grid: i64, content: &Layout, cuts: Cuts) -> Need {
    if !rules.has_limits() {
        let size = content.size()[cuts.axis] * grid;
        return Need { tight: size, loose: size };
    }
    let inner = cuts.next();
    let rows = content.slabs(inner.axis).iter().map(|slab| row_need(rules, grid, slab, inner.next()));
    rules.stage(cuts.stage).slab_for(rows.reduce(Need::and).expect("a row is not empty"))
}

/// The room in which `cuts` can part the layout into its slabs.
fn row_need(rules: &Rules, grid: i64, layout: &Layout, cuts: Cuts) -> Need {
    if let Layout::Piece(piece) = layout {
        return rules.room_for_piece(piece.size[cuts.axis] * grid, cuts.stage);
    }
    let needs = layout.slabs(cuts.axis).iter().map(|slab| slab_need(rules, grid, slab, cuts));
    rules.stage(cuts.stage).room_for(needs.fold(Slabs::NONE, Slabs::and))
}
