//! Whether a tree's slabs can slide past the defects. It takes the steps of `Problem::clear_of_defects`, but builds no
//! layout and does not look into a slab that is clean.

use super::{Tree, visit};
use crate::geometry::{Axis, Defect, Pair, other, step_past};
use crate::problem::{Problem, VISITS_PER_PIECE};

impl Tree {
    pub(super) fn clears_defects(&self, problem: &Problem) -> bool {
        let stock = &problem.stock[self.stock];
        let mut sliding = Sliding {
            tree: self,
            defects: &stock.defects,
            least_waste: problem.rules.limits.as_ref().map_or(0, |limits| limits.least_waste),
            visits_left: VISITS_PER_PIECE * self.items().count(),
        };
        sliding.row(0, self.root_axis, [0, 0], stock.size).is_some()
    }
}

struct Sliding<'a> {
    tree: &'a Tree,
    defects: &'a [Defect],
    least_waste: i64,
    visits_left: usize,
}

impl Sliding<'_> {
    fn row(&mut self, index: usize, axis: Axis, mut at: Pair, room: Pair) -> Option<()> {
        let tree = self.tree;
        let mut slack = room[axis] - tree.nodes[index].size.along;
        for child in tree.children(index) {
            let node = &tree.nodes[child];
            let mut slab = room;
            slab[axis] = node.size.across;
            let mut least_step = self.least_waste;
            loop {
                let Some(step) = step_past(self.defects, at, slab, axis) else {
                    self.visits_left = self.visits_left.checked_sub(node.end as usize - child)?;
                    break;
                };
                visit(1);
                self.visits_left = self.visits_left.checked_sub(1)?;
                if self.holds_its_contents(child, other(axis), at, slab) {
                    break;
                }
                let step = step.max(std::mem::take(&mut least_step));
                slack = Some(slack - step).filter(|&slack| slack >= 0)?;
                at[axis] += step;
            }
            at[axis] += slab[axis];
        }
        Some(())
    }

    fn holds_its_contents(&mut self, index: usize, axis: Axis, mut at: Pair, slab: Pair) -> bool {
        let node = &self.tree.nodes[index];
        if !node.is_piece() {
            return self.row(index, axis, at, slab).is_some();
        }
        let end = at[axis] + slab[axis];
        let mut least_step = self.least_waste;
        while let Some(step) = step_past(self.defects, at, node.size.on_sheet(axis), axis) {
            at[axis] += step.max(std::mem::take(&mut least_step));
        }
        at[axis] + node.size.along <= end
    }
}
