//! One stage of the dynamic program: joins undominated blocks along an axis into the next stage's blocks.
//!
//! Blocks enter one knapsack row in order of their size across the axis. The row then holds the best filling of
//! every rectangle of that breadth, so no two-dimensional table is kept, and a block that does not improve its own
//! cell is dropped at the cost of one comparison.

use super::kernel::Knapsack;
use crate::geometry::{Axis, oriented, other};
use std::ops::Range;

const BREADTHS_PER_LOOK_AT_CLOCK: usize = 64;

/// A filled rectangle, in table cells.
#[derive(Clone, Copy)]
pub struct Block {
    pub size: [u32; 2],
    pub value: i32,
    pub node: u32,
}

/// How a block is made. The first nodes stand for the shapes themselves.
#[derive(Clone, Copy, Default)]
pub struct Node {
    pub axis: u8,
    pub first: u32,
    pub rest: u32,
}

#[derive(Clone, Copy)]
pub enum Joining<'a> {
    Any,
    /// Only shapes of one true breadth, which is given for each.
    EquallyBroad(&'a [i64]),
    /// A bare piece that is narrower than its row loses this much value. The first nodes are those of the `pieces`.
    Sized {
        pieces: &'a [Block],
        charge: i32,
    },
}

#[derive(Clone, Copy)]
struct Built {
    value: i32,
    node: u32,
}

pub struct Sweep<'a> {
    blocks: &'a [Block],
    axis: Axis,
    most_slabs: u32,
    pub knapsack: Knapsack,
    /// The node last built for each cell; it still holds if its value is the row's.
    built: Vec<Option<Built>>,
    path: Vec<usize>,
}

impl<'a> Sweep<'a> {
    /// `blocks` must be in order of their size across `axis`, and none may be longer than `cells`.
    pub fn new(blocks: &'a [Block], axis: Axis, cells: usize, most_slabs: u32) -> Self {
        let sizes = blocks.iter().take_while(|_| most_slabs < u32::MAX).map(|block| block.size[axis] as usize);
        let knapsack = Knapsack::new(cells, most_slabs as usize, sizes.min().unwrap_or(cells));
        Sweep { blocks, axis, most_slabs, knapsack, built: vec![None; cells + 1], path: Vec::new() }
    }

    /// Returns the first cell that changed.
    pub fn admit(&mut self, ids: Range<usize>) -> Option<usize> {
        admit(&mut self.knapsack, self.blocks, ids, self.axis, |block| block.value)
    }

    /// The node for the best filling of `cell` cells that leaves room for so many more slabs; none where nothing fits.
    pub fn node(&mut self, mut cell: usize, more: usize, nodes: &mut Vec<Node>) -> Option<u32> {
        let (blocks, axis) = (self.blocks, self.axis);
        let size_of = |id: u32| blocks[id as usize].size[axis] as usize;
        if self.knapsack.is_limited() {
            let slabs = self.knapsack.filling(cell, more, size_of);
            return slabs.fold(None, |rest, id| Some(join(blocks[id as usize].node, rest, axis, nodes)));
        }
        let row = self.knapsack.row(0);
        let mut rest = None;
        while row.best[cell] > 0 {
            rest = self.built[cell].filter(|built| built.value == row.best[cell]).map(|built| built.node);
            if rest.is_some() {
                break;
            }
            self.path.push(cell);
            cell -= size_of(row.choice[cell]);
        }
        while let Some(cell) = self.path.pop() {
            let node = join(blocks[row.choice[cell] as usize].node, rest, axis, nodes);
            self.built[cell] = Some(Built { value: row.best[cell], node });
            rest = Some(node);
        }
        rest
    }

    /// The undominated blocks of this stage, with their sizes on the axis rounded up to `stops`. Without `nodes`, only
    /// sizes and values are kept.
    pub fn run(
        mut self,
        stops: &[u32],
        joining: Joining,
        mut nodes: Option<&mut Vec<Node>>,
        gives_up: &dyn Fn() -> bool,
    ) -> Option<Vec<Block>> {
        let blocks = self.blocks;
        let across = other(self.axis);
        let cells = self.built.len() - 1;
        let breadth = |block: &Block| match joining {
            Joining::EquallyBroad(breadths) => breadths[block.node as usize],
            _ => block.size[across].into(),
        };
        // With a charge for sizing, this row holds all blocks so far as they count in a broader row.
        let mut narrower = matches!(joining, Joining::Sized { .. }).then(|| self.knapsack.clone());
        let mut joined = Vec::new();
        let mut reached = vec![0; stops.len()];
        let mut ids = 0..0;
        for (index, equally_broad) in blocks.chunk_by(|a, b| breadth(a) == breadth(b)).enumerate() {
            if (index + 1) % BREADTHS_PER_LOOK_AT_CLOCK == 0 && gives_up() {
                return None;
            }
            ids = ids.end..ids.end + equally_broad.len();
            match (joining, &mut narrower) {
                (Joining::EquallyBroad(_), _) => self = Sweep::new(blocks, self.axis, cells, self.most_slabs),
                (Joining::Sized { pieces, charge }, Some(narrower)) => {
                    self.knapsack.copy_from(narrower);
                    let is_bare = |block: &Block| {
                        pieces.get(block.node as usize).is_some_and(|own| own.size[across] == block.size[across])
                    };
                    let sized = |block: &Block| if is_bare(block) { block.value - charge } else { block.value };
                    admit(narrower, blocks, ids.clone(), self.axis, sized);
                }
                _ => {}
            }
            let Some(changed) = self.admit(ids.clone()) else { continue };
            let first = stops.partition_point(|&stop| (stop as usize) < changed);
            let mut shorter = if first == 0 { 0 } else { reached[first - 1] };
            for (&stop, reached) in stops[first..].iter().zip(&mut reached[first..]) {
                let value = self.knapsack.row(0).best[stop as usize];
                if value > shorter.max(*reached) {
                    let node = nodes.as_deref_mut().and_then(|nodes| self.node(stop as usize, 0, nodes)).unwrap_or(0);
                    joined.push(Block { size: oriented(self.axis, stop, equally_broad[0].size[across]), value, node });
                }
                *reached = value.max(*reached);
                shorter = *reached;
            }
        }
        Some(ordered_by(&joined, self.axis, cells))
    }
}

#[inline]
fn admit(
    knapsack: &mut Knapsack,
    blocks: &[Block],
    ids: Range<usize>,
    axis: Axis,
    value: impl Fn(&Block) -> i32,
) -> Option<usize> {
    let mut first = None;
    for id in ids {
        let along = blocks[id].size[axis] as usize;
        if knapsack.admit(along, value(&blocks[id]), id as u32) {
            first = Some(along.min(first.unwrap_or(along)));
        }
    }
    first
}

pub fn join(first: u32, rest: Option<u32>, axis: Axis, nodes: &mut Vec<Node>) -> u32 {
    let Some(rest) = rest else { return first };
    nodes.push(Node { axis: axis as u8, first, rest });
    nodes.len() as u32 - 1
}

/// A stable counting sort, which leaves the blocks ready for a sweep along the other axis.
pub fn ordered_by(blocks: &[Block], axis: Axis, cells: usize) -> Vec<Block> {
    let mut starts = vec![0; cells + 2];
    blocks.iter().for_each(|block| starts[block.size[axis] as usize + 1] += 1);
    (1..starts.len()).for_each(|size| starts[size] += starts[size - 1]);
    let mut ordered = blocks.to_vec();
    for block in blocks {
        let place = &mut starts[block.size[axis] as usize];
        ordered[*place] = *block;
        *place += 1;
    }
    ordered
}
