//! Breaks ties for the person at the saw: more optional pieces, and the leftover in one large offcut.

use super::exchange::{Context, usual_area};
use super::{ruin::Packing, tree::Tree};
use crate::board::Board;
use crate::clock::Clock;
use crate::master::pool::Pool;
use crate::pricing::{beam::Beam, guide::Guide};
use crate::problem::{Batch, Pattern, Problem, Solution, X, Y, area, fits, lanes};
use fastrand::Rng;
use std::sync::Arc;

const MOST_PIECES: usize = 150;
const MOVES_PER_PIECE: u64 = 40;
const FAILURES_ALLOWED: u32 = 5;

/// Shrinks what is cut from the emptiest sheet, along either axis, by repacking it together with other lone sheets.
pub fn gather_leftover(board: &Board, seed: u64, clock: &Clock) {
    let (problem, best, mut rng) = (board.problem, board.best(), Rng::with_seed(seed));
    let (context, usual) =
        (Context::new(problem, problem.area_prices(), Pool::default()), usual_area(problem, &best.batches));
    let mut others = best.batches.clone();
    others.sort_by(|a, b| context.fill(&a.pattern).total_cmp(&context.fill(&b.pattern)));
    let (mut trees, mut pieces) = (Vec::new(), 0);
    others.retain(|batch| {
        let is_movable = batch.amount == 1 && pieces + batch.pattern.pieces.len() <= MOST_PIECES;
        let Some(tree) = is_movable.then(|| Tree::of(problem, &batch.pattern, usual)).flatten() else { return true };
        pieces += batch.pattern.pieces.len();
        trees.push(tree);
        false
    });
    let Some(sheet) = trees.first().map(|tree| problem.stock[tree.stock].size) else { return };
    let weights = context.piece_weights(usual);
    let used = |tree: &Tree| {
        [X, Y].map(|axis| tree.extent()[axis] as f64 / sheet[axis] as f64).into_iter().fold(1.0, f64::min)
    };
    let (mut failures, mut step) = (0, 0.2);
    while failures < FAILURES_ALLOWED && used(&trees[0]) > 0.0 && !clock.expired() {
        let (axis, mut size, mut trial, mut loose) = (failures as usize % 2, sheet, trees.clone(), Vec::new());
        size[axis] = (sheet[axis] as f64 * used(&trees[0]) * (1.0 - step)) as i64;
        while !fits(trial[0].extent(), size) {
            let node = rng.usize(1..trial[0].node_count());
            trial[0].remove(node, &mut loose);
        }
        trial[0].resize(size);
        let mut packing = Packing::new(problem, &weights, trial, loose);
        packing.anneal(MOVES_PER_PIECE * pieces as u64, &mut rng, clock);
        if packing.loose.is_empty() {
            trees = packing.trees;
        } else {
            (failures, step) = (failures + 1, step / 2.0);
        }
    }
    others.extend(trees.iter().map(|tree| tree.pattern().times(1)));
    board.offer(Solution::new(problem, others));
}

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
                        best = best.filter(|best| best.0 >= change).or(Some((change, node, size)))
                    });
                }
                let Some((_, node, size)) = best else { break };
                tree.insert(node, item, size);
            }
        }
        tree.pattern()
    });
    let fullest =
        grown.chain(laid_afresh(problem, pattern, items, caps, clock)).max_by_key(|fuller| fuller.pieces.len());
    fullest.filter(|fuller| fuller.pieces.len() > pattern.pieces.len()).unwrap_or_else(|| pattern.clone())
}

/// A new layout of a sheet with defects, which has no tree, if one keeps all of its pieces.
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
