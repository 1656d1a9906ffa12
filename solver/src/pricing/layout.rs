//! Reads the dynamic program's layouts out of its nodes.

use super::sweep::Node;
use crate::geometry::{AXES, Defect, Pair, Shape, fits};
use crate::problem::{Pattern, Problem};
use crate::saw::Layout;
use std::{collections::BTreeMap, sync::Arc};

pub struct Layouts {
    pub(super) shapes: Vec<Shape>,
    pub(super) nodes: Vec<Node>,
    pub tops: Vec<Top>,
}

/// A filling of a whole sheet.
#[derive(Clone, Copy)]
pub struct Top {
    pub stock: usize,
    pub node: u32,
    /// Its pieces' value, less what the program charged for cutting them.
    pub net_value: f64,
}

impl Layouts {
    /// The copies of each item under a node, without visiting each copy.
    pub fn counts(&self, node: u32) -> Vec<(usize, f64)> {
        let mut pending = BTreeMap::from([(node, 1.0)]);
        let mut counts = BTreeMap::new();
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
    pub fn pattern(&self, problem: &Problem, top: &Top, caps: &[u64]) -> Option<Arc<Pattern>> {
        let stock = &problem.stock[top.stock];
        let mut laying = Laying { layouts: self, room: stock.size, defects: &stock.defects, caps: caps.to_vec() };
        problem.nearest_sheet(top.stock, &laying.lay(top.node, [0, 0]).layout?)
    }
}

struct Laying<'a> {
    layouts: &'a Layouts,
    room: Pair,
    defects: &'a [Defect],
    caps: Vec<u64>,
}

#[derive(Default)]
struct Laid {
    layout: Option<Layout>,
    /// With the gaps that defects leave.
    size: Pair,
}

impl Laying<'_> {
    fn lay(&mut self, node: u32, at: Pair) -> Laid {
        let Layouts { shapes, nodes, .. } = self.layouts;
        if let Some(&shape) = shapes.get(node as usize) {
            return self.lay_piece(shape, at);
        }
        let axis = nodes[node as usize].axis as usize;
        let mut slabs = Vec::new();
        let mut size = [0, 0];
        let mut next = Some(node);
        let mut gave_nothing = None;
        while let Some(node) = next {
            let link =
                Some(nodes[node as usize]).filter(|link| node as usize >= shapes.len() && link.axis as usize == axis);
            let child = link.map_or(node, |link| link.first);
            next = link.map(|link| link.rest);
            if gave_nothing == Some(child) {
                continue;
            }
            let mut corner = at;
            corner[axis] += size[axis];
            let laid = self.lay(child, corner);
            size = AXES
                .map(|side| if side == axis { size[side] + laid.size[side] } else { size[side].max(laid.size[side]) });
            gave_nothing = (laid.size == [0, 0]).then_some(child);
            slabs.extend(laid.layout);
        }
        Laid { layout: Layout::row(axis, slabs), size }
    }

    fn lay_piece(&mut self, shape: Shape, at: Pair) -> Laid {
        if self.caps[shape.item] == 0 || !fits(AXES.map(|axis| at[axis] + shape.size[axis]), self.room) {
            return Laid::default();
        }
        if self.defects.iter().any(|defect| defect.spoils(at, shape.size)) {
            return Laid { layout: None, size: shape.size };
        }
        self.caps[shape.item] -= 1;
        Laid { layout: Some(Layout::Piece(shape.at(at))), size: shape.size }
    }
}
