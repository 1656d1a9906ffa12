//! Covers a demand with few patterns: fix how often the next one is cut, and fill it against the demand divided by
//! that count.

use crate::clock::Clock;
use crate::pricing::{beam::Beam, guide::Guide};
use crate::problem::{Batch, Demand, Problem, Solution, X, Y, area};
use crate::problem::{first, lanes};
use fastrand::Rng;

const MOST_ITEMS: usize = 60;
const STOCK_TRIED: usize = 3;
const AMOUNTS_TRIED: usize = 3;
const BEAM_WIDTH: usize = 10;
/// Each item that a pattern finishes is one that no later pattern must make room for.
const FINISHING_BONUS: f64 = 0.025;

pub struct Cover<'a> {
    pub problem: &'a Problem,
    prices: Vec<f64>,
    /// For sheets.
    guide: Option<Guide>,
}

impl<'a> Cover<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let demand = Demand::whole(problem);
        let items: Vec<_> = demand.wanted_items().collect();
        let guide = (!problem.is_rolls()).then(|| Guide::for_demand(problem, &items, &demand.wanted));
        Cover { problem, prices: problem.area_prices(), guide }
    }

    /// The far end of the front: no pattern holds two items.
    pub fn one_item_each(&self, clock: &Clock) -> Solution {
        let (mut demand, mut batches) = (Demand::whole(self.problem), Vec::new());
        for item in (0..demand.required.len()).take_while(|_| !clock.expired()) {
            let mut alone = Demand { required: vec![0; demand.required.len()], ..demand.clone() };
            alone.required[item] = demand.required[item];
            for batch in first::plan(self.problem, &alone) {
                demand.take(self.problem, &batch);
                batches.push(batch);
            }
        }
        Solution::new(self.problem, batches)
    }

    /// Aims at `patterns` patterns, and takes more where those do not suffice.
    pub fn batches(&self, mut demand: Demand, patterns: usize, rng: &mut Rng, clock: &Clock) -> Vec<Batch> {
        let (problem, mut batches) = (self.problem, Vec::new());
        let noise = 0.2 * rng.f64();
        let prices: Vec<_> = self.prices.iter().map(|price| price * (1.0 + noise * rng.f64())).collect();
        while !demand.is_met() && batches.len() < patterns + 3 && !clock.expired() {
            let left = patterns.saturating_sub(batches.len());
            let last = if left <= 1 { self.finishing(&demand, rng, clock) } else { None };
            let Some(batch) = last.or_else(|| self.next(&demand, left.max(2), &prices, rng, clock)) else { break };
            demand.take(problem, &batch);
            batches.push(batch);
        }
        if !demand.is_met() {
            batches.extend(first::plan(problem, &demand));
        }
        batches
    }

    /// Covers the optional pieces that pay along with the required ones, and ends when no pattern is left for them.
    pub fn paying_batches(&self, mut demand: Demand, patterns: usize, rng: &mut Rng, clock: &Clock) -> Vec<Batch> {
        let (problem, mut batches) = (self.problem, Vec::new());
        let price = |item: usize| {
            let (by_area, worth) = (self.prices[item], problem.items[item].worth);
            if demand.required[item] > 0 { 1.5 * by_area } else { worth.min(1.5 * by_area) }
        };
        let prices: Vec<_> = (0..self.prices.len()).map(|item| price(item) * (1.0 + 0.1 * rng.f64())).collect();
        for left in (1..=patterns).rev().take_while(|_| !clock.expired()) {
            let aspired = demand.aspiring(problem);
            let next = (!aspired.is_met()).then(|| self.next(&aspired, left, &prices, rng, clock)).flatten();
            let Some(batch) = next.filter(|batch| demand.gains_by(problem, batch)) else { break };
            demand.take(problem, &batch);
            batches.push(batch);
        }
        [batches, self.batches(demand, 1, rng, clock)].concat()
    }

    fn some_stock(&self, demand: &Demand, rng: &mut Rng) -> Vec<usize> {
        rng.choose_multiple(demand.available_stock(), STOCK_TRIED)
    }

    /// The amount with which `copies` pieces on a sheet, or `copies` lanes, finish an item.
    fn finishing_amount(&self, item: usize, pieces: u64, copies: u64, rng: &mut Rng) -> u64 {
        let item = &self.problem.items[item];
        let length = item.size[if item.turns && rng.bool() { Y } else { X }] as u64;
        if self.problem.is_rolls() {
            pieces.div_ceil(copies) * length - self.problem.roll_kerf as u64
        } else {
            pieces.div_ceil(copies)
        }
    }

    /// The best of a few amounts near an even share of what is left, each of which finishes some item.
    fn next(&self, demand: &Demand, patterns: usize, prices: &[f64], rng: &mut Rng, clock: &Clock) -> Option<Batch> {
        let problem = self.problem;
        let items = rng.choose_multiple((0..prices.len()).filter(|&item| demand.required[item] > 0), MOST_ITEMS);
        let mut trials = Vec::new();
        for (trial, stock) in self.some_stock(demand, rng).into_iter().cycle().take(AMOUNTS_TRIED).enumerate() {
            let even = demand.required_area(problem) / problem.unit_area(stock) / patterns as f64;
            let (item, aim) = (items[trial % items.len()], even * (0.7 + 1.3 * rng.f64()));
            let item = if rng.bool() { item } else { items[rng.usize(..items.len())] };
            let alone = self.finishing_amount(item, demand.required[item], 1, rng);
            let copies = ((alone as f64 / aim).round() as u64).max(1);
            let amount = self.finishing_amount(item, demand.required[item], copies, rng).min(demand.on_hand(stock));
            let Some(batch) = self.fill(demand, stock, amount, &items, prices, clock) else { continue };
            let rest = demand.clone().after(problem, [&batch]);
            let useful: f64 = items.iter().map(|&i| prices[i] * (demand.required[i] - rest.required[i]) as f64).sum();
            let finished = items.iter().filter(|&&item| rest.required[item] == 0).count();
            let merit = useful / problem.cost([&batch]) * (1.0 + FINISHING_BONUS * finished as f64);
            trials.push((merit, batch));
        }
        trials.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, batch)| batch)
    }

    /// One pattern for all that is left, cut as seldom as was found possible.
    fn finishing(&self, demand: &Demand, rng: &mut Rng, clock: &Clock) -> Option<Batch> {
        let problem = self.problem;
        let items: Vec<_> = (0..self.prices.len()).filter(|&item| demand.required[item] > 0).take(MOST_ITEMS).collect();
        let demand = &Demand {
            wanted: if problem.allows_surplus { demand.required.clone() } else { demand.wanted.clone() },
            ..demand.clone()
        };
        let on_stock = |stock: usize| {
            let least = (demand.required_area(problem) / problem.unit_area(stock)) as u64;
            let copies = items.iter().flat_map(|&item| (1..=64).map(move |copies| (item, copies)));
            let mut amounts: Vec<_> =
                copies.map(|(item, copies)| self.finishing_amount(item, demand.required[item], copies, rng)).collect();
            amounts.push(least + 1);
            amounts.retain(|&amount| {
                (least.max(1)..=demand.on_hand(stock)).contains(&amount)
                    && self.might_finish(demand, &items, stock, amount)
            });
            amounts.sort_unstable();
            amounts.dedup();
            let tried = [0, 1, 2, 4, 8].into_iter().filter_map(|place| amounts.get(place)).chain(amounts.last());
            let mut batches = tried.filter_map(|&amount| self.fill(demand, stock, amount, &items, &self.prices, clock));
            batches.find(|batch| demand.clone().after(problem, [batch]).is_met())
        };

        let stock = self.some_stock(demand, &mut Rng::with_seed(items.len() as u64 ^ demand.required[items[0]]));
        stock.into_iter().filter_map(on_stock).min_by(|a, b| problem.cost([a]).total_cmp(&problem.cost([b])))
    }

    fn might_finish(&self, demand: &Demand, items: &[usize], stock: usize, amount: u64) -> bool {
        let copies = |item: usize| demand.required[item].div_ceil(amount);
        let needed =
            || items.iter().map(|&item| copies(item) as f64 * area(self.problem.items[item].size)).sum::<f64>();
        let is_exact =
            || self.problem.allows_surplus || items.iter().all(|&item| copies(item) * amount <= demand.wanted[item]);
        self.problem.is_rolls() || is_exact() && needed() <= self.problem.unit_area(stock)
    }

    fn fill(
        &self,
        demand: &Demand,
        stock: usize,
        amount: u64,
        items: &[usize],
        prices: &[f64],
        clock: &Clock,
    ) -> Option<Batch> {
        let problem = self.problem;
        let Some(guide) = &self.guide else {
            let run = lanes::best_run(problem, stock, amount, items, prices, &demand.required);
            return (!run.pieces.is_empty()).then(|| run.times(amount));
        };
        let (mut caps, mut prices) = (vec![0; prices.len()], prices.to_vec());
        for &item in items {
            let (required, covering) = (demand.required[item], demand.required[item].div_ceil(amount));
            caps[item] = if problem.allows_surplus { covering } else { covering.min(demand.wanted[item] / amount) };
            prices[item] *= (required as f64 / (caps[item] * amount) as f64).min(1.0);
        }
        let mut beam = Beam::new(problem, guide, items, &prices, &caps);
        let pattern = beam.fill(stock, 0.7 * problem.rate(), BEAM_WIDTH, 1, clock).pop()?;
        Some(pattern.times(amount))
    }
}
