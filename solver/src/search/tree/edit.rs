//! Where a piece can go in a tree, and how pieces go in and out.

use super::{NO_ITEM, Node, Tree, has_obstacles};
use crate::geometry::{Pair, area, fits, oriented, other};
use crate::problem::Problem;
use fastrand::Rng;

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
        if area(size) > self.largest_opening {
            return;
        }
        for &(_, index) in self.openings.iter().filter(|(opening, _)| fits(size, *opening)) {
            let node = &self.nodes[index as usize];
            let across = other(self.axis(node.depth));
            let spanned = self.breadth(index as usize, node.size, across);
            if !self.is_exact || node.depth + 1 < self.stages || size[across] == spanned {
                each(index as usize, self.merit_change(index as usize, size));
            }
        }
    }

    fn merit_change(&self, mut index: usize, piece: Pair) -> f32 {
        // The changed child of the node at `index`: which it is, its old length along the node's axis, and its size.
        let mut child = 0;
        let mut old_length = 0;
        let mut child_size = piece;
        let mut change = 0.0;
        loop {
            let node = &self.nodes[index];
            let along = self.axis(node.depth);
            let across = other(along);
            let length = node.size[along] + child_size[along] - old_length;
            let size = oriented(along, length, node.size[across].max(child_size[across]));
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
            child = index;
            old_length = node.size[across];
            child_size = size;
            index = node.parent as usize;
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
    pub(super) fn simplify(&mut self, index: usize) {
        let Node { depth, parent, .. } = self.nodes[index];
        let below = || self.nodes[index + 1..].iter().take_while(|node| node.depth > depth);
        let count = below().count();
        let children = below().filter(|node| node.depth == depth + 1).count();
        let lifted = match (index, children, count) {
            (0, 1, 2..) if self.may_turn => 1,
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
        if index == 0 {
            self.root_axis = other(self.root_axis);
        }
    }

    /// Lets a tree of one piece or none start over in the other direction, where the rules allow either.
    pub fn turn_if_bare(&mut self) {
        if self.nodes.len() <= 2 && self.may_turn {
            self.root_axis = other(self.root_axis);
            self.refresh();
        }
    }

    /// Whether the saw still accepts the tree with one more piece at a node that `places` offered.
    #[inline]
    pub fn stays_legal(&self, problem: &Problem, index: usize, item: usize, size: Pair) -> bool {
        !self.has_obstacles || {
            let mut trial = self.clone();
            trial.insert(index, item, size);
            trial.is_legal(problem)
        }
    }

    /// Takes out pieces at random until the rest are legal.
    pub fn shed(&mut self, problem: &Problem, rng: &mut Rng, loose: &mut Vec<usize>) {
        while !self.is_legal(problem) {
            self.remove(rng.usize(1..self.nodes.len()), loose);
        }
    }

    /// Moves to the corner of this size of a sheet of `stock`, with as many of the pieces as fit.
    pub fn move_to(&mut self, problem: &Problem, stock: usize, size: Pair, rng: &mut Rng, loose: &mut Vec<usize>) {
        self.stock = stock;
        self.sheet = size;
        self.has_obstacles = has_obstacles(problem, stock);
        self.shed(problem, rng, loose);
        self.refresh();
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
    let legal = places.into_iter().find(|place| trees[place.tree].stays_legal(problem, place.node, item, place.size));
    legal.inspect(|place| trees[place.tree].insert(place.node, item, place.size)).is_some()
}
