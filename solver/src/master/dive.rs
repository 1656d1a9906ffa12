//! Rounds by diving: solve the program, commit to the patterns that it uses most, and price again for what is left.
//!
//! Every column here keeps within the remaining demand, so the program does not count on pieces that nobody wants.

use super::{Relaxed, simplex::Simplex};
use crate::clock::Clock;
use crate::pricing::{Round, beam::Beam, dynamic, guide::Guide};
use crate::problem::{Batch, Demand, Pattern, Problem, area};
use fastrand::Rng;
use rustc_hash::FxHashSet;
use std::sync::Arc;

const MOST_COLUMNS: usize = 600;
const SHEETS_PER_ROUND: usize = 6;
const LAYOUTS_PER_SHEET: usize = 6;
/// Rounds of pricing in each step; three times as many while the program is still above the ceiling.
const ROUNDS: usize = 4;
/// The weight of the whole order's prices against the program's duals.
const SMOOTHING: f64 = 0.6;
/// The guide is made again when this share of its items is left.
const GUIDE_LIFE: f64 = 0.85;

pub struct Dive<'a> {
    pub problem: &'a Problem,
    pub demand: Demand,
    pub columns: Vec<Arc<Pattern>>,
    /// Prices from the whole order, which steady the duals.
    pub centre: &'a [f64],
    /// The dive gives up once it cannot end at this cost or under, counted without the worth of required pieces.
    pub ceiling: f64,
    pub width: usize,
    /// Patterns that a program used, for the pool.
    pub found: Vec<Arc<Pattern>>,
}

impl Dive<'_> {
    /// The batches committed, which may leave some demand; none if the dive gave up.
    pub fn run(&mut self, rng: &mut Rng, clock: &Clock) -> Option<Vec<Batch>> {
        let (problem, shortage_prices) = (self.problem, self.problem.shortage_prices());
        let (mut committed, mut guide, mut guided_items) = (Vec::new(), None, 0);
        loop {
            let items: Vec<_> = self.demand.wanted_items().collect();
            if items.is_empty() || clock.expired() {
                return Some(committed);
            }
            if guide.is_none() || (items.len() as f64) < GUIDE_LIFE * guided_items as f64 {
                (guide, guided_items) = (Some(Guide::for_demand(problem, &items, &self.demand.wanted)), items.len());
            }
            let mut simplex = Simplex::new(problem, &self.demand, &shortage_prices);
            let relaxed = self.generate(&mut simplex, guide.as_ref()?, &items, rng, clock);
            let mut used: Vec<_> =
                self.columns.iter().cloned().zip(relaxed.lots.iter().copied()).filter(|c| c.1 > 1e-4).collect();
            self.found.extend(used.iter().map(|(pattern, _)| pattern.clone()));
            if relaxed.objective > self.ceiling + 1e-4 * problem.cost_scale() {
                return None;
            }
            let chosen = self.choose(&mut used, &relaxed, rng);
            if chosen.is_empty() {
                return Some(committed);
            }
            for batch in chosen {
                let amount = batch.amount.min(batch.pattern.repeats_within(&self.demand.wanted));
                self.commit(batch.pattern.times(amount.min(self.demand.on_hand(batch.pattern.stock))), &mut committed);
            }
            self.keep_useful_columns(&relaxed);
        }
    }

    fn commit(&mut self, batch: Batch, committed: &mut Vec<Batch>) {
        self.ceiling -= self.problem.cost([&batch]);
        for &(item, count) in &batch.pattern.counts {
            let optional = (count * batch.amount).saturating_sub(self.demand.required[item]);
            self.ceiling += self.problem.items[item].worth * optional as f64;
        }
        self.demand.take(self.problem, &batch);
        committed.push(batch);
    }

    /// All whole sheets of the program's solution, or else one sheet of a pattern that it nearly uses whole.
    fn choose(&self, used: &mut [(Arc<Pattern>, f64)], relaxed: &Relaxed, rng: &mut Rng) -> Vec<Batch> {
        let whole = |lots: f64| (lots + 1e-4) as u64;
        if used.iter().any(|&(_, lots)| whole(lots) > 1) {
            let spare = 0.5 * rng.f64();
            return used.iter().map(|(pattern, lots)| pattern.times(whole((lots - spare).max(0.0)))).collect();
        }
        let merit = |(pattern, lots): &(Arc<Pattern>, f64)| {
            let fill = pattern.value(self.centre) / self.problem.stock[pattern.stock].cost;
            lots * (1.0 + 0.3 * rng.f64()) * fill.min(1.0).powi(4)
        };
        let best = used.iter().map(merit).zip(used.iter()).max_by(|a, b| a.0.total_cmp(&b.0));
        let pays = |pattern: &Pattern| pattern.value(&relaxed.prices) > 0.0;
        best.iter().filter(|(_, (pattern, _))| pays(pattern)).map(|(_, (pattern, _))| pattern.times(1)).collect()
    }

    /// Clips the columns that are nearly in the basis to the new demand, and drops the worst.
    fn keep_useful_columns(&mut self, relaxed: &Relaxed) {
        let (demand, mut known) = (&self.demand, FxHashSet::default());
        let loss = |pattern: &Pattern| 1.0 - pattern.value(&relaxed.prices) / relaxed.costs[pattern.stock];
        let within =
            self.columns.iter().filter(|pattern| demand.on_hand(pattern.stock) > 0).filter_map(|pattern| match pattern
                .repeats_within(&demand.wanted)
            {
                0 => (loss(pattern) < 1e-6).then(|| (0.0, pattern.clipped(|item| demand.wanted[item]))),
                _ => Some((loss(pattern), pattern.clone())),
            });
        let mut ranked: Vec<_> =
            within.filter(|(_, pattern)| !pattern.pieces.is_empty() && known.insert(pattern.key)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.columns = ranked.into_iter().take(MOST_COLUMNS).map(|(_, pattern)| pattern).collect();
    }

    fn generate(
        &mut self,
        simplex: &mut Simplex,
        guide: &Guide,
        items: &[usize],
        rng: &mut Rng,
        clock: &Clock,
    ) -> Relaxed {
        self.columns.iter().for_each(|pattern| simplex.add(pattern));
        let mut known: FxHashSet<_> = self.columns.iter().map(|pattern| pattern.key).collect();
        let (mut relaxed, mut misses) = (simplex.solve(), 0);
        for round in 0.. {
            let is_covered = relaxed.objective <= self.ceiling
                && items.iter().all(|&i| relaxed.prices[i] < 10.0 * self.problem.cost_scale());
            if misses == 2 || clock.expired() || round >= ROUNDS * if is_covered { 1 } else { 3 } {
                break;
            }
            let weight = if misses == 0 { SMOOTHING } else { 0.0 };
            let blend = |(centre, dual): (&f64, &f64)| weight * centre + (1.0 - weight) * dual;
            let prices: Vec<_> = self.centre.iter().zip(&relaxed.prices).map(blend).collect();
            let before = self.columns.len();
            for pattern in self.price(&prices, guide, items, rng, clock) {
                let gains = pattern.value(&relaxed.prices) > relaxed.costs[pattern.stock] * (1.0 + 1e-6);
                if gains && known.insert(pattern.key) {
                    simplex.add(&pattern);
                    self.columns.push(pattern);
                }
            }
            if self.columns.len() == before {
                misses += 1;
            } else {
                (relaxed, misses) = (simplex.solve(), 0);
            }
        }
        relaxed
    }

    fn price(&self, prices: &[f64], guide: &Guide, items: &[usize], rng: &mut Rng, clock: &Clock) -> Vec<Arc<Pattern>> {
        let (problem, caps) = (self.problem, &self.demand.wanted);
        let mut stock: Vec<_> = self.demand.available_stock().collect();
        rng.shuffle(&mut stock);
        let mut patterns = Vec::new();
        let sheet_area = area(problem.largest_room());
        let is_plentiful = |item: &&usize| caps[**item] as f64 * area(problem.items[**item].size) >= 0.5 * sheet_area;
        // The dynamic program ignores the demand, so it pays only while most items are plentiful.
        if items.iter().filter(is_plentiful).count() * 2 > items.len() {
            let prices: Vec<_> =
                prices.iter().zip(caps).map(|(&price, &cap)| if cap > 0 { price } else { 0.0 }).collect();
            let first_axis = rng.choice(problem.rules.first_axes()).copied().unwrap_or_default();
            let effort = dynamic::Effort {
                stages: problem.rules.stages.min(4),
                first_axis,
                most_cells: 4096,
                round: Round::Up,
                layouts: 4,
            };
            if let Some(dynamic::Priced { layouts, .. }) = dynamic::price(problem, &prices, &stock, effort, clock) {
                patterns.extend(layouts.tops.iter().map(|&top| layouts.pattern(problem, top, caps)));
            }
        }
        let areas = |item: usize| caps[item] as f64 * area(problem.items[item].size);
        let value: f64 = items.iter().map(|&item| caps[item] as f64 * prices[item]).sum();
        let rate = value / items.iter().map(|&item| areas(item)).sum::<f64>();
        let mut beam = Beam::new(problem, guide, items, prices, caps);
        for &stock in stock.iter().take(SHEETS_PER_ROUND) {
            let rate = rate * (0.95 + 0.1 * rng.f64());
            patterns.extend(beam.fill(stock, rate, self.width, LAYOUTS_PER_SHEET, clock));
        }
        patterns
    }
}
