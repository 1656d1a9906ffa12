//! A dive that repairs itself. It commits to patterns while the program of the rest stays under a ceiling, one step
//! below the best plan. When it no longer does, some committed patterns are released, and the dive goes on. They are
//! drawn at random: releasing those that lose most at the program's prices leads back to the same dead end.
//!
//! The simplex keeps its basis throughout, so a move costs far less than a new program.

use super::knapsack::Knapsack;
use crate::bound::cost_step;
use crate::clock::Clock;
use crate::geometry::mix;
use crate::incumbent::Incumbent;
use crate::master::{Relaxed, simplex::Simplex};
use crate::problem::{Batch, Demand, Pattern, Problem, Solution};
use crate::tolerance;
use fastrand::Rng;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Items and limited stock: the simplex is dense in these.
const MOST_ROWS: usize = 600;
/// What one entry of the knapsack's table takes. The dive starts only if it has time to price this often for each bar.
const SECONDS_PER_ENTRY: f64 = 2e-10;
const PRICINGS_PER_BAR: f64 = 2.0;
/// After this many moves the simplex is built again, from so many columns for each row.
const MOVES_PER_BASIS: u64 = 300;
const MOVES_PER_STEP: u64 = 30;
/// The random share in a column's cost, which breaks the many ties of the dual simplex.
const COST_NOISE: f64 = 5e-5;

/// `patterns` are those known so far, the best first.
pub fn improve(incumbent: &Incumbent, patterns: &[Arc<Pattern>], seed: u64, clock: &Clock) {
    let problem = incumbent.problem;
    let demand = Demand::whole(problem);
    let rows = problem.items.len() + problem.stock.iter().filter(|stock| stock.supply.is_some()).count();
    let pricings = PRICINGS_PER_BAR * incumbent.best().batches.len() as f64;
    let is_affordable = clock.affords(pricings * SECONDS_PER_ENTRY * Knapsack::entries(problem));
    let costs = demand.available_stock().map(|stock| problem.stock[stock].cost).collect();
    let Some(step) = cost_step(costs).filter(|_| rows <= MOST_ROWS && is_affordable) else { return };
    // Dives side by side would lower each other's ceiling, and a budget of steps must give the same plan each time.
    let dives = if clock.steps.is_some() { 1 } else { clock.threads };
    clock.parallel(dives, |number| {
        let mut dive = RepairingDive {
            problem,
            incumbent,
            step,
            rng: Rng::with_seed(mix(seed) ^ number as u64),
            committed: Vec::new(),
            demand: demand.clone(),
            simplex: Simplex::new(problem, &demand, &problem.shortage_prices()),
            columns: Vec::new(),
            known: FxHashSet::default(),
        };
        dive.run(patterns.to_vec(), problem.tuning.bars.columns_per_row * rows, clock);
    });
}

struct RepairingDive<'a> {
    problem: &'a Problem,
    incumbent: &'a Incumbent<'a>,
    /// Every plan's cost is a multiple of this.
    step: f64,
    rng: Rng,
    committed: Vec<Batch>,
    /// What the committed batches leave.
    demand: Demand,
    simplex: Simplex,
    columns: Vec<Arc<Pattern>>,
    known: FxHashSet<u64>,
}

impl RepairingDive<'_> {
    fn run(&mut self, mut patterns: Vec<Arc<Pattern>>, most_columns: usize, clock: &Clock) {
        let moves = clock.steps.map_or(u64::MAX, |steps| steps.saturating_mul(MOVES_PER_STEP));
        for _ in 0..moves.div_ceil(MOVES_PER_BASIS) {
            patterns.truncate(most_columns);
            self.rebuild(patterns);
            let Some(relaxed) = self.make_moves(clock) else { return };
            patterns = std::mem::take(&mut self.columns);
            patterns.sort_by(|a, b| self.loss(a, &relaxed).total_cmp(&self.loss(b, &relaxed)));
        }
    }

    /// The last program, or none if the dive is over.
    fn make_moves(&mut self, clock: &Clock) -> Option<Relaxed> {
        let mut last = None;
        for _ in 0..MOVES_PER_BASIS {
            if clock.expired() || self.incumbent.is_settled() {
                return None;
            }
            let Some(relaxed) = self.relax(clock) else { break };
            if self.is_under_ceiling(&relaxed) {
                self.commit(&relaxed)?;
            } else {
                self.release()?;
            }
            last = Some(relaxed);
        }
        last
    }

    /// The simplex is never refactored, and gathers errors.
    fn rebuild(&mut self, patterns: Vec<Arc<Pattern>>) {
        self.simplex = Simplex::new(self.problem, &Demand::whole(self.problem), &self.problem.shortage_prices())
            .with_nothing_cut();
        self.columns.clear();
        self.known.clear();
        let best = self.incumbent.best();
        let in_use: Vec<_> = best.batches.iter().chain(&self.committed).map(|batch| batch.pattern.clone()).collect();
        for pattern in in_use.into_iter().chain(patterns) {
            self.add(pattern);
        }
    }

    fn add(&mut self, pattern: Arc<Pattern>) {
        if self.known.insert(pattern.key) {
            let noise = COST_NOISE * self.rng.f64();
            self.simplex.add(&pattern, pattern.steering_cost(self.problem) * (1.0 - noise));
            self.columns.push(pattern);
        }
    }

    fn loss(&self, pattern: &Pattern, relaxed: &Relaxed) -> f64 {
        pattern.steering_cost(self.problem) + relaxed.premiums[pattern.stock] - pattern.value(&relaxed.prices)
    }

    fn is_under_ceiling(&self, relaxed: &Relaxed) -> bool {
        let ceiling = self.problem.steering_cost(&self.incumbent.best().batches) - self.step;
        let cost = self.problem.steering_cost(&self.committed) + relaxed.objective;
        cost <= ceiling + tolerance::DIVE_WHOLE_LOTS * self.problem.cost_scale
    }

    /// The program of what the committed batches leave. None if the simplex fails.
    fn relax(&mut self, clock: &Clock) -> Option<Relaxed> {
        self.demand = Demand::whole(self.problem).after(self.problem, &self.committed);
        let mut relaxed = self.simplex.solve_for(&self.demand, clock)?;
        for round in 0..self.problem.tuning.bars.most_rounds {
            let is_enough = round > 0 && self.is_under_ceiling(&relaxed);
            if is_enough || !self.price(&relaxed, clock) {
                break;
            }
            relaxed = self.simplex.solve();
        }
        Some(relaxed)
    }

    /// Returns whether it found a column.
    fn price(&mut self, relaxed: &Relaxed, clock: &Clock) -> bool {
        let problem = self.problem;
        let Some(knapsack) = Knapsack::new(problem, &relaxed.prices, &self.demand.wanted, clock) else { return false };
        let on_hand: Vec<_> = self.demand.available_stock().collect();
        let before = self.columns.len();
        for &stock in &on_hand {
            let cost = problem.stock[stock].steering_cost() + relaxed.premiums[stock];
            for items in knapsack.fillings(stock, on_hand.len()) {
                let value: f64 = items.iter().map(|&item| relaxed.prices[item]).sum();
                if value > cost * (1.0 + tolerance::DIVE_COLUMN_GAIN)
                    && let Some(pattern) = super::pattern(problem, stock, &items)
                {
                    self.add(pattern);
                }
            }
        }
        self.columns.len() > before
    }

    /// Commits to a pattern that the program uses much. None if there is no such pattern.
    fn commit(&mut self, relaxed: &Relaxed) -> Option<()> {
        let demand = &self.demand;
        let is_of_use = |(pattern, lots): &(&Arc<Pattern>, &f64)| {
            **lots > tolerance::DIVE_WHOLE_LOTS
                && demand.on_hand(pattern.stock) > 0
                && pattern.items().any(|item| demand.wanted[item] > 0)
        };
        let used = self.columns.iter().zip(&relaxed.lots).filter(is_of_use);
        let merits = used.map(|(pattern, &lots)| {
            (lots * (1.0 + self.problem.tuning.bars.choice_noise * self.rng.f64()), pattern, lots)
        });
        let (_, pattern, lots) = merits.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let pattern = self.problem.clipped(pattern, |item| demand.wanted[item])?;
        // One bar of a long run stays open, which leaves the end of the dive a choice.
        let amount = (lots as u64).saturating_sub(1).max(1);
        let possible = pattern.repeats_within(&demand.wanted).min(demand.on_hand(pattern.stock));
        let batch = pattern.times(amount.min(possible));
        self.demand.take(self.problem, &batch);
        self.committed.push(batch);
        if self.demand.is_met() {
            self.incumbent.offer(Solution::new(self.problem, self.committed.clone()));
        }
        Some(())
    }

    /// None if nothing is committed: the program of the whole order is then above the ceiling.
    fn release(&mut self) -> Option<()> {
        let kept = self
            .committed
            .len()
            .checked_sub(1)?
            .saturating_sub(self.rng.usize(..self.problem.tuning.bars.most_released));
        self.rng.shuffle(&mut self.committed);
        self.committed.truncate(kept);
        Some(())
    }
}
