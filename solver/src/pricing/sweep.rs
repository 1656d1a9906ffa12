//! One stage of the dynamic program: joins undominated blocks along an axis into the next stage's blocks.
//!
//! Blocks enter one knapsack row in order of their size across the axis. The row then holds the best filling of
//! every rectangle of that breadth, so no two-dimensional table is kept, and a block that does not improve its own
//! cell is dropped at the cost of one comparison.

use super::kernel::Row;
use crate::problem::{Axis, oriented};

/// A filled rectangle, in table cells.
#[derive(Clone, Copy)]
pub struct Block {
    pub size: [u32; 2],
    pub value: i32,
    pub node: u32,
}

/// How a block is made. The first nodes stand for the shapes themselves.
#[derive(Clone, Copy)]
pub struct Node {
    pub value: i32,
    pub axis: u8,
    pub first: u32,
    pub rest: u32,
}

pub struct Sweep<'a> {
    blocks: &'a [Block],
    axis: Axis,
    pub row: Row,
    /// The node last built for each cell; it still holds if its value is the row's.
    built: Vec<Option<u32>>,
    path: Vec<usize>,
}

impl<'a> Sweep<'a> {
    /// `blocks` must be in order of their size across `axis`, and none may be longer than `cells`.
    pub fn new(blocks: &'a [Block], axis: Axis, cells: usize) -> Self {
        Sweep { blocks, axis, row: Row::new(cells), built: vec![None; cells + 1], path: Vec::new() }
    }

    /// Returns the first cell that changed.
    pub fn admit(&mut self, blocks: std::ops::Range<usize>) -> Option<usize> {
        let mut first = None;
        for id in blocks {
            let Block { size, value, .. } = self.blocks[id];
            let along = size[self.axis] as usize;
            if value > self.row.best[along] {
                self.row.admit(along, value, id as u32);
                first = Some(along.min(first.unwrap_or(along)));
            }
        }
        first
    }

    /// The node for the best filling of `cell` cells; none where nothing fits.
    pub fn node(&mut self, mut cell: usize, nodes: &mut Vec<Node>) -> Option<u32> {
        let mut rest = None;
        while self.row.best[cell] > 0 {
            rest = self.built[cell].filter(|&node| nodes[node as usize].value == self.row.best[cell]);
            if rest.is_some() {
                break;
            }
            self.path.push(cell);
            cell -= self.blocks[self.row.choice[cell] as usize].size[self.axis] as usize;
        }
        while let Some(cell) = self.path.pop() {
            rest = Some(join(self.blocks[self.row.choice[cell] as usize].node, rest, self.axis, nodes));
            self.built[cell] = rest;
        }
        rest
    }

    /// The undominated blocks of this stage, with their sizes on the axis rounded up to `stops`. With `classes`,
    /// only blocks of one class may be joined. Without `nodes`, only sizes and values are kept.
    pub fn run(
        mut self,
        stops: &[u32],
        classes: Option<&[i64]>,
        mut nodes: Option<&mut Vec<Node>>,
        gives_up: &dyn Fn() -> bool,
    ) -> Option<Vec<Block>> {
        let (blocks, across) = (self.blocks, 1 - self.axis);
        let class = |block: &Block| classes.map_or(block.size[across].into(), |of| of[block.node as usize]);
        let (mut joined, mut reached, mut start) = (Vec::new(), vec![0; stops.len()], 0);
        for (index, group) in blocks.chunk_by(|a, b| class(a) == class(b)).enumerate() {
            if index % 64 == 63 && gives_up() {
                return None;
            }
            if classes.is_some() {
                self = Sweep::new(blocks, self.axis, self.built.len() - 1);
            }
            start += group.len();
            let Some(changed) = self.admit(start - group.len()..start) else { continue };
            let first = stops.partition_point(|&stop| (stop as usize) < changed);
            let mut shorter = if first == 0 { 0 } else { reached[first - 1] };
            for (&stop, reached) in stops[first..].iter().zip(&mut reached[first..]) {
                let value = self.row.best[stop as usize];
                if value > shorter.max(*reached) {
                    let node = nodes.as_deref_mut().and_then(|nodes| self.node(stop as usize, nodes)).unwrap_or(0);
                    joined.push(Block { size: oriented(self.axis, stop, group[0].size[across]), value, node });
                }
                *reached = value.max(*reached);
                shorter = *reached;
            }
        }
        Some(ordered_by(&joined, self.axis, self.built.len()))
    }
}

pub fn join(first: u32, rest: Option<u32>, axis: Axis, nodes: &mut Vec<Node>) -> u32 {
    let Some(rest) = rest else { return first };
    let value = nodes[first as usize].value + nodes[rest as usize].value;
    nodes.push(Node { value, axis: axis as u8, first, rest });
    nodes.len() as u32 - 1
}

/// A stable counting sort, which leaves the blocks ready for a sweep along the other axis.
fn ordered_by(blocks: &[Block], axis: Axis, sizes: usize) -> Vec<Block> {
    let mut starts = vec![0; sizes + 1];
    blocks.iter().for_each(|block| starts[block.size[axis] as usize + 1] += 1);
    (1..=sizes).for_each(|size| starts[size] += starts[size - 1]);
    let mut ordered = blocks.to_vec();
    for block in blocks {
        let place = &mut starts[block.size[axis] as usize];
        ordered[*place] = *block;
        *place += 1;
    }
    ordered
}
