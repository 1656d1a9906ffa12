//! Which stock sizes to use, when only a few may be.
//!
//! Branch and bound on the sizes, with the pattern program as the bound of each node, proves a bound for the whole
//! choice. Dropping and swapping sizes by the program's value finds good sets where the tree is too large to finish.
//! The ordinary search then runs on the best few sets.

use crate::board::Board;
use crate::clock::Clock;
use crate::master::bound::{Certificate, SEARCH_COST, best_bound};
use crate::master::root::Root;
use crate::problem::{Demand, Problem, Solution, first, fits};
use std::collections::{BTreeMap, BTreeSet};

/// Bounds the programs solved where a budget of steps stands for the clock.
const PROGRAMS_PER_STEP: u64 = 4;
const MOST_SETS_SEARCHED: usize = 4;
const SWAP_CANDIDATES: usize = 12;

type Set = BTreeSet<usize>;

/// A first plan on sizes chosen one by one, each to hold the most of what the others cannot.
pub fn first_plan(board: &Board, allowance: usize) {
    let (problem, mut chosen) = (board.problem, Set::new());
    let mut open: Vec<_> = problem.items.iter().filter(|item| item.required > 0).collect();
    for _ in 0..allowance {
        let holds =
            |stock: usize, item: &crate::problem::Item| item.shapes().any(|size| fits(size, problem.stock[stock].size));
        let rank = |&stock: &usize| {
            let (held, source) = (open.iter().filter(|item| holds(stock, item)).count(), &problem.stock[stock]);
            (held, source.supply.map_or(u64::MAX, |n| (n as f64 * problem.unit_area(stock)) as u64), source.size)
        };
        let unused = (0..problem.stock.len()).filter(|s| !chosen.contains(s) && problem.stock[*s].supply != Some(0));
        let Some(stock) = unused.max_by_key(rank) else { break };
        open.retain(|item| !holds(stock, item));
        chosen.insert(stock);
    }
    let restricted = problem.restricted(|stock| chosen.contains(&stock));
    board.offer(Solution::new(problem, first::plan(&restricted, &Demand::whole(&restricted))));
}

pub fn solve(board: &Board, allowance: usize, search: &dyn Fn(&Board, &Clock), clock: &Clock) {
    board.enter("choosing stock");
    let problem = board.problem;
    let root = Root::new(problem, board.best().batches.iter().map(|batch| batch.pattern.clone()));
    let programs_left = clock.steps.map_or(u64::MAX, |steps| steps * PROGRAMS_PER_STEP);
    let mut chooser = Chooser { problem, allowance, root, sets: BTreeMap::new(), programs_left };
    let choosing = clock.share(0.55);
    let all: Set = Demand::whole(problem).available_stock().collect();
    let (mut open, mut most_used) = (Vec::new(), Set::new());
    if let Some(whole) = chooser.evaluate(&all, &choosing.share(0.5)) {
        whole.certificate.iter().for_each(|certificate| board.certify(certificate.clone()));
        most_used.extend(whole.used.iter().take(allowance));
        chooser.drop_and_swap(whole.clone(), &choosing.share(0.7));
        open = chooser.branch(Node { allowed: all, forced: Set::new(), value: whole }, &choosing);
    }

    let mut sets: Vec<_> = chooser.sets.into_iter().map(|(set, value)| (set, value.objective)).collect();
    sets.sort_by(|a, b| a.1.total_cmp(&b.1));
    sets.truncate(MOST_SETS_SEARCHED);
    // Where time ran out before any set was evaluated, these are the best guesses.
    if sets.is_empty() {
        let stock_in_use = board.best().batches.iter().map(|batch| batch.pattern.stock).collect();
        sets.extend(
            [most_used, stock_in_use].into_iter().filter(|set| !set.is_empty()).map(|set| (set, f64::NEG_INFINITY)),
        );
    }
    let mut searched = BTreeMap::new();
    for (rank, (set, objective)) in sets.iter().enumerate() {
        let best = board.best().score;
        let is_promising = |objective: f64| best.short > 0.0 || problem.counts_patterns || objective < best.cost;
        if rank > 0 && !is_promising(*objective) || clock.expired() {
            break;
        }
        let is_close =
            |&(_, rival): &(Set, f64)| is_promising(rival) && rival <= objective + 0.5 * problem.cost_scale();
        let restricted = problem.restricted(|stock| set.contains(&stock));
        let part = Board::for_part_of(board, &restricted);
        part.offer(Solution::new(&restricted, first::plan(&restricted, &Demand::whole(&restricted))));
        search(&part, &clock.share(if sets[rank + 1..].iter().any(is_close) { 0.5 } else { 0.85 }));
        searched.insert(set, part.floor());
    }
    if !open.is_empty() && board.best().score.short == 0.0 {
        let floor =
            |node: &Node| node.value.bound.max(searched.get(&node.allowed).copied().unwrap_or(f64::NEG_INFINITY));
        board.raise_floor(open.iter().map(floor).fold(f64::INFINITY, f64::min));
    } else if !open.is_empty() && open.iter().all(|node| node.value.bound == f64::INFINITY) {
        board.standing().shortage_proven = true;
    }
}

/// The program's result for a set of sizes.
#[derive(Clone)]
struct Value {
    objective: f64,
    /// Proven for every plan that cuts the whole order from the set.
    bound: f64,
    /// The sizes that the program uses, by falling cost spent on them.
    used: Vec<usize>,
    prices: Vec<f64>,
    certificate: Option<Certificate>,
}

/// All choices that hold every forced size, and only allowed ones.
struct Node {
    allowed: Set,
    forced: Set,
    value: Value,
}

struct Chooser<'a> {
    problem: &'a Problem,
    allowance: usize,
    root: Root<'a>,
    /// The sets within the allowance that have been evaluated.
    sets: BTreeMap<Set, Value>,
    programs_left: u64,
}

impl Chooser<'_> {
    fn best_objective(&self) -> f64 {
        self.sets.values().map(|value| value.objective).fold(f64::INFINITY, f64::min)
    }

    fn evaluate(&mut self, set: &Set, clock: &Clock) -> Option<Value> {
        if let Some(known) = self.sets.get(set) {
            return Some(known.clone());
        }
        self.programs_left = self.programs_left.checked_sub(1)?;
        let problem = self.problem.restricted(|stock| set.contains(&stock));
        let hopeless = self.best_objective() + problem.cost_scale();
        let outcome = self.root.solve(&problem, clock, &|certificate, objective| {
            let bound = certificate.bound(&problem, SEARCH_COST, 0.0).0;
            bound > hopeless || objective - bound < 0.01 * problem.cost_scale() && !problem.is_rolls()
        });
        let relaxed = outcome.relaxed?;
        let bound = match &outcome.certificate {
            Some(certificate) if certificate.proves_shortage(&problem) => f64::INFINITY,
            certificate => {
                best_bound(&problem, certificate.as_slice(), SEARCH_COST, 0.0, relaxed.objective + problem.cost_scale())
            }
        };
        let mut spent = vec![0.0; problem.stock.len()];
        self.root
            .master
            .columns
            .iter()
            .zip(&relaxed.lots)
            .for_each(|(c, lots)| spent[c.stock] += lots * problem.stock[c.stock].cost);
        let mut used: Vec<_> =
            set.iter().copied().filter(|&stock| spent[stock] > 1e-9 * problem.stock[stock].cost).collect();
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

    fn drop_and_swap(&mut self, mut value: Value, clock: &Clock) -> Option<()> {
        let mut set: Set = value.used.iter().copied().collect();
        while set.len() > self.allowance {
            let keep = (value.used.len() * 4 / 5).max(self.allowance);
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
                for trial in trials.into_iter().take(if relaxed.objective < value.objective { 3 } else { 0 }) {
                    let its = self.evaluate(&trial, clock)?;
                    if its.objective < value.objective - 1e-6 * self.problem.cost_scale() {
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
                f64::max(gains[column.stock], column.value(prices) / self.problem.stock[column.stock].cost);
        }
        let mut outside: Vec<_> =
            Demand::whole(self.problem).available_stock().filter(|stock| !set.contains(stock)).collect();
        outside.sort_by(|&a, &b| gains[b].total_cmp(&gains[a]));
        outside.truncate(SWAP_CANDIDATES);
        outside
    }

    /// Splits the node with the lowest bound until time is up, or until no choice can come near the best set.
    /// The nodes returned cover all choices.
    fn branch(&mut self, root: Node, clock: &Clock) -> Vec<Node> {
        let mut nodes = vec![root];
        loop {
            let worthwhile = self.best_objective() + 0.5 * self.problem.cost_scale();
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
