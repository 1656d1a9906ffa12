//! A job that asks for the most value from one sheet.

use super::recut;
use crate::clock::Clock;
use crate::geometry::mix;
use crate::incumbent::Incumbent;
use crate::master::bound::cost_step;
use crate::pricing::bounded;
use crate::problem::{Demand, Problem, Solution};

/// The share of the time for the search that proves. The rest goes to cutting parts of the sheet again.
const EXACT_SHARE: f64 = 0.88;
const MOST_CELLS: usize = 1024;
/// The widest pass for each step of a budget of steps.
const WIDTH_PER_STEP: usize = 32;

pub fn is_the_case(problem: &Problem) -> bool {
    let sheets = problem.stock.iter().try_fold(0, |sum, stock| Some(sum + stock.supply?));
    sheets == Some(1) && problem.kind.is_sheet() && problem.has_valued_options() && !problem.prices_layouts()
}

/// `prices` are the program's: lower than their worth for the items that are scarce.
pub fn solve(incumbent: &Incumbent, prices: &[f64], seed: u64, clock: &Clock) -> Option<()> {
    let problem = incumbent.problem;
    let demand = Demand::whole(problem);
    let best = incumbent.best().score;
    if incumbent.is_settled() || best.short > 0.0 {
        return None;
    }
    incumbent.enter("filling the sheet");
    let stock = demand.available_stock().next()?;
    let sheet_cost = problem.stock[stock].cost + problem.tariff.cycle;
    let worths: Vec<_> = problem.items.iter().map(|item| item.worth).collect();
    let task = bounded::Task {
        problem,
        room: problem.stock[stock].size,
        accepts: &|layout| problem.sheet_off_defects(stock, layout.clone()).is_some(),
        prices: &worths,
        discounted: Some(prices),
        caps: &demand.wanted,
        to_beat: sheet_cost - best.cost,
        step: cost_step(worths.iter().copied().chain([sheet_cost]).collect()).unwrap_or(0.0),
        most_cells: MOST_CELLS,
        most_width: clock.steps.map_or(usize::MAX, |steps| steps as usize * WIDTH_PER_STEP),
    };
    let filling = bounded::fill(&task, &clock.share(EXACT_SHARE))?;
    for pattern in filling.layouts.into_iter().filter_map(|layout| problem.sheet_off_defects(stock, layout)) {
        incumbent.offer(Solution::new(problem, vec![pattern.times(1)]));
    }
    incumbent.raise_bound(sheet_cost - filling.bound);
    clock.parallel(clock.lanes(), |lane| recut::improve(incumbent, &task, stock, mix(seed) ^ lane as u64, clock));
    Some(())
}
