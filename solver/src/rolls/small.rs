//! For an order of few pieces, where the linear program is weak: it may spread one piece over a whole roll's width.
//!
//! Any plan is at least as long as its longest piece. An order of very few pieces is solved outright, as the cheapest
//! way to share it among the rolls, to part each share into runs, and each run into lanes.

use super::{judge, run_length};
use crate::bound::Proof;
use crate::geometry::{Shape, Y};
use crate::incumbent::Incumbent;
use crate::problem::{Batch, Demand, Problem, Solution};

/// The most subsets of an order's pieces.
const MOST_SUBSETS: u64 = 1024;
const MOST_VISITS: u64 = 2_000_000;
/// The most pairs of a subset and a part of it to try, over all rolls of limited length.
const MOST_SPLITS: usize = 8_000_000;

pub fn solve(incumbent: &Incumbent) {
    let problem = incumbent.problem;
    let is_whole = || incumbent.best().score.short == 0.0;
    if is_whole() && problem.has_valued_options() {
        return;
    }
    let mut bound = longest_piece(problem);
    // Like runs stay apart here, which saves a kerf. Only a bound may do so, or a plan that has no roll left for it.
    if let Some(batches) = cheapest_plan(problem) {
        bound = bound.max(batches.iter().map(|batch| batch.cost(problem)).sum());
        if problem.has_stock_for(&batches) {
            incumbent.offer(Solution::new(problem, batches));
        }
    }
    if is_whole() {
        incumbent.raise_bound(Proof::Runs, bound);
    }
}

/// What the dearest of the required pieces costs by itself.
fn longest_piece(problem: &Problem) -> f64 {
    let on_hand = || problem.stock.iter().filter(|stock| stock.supply != Some(0));
    let least_for_one = |item: usize| {
        let ways = problem.shapes([item]).flat_map(|lane| {
            let rolls = on_hand().filter(move |roll| lane.size[Y] <= roll.size[Y]);
            rolls.map(move |roll| roll.cost * run_length(problem, &lane, 1) as f64)
        });
        ways.fold(f64::INFINITY, f64::min)
    };
    let required = (0..problem.items.len()).filter(|&item| problem.items[item].required > 0);
    required.map(least_for_one).fold(0.0, f64::max)
}

/// For the required pieces. It takes more of a roll than is on hand only if heeding that is too much work, or in vain.
fn cheapest_plan(problem: &Problem) -> Option<Vec<Batch>> {
    let on_hand: Vec<_> = Demand::whole(problem).available_stock().collect();
    let heedless = Runs::new(problem, &on_hand, MOST_VISITS)?.plans().pop()??;
    if problem.has_stock_for(&heedless) {
        return Some(heedless);
    }
    within_supply(problem, on_hand).or(Some(heedless))
}

/// Gives each roll of limited length a share of the order, and the others one share together.
fn within_supply(problem: &Problem, on_hand: Vec<usize>) -> Option<Vec<Batch>> {
    let (limited, endless): (Vec<_>, Vec<_>) =
        on_hand.into_iter().partition(|&roll| problem.stock[roll].supply.is_some());
    let visits_each = MOST_VISITS / limited.len() as u64;
    let runs = Runs::new(problem, &endless, MOST_VISITS)?;
    let mut best = runs.plans();
    if limited.len() * best.len().pow(2) > MOST_SPLITS {
        return None;
    }
    for roll in limited {
        let mut own = Runs::new(problem, &[roll], visits_each)?.plans();
        for plan in &mut own {
            plan.take_if(|batches| !problem.has_stock_for(batches));
        }
        best = (0..best.len()).map(|subset| runs.cheapest_union(subset, &own, &best)).collect();
    }
    best.pop()?
}

/// By subset: runs that yield exactly it.
type Plans = Vec<Option<Vec<Batch>>>;

/// Subsets are numbers with one digit for each item's pieces.
struct Runs<'a> {
    problem: &'a Problem,
    rolls: &'a [usize],
    /// Those with required pieces. The optional ones beside them may be thousands.
    items: Vec<usize>,
    /// The subset of one piece of each item, and then the number of subsets.
    singles: Vec<usize>,
    /// For each subset, the cheapest run that yields exactly it.
    cheapest: Plans,
    lanes: Vec<Shape>,
    visits_left: u64,
}

/// A run under construction.
#[derive(Clone, Copy, Default)]
struct Partial {
    subset: usize,
    width: i64,
    length: u64,
}

impl<'a> Runs<'a> {
    fn new(problem: &'a Problem, rolls: &'a [usize], visits_left: u64) -> Option<Self> {
        let mut singles = vec![1_u64];
        for item in &problem.items {
            singles.push(singles.last()?.checked_mul(item.required + 1).filter(|&subsets| subsets <= MOST_SUBSETS)?);
        }
        let singles: Vec<_> = singles.into_iter().map(|single| single as usize).collect();
        let items: Vec<_> = Demand::whole(problem).required_items().collect();
        let shapes: Vec<_> = problem.shapes(items.iter().copied()).collect();
        let cheapest = vec![None; *singles.last()?];
        let mut runs = Runs { problem, rolls, items, cheapest, singles, lanes: Vec::new(), visits_left };
        runs.add_lanes(&shapes, u64::MAX, Partial::default())?;
        Some(runs)
    }

    fn pieces(&self, subset: usize, item: usize) -> u64 {
        (subset % self.singles[item + 1] / self.singles[item]) as u64
    }

    /// Lanes come in the order of their shapes, and those of one shape by falling pieces.
    fn add_lanes(&mut self, shapes: &[Shape], most_pieces: u64, run: Partial) -> Option<()> {
        let problem = self.problem;
        self.visits_left = self.visits_left.checked_sub(self.rolls.len() as u64)?;
        let rolls = self.rolls.iter().copied().filter(|&roll| run.width <= problem.stock[roll].size[Y]);
        let cheapest = rolls.min_by(|&a, &b| problem.stock[a].cost.total_cmp(&problem.stock[b].cost));
        let Some(roll) = cheapest else { return Some(()) };
        let rank = (problem.stock[roll].cost * run.length as f64, run.length);
        if self.cheapest[run.subset].as_ref().is_none_or(|old| rank < self.rank(old)) {
            let setting = judge::setting(problem, roll, self.lanes.clone());
            self.cheapest[run.subset] = setting.map(|setting| vec![setting.times(run.length)]);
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

    /// Cost, and then length: of a free roll too, there is only so much.
    fn rank(&self, batches: &[Batch]) -> (f64, u64) {
        let cost = batches.iter().map(|batch| batch.cost(self.problem)).sum();
        (cost, batches.iter().map(|batch| batch.amount).sum())
    }

    /// The cheapest runs for each subset, however much of the rolls they take.
    fn plans(&self) -> Plans {
        let mut plans = vec![Some(Vec::new())];
        for subset in 1..self.cheapest.len() {
            plans.push(self.cheapest_union(subset, &self.cheapest, &plans));
        }
        plans
    }

    /// The cheapest way to take a part of the subset from `first`, and the rest from `second`.
    fn cheapest_union(&self, subset: usize, first: &Plans, second: &Plans) -> Option<Vec<Batch>> {
        let is_within =
            |&part: &usize| self.items.iter().all(|&item| self.pieces(part, item) <= self.pieces(subset, item));
        let way = |part: usize| {
            let halves = [first[part].as_deref()?, second.get(subset - part)?.as_deref()?];
            let [one, other] = halves.map(|half| self.rank(half));
            Some(((one.0 + other.0, one.1 + other.1), halves))
        };
        let ways = (0..=subset).filter(is_within).filter_map(way);
        let (_, halves) = ways.reduce(|best, next| if next.0 < best.0 { next } else { best })?;
        Some(halves.concat())
    }
}
