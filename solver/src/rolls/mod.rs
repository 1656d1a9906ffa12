//! `auto` for rolls: solve the program over knife settings, round its lengths, and refine a few runs at a time
//! by annealing and with an integer program on whole pieces.

mod rebuild;
mod refine;

use crate::board::Board;
use crate::clock::Clock;
use crate::master::root::Root;
use crate::problem::{Batch, Demand, Pattern, Problem, Solution, X, first};
use std::sync::Arc;

/// Beyond this many items, the program would not converge in any usual time limit.
const MOST_ITEMS_FOR_PROGRAM: usize = 2000;
/// Where rounding loses more than this share of the cost, lanes hold too few pieces for the program to lead.
const POOR_ROUNDING: f64 = 0.003;

pub fn solve(board: &Board, seed: u64, clock: &Clock) {
    let problem = board.problem;
    if board.is_settled() || problem.items.len() > MOST_ITEMS_FOR_PROGRAM {
        return;
    }
    board.enter("bounding");
    let mut root = Root::new(problem, board.best().batches.iter().map(|batch| batch.pattern.clone()));
    let mut outcome =
        root.solve(problem, &clock.share(if problem.roll_kerf > 0 { 0.35 } else { 0.6 }), &|certificate, _| {
            board.certify(certificate.clone());
            board.is_settled()
        });
    // The bound must allow for runs of single pieces, which lose no kerf. Real runs lose one for every piece.
    let long_runs = &Problem { roll_kerf: 0, ..problem.clone() };
    if problem.roll_kerf > 0 {
        root = Root::new(long_runs, root.patterns);
        outcome = root.solve(long_runs, &clock.share(0.4), &|_, _| false);
    }
    let Some(relaxed) = outcome.relaxed else { return };
    board.enter("improving");
    let used = root.patterns.iter().zip(&relaxed.lots).filter(|(_, lots)| **lots > 1e-9);
    board.offer(rounded(problem, used.map(|(pattern, lots)| (pattern, lots * problem.lot()))));
    let rounded = board.best().score;
    if rounded.cost - relaxed.objective > POOR_ROUNDING * rounded.scale {
        rebuild::run(board, &outcome.prices, seed, &clock.share(0.8));
    }
    refine::run(board, &root.patterns, &outcome.prices, seed, clock);
}

/// Lengthens each run until its lanes end on whole pieces, as far as the rolls on hand allow.
fn rounded<'a>(problem: &Problem, runs: impl Iterator<Item = (&'a Arc<Pattern>, f64)>) -> Solution {
    let (mut rest, mut batches) = (Demand::whole(problem), Vec::<Batch>::new());
    for (pattern, length) in runs {
        let pieces = |lane: &crate::problem::Piece| (length / lane.size[X] as f64 - 1e-6).ceil() as u64;
        let whole = pattern.pieces.iter().map(|lane| problem.run_length(lane, pieces(lane))).max().unwrap_or(0);
        batches.push(pattern.times(whole.min(rest.on_hand(pattern.stock))));
        rest.take(problem, &batches[batches.len() - 1]);
    }
    let batches = Solution::new(problem, batches).batches;
    let rest = Demand::whole(problem).after(problem, &batches);
    Solution::new(problem, [batches, first::paying_plan(problem, &rest)].concat())
}
