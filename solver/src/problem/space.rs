//! A free rectangle of a sheet that is being filled from its corner, slab by slab.

use super::{Axis, Defect, Pair, Problem, X, Y, fits, oriented};

#[derive(Clone, Copy)]
pub struct Space {
    pub at: Pair,
    pub size: Pair,
    /// Slabs follow each other along this axis.
    pub axis: Axis,
    /// The stages that may still be used, this one too.
    pub stages: u32,
}

impl Space {
    pub fn sheet(problem: &Problem, stock: usize, axis: Axis) -> Space {
        Space { at: [0, 0], size: problem.stock[stock].size, axis, stages: problem.rules.stages }
    }

    /// The whole space as one slab, to be cut the other way.
    pub fn turned(&self) -> Space {
        Space { axis: 1 - self.axis, stages: self.stages - 1, ..*self }
    }

    /// Whether a piece that fits can also be cut free. In the last stage of an exact job it must span the space.
    pub fn can_free(&self, size: Pair, exact: bool) -> bool {
        self.stages > 1 || self.stages == 1 && (!exact || size[1 - self.axis] == self.size[1 - self.axis])
    }

    /// The first position where `size` lies clear of the defects.
    pub fn clear_corner(&self, size: Pair, defects: &[Defect]) -> Option<Pair> {
        let (along, across, mut at) = (self.axis, 1 - self.axis, self.at);
        let is_inside = |at: Pair, axis: Axis| at[axis] + size[axis] <= self.at[axis] + self.size[axis];
        // The defects that block one line of positions also block all further lines, until the first of them ends.
        let mut next_line = i64::MAX;
        while is_inside(at, along) && fits(size, self.size) {
            let Some(defect) = defects.iter().find(|defect| defect.spoils(at, size)) else { return Some(at) };
            (at[across], next_line) = (defect.high[across], next_line.min(defect.high[along]));
            if !is_inside(at, across) {
                (at[along], at[across], next_line) = (next_line, self.at[across], i64::MAX);
            }
        }
        None
    }

    /// What is free once `size` lies at `at` in a slab of its own: the spaces after and before the slab, then
    /// those after and before the piece within it. Any of them may be empty.
    pub fn around(&self, at: Pair, size: Pair) -> [Space; 4] {
        let [after, before] = self.either_side(at[self.axis], size[self.axis]);
        let slab = self.part(at[self.axis], size[self.axis]).turned();
        let [above, below] = slab.either_side(at[slab.axis], size[slab.axis]);
        [after, before, above, below]
    }

    pub fn is_usable(&self) -> bool {
        self.stages > 0 && self.size[X] > 0 && self.size[Y] > 0
    }

    fn either_side(&self, start: i64, thickness: i64) -> [Space; 2] {
        let (low, high) = (self.at[self.axis], self.at[self.axis] + self.size[self.axis]);
        [self.part(start + thickness, high - start - thickness), self.part(low, start - low)]
    }

    fn part(&self, start: i64, thickness: i64) -> Space {
        let across = 1 - self.axis;
        let (at, size) =
            (oriented(self.axis, start, self.at[across]), oriented(self.axis, thickness, self.size[across]));
        Space { at, size, ..*self }
    }
}
