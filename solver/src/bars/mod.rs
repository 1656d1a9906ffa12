//! Bars, cut to length. A bar is a sheet with one row of pieces, so the search for sheets serves. What is their own is
//! an exact pricing that keeps to the demand, a dive that repairs itself, and a proof by listing patterns.

mod assemble;
mod enumerate;
mod knapsack;
mod repair;

use crate::clock::Clock;
use crate::geometry::X;
use crate::incumbent::Incumbent;
use crate::master::listed;
use crate::method::Method;
use crate::model::{job::Job, plan::Plan};
use crate::problem::{Batch, Column, Demand, Depth, Filler, Form, Pattern, Priced, Pricing, Problem, Solution};
use crate::search::{self, Search};
use crate::sheets::Sheets;
use knapsack::Knapsack;
use std::sync::Arc;

/// Each is a share of the time that is left when its phase starts.
const SEARCH_SHARE: f64 = 0.1;
const REPAIR_SHARE: f64 = 0.5;
const LISTING_SHARE: f64 = 0.7;
const BARS_IN_A_DIVE: usize = 6;

pub struct Bars;

pub fn least_cost(incumbent: &Incumbent, seed: u64, clock: &Clock) {
    if incumbent.problem.has_priorities {
        return search::least_cost(incumbent, seed, clock);
    }
    let Some(search) = Search::start(incumbent, seed, clock) else { return };
    search.improve(&clock.share(SEARCH_SHARE));
    if is_plain(incumbent) && !incumbent.is_settled() && clock.allows(Method::Repair) {
        let repair = |clock: &Clock| repair::improve(incumbent, &search.patterns(), seed, clock);
        incumbent.run(Method::Repair, &clock.share(REPAIR_SHARE), repair);
    }
    if let Some(certificate) = search.certificate().filter(|_| is_plain(incumbent) && !incumbent.is_settled()) {
        let list = |clock: &Clock| enumerate::prove(incumbent, certificate, clock);
        incumbent.run(Method::Listing, &clock.share(LISTING_SHARE), list);
    }
    search.improve(clock);
}

/// Whether a plan cuts the whole order, and costs just its bars.
fn is_plain(incumbent: &Incumbent) -> bool {
    listed::applies_to(incumbent) && !incumbent.problem.has_valued_options()
}

impl Form for Bars {
    fn comes_whole(&self) -> bool {
        true
    }

    fn holds_in(&self, problem: &Problem, stock: usize, amount: u64, item: usize) -> bool {
        amount > 0 && problem.items[item].fits(problem.stock[stock].size)
    }

    fn yields(&self, problem: &Problem, batch: &Batch, each: &mut dyn FnMut(usize, u64)) {
        Sheets.yields(problem, batch, each);
    }

    fn yields_per_lot(&self, problem: &Problem, pattern: &Pattern) -> Vec<(usize, f64)> {
        Sheets.yields_per_lot(problem, pattern)
    }

    fn joint_amount(&self, problem: &Problem, batch: &Batch, more: u64) -> u64 {
        Sheets.joint_amount(problem, batch, more)
    }

    fn without_surplus(&self, problem: &Problem, batches: Vec<Batch>, most: Option<&[u64]>) -> Vec<Batch> {
        Sheets.without_surplus(problem, batches, most)
    }

    fn first_plan(&self, problem: &Problem, demand: &Demand) -> Vec<Batch> {
        Sheets.first_plan(problem, demand)
    }

    fn fewest_patterns(&self, problem: &Problem) -> f64 {
        Sheets.fewest_patterns(problem)
    }

    fn depths(&self, _: &Problem) -> Vec<Depth> {
        vec![Depth { stages: 1, first_axes: &[X], is_coarse: false, keeps_to_demand: true, proves: true }]
    }

    fn price(&self, problem: &Problem, pricing: &Pricing, clock: &Clock) -> Option<Priced> {
        let knapsack = Knapsack::new(problem, pricing.prices, &Demand::whole(problem).wanted, clock)?;
        let mut priced = Priced { capacities: vec![0.0; problem.stock.len()], ..Priced::default() };
        for &stock in pricing.stock {
            priced.capacities[stock] = knapsack.capacity(stock);
            for items in knapsack.fillings(stock, pricing.stock.len()) {
                let yields = items.chunk_by(|a, b| a == b).map(|alike| (alike[0], alike.len() as f64)).collect();
                priced.columns.push(Column {
                    stock,
                    yields,
                    extra_cost: 0.0,
                    pattern: pattern(problem, stock, &items),
                });
            }
        }
        Some(priced)
    }

    fn price_within(&self, problem: &Problem, pricing: &Pricing, caps: &[u64], clock: &Clock) -> Vec<Arc<Pattern>> {
        let Some(knapsack) = Knapsack::new(problem, pricing.prices, caps, clock) else { return Vec::new() };
        let of_stock = |&stock: &usize| {
            knapsack.fillings(stock, 1).into_iter().filter_map(move |items| pattern(problem, stock, &items))
        };
        pricing.stock.iter().take(BARS_IN_A_DIVE).flat_map(of_stock).collect()
    }

    fn filler<'a>(&self, problem: &'a Problem) -> Box<dyn Filler + 'a> {
        Sheets.filler(problem)
    }

    fn fill_waste(&self, problem: &Problem, solution: &Solution, clock: &Clock) -> Vec<Batch> {
        Sheets.fill_waste(problem, solution, clock)
    }

    fn assemble(&self, job: &Job, problem: &Problem, solution: &Solution, plan: &mut Plan) {
        plan.bars.extend(assemble::bars(job, problem, solution));
    }
}

/// The bar with a piece of each of the items, or with as many of them as fit.
fn pattern(problem: &Problem, stock: usize, items: &[usize]) -> Option<Arc<Pattern>> {
    let pieces = problem.shapes(items.iter().copied()).map(Into::into).collect();
    problem.nearest_sheet(stock, &crate::saw::Layout::row(X, pieces)?)
}
