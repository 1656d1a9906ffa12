//! Sheets, sawn with edge-to-edge cuts.

mod assemble;
mod filler;
mod first;
mod optional;
mod price;
mod shelf;

use crate::clock::Clock;
use crate::geometry::area;
use crate::model::{job::Job, plan::Plan};
use crate::problem::{
    Batch, Demand, Depth, Filler, Form, Pattern, Priced, Pricing, Problem, Solution, without_surplus,
};
use crate::tolerance;
use std::sync::Arc;

pub struct Sheets;

impl Form for Sheets {
    fn comes_whole(&self) -> bool {
        true
    }

    fn holds_in(&self, problem: &Problem, stock: usize, amount: u64, item: usize) -> bool {
        let sheet = &problem.stock[stock];
        let is_plain = sheet.defects.is_empty()
            && sheet.sheet.flaws.is_empty()
            && problem.rules.limits.is_none()
            && problem.rules.stages > 1;
        let is_cut_alone = || problem.shapes([item]).any(|shape| problem.lone_piece(stock, shape).is_some());
        amount > 0 && problem.items[item].fits(sheet.size) && (is_plain || is_cut_alone())
    }

    fn yields(&self, _: &Problem, batch: &Batch, each: &mut dyn FnMut(usize, u64)) {
        batch.pattern.counts.iter().for_each(|&(item, count)| each(item, count * batch.amount));
    }

    fn yields_per_lot(&self, _: &Problem, pattern: &Pattern) -> Vec<(usize, f64)> {
        pattern.counts.iter().map(|&(item, count)| (item, count as f64)).collect()
    }

    fn joint_amount(&self, _: &Problem, batch: &Batch, more: u64) -> u64 {
        batch.amount + more
    }

    fn without_surplus(&self, problem: &Problem, batches: Vec<Batch>, most: Option<&[u64]>) -> Vec<Batch> {
        match most {
            Some(most) => without_surplus(problem, batches, most),
            None => batches,
        }
    }

    fn first_plan(&self, problem: &Problem, demand: &Demand) -> Vec<Batch> {
        first::plan(problem, demand)
    }

    fn fewest_patterns(&self, problem: &Problem) -> f64 {
        let one_of_each: f64 = problem.items.iter().filter(|item| item.required > 0).map(|item| item.area()).sum();
        (one_of_each / area(problem.largest_room) * (1.0 - tolerance::FLOAT_SUM)).ceil()
    }

    fn depths(&self, problem: &Problem) -> Vec<Depth> {
        price::depths(problem)
    }

    fn price(&self, problem: &Problem, pricing: &Pricing, clock: &Clock) -> Option<Priced> {
        match pricing.depth.keeps_to_demand {
            true => price::bounded(problem, pricing, clock),
            false => price::unbounded(problem, pricing, clock),
        }
    }

    fn price_within(&self, problem: &Problem, pricing: &Pricing, caps: &[u64], clock: &Clock) -> Vec<Arc<Pattern>> {
        price::while_plentiful(problem, pricing, caps, clock).unwrap_or_default()
    }

    fn filler<'a>(&self, problem: &'a Problem) -> Box<dyn Filler + 'a> {
        Box::new(filler::SheetFiller::new(problem))
    }

    fn fill_waste(&self, problem: &Problem, solution: &Solution, clock: &Clock) -> Vec<Batch> {
        optional::fill_waste(problem, solution, clock)
    }

    fn assemble(&self, job: &Job, problem: &Problem, solution: &Solution, plan: &mut Plan) {
        plan.patterns.extend(assemble::patterns(job, problem, solution));
    }
}
