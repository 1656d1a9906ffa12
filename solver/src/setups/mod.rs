//! Waste against set-ups. The board keeps the cheapest solution for each number of patterns. A step takes a few
//! patterns out of one of them, and cuts their pieces again with a price on every new pattern.

mod cover;

use crate::board::Board;
use crate::clock::Clock;
use crate::knob;
use crate::model::options::Goal;
use crate::problem::{Demand, Solution, mix};
use cover::Cover;
use fastrand::Rng;
use std::sync::Arc;

const STEPS_PER_ROUND: usize = 16;

pub fn solve(board: &Board, goal: &Goal, seed: u64, clock: &Clock) {
    board.enter("saving set-ups");
    let problem = board.problem;
    let cover = Cover::new(problem);
    board.offer(cover.one_item_each(clock));
    let patience = 20 * (problem.items.len() as u64).pow(2);
    let per_round = if clock.steps.is_some() { STEPS_PER_ROUND } else { STEPS_PER_ROUND * clock.threads };
    let mut idle = 0;
    for round in 0..clock.steps.unwrap_or(u64::MAX) {
        let front = board.standing().front.clone();
        if clock.expired() || idle > patience || is_answered(board, goal, &front) {
            break;
        }
        let solutions = clock.parallel(per_round, |index| {
            let mut rng = Rng::with_seed(mix(mix(seed) ^ round) ^ index as u64);
            step(&cover, pick(&front, goal, &mut rng), &mut rng, clock)
        });
        for solution in solutions {
            idle = if board.offer(solution) { 0 } else { idle + 1 };
        }
    }
}

fn is_answered(board: &Board, goal: &Goal, front: &[Arc<Solution>]) -> bool {
    let is_short_in_vain = !goal.allow_shortage && board.best().score.short > 0.0;
    board.is_settled() && (is_short_in_vain || front.len() == 1 && front[0].batches.len() <= 1)
}

/// A point of the front, mostly near the one that the goal would choose.
fn pick<'a>(front: &'a [Arc<Solution>], goal: &Goal, rng: &mut Rng) -> &'a Solution {
    let allowed = front.partition_point(|point| goal.max_patterns.is_none_or(|most| point.batches.len() as u64 <= most));
    let objective = |index: usize| front[index].score.cost + goal.setup_cost * front[index].batches.len() as f64;
    let chosen = (0..allowed).min_by(|&a, &b| objective(a).total_cmp(&objective(b))).unwrap_or(0);
    match goal.tradeoff || rng.f64() < 0.25 {
        true => &front[rng.usize(..if goal.tradeoff { (allowed + 2).min(front.len()) } else { front.len() })],
        false => &front[(chosen + rng.usize(..4)).saturating_sub(1).min(front.len() - 1)],
    }
}

fn step(cover: &Cover, from: &Solution, rng: &mut Rng, clock: &Clock) -> Solution {
    let (problem, mut kept) = (cover.problem, from.batches.clone());
    // Rare patterns are the likeliest to be spared.
    let lean = rng.f64();
    kept.sort_by_cached_key(|batch| (1e3 * rng.f64() * (batch.amount as f64).powf(lean)) as u64);
    let count = if rng.f64() < knob("SALL", 0.03) { 40 } else { rng.usize(2..=knob("SCOUNT", 5.0) as usize) };
    let removed: Vec<_> = kept.drain(..count.min(kept.len())).collect();
    let demand = Demand::whole(problem).after(problem, &kept);
    let patterns = (removed.len() + [0, 0, 1, 1, 1, 2][rng.usize(..6)]).saturating_sub(1).max(1);
    kept.extend(cover.batches(demand, patterns, rng, clock));
    cover.with_least_amounts(kept)
}
