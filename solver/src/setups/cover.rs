//! Covers a demand with few patterns: fix how often the next one is cut, and fill it against the demand divided by
//! that count.

use crate::clock::Clock;
use crate::problem::{Batch, Demand, Filler, Problem, Solution, first};
use fastrand::Rng;
use std::ops::Range;

const MOST_ITEMS: usize = 60;
/// Patterns beyond the aim, after which a first plan cuts the rest.
const SPARE_PATTERNS: usize = 3;
/// The next amount is drawn from this range, times an even share of what is left.
const AMOUNT_RANGE: Range<f64> = 0.7..2.0;
/// A last pattern may hold up to this many copies of an item. Of the amounts that might do, these places are tried.
const MOST_COPIES: u64 = 64;
const PLACES_TRIED: [usize; 5] = [0, 1, 2, 4, 8];

pub struct Cover<'a> {
    pub problem: &'a Problem,
    pub filler: Box<dyn Filler + 'a>,
    prices: Vec<f64>,
}

impl<'a> Cover<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Cover { problem, filler: problem.form.filler(problem), prices: problem.area_prices() }
    }

    /// The far end of the front: no pattern holds two items.
    pub fn one_item_each(&self, clock: &Clock) -> Solution {
        let mut demand = Demand::whole(self.problem);
        let mut batches = Vec::new();
        for item in (0..demand.required.len()).take_while(|_| !clock.expired()) {
            let alone = first::plan(self.problem, &demand.of_items(|other| other == item));
            demand = demand.after(self.problem, &alone);
            batches.extend(alone);
        }
        Solution::new(self.problem, batches)
    }

    /// Aims at `patterns` patterns, and takes more where those do not suffice.
    pub fn batches(&self, mut demand: Demand, patterns: usize, rng: &mut Rng, clock: &Clock) -> Vec<Batch> {
        let mut batches = Vec::new();
        let noise = self.problem.tuning.setups.price_noise * rng.f64();
        let prices: Vec<_> = self.prices.iter().map(|price| price * (1.0 + noise * rng.f64())).collect();
        while !demand.is_met() && batches.len() < patterns + SPARE_PATTERNS && !clock.expired() {
            let left = patterns.saturating_sub(batches.len());
            let last = if left <= 1 { self.finishing(&demand, rng, clock) } else { None };
            let Some(batch) = last.or_else(|| self.next(&demand, left.max(2), &prices, rng, clock)) else { break };
            demand.take(self.problem, &batch);
            batches.push(batch);
        }
        if !demand.is_met() {
            batches.extend(first::plan(self.problem, &demand));
        }
        batches
    }

    /// Covers the optional pieces that pay along with the required ones, and ends when no pattern is left for them.
    pub fn paying_batches(&self, mut demand: Demand, patterns: usize, rng: &mut Rng, clock: &Clock) -> Vec<Batch> {
        let problem = self.problem;
        let tuning = &problem.tuning.setups;
        let mut batches = Vec::new();
        let price = |item: usize| {
            let as_required = tuning.required_premium * self.prices[item];
            if demand.required[item] > 0 { as_required } else { problem.items[item].worth.min(as_required) }
        };
        let prices: Vec<_> =
            (0..self.prices.len()).map(|item| price(item) * (1.0 + tuning.paying_noise * rng.f64())).collect();
        for left in (1..=patterns).rev().take_while(|_| !clock.expired()) {
            let aspired = demand.aspiring(problem);
            let next = (!aspired.is_met()).then(|| self.next(&aspired, left, &prices, rng, clock)).flatten();
            let Some(batch) = next.filter(|batch| demand.gains_by(problem, batch)) else { break };
            demand.take(problem, &batch);
            batches.push(batch);
        }
        [batches, self.batches(demand, 1, rng, clock)].concat()
    }

    /// The required items of the soonest priority, since a pattern that repeats can hold only one.
    fn open_items(&self, demand: &Demand) -> Vec<usize> {
        let priority = |item: usize| self.problem.items[item].priority;
        let soonest = demand.required_items().map(priority).min();
        demand.required_items().filter(|&item| Some(priority(item)) == soonest).collect()
    }

    /// The best of a few amounts near an even share of what is left, each of which finishes some item.
    fn next(&self, demand: &Demand, patterns: usize, prices: &[f64], rng: &mut Rng, clock: &Clock) -> Option<Batch> {
        let problem = self.problem;
        let tuning = &problem.tuning.setups;
        let items = rng.choose_multiple(self.open_items(demand), MOST_ITEMS);
        let some_stock = rng.choose_multiple(demand.available_stock(), tuning.stock_tried);
        let mut trials = Vec::new();
        for (trial, stock) in some_stock.into_iter().cycle().take(tuning.amounts_tried).enumerate() {
            let even = demand.required_area(problem) / problem.stock[stock].unit_area / patterns as f64;
            let aim = even * (AMOUNT_RANGE.start + (AMOUNT_RANGE.end - AMOUNT_RANGE.start) * rng.f64());
            let item = if rng.bool() { items[trial % items.len()] } else { items[rng.usize(..items.len())] };
            let alone = self.filler.finishing_amount(item, demand.required[item], 1, rng);
            let copies = ((alone as f64 / aim).round() as u64).max(1);
            let amount =
                self.filler.finishing_amount(item, demand.required[item], copies, rng).min(demand.on_hand(stock));
            let Some(batch) = self.filler.fill(demand, stock, amount, &items, prices, clock) else { continue };
            let rest = demand.clone().after(problem, [&batch]);
            let useful: f64 = items.iter().map(|&i| prices[i] * (demand.required[i] - rest.required[i]) as f64).sum();
            let finished = items.iter().filter(|&&item| rest.required[item] == 0).count();
            let merit = useful / batch.steering_cost(problem) * (1.0 + tuning.finishing_bonus * finished as f64);
            trials.push((merit, batch));
        }
        trials.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, batch)| batch)
    }

    /// One pattern for all that is left, cut as seldom as was found possible.
    fn finishing(&self, demand: &Demand, rng: &mut Rng, clock: &Clock) -> Option<Batch> {
        let problem = self.problem;
        let items: Vec<_> = demand.required_items().take(MOST_ITEMS).collect();
        let wanted = if problem.allows_surplus { &demand.required } else { &demand.wanted };
        let demand = &Demand { wanted: wanted.clone(), ..demand.clone() };
        let some_stock = rng.choose_multiple(demand.available_stock(), problem.tuning.setups.stock_tried);
        let on_stock = |stock: usize| {
            let least = (demand.required_area(problem) / problem.stock[stock].unit_area) as u64;
            let copies = items.iter().flat_map(|&item| (1..=MOST_COPIES).map(move |copies| (item, copies)));
            let finishing_amount =
                |(item, copies): (usize, u64)| self.filler.finishing_amount(item, demand.required[item], copies, rng);
            let mut amounts: Vec<_> = copies.map(finishing_amount).chain([least + 1]).collect();
            amounts.sort_unstable();
            amounts.dedup();
            amounts.retain(|&amount| {
                (least.max(1)..=demand.on_hand(stock)).contains(&amount)
                    && self.filler.might_finish(demand, &items, stock, amount)
            });
            let tried = PLACES_TRIED.into_iter().filter_map(|place| amounts.get(place)).chain(amounts.last());
            let mut batches =
                tried.filter_map(|&amount| self.filler.fill(demand, stock, amount, &items, &self.prices, clock));
            batches.find(|batch| demand.clone().after(problem, [batch]).is_met())
        };
        some_stock
            .into_iter()
            .filter_map(on_stock)
            .min_by(|a, b| a.steering_cost(problem).total_cmp(&b.steering_cost(problem)))
    }
}
