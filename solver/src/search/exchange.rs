//! One step of the search: take some sheets out of the best solution, and cut their pieces again by one method.

use super::{first, ruin::Packing, sequential::Sequential, target, tree::Tree};
use crate::clock::Clock;
use crate::knob;
use crate::master::{dive::Dive, integer, pool::Pool};
use crate::problem::{Batch, Demand, Pattern, Problem, Solution, area};
use fastrand::Rng;
use std::sync::{Arc, PoisonError, RwLock};

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Method {
    /// Dives with any stock.
    Dive,
    /// Dives with exactly a cheaper set of sheets.
    AimedDive,
    Ruin,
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
    removed: Vec<Batch>,
    /// What the other sheets leave.
    demand: Demand,
}

impl<'a> Context<'a> {
    pub fn new(problem: &'a Problem, prices: Vec<f64>, pool: Pool) -> Self {
        let by_area = problem.area_prices();
        let w = knob("WDUAL", 0.6);
        let blend = |(price, by_area): (&f64, f64)| w * price.min(4.0 * by_area) + (1.0 - w) * by_area;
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
        let mut taken: Vec<_> = ranked.iter().map(|(_, b)| if sheets >= solution.amount() { b.amount } else { 0 }).collect();
        let (mut open, lean): (Vec<_>, _) = ((0..ranked.len()).collect(), 1.0 + knob("LEAN", 2.0) * rng.f64());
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

    /// `effort` is 1 for a usual step.
    pub fn exchange(&self, method: Method, portion: Portion, effort: f64, rng: &mut Rng, clock: &Clock) -> Exchange {
        let mut found = Vec::new();
        let added = match method {
            Method::Dive | Method::AimedDive => self.dive(&portion, method == Method::AimedDive, effort, &mut found, rng, clock),
            Method::Ruin => self.ruin(&portion, effort, rng, clock),
            Method::Sequential => self.sequential(&portion, effort, &mut found, rng, clock),
            Method::Program => {
                let others = self.pooled(&portion.demand, (knob("MIPCOL", 600.0) * effort.sqrt()) as usize);
                let clock = clock.at_most(knob("MIPT", 0.4) * effort);
                integer::best_counts(self.problem, &portion.demand, &others, &portion.removed, (50.0 * effort) as i32, &clock)
            }
        };
        let added = added.map_or_else(|| portion.removed.clone(), |added| self.completed(&portion.demand, added));
        found.extend(added.iter().map(|batch| batch.pattern.clone()));
        Exchange { removed: portion.removed, added, found }
    }

    fn completed(&self, demand: &Demand, mut batches: Vec<Batch>) -> Vec<Batch> {
        let rest = demand.clone().after(self.problem, &batches);
        if !rest.is_met() {
            batches.extend(first::plan(self.problem, &rest));
        }
        batches
    }

    fn pooled(&self, demand: &Demand, count: usize) -> Vec<Arc<Pattern>> {
        self.pool.read().unwrap_or_else(PoisonError::into_inner).best(self.problem, demand, &self.prices, count)
    }

    fn stock_cost(&self, batches: &[Batch]) -> f64 {
        batches.iter().map(|batch| self.problem.stock[batch.pattern.stock].cost * batch.amount as f64).sum()
    }

    fn dive(&self, portion: &Portion, aimed: bool, effort: f64, found: &mut Vec<Arc<Pattern>>, rng: &mut Rng, clock: &Clock) -> Option<Vec<Batch>> {
        let (problem, Portion { removed, demand }) = (self.problem, portion);
        let rest = demand.clone().after(problem, removed);
        let optional = |item: usize| (demand.wanted[item] - rest.wanted[item]).saturating_sub(demand.required[item]);
        let worth: f64 = demand.wanted_items().map(|item| problem.items[item].worth * optional(item) as f64).sum();
        let ceiling = if rest.is_met() { self.stock_cost(removed) - worth } else { f64::INFINITY };
        let mut demand = demand.clone();
        if aimed && rest.is_met() {
            let sheets: Vec<_> = removed.iter().flat_map(|b| std::iter::repeat_n(b.pattern.stock, b.amount as usize)).collect();
            let swap = target::cheaper(problem, &sheets, &rest.supply, demand.required_area(problem), rng)?;
            let kept = sheets.iter().enumerate().filter(|(sheet, _)| !swap.dropped.contains(sheet)).map(|(_, &stock)| stock);
            demand.supply.fill(Some(0));
            kept.chain(swap.added.iter().copied()).for_each(|stock| demand.supply[stock] = Some(demand.on_hand(stock) + 1));
        }
        let mut columns = self.pooled(&demand, knob("PCOLS", 1000.0) as usize);
        columns.extend(removed.iter().map(|batch| batch.pattern.clone()).filter(|p| demand.on_hand(p.stock) > 0));
        let (width, rounds) = ((knob("WIDTH", 8.0) * effort) as usize + 1, knob("ROUNDS", 3.0) as usize);
        let mut dive = Dive { problem, demand, columns, centre: &self.prices, ceiling, width, rounds, found: Vec::new() };
        let batches = dive.run(rng, clock);
        *found = dive.found;
        batches
    }

    fn sequential(&self, portion: &Portion, effort: f64, found: &mut Vec<Arc<Pattern>>, rng: &mut Rng, clock: &Clock) -> Option<Vec<Batch>> {
        let (problem, demand) = (self.problem, &portion.demand);
        let (usual, lean) = (usual_area(problem, &portion.removed), knob("SLEAN", 0.06) * rng.f64());
        let prices = self.weights.iter().zip(&problem.items).map(|(w, item)| w * (area(item.size) / usual).powf(lean));
        let mut sequential = Sequential { problem, demand, prices: prices.collect(), width: (knob("SWIDTH", 12.0) * effort) as usize + 1 };
        let is_large = demand.wanted_items().count() > 300 || portion.removed.len() > 150;
        let mut best: Option<(Solution, f64)> = None;
        for _ in 0..if is_large { 1 } else { knob("PASSES", 3.0) as usize } {
            let batches = self.completed(demand, sequential.pass(is_large, rng, clock));
            sequential.correct(&batches, rng);
            found.extend(batches.iter().map(|batch| batch.pattern.clone()));
            let (gathering, pass) = (self.gathering(&batches), Solution::as_given(problem, batches));
            if best.as_ref().is_none_or(|(old, its)| pass.score.beats(&old.score) || !old.score.beats(&pass.score) && gathering > *its) {
                best = Some((pass, gathering));
            }
        }
        best.map(|(solution, _)| solution.batches)
    }

    /// Packs the pieces onto ever cheaper sets of sheets. What the last set cannot hold is left to the caller.
    fn ruin(&self, portion: &Portion, effort: f64, rng: &mut Rng, clock: &Clock) -> Option<Vec<Batch>> {
        let (problem, usual) = (self.problem, usual_area(self.problem, &portion.removed));
        let weights = self.piece_weights(usual);
        let (mut trees, mut fixed) = (Vec::new(), Vec::new());
        for batch in &portion.removed {
            match Tree::of(problem, &batch.pattern, usual) {
                Some(tree) => trees.extend(std::iter::repeat_n(tree, batch.amount as usize)),
                None => fixed.push(batch.clone()),
            }
        }
        let batches = |trees: &[Tree]| {
            let sheets = trees.iter().map(|tree| tree.pattern().times(1)).filter(|batch| !batch.pattern.pieces.is_empty());
            sheets.chain(fixed.iter().cloned()).collect::<Vec<_>>()
        };
        let pieces: usize = trees.iter().map(|tree| tree.items().count()).sum();
        let (mut moves, mut packed) = ((knob("MOVES", 100.0) * effort * pieces.min(400) as f64) as u64, None);
        loop {
            let rest = portion.demand.clone().after(problem, &batches(&trees));
            let missing = rest.required.iter().enumerate().flat_map(|(item, &n)| std::iter::repeat_n(item, n.min(20) as usize));
            let mut loose: Vec<_> = missing.take(200).collect();
            if loose.is_empty() {
                self.aim_lower(&mut trees, &rest, usual, &mut loose, rng)?;
            }
            let mut packing = Packing::new(problem, &weights, trees, loose);
            moves = moves.saturating_sub(1 + packing.anneal(moves, rng, clock));
            if !packing.loose.is_empty() {
                return packed.or_else(|| Some(batches(&packing.trees)));
            }
            trees = packing.trees;
            trees.retain(|tree| tree.items().next().is_some());
            packed = Some(batches(&trees));
            if moves == 0 || trees.is_empty() || clock.expired() {
                return packed;
            }
        }
    }

    pub fn piece_weights(&self, usual_area: f64) -> Vec<f32> {
        let usual = usual_area * self.problem.rate();
        self.weights.iter().map(|weight| (weight / usual).powf(knob("WPOW", 1.0)) as f32).collect()
    }

    /// Swaps sheets for cheaper ones or, where none would do, empties the emptiest so as to lighten it.
    fn aim_lower(&self, trees: &mut Vec<Tree>, rest: &Demand, usual: f64, loose: &mut Vec<usize>, rng: &mut Rng) -> Option<()> {
        let problem = self.problem;
        let covered = |tree: &Tree| tree.items().map(|item| area(problem.items[item].size)).sum::<f64>();
        trees.first()?;
        trees.sort_by_cached_key(|tree| (1e6 * covered(tree) / problem.unit_area(tree.stock)) as u64);
        let sheets: Vec<_> = trees.iter().map(|tree| tree.stock).collect();
        let sound = rest.supply.iter().zip(&problem.stock).map(|(&n, stock)| if stock.defects.is_empty() { n } else { Some(0) });
        let swap = target::cheaper(problem, &sheets, &sound.collect::<Vec<_>>(), trees.iter().map(covered).sum(), rng);
        let target::Swap { dropped, added } = swap.unwrap_or(target::Swap { dropped: vec![0], added: Vec::new() });
        let mut old: Vec<_> = dropped.iter().rev().map(|&sheet| trees.remove(sheet)).collect();
        for stock in added {
            let (size, axes) = (problem.stock[stock].size, problem.rules.first_axes());
            // A sheet keeps as much of an old layout as fits it.
            let mut tree = if old.is_empty() { Tree::empty(problem, stock, axes[rng.usize(..axes.len())], usual) } else { old.remove(0) };
            while !crate::problem::fits(tree.extent(), size) {
                tree.remove(rng.usize(1..tree.node_count()), loose);
            }
            tree.stock = stock;
            tree.resize(size);
            trees.push(tree);
        }
        loose.extend(old.iter().flat_map(Tree::items));
        Some(())
    }
}

/// The mean area of the pieces of these sheets.
pub fn usual_area(problem: &Problem, batches: &[Batch]) -> f64 {
    let pieces: usize = batches.iter().map(|batch| batch.pattern.pieces.len()).sum();
    let covered: f64 = batches.iter().map(|batch| batch.pattern.covered()).sum();
    if pieces == 0 { area(problem.items[0].size) } else { covered / pieces as f64 }
}
