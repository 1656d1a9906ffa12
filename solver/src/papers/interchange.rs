//! `assortment-interchange`: Beasley (1985), "An algorithm for the two-dimensional assortment problem", European
//! Journal of Operational Research 19, section 5.
//!
//! A set of sizes is judged by a linear program over one pattern for each part and size, and the patterns of a greedy
//! pass, rounded in two ways. The k sizes used most start the search, and are interchanged with the next T.
//!
//! Departures: equation 15 rounds up, as its words say. The 25 Gomory cuts before the second rounding are left out,
//! as they need a tableau that the solver's simplex does not keep. Where a part has no value and waste no cost, the
//! patterns are priced by area, or they would all be worth nothing.

use super::{column_generation::best_patterns, completed, one_after_another, sheets_to_finish_one};
use crate::clock::Clock;
use crate::geometry::fits;
use crate::master::simplex::Simplex;
use crate::problem::{Batch, Demand, Pattern, Problem, Solution};
use crate::tolerance;
use std::sync::Arc;

/// The paper's M.
const LARGE: f64 = 1e3;
const OPENING_SHARE: f64 = 0.3;
/// The dense simplex suits no more rows than this.
const MOST_ITEMS_FOR_PROGRAM: usize = 400;

/// None if no set of the sizes that it tries holds every part.
pub fn solve(problem: &Problem, allowance: usize, candidates: usize, clock: &Clock) -> Option<Vec<Batch>> {
    let all: Vec<_> = (0..problem.stock.len()).collect();
    let by_area = problem.area_prices().into_iter();
    let values: Vec<_> = problem
        .items
        .iter()
        .zip(by_area)
        .map(|(item, area)| if item.worth > 0.0 { item.worth } else { area })
        .collect();
    let mut selection = Selection { problem, initial: Vec::new(), values, clock };
    let opening = clock.share(OPENING_SHARE);
    for favourite in (0..problem.items.len()).take_while(|_| !opening.expired()) {
        let patterns = selection.favouring(|item| item == favourite, &all);
        selection.initial.extend(patterns);
    }
    let unrestricted = selection.of(&all);
    if allowance >= all.len() {
        return Some(unrestricted.batches);
    }
    let sheets =
        |stock: usize| unrestricted.batches.iter().filter(|b| b.pattern.stock == stock).map(|b| b.amount).sum::<u64>();
    let mut others = all;
    others.sort_by_key(|&stock| std::cmp::Reverse(sheets(stock)));
    let mut chosen: Vec<_> = others.drain(..allowance - 1).collect();
    let holds_all = |last: &usize| {
        let holds = |size| chosen.iter().chain([last]).any(|&stock| fits(size, problem.stock[stock].size));
        problem.items.iter().all(|item| item.required == 0 || item.sizes().any(holds))
    };
    chosen.push(others.remove(others.iter().position(holds_all)?));
    others.truncate(candidates);

    let (mut best, mut has_improved) = (selection.of(&chosen), true);
    while std::mem::take(&mut has_improved) {
        for (inside, outside) in (0..chosen.len())
            .flat_map(|inside| (0..others.len()).map(move |outside| (inside, outside)))
            .collect::<Vec<_>>()
        {
            std::mem::swap(&mut chosen[inside], &mut others[outside]);
            match (!clock.expired()).then(|| selection.of(&chosen)) {
                Some(trial) if trial.score.beats(&best.score) => (best, has_improved) = (trial, true),
                _ => std::mem::swap(&mut chosen[inside], &mut others[outside]),
            }
        }
    }
    Some(best.batches)
}

/// Section 5.1: the choice of patterns for a given set of sizes.
struct Selection<'a> {
    problem: &'a Problem,
    initial: Vec<Arc<Pattern>>,
    values: Vec<f64>,
    clock: &'a Clock<'a>,
}

impl Selection<'_> {
    fn favouring(&self, is_favoured: impl Fn(usize) -> bool, stock: &[usize]) -> Vec<Arc<Pattern>> {
        best_patterns(self.problem, &self.prices(is_favoured), stock, self.clock)
    }

    fn prices(&self, is_favoured: impl Fn(usize) -> bool) -> Vec<f64> {
        self.values
            .iter()
            .enumerate()
            .map(|(item, &value)| if is_favoured(item) { value } else { value / LARGE })
            .collect()
    }

    fn of(&self, stock: &[usize]) -> Solution {
        let problem = &self.problem.restricted(|index| stock.contains(&index));
        let mut patterns: Vec<_> =
            self.initial.iter().filter(|pattern| stock.contains(&pattern.stock)).cloned().collect();
        let greedy = one_after_another(problem, self.clock, |demand| {
            let is_required = |item: usize| demand.required[item] > 0;
            let (found, prices) = (self.favouring(is_required, stock), self.prices(is_required));
            patterns.extend(found.iter().cloned());
            let loss = |batch: &Batch| batch.pattern.steering_cost(problem) - batch.pattern.value(&prices);
            let batches =
                found.iter().filter_map(|pattern| Some(pattern.times(sheets_to_finish_one(pattern, demand)?)));
            batches.min_by(|a, b| loss(a).total_cmp(&loss(b)))
        });
        let whole = Demand::whole(problem);
        let finished = |batches| Solution::new(problem, reduced(problem, completed(problem, &whole, batches)));
        if problem.items.len() > MOST_ITEMS_FOR_PROGRAM || self.clock.expired() {
            return finished(greedy);
        }
        let simple = program(problem, &whole, &patterns)
            .map(|(pattern, lots)| pattern.times((lots - tolerance::DIVE_WHOLE_LOTS).ceil() as u64));
        let stepwise = one_after_another(problem, self.clock, |demand| {
            let (pattern, lots) = program(problem, demand, &patterns).max_by(|a, b| {
                (a.1 - tolerance::DIVE_WHOLE_LOTS).fract().total_cmp(&(b.1 - tolerance::DIVE_WHOLE_LOTS).fract())
            })?;
            Some(pattern.times((lots - tolerance::DIVE_WHOLE_LOTS).ceil() as u64))
        });
        let (simple, stepwise) = (finished(simple.collect()), finished(stepwise));
        if stepwise.score.beats(&simple.score) { stepwise } else { simple }
    }
}

/// The patterns that the linear program uses, and how often.
fn program<'a>(
    problem: &Problem,
    demand: &Demand,
    patterns: &'a [Arc<Pattern>],
) -> impl Iterator<Item = (&'a Arc<Pattern>, f64)> + use<'a> {
    let mut simplex = Simplex::new(problem, demand, &problem.shortage_prices());
    patterns.iter().for_each(|pattern| simplex.add(pattern, pattern.steering_cost(problem)));
    patterns.iter().zip(simplex.solve().lots).filter(|&(_, lots)| lots > 2.0 * tolerance::DIVE_WHOLE_LOTS)
}

/// Step 3 of the rounding: the largest counts first, each is lowered as far as the required pieces allow.
fn reduced(problem: &Problem, mut batches: Vec<Batch>) -> Vec<Batch> {
    batches.sort_by_key(|batch| std::cmp::Reverse(batch.amount));
    crate::problem::drop_spare(problem, &mut batches, |item| item.required);
    batches
}
