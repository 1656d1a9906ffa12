//! Column generation on the whole order. It yields the bound, prices for the search, and a first pool of patterns.
//!
//! Pricing starts cheap and grows exact as the program converges. It is done at a point between the program's duals
//! and the best prices so far (Wentges 1997, doi:10.1111/j.1475-3995.1997.tb00071.x), which saves most rounds.

use super::Relaxed;
use super::lp::{Master, lot_cost};
use crate::bound::{Certificate, Terms};
use crate::clock::Clock;
use crate::problem::{Column, Demand, Depth, Pattern, Priced, Pricing, Problem};
use crate::tolerance;
use std::sync::Arc;

/// Ends a run that a step budget, not a clock, must bound.
const MOST_ROUNDS: u64 = 600;
const ROUNDS_PER_STEP: u64 = 40;
/// The same, where the pricing keeps to the demand on sheets, which is far slower.
const SLOW_ROUNDS_PER_STEP: u64 = 2;
/// A round of the dynamic program may take from microseconds to a second, so a step also allows only so many blocks.
const BLOCKS_PER_STEP: u64 = 1_000_000;
/// The last rounds, and the time after this share, go to the pricing that proves.
const PROVING_ROUNDS: u64 = 10;
/// A cheap pricing hands over to the next when it can gain less than this share of the cost.
const HANDOVER_GAP: f64 = 5e-4;
/// The weight of the best prices against the duals, for each thread.
const SMOOTHING_WEIGHTS: [f64; 6] = [0.7, 0.3, 0.85, 0.5, 0.93, 0.15];

pub struct Root<'a> {
    problem: &'a Problem,
    pub master: Master<'a>,
    /// The pricings to run in turn.
    pub depths: Vec<Depth>,
    /// The stock that is priced. Certificates hold for plans that use no other.
    pub stock: Vec<usize>,
    /// Where the next run starts.
    pub prices: Vec<f64>,
    /// Made by the pricing, in all runs so far.
    pub blocks: u64,
}

/// The blocks that a phase may make. They stand for its time where steps are counted.
pub fn allowed_blocks(clock: &Clock) -> u64 {
    clock.steps.map_or(u64::MAX, |steps| steps * BLOCKS_PER_STEP)
}

pub struct Outcome {
    pub relaxed: Option<Relaxed>,
    /// The best prices found.
    pub prices: Vec<f64>,
    pub certificate: Option<Certificate>,
}

/// How far one run has come.
struct Run {
    depth: usize,
    /// The best bound of this depth's pricing, proven or not.
    estimate: f64,
    proven: f64,
    smooths: bool,
}

impl Run {
    fn enter(&mut self, depth: usize) {
        self.depth = depth;
        self.estimate = f64::NEG_INFINITY;
    }
}

impl<'a> Root<'a> {
    pub fn new(problem: &'a Problem, patterns: impl IntoIterator<Item = Arc<Pattern>>) -> Self {
        let mut master = Master::new(problem);
        for pattern in patterns {
            master.add(Column::of(problem, &pattern));
        }
        let stock = Demand::whole(problem).available_stock().collect();
        Root { problem, master, depths: problem.form.depths(problem), stock, prices: problem.area_prices(), blocks: 0 }
    }

    /// The real patterns among the master's columns.
    pub fn patterns(&self) -> impl Iterator<Item = Arc<Pattern>> {
        self.master.columns.iter().filter_map(|column| column.pattern.clone())
    }

    /// The real patterns that this solution uses, with their lots.
    pub fn used(&self, relaxed: &Relaxed) -> Vec<(Arc<Pattern>, f64)> {
        let used = self.master.columns.iter().zip(&relaxed.lots).filter(|(_, lots)| **lots > tolerance::UNUSED_LOTS);
        used.filter_map(|(column, &lots)| Some((column.pattern.clone()?, lots))).collect()
    }

    /// Solves the program under these terms. `suffices` sees each better certificate and the program's objective,
    /// and may end the run.
    pub fn solve(&mut self, terms: &Terms, clock: &Clock, suffices: &dyn Fn(&Certificate, f64) -> bool) -> Outcome {
        let problem = self.problem;
        let time = &problem.tuning.time;
        self.master.restrict(terms);
        let last_depth = self.depths.len() - 1;
        let mut outcome = Outcome { relaxed: None, prices: self.prices.clone(), certificate: None };
        let mut run = Run { depth: 0, estimate: f64::NEG_INFINITY, proven: f64::NEG_INFINITY, smooths: true };
        let cheap_clock = clock.share(time.cheap_pricing);
        let rounds = self.most_rounds(clock);
        let blocks_before = self.blocks;
        for round in 0..rounds {
            let share_spent = (self.blocks - blocks_before) as f64 / allowed_blocks(clock) as f64;
            if share_spent >= 1.0 && outcome.certificate.is_some() {
                break;
            }
            let Some(relaxed) = self.master.solve(clock) else { break };
            let must_prove =
                cheap_clock.expired() || share_spent > time.cheap_pricing || round + PROVING_ROUNDS > rounds;
            if run.depth < last_depth && must_prove {
                run.enter(last_depth);
            }
            let depth = self.depths[run.depth].clone();
            let points = points(&outcome.prices, &relaxed.prices, run.smooths, clock.tasks() / depth.first_axes.len());
            let relaxed = outcome.relaxed.insert(relaxed);
            let Some(found) = self.price(&points, &depth, clock) else { break };
            let mut has_grown = false;
            let mut is_done = false;
            for (prices, Priced { capacities, is_net, columns, blocks }) in points.into_iter().zip(found) {
                self.blocks += blocks;
                for column in columns {
                    if self.master.gains_by(&column, relaxed, tolerance::COLUMN_GAIN) && self.master.add(column) {
                        has_grown = true;
                    }
                }
                let certificate = Certificate { prices, capacities, is_net };
                let peak = certificate.bound(problem, terms, 0.0);
                if peak.value > run.estimate && peak.factor > 0.0 {
                    run.estimate = peak.value;
                    outcome.prices = certificate.prices.iter().map(|price| price * peak.factor).collect();
                }
                if depth.proves && (peak.value > run.proven || certificate.proves_shortage(problem)) {
                    run.proven = peak.value;
                    let certificate = outcome.certificate.insert(certificate.bounded_by_demand(problem));
                    is_done = is_done || suffices(certificate, relaxed.objective);
                }
            }
            let gap = (relaxed.objective - run.estimate) / self.spent(relaxed).max(problem.cost_scale);
            let small_gap = if run.depth == last_depth { tolerance::CONVERGED } else { HANDOVER_GAP };
            let has_converged = gap < small_gap || !has_grown && !run.smooths;
            run.smooths = has_grown || has_converged;
            if is_done || has_converged && run.depth == last_depth {
                break;
            } else if has_converged {
                run.enter(run.depth + 1);
            }
        }
        outcome
    }

    fn most_rounds(&self, clock: &Clock) -> u64 {
        let is_slow = self.depths.iter().any(|depth| depth.is_slow);
        let per_step = if is_slow { SLOW_ROUNDS_PER_STEP } else { ROUNDS_PER_STEP };
        clock.steps.map_or(MOST_ROUNDS, |steps| steps.saturating_mul(per_step).min(MOST_ROUNDS))
    }

    fn spent(&self, relaxed: &Relaxed) -> f64 {
        let cost = |column: &Column| lot_cost(self.problem, column.stock) + relaxed.premiums[column.stock].max(0.0);
        self.master.columns.iter().zip(&relaxed.lots).map(|(column, lots)| cost(column) * lots).sum()
    }

    /// Prices each point along each first axis. None if the clock runs out.
    fn price(&self, points: &[Vec<f64>], depth: &Depth, clock: &Clock) -> Option<Vec<Priced>> {
        let (problem, stock) = (self.problem, &self.stock);
        let axes = depth.first_axes;
        let tasks = points.len() * axes.len();
        let task_clock = Clock { threads: (clock.threads / tasks).max(1), ..*clock };
        let results = clock.parallel(tasks, |task| {
            let prices = &points[task / axes.len()];
            let first_axis = axes[task % axes.len()];
            let pricing = Pricing { prices, stock, depth, first_axis, book: problem.tallest_book() };
            problem.form.price(problem, &pricing, &task_clock)
        });
        let mut results = results.into_iter().collect::<Option<Vec<_>>>()?.into_iter();
        (0..points.len()).map(|_| results.by_ref().take(axes.len()).reduce(merged)).collect()
    }
}

fn merged(mut all: Priced, more: Priced) -> Priced {
    for (capacity, other) in all.capacities.iter_mut().zip(more.capacities) {
        *capacity = capacity.max(other);
    }
    all.columns.extend(more.columns);
    all.blocks += more.blocks;
    all
}

/// Up to `count` price vectors. Without smoothing, the first is the duals themselves.
fn points(centre: &[f64], duals: &[f64], smooths: bool, count: usize) -> Vec<Vec<f64>> {
    let mut weights = SMOOTHING_WEIGHTS[..count.clamp(1, SMOOTHING_WEIGHTS.len())].to_vec();
    if !smooths {
        weights[0] = 0.0;
    }
    weights.into_iter().map(|weight| blend(centre, duals, weight)).collect()
}

pub fn blend(centre: &[f64], duals: &[f64], weight: f64) -> Vec<f64> {
    centre.iter().zip(duals).map(|(centre, dual)| weight * centre + (1.0 - weight) * dual).collect()
}
