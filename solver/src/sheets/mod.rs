//! Sheets, sawn with edge-to-edge cuts.

mod assemble;
mod filler;
mod first;
mod judge;
mod methods;
mod optional;
mod price;
mod shelf;

use crate::clock::Clock;
use crate::ordered;
use crate::problem::{Adoption, Batch, Demand, Depth, Filler, Form, Priced, Pricer, Pricing, Problem, Solution};
use offcut_model::{job::Job, plan::Plan};

pub struct Sheets;

impl Form for Sheets {
    fn prepare(&self, job: &Job, problem: &mut Problem) {
        judge::prepare(job, problem);
    }

    fn holds_in(&self, problem: &Problem, stock: usize, amount: u64, item: usize) -> bool {
        let sheet = &problem.stock[stock];
        let is_plain = sheet.defects.is_empty() && sheet.sheet.flaws.is_empty() && !problem.rules.has_limits();
        let is_cut_alone = || problem.shapes([item]).any(|shape| problem.lone_piece(stock, shape).is_some());
        amount > 0 && problem.items[item].fits(sheet.size) && (is_plain || is_cut_alone())
    }

    fn first_plan(&self, problem: &Problem, demand: &Demand) -> Vec<Batch> {
        first::plan(problem, demand)
    }

    fn first_in_order(&self, problem: &Problem) -> Option<Solution> {
        ordered::first_solution(problem)
    }

    fn adopted(&self, adoption: &Adoption, plan: &Plan) -> Vec<Batch> {
        plan.patterns.iter().filter_map(|pattern| judge::adopted(adoption, pattern)).collect()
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

    fn pricer<'a>(&self, problem: &'a Problem) -> Option<Box<dyn Pricer + 'a>> {
        Some(Box::new(price::DivePricer::new(problem)))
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
