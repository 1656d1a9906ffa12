//! The independent shares of a job, and the time and threads that each gets.
//!
//! Each material is a share. A limit on stock types ties the materials together, so then each material has one
//! share for every number of types that it might be given.

use crate::board::Board;
use crate::clock::Clock;
use crate::model::{job::Job, options::Algorithm};
use crate::problem::{Demand, Problem, first};
use crate::{assortment, papers, rolls, search, setups};
use std::sync::atomic::{AtomicBool, Ordering};

/// Larger allowances of stock types are sampled, as they differ little.
const MOST_ALLOWANCES: usize = 8;

pub struct Share<'a> {
    pub material: usize,
    /// The most stock types that this share may use.
    pub allowance: usize,
    /// The least allowance for which this share's bound is the one that holds.
    pub bound_from: usize,
    pub board: Board<'a>,
    pub is_done: AtomicBool,
}

/// The shares, each with a first plan.
pub fn of<'a>(job: &Job, problems: &'a [Problem]) -> Vec<Share<'a>> {
    let all_types: usize = problems.iter().map(|problem| problem.stock.len()).sum();
    let limit = job.goal.max_stock_types.map_or(all_types, |limit| limit as usize);
    let mut shares = Vec::new();
    for (material, problem) in problems.iter().enumerate() {
        let own = problem.stock.len();
        let is_needed = |other: &Problem| {
            !std::ptr::eq(other, problem) && !Demand::whole(other).is_met() && !job.goal.allow_shortage
        };
        let most = if limit >= all_types {
            own
        } else {
            own.min(limit.saturating_sub(problems.iter().filter(|p| is_needed(p)).count())).max(1)
        };
        let least = limit.saturating_sub(all_types - own).clamp(1, most);
        let step = (most - least + 1).div_ceil(MOST_ALLOWANCES);
        let mut bound_from = 0;
        for allowance in (least..most).step_by(step).chain([most]) {
            let board = Board::new(problem, job.goal.allow_shortage);
            if allowance < own {
                assortment::first_plan(&board, allowance);
            } else {
                board.offer(first::solution(problem));
            }
            shares.push(Share { material, allowance, bound_from, board, is_done: AtomicBool::new(false) });
            bound_from = allowance + 1;
        }
    }
    shares
}

/// Small shares go first, so that the time which they do not need passes to the large ones.
pub fn run(job: &Job, shares: &[Share], clock: &Clock) {
    let mut order: Vec<_> = shares.iter().collect();
    order.sort_by_key(|share| (!share.board.is_settled(), share.board.problem.items.len()));
    let runners = clock.threads.min(shares.iter().filter(|share| !share.board.is_settled()).count()).max(1);
    Clock { threads: runners, ..*clock }.parallel(order.len(), |index| {
        let turns_left = (order.len() - index).div_ceil(runners);
        let timed = if clock.steps.is_some() { *clock } else { clock.share(1.0 / turns_left as f64) };
        solve(job, order[index], &Clock { threads: clock.threads / runners, ..timed });
        order[index].is_done.store(true, Ordering::Relaxed);
    });
}

fn solve(job: &Job, share: &Share, clock: &Clock) {
    let (board, seed) = (&share.board, job.solver.seed);
    if job.solver.algorithm != Algorithm::Auto {
        return papers::solve(job, board, share.allowance, clock);
    }
    let least_cost = |board: &Board, clock: &Clock| match board.problem.is_rolls() {
        true => rolls::solve(board, seed, clock),
        false => search::solve(board, seed, clock),
    };
    let with_setups = |board: &Board, clock: &Clock| match board.problem.counts_patterns {
        true => {
            least_cost(board, &clock.share(0.3));
            setups::solve(board, &job.goal, seed, clock);
        }
        false => least_cost(board, clock),
    };
    if share.allowance < board.problem.stock.len() {
        assortment::solve(board, share.allowance, &with_setups, clock);
    } else {
        with_setups(board, clock);
    }
}
