//! A sheet as a tree of cuts that can be edited. Every node shrinks to its contents, so a new piece may claim all
//! the slack of the nodes above it.

use crate::problem::slabs::{first_axes, slabs};
use crate::problem::{Axis, Pair, Pattern, Piece, Problem, Rules, X, Y, area, fits, oriented};
use std::sync::Arc;

const NO_ITEM: u32 = u32::MAX;

/// Nodes lie in preorder. The children of a node follow each other along its axis, which alternates with depth.
#[derive(Clone, Copy)]
struct Node {
    size: Pair,
    /// How large the node could grow.
    room: Pair,
    item: u32,
    depth: u32,
    parent: u32,
    /// One past the last node below this one.
    end: u32,
    /// The merit of the free space that the node leaves in its own slab.
    gap: f32,
}

impl Node {
    fn new(item: u32, size: Pair, depth: u32) -> Node {
        Node { size, room: size, item, depth, parent: 0, end: 0, gap: 0.0 }
    }

    fn is_piece(&self) -> bool {
        self.item != NO_ITEM
    }
}

pub struct Tree {
    pub stock: usize,
    sheet: Pair,
    rules: Rules,
    root_axis: Axis,
    /// One over the area of a usual piece.
    unit: f32,
    nodes: Vec<Node>,
    /// The largest piece that could be added at each node that has room.
    openings: Vec<(Pair, u32)>,
    largest_opening: f64,
    /// Higher where the free space lies in few large rectangles.
    pub merit: f32,
}

impl Clone for Tree {
    fn clone(&self) -> Tree {
        Tree { nodes: self.nodes.clone(), openings: self.openings.clone(), ..*self }
    }

    /// Keeps its buffers, so that undoing a move allocates nothing.
    fn clone_from(&mut self, other: &Tree) {
        let (mut nodes, mut openings) = (std::mem::take(&mut self.nodes), std::mem::take(&mut self.openings));
        nodes.clone_from(&other.nodes);
        openings.clone_from(&other.openings);
        *self = Tree { nodes, openings, ..*other };
    }
}

impl Tree {
    pub fn empty(problem: &Problem, stock: usize, root_axis: Axis, usual_area: f64) -> Tree {
        let (sheet, rules, unit) = (problem.stock[stock].size, problem.rules, usual_area.recip() as f32);
        let nodes = vec![Node::new(NO_ITEM, [0, 0], 0)];
        let mut tree = Tree {
            stock,
            sheet,
            rules,
            root_axis,
            unit,
            nodes,
            openings: Vec::new(),
            largest_opening: 0.0,
            merit: 0.0,
        };
        tree.refresh();
        tree
    }

    /// The pattern's tree for each first axis that keeps the rules. A tree moves its pieces, so there is none for
    /// a sheet with defects.
    pub fn all_of(problem: &Problem, pattern: &Pattern, usual_area: f64) -> impl Iterator<Item = Tree> {
        let axes =
            first_axes(&pattern.pieces, &problem.rules).filter(|_| problem.stock[pattern.stock].defects.is_empty());
        axes.map(move |axis| {
            let mut tree = Tree::empty(problem, pattern.stock, axis, usual_area);
            tree.grow(&mut pattern.pieces.clone(), 0);
            tree.refresh();
            tree
        })
    }

    /// The tree of the pattern that leaves the best free space.
    pub fn of(problem: &Problem, pattern: &Pattern, usual_area: f64) -> Option<Tree> {
        Tree::all_of(problem, pattern, usual_area).max_by(|a, b| a.merit.total_cmp(&b.merit))
    }

    /// Adds the slabs of `pieces` with the broadest first and like items together, which gathers the waste in one
    /// corner and spares the sawyer changes of the fence.
    fn grow(&mut self, pieces: &mut [Piece], depth: u32) -> Pair {
        let (axis, start) = (self.axis(depth), self.nodes.len());
        let mut children = Vec::new();
        for slab in slabs(pieces, axis) {
            let first = self.nodes.len();
            let item = if let [piece] = slab { piece.item as u32 } else { NO_ITEM };
            self.nodes.push(Node::new(item, slab[0].size, depth + 1));
            if item == NO_ITEM {
                self.nodes[first].size = self.grow(slab, depth + 1);
            }
            children.push((self.nodes[first].size, slab[0].item, first - start..self.nodes.len() - start));
        }
        children.sort_by_key(|(size, item, _)| (-size[1 - axis], -size[axis], *item));
        let unsorted = self.nodes.split_off(start);
        children.iter().for_each(|(_, _, nodes)| self.nodes.extend_from_slice(&unsorted[nodes.clone()]));
        let across = children.first().map_or(0, |(size, ..)| size[1 - axis]);
        oriented(axis, children.iter().map(|(size, ..)| size[axis]).sum(), across)
    }

    fn axis(&self, depth: u32) -> Axis {
        (self.root_axis + depth as usize) % 2
    }

    #[inline]
    fn gap_merit(&self, along: i64, across: i64) -> f32 {
        let gap = along as f32 * across as f32 * self.unit;
        gap * gap.sqrt()
    }

    /// The breadth of the slabs of a node's children: the sheet's own at the root.
    fn breadth(&self, node: usize, size: Pair, across: Axis) -> i64 {
        if node == 0 { self.sheet[across] } else { size[across] }
    }

    fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        let within = move |child: usize| Some(child).filter(|&child| child < self.nodes[node].end as usize);
        std::iter::successors(within(node + 1), move |&child| within(self.nodes[child].end as usize))
    }

    /// Works out everything else from the depths and the pieces' sizes.
    fn refresh(&mut self) {
        for index in 0..self.nodes.len() {
            let mut parent = index.saturating_sub(1);
            while parent > 0 && self.nodes[parent].depth >= self.nodes[index].depth {
                parent = self.nodes[parent].parent as usize;
            }
            let node = &mut self.nodes[index];
            (node.parent, node.end) = (parent as u32, index as u32 + 1);
            node.size = if node.is_piece() { node.size } else { [0, 0] };
        }
        for index in (1..self.nodes.len()).rev() {
            let (node, across) = (self.nodes[index], self.axis(self.nodes[index].depth));
            let parent = &mut self.nodes[node.parent as usize];
            parent.size[1 - across] += node.size[1 - across];
            parent.size[across] = parent.size[across].max(node.size[across]);
            parent.end = parent.end.max(node.end);
        }
        (self.largest_opening, self.merit) = (0.0, 0.0);
        self.openings.clear();
        for index in 0..self.nodes.len() {
            let Node { size, depth, parent, .. } = self.nodes[index];
            let (axis, above) = (self.axis(depth), self.nodes[parent as usize]);
            let mut room = self.sheet;
            let mut gap = self.gap_merit(self.sheet[axis] - size[axis], self.sheet[1 - axis]);
            if index > 0 {
                room = oriented(axis, above.room[axis], above.room[1 - axis] - above.size[1 - axis] + size[1 - axis]);
                gap = self.gap_merit(self.breadth(parent as usize, above.size, axis) - size[axis], size[1 - axis]);
            }
            (self.nodes[index].room, self.nodes[index].gap) = (room, gap);
            self.merit += gap;
            let opening = oriented(axis, room[axis] - size[axis], room[1 - axis]);
            if depth < self.rules.stages && opening[axis] > 0 {
                self.openings.push((opening, index as u32));
                self.largest_opening = self.largest_opening.max(area(opening));
            }
        }
    }

    /// Calls `each` with every node that can take a piece of `size`, and the change in merit.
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

    pub fn node_count(&self) -> usize {
        self.nodes.len()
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

    /// Limits the sheet to `size`, which must hold what is on it.
    pub fn resize(&mut self, size: Pair) {
        self.sheet = size;
        self.refresh();
    }

    pub fn extent(&self) -> Pair {
        self.nodes[0].size
    }

    pub fn items(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().filter(|node| node.is_piece()).map(|node| node.item as usize)
    }

    pub fn pattern(&self) -> Arc<Pattern> {
        let (mut next_corners, mut pieces) = (vec![[0, 0]; self.nodes.len()], Vec::new());
        for (index, node) in self.nodes.iter().enumerate().skip(1) {
            let (at, along) = (next_corners[node.parent as usize], self.axis(node.depth - 1));
            next_corners[index] = at;
            next_corners[node.parent as usize][along] += node.size[along];
            pieces.extend(node.is_piece().then_some(Piece { item: node.item as usize, at, size: node.size }));
        }
        debug_assert!(
            pieces.iter().all(|piece| fits([X, Y].map(|axis| piece.at[axis] + piece.size[axis]), self.sheet))
        );
        Pattern::sheet(self.stock, pieces)
    }
}
