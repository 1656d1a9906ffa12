//! Column generation on the whole order. It yields the bound, prices for the search, and a first pool of patterns.
//!
//! Pricing starts cheap and grows exact as the program converges. It is done at a point between the program's duals
//! and the best prices so far (Wentges 1997, doi:10.1111/j.1475-3995.1997.tb00071.x), which saves most rounds.

use super::bound::{Certificate, SEARCH_COST};
use super::knapsack;
use super::{Column, Relaxed, lp::Master};
use crate::clock::Clock;
use crate::pricing::{Round, dynamic};
use crate::problem::{Demand, Pattern, Problem, Rules, Y};
use std::sync::Arc;

const MOST_CELLS: usize = 4096;
const LAYOUTS_PER_SHEET: usize = 8;
/// Ends a run that a step budget, not a clock, must bound.
const MOST_ROUNDS: usize = 600;
/// A cheap pricing hands over to the next when it can gain less than this share of the cost.
const HANDOVER_GAP: f64 = 5e-4;
const FINAL_GAP: f64 = 2e-7;

/// What one pricing found.
#[derive(Default)]
pub struct Found {
    /// The most that a lot of each stock holds, as far as this pricing can see.
    pub capacities: Vec<f64>,
    /// Each with its real pattern, which may hold less.
    pub columns: Vec<(Column, Arc<Pattern>)>,
}

pub struct Root<'a> {
    pub master: Master<'a>,
    /// The real pattern of each of the master's columns.
    pub patterns: Vec<Arc<Pattern>>,
}

pub struct Outcome {
    pub relaxed: Option<Relaxed>,
    /// The best prices found.
    pub prices: Vec<f64>,
    pub certificate: Option<Certificate>,
}

impl<'a> Root<'a> {
    pub fn new(problem: &'a Problem, patterns: impl IntoIterator<Item = Arc<Pattern>>) -> Self {
        let mut root = Root { master: Master::new(problem), patterns: Vec::new() };
        for pattern in patterns {
            root.add(Column::of(problem, &pattern), pattern);
        }
        root
    }

    fn add(&mut self, column: Column, pattern: Arc<Pattern>) -> bool {
        let is_new = self.master.add(column);
        self.patterns.extend(is_new.then_some(pattern));
        is_new
    }

    /// Solves the program of `problem`, which may have less stock than the one that the root was made for.
    /// `suffices` sees each better certificate and the program's objective, and may end the run.
    pub fn solve(&mut self, problem: &Problem, clock: &Clock, suffices: &dyn Fn(&Certificate, f64) -> bool) -> Outcome {
        self.master.restrict(problem);
        let depths = depths(problem);
        let mut outcome = Outcome { relaxed: None, prices: problem.area_prices(), certificate: None };
        let (mut level, mut estimate, mut proven, mut smoothing) = (0, f64::NEG_INFINITY, f64::NEG_INFINITY, true);
        // The last of the time goes to the exact pricing, without which there is no bound.
        let cheap_clock = clock.share(0.75);
        for round in 0..MOST_ROUNDS {
            let Some(relaxed) = self.master.solve(clock) else { break };
            if level + 1 < depths.len() && (cheap_clock.expired() || round + 10 > MOST_ROUNDS) {
                (level, estimate) = (depths.len() - 1, f64::NEG_INFINITY);
            }
            let is_exact = level + 1 == depths.len();
            let points =
                points(&outcome.prices, &relaxed.prices, smoothing, chains(problem, depths[level]).len(), clock);
            let relaxed = outcome.relaxed.insert(relaxed);
            let Some(found) = price_points(problem, &points, depths[level], clock) else { break };
            let (mut added, mut done) = (false, false);
            for (prices, found) in points.into_iter().zip(found) {
                for (column, pattern) in found.columns {
                    let gains = column.value(&relaxed.prices) > relaxed.costs[column.stock] * (1.0 + 1e-8);
                    added |= gains && self.add(column, pattern);
                }
                let certificate = Certificate { prices, capacities: found.capacities };
                let (bound, factor) = certificate.bound(problem, SEARCH_COST, 0.0);
                if bound > estimate && factor > 0.0 {
                    (estimate, outcome.prices) =
                        (bound, certificate.prices.iter().map(|price| price * factor).collect());
                }
                if is_exact && (bound > proven || certificate.proves_shortage(problem)) {
                    let certificate = outcome.certificate.insert(certificate.bounded_by_demand(problem));
                    (proven, done) = (bound, done || suffices(certificate, relaxed.objective));
                }
            }
            let spent: f64 =
                self.master.columns.iter().zip(&relaxed.lots).map(|(c, lots)| relaxed.costs[c.stock] * lots).sum();
            let gap = (relaxed.objective - estimate) / spent.max(problem.cost_scale());
            let converged = gap < if is_exact { FINAL_GAP } else { HANDOVER_GAP } || !added && !smoothing;
            smoothing = added || converged;
            if done || converged && is_exact {
                break;
            } else if converged {
                (level, estimate) = (level + 1, f64::NEG_INFINITY);
            }
        }
        outcome
    }
}

/// The stage limits to price with, from the cheapest to the job's own.
fn depths(problem: &Problem) -> Vec<u32> {
    let own = problem.rules.stages;
    [3, 4].into_iter().filter(|&stages| stages < own && !problem.is_rolls()).chain([own]).collect()
}

/// The first axes that must each be priced. Without a limit on stages, one reaches every layout.
fn chains(problem: &Problem, stages: u32) -> &'static [usize] {
    if stages == Rules::UNLIMITED || problem.is_rolls() { &[Y] } else { problem.rules.first_axes() }
}

/// As many price vectors as keep the threads busy.
fn points(centre: &[f64], duals: &[f64], smoothing: bool, chains: usize, clock: &Clock) -> Vec<Vec<f64>> {
    let threads = if clock.steps.is_some() { 2 } else { clock.threads };
    let weights = [0.7, 0.3, 0.85, 0.5, 0.93, 0.15].into_iter().take((threads / chains).max(1));
    let blend =
        |weight: f64| centre.iter().zip(duals).map(|(centre, dual)| weight * centre + (1.0 - weight) * dual).collect();
    weights.enumerate().map(|(index, weight)| blend(if index == 0 && !smoothing { 0.0 } else { weight })).collect()
}

fn price_points(problem: &Problem, points: &[Vec<f64>], stages: u32, clock: &Clock) -> Option<Vec<Found>> {
    let (axes, demand) = (chains(problem, stages), Demand::whole(problem));
    let stock: Vec<_> = demand.available_stock().collect();
    let results = clock.parallel(points.len() * axes.len(), |task| {
        let (prices, first_axis) = (&points[task / axes.len()], axes[task % axes.len()]);
        if problem.is_rolls() {
            return knapsack::price(problem, prices, &stock, clock);
        }
        let layouts = (LAYOUTS_PER_SHEET * 5 / stock.len().max(5)).max(1);
        let effort = dynamic::Effort { stages, first_axis, most_cells: MOST_CELLS, round: Round::Down, layouts };
        let dynamic::Priced { capacities, layouts } = dynamic::price(problem, prices, &stock, effort, clock)?;
        let columns = layouts.tops.iter().map(|&(stock, node)| {
            (Column { stock, yields: layouts.counts(node) }, layouts.pattern(problem, (stock, node), &demand.wanted))
        });
        Some(Found { capacities, columns: columns.collect() })
    });
    let mut results = results.into_iter();
    let merged = |_| {
        results.by_ref().take(axes.len()).reduce(|a, b| {
            let (mut a, b) = (a?, b?);
            a.capacities.iter_mut().zip(b.capacities).for_each(|(a, b)| *a = a.max(b));
            a.columns.extend(b.columns);
            Some(a)
        })?
    };
    (0..points.len()).map(merged).collect()
}
