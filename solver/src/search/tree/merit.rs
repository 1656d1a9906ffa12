//! A tree's merit: how much of its free space is of use to other pieces.

use super::{Node, Size, Tree, visit};
use crate::geometry::Y;
use crate::problem::Problem;

/// What a gap is worth. One of a usual piece's size is worth 1, and a thin one next to nothing.
#[derive(Clone, Copy)]
pub struct Style {
    margin: f32,
    scale: f32,
    /// What any gap takes off the merit, for the cut that it needs.
    pub gap_charge: f32,
}

impl Style {
    pub fn new(problem: &Problem, usual_area: f64) -> Style {
        let width = if problem.is_one_row() { problem.largest_room[Y] as f64 } else { usual_area.sqrt() };
        let length = usual_area / width;
        let margin = problem.tuning.ruin.lost_margin * length;
        let scale = (length + margin) * (width + margin) / usual_area;
        Style { margin: margin as f32, scale: (scale / usual_area) as f32, gap_charge: 0.0 }
    }

    #[inline]
    pub(super) fn gap_merit(&self, along: i64, across: i64) -> f32 {
        let area = along as f32 * across as f32;
        let useful_share = area / ((along as f32 + self.margin) * (across as f32 + self.margin));
        self.scale * area * useful_share - std::hint::select_unpredictable(area > 0.0, self.gap_charge, 0.0)
    }
}

impl Tree {
    pub fn merit(&self, style: &Style) -> f32 {
        visit(self.nodes.len());
        let sheet = Size::of(self.sheet, self.root_axis);
        let of_slab = |node: &Node| {
            let row = self.nodes[node.parent as usize].size.across;
            let breadth = std::hint::select_unpredictable(node.parent == 0, sheet.across, row);
            style.gap_merit(breadth - node.size.along, node.size.across)
        };
        let rest = style.gap_merit(sheet.along - self.nodes[0].size.along, sheet.across);
        rest + self.nodes[1..].iter().map(of_slab).sum::<f32>()
    }

    /// How broad the slabs of a node are. The strips are as long as the sheet, whatever they hold.
    #[inline]
    pub(super) fn breadth(&self, index: usize) -> i64 {
        if index == 0 { self.nodes[0].room.across } else { self.nodes[index].size.across }
    }

    /// What the merit gains when the node at `index` gets a slab, by that node's axis, in place of `old_thickness`.
    pub(super) fn merit_change(&self, style: &Style, mut index: usize, mut slab: Size, mut old_thickness: i64) -> f32 {
        // On the way up, the slab is the changed child of the node at `index`.
        let mut child = 0;
        let mut change = 0.0;
        loop {
            let Node { size, room, parent, .. } = self.nodes[index];
            let along = size.along + slab.along - old_thickness;
            if index == 0 {
                let rest = |used: i64| style.gap_merit(room.along - used, room.across);
                return change + style.gap_merit(slab.along, room.across - slab.across) + rest(along)
                    - rest(size.along);
            }
            let across = size.across.max(slab.across);
            change += style.gap_merit(slab.along, across - slab.across);
            if size == (Size { along, across }) {
                return change;
            } else if self.nodes[index].is_piece() {
                change += style.gap_merit(size.along, across - size.across);
            } else if across > size.across {
                for other in self.children(index).filter(|&other| other != child).map(|other| self.nodes[other].size) {
                    change += style.gap_merit(other.across, across - other.along);
                    change -= style.gap_merit(other.across, size.across - other.along);
                }
            }
            child = index;
            old_thickness = size.across;
            slab = Size { along, across }.turned();
            index = parent as usize;
            change -= style.gap_merit(self.breadth(index) - size.along, size.across);
        }
    }
}
