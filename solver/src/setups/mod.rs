//! Waste against set-ups. The board keeps the cheapest solution for each number of patterns. A step takes a few
//! patterns out of one of them, and cuts their pieces again with a price on every new pattern.

mod cover;

use crate::board::Board;
use crate::clock::Clock;
use crate::model::options::Goal;
use crate::problem::{Demand, Item, Solution, drop_spare_sheets, mix};
use cover::Cover;
use fastrand::Rng;
use std::{collections::BTreeMap, sync::Arc};

const STEPS_PER_ROUND: usize = 16;
const MERGING_PATIENCE: usize = 100;

pub fn solve(board: &Board, goal: &Goal, seed: u64, clock: &Clock) {
    board.enter("saving set-ups");
    let problem = board.problem;
    let cover = Cover::new(problem);
    board.offer(cover.one_item_each(clock));
    let patience = 40 * (problem.items.len() as u64).pow(3);
    let per_round = if clock.steps.is_some() { STEPS_PER_ROUND } else { STEPS_PER_ROUND * clock.threads };
    // The cheapest solution with each number of patterns, also where fewer do as well: it is the one to improve.
    let mut by_patterns: BTreeMap<_, _> =
        board.standing().front.iter().map(|point| (point.batches.len(), point.clone())).collect();
    let mut idle = 0;
    for round in 0..clock.steps.unwrap_or(u64::MAX) {
        let front = board.standing().front.clone();
        if clock.expired() || idle > patience || is_answered(board, goal, &front) {
            break;
        }
        let solutions = clock.parallel(per_round, |index| {
            let mut rng = Rng::with_seed(mix(mix(seed) ^ round) ^ index as u64);
            let patterns = pick(&front, goal, &mut rng);
            let nearest = by_patterns.range(..=patterns).next_back().map_or(&front[0], |(_, solution)| solution);
            step(&cover, nearest, None, &mut rng, clock)
        });
        for solution in solutions {
            if by_patterns.get(&solution.batches.len()).is_none_or(|old| !old.score.beats(&solution.score)) {
                by_patterns.insert(solution.batches.len(), Arc::new(solution.clone()));
            }
            idle = if board.offer(solution) { 0 } else { idle + 1 };
        }
    }
}

fn is_answered(board: &Board, goal: &Goal, front: &[Arc<Solution>]) -> bool {
    let is_short_in_vain = !goal.allow_shortage && board.best().score.short > 0.0;
    board.is_settled() && (is_short_in_vain || front.len() == 1 && front[0].batches.len() <= 1)
}

/// A number of patterns to work on: anywhere on the front for a trade-off, and else mostly near the goal's choice.
fn pick(front: &[Arc<Solution>], goal: &Goal, rng: &mut Rng) -> usize {
    let patterns = |point: &Arc<Solution>| point.batches.len();
    let allowed = front.iter().filter(|point| goal.max_patterns.is_none_or(|most| patterns(point) as u64 <= most));
    let objective = |point: &Arc<Solution>| point.score.cost + goal.setup_cost * patterns(point) as f64;
    let chosen = patterns(allowed.min_by(|a, b| objective(a).total_cmp(&objective(b))).unwrap_or(&front[0]));
    match rng.f64() {
        draw if !goal.tradeoff && draw < 0.75 => (chosen + rng.usize(..4)).saturating_sub(1),
        // The last point may have thousands of patterns, with a long way to the next.
        draw if draw > 0.85 => patterns(&front[rng.usize(..front.len())]),
        _ => rng.usize(
            patterns(&front[0])..=patterns(&front[front.len() - 1]).min(2 * chosen + 2).max(patterns(&front[0])),
        ),
    }
}

/// Where patterns cost nothing, fewer still break a tie. The pattern with the key `spared` stays as it is.
pub fn merge_patterns(board: &Board, spared: u64, seed: u64, clock: &Clock) {
    let (problem, mut best) = (board.problem, board.best());
    if best.batches.len() < 3 || best.amount() < 2 * best.batches.len() as u64 || problem.items.len() > 100 {
        return;
    }
    let (cover, mut rng, mut idle) = (Cover::new(problem), Rng::with_seed(seed), 0);
    while idle < MERGING_PATIENCE && !clock.expired() {
        let next = step(&cover, &best, Some(spared), &mut rng, clock);
        idle += 1;
        if next.batches.len() < best.batches.len() && !best.score.beats(&next.score) {
            board.offer(next.clone());
            (best, idle) = (Arc::new(next), 0);
        }
    }
}

fn step(cover: &Cover, from: &Solution, spared: Option<u64>, rng: &mut Rng, clock: &Clock) -> Solution {
    let (problem, mut kept) = (cover.problem, from.batches.clone());
    // Rare patterns are the likeliest to be spared.
    let lean = rng.f64();
    kept.sort_by_cached_key(|batch| {
        (Some(batch.pattern.key) == spared, (1e3 * rng.f64() * (batch.amount as f64).powf(lean)) as u64)
    });
    let count = if rng.f64() < 0.03 { 40 } else { rng.usize(2..=6) };
    let removed: Vec<_> = kept.drain(..count.min(kept.len().saturating_sub(usize::from(spared.is_some())))).collect();
    let demand = Demand::whole(problem).after(problem, &kept);
    let patterns = (removed.len() + [0, 0, 1, 1, 1, 2][rng.usize(..6)]).saturating_sub(1).max(1);
    kept.extend(match problem.has_valued_options() && rng.bool() {
        true => cover.paying_batches(demand, patterns, rng, clock),
        false => cover.batches(demand, patterns, rng, clock),
    });
    if !problem.is_rolls() {
        drop_spare_sheets(problem, &mut kept, Item::wanted);
    }
    Solution::new(problem, kept)
}
