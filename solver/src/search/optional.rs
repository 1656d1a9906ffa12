//! Optional pieces that are laid in the waste of a finished solution.

use super::tree::Tree;
use crate::clock::Clock;
use crate::pricing::{beam::Beam, guide::Guide};
use crate::problem::{Batch, Pattern, Problem, Solution, area, lanes};
use std::sync::Arc;

/// Lays optional pieces wherever they fit without more stock. Where patterns count, none is split for that.
pub fn fill_waste(problem: &Problem, solution: &Solution, clock: &Clock) -> Solution {
    let made = problem.made(&solution.batches);
    let mut left: Vec<_> = problem.items.iter().zip(made).map(|(item, made)| item.most.saturating_sub(made)).collect();
    let mut items: Vec<_> = (0..left.len()).filter(|&item| left[item] > 0).collect();
    // Ties go to more pieces, so the small ones come first.
    items.sort_by(|&a, &b| {
        problem.items[b]
            .worth
            .total_cmp(&problem.items[a].worth)
            .then(problem.items[a].cut_area.total_cmp(&problem.items[b].cut_area))
    });
    let (mut pending, mut batches) = (solution.batches.clone(), Vec::new());
    while let Some(batch) = pending.pop() {
        items.retain(|&item| left[item] > 0);
        if items.is_empty() || clock.expired() {
            batches.push(batch);
            continue;
        }
        if problem.is_rolls() {
            batches.push(lanes::with_more_lanes(problem, batch, &items, &mut left));
            continue;
        }
        let together = if problem.counts_patterns { batch.amount } else { 1 };
        let fuller = with_more_pieces(problem, &batch.pattern, &items, &|item| left[item] / together, clock);
        let added = |&(item, count): &(usize, u64)| {
            count - batch.pattern.counts.iter().find(|c| c.0 == item).map_or(0, |c| c.1)
        };
        let sheets = fuller
            .counts
            .iter()
            .filter_map(|entry| left[entry.0].checked_div(added(entry)))
            .fold(batch.amount, u64::min);
        fuller.counts.iter().for_each(|entry| left[entry.0] -= added(entry) * sheets);
        batches.push(fuller.times(sheets));
        pending.extend((sheets < batch.amount).then(|| Batch { amount: batch.amount - sheets, ..batch }));
    }
    Solution::as_given(problem, batches)
}

/// The pattern with as many more pieces of `items` as fit, up to `caps`.
fn with_more_pieces(
    problem: &Problem,
    pattern: &Arc<Pattern>,
    items: &[usize],
    caps: &dyn Fn(usize) -> u64,
    clock: &Clock,
) -> Arc<Pattern> {
    let grown = Tree::all_of(problem, pattern, area(problem.items[items[0]].size)).map(|mut tree| {
        for &item in items {
            for _ in (0..caps(item)).take_while(|_| !clock.expired()) {
                let mut best = None::<(f32, usize, _)>;
                for size in problem.items[item].shapes() {
                    tree.places(size, |node, change| {
                        if best.is_none_or(|best| change > best.0) && tree.stays_clear(problem, node, size) {
                            best = Some((change, node, size));
                        }
                    });
                }
                let Some((_, node, size)) = best else { break };
                tree.insert(node, item, size);
            }
        }
        tree.pattern(problem)
    });
    let fullest =
        grown.chain(laid_afresh(problem, pattern, items, caps, clock)).max_by_key(|fuller| fuller.pieces.len());
    fullest.filter(|fuller| fuller.pieces.len() > pattern.pieces.len()).unwrap_or_else(|| pattern.clone())
}

/// A new layout of a sheet with defects, which may have no tree, if one keeps all of its pieces.
fn laid_afresh(
    problem: &Problem,
    pattern: &Pattern,
    items: &[usize],
    caps: &dyn Fn(usize) -> u64,
    clock: &Clock,
) -> Option<Arc<Pattern>> {
    problem.stock[pattern.stock].defects.first()?;
    let (mut prices, mut limits) = (vec![0.0; problem.items.len()], vec![0; problem.items.len()]);
    items
        .iter()
        .take(100)
        .for_each(|&item| (prices[item], limits[item]) = (0.01 * area(problem.items[item].size), caps(item)));
    for &(item, count) in &pattern.counts {
        (prices[item], limits[item]) = (area(problem.items[item].size), limits[item] + count);
    }
    let all: Vec<_> = (0..limits.len()).filter(|&item| limits[item] > 0).collect();
    let guide = Guide::for_demand(problem, &all, &limits);
    let layouts = Beam::new(problem, &guide, &all, &prices, &limits).fill(pattern.stock, 0.01, 30, 30, clock);
    let keeps =
        |new: &Arc<Pattern>, &(item, count): &(usize, u64)| new.counts.iter().any(|c| c.0 == item && c.1 >= count);
    layouts.into_iter().find(|new| pattern.counts.iter().all(|entry| keeps(new, entry)))
}
