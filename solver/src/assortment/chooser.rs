//! Judges sets of stock sizes by the pattern program, and searches among them.

use crate::bound::{Certificate, Terms, best_bound};
use crate::clock::Clock;
use crate::master::{lp::lot_cost, root::Root};
use crate::problem::{Demand, Problem};
use crate::tolerance;
use std::collections::{BTreeMap, BTreeSet};

/// Bounds the programs solved where a budget of steps stands for the clock.
const PROGRAMS_PER_STEP: u64 = 4;
const SWAP_CANDIDATES: usize = 12;
const SWAPS_PER_CANDIDATE: usize = 3;
/// Each round of dropping keeps this share of the sizes in use.
const KEPT_SHARE: f64 = 0.8;
/// In dearest sheets: a program this near to its bound is solved, and a set this near to the best may still win.
const SOLVED_GAP: f64 = 0.01;
pub const NEAR_BEST: f64 = 1.0;

pub type Set = BTreeSet<usize>;

/// The program's result for a set of sizes.
#[derive(Clone)]
pub struct Value {
    pub objective: f64,
    /// Proven for every plan that cuts the whole order from the set.
    pub bound: f64,
    /// The sizes that the program uses, by falling cost spent on them.
    pub used: Vec<usize>,
    prices: Vec<f64>,
    pub certificate: Option<Certificate>,
}

/// All choices that hold every forced size, and only allowed ones.
pub struct Node {
    pub allowed: Set,
    forced: Set,
    pub value: Value,
}

pub struct Chooser<'a> {
    problem: &'a Problem,
    allowance: usize,
    root: Root<'a>,
    /// The sets within the allowance that have been evaluated.
    pub sets: BTreeMap<Set, Value>,
    programs_left: u64,
}

impl<'a> Chooser<'a> {
    pub fn new(root: Root<'a>, problem: &'a Problem, allowance: usize, clock: &Clock) -> Self {
        let programs_left = clock.steps.map_or(u64::MAX, |steps| steps * PROGRAMS_PER_STEP);
        Chooser { problem, allowance, root, sets: BTreeMap::new(), programs_left }
    }

    fn best_objective(&self) -> f64 {
        self.sets.values().map(|value| value.objective).fold(f64::INFINITY, f64::min)
    }

    pub fn evaluate(&mut self, set: &Set, clock: &Clock) -> Option<Value> {
        if let Some(known) = self.sets.get(set) {
            return Some(known.clone());
        }
        self.programs_left = self.programs_left.checked_sub(1)?;
        let problem = self.problem.restricted(|stock| set.contains(&stock));
        let terms = Terms::steering(&problem);
        let hopeless = self.best_objective() + NEAR_BEST * problem.cost_scale;
        self.root.stock = set.iter().copied().collect();
        let outcome = self.root.solve(&terms, clock, &|certificate, objective| {
            let bound = certificate.bound(&problem, &terms, 0.0).value;
            bound > hopeless || objective - bound < SOLVED_GAP * problem.cost_scale && problem.has_whole_lots()
        });
        let relaxed = outcome.relaxed?;
        let bound = if outcome.certificate.as_ref().is_some_and(|certificate| certificate.proves_shortage(&problem)) {
            f64::INFINITY
        } else {
            let terms = Terms { most_types: self.allowance, ..Terms::true_costs(&problem) };
            let certificates: Vec<_> = outcome.certificate.iter().collect();
            best_bound(&problem, &certificates, &terms, 0.0, relaxed.objective + problem.cost_scale).value
        };
        let mut spent = vec![0.0; problem.stock.len()];
        for (column, &lots) in
            self.root.master.columns.iter().zip(&relaxed.lots).filter(|(_, lots)| **lots > tolerance::UNUSED_LOTS)
        {
            spent[column.stock] += lots * lot_cost(&problem, column.stock);
        }
        let mut used: Vec<_> = set.iter().copied().filter(|&stock| spent[stock] > 0.0).collect();
        used.sort_by(|&a, &b| spent[b].total_cmp(&spent[a]));
        let value = Value {
            objective: relaxed.objective,
            bound,
            used,
            prices: relaxed.prices,
            certificate: outcome.certificate,
        };
        if set.len() <= self.allowance {
            self.sets.insert(set.clone(), value.clone());
        }
        Some(value)
    }

    pub fn drop_and_swap(&mut self, mut value: Value, clock: &Clock) -> Option<()> {
        let mut set: Set = value.used.iter().copied().collect();
        while set.len() > self.allowance {
            let keep = ((value.used.len() as f64 * KEPT_SHARE) as usize).max(self.allowance);
            set = value.used.iter().copied().take(keep).collect();
            value = self.evaluate(&set, clock)?;
        }
        value = self.evaluate(&set, clock)?;
        loop {
            let mut better = None;
            for stock in self.most_wanted(&set, &value.prices) {
                let with: Set = set.iter().copied().chain([stock]).collect();
                let relaxed = self.evaluate(&with, clock)?;
                let others = set
                    .iter()
                    .filter(|_| with.len() > self.allowance)
                    .map(|&other| with.iter().copied().filter(|&s| s != other).collect());
                let mut trials: Vec<Set> = others.chain((with.len() <= self.allowance).then(|| with.clone())).collect();
                trials.sort_by_key(|trial| {
                    relaxed.used.iter().position(|stock| !trial.contains(stock)).map(std::cmp::Reverse)
                });
                for trial in
                    trials.into_iter().take(if relaxed.objective < value.objective { SWAPS_PER_CANDIDATE } else { 0 })
                {
                    let its = self.evaluate(&trial, clock)?;
                    if its.objective < value.objective - tolerance::DIVE_COLUMN_GAIN * self.problem.cost_scale {
                        better = Some((trial, its));
                        break;
                    }
                }
                if better.is_some() {
                    break;
                }
            }
            (set, value) = better?;
        }
    }

    /// The sizes outside the set whose known patterns gain most at its prices.
    fn most_wanted(&self, set: &Set, prices: &[f64]) -> Vec<usize> {
        let mut gains = vec![0.0; self.problem.stock.len()];
        for column in &self.root.master.columns {
            gains[column.stock] =
                f64::max(gains[column.stock], column.value(prices) / lot_cost(self.problem, column.stock));
        }
        let mut outside: Vec<_> =
            Demand::whole(self.problem).available_stock().filter(|stock| !set.contains(stock)).collect();
        outside.sort_by(|&a, &b| gains[b].total_cmp(&gains[a]));
        outside.truncate(SWAP_CANDIDATES);
        outside
    }

    /// Splits the node with the lowest bound until time is up, or until no choice can come near the best set.
    /// The nodes returned cover all choices.
    pub fn branch(&mut self, all: Set, value: Value, clock: &Clock) -> Vec<Node> {
        let mut nodes = vec![Node { allowed: all, forced: Set::new(), value }];
        loop {
            let worthwhile = self.best_objective() + NEAR_BEST * self.problem.cost_scale;
            let can_split = |node: &Node| node.allowed.len() > self.allowance && node.value.bound < worthwhile;
            let splittable = nodes.iter().enumerate().filter(|(_, node)| can_split(node));
            let Some((index, node)) = splittable.min_by(|a, b| a.1.value.bound.total_cmp(&b.1.value.bound)) else {
                return nodes;
            };
            let free = node.value.used.iter().chain(&node.allowed).find(|stock| !node.forced.contains(stock));
            let Some(&stock) = free else { return nodes };
            let forced: Set = node.forced.iter().copied().chain([stock]).collect();
            let with = if forced.len() == self.allowance { forced.clone() } else { node.allowed.clone() };
            let without = node.allowed.iter().copied().filter(|&other| other != stock).collect();
            let children = [(with, forced), (without, node.forced.clone())].map(|(allowed, forced): (Set, Set)| {
                let value = if allowed == node.allowed { node.value.clone() } else { self.evaluate(&allowed, clock)? };
                Some(Node { allowed, forced, value: Value { bound: value.bound.max(node.value.bound), ..value } })
            });
            let [Some(with), Some(without)] = children else { return nodes };
            nodes[index] = with;
            nodes.push(without);
        }
    }
}
