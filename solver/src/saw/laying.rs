//! Lays a layout on its sheet as a tree. It does what it can for the limits; the inspection has the last word.
//!
//! On a clean sheet the thickest slabs go first and equal ones side by side, so that the fence moves seldom and only
//! one way. On a sheet with defects every piece stays where the method put it.

use super::tree::{CutTree, Slab, Span};
use super::{Layout, Limits, Saw, Sheet};
use crate::geometry::{Axis, other};
use std::cmp::Reverse;
use std::hint::select_unpredictable;

/// None if some slab has no room.
pub(super) fn lay(saw: &Saw, sheet: &Sheet, layout: &Layout, first_axis: Axis) -> Option<CutTree> {
    let mut laying = Laying { saw, sheet, slabs: Vec::new(), pending: Vec::new() };
    let whole = |axis: Axis| Span { near: 0, far: sheet.usable[axis] };
    laying.row(layout, Cuts { stage: 1, axis: first_axis }, whole(first_axis), whole(other(first_axis)))?;
    Some(CutTree { first_axis, slabs: laying.slabs })
}

/// The cuts of one stage.
#[derive(Clone, Copy)]
struct Cuts {
    stage: u32,
    axis: Axis,
}

impl Cuts {
    fn next(self) -> Cuts {
        Cuts { stage: self.stage + 1, axis: other(self.axis) }
    }
}

/// The room that something can take on one axis: `tight` exactly, or anything from `loose` on. Between the two it
/// would leave a sliver.
#[derive(Clone, Copy)]
pub struct Need {
    pub tight: i64,
    pub loose: i64,
}

impl Need {
    pub const NEVER: i64 = i64::MAX / 4;

    #[inline]
    pub fn at_least(self, least: i64) -> Need {
        if least <= self.tight {
            return self;
        }
        let padded = self.loose.max(least);
        Need { tight: padded, loose: padded }
    }

    /// The room that suits both.
    #[inline]
    pub fn and(self, other: Need) -> Need {
        let tight = self.tight.max(other.tight);
        let loose = self.loose.max(other.loose);
        let suits = |need: Need| (tight == need.tight) | (tight >= need.loose);
        Need { tight: select_unpredictable(suits(self) & suits(other), tight, loose), loose }
    }
}

struct Pending<'a> {
    content: &'a Layout,
    span: Span,
    /// The least thickness beyond its own that the slab could take.
    loose: i64,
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
            let need = self.slab_need(content, cuts);
            self.pending.push(Pending { content, span: Span { near: 0, far: need.tight }, loose: need.loose });
        }
        if self.sheet.defects.is_empty() {
            self.pack(first, cuts, along);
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

    fn pack(&mut self, first: usize, cuts: Cuts, room: Span) {
        let slabs = &mut self.pending[first..];
        let order = |slab: &Pending| {
            Reverse((slab.span.breadth(), slab.content.size()[other(cuts.axis)], slab.content.fingerprint()))
        };
        slabs.sort_unstable_by_key(order);
        if let Some(limits) = &self.saw.rules.limits {
            let spare = room.breadth() - slabs.iter().map(|slab| slab.span.breadth()).fold(0, i64::saturating_add);
            // A slab that reaches the edge loses its trim, so later stages find none.
            let falling = spare + if cuts.stage <= 2 { self.sheet.far_trim[cuts.axis] } else { 0 };
            let is_final =
                cuts.stage > limits.limited_stages() && matches!(slabs, [Pending { content: Layout::Piece(_), .. }]);
            if spare > 0 && limits.is_sliver(falling) && !is_final {
                absorb(slabs, spare, *limits.strip(cuts.stage).end());
            }
        }
        let mut edge = room.near;
        for slab in slabs {
            slab.span = Span { near: edge, far: edge.saturating_add(slab.span.breadth()).min(Need::NEVER) };
            edge = slab.span.far;
        }
    }

    fn pin(&mut self, first: usize, cuts: Cuts) {
        let grid = self.saw.grid;
        let slabs = &mut self.pending[first..];
        for slab in slabs.iter_mut() {
            let mut taken = Span { near: i64::MAX, far: 0 };
            slab.content.visit(&mut |piece| {
                taken.near = taken.near.min(piece.at[cuts.axis] * grid);
                taken.far = taken.far.max((piece.at[cuts.axis] + piece.size[cuts.axis]) * grid);
            });
            slab.span = Span { near: taken.near, far: taken.far.max(taken.near + slab.span.breadth()) };
        }
        slabs.sort_unstable_by_key(|slab| slab.span.near);
    }

    /// The thickness of a slab that `cuts` make around this content.
    #[inline]
    fn slab_need(&self, content: &Layout, cuts: Cuts) -> Need {
        let Some(limits) = &self.saw.rules.limits else {
            let size = content.size()[cuts.axis] * self.saw.grid;
            return Need { tight: size, loose: size };
        };
        let inner = cuts.next();
        let needs = content.slabs(inner.axis).iter().map(|slab| self.row_need(slab, inner.next(), limits));
        needs.reduce(Need::and).expect("a row is not empty").at_least(*limits.strip(cuts.stage).start())
    }

    /// The room in which `cuts` can part the layout into its slabs.
    fn row_need(&self, layout: &Layout, cuts: Cuts, limits: &Limits) -> Need {
        let mut tight = 0;
        let mut least_spare = if cuts.stage <= self.saw.rules.last_stage() { limits.least_waste } else { Need::NEVER };
        match layout {
            Layout::Piece(piece) if cuts.stage > limits.limited_stages() => {
                tight = piece.size[cuts.axis] * self.saw.grid
            }
            _ => {
                for slab in layout.slabs(cuts.axis) {
                    let need = self.slab_need(slab, cuts);
                    tight = (tight + need.tight).min(Need::NEVER);
                    least_spare = least_spare.min(need.loose - need.tight);
                }
            }
        }
        Need { tight, loose: (tight + least_spare).min(Need::NEVER) }
    }
}

/// Broadens one slab by a sliver that could not be cut off by itself.
fn absorb(slabs: &mut [Pending], sliver: i64, thickest: i64) {
    let can_take = |slab: &&mut Pending| (slab.loose..=thickest).contains(&(slab.span.breadth() + sliver));
    if let Some(slab) = slabs.iter_mut().rfind(can_take) {
        slab.span.far += sliver;
    }
}
