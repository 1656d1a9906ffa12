//! From one sheet or bar to the next, the priority never goes back.

use super::{Batch, Problem};

/// The priorities of these items, soonest first.
pub fn levels(problem: &Problem, items: impl Iterator<Item = usize>) -> Vec<i64> {
    let mut levels: Vec<_> = items.map(|item| problem.items[item].priority).collect();
    levels.sort_unstable();
    levels.dedup();
    levels
}

/// Whether the batches can be cut in some order that keeps the rule.
pub fn can_be_ordered(problem: &Problem, batches: &[Batch]) -> bool {
    if !problem.has_priorities {
        return true;
    }
    let mut spans = Vec::new();
    for batch in batches {
        let span = batch.pattern.priorities(problem);
        if batch.amount > 1 && span.start() < span.end() {
            return false;
        }
        spans.push(span.into_inner());
    }
    spans.sort_unstable();
    spans.array_windows().all(|[(_, latest), (soonest, _)]| latest <= soonest)
}
