//! A sheet as the tree of the slabs that its cuts make.

use super::{Layout, Sheet};
use crate::geometry::{Axis, Piece, oriented, other};

/// The cuts of stage 1 part the sheet into slabs, those of stage 2 part each of these the other way, and so on. What
/// lies between the slabs is waste. A slab with no slabs inside is exactly one piece.
#[derive(Debug)]
pub struct CutTree {
    pub first_axis: Axis,
    /// In preorder.
    pub(super) slabs: Vec<Slab>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Slab {
    pub span: Span,
    /// One past the last slab inside this one.
    pub end: u32,
    /// Counts only where no slab is inside.
    pub item: u32,
}

/// A stretch of one axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub near: i64,
    pub far: i64,
}

impl Span {
    pub fn breadth(self) -> i64 {
        self.far - self.near
    }
}

/// The slabs that lie side by side in one slab, or in the sheet.
#[derive(Clone, Copy)]
pub(super) struct Siblings<'a> {
    slabs: &'a [Slab],
    next: usize,
    end: usize,
}

impl<'a> Iterator for Siblings<'a> {
    /// A slab, and those inside it.
    type Item = (Slab, Siblings<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        let slab = *self.slabs[..self.end].get(self.next)?;
        let inside = Siblings { slabs: self.slabs, next: self.next + 1, end: slab.end as usize };
        self.next = slab.end as usize;
        Some((slab, inside))
    }
}

impl Siblings<'_> {
    pub fn is_empty(&self) -> bool {
        self.next >= self.end
    }
}

/// A slab whose place a method has chosen itself.
pub struct Slice {
    /// The waste between the slab before and this one.
    pub gap: i64,
    pub thickness: i64,
    pub inside: Inside,
}

pub enum Inside {
    /// The slab is exactly one piece of this item.
    Piece(usize),
    Slices(Vec<Slice>),
}

impl CutTree {
    pub(super) fn of_slices(slices: &[Slice], first_axis: Axis) -> CutTree {
        let mut tree = CutTree { first_axis, slabs: Vec::new() };
        tree.add(slices, first_axis, [0, 0]);
        tree
    }

    /// The slices start at `corner`, and follow each other along the axis. Do not swap two arguments in the recursion
    /// instead: Rust 1.95 then compiles them as if they kept their first values.
    fn add(&mut self, slices: &[Slice], axis: Axis, mut corner: [i64; 2]) {
        for slice in slices {
            corner[axis] += slice.gap;
            let near = corner[axis];
            let index = self.slabs.len();
            self.slabs.push(Slab { span: Span { near, far: near + slice.thickness }, end: 0, item: 0 });
            match &slice.inside {
                Inside::Piece(item) => self.slabs[index].item = *item as u32,
                Inside::Slices(inner) => self.add(inner, other(axis), corner),
            }
            self.slabs[index].end = self.slabs.len() as u32;
            corner[axis] += slice.thickness;
        }
    }

    pub(super) fn strips(&self) -> Siblings<'_> {
        Siblings { slabs: &self.slabs, next: 0, end: self.slabs.len() }
    }

    /// Where the last strip ends.
    pub fn end(&self) -> i64 {
        self.strips().last().map_or(0, |(strip, _)| strip.span.far)
    }

    /// The tree's pieces in their rows, for a method to edit.
    pub fn layout(&self, sheet: &Sheet, grid: i64) -> Layout {
        let across = Span { near: 0, far: sheet.usable[other(self.first_axis)] };
        row(self.strips(), self.first_axis, across, grid)
    }
}

fn row(slabs: Siblings, axis: Axis, across: Span, grid: i64) -> Layout {
    let layout = |(slab, inside): (Slab, Siblings)| match inside.is_empty() {
        true => Layout::Piece(Piece {
            item: slab.item as usize,
            at: oriented(axis, slab.span.near / grid, across.near / grid),
            size: oriented(axis, slab.span.breadth() / grid, across.breadth() / grid),
        }),
        false => row(inside, other(axis), slab.span, grid),
    };
    Layout::row(axis, slabs.map(layout).collect()).expect("every slab holds a piece")
}
