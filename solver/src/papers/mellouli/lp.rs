//! `roll-lp`: Mellouli et al.'s H1 (section 3). It lists every knife setting to which no lane can be added, solves the
//! linear program over their lengths, and rounds up by the paper's four steps.
//!
//! The list grows exponentially, so it stops at `MOST_SETTINGS`, and column generation finishes the same program.
//! The text's `n_i` in step 2 is undefined; it is read as the pieces that are missing.

use crate::bound::Terms;
use crate::clock::Clock;
use crate::geometry::{Shape, Y};
use crate::master::root::Root;
use crate::problem::{Batch, Demand, Pattern, Problem, Solution};
use crate::rolls;
use crate::tolerance;
use std::sync::Arc;

const MOST_SETTINGS: usize = 10_000;
const MOST_VISITS: usize = 200_000;

pub fn solve(whole: &Problem, demand: &Demand, clock: &Clock) -> Vec<Batch> {
    let (mut problem, lanes) = (whole.clone(), super::widest_first(whole, demand));
    for (item, &required) in problem.items.iter_mut().zip(&demand.required) {
        item.required = required;
        item.most = required;
        item.may_rotate = false;
    }
    lanes.iter().for_each(|lane| problem.items[lane.item].size = lane.size);
    let mut settings = Vec::new();
    for (stock, roll) in problem.stock.iter().enumerate() {
        let mut listing =
            Listing { problem: &problem, stock, lanes: &lanes, chosen: Vec::new(), settings: &mut settings, visits: 0 };
        listing.extend(0, roll.size[Y], problem.most_lanes);
    }
    let mut root = Root::new(&problem, settings);
    let Some(relaxed) = root.solve(&Terms::steering(&problem), clock, &|_, _| false).relaxed else { return Vec::new() };
    let used = root.used(&relaxed).into_iter();
    let batches =
        used.map(|(pattern, lots)| pattern.times((lots * problem.lot + tolerance::WHOLE_LOTS) as u64)).collect();
    Solution::new(&problem, rounded_up(&problem, batches, clock)).batches
}

struct Listing<'a> {
    problem: &'a Problem,
    stock: usize,
    lanes: &'a [Shape],
    chosen: Vec<Shape>,
    settings: &'a mut Vec<Arc<Pattern>>,
    visits: usize,
}

impl Listing<'_> {
    fn extend(&mut self, first: usize, spare: i64, knives: usize) {
        self.visits += 1;
        if knives == 0 || self.lanes.last().is_none_or(|narrowest| narrowest.size[Y] > spare) {
            return self.settings.extend(rolls::judge::setting(self.problem, self.stock, self.chosen.clone()));
        }
        for (index, &lane) in self.lanes.iter().enumerate().skip(first).filter(|(_, lane)| lane.size[Y] <= spare) {
            if self.settings.len() >= MOST_SETTINGS || self.visits > MOST_VISITS {
                return;
            }
            self.chosen.push(lane);
            self.extend(index, spare - lane.size[Y], knives - 1);
            self.chosen.pop();
        }
    }
}

/// Steps 1 to 3: lengthens the run that has the most lanes for missing pieces, until none is missing.
fn rounded_up(problem: &Problem, mut batches: Vec<Batch>, clock: &Clock) -> Vec<Batch> {
    while !clock.expired() {
        let missing = Demand::whole(problem).after(problem, &batches).required;
        let helps =
            |batch: &Batch| batch.pattern.counts.iter().map(|&(item, lanes)| lanes.min(missing[item])).sum::<u64>();
        let Some(batch) = batches.iter_mut().filter(|batch| helps(batch) > 0).max_by_key(|batch| helps(batch)) else {
            break;
        };
        let needed = |lanes: &[Shape]| {
            let more = missing[lanes[0].item].div_ceil(lanes.len() as u64);
            rolls::run_length(problem, &lanes[0], rolls::lane_pieces(problem, &lanes[0], batch.amount) + more)
        };
        batch.amount = batch.pattern.lanes.chunk_by(|a, b| a.item == b.item).map(needed).max().unwrap_or(0);
    }
    batches
}
