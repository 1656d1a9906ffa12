//! Follows a tree on the raw sheet, cut by cut. The inspection and the plan both take their cuts from here.
//!
//! A trim is cut only where a part would otherwise keep the raw edge. Elsewhere the edge falls off with the waste, so
//! no edge is cut twice. The exception is the near edge along which all strips start: one cut trims it for them all.

use super::tree::{CutTree, Siblings, Slab, Span};
use super::{Saw, Sheet, Tariff};
use crate::geometry::{AXES, Axis, Pair, Piece, oriented, other};

#[derive(Clone, Copy)]
pub struct Cut {
    /// 0 for a trim.
    pub stage: u32,
    /// It parts slabs that follow each other along this axis.
    pub axis: Axis,
    /// The far side of the blade.
    pub edge: i64,
    /// Its extent, with one kerf added.
    pub span: Span,
    pub is_turn: bool,
    /// Its stage has already cut this workpiece.
    pub is_repeat: bool,
    pub purpose: Purpose,
    /// What falls off, with one kerf added; none where both sides hold parts.
    pub waste: Option<i64>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Parts several slabs, or takes waste off them.
    Parting,
    /// Takes waste off a lone slab.
    Sizing,
    /// Parts the members of a group.
    WithinBlock,
}

pub trait Listener {
    fn cut(&mut self, cut: Cut);
    /// A stage with limits of its own is about to cut a piece of this usable span into so many slabs, of which the first starts here.
    fn row(&mut self, _stage: u32, _usable: Span, _slabs: usize, _first: Span) {}
    /// A slab of this stage, whether or not it took a cut.
    fn slab(&mut self, _stage: u32, _thickness: i64) {}
    /// A piece, or the block of a group, which the cuts of `stage` have finished.
    fn piece(&mut self, piece: Piece, stage: u32, axis: Axis);
    /// The usable part of a piece of waste, without kerf.
    fn leftover(&mut self, at: Pair, size: Pair);
}

/// A piece of the sheet on the saw.
#[derive(Clone, Copy)]
struct Workpiece {
    spans: [Span; 2],
    /// The axis of the cut that made it.
    made_along: Option<Axis>,
    /// The last stage that has cut it.
    stage: u32,
}

pub(super) fn follow(saw: &Saw, sheet: &Sheet, tree: &CutTree, listener: &mut impl Listener) {
    let raw = |axis: Axis| Span { near: -sheet.near_trim[axis], far: sheet.usable[axis] + sheet.far_trim[axis] };
    let mut workpiece = Workpiece { spans: AXES.map(raw), made_along: None, stage: 0 };
    let mut sawyer = Sawyer { saw, sheet, listener };
    let (mut strips, mut axis, mut stage) = (tree.strips(), tree.first_axis, 1);
    // A sheet without a head cut is sawn as if the saw had none.
    let is_whole_sheet =
        |(head, inside): &(Slab, Siblings)| head.span.breadth() == sheet.usable[axis] && !inside.is_empty();
    if let Some((_, inside)) = tree.strips().next().filter(is_whole_sheet).filter(|_| saw.rules.has_heads) {
        (strips, axis, stage) = (inside, other(axis), 2);
    }
    let across = other(axis);
    if sheet.near_trim[across] > 0 && one_trim_pays(saw, strips) {
        sawyer.cut(&mut workpiece, across, 0, 0, Purpose::Parting, None);
        workpiece.spans[across].near = 0;
    }
    sawyer.part(workpiece, strips, axis, stage);
}

/// Whether one trim and a turn take no more than trimming the end of each strip.
fn one_trim_pays(saw: &Saw, strips: Siblings) -> bool {
    let starts_at_edge = |mut inside: Siblings| inside.next().is_none_or(|(first, _)| first.span.near == 0);
    let strips = strips.filter(|&(_, inside)| starts_at_edge(inside)).count();
    let tariff = if saw.tariff.cut + saw.tariff.turn > 0.0 { saw.tariff } else { Tariff::HANDLING };
    strips > 1 && tariff.cut + tariff.turn <= strips as f64 * tariff.cut
}

struct Sawyer<'a, L> {
    saw: &'a Saw,
    sheet: &'a Sheet,
    listener: &'a mut L,
}

impl<L: Listener> Sawyer<'_, L> {
    /// Makes all cuts of this stage, and then goes on with each slab.
    fn part(&mut self, mut workpiece: Workpiece, slabs: Siblings, axis: Axis, stage: u32) {
        if stage <= self.saw.rules.limited_stages()
            && let Some((first, _)) = { slabs }.next()
        {
            self.listener.row(stage, self.usable(workpiece.spans[axis], axis), slabs.count(), first.span);
        }
        self.cut_around(&mut workpiece, slabs.map(|(slab, _)| slab.span), axis, stage);
        for (slab, inside) in slabs {
            self.listener.slab(stage, slab.span.breadth());
            workpiece.spans[axis] = slab.span;
            if inside.is_empty() {
                self.finish(workpiece, slab.item as usize, axis, stage);
            } else {
                self.part(workpiece, inside, other(axis), stage + 1);
            }
        }
    }

    fn cut_around(&mut self, workpiece: &mut Workpiece, spans: impl Iterator<Item = Span>, axis: Axis, stage: u32) {
        let whole = workpiece.spans[axis];
        let mut spans = spans.peekable();
        let mut purpose = Purpose::Sizing;
        let mut edge = whole.near;
        while let Some(span) = spans.next() {
            let is_last = spans.peek().is_none();
            if !is_last {
                purpose = Purpose::Parting;
            }
            if span.near > edge {
                let stage = if span.near == 0 { 0 } else { stage };
                self.cut(workpiece, axis, span.near, stage, purpose, Some(span.near - edge));
                self.leave(workpiece, axis, Span { near: edge, far: span.near });
            }
            if span.far < whole.far {
                let stage = if span.far == self.sheet.usable[axis] { 0 } else { stage };
                self.cut(workpiece, axis, span.far, stage, purpose, is_last.then_some(whole.far - span.far));
            }
            edge = span.far;
        }
        self.leave(workpiece, axis, Span { near: edge, far: whole.far });
    }

    fn cut(
        &mut self,
        workpiece: &mut Workpiece,
        axis: Axis,
        edge: i64,
        stage: u32,
        purpose: Purpose,
        waste: Option<i64>,
    ) {
        let is_turn = workpiece.made_along == Some(other(axis));
        workpiece.made_along = Some(axis);
        let is_repeat = workpiece.stage == stage;
        workpiece.stage = workpiece.stage.max(stage);
        self.listener.cut(Cut {
            stage,
            axis,
            edge,
            span: workpiece.spans[other(axis)],
            is_turn,
            is_repeat,
            purpose,
            waste,
        });
    }

    fn usable(&self, span: Span, axis: Axis) -> Span {
        Span { near: span.near.max(0), far: span.far.min(self.sheet.usable[axis]) }
    }

    fn leave(&mut self, workpiece: &Workpiece, axis: Axis, waste: Span) {
        let along = self.usable(waste, axis);
        let across = self.usable(workpiece.spans[other(axis)], other(axis));
        let size = oriented(axis, along.breadth(), across.breadth()).map(|side| side - self.saw.kerf);
        if size.iter().all(|&side| side > 0) {
            self.listener.leftover(oriented(axis, along.near, across.near), size);
        }
    }

    /// Trims the ends of a piece that spans the sheet, and parts the members of a group.
    fn finish(&mut self, mut workpiece: Workpiece, item: usize, axis: Axis, stage: u32) {
        let across = other(axis);
        let usable = self.usable(workpiece.spans[across], across);
        if usable != workpiece.spans[across] {
            self.cut_around(&mut workpiece, std::iter::once(usable), across, stage + 1);
            workpiece.spans[across] = usable;
        }
        let piece = Piece { item, at: workpiece.spans.map(|span| span.near), size: workpiece.spans.map(Span::breadth) };
        if let Some(block) = self.saw.blocks.get(&item) {
            let inner = if piece.size == block.size { block.axis } else { other(block.axis) };
            let inner_stage = if inner == across { stage + 1 } else { stage + 2 };
            let mut edge = piece.at[inner];
            for member in &block.members[..block.members.len() - 1] {
                edge += member;
                self.cut(&mut workpiece, inner, edge, inner_stage, Purpose::WithinBlock, None);
            }
        }
        self.listener.piece(piece, stage, axis);
    }
}
