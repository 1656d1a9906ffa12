//! Blocks of pieces that waste next to nothing, joined two at a time at random.

use super::Task;
use crate::geometry::{AXES, Axis, Pair, Shape, area, fits, oriented, other};
use crate::pricing::counts::Counter;
use crate::saw::Layout;
use fastrand::Rng;
use rustc_hash::FxHashSet;

/// Each round joins blocks of the rounds before, and adds its share of the library.
const ROUNDS: usize = 6;
/// Pairs tried for each block that a round may add.
const TRIES_PER_BLOCK: usize = 12;

#[derive(Clone, Copy)]
pub struct Block {
    pub size: Pair,
    pub value: f64,
    /// How much the search wants to lay it, as an area.
    pub appeal: f64,
    /// What its waste and its poor pieces fall short of the going rate.
    loss: f64,
    pub hash: u64,
    source: Source,
}

#[derive(Clone, Copy)]
enum Source {
    Shape(Shape),
    Join { axis: Axis, first: usize, second: usize },
}

pub struct Library {
    pub blocks: Vec<Block>,
    pub counter: Counter,
    counts: Vec<u64>,
    known: FxHashSet<(Pair, u64)>,
}

/// Which blocks a library takes.
#[derive(Clone, Copy)]
pub struct Standard {
    /// The value of a unit of area in the poorest piece that a full sheet needs.
    pub rate: f64,
    /// The share of a block's area, at that rate, that it may lose.
    pub most_loss: f64,
    pub most_blocks: usize,
    /// The share of a piece's value above the going rate that counts in its appeal. The dense pieces find a place anyway.
    pub greed: f64,
    /// A piece appeals more by this power of its area, so that small ones are left to fill the gaps.
    pub large_first: f64,
}

impl Library {
    pub fn new(task: &Task, standard: Standard, rng: &mut Rng) -> Library {
        let counter = Counter::new(task.caps);
        let mut library = Library { blocks: Vec::new(), counter, counts: Vec::new(), known: FxHashSet::default() };
        let smallest = task.shapes().map(|shape| area(shape.size)).fold(f64::INFINITY, f64::min);
        for shape in task.shapes() {
            let value = task.prices[shape.item];
            let loss = (standard.rate * area(shape.size) - value).max(0.0);
            let excess = (value / standard.rate - area(shape.size)).max(0.0);
            let appeal = (value / standard.rate - (1.0 - standard.greed) * excess)
                * (area(shape.size) / smallest).powf(standard.large_first);
            let hash = Counter::hash_of(shape.item);
            library.counts.extend(library.counter.one_of(shape.item));
            library.blocks.push(Block { size: shape.size, value, appeal, loss, hash, source: Source::Shape(shape) });
        }
        for _ in 0..ROUNDS {
            let known = library.blocks.len();
            for axis in AXES {
                library.join_some(known, axis, standard.most_blocks / (ROUNDS * AXES.len()), task.room, standard, rng);
            }
        }
        library
    }

    #[inline]
    pub fn counts_of(&self, block: usize) -> &[u64] {
        let words = self.counter.words();
        &self.counts[block * words..][..words]
    }

    pub fn layout(&self, block: usize) -> Layout {
        match self.blocks[block].source {
            Source::Shape(shape) => shape.into(),
            Source::Join { axis, first, second } => {
                Layout::row(axis, vec![self.layout(first), self.layout(second)]).expect("a join has two parts")
            }
        }
    }

    /// Adds up to `quota` joins along the axis, of pairs of nearly one breadth among the first `known` blocks.
    fn join_some(&mut self, known: usize, axis: Axis, quota: usize, room: Pair, standard: Standard, rng: &mut Rng) {
        let mut by_breadth: Vec<_> = (0..known).map(|block| (self.blocks[block].size[other(axis)], block)).collect();
        by_breadth.sort_unstable();
        let partners = |&(breadth, _): &(i64, usize)| {
            let least = (breadth as f64 * (1.0 - 2.0 * standard.most_loss)).ceil() as i64;
            by_breadth.partition_point(|other| other.0 < least)..by_breadth.partition_point(|other| other.0 <= breadth)
        };
        let partners: Vec<_> = by_breadth.iter().map(partners).collect();
        let pairs: usize = partners.iter().map(ExactSizeIterator::len).sum();
        let full = self.blocks.len() + quota;
        for _ in 0..(TRIES_PER_BLOCK * quota).min(2 * pairs) {
            let place = rng.usize(..known);
            let partner = rng.usize(partners[place].clone());
            self.try_join(axis, by_breadth[place].1, by_breadth[partner].1, room, standard);
            if self.blocks.len() == full {
                break;
            }
        }
    }

    /// The first block is the broader.
    fn try_join(&mut self, axis: Axis, first: usize, second: usize, room: Pair, standard: Standard) {
        let [a, b] = [first, second].map(|block| &self.blocks[block]);
        let size = oriented(axis, a.size[axis] + b.size[axis], a.size[other(axis)]);
        let loss = a.loss + b.loss + standard.rate * (area(size) - area(a.size) - area(b.size));
        let is_tight = fits(size, room) && loss <= standard.most_loss * standard.rate * area(size);
        if !is_tight || !self.counter.allows(self.counts_of(first), self.counts_of(second)) {
            return;
        }
        let hash = a.hash.wrapping_add(b.hash);
        let block = Block {
            size,
            value: a.value + b.value,
            appeal: a.appeal + b.appeal,
            loss,
            hash,
            source: Source::Join { axis, first, second },
        };
        if self.known.insert((size, hash)) {
            let words = self.counter.words();
            for word in 0..words {
                self.counts.push(self.counts[first * words + word] + self.counts[second * words + word]);
            }
            self.blocks.push(block);
        }
    }
}
