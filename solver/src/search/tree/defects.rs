//! Whether a tree's slabs can slide past the defects. It takes the steps of `Problem::clear_of_defects`, limits aside. But it builds no
//! layout and does not look into a slab that is clean, or a strip that lies as it did.

use super::{Node, Tree, UNCHECKED, visit};
use crate::geometry::{Axis, Defect, Pair, other, step_past};
use crate::problem::{Problem, VISITS_PER_PIECE};

impl Tree {
    pub(super) fn clears_defects(&mut self, problem: &Problem) -> bool {
        let stock = &problem.stock[self.stock];
        let root_axis = self.root_axis;
        let mut sliding =
            Sliding { defects: &stock.defects, visits_left: VISITS_PER_PIECE * self.items().count(), tree: self };
        sliding.row(0, root_axis, [0, 0], stock.size).is_some()
    }
}

struct Sliding<'a> {
    tree: &'a mut Tree,
    defects: &'a [Defect],

    visits_left: usize,
}

impl Sliding<'_> {
    fn row(&mut self, index: usize, axis: Axis, mut at: Pair, room: Pair) -> Option<()> {
        let Node { size, end, .. } = self.tree.nodes[index];
        let mut slack = room[axis] - size.along;
        let mut child = index + 1;
        while child < end as usize {
            let Node { size, end, finding, .. } = self.tree.nodes[child];
            let mut slab = room;
            slab[axis] = size.across;
            while finding == UNCHECKED || i64::from(finding) != at[axis] {
                let Some(step) = step_past(self.defects, at, slab, axis) else {
                    self.visits_left = self.visits_left.checked_sub(end as usize - child)?;
                    break;
                };
                visit(1);
                self.visits_left = self.visits_left.checked_sub(1)?;
                if self.holds_its_contents(child, other(axis), at, slab) {
                    break;
                }

                slack = Some(slack - step).filter(|&slack| slack >= 0)?;
                at[axis] += step;
            }
            if index == 0 {
                self.tree.nodes[child].finding = at[axis].try_into().unwrap_or(UNCHECKED);
            }
            at[axis] += slab[axis];
            child = end as usize;
        }
        Some(())
    }

    fn holds_its_contents(&mut self, index: usize, axis: Axis, mut at: Pair, slab: Pair) -> bool {
        let node = &self.tree.nodes[index];
        if !node.is_piece() {
            return self.row(index, axis, at, slab).is_some();
        }
        let end = at[axis] + slab[axis];

        while let Some(step) = step_past(self.defects, at, node.size.on_sheet(axis), axis) {
            at[axis] += step;
        }
        at[axis] + node.size.along <= end
    }
}
