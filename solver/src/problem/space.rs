//! A free rectangle of a sheet that is being filled from its corner, slab by slab.
//!
//! It knows the saw's rules only so that the methods which fill sheets this way waste no time on layouts that the judge
//! would refuse.

use super::Problem;
use crate::geometry::{Axis, Defect, Pair, X, Y, fits, oriented, other};
use crate::saw::{Layout, Limits, Rules};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub struct Space {
    pub at: Pair,
    pub size: Pair,
    /// Slabs follow each other along this axis.
    pub axis: Axis,
    /// The stages that may still be used, this one too.
    pub stages: u32,
}

/// Something that was laid in a space.
pub struct Move {
    pub space: Space,
    /// Whether the whole space was taken as one slab, and cut the other way.
    pub is_turned: bool,
    pub at: Pair,
    /// With its padding.
    pub size: Pair,
    pub content: Layout,
}

impl Space {
    pub fn sheet(problem: &Problem, stock: usize, axis: Axis) -> Space {
        Space { at: [0, 0], size: problem.stock[stock].size, axis, stages: problem.rules.stages }
    }

    /// The whole space as one slab, to be cut the other way.
    #[inline]
    pub fn turned(&self) -> Space {
        Space { axis: other(self.axis), stages: self.stages - 1, ..*self }
    }

    /// The stage of the cuts that part its slabs.
    #[inline]
    pub fn stage(&self, rules: &Rules) -> u32 {
        rules.stages - self.stages + 1
    }

    /// Whether a piece that fits can also be cut free. In the last stage of an exact job it must span the space.
    #[inline]
    pub fn can_free(&self, size: Pair, exact: bool) -> bool {
        let across = other(self.axis);
        self.stages > 1 || self.stages == 1 && (!exact || size[across] == self.size[across])
    }

    /// The room that a piece takes here under the limits, with its padding; none if it cannot lie here.
    #[inline]
    pub fn padded(&self, size: Pair, rules: &Rules) -> Option<Pair> {
        let Some(limits) = &rules.limits else { return Some(size) };
        let stage = self.stage(rules);
        let across = other(self.axis);
        let thickness = slab_around(size[self.axis], self.size[self.axis], stage, rules, limits)?;
        let breadth = slab_around(size[across], self.size[across], stage + 1, rules, limits)?;
        Some(oriented(self.axis, thickness, breadth))
    }

    /// The first position where `size` lies clear of the defects, with no sliver before it.
    pub fn clear_corner(&self, size: Pair, defects: &[Defect], rules: &Rules) -> Option<Pair> {
        let along = self.axis;
        let across = other(along);
        let least_waste = rules.limits.as_ref().map_or(0, |limits| limits.least_waste);
        let past = |defect: &Defect, axis: Axis| defect.high[axis].max(self.at[axis] + least_waste);
        let is_inside = |at: Pair, axis: Axis| at[axis] + size[axis] <= self.at[axis] + self.size[axis];
        let mut at = self.at;
        // The defects that block one line of positions also block all further lines, until the first of them ends.
        let mut next_line = i64::MAX;
        while is_inside(at, along) && fits(size, self.size) {
            let Some(defect) = defects.iter().find(|defect| defect.spoils(at, size)) else { return Some(at) };
            at[across] = past(defect, across);
            next_line = next_line.min(past(defect, along));
            if !is_inside(at, across) {
                at = oriented(along, next_line, self.at[across]);
                next_line = i64::MAX;
            }
        }
        None
    }

    /// What is free once `size` lies at `at` in a slab of its own: the spaces after and before the slab, then
    /// those after and before the piece within it. Any of them may be empty.
    #[inline]
    pub fn around(&self, at: Pair, size: Pair) -> [Space; 4] {
        let [after, before] = self.either_side(at[self.axis], size[self.axis]);
        let slab = self.part(at[self.axis], size[self.axis]).turned();
        let [above, below] = slab.either_side(at[slab.axis], size[slab.axis]);
        [after, before, above, below]
    }

    #[inline]
    pub fn is_usable(&self) -> bool {
        self.stages > 0 && self.size[X] > 0 && self.size[Y] > 0
    }

    #[inline]
    fn either_side(&self, start: i64, thickness: i64) -> [Space; 2] {
        let low = self.at[self.axis];
        let high = low + self.size[self.axis];
        [self.part(start + thickness, high - start - thickness), self.part(low, start - low)]
    }

    #[inline]
    fn part(&self, start: i64, thickness: i64) -> Space {
        let across = other(self.axis);
        let at = oriented(self.axis, start, self.at[across]);
        Space { at, size: oriented(self.axis, thickness, self.size[across]), ..*self }
    }

    /// The layout that these moves have made of this space.
    pub fn layout(&self, moves: Vec<Move>) -> Option<Layout> {
        let mut moves: Moves = moves.into_iter().map(|made| ([made.space.at, made.space.size], made)).collect();
        let mut slabs = Vec::new();
        self.gather(&mut moves, &mut slabs);
        Layout::row(self.axis, slabs)
    }

    /// Adds the slabs that lie in this space, in order.
    fn gather(&self, moves: &mut Moves, slabs: &mut Vec<Layout>) {
        let mut space = *self;
        while let Some(made) = space.is_usable().then(|| moves.remove(&[space.at, space.size])).flatten() {
            if made.is_turned {
                let mut inner = Vec::new();
                space.turned().add_slab(made, moves, &mut inner).gather(moves, &mut inner);
                return slabs.extend(Layout::row(other(space.axis), inner));
            }
            space = space.add_slab(made, moves, slabs);
        }
    }

    /// Adds the move's slab and those before it. Returns the space after them.
    fn add_slab(&self, made: Move, moves: &mut Moves, slabs: &mut Vec<Layout>) -> Space {
        let [after, before, above, below] = self.around(made.at, made.size);
        before.gather(moves, slabs);
        let mut within = Vec::new();
        below.gather(moves, &mut within);
        within.push(made.content);
        above.gather(moves, &mut within);
        slabs.extend(Layout::row(other(self.axis), within));
        after
    }
}

/// By the corner and the size of their space.
type Moves = FxHashMap<[Pair; 2], Move>;

/// The thickness of the slab that `stage` cuts around a piece, out of `room`.
#[inline]
fn slab_around(piece: i64, room: i64, stage: u32, rules: &Rules, limits: &Limits) -> Option<i64> {
    let strip = limits.strip(stage);
    let mut thickness = piece;
    if piece < *strip.start() {
        if stage + 2 > rules.last_stage() {
            return None;
        }
        thickness = (piece + limits.least_waste).max(*strip.start());
        if limits.is_sliver(room - thickness) {
            thickness = room;
        }
    }
    (thickness <= room.min(*strip.end()) && !limits.is_sliver(room - thickness)).then_some(thickness)
}
