//! Where a piece can go in a tree, and what that does to the merit.

use super::{Size, Tree};
use crate::geometry::{Pair, area, fits};
use crate::problem::Problem;

/// Where a piece could go among some trees, and what that does to the merit.
#[derive(Clone, Copy)]
pub struct Place {
    pub change: f32,
    pub tree: usize,
    pub node: usize,
    pub size: Pair,
}

impl Tree {
    /// Calls `each` with every node that has room for a piece of `size`, obstacles aside, and the change in merit.
    #[inline]
    pub fn places(&self, size: Pair, mut each: impl FnMut(usize, f32)) {
        debug_assert!(self.is_measured);
        if area(size) > self.largest_opening {
            return;
        }
        for &(_, index) in self.openings.iter().filter(|(opening, _)| fits(size, *opening)) {
            let node = &self.nodes[index as usize];
            let piece = Size::of(size, self.axis(node.depth));
            let spanned = if index == 0 { node.room.across } else { node.size.across };
            if !self.is_exact || node.depth + 1 < self.stages || piece.across == spanned {
                each(index as usize, self.merit_change(index as usize, piece));
            }
        }
    }

    /// `slab` is the piece, by the axis of the node at `index`.
    fn merit_change(&self, mut index: usize, mut slab: Size) -> f32 {
        let style = &self.style;
        // On the way up, the slab is the changed child of the node at `index`.
        let mut child = 0;
        let mut old_thickness = 0;
        let mut change = 0.0;
        loop {
            let node = &self.nodes[index];
            let along = node.size.along + slab.along - old_thickness;
            let across = if index == 0 { node.room.across } else { node.size.across.max(slab.across) };
            change += style.gap_merit(slab.along, across - slab.across);
            if index == 0 {
                return change + style.gap_merit(node.room.along - along, across) - node.gap;
            } else if node.size == (Size { along, across }) {
                return change;
            } else if node.is_piece() {
                change += style.gap_merit(node.size.along, across - node.size.across);
            } else if across > node.size.across {
                for other in self.children(index).filter(|&other| other != child).map(|other| &self.nodes[other]) {
                    change += style.gap_merit(other.size.across, across - other.size.along) - other.gap;
                }
            }
            child = index;
            old_thickness = node.size.across;
            slab = Size { along, across }.turned();
            index = node.parent as usize;
            change -= node.gap;
        }
    }
}

/// Returns whether the piece had a place in one of the trees.
pub fn insert_at_best_place(problem: &Problem, trees: &mut [Tree], item: usize) -> bool {
    let mut places = Vec::new();
    for (index, tree) in trees.iter().enumerate() {
        for size in problem.items[item].sizes() {
            tree.places(size, |node, change| places.push(Place { change, tree: index, node, size }));
        }
    }
    places.sort_by(|a, b| b.change.total_cmp(&a.change));
    places.into_iter().any(|place| trees[place.tree].try_insert(problem, place.node, item, place.size))
}
