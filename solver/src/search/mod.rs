//! `auto` for sheets: a first plan, a bound, improvement until the time is up, and a last polish.

mod exchange;
mod exhaustive;
mod improve;
mod leftover;
mod optional;
mod repack;
mod ruin;
mod sequential;
mod target;
pub mod tree;

use crate::board::Board;
use crate::clock::Clock;
use crate::master::{pool::Pool, root::Root};

pub use optional::fill_waste;

/// Beyond this many items, the program would not converge in any usual time limit.
const MOST_ITEMS_FOR_PROGRAM: usize = 600;
const BOUND_SHARE: f64 = 0.35;
const POLISH_SHARE: f64 = 0.03;

pub fn solve(board: &Board, seed: u64, clock: &Clock) {
    if !board.is_settled() {
        exhaustive::solve(board, &clock.share(0.5));
    }
    if !board.is_settled() {
        let mut pool = Pool::default();
        pool.extend(board.best().batches.iter().map(|batch| batch.pattern.clone()));
        let prices = prove(board, &mut pool, &clock.share(BOUND_SHARE));
        board.enter("improving");
        improve::run(board, prices, pool, seed, &clock.share(1.0 - POLISH_SHARE));
    }
    if !board.problem.counts_patterns {
        board.enter("polishing");
        leftover::gather(board, seed, &clock.share(0.7));
        if let Some(emptiest) = board.best().emptiest(board.problem) {
            crate::setups::merge_patterns(board, emptiest, seed, clock);
        }
    }
}

/// Raises the board's bound by column generation, fills the pool, and returns a price for each item.
pub fn prove(board: &Board, pool: &mut Pool, clock: &Clock) -> Vec<f64> {
    let problem = board.problem;
    if problem.items.len() > MOST_ITEMS_FOR_PROGRAM || clock.expired() {
        return problem.area_prices();
    }
    board.enter("bounding");
    let mut root = Root::new(problem, pool.all().iter().cloned());
    let outcome = root.solve(problem, clock, &|certificate, objective| {
        board.certify(certificate.clone());
        // Whole sheets may have lifted the bound past all that the program could still prove.
        let is_spent = board.floor() > objective + 0.05 * problem.cost_scale() && !problem.is_rolls();
        board.is_settled() || is_spent && objective < 20.0 * problem.cost_scale()
    });
    pool.extend(root.patterns);
    outcome.prices
}
