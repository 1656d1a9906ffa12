//! A sheet as a tree of cuts that can be edited. Every node shrinks to its contents, so a new piece may claim all
//! the slack of the nodes above it.

mod edit;
mod layout;
#[cfg(test)]
mod tests;

use crate::problem::slabs::{first_axes, slabs};
use crate::problem::{Axis, Pair, Pattern, Piece, Problem, Rules, area, oriented};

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

    /// The pattern's tree for each first axis that keeps the rules. A tree moves its pieces, and there is none where
    /// that would put one on a defect.
    pub fn all_of(problem: &Problem, pattern: &Pattern, usual_area: f64) -> impl Iterator<Item = Tree> {
        first_axes(&pattern.pieces, &problem.rules).filter_map(move |axis| {
            let grown = |tidies: bool| {
                let mut tree = Tree::empty(problem, pattern.stock, axis, usual_area);
                tree.grow(&mut pattern.pieces.clone(), 0, tidies);
                tree.refresh();
                tree.is_clear(problem).then_some(tree)
            };
            grown(true).or_else(|| grown(false))
        })
    }

    /// The tree of the pattern that leaves the best free space.
    pub fn of(problem: &Problem, pattern: &Pattern, usual_area: f64) -> Option<Tree> {
        Tree::all_of(problem, pattern, usual_area).max_by(|a, b| a.merit.total_cmp(&b.merit))
    }

    /// Adds the slabs of `pieces`. With `tidies`, the broadest go first and like items together, which gathers the
    /// waste in one corner and spares the sawyer changes of the fence.
    fn grow(&mut self, pieces: &mut [Piece], depth: u32, tidies: bool) -> Pair {
        let (axis, start) = (self.axis(depth), self.nodes.len());
        let mut children = Vec::new();
        for slab in slabs(pieces, axis) {
            let first = self.nodes.len();
            let item = if let [piece] = slab { piece.item as u32 } else { NO_ITEM };
            self.nodes.push(Node::new(item, slab[0].size, depth + 1));
            if item == NO_ITEM {
                self.nodes[first].size = self.grow(slab, depth + 1, tidies);
            }
            children.push((self.nodes[first].size, slab[0].item, first - start..self.nodes.len() - start));
        }
        if tidies {
            children.sort_by_key(|(size, item, _)| (-size[1 - axis], -size[axis], *item));
        }
        let unsorted = self.nodes.split_off(start);
        children.iter().for_each(|(_, _, nodes)| self.nodes.extend_from_slice(&unsorted[nodes.clone()]));
        let across = children.iter().map(|(size, ..)| size[1 - axis]).max().unwrap_or(0);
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

    pub fn extent(&self) -> Pair {
        self.nodes[0].size
    }

    pub fn items(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().filter(|node| node.is_piece()).map(|node| node.item as usize)
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }
}
