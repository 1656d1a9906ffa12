//! The patterns that any method has found, for all the others to use. Of those with one yield it keeps the cheapest.

use crate::problem::{Demand, Pattern, Problem};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// When the pool holds this many pieces, its older half is dropped.
const MOST_PIECES: usize = 1_000_000;

#[derive(Default)]
pub struct Pool {
    patterns: Vec<Arc<Pattern>>,
    places: FxHashMap<u64, usize>,
    pieces: usize,
}

impl Pool {
    pub fn extend(&mut self, patterns: impl IntoIterator<Item = Arc<Pattern>>) {
        for pattern in patterns {
            let place = *self.places.entry(pattern.key).or_insert(self.patterns.len());
            if place == self.patterns.len() {
                self.pieces += pattern.piece_count();
                self.patterns.push(pattern);
            } else if pattern.is_better_than(&self.patterns[place]) {
                self.patterns[place] = pattern;
            }
        }
        if self.pieces > MOST_PIECES && self.patterns.len() > 1 {
            let newer = self.patterns.split_off(self.patterns.len() / 2);
            *self = Pool::default();
            self.extend(newer);
        }
    }

    pub fn all(&self) -> &[Arc<Pattern>] {
        &self.patterns
    }

    /// The `count` patterns within the demand that lose least at these prices.
    pub fn best(&self, problem: &Problem, demand: &Demand, prices: &[f64], count: usize) -> Vec<Arc<Pattern>> {
        let is_within = |pattern: &&Arc<Pattern>| {
            pattern.counts.iter().all(|&(item, count)| count <= demand.wanted[item])
                && demand.on_hand(pattern.stock) > 0
        };
        let loss = |pattern: &Pattern| pattern.cost_within(problem, demand) - pattern.value(prices);
        let mut usable: Vec<_> =
            self.patterns.iter().filter(is_within).map(|pattern| (loss(pattern), pattern)).collect();
        if usable.len() > count {
            usable.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
        }
        usable.into_iter().take(count).map(|(_, pattern)| pattern.clone()).collect()
    }
}
