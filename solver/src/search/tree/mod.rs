//! A sheet as a tree of cuts that can be edited. Every node shrinks to its contents, so a new piece may claim all
//! the slack of the nodes above it.
//!
//! It keeps the stages by itself, and foresees what the saw would say under limits and defects. The saw has the last
//! word on every tree that becomes a pattern.

mod defects;
mod edit;
mod limits;
mod measure;
mod merit;
mod places;
#[cfg(test)]
mod speed_tests;
#[cfg(test)]
mod tests;
mod work;

use crate::geometry::{Axis, Pair, Shape, X, fits, oriented, other};
use crate::problem::{Pattern, Problem};
use crate::saw::Layout;
pub use merit::Style;
pub use places::Place;
use std::sync::Arc;
pub use work::Estimate;

const NO_ITEM: u32 = u32::MAX;
const UNCHECKED: u32 = u32::MAX;

/// Nodes lie in preorder. The children of a node follow each other along its axis, which alternates with depth.
#[derive(Clone, Copy)]
struct Node {
    size: Size,
    /// How large the node could grow.
    room: Size,
    /// No piece of more area can be added here.
    free: f32,
    item: u32,
    depth: u32,
    parent: u32,
    /// One past the last node below this one.
    end: u32,
    /// For a strip that has not changed since its check: what the limits add to its thickness or, on a sheet with
    /// defects, where it lay clear of them. Otherwise `UNCHECKED`.
    finding: u32,
}

/// By a node's own axis, so that the hot loops need not know which that is. A child's `along` is its parent's `across`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Size {
    along: i64,
    across: i64,
}

impl Size {
    #[inline]
    fn of(size: Pair, axis: Axis) -> Size {
        let [along, across] = oriented(axis, size[X], size[other(X)]);
        Size { along, across }
    }

    #[inline]
    fn on_sheet(self, axis: Axis) -> Pair {
        oriented(axis, self.along, self.across)
    }

    #[inline]
    fn turned(self) -> Size {
        Size { along: self.across, across: self.along }
    }

    #[inline]
    fn area(self) -> f64 {
        self.along as f64 * self.across as f64
    }

    #[inline]
    fn fits(self, room: Size) -> bool {
        (self.along <= room.along) & (self.across <= room.across)
    }

    /// With one more child of this size.
    #[inline]
    fn with(self, child: Size) -> Size {
        Size { along: self.along + child.across, across: self.across.max(child.along) }
    }
}

impl Node {
    fn piece(item: usize, size: Size, depth: u32) -> Node {
        Node { item: item as u32, size, ..Node::row(depth) }
    }

    fn row(depth: u32) -> Node {
        let size = Size::default();
        Node { size, room: size, free: 0.0, item: NO_ITEM, depth, parent: 0, end: 0, finding: UNCHECKED }
    }

    #[inline]
    fn is_piece(&self) -> bool {
        self.item != NO_ITEM
    }
}

pub struct Tree {
    pub stock: usize,
    /// The corner of the stock that it may fill.
    pub sheet: Pair,
    stages: u32,
    is_exact: bool,
    may_turn: bool,
    /// Whether limits or defects may forbid a change.
    has_obstacles: bool,
    root_axis: Axis,
    nodes: Vec<Node>,
    /// Whether some row below the root may hold only one slab. No edit makes such a row.
    may_have_lone_slab: bool,
    /// An edit keeps the links and sizes right. Below this node, the rooms and free areas wait for `measure`.
    unmeasured: Option<usize>,
    /// The most of any node.
    free: f32,
}

impl Clone for Tree {
    fn clone(&self) -> Tree {
        Tree { nodes: self.nodes.clone(), ..*self }
    }

    /// Keeps its buffers, so that undoing a move allocates nothing.
    fn clone_from(&mut self, other: &Tree) {
        let mut nodes = std::mem::take(&mut self.nodes);
        nodes.clone_from(&other.nodes);
        *self = Tree { nodes, ..*other };
    }
}

impl Tree {
    pub fn empty(problem: &Problem, stock: usize, root_axis: Axis) -> Tree {
        Tree {
            stock,
            sheet: problem.stock[stock].size,
            stages: problem.rules.stages,
            is_exact: problem.rules.is_exact(),
            may_turn: problem.rules.first_axis.is_none(),
            has_obstacles: has_obstacles(problem, stock),
            root_axis,
            nodes: vec![Node { end: 1, ..Node::row(0) }],
            may_have_lone_slab: false,
            unmeasured: Some(0),
            free: 0.0,
        }
    }

    /// A tree moves its pieces, and there is none where the saw would refuse that.
    pub fn of(problem: &Problem, pattern: &Pattern) -> Option<Tree> {
        let mut tree = Tree::empty(problem, pattern.stock, pattern.sawn.as_ref()?.tree.first_axis);
        tree.lay(&problem.layout_of(pattern));
        tree.is_legal(problem).then_some(tree)
    }

    /// Puts the layout on an empty tree. It may not be legal there.
    pub fn lay(&mut self, layout: &Layout) {
        self.grow(layout, 0);
        if self.nodes[1..].iter().filter(|node| node.depth == 1).count() == 1 {
            self.simplify(0);
        }
        self.link();
    }

    /// Adds the layout's slabs as the children of a node at this depth.
    fn grow(&mut self, layout: &Layout, depth: u32) {
        for slab in layout.slabs(self.axis(depth)) {
            match slab {
                Layout::Piece(piece) => {
                    let size = Size::of(piece.size, self.axis(depth + 1));
                    self.nodes.push(Node::piece(piece.item, size, depth + 1));
                }
                Layout::Row(_) => {
                    self.nodes.push(Node::row(depth + 1));
                    self.grow(slab, depth + 1);
                }
            }
        }
    }

    fn layout(&self, index: usize) -> Option<Layout> {
        let node = &self.nodes[index];
        if node.is_piece() {
            return Some(Shape { item: node.item as usize, size: node.size.on_sheet(self.axis(node.depth)) }.into());
        }
        Layout::row(self.axis(node.depth), self.children(index).filter_map(|child| self.layout(child)).collect())
    }

    /// None if the tree is empty, or the saw refuses it.
    pub fn pattern(&self, problem: &Problem) -> Option<Arc<Pattern>> {
        problem.sheet_off_defects(self.stock, self.layout(0)?)
    }

    /// Every tree that is kept must be.
    #[inline]
    pub fn is_legal(&mut self, problem: &Problem) -> bool {
        fits(self.extent(), self.sheet)
            && (!self.has_obstacles || self.foreseen(problem).unwrap_or_else(|| self.is_accepted(problem)))
    }

    /// What `is_accepted` would say, without building a layout. None in the rare cases that only the saw can tell. It may
    /// refuse what the saw would take only by bundling strips, or by padding slabs among defects.
    fn foreseen(&mut self, problem: &Problem) -> Option<bool> {
        // A layout drops or keeps a row of one slab by rules of its own.
        if self.nodes.len() <= 2 || self.may_have_lone_slab {
            return None;
        }
        let stock = &problem.stock[self.stock];
        if stock.defects.is_empty() && stock.sheet.flaws.is_empty() {
            return self.keeps_limits(problem);
        }
        // Among defects, the other rules depend on where each slab has come to lie.
        let is_clear = self.clears_defects(problem);
        (!is_clear || self.has_only_defects(problem)).then_some(is_clear)
    }

    fn has_only_defects(&self, problem: &Problem) -> bool {
        !problem.rules.has_limits() && !problem.saw.has_rules_of_glass(&problem.stock[self.stock].sheet)
    }

    fn is_accepted(&self, problem: &Problem) -> bool {
        self.layout(0).is_none_or(|layout| {
            let clear = problem.clear_of_defects(self.stock, layout);
            clear.is_some_and(|layout| self.has_only_defects(problem) || problem.judged(self.stock, &layout).is_some())
        })
    }

    #[inline]
    fn axis(&self, depth: u32) -> Axis {
        (self.root_axis + depth as usize) % 2
    }

    #[inline]
    fn children(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        let end = self.nodes[node].end as usize;
        let mut next = node + 1;
        std::iter::from_fn(move || {
            let child = Some(next).filter(|&child| child < end)?;
            next = self.nodes[child].end as usize;
            Some(child)
        })
    }

    pub fn extent(&self) -> Pair {
        self.nodes[0].size.on_sheet(self.root_axis)
    }

    pub fn items(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().filter(|node| node.is_piece()).map(|node| node.item as usize)
    }

    pub fn covered(&self) -> f64 {
        self.nodes.iter().filter(|node| node.is_piece()).map(|node| node.size.area()).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.len() == 1
    }

    /// The nodes below this one, and itself.
    pub fn span(&self, node: usize) -> usize {
        self.nodes[node].end as usize - node
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }
}

/// Counts the nodes that a search for places looks at, for the tests that guard the speed.
#[inline]
fn scan(_nodes: usize) {
    #[cfg(test)]
    speed_tests::SCANS.set(speed_tests::SCANS.get() + _nodes as u64);
}

/// Counts the nodes that a pass visits to update or judge a tree, for the same tests.
#[inline]
fn visit(_nodes: usize) {
    #[cfg(test)]
    speed_tests::VISITS.set(speed_tests::VISITS.get() + _nodes as u64);
}

fn has_obstacles(problem: &Problem, stock: usize) -> bool {
    let stock = &problem.stock[stock];
    problem.rules.has_limits() || !stock.defects.is_empty() || !stock.sheet.flaws.is_empty()
}
