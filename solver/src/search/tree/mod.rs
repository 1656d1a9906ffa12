//! A sheet as a tree of cuts that can be edited. Every node shrinks to its contents, so a new piece may claim all
//! the slack of the nodes above it.
//!
//! It keeps the stages by itself. For limits and defects it asks the saw, which also has the last word on its cost.

mod edit;
#[cfg(test)]
mod tests;
mod work;

use crate::geometry::{Axis, Pair, Shape, area, fits, oriented, other};
use crate::problem::{Pattern, Problem};
use crate::saw::Layout;
pub use edit::{Place, insert_at_best_place};
use std::sync::Arc;
pub use work::Toil;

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

/// What a tree counts as merit.
#[derive(Clone, Copy)]
pub struct Style {
    /// One over the area of a usual piece.
    unit: f32,
    /// What any gap takes off the merit, for the cut that it needs.
    gap_charge: f32,
}

impl Style {
    pub fn plain(usual_area: f64) -> Style {
        Style { unit: usual_area.recip() as f32, gap_charge: 0.0 }
    }

    pub fn charging_gaps(self, gap_charge: f32) -> Style {
        Style { gap_charge, ..self }
    }
}

pub struct Tree {
    pub stock: usize,
    sheet: Pair,
    stages: u32,
    is_exact: bool,
    may_turn: bool,
    /// Whether the saw must be asked about each change.
    has_obstacles: bool,
    root_axis: Axis,
    style: Style,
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
        let mut nodes = std::mem::take(&mut self.nodes);
        let mut openings = std::mem::take(&mut self.openings);
        nodes.clone_from(&other.nodes);
        openings.clone_from(&other.openings);
        *self = Tree { nodes, openings, ..*other };
    }
}

impl Tree {
    pub fn empty(problem: &Problem, stock: usize, root_axis: Axis, style: &Style) -> Tree {
        let mut tree = Tree {
            stock,
            sheet: problem.stock[stock].size,
            stages: problem.rules.stages,
            is_exact: problem.rules.exact,
            may_turn: problem.rules.first_axis.is_none(),
            has_obstacles: has_obstacles(problem, stock),
            root_axis,
            style: *style,
            nodes: vec![Node::new(NO_ITEM, [0, 0], 0)],
            openings: Vec::new(),
            largest_opening: 0.0,
            merit: 0.0,
        };
        tree.refresh();
        tree
    }

    /// A tree moves its pieces, and there is none where the saw would refuse that.
    pub fn of(problem: &Problem, pattern: &Pattern, style: &Style) -> Option<Tree> {
        let mut tree = Tree::empty(problem, pattern.stock, pattern.sawn.as_ref()?.tree.first_axis, style);
        tree.grow(&problem.layout_of(pattern), 0);
        if tree.nodes[1..].iter().filter(|node| node.depth == 1).count() == 1 {
            tree.simplify(0);
        }
        tree.refresh();
        tree.is_legal(problem).then_some(tree)
    }

    /// Adds the layout's slabs as the children of a node at this depth.
    fn grow(&mut self, layout: &Layout, depth: u32) {
        for slab in layout.slabs(self.axis(depth)) {
            match slab {
                Layout::Piece(piece) => self.nodes.push(Node::new(piece.item as u32, piece.size, depth + 1)),
                Layout::Row(_) => {
                    self.nodes.push(Node::new(NO_ITEM, [0, 0], depth + 1));
                    self.grow(slab, depth + 1);
                }
            }
        }
    }

    fn layout(&self, index: usize) -> Option<Layout> {
        let node = &self.nodes[index];
        if node.is_piece() {
            return Some(Shape { item: node.item as usize, size: node.size }.into());
        }
        Layout::row(self.axis(node.depth), self.children(index).filter_map(|child| self.layout(child)).collect())
    }

    /// None if the tree is empty, or the saw refuses it.
    pub fn pattern(&self, problem: &Problem) -> Option<Arc<Pattern>> {
        problem.sheet_off_defects(self.stock, self.layout(0)?)
    }

    /// Every tree that is kept must be.
    #[inline]
    pub fn is_legal(&self, problem: &Problem) -> bool {
        let is_accepted = |layout: Layout| {
            let clear = problem.clear_of_defects(self.stock, layout);
            clear.is_some_and(|layout| problem.rules.limits.is_none() || problem.judged(self.stock, &layout).is_some())
        };
        fits(self.extent(), self.sheet) && (!self.has_obstacles || self.layout(0).is_none_or(is_accepted))
    }

    #[inline]
    fn axis(&self, depth: u32) -> Axis {
        (self.root_axis + depth as usize) % 2
    }

    #[inline]
    fn gap_merit(&self, along: i64, across: i64) -> f32 {
        let gap = along as f32 * across as f32 * self.style.unit;
        if gap > 0.0 { gap * gap.sqrt() - self.style.gap_charge } else { 0.0 }
    }

    /// The breadth of the slabs of a node's children: the sheet's own at the root.
    #[inline]
    fn breadth(&self, node: usize, size: Pair, across: Axis) -> i64 {
        if node == 0 { self.sheet[across] } else { size[across] }
    }

    /// The free rectangle that a node leaves in its own slab.
    #[inline]
    fn gap(&self, index: usize) -> Pair {
        let Node { size, depth, parent, .. } = self.nodes[index];
        let axis = self.axis(depth);
        let length = self.breadth(parent as usize, self.nodes[parent as usize].size, axis);
        oriented(axis, length - size[axis], self.breadth(index, size, other(axis)))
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
            node.parent = parent as u32;
            node.end = index as u32 + 1;
            if !node.is_piece() {
                node.size = [0, 0];
            }
        }
        for index in (1..self.nodes.len()).rev() {
            let node = self.nodes[index];
            let across = self.axis(node.depth);
            let parent = &mut self.nodes[node.parent as usize];
            parent.size[other(across)] += node.size[other(across)];
            parent.size[across] = parent.size[across].max(node.size[across]);
            parent.end = parent.end.max(node.end);
        }
        self.largest_opening = 0.0;
        self.merit = 0.0;
        self.openings.clear();
        for index in 0..self.nodes.len() {
            let Node { size, depth, parent, .. } = self.nodes[index];
            let axis = self.axis(depth);
            let across = other(axis);
            let above = &self.nodes[parent as usize];
            let room = match index {
                0 => self.sheet,
                _ => oriented(axis, above.room[axis], above.room[across] - above.size[across] + size[across]),
            };
            let [length, width] = self.gap(index);
            let gap = self.gap_merit(length, width);
            self.nodes[index].room = room;
            self.nodes[index].gap = gap;
            self.merit += gap;
            let opening = oriented(axis, room[axis] - size[axis], room[across]);
            if depth < self.stages && opening[axis] > 0 {
                self.openings.push((opening, index as u32));
                self.largest_opening = self.largest_opening.max(area(opening));
            }
        }
    }

    pub fn restyle(&mut self, style: &Style) {
        self.style = *style;
        self.refresh();
    }

    pub fn extent(&self) -> Pair {
        self.nodes[0].size
    }

    pub fn items(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().filter(|node| node.is_piece()).map(|node| node.item as usize)
    }

    pub fn covered(&self) -> f64 {
        self.nodes.iter().filter(|node| node.is_piece()).map(|node| area(node.size)).sum()
    }

    pub fn room_at(&self, node: usize) -> Pair {
        self.nodes[node].room
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }
}

fn has_obstacles(problem: &Problem, stock: usize) -> bool {
    problem.rules.limits.is_some() || !problem.stock[stock].defects.is_empty()
}
