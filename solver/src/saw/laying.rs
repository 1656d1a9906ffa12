//! Lays a layout on its sheet as a tree. It does what it can for the limits; the inspection has the last word.
//!
//! On a clean sheet the thickest slabs go first and equal ones side by side, so that the fence moves seldom and only
//! one way. On a sheet with defects every piece stays where the method put it.

use super::tree::{CutTree, Slab, Span};
use super::{Cuts, Layout, Saw, Sheet, slab_need};
use crate::geometry::{Axis, oriented, other};
use offcut_model::stages::{Need, Room, Slabs, Stage};
use std::cmp::Reverse;

/// None if some slab has no room.
pub(super) fn lay(saw: &Saw, sheet: &Sheet, layout: &Layout, first_axis: Axis) -> Option<CutTree> {
    let mut laying = Laying { saw, sheet, slabs: Vec::new(), pending: Vec::new() };
    let whole = |axis: Axis| Span { near: 0, far: sheet.usable[axis] };
    laying.row(layout, Cuts::first(first_axis), whole(first_axis), whole(other(first_axis)))?;
    Some(CutTree { first_axis, slabs: laying.slabs })
}

struct Pending<'a> {
    content: &'a Layout,
    span: Span,
    need: Need,
}

struct Laying<'a> {
    saw: &'a Saw,
    sheet: &'a Sheet,
    slabs: Vec<Slab>,
    /// The slabs of all the rows that are being laid, as one stack.
    pending: Vec<Pending<'a>>,
}

impl<'a> Laying<'a> {
    /// Lays the slabs that `cuts` part the layout into, in a room of `along` by `across`.
    fn row(&mut self, layout: &'a Layout, cuts: Cuts, along: Span, across: Span) -> Option<()> {
        let first = self.pending.len();
        for content in layout.slabs(cuts.axis) {
            let need = slab_need(&self.saw.rules, self.saw.grid, content, cuts);
            self.pending.push(Pending { content, span: Span { near: 0, far: need.tight }, need });
        }
        if self.sheet.defects.is_empty() {
            self.pack(first, cuts, along, across)?;
        } else {
            self.pin(first, cuts);
        }
        let mut edge = along.near;
        for place in first..self.pending.len() {
            let Pending { content, span, .. } = self.pending[place];
            if span.near < edge || span.far > along.far {
                return None;
            }
            edge = span.far;
            let index = self.slabs.len();
            self.slabs.push(Slab { span, end: 0, item: 0 });
            match content {
                Layout::Piece(piece) if self.is_bare(content, cuts, span, across) => {
                    self.slabs[index].item = piece.item as u32;
                }
                _ => self.row(content, cuts.next(), across, span)?,
            }
            self.slabs[index].end = self.slabs.len() as u32;
        }
        self.pending.truncate(first);
        Some(())
    }

    /// Whether the slab is just its piece.
    fn is_bare(&self, piece: &Layout, cuts: Cuts, span: Span, across: Span) -> bool {
        let size = piece.size().map(|side| side * self.saw.grid);
        span.breadth() == size[cuts.axis] && across.breadth() == size[other(cuts.axis)]
    }

    fn pack(&mut self, first: usize, cuts: Cuts, room: Span, across: Span) -> Option<()> {
        let saw = self.saw;
        let slabs = &mut self.pending[first..];
        let order = |slab: &Pending| {
            Reverse((slab.span.breadth(), slab.content.size()[other(cuts.axis)], slab.content.fingerprint()))
        };
        slabs.sort_unstable_by_key(order);
        let mut edge = room.near;
        if saw.rules.has_limits() {
            let stage = saw.rules.stage(cuts.stage);
            let row = slabs.iter().map(|slab| slab.need).fold(Slabs::NONE, Slabs::and);
            // A slab that reaches the edge loses its trim, so later stages find none.
            let beyond = if cuts.stage <= 2 { self.sheet.far_trim[cuts.axis] } else { 0 };
            let fit = stage.fit(row, Room { breadth: room.breadth(), strips: 0, beyond })?;
            let spare = room.breadth() - row.breadth;
            if fit.growth > 0 {
                broaden(slabs, fit.growth, stage)?;
            } else if saw.rules.has_heads && cuts.stage == 1 && !saw.keeps_far_end {
                // No head cut is made for mere waste, which falls off the strips' ends as well.
                let far_end = oriented(cuts.axis, spare, across.breadth()).map(|side| side - saw.kerf);
                broaden(slabs, if saw.is_offcut(far_end) { 0 } else { spare }, stage);
            }
            edge += fit.lead;
        }
        for slab in slabs {
            slab.span = Span { near: edge, far: edge.saturating_add(slab.span.breadth()).min(Need::NEVER) };
            edge = slab.span.far;
        }
        Some(())
    }

    fn pin(&mut self, first: usize, cuts: Cuts) {
        for place in first..self.pending.len() {
            let Pending { content, need, .. } = self.pending[place];
            self.pending[place].span = self.pinned(content, need, cuts);
        }
        self.pending[first..].sort_unstable_by_key(|slab| slab.span.near);
    }

    /// The slab around content that stays where it lies, with room for the next trim in its direction.
    fn pinned(&self, content: &Layout, need: Need, cuts: Cuts) -> Span {
        let Saw { rules, grid, .. } = self.saw;
        let mut taken = Span { near: i64::MAX, far: 0 };
        content.visit(&mut |piece| {
            taken.near = taken.near.min(piece.at[cuts.axis] * grid);
            taken.far = taken.far.max((piece.at[cuts.axis] + piece.size[cuts.axis]) * grid);
        });
        let later = cuts.next().next();
        if later.stage <= rules.limited_stages() {
            let pinned = |slab: &Layout| self.pinned(slab, slab_need(rules, *grid, slab, later), later);
            let row = |row: &Layout| row.slabs(cuts.axis).iter().map(pinned).collect::<Vec<_>>();
            let rows: Vec<_> = content.slabs(other(cuts.axis)).iter().map(row).collect();
            let nearest = |row: &[Span]| row.iter().map(|slab| slab.near).fold(i64::MAX, i64::min);
            taken.near = rows.iter().map(|row| nearest(row)).fold(taken.near, i64::min);
            let whole = Span { near: taken.near, far: taken.far.max(taken.near + need.tight) };
            let lead = rules.stage(later.stage).lead();
            if rows.iter().any(|row| row[..] != [whole] && nearest(row) < taken.near + lead) {
                taken.near -= lead;
            }
        }
        Span { near: taken.near, far: taken.far.max(taken.near + need.tight) }
    }
}

/// Broadens the last slab that can take so much more.
fn broaden(slabs: &mut [Pending], growth: i64, stage: &Stage) -> Option<()> {
    let can_take = |slab: &&mut Pending| (slab.need.loose..=stage.broadest).contains(&(slab.span.breadth() + growth));
    slabs.iter_mut().rfind(can_take)?.span.far += growth;
    Some(())
}
