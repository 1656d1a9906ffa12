//! One step of the search: take some sheets out of the best solution, and cut their pieces again by one method.

use super::{sequential::Sequential, target};
use crate::clock::Clock;
use crate::master::{dive::Dive, integer, pool::Pool};
use crate::problem::{Batch, Demand, Item, Pattern, Problem, Solution, area, first};
use fastrand::Rng;
use std::sync::{Arc, PoisonError, RwLock};

const DIVE_COLUMNS: usize = 1000;
/// These are for a usual step, and grow with its effort.
const DIVE_WIDTH: f64 = 8.0;
const SEQUENTIAL_WIDTH: f64 = 12.0;
const PROGRAM_COLUMNS: f64 = 80.0;
const PROGRAM_SECONDS: f64 = 0.4;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Method {
    /// Dives with any stock.
    Dive,
    /// Dives with exactly a cheaper set of sheets.
    AimedDive,
    Ruin,
    /// Ruin and recreate for the worth of optional pieces.
    Enrich,
    Sequential,
    /// An integer program over the pool.
    Program,
}

/// What all steps of a search share.
pub struct Context<'a> {
    pub problem: &'a Problem,
    /// From the program of the whole order.
    pub prices: Vec<f64>,
    /// What a piece of each item takes up: partly its price, partly its area.
    pub weights: Vec<f64>,
    pub pool: RwLock<Pool>,
}

pub struct Exchange {
    pub removed: Vec<Batch>,
    pub added: Vec<Batch>,
    /// Patterns for the pool.
    pub found: Vec<Arc<Pattern>>,
}

/// The part of a solution that a step cuts again.
pub struct Portion {
    /// The emptiest first.
    pub removed: Vec<Batch>,
    /// What the other sheets leave.
    pub demand: Demand,
}

impl<'a> Context<'a> {
    pub fn new(problem: &'a Problem, prices: Vec<f64>, pool: Pool) -> Self {
        let by_area = problem.area_prices();
        let blend = |(price, by_area): (&f64, f64)| 0.6 * price.min(4.0 * by_area) + 0.4 * by_area;
        Context { problem, weights: prices.iter().zip(by_area).map(blend).collect(), prices, pool: RwLock::new(pool) }
    }

    pub fn fill(&self, pattern: &Pattern) -> f64 {
        pattern.value(&self.weights) / (self.problem.rate() * self.problem.unit_area(pattern.stock))
    }

    /// Higher where the waste is gathered on few sheets, which is one step towards doing without them.
    pub fn gathering(&self, batches: &[Batch]) -> f64 {
        let of_sheet = |pattern: &Pattern| pattern.value(&self.weights) * self.fill(pattern);
        batches.iter().map(|batch| of_sheet(&batch.pattern) * batch.amount as f64).sum()
    }

    /// About `sheets` sheets of the solution: the emptiest, and others with a leaning towards poor ones.
    pub fn portion(&self, solution: &Solution, sheets: u64, rng: &mut Rng) -> Portion {
        let mut ranked: Vec<_> = solution.batches.iter().map(|batch| (self.fill(&batch.pattern), batch)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut taken: Vec<_> =
            ranked.iter().map(|(_, b)| if sheets >= solution.amount() { b.amount } else { 0 }).collect();
        let (mut open, lean): (Vec<_>, _) = ((0..ranked.len()).collect(), 1.0 + 2.0 * rng.f64());
        for draw in (0..sheets).take_while(|_| sheets < solution.amount()) {
            let place = if draw == 0 { 0 } else { (rng.f64().powf(lean) * open.len() as f64) as usize };
            taken[open[place]] += 1;
            if taken[open[place]] == ranked[open[place]].1.amount {
                open.remove(place);
            }
        }
        let with_amounts = |amount: fn(u64, u64) -> u64| {
            let batches = ranked.iter().zip(&taken).map(|((_, b), &taken)| b.pattern.times(amount(b.amount, taken)));
            batches.filter(|batch| batch.amount > 0).collect::<Vec<_>>()
        };
        let demand = Demand::whole(self.problem).after(self.problem, &with_amounts(|all, taken| all - taken));
        Portion { removed: with_amounts(|_, taken| taken), demand }
    }

    /// The whole order, with no solution to beat.
    pub fn fresh_start(&self) -> Portion {
        Portion { removed: Vec::new(), demand: Demand::whole(self.problem) }
    }

    /// `effort` is 1 for a usual step.
    pub fn exchange(&self, method: Method, portion: Portion, effort: f64, rng: &mut Rng, clock: &Clock) -> Exchange {
        let mut found = Vec::new();
        let added = match method {
            Method::Dive | Method::AimedDive => {
                self.dive(&portion, method == Method::AimedDive, effort, &mut found, rng, clock)
            }
            Method::Ruin if self.problem.has_valued_options() && rng.f64() < 0.75 => {
                self.repack_required(&portion, effort, rng, clock)
            }
            Method::Ruin => self.repack(&portion, effort, rng, clock),
            Method::Enrich => self.enrich(&portion, effort, rng, clock),
            Method::Sequential => self.sequential(&portion, effort, &mut found, rng, clock),
            Method::Program => self.program(&portion, effort, clock),
        };
        let added = added.map_or_else(|| portion.removed.clone(), |added| self.completed(&portion.demand, added));
        found.extend(added.iter().map(|batch| batch.pattern.clone()));
        Exchange { removed: portion.removed, added, found }
    }

    /// A pattern that alone loses more than the present sheets do together cannot be in a better solution.
    fn program(&self, Portion { removed, demand }: &Portion, effort: f64, clock: &Clock) -> Option<Vec<Batch>> {
        let loss = |pattern: &Pattern| self.problem.stock[pattern.stock].cost - pattern.value(&self.prices);
        let present: f64 = removed.iter().map(|batch| loss(&batch.pattern).max(0.0) * batch.amount as f64).sum();
        let mut others = self.pooled(demand, (PROGRAM_COLUMNS * effort) as usize);
        others.retain(|pattern| loss(pattern) <= present);
        let clock = clock.at_most(PROGRAM_SECONDS * effort.sqrt());
        integer::best_counts(self.problem, demand, &others, removed, (50.0 * effort) as i32, &clock)
    }

    fn completed(&self, demand: &Demand, mut batches: Vec<Batch>) -> Vec<Batch> {
        let rest = demand.clone().after(self.problem, &batches);
        batches.extend(first::paying_plan(self.problem, &rest));
        batches
    }

    fn pooled(&self, demand: &Demand, count: usize) -> Vec<Arc<Pattern>> {
        self.pool.read().unwrap_or_else(PoisonError::into_inner).best(self.problem, demand, &self.prices, count)
    }

    fn dive(
        &self,
        portion: &Portion,
        aimed: bool,
        effort: f64,
        found: &mut Vec<Arc<Pattern>>,
        rng: &mut Rng,
        clock: &Clock,
    ) -> Option<Vec<Batch>> {
        let (problem, Portion { removed, demand }) = (self.problem, portion);
        let rest = demand.clone().after(problem, removed);
        let optional = |item: usize| (demand.wanted[item] - rest.wanted[item]).saturating_sub(demand.required[item]);
        let worth: f64 = demand.wanted_items().map(|item| problem.items[item].worth * optional(item) as f64).sum();
        let ceiling = if rest.is_met() { problem.cost(removed) - worth } else { f64::INFINITY };
        let mut demand = demand.clone();
        if aimed && rest.is_met() {
            let sheets: Vec<_> =
                removed.iter().flat_map(|b| std::iter::repeat_n(b.pattern.stock, b.amount as usize)).collect();
            let swap = target::cheaper(problem, &sheets, &rest.supply, demand.required_area(problem), rng)?;
            let kept =
                sheets.iter().enumerate().filter(|(sheet, _)| !swap.dropped.contains(sheet)).map(|(_, &stock)| stock);
            demand.supply.fill(Some(0));
            kept.chain(swap.added.iter().copied())
                .for_each(|stock| demand.supply[stock] = Some(demand.on_hand(stock) + 1));
        }
        let mut columns = self.pooled(&demand, DIVE_COLUMNS);
        columns.extend(removed.iter().map(|batch| batch.pattern.clone()).filter(|p| demand.on_hand(p.stock) > 0));
        let width = (DIVE_WIDTH * effort) as usize;
        let mut dive = Dive { problem, demand, columns, centre: &self.prices, ceiling, width, found: Vec::new() };
        let batches = dive.run(rng, clock);
        *found = dive.found;
        batches
    }

    fn sequential(
        &self,
        portion: &Portion,
        effort: f64,
        found: &mut Vec<Arc<Pattern>>,
        rng: &mut Rng,
        clock: &Clock,
    ) -> Option<Vec<Batch>> {
        let (problem, demand) = (self.problem, &portion.demand);
        let (usual, lean) = (usual_area(problem, &portion.removed), 0.06 * rng.f64());
        // Large pieces get a little dearer, so that they go first and small ones are left to fill the gaps.
        let price = |item: usize| {
            let Item { size, worth, .. } = problem.items[item];
            let weight = self.weights[item] * (area(size) / usual).powf(lean);
            if demand.required[item] > 0 { weight } else { optional_price(problem, worth, weight) }
        };
        let prices = (0..problem.items.len()).map(price);
        let mut sequential =
            Sequential { problem, demand, prices: prices.collect(), width: (SEQUENTIAL_WIDTH * effort) as usize };
        let is_large = demand.wanted_items().count() > 300 || portion.removed.len() > 150;
        let mut best: Option<(Solution, f64)> = None;
        for _ in 0..if is_large { 1 } else { 3 } {
            let batches = self.completed(demand, sequential.pass(is_large, rng, clock));
            sequential.correct(&batches, rng);
            found.extend(batches.iter().map(|batch| batch.pattern.clone()));
            let (gathering, pass) = (self.gathering(&batches), Solution::as_given(problem, batches));
            if best.as_ref().is_none_or(|(old, its)| {
                pass.score.beats(&old.score) || !old.score.beats(&pass.score) && gathering > *its
            }) {
                best = Some((pass, gathering));
            }
        }
        best.map(|(solution, _)| solution.batches)
    }
}

/// The mean area of the pieces of these sheets.
pub fn usual_area(problem: &Problem, batches: &[Batch]) -> f64 {
    let pieces: usize = batches.iter().map(|batch| batch.pattern.pieces.len()).sum();
    let covered: f64 = batches.iter().map(|batch| batch.pattern.covered()).sum();
    if pieces == 0 { area(problem.items[0].size) } else { covered / pieces as f64 }
}

/// An optional piece fetches its worth where stock is scarce. Elsewhere it saves no more than its material.
fn optional_price(problem: &Problem, worth: f64, weight: f64) -> f64 {
    if problem.scarcity_rate > 0.0 { worth.min(1.5 * weight) } else { worth.min(weight) }
}
