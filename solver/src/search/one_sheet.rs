//! A job that asks for the most value from one sheet.

use super::recut;
use crate::clock::Clock;
use crate::geometry::mix;
use crate::incumbent::Incumbent;
use crate::master::bound::cost_step;
use crate::pricing::{blocks, bounded};
use crate::problem::{Demand, Pattern, Problem, Solution};
use crate::proof::Proof;
use crate::tolerance;
use fastrand::Rng;

/// The shares of the time that is left for the search that proves, and then for cutting parts of the sheet again. Most
/// jobs are proven in the first turn. The second starts from a better filling, and so drops more blocks.
const TURNS: [(f64, f64); 2] = [(0.1, 0.3), (0.6, 1.0)];
/// The share of the latter that goes to the search with blocks, where it suits the saw.
const BLOCKS_SHARE: f64 = 0.3;
const FIRST_BEAM_WIDTH: usize = 4;
const MOST_CELLS: usize = 1024;
/// The widest pass, and the pairs of blocks in all passes, for each step of a budget of steps.
const WIDTH_PER_STEP: usize = 32;
const PAIRS_PER_STEP: u64 = 5_000_000;

pub fn is_the_case(problem: &Problem) -> bool {
    let sheets = problem.stock.iter().try_fold(0, |sum, stock| Some(sum + stock.supply?));
    sheets == Some(1) && problem.kind.is_sheet() && problem.has_valued_options() && Proof::OneSheet.holds_for(problem)
}

/// `prices` are the program's: lower than their worth for the items that are scarce.
pub fn solve(incumbent: &Incumbent, prices: &[f64], seed: u64, clock: &Clock) {
    for (turn, (proving, recutting)) in TURNS.into_iter().enumerate() {
        let task = Turn { proving, recutting, seed: mix(seed) ^ mix(turn as u64) };
        take_turn(incumbent, prices, task, clock);
    }
}

struct Turn {
    proving: f64,
    recutting: f64,
    seed: u64,
}

fn take_turn(incumbent: &Incumbent, prices: &[f64], turn: Turn, clock: &Clock) -> Option<()> {
    let problem = incumbent.problem;
    let demand = Demand::whole(problem);
    let best = incumbent.best();
    if incumbent.is_settled() || best.score.short > 0.0 {
        return None;
    }
    incumbent.enter("filling the sheet");
    let stock = demand.available_stock().next()?;
    let sheet_cost = problem.stock[stock].cost + problem.tariff.cycle;
    let worths: Vec<_> = problem.items.iter().map(|item| item.worth).collect();
    // Summed afresh: as the difference of two costs, it would carry the rounding of the sheet's price.
    let to_beat = best.batches.first().map_or(sheet_cost, |batch| kept_worth(problem, &batch.pattern));
    let proving = clock.share(turn.proving);
    let whole = bounded::Task {
        problem,
        room: problem.stock[stock].size,
        accepts: &|layout| problem.sheet_off_defects(stock, layout.clone()).is_some(),
        prices: &worths,
        discounted: Some(prices),
        caps: &demand.wanted,
        to_beat,
        step: cost_step(worths.iter().copied().chain([sheet_cost]).collect()).unwrap_or(0.0),
        most_cells: MOST_CELLS,
        most_width: proving.steps.map_or(usize::MAX, |steps| steps as usize * WIDTH_PER_STEP),
        most_pairs: proving.steps.map_or(u64::MAX, |steps| steps * PAIRS_PER_STEP),
    };
    if let Some(filling) = bounded::fill(&whole, &proving) {
        for pattern in filling.layouts.into_iter().filter_map(|layout| problem.sheet_off_defects(stock, layout)) {
            incumbent.offer(Solution::new(problem, vec![pattern.times(1)]));
        }
        let outlay = sheet_cost + problem.required_worth();
        let rounding = tolerance::ONE_SUM * (outlay + filling.bound);
        incumbent.raise_bound(Proof::OneSheet, outlay - filling.bound - rounding);
    }
    let clock = &clock.share(turn.recutting);
    incumbent.side_by_side(turn.seed, clock, |incumbent, rng| {
        if blocks::suits(problem) {
            fill_with_blocks(incumbent, &whole, stock, rng, &clock.share(BLOCKS_SHARE));
        }
        recut::improve(incumbent, &whole, stock, rng, clock);
    });
    Some(())
}

/// Ever wider beams, each over a library of its own.
fn fill_with_blocks(incumbent: &Incumbent, whole: &bounded::Task, stock: usize, rng: &mut Rng, clock: &Clock) {
    let problem = incumbent.problem;
    let task = blocks::Task { problem, room: whole.room, prices: whole.prices, caps: whole.caps };
    let widths = (FIRST_BEAM_WIDTH..).take(clock.steps.map_or(usize::MAX, |steps| steps as usize));
    for width in widths.take_while(|_| !clock.expired() && !incumbent.is_settled()) {
        let Some(layout) = blocks::fill(&task, width, rng, clock) else { break };
        if let Some(pattern) = problem.sheet_off_defects(stock, layout) {
            incumbent.offer(Solution::new(problem, vec![pattern.times(1)]));
        }
    }
}

fn kept_worth(problem: &Problem, pattern: &Pattern) -> f64 {
    let of_item =
        |&(item, count): &(usize, u64)| problem.items[item].worth * count.min(problem.items[item].most) as f64;
    pattern.counts.iter().map(of_item).sum()
}
