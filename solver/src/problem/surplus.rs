//! Takes what is cut in vain off sheets and bars.

use super::{Batch, Item, Problem};
use std::sync::Arc;

/// Cuts each pattern, in turn, no more often than it takes to give every item its `least`.
pub fn drop_spare(problem: &Problem, batches: &mut [Batch], least: fn(&Item) -> u64) {
    let mut made = problem.made(&*batches);
    for batch in batches {
        let spare = |&(item, count): &(usize, u64)| made[item].saturating_sub(least(&problem.items[item])) / count;
        let fewer = batch.pattern.counts.iter().map(spare).fold(batch.amount, u64::min);
        for &(item, count) in &batch.pattern.counts {
            made[item] -= count * fewer;
        }
        batch.amount -= fewer;
    }
}

/// Takes surplus off regular stock before remnants, and off rare patterns first, which splits the fewest. Under strip
/// or waste limits a sheet may lose other pieces too, and the result is then short of them.
pub fn without_surplus(problem: &Problem, mut batches: Vec<Batch>, most: &[u64]) -> Vec<Batch> {
    let made = problem.made(&batches);
    let mut surplus: Vec<_> = made.iter().zip(most).map(|(made, &most)| made.saturating_sub(most)).collect();
    if surplus.iter().all(|&pieces| pieces == 0) {
        return batches;
    }
    batches.sort_by_cached_key(|Batch { pattern, amount }| {
        (problem.stock[pattern.stock].is_remnant, *amount, pattern.fill(problem).to_bits())
    });
    let mut kept = Vec::with_capacity(batches.len());
    for Batch { pattern, mut amount } in batches {
        while amount > 0 {
            let dropped = |item: usize| pattern.count_of(item).min(surplus[item]);
            let repeats = pattern.items().filter_map(|item| surplus[item].checked_div(dropped(item))).min();
            let Some(sheets) = repeats.map(|sheets| sheets.min(amount)) else { break };
            let lighter = problem.clipped(&pattern, |item| pattern.count_of(item) - dropped(item));
            for &(item, count) in &pattern.counts {
                let gone = count - lighter.as_ref().map_or(0, |lighter| lighter.count_of(item));
                surplus[item] = surplus[item].saturating_sub(gone * sheets);
            }
            kept.extend(lighter.map(|lighter| lighter.times(sheets)));
            amount -= sheets;
        }
        kept.push(Batch { pattern: Arc::clone(&pattern), amount });
    }
    kept
}
