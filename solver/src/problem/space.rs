//! A free rectangle of a sheet that is being filled from its corner, slab by slab.
//!
//! It reads the table of stages only so that the methods which fill sheets this way waste no time on layouts that the judge
//! would refuse.

use super::Problem;
use crate::geometry::{Axis, Defect, Pair, X, Y, fits, oriented, other};
use crate::saw::Layout;
use offcut_model::stages::{Room, Rules, Slabs, Stage};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub struct Space {
    pub at: Pair,
    pub size: Pair,
    /// Slabs follow each other along this axis.
    pub axis: Axis,
    /// The stages that may still be used, this one too.
    pub stages: u32,
    /// The slabs that its stage has already taken off the same piece.
    pub strips: u32,
}

/// Where something lies in a space, in a slab of its own.
#[derive(Clone, Copy)]
pub struct Spot {
    pub at: Pair,
    /// With its padding.
    pub size: Pair,
    /// The trims before it, in which nothing else may lie.
    pub lead: Pair,
    /// What the next stage makes of it.
    pub strips: u32,
}

impl Spot {
    #[inline]
    pub fn plain(at: Pair, size: Pair) -> Spot {
        Spot { at, size, lead: [0, 0], strips: 1 }
    }
}

/// Something that was laid in a space.
pub struct Move {
    pub space: Space,
    /// Whether the whole space was taken as one slab, and cut the other way.
    pub is_turned: bool,
    pub spot: Spot,
    pub content: Layout,
}

impl Space {
    pub fn sheet(problem: &Problem, stock: usize, axis: Axis) -> Space {
        Space { at: [0, 0], size: problem.stock[stock].size, axis, stages: problem.rules.stages, strips: 0 }
    }

    /// The whole space as one slab, to be cut the other way.
    #[inline]
    pub fn turned(&self) -> Space {
        Space { axis: other(self.axis), stages: self.stages - 1, strips: 0, ..*self }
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

    /// The spot of a piece under the limits, defects aside; none if it cannot lie here.
    #[inline(always)]
    pub fn spot_for(&self, size: Pair, rules: &Rules) -> Option<Spot> {
        if !rules.has_limits() {
            return Some(Spot::plain(self.at, size));
        }
        let across = Slabs::one(rules.slab_for_piece(size[other(self.axis)], self.stage(rules) + 1));
        self.spot_for_row(size[self.axis], across, rules)
    }

    /// The same for pieces of one thickness that follow each other across the space.
    #[inline(always)]
    pub fn spot_for_row(&self, thickness: i64, row: Slabs, rules: &Rules) -> Option<Spot> {
        let stage = self.stage(rules);
        let slab = Slabs::one(rules.slab_for_piece(thickness, stage));

        let along =
            fitted(slab, rules.stage(stage), Room { strips: self.strips, ..Room::whole(self.size[self.axis]) })?;
        let across = fitted(row, rules.stage(stage + 1), Room::whole(self.size[other(self.axis)]))?;
        let lead = oriented(self.axis, along.0, across.0);
        let at = [self.at[X] + lead[X], self.at[Y] + lead[Y]];
        Some(Spot { at, size: oriented(self.axis, along.1, across.1), lead, strips: row.count })
    }

    /// The spot, moved on to the first position that is clear of the defects and has no sliver before it.
    pub fn cleared(&self, spot: Spot, defects: &[Defect], rules: &Rules) -> Option<Spot> {
        let along = self.axis;
        let across = other(along);
        let Spot { mut at, size, .. } = spot;
        let least_waste = rules.stage(self.stage(rules)).least_waste;
        let past = |defect: &Defect, axis: Axis| defect.high[axis].max(self.at[axis] + least_waste);
        let is_inside = |at: Pair, axis: Axis| at[axis] + size[axis] <= self.at[axis] + self.size[axis];
        // The defects that block one line of positions also block all further lines, until the first of them ends.
        let mut next_line = i64::MAX;
        while is_inside(at, along) && fits(size, self.size) {
            let Some(defect) = defects.iter().find(|defect| defect.spoils(at, size)) else {
                return Some(Spot { at, ..spot });
            };
            at[across] = past(defect, across);
            next_line = next_line.min(past(defect, along));
            if !is_inside(at, across) {
                at = oriented(along, next_line, spot.at[across]);
                next_line = i64::MAX;
            }
        }
        None
    }

    /// What is free around a spot: the spaces after and before its slab, then those after and before it within that.
    /// Any of them may be empty.
    #[inline]
    pub fn around(&self, spot: &Spot) -> [Space; 4] {
        let [after, before] = self.either_side(spot, 1);
        let slab = self.part(spot.at[self.axis], spot.size[self.axis]).turned();
        let [above, below] = slab.either_side(spot, spot.strips);
        [after, before, above, below]
    }

    /// Whether it is usable, and its stage may make one more slab.
    #[inline]
    pub fn is_open(&self, rules: &Rules) -> bool {
        self.is_usable() && self.strips < rules.stage(self.stage(rules)).most_strips
    }

    #[inline]
    pub fn is_usable(&self) -> bool {
        self.stages > 0 && self.size[X] > 0 && self.size[Y] > 0
    }

    #[inline]
    fn either_side(&self, spot: &Spot, strips: u32) -> [Space; 2] {
        let (start, end) = (spot.at[self.axis], spot.at[self.axis] + spot.size[self.axis]);
        let low = self.at[self.axis] + spot.lead[self.axis];
        let high = self.at[self.axis] + self.size[self.axis];
        let cut = Space { strips: self.strips + strips, ..*self };
        [cut.part(end, high - end), cut.part(low, start - low)]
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
        let [after, before, above, below] = self.around(&made.spot);
        before.gather(moves, slabs);
        let mut within = Vec::new();
        below.gather(moves, &mut within);
        within.push(made.content);
        above.gather(moves, &mut within);
        slabs.extend(Layout::row(other(self.axis), within));
        after
    }
}

/// The waste before the slabs, and their breadth with its padding. The beam search asks this for every move.
#[inline(always)]
fn fitted(slabs: Slabs, stage: &Stage, room: Room) -> Option<(i64, i64)> {
    let fit = stage.fit(slabs, room)?;
    let breadth = slabs.breadth + fit.growth;
    (fit.growth == 0 || stage.allows(breadth)).then_some((fit.lead, breadth))
}

/// By the corner and the size of their space.
type Moves = FxHashMap<[Pair; 2], Move>;
