//! A whole answer to a problem, and how two of them compare.

use super::{Batch, Item, Problem};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone)]
pub struct Solution {
    pub batches: Vec<Batch>,
    pub score: Score,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Score {
    /// The area of required pieces that are not cut.
    pub short: f64,
    /// What the search pays for the stock, less the worth of the pieces kept. Set-ups are not in it.
    pub cost: f64,
    /// The size of the terms of `cost`, by which rounding noise is judged.
    pub scale: f64,
}

impl Score {
    pub fn noise(&self) -> f64 {
        1e-11 * self.scale
    }

    pub fn beats(&self, other: &Score) -> bool {
        match (self.short - other.short).abs() <= 1e-12 * other.short {
            true => self.cost < other.cost - other.noise(),
            false => self.short < other.short,
        }
    }

    pub fn plus(&self, other: &Score) -> Score {
        Score { short: self.short + other.short, cost: self.cost + other.cost, scale: self.scale + other.scale }
    }
}

impl Solution {
    /// Joins equal patterns, and leaves out what is cut in vain.
    pub fn new(problem: &Problem, batches: Vec<Batch>) -> Solution {
        let mut batches = joined(problem, batches);
        if problem.is_rolls() {
            shorten_runs(problem, &mut batches);
        } else if !problem.allows_surplus {
            batches = without_surplus(problem, batches, |item| problem.items[item].most);
        }
        Solution::as_given(problem, batches)
    }

    pub fn as_given(problem: &Problem, batches: Vec<Batch>) -> Solution {
        let batches = joined(problem, batches);
        let spent = problem.cost(&batches);
        let (mut short, mut worth) = (0.0, 0.0);
        for (item, made) in problem.items.iter().zip(problem.made(&batches)) {
            short += item.cut_area * item.required.saturating_sub(made) as f64;
            worth += item.worth * made.min(item.most) as f64;
        }
        Solution { batches, score: Score { short, cost: spent - worth, scale: spent + worth } }
    }

    /// The same, with no more pieces of each item than `most`, even where surplus is allowed.
    pub fn within(problem: &Problem, batches: Vec<Batch>, most: impl Fn(usize) -> u64) -> Solution {
        match problem.is_rolls() {
            true => Solution::new(problem, batches),
            false => Solution::as_given(problem, without_surplus(problem, joined(problem, batches), most)),
        }
    }

    /// The key of the pattern that leaves the largest share of its sheet.
    pub fn emptiest(&self, problem: &Problem) -> Option<u64> {
        let patterns = self.batches.iter().map(|batch| &batch.pattern);
        patterns.min_by(|a, b| a.fill(problem).total_cmp(&b.fill(problem))).map(|pattern| pattern.key)
    }

    pub fn amount(&self) -> u64 {
        self.batches.iter().map(|batch| batch.amount).sum()
    }
}

/// Two runs made one may need a kerf between them to keep their pieces. They stay apart where the roll has none left.
fn joined(problem: &Problem, mut batches: Vec<Batch>) -> Vec<Batch> {
    batches.retain(|batch| batch.amount > 0 && !batch.pattern.pieces.is_empty());
    let mut used = FxHashMap::<usize, u64>::default();
    batches.iter().for_each(|batch| *used.entry(batch.pattern.stock).or_default() += batch.amount);
    let mut places = FxHashMap::default();
    let mut distinct: Vec<Batch> = Vec::with_capacity(batches.len());
    for batch in batches {
        let place = *places.entry(batch.pattern.key).or_insert(distinct.len());
        if let Some(earlier) = distinct.get_mut(place) {
            let (stock, amount) = (batch.pattern.stock, joint_amount(problem, &batch, earlier.amount));
            let (used, more) = (used.entry(stock).or_default(), amount - batch.amount - earlier.amount);
            if more == 0 || problem.stock[stock].supply.is_none_or(|supply| *used + more <= supply) {
                (*used, earlier.amount) = (*used + more, amount);
                continue;
            }
        }
        distinct.push(batch);
    }
    distinct
}

/// The amount of the batch's pattern that yields what the batch and `other` more of it do apart.
fn joint_amount(problem: &Problem, batch: &Batch, other: u64) -> u64 {
    let lanes = batch.pattern.pieces.iter().filter(|_| problem.is_rolls());
    let pieces = |lane| problem.lane_pieces(lane, batch.amount) + problem.lane_pieces(lane, other);
    lanes.map(|lane| problem.run_length(lane, pieces(lane))).fold(batch.amount + other, u64::max)
}

/// Cuts each sheet pattern, in turn, no more often than it takes to give every item its `least`.
pub fn drop_spare_sheets(problem: &Problem, batches: &mut [Batch], least: fn(&Item) -> u64) {
    let mut made = problem.made(&*batches);
    for batch in batches {
        let spare = |&(item, count): &(usize, u64)| made[item].saturating_sub(least(&problem.items[item])) / count;
        let fewer = batch.pattern.counts.iter().map(spare).fold(batch.amount, u64::min);
        batch.pattern.counts.iter().for_each(|&(item, count)| made[item] -= count * fewer);
        batch.amount -= fewer;
    }
}

/// Takes surplus off regular stock before remnants, and off rare patterns first, which splits the fewest.
fn without_surplus(problem: &Problem, mut batches: Vec<Batch>, most: impl Fn(usize) -> u64) -> Vec<Batch> {
    let made = problem.made(&batches).into_iter().enumerate();
    let mut surplus: Vec<_> = made.map(|(item, made)| made.saturating_sub(most(item))).collect();
    if surplus.iter().all(|&pieces| pieces == 0) {
        return batches;
    }
    batches.sort_by_cached_key(|batch| {
        (problem.stock[batch.pattern.stock].is_remnant, batch.amount, (batch.pattern.fill(problem) * 1e6) as u64)
    });
    let mut kept = Vec::with_capacity(batches.len());
    for Batch { pattern, mut amount } in batches {
        while amount > 0 {
            let dropped: Vec<_> =
                pattern.counts.iter().map(|&(item, count)| (item, count.min(surplus[item]))).collect();
            let repeats = dropped.iter().filter_map(|&(item, pieces)| surplus[item].checked_div(pieces)).min();
            let Some(sheets) = repeats.map(|sheets| sheets.min(amount)) else { break };
            let lighter = pattern.clipped(|item| {
                let place = dropped.partition_point(|&(other, _)| other < item);
                pattern.counts[place].1 - dropped[place].1
            });
            dropped.iter().for_each(|&(item, pieces)| surplus[item] -= pieces * sheets);
            kept.push(lighter.times(sheets));
            amount -= sheets;
        }
        kept.push(Batch { pattern: Arc::clone(&pattern), amount });
    }
    kept
}

/// Ends each run at the last piece that is wanted. Remnants go first, and count on no regular stock.
fn shorten_runs(problem: &Problem, batches: &mut [Batch]) {
    for remnants in [true, false] {
        let is_turn = |batch: &Batch| problem.stock[batch.pattern.stock].is_remnant == remnants;
        let mut made = problem.made(batches.iter().filter(|batch| !remnants || is_turn(batch)));
        for batch in batches.iter_mut().filter(|batch| is_turn(batch)) {
            let mut whole = FxHashMap::<usize, u64>::default();
            problem.yields(batch, |item, pieces| *whole.entry(item).or_default() += pieces);
            let suffices = |amount| {
                let mut lost = whole.clone();
                problem.yields(&batch.pattern.times(amount), |item, pieces| *lost.entry(item).or_default() -= pieces);
                lost.iter().all(|(&item, &lost)| lost <= made[item].saturating_sub(problem.items[item].wanted()))
            };
            let (mut low, mut high) = (0, batch.amount);
            while low < high {
                let middle = low + (high - low) / 2;
                if suffices(middle) { high = middle } else { low = middle + 1 }
            }
            whole.iter().for_each(|(&item, &pieces)| made[item] -= pieces);
            batch.amount = high;
            problem.yields(batch, |item, pieces| made[item] += pieces);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{model::job::Job, problem::Pattern};
    use serde_json::json;

    #[test]
    fn joining_runs_loses_no_piece_to_the_kerf() {
        for (on_hand, lengths) in [(108, vec![108]), (107, vec![53, 53])] {
            let job = json!({
                "stock": [{"id": "r", "kind": "roll", "width": 31, "length": on_hand}], "cutting": {"kerf": 2},
                "parts": [{"id": "p", "length": 53, "width": 31, "quantity": 2, "rotate": false}],
            });
            let problem = Problem::new(&Job::from_json(&job.to_string()).unwrap(), &None);
            let run = Pattern::run(0, [(0, problem.items[0].size)]);
            let solution = Solution::new(&problem, vec![run.times(53), run.times(53)]);
            assert_eq!(solution.batches.iter().map(|batch| batch.amount).collect::<Vec<_>>(), lengths);
            assert_eq!(problem.made(&solution.batches), [2]);
        }
    }
}
