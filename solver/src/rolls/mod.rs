//! Rolls, slit into lanes. A pattern is a knife setting, and an amount is a length in steps.

mod assemble;
mod filler;
mod knapsack;
pub mod lanes;
mod rebuild;
mod refine;
mod search;
mod small;
#[cfg(test)]
mod tests;

use crate::clock::Clock;
use crate::geometry::{Shape, X, Y};
use crate::model::{job::Job, plan::Plan};
use crate::problem::{Batch, Demand, Depth, Filler, Form, Pattern, Priced, Pricing, Problem, Solution};
use crate::tolerance;
use rustc_hash::FxHashMap;
pub use search::least_cost;
use std::sync::Arc;

pub struct Rolls;

/// Whole pieces in a lane of a run of `amount` steps.
pub fn lane_pieces(problem: &Problem, lane: &Shape, amount: u64) -> u64 {
    amount.saturating_add(problem.lane_kerf as u64) / lane.size[X] as u64
}

/// The shortest run that gives `pieces` in this lane.
pub fn run_length(problem: &Problem, lane: &Shape, pieces: u64) -> u64 {
    (pieces * lane.size[X] as u64).saturating_sub(problem.lane_kerf as u64)
}

impl Form for Rolls {
    fn comes_whole(&self) -> bool {
        false
    }

    fn holds_in(&self, problem: &Problem, stock: usize, amount: u64, item: usize) -> bool {
        problem
            .shapes([item])
            .any(|lane| lane.size[Y] <= problem.stock[stock].size[Y] && lane_pieces(problem, &lane, amount) > 0)
    }

    fn yields(&self, problem: &Problem, batch: &Batch, each: &mut dyn FnMut(usize, u64)) {
        batch.pattern.lanes.iter().for_each(|lane| each(lane.item, lane_pieces(problem, lane, batch.amount)));
    }

    fn yields_per_lot(&self, problem: &Problem, pattern: &Pattern) -> Vec<(usize, f64)> {
        // A run has one kerf fewer than pieces, so only a yield without kerf is never exceeded.
        let per_lot = |lane: &Shape| problem.lot / (lane.size[X] - problem.lane_kerf) as f64;
        let of_item = |item: usize| pattern.lanes.iter().filter(|lane| lane.item == item).map(per_lot).sum();
        pattern.items().map(|item| (item, of_item(item))).collect()
    }

    fn joint_amount(&self, problem: &Problem, batch: &Batch, more: u64) -> u64 {
        let pieces = |lane| lane_pieces(problem, lane, batch.amount) + lane_pieces(problem, lane, more);
        batch
            .pattern
            .lanes
            .iter()
            .map(|lane| run_length(problem, lane, pieces(lane)))
            .fold(batch.amount + more, u64::max)
    }

    /// Ends each run at the last piece that is wanted. Remnants go first, and count on no regular stock.
    fn without_surplus(&self, problem: &Problem, mut batches: Vec<Batch>, _: Option<&[u64]>) -> Vec<Batch> {
        let is_remnant = |batch: &Batch| problem.stock[batch.pattern.stock].is_remnant;
        let mut made = problem.made(batches.iter().filter(|batch| is_remnant(batch)));
        batches.iter_mut().filter(|batch| is_remnant(batch)).for_each(|batch| shorten(problem, batch, &mut made));
        made = problem.made(&batches);
        batches.iter_mut().filter(|batch| !is_remnant(batch)).for_each(|batch| shorten(problem, batch, &mut made));
        batches
    }

    fn first_plan(&self, problem: &Problem, demand: &Demand) -> Vec<Batch> {
        lanes::first_plan(problem, demand)
    }

    fn fewest_patterns(&self, problem: &Problem) -> f64 {
        let required = || problem.items.iter().filter(|item| item.required > 0);
        let widths: i64 = required().filter_map(|item| item.sizes().map(|size| size[Y]).min()).sum();
        let by_width = widths as f64 / problem.largest_room[Y] as f64;
        let by_knives = required().count() as f64 / problem.most_lanes as f64;
        (by_width.max(by_knives) * (1.0 - tolerance::FLOAT_SUM)).ceil()
    }

    fn depths(&self, _: &Problem) -> Vec<Depth> {
        vec![Depth { stages: 1, first_axes: &[Y], is_coarse: false, keeps_to_demand: false, proves: true }]
    }

    fn price(&self, problem: &Problem, pricing: &Pricing, clock: &Clock) -> Option<Priced> {
        knapsack::price(problem, pricing.prices, pricing.stock, clock)
    }

    /// What a setting yields depends on its length, so none can be said to keep within caps.
    fn price_within(&self, _: &Problem, _: &Pricing, _: &[u64], _: &Clock) -> Vec<Arc<Pattern>> {
        Vec::new()
    }

    fn filler<'a>(&self, problem: &'a Problem) -> Box<dyn Filler + 'a> {
        Box::new(filler::RunFiller { problem })
    }

    fn fill_waste(&self, problem: &Problem, solution: &Solution, _: &Clock) -> Vec<Batch> {
        lanes::fill_waste(problem, solution)
    }

    fn assemble(&self, job: &Job, problem: &Problem, solution: &Solution, plan: &mut Plan) {
        plan.runs.extend(assemble::runs(job, problem, solution));
    }
}

/// Shortens the run as far as what is `made` stays what is wanted.
fn shorten(problem: &Problem, batch: &mut Batch, made: &mut [u64]) {
    let mut whole = FxHashMap::<usize, u64>::default();
    Rolls.yields(problem, batch, &mut |item, pieces| *whole.entry(item).or_default() += pieces);
    let suffices = |amount| {
        let mut lost = whole.clone();
        Rolls.yields(problem, &batch.pattern.times(amount), &mut |item, pieces| {
            *lost.entry(item).or_default() -= pieces
        });
        lost.iter().all(|(&item, &lost)| lost <= made[item].saturating_sub(problem.items[item].wanted()))
    };
    let mut range = 0..batch.amount;
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        range = if suffices(middle) { range.start..middle } else { middle + 1..range.end };
    }
    whole.iter().for_each(|(&item, &pieces)| made[item] -= pieces);
    batch.amount = range.end;
    Rolls.yields(problem, batch, &mut |item, pieces| made[item] += pieces);
}
