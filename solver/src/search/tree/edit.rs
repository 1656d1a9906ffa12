//! How pieces go into a tree and come out. Links and sizes are mended along the path to the root.

use super::{NO_ITEM, Node, Place, Size, Tree, has_obstacles};
use crate::geometry::{Pair, fits, other};
use crate::problem::Problem;
use fastrand::Rng;

impl Tree {
    /// Adds a piece at a place that `places` offered. If limits or defects forbid that, the tree stays as it was.
    pub fn try_insert(&mut self, problem: &Problem, item: usize, place: Place) -> bool {
        debug_assert!(self.unmeasured.is_none());
        let Place { node: index, size, .. } = place;
        if place.bridges {
            self.bridge(index, item, size);
            return true;
        }
        let node = self.nodes[index];
        let end = node.end as usize;
        let below = |piece: Node, place: usize| Node { parent: index as u32, end: place as u32 + 1, ..piece };
        let piece = Node::piece(item, size.turned(), node.depth + 1);
        // A piece with a new neighbour becomes a row of the two.
        let added = if node.is_piece() { 2 } else { 1 };
        self.nodes.insert(end, below(piece, end + added - 1));
        if node.is_piece() {
            self.nodes.insert(end, below(Node::piece(node.item as usize, node.size.turned(), piece.depth), end));
            self.nodes[index].item = NO_ITEM;
        }
        self.shift_links(index, end + added, added as i32);
        self.unmeasured = Some(self.enlarge(index, node.size.with(piece.size)));
        debug_assert!(fits(self.extent(), self.sheet));
        if !self.has_obstacles || self.is_legal(problem) {
            return true;
        }
        self.nodes.drain(end..end + added);
        self.shift_links(index, end, -(added as i32));
        self.nodes[index] = node;
        self.shrink(node.parent as usize);
        debug_assert!(self.is_linked());
        self.unmeasured = None;
        false
    }

    /// `size` is by the row's axis.
    fn bridge(&mut self, row: usize, item: usize, size: Size) {
        let Node { depth, end, .. } = self.nodes[row];
        let end = end as usize;
        let appended = self.nodes.len();
        let slabs: Vec<_> = self.bridged(row, size).map(|slab| slab..self.nodes[slab].end as usize).collect();
        // The new slab is built beyond the last node, and then moves to the row's end.
        self.nodes.extend([Node::row(depth + 1), Node::row(depth + 2)]);
        slabs.iter().for_each(|slab| self.nodes.extend_from_within(slab.clone()));
        self.nodes[appended + 2..].iter_mut().for_each(|node| node.depth += 2);
        self.nodes.push(Node::piece(item, size, depth + 2));
        self.nodes[end..].rotate_left(appended - end);
        slabs.iter().rev().for_each(|slab| drop(self.nodes.drain(slab.clone())));
        self.simplify(row);
        self.link();
    }

    /// Takes out all pieces below a node, and adds their items to `loose`.
    pub fn remove(&mut self, index: usize, loose: &mut Vec<usize>) {
        let Node { end, parent, .. } = self.nodes[index];
        let parent = parent as usize;
        let range = index.max(1)..end as usize;
        loose.extend(self.nodes.drain(range.clone()).filter(Node::is_piece).map(|node| node.item as usize));
        self.shift_links(parent, range.start, -(range.len() as i32));
        if self.children(parent).nth(1).is_some() {
            self.shrink(parent);
        } else if parent > 0 && !self.may_have_lone_slab {
            self.give_way(parent);
        } else {
            self.simplify(parent);
            self.link();
        }
    }

    /// `simplify` for a row below the root that has just one child left. It mends the links in place.
    fn give_way(&mut self, row: usize) {
        let Node { depth, parent, end, .. } = self.nodes[row];
        let child = &mut self.nodes[row + 1];
        let lifted = if child.is_piece() { 1 } else { 2 };
        child.size = child.size.turned();
        for node in &mut self.nodes[row + lifted..end as usize] {
            node.depth -= lifted as u32;
            node.parent = if node.depth == depth { parent } else { node.parent };
        }
        self.nodes.drain(row..row + lifted);
        self.shift_links(parent as usize, row, -(lifted as i32));
        self.shrink(parent as usize);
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
        } else if lifted == 1 {
            self.nodes[index].size = self.nodes[index].size.turned();
        }
    }

    /// Lets a tree of one piece or none start over in the other direction, where the rules allow either.
    pub fn turn_if_bare(&mut self) {
        if self.nodes.len() <= 2 && self.may_turn {
            self.root_axis = other(self.root_axis);
            self.nodes.iter_mut().for_each(|node| node.size = node.size.turned());
            self.link();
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
        self.link();
        self.shed(problem, rng, loose);
    }
}
