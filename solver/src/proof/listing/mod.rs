//! Closes the gap of an order with few pieces on a sheet, by listing every pattern that a cheaper plan could hold.

use super::aim::{self, Aim};
use crate::bound::Certificate;
use crate::clock::Clock;
use crate::incumbent::Incumbent;

use crate::pricing::bounded;
use crate::problem::{Demand, Pattern, Problem};
use crate::tolerance;
use std::sync::Arc;

/// With more pieces on a usual sheet, the patterns are too many.
const MOST_PIECES_PER_SHEET: u64 = 12;
const MOST_PATTERNS: usize = 5000;
const MOST_CELLS: usize = 700;
const MOST_WIDTH: usize = 5000;
/// The pairs of blocks that one list may try, for each step of a budget of steps.
const PAIRS_PER_STEP: u64 = 5_000_000;
/// The aims in turn, as shares of the gap that is left. A near one is quick to rule out, and so raises the bound even
/// where the last is out of reach.
const SHARES_OF_GAP: [f64; 4] = [0.25, 0.33, 0.5, 1.0];

pub fn applies(incumbent: &Incumbent) -> bool {
    let problem = incumbent.problem;
    let best = incumbent.best();
    let pieces: u64 = problem.made(&best.batches).iter().sum();
    let has_few_pieces = pieces <= MOST_PIECES_PER_SHEET * best.amount();
    has_few_pieces && aim::applies_to(incumbent)
}

/// The patterns are the likeliest for any good plan, so `keep` gets them too.
pub fn prove(
    incumbent: &Incumbent,
    certificate: &Certificate,
    keep: impl Fn(&[Arc<Pattern>]),
    clock: &Clock,
) -> Option<()> {
    let problem = incumbent.problem;
    for share_of_gap in SHARES_OF_GAP {
        let aim = Aim::new(incumbent, certificate, share_of_gap)?;
        let mut patterns = Vec::new();
        for stock in Demand::whole(problem).available_stock() {
            patterns.extend(patterns_of(problem, stock, &aim, clock)?);
            if patterns.len() > MOST_PATTERNS {
                return None;
            }
        }
        keep(&patterns);
        aim.settle(&patterns, clock)?;
    }
    Some(())
}

/// None unless the list is complete.
fn patterns_of(problem: &Problem, stock: usize, aim: &Aim, clock: &Clock) -> Option<Vec<Arc<Pattern>>> {
    // A piece without a price must be listed too, and a higher price only lengthens the list.
    let least_price = tolerance::BOUND_REACHED * problem.cost_scale;
    let prices: Vec<_> = aim.prices.iter().map(|price| price.max(least_price)).collect();
    let task = bounded::Task {
        problem,
        room: problem.stock[stock].size,
        accepts: &|_| true,
        prices: &prices,
        discounted: None,
        caps: &Demand::whole(problem).wanted,
        to_beat: aim.least_values[stock] - least_price,
        step: 0.0,
        most_cells: MOST_CELLS,
        most_width: MOST_WIDTH,
        most_pairs: clock.steps.map_or(u64::MAX, |steps| steps * PAIRS_PER_STEP),
    };
    bounded::list(&task, clock)?.iter().map(|layout| problem.sheet(stock, layout)).collect()
}

#[cfg(test)]
mod tests;
