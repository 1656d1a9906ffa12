//! Reads the dynamic program's layouts out of its nodes.

use super::sweep::Node;
use crate::problem::{Pair, Pattern, Piece, Problem, Shape, fits};
use std::{collections::BTreeMap, sync::Arc};

pub struct Layouts {
    pub(super) shapes: Vec<Shape>,
    pub(super) nodes: Vec<Node>,
    /// A stock, and the node that fills it.
    pub tops: Vec<(usize, u32)>,
}

impl Layouts {
    /// The copies of each item under a node, without visiting each copy.
    pub fn counts(&self, node: u32) -> Vec<(usize, f64)> {
        let (mut pending, mut counts) = (BTreeMap::from([(node, 1.0)]), BTreeMap::new());
        while let Some((node, copies)) = pending.pop_last() {
            match self.shapes.get(node as usize) {
                Some(shape) => *counts.entry(shape.item).or_default() += copies,
                None => {
                    let Node { first, rest, .. } = self.nodes[node as usize];
                    [first, rest].into_iter().for_each(|child| *pending.entry(child).or_default() += copies);
                }
            }
        }
        counts.into_iter().collect()
    }

    /// The layout at true sizes. Pieces beyond their cap, off the sheet or on a defect are left out.
    pub fn pattern(&self, problem: &Problem, (stock, node): (usize, u32), caps: &[u64]) -> Arc<Pattern> {
        let mut laying =
            Laying { layouts: self, room: problem.stock[stock].size, caps: caps.to_vec(), pieces: Vec::new() };
        laying.lay(node, [0, 0]);
        let defects = &problem.stock[stock].defects;
        laying.pieces.retain(|piece| !defects.iter().any(|defect| defect.spoils(piece.at, piece.size)));
        Pattern::sheet(stock, laying.pieces)
    }
}

struct Laying<'a> {
    layouts: &'a Layouts,
    room: Pair,
    caps: Vec<u64>,
    pieces: Vec<Piece>,
}

impl Laying<'_> {
    /// Returns the size of what was laid.
    fn lay(&mut self, node: u32, at: Pair) -> Pair {
        let Layouts { shapes, nodes, .. } = self.layouts;
        if let Some(&Shape { item, size }) = shapes.get(node as usize) {
            if self.caps[item] == 0 || !fits([at[0] + size[0], at[1] + size[1]], self.room) {
                return [0, 0];
            }
            self.caps[item] -= 1;
            self.pieces.push(Piece { item, at, size });
            return size;
        }
        let axis = nodes[node as usize].axis as usize;
        let (mut extent, mut next, mut gave_nothing) = ([0, 0], Some(node), None);
        while let Some(node) = next {
            let link =
                Some(nodes[node as usize]).filter(|link| node as usize >= shapes.len() && link.axis as usize == axis);
            let child = link.map_or(node, |link| link.first);
            next = link.map(|link| link.rest);
            if gave_nothing == Some(child) {
                continue;
            }
            let mut corner = at;
            corner[axis] += extent[axis];
            let size = self.lay(child, corner);
            extent[axis] += size[axis];
            extent[1 - axis] = size[1 - axis].max(extent[1 - axis]);
            gave_nothing = (size == [0, 0]).then_some(child);
        }
        extent
    }
}
