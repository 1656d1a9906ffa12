//! Rounds by diving: solve the program, commit to the patterns that it uses most, and price again for what is left.
//!
//! Every column here keeps within the remaining demand, so the program does not count on pieces that nobody wants. It
//! costs what it would in the tallest book that the demand allows, and is committed in such books.

use super::{Relaxed, root::blend, simplex::Simplex};
use crate::clock::Clock;

use crate::problem::{Batch, Demand, Pattern, Pricer, Problem, Wanted};
use crate::tolerance;
use fastrand::Rng;
use rustc_hash::FxHashMap;
use std::sync::Arc;

const MOST_COLUMNS: usize = 600;
/// Each limited stock is a row of the program, so a rack of remnants is sampled.
const MOST_STOCK_ROWS: usize = 60;

/// A step ends after this many rounds without a new column.
const MOST_MISSES: usize = 2;

/// In dearest sheets: an item at this price is still missing.
const MISSING_PRICE: f64 = 10.0;

/// How strongly the choice prefers a well filled sheet.
const FILL_POWER: i32 = 4;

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

/// A pattern that the program uses.
struct Use {
    pattern: Arc<Pattern>,
    book: u64,
    books: f64,
}

impl Dive<'_> {
    /// The batches committed, which may leave some demand; none if the dive gave up.
    pub fn run(&mut self, rng: &mut Rng, clock: &Clock) -> Option<Vec<Batch>> {
        let problem = self.problem;
        let shortage_prices = problem.shortage_prices();
        self.sample_stock(rng);
        let mut committed = Vec::new();
        let mut pricer = problem.form.pricer(problem)?;
        loop {
            let items: Vec<_> = self.demand.wanted_items().collect();
            if items.is_empty() || clock.expired() {
                return Some(committed);
            }

            let mut simplex = Simplex::new(problem, &self.demand, &shortage_prices);
            let relaxed = self.generate(&mut simplex, &mut *pricer, &items, rng, clock);
            let used = self.used(&relaxed);
            self.found.extend(used.iter().map(|one| one.pattern.clone()));
            if relaxed.objective > self.ceiling + tolerance::DIVE_WHOLE_LOTS * problem.cost_scale {
                return None;
            }
            let chosen = self.choose(&used, &relaxed, rng);
            if chosen.is_empty() {
                return Some(committed);
            }
            for Batch { pattern, amount } in chosen {
                let possible = pattern.repeats_within(&self.demand.wanted).min(self.demand.on_hand(pattern.stock));
                committed.push(self.commit(pattern.times(amount.min(possible))));
            }
            self.keep_useful_columns(&relaxed);
        }
    }

    fn sample_stock(&mut self, rng: &mut Rng) {
        let demand = &mut self.demand;
        let mut limited: Vec<_> = demand.available_stock().filter(|&stock| demand.supply[stock].is_some()).collect();
        if limited.len() > MOST_STOCK_ROWS {
            rng.shuffle(&mut limited);
            limited.sort_by_key(|&stock| self.problem.stock[stock].goes_first);
            for &stock in &limited[MOST_STOCK_ROWS..] {
                demand.supply[stock] = Some(0);
            }
            self.columns.retain(|pattern| demand.on_hand(pattern.stock) > 0);
        }
    }

    fn used(&self, relaxed: &Relaxed) -> Vec<Use> {
        let used = self.columns.iter().zip(&relaxed.lots).filter(|(_, lots)| **lots > tolerance::DIVE_WHOLE_LOTS);
        let in_books = |(pattern, lots): (&Arc<Pattern>, &f64)| {
            let book = pattern.book_within(self.problem, &self.demand);
            Use { pattern: pattern.clone(), book, books: lots / book as f64 }
        };
        used.map(in_books).collect()
    }

    fn commit(&mut self, batch: Batch) -> Batch {
        self.ceiling -= batch.steering_cost(self.problem);
        for &(item, count) in &batch.pattern.counts {
            let optional = (count * batch.amount).saturating_sub(self.demand.required[item]);
            self.ceiling += self.problem.items[item].worth * optional as f64;
        }
        self.demand.take(self.problem, &batch);
        batch
    }

    /// All whole books of the program's solution, or else one book of a pattern that it nearly uses whole.
    fn choose(&self, used: &[Use], relaxed: &Relaxed, rng: &mut Rng) -> Vec<Batch> {
        let tuning = &self.problem.tuning.dive;
        let whole = |books: f64| (books + tolerance::DIVE_WHOLE_LOTS) as u64;
        if used.iter().any(|one| whole(one.books) > 1) {
            let spare = tuning.spare_books * rng.f64();
            return used.iter().map(|one| one.pattern.times(one.book * whole((one.books - spare).max(0.0)))).collect();
        }
        let merit = |one: &Use| {
            let fill = one.pattern.value(self.centre) / one.pattern.cost_within(self.problem, &self.demand);
            one.books * one.book as f64 * (1.0 + tuning.choice_noise * rng.f64()) * fill.min(1.0).powi(FILL_POWER)
        };
        let best = used.iter().map(merit).zip(used).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, one)| one);
        let paying = best.filter(|one| one.pattern.value(&relaxed.prices) > 0.0);
        paying.iter().map(|one| one.pattern.times(one.book)).collect()
    }

    /// The share of its cost that the pattern fails to earn.
    fn loss(&self, pattern: &Pattern, relaxed: &Relaxed) -> f64 {
        let cost = pattern.cost_within(self.problem, &self.demand) + relaxed.premiums[pattern.stock];
        1.0 - pattern.value(&relaxed.prices) / cost
    }

    /// Clips the columns that are nearly in the basis to the new demand, and drops the worst.
    fn keep_useful_columns(&mut self, relaxed: &Relaxed) {
        let wanted = &self.demand.wanted;
        let within = |pattern: &Arc<Pattern>| {
            if pattern.repeats_within(wanted) > 0 {
                return Some((self.loss(pattern, relaxed), pattern.clone()));
            }
            let cost = pattern.steering_cost(self.problem) + relaxed.premiums[pattern.stock];
            let is_basic = pattern.value(&relaxed.prices) > cost * (1.0 - tolerance::DIVE_COLUMN_GAIN);
            Some((0.0, is_basic.then(|| self.problem.clipped(pattern, |item| wanted[item]))??))
        };
        let on_hand = self.columns.iter().filter(|pattern| self.demand.on_hand(pattern.stock) > 0);
        let mut ranked: Vec<_> = on_hand.filter_map(within).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut known = rustc_hash::FxHashSet::default();
        let distinct = ranked.into_iter().map(|(_, pattern)| pattern).filter(|pattern| known.insert(pattern.key));
        self.columns = distinct.take(MOST_COLUMNS).collect();
    }

    fn generate(
        &mut self,
        simplex: &mut Simplex,
        pricer: &mut dyn Pricer,
        items: &[usize],
        rng: &mut Rng,
        clock: &Clock,
    ) -> Relaxed {
        let problem = self.problem;
        let tuning = &problem.tuning.dive;
        let mut known_costs = FxHashMap::default();
        for (place, pattern) in self.columns.iter().enumerate() {
            // The best columns of the step before lead near the optimum in few and cheap pivots.
            if place == (tuning.first_columns_per_item * items.len() as f64) as usize {
                simplex.solve();
            }
            let cost = pattern.cost_within(problem, &self.demand);
            simplex.add(pattern, cost);
            known_costs.insert(pattern.key, cost);
        }
        let mut relaxed = simplex.solve();
        let mut misses = 0;
        for round in 0.. {
            let is_missing = |&item: &usize| relaxed.prices[item] >= MISSING_PRICE * problem.cost_scale;
            let is_covered = relaxed.objective <= self.ceiling && !items.iter().any(is_missing);
            let rounds = if is_covered { tuning.rounds } else { tuning.rounds_above_ceiling };
            if misses == MOST_MISSES || clock.expired() || round >= rounds {
                break;
            }
            let prices = blend(self.centre, &relaxed.prices, if misses == 0 { tuning.smoothing } else { 0.0 });
            let before = self.columns.len();
            for pattern in self.price(&prices, pricer, rng, clock) {
                let cost = pattern.cost_within(problem, &self.demand);
                let is_new = known_costs.get(&pattern.key).is_none_or(|&known| cost < known);
                if is_new && self.loss(&pattern, &relaxed) < -tolerance::DIVE_COLUMN_GAIN {
                    known_costs.insert(pattern.key, cost);
                    simplex.add(&pattern, cost);
                    self.columns.push(pattern);
                }
            }
            if self.columns.len() == before {
                misses += 1;
            } else {
                relaxed = simplex.solve();
                misses = 0;
            }
        }
        relaxed
    }

    fn price(&self, prices: &[f64], pricer: &mut dyn Pricer, rng: &mut Rng, clock: &Clock) -> Vec<Arc<Pattern>> {
        let problem = self.problem;
        let mut stock: Vec<_> = self.demand.available_stock().collect();
        rng.shuffle(&mut stock);
        let first_axis = rng.choice(problem.rules.first_axes()).copied().unwrap_or_default();

        let mut patterns = Vec::new();
        for book in self.demand.books_to_try(problem, rng) {
            let caps: Vec<_> = self.demand.wanted.iter().map(|wanted| wanted / book).collect();
            let wanted = Wanted {
                demand: &self.demand,
                prices,
                caps: &caps,
                stock: &stock,
                first_axis,
                book,
                width: self.width,
            };
            patterns.extend(pricer.patterns(&wanted, rng, clock));
        }
        patterns
    }
}
