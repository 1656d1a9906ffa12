//! For an order of few pieces, where the linear program is weak: it may spread one piece over a whole roll's width.
//!
//! Any plan is at least as long as its longest piece. An order of very few pieces is solved outright, as the cheapest
//! way to part it into runs, and each run into lanes.

use super::run_length;
use crate::geometry::{Shape, Y};
use crate::incumbent::Incumbent;
use crate::problem::{Batch, Pattern, Problem, Solution};

/// The most subsets of an order's pieces.
const MOST_SUBSETS: u64 = 1024;
const MOST_VISITS: u64 = 2_000_000;

pub fn solve(incumbent: &Incumbent) {
    let problem = incumbent.problem;
    if incumbent.best().score.short > 0.0 || problem.has_valued_options() {
        return;
    }
    let on_hand = || problem.stock.iter().filter(|stock| stock.supply != Some(0));
    let least_for_one = |item: usize| {
        let ways = problem.shapes([item]).flat_map(|lane| {
            let rolls = on_hand().filter(move |roll| lane.size[Y] <= roll.size[Y]);
            rolls.map(move |roll| roll.cost * run_length(problem, &lane, 1) as f64)
        });
        ways.fold(f64::INFINITY, f64::min)
    };
    let required = (0..problem.items.len()).filter(|&item| problem.items[item].required > 0);
    incumbent.raise_bound(required.map(least_for_one).fold(0.0, f64::max) - problem.most_worth());
    let Some(batches) = Runs::new(problem).and_then(|runs| runs.cheapest_plan()) else { return };
    // The runs take no heed of what is on hand, and like ones stay apart, which saves a kerf. Only a bound may do so.
    incumbent.raise_bound(batches.iter().map(|batch| batch.cost(problem)).sum::<f64>() - problem.most_worth());
    if problem.has_stock_for(&batches) {
        incumbent.offer(Solution::new(problem, batches));
    }
}

/// Subsets are numbers with one digit for each item's pieces.
struct Runs<'a> {
    problem: &'a Problem,
    /// The subset of one piece of each item, and then the number of subsets.
    singles: Vec<usize>,
    /// For each subset, the cheapest run that yields exactly it.
    cheapest: Vec<Option<Batch>>,
    lanes: Vec<Shape>,
    visits: u64,
}

/// A run under construction.
#[derive(Clone, Copy, Default)]
struct Partial {
    subset: usize,
    width: i64,
    length: u64,
}

impl<'a> Runs<'a> {
    fn new(problem: &'a Problem) -> Option<Self> {
        let mut singles = vec![1_u64];
        for item in &problem.items {
            singles.push(singles.last()?.checked_mul(item.required + 1).filter(|&subsets| subsets <= MOST_SUBSETS)?);
        }
        let singles: Vec<_> = singles.into_iter().map(|single| single as usize).collect();
        let mut runs = Runs { problem, cheapest: vec![None; *singles.last()?], singles, lanes: Vec::new(), visits: 0 };
        let shapes: Vec<_> = problem.shapes(0..problem.items.len()).collect();
        runs.add_lanes(&shapes, u64::MAX, Partial::default())?;
        Some(runs)
    }

    fn pieces(&self, subset: usize, item: usize) -> u64 {
        (subset % self.singles[item + 1] / self.singles[item]) as u64
    }

    /// Lanes come in the order of their shapes, and those of one shape by falling pieces.
    fn add_lanes(&mut self, shapes: &[Shape], most_pieces: u64, run: Partial) -> Option<()> {
        let problem = self.problem;
        self.visits = Some(self.visits + problem.stock.len() as u64).filter(|&visits| visits <= MOST_VISITS)?;
        let rolls =
            problem.stock.iter().enumerate().filter(|(_, roll)| roll.supply != Some(0) && run.width <= roll.size[Y]);
        let Some((stock, roll)) = rolls.min_by(|a, b| a.1.cost.total_cmp(&b.1.cost)) else { return Some(()) };
        if self.cheapest[run.subset].as_ref().is_none_or(|old| roll.cost * (run.length as f64) < old.cost(problem)) {
            self.cheapest[run.subset] = Some(Pattern::of_lanes(problem, stock, self.lanes.clone()).times(run.length));
        }
        for (place, lane) in
            shapes.iter().enumerate().filter(|_| self.lanes.len() < problem.most_lanes).collect::<Vec<_>>()
        {
            let left = problem.items[lane.item].required - self.pieces(run.subset, lane.item);
            self.lanes.push(*lane);
            for pieces in 1..=if place == 0 { left.min(most_pieces) } else { left } {
                let longer = Partial {
                    subset: run.subset + pieces as usize * self.singles[lane.item],
                    width: run.width + lane.size[Y],
                    length: run.length.max(run_length(problem, lane, pieces)),
                };
                self.add_lanes(&shapes[place..], pieces, longer)?;
            }
            self.lanes.pop();
        }
        Some(())
    }

    fn cheapest_plan(&self) -> Option<Vec<Batch>> {
        let items = 0..self.problem.items.len();
        // For each subset, its least cost and the subset of its last run.
        let mut best = vec![(0.0, 0)];
        for subset in 1..self.cheapest.len() {
            let parts = (1..=subset)
                .filter(|&part| items.clone().all(|item| self.pieces(part, item) <= self.pieces(subset, item)));
            let ways = parts.filter_map(|part| {
                Some((best[subset - part].0 + self.cheapest[part].as_ref()?.cost(self.problem), part))
            });
            best.push(ways.min_by(|a: &(f64, usize), b| a.0.total_cmp(&b.0))?);
        }
        let subsets = std::iter::successors(Some(best.len() - 1), |&subset| Some(subset - best[subset].1));
        subsets.take_while(|&subset| subset > 0).map(|subset| self.cheapest[best[subset].1].clone()).collect()
    }
}
