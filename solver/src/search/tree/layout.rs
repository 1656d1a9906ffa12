//! The positions of a tree's pieces. Each slab lies against the one before it, or else just past a defect.

use super::Tree;
use crate::problem::{Defect, Pair, Pattern, Piece, Problem, oriented};
use std::sync::Arc;

/// A slab that moves is laid again with all that it holds, so on a sheet full of defects the work must be bounded.
const VISITS_PER_NODE: usize = 30;

impl Tree {
    /// Whether the pieces can be laid off the sheet's defects. Every tree that is kept must be.
    #[inline]
    pub fn is_clear(&self, problem: &Problem) -> bool {
        problem.stock[self.stock].defects.is_empty() || self.pieces(problem).is_some()
    }

    pub fn pattern(&self, problem: &Problem) -> Arc<Pattern> {
        Pattern::sheet(self.stock, self.pieces(problem).expect("a tree that is kept is clear"))
    }

    fn pieces(&self, problem: &Problem) -> Option<Vec<Piece>> {
        let (defects, visits_left) = (&problem.stock[self.stock].defects, VISITS_PER_NODE * self.nodes.len());
        let mut laying = Laying { tree: self, defects, pieces: Vec::new(), visits_left };
        laying.lay(0, [0, 0], self.sheet).map(|()| laying.pieces)
    }
}

struct Laying<'a> {
    tree: &'a Tree,
    defects: &'a [Defect],
    pieces: Vec<Piece>,
    visits_left: usize,
}

impl Laying<'_> {
    /// Lays a node in `room`, which has slack only along the node's own axis.
    fn lay(&mut self, index: usize, mut at: Pair, room: Pair) -> Option<()> {
        self.visits_left = self.visits_left.checked_sub(1)?;
        let (tree, node) = (self.tree, &self.tree.nodes[index]);
        let axis = tree.axis(node.depth);
        let mut slack = room[axis] - node.size[axis];
        let mut dodge = |defects: &[Defect], at: &mut Pair, size: Pair| {
            let in_the_way = defects.iter().filter(|defect| defect.spoils(*at, size));
            let step = in_the_way.map(|defect| defect.high[axis] - at[axis]).min().filter(|&step| step <= slack)?;
            (at[axis], slack) = (at[axis] + step, slack - step);
            Some(())
        };
        if node.is_piece() {
            while self.defects.iter().any(|defect| defect.spoils(at, node.size)) {
                dodge(self.defects, &mut at, node.size)?;
            }
            self.pieces.push(Piece { item: node.item as usize, at, size: node.size });
        }
        for child in tree.children(index) {
            let (slab, laid) = (oriented(axis, tree.nodes[child].size[axis], room[1 - axis]), self.pieces.len());
            while self.lay(child, at, slab).is_none() {
                self.pieces.truncate(laid);
                dodge(self.defects, &mut at, slab)?;
            }
            at[axis] += slab[axis];
        }
        Some(())
    }
}
