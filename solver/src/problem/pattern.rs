//! One layout. Every method hands its layouts over as bare positions; the cuts follow from those.

use super::{Pair, Problem, X, Y, area};
use std::sync::Arc;

/// A piece on a sheet, or a lane of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    pub item: usize,
    pub at: Pair,
    pub size: Pair,
}

#[derive(Debug)]
pub struct Pattern {
    pub stock: usize,
    pub pieces: Vec<Piece>,
    /// Pieces of each item, by rising item.
    pub counts: Vec<(usize, u64)>,
    /// Equal for patterns that take the same stock and yield the same pieces.
    pub key: u64,
}

/// A pattern, and the sheets or steps of roll that are cut to it.
#[derive(Clone, Debug)]
pub struct Batch {
    pub pattern: Arc<Pattern>,
    pub amount: u64,
}

/// Scatters the bits of a number, so that sums of results make a hash of a multiset.
pub fn mix(number: u64) -> u64 {
    let scatter = |bits: u64, factor: u64| (bits ^ (bits >> 31)).wrapping_mul(factor);
    let bits =
        scatter(scatter(number.wrapping_add(0x9E37_79B9_7F4A_7C15), 0xBF58_476D_1CE4_E5B9), 0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 29)
}

impl Pattern {
    pub fn sheet(stock: usize, pieces: Vec<Piece>) -> Arc<Pattern> {
        Pattern::keyed(stock, pieces, |piece| mix(piece.item as u64))
    }

    /// A run with these lanes, each an item and its shape, from the bottom edge up.
    pub fn run(stock: usize, lanes: impl IntoIterator<Item = (usize, Pair)>) -> Arc<Pattern> {
        let mut lanes: Vec<_> = lanes.into_iter().collect();
        lanes.sort_by_key(|&(item, size)| (-size[Y], item));
        let mut edge = 0;
        let pieces = lanes.into_iter().map(|(item, size)| {
            edge += size[Y];
            Piece { item, at: [0, edge - size[Y]], size }
        });
        Pattern::keyed(stock, pieces.collect(), |lane| mix(mix(lane.item as u64) ^ lane.size[X] as u64))
    }

    fn keyed(stock: usize, pieces: Vec<Piece>, hash: impl Fn(&Piece) -> u64) -> Arc<Pattern> {
        let mut items: Vec<_> = pieces.iter().map(|piece| piece.item).collect();
        items.sort_unstable();
        let counts = items.chunk_by(|a, b| a == b).map(|alike| (alike[0], alike.len() as u64)).collect();
        let key = pieces.iter().map(hash).fold(mix(!(stock as u64)), u64::wrapping_add);
        Arc::new(Pattern { stock, pieces, counts, key })
    }

    pub fn times(self: &Arc<Self>, amount: u64) -> Batch {
        Batch { pattern: self.clone(), amount }
    }

    pub fn value(&self, prices: &[f64]) -> f64 {
        self.counts.iter().map(|&(item, count)| prices[item] * count as f64).sum()
    }

    pub fn covered(&self) -> f64 {
        self.pieces.iter().map(|piece| area(piece.size)).sum()
    }

    /// The share of its sheet that the pattern covers.
    pub fn fill(&self, problem: &Problem) -> f64 {
        self.covered() / problem.unit_area(self.stock)
    }

    /// How often the pattern can be cut before an item passes its cap.
    pub fn repeats_within(&self, caps: &[u64]) -> u64 {
        self.counts.iter().map(|&(item, count)| caps[item] / count).min().unwrap_or(0)
    }

    /// The sheet with no more pieces of each item than `cap` allows. Those laid last go first.
    pub fn clipped(&self, cap: impl Fn(usize) -> u64) -> Arc<Pattern> {
        let mut left: Vec<_> = self.counts.iter().map(|&(item, _)| cap(item)).collect();
        let kept = self.pieces.iter().copied().filter(|piece| {
            let left = &mut left[self.counts.partition_point(|&(item, _)| item < piece.item)];
            left.checked_sub(1).map(|less| *left = less).is_some()
        });
        Pattern::sheet(self.stock, kept.collect())
    }
}
