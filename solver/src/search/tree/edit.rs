//! Where a piece can go in a tree, and how pieces go in and out.

use super::{NO_ITEM, Node, Tree};
use crate::problem::{Pair, Problem, area, fits, oriented};
use fastrand::Rng;

impl Tree {
    /// Calls `each` with every node that has room for a piece of `size`, defects aside, and the change in merit.
    #[inline]
    pub fn places(&self, size: Pair, mut each: impl FnMut(usize, f32)) {
        if area(size) > self.largest_opening {
            return;
        }
        for &(_, index) in self.openings.iter().filter(|(opening, _)| fits(size, *opening)) {
            let node = &self.nodes[index as usize];
            let across = 1 - self.axis(node.depth);
            if !self.rules.exact || node.depth + 1 < self.rules.stages || size[across] == node.size[across] {
                each(index as usize, self.merit_change(index as usize, size));
            }
        }
    }

    fn merit_change(&self, mut index: usize, piece: Pair) -> f32 {
        // The changed child of the node at `index`: which it is, its old length along the node's axis, and its size.
        let (mut child, mut old_length, mut child_size, mut change) = (0, 0, piece, 0.0);
        loop {
            let node = &self.nodes[index];
            let (along, across) = (self.axis(node.depth), self.axis(node.depth + 1));
            let size = oriented(
                along,
                node.size[along] + child_size[along] - old_length,
                node.size[across].max(child_size[across]),
            );
            let breadth = self.breadth(index, size, across);
            change += self.gap_merit(child_size[along], breadth - child_size[across]);
            if index == 0 {
                return change + self.gap_merit(self.sheet[along] - size[along], breadth) - node.gap;
            } else if size == node.size {
                return change;
            } else if node.is_piece() {
                change += self.gap_merit(node.size[along], breadth - node.size[across]);
            } else if breadth > node.size[across] {
                for other in self.children(index).filter(|&other| other != child).map(|other| &self.nodes[other]) {
                    change += self.gap_merit(other.size[along], breadth - other.size[across]) - other.gap;
                }
            }
            (child, old_length, child_size, index) = (index, node.size[across], size, node.parent as usize);
            change -= node.gap;
        }
    }

    /// Adds a piece at a node that `places` offered.
    pub fn insert(&mut self, index: usize, item: usize, size: Pair) {
        let node = self.nodes[index];
        self.nodes.insert(node.end as usize, Node::new(item as u32, size, node.depth + 1));
        if node.is_piece() {
            self.nodes[index].depth += 1;
            self.nodes.insert(index, Node::new(NO_ITEM, node.size, node.depth));
        }
        self.refresh();
        debug_assert!(fits(self.nodes[0].size, self.sheet));
    }

    /// Takes out all pieces below a node, and adds their items to `loose`.
    pub fn remove(&mut self, index: usize, loose: &mut Vec<usize>) {
        let Node { end, parent, .. } = self.nodes[index];
        let removed = self.nodes.drain(index.max(1)..end as usize);
        loose.extend(removed.filter(Node::is_piece).map(|node| node.item as usize));
        self.simplify(parent as usize);
        self.refresh();
    }

    /// A node with one child gives way to it, and a child of the same direction as its grandparent to its children.
    fn simplify(&mut self, index: usize) {
        let Node { depth, parent, .. } = self.nodes[index];
        let below = self.nodes[index + 1..].iter().take_while(|node| node.depth > depth);
        let (count, children) =
            below.fold((0, 0), |(all, own), node| (all + 1, own + usize::from(node.depth == depth + 1)));
        let lifted = match (index, children, count) {
            (0, 1, 2..) if self.rules.first_axis.is_none() => 1,
            (0, ..) | (_, 2.., _) => return,
            (_, _, 0) => {
                self.nodes.remove(index);
                return self.simplify(parent as usize);
            }
            (_, _, 1) => 1,
            _ => 2,
        };
        self.nodes[index + lifted..=index + count].iter_mut().for_each(|node| node.depth -= lifted as u32);
        self.nodes.drain(index..index + lifted);
        self.root_axis ^= usize::from(index == 0);
    }

    /// Lets a tree of one piece or none start over in the other direction, where the rules allow either.
    pub fn turn_if_bare(&mut self) {
        if self.nodes.len() <= 2 && self.rules.first_axis.is_none() {
            self.root_axis ^= 1;
            self.refresh();
        }
    }

    /// Whether all pieces can still keep off the defects with one more at a node that `places` offered.
    #[inline]
    pub fn stays_clear(&self, problem: &Problem, index: usize, size: Pair) -> bool {
        problem.stock[self.stock].defects.is_empty() || {
            let mut trial = self.clone();
            trial.insert(index, 0, size);
            trial.is_clear(problem)
        }
    }

    /// Takes out pieces at random until the rest fit the sheet and keep off its defects.
    pub fn shed(&mut self, problem: &Problem, rng: &mut Rng, loose: &mut Vec<usize>) {
        while !fits(self.extent(), self.sheet) || !self.is_clear(problem) {
            self.remove(rng.usize(1..self.nodes.len()), loose);
        }
    }

    /// Moves to the corner of this size of a sheet of `stock`, with as many of the pieces as fit.
    pub fn move_to(&mut self, problem: &Problem, stock: usize, size: Pair, rng: &mut Rng, loose: &mut Vec<usize>) {
        (self.stock, self.sheet) = (stock, size);
        self.shed(problem, rng, loose);
        self.refresh();
    }
}
