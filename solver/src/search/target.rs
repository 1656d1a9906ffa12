//! Chooses a cheaper set of sheets that might still hold the same pieces.

use crate::problem::{Demand, Problem};
use crate::tolerance;
use fastrand::Rng;

/// Sets drawn: with few sheets there are few cheaper sets, and they are far apart.
const TRIALS: usize = 12;
const TRIALS_WITH_FEW_SHEETS: usize = 150;
const FEW_SHEETS: usize = 40;
/// A usual trial gives up the emptiest sheet and up to this many others.
const MOST_SWAPPED: usize = 2;
const MOST_STOCK_DRAWN: usize = 40;

/// `sheets` holds the stock of each sheet, with the emptiest first, and `demand` is what they were cut for. The set has
/// room for the required area, and holds the largest piece. Roomy sets are preferred, as the likeliest to succeed,
/// but it passes over those that give up less than the share `boldness` of the waste.
pub fn cheaper(
    problem: &Problem,
    sheets: &[usize],
    demand: &Demand,
    boldness: f64,
    rng: &mut Rng,
) -> Option<Vec<usize>> {
    let tuning = &problem.tuning.ways;
    let is_few = sheets.len() <= FEW_SHEETS;
    let largest = demand.required_items().max_by(|&a, &b| problem.items[a].area().total_cmp(&problem.items[b].area()));
    let needed = demand.required_area(problem);
    let stock = rng.choose_multiple(demand.available_stock(), MOST_STOCK_DRAWN);
    let trials = match (sheets.len(), stock.len()) {
        (0, _) => 0,
        (_, 1) => 1,
        _ if is_few => TRIALS_WITH_FEW_SHEETS,
        _ => TRIALS,
    };
    let trial = |_| {
        let set = drawn(problem, sheets, &stock, demand, is_few && rng.f64() < tuning.swap_any_number, rng);
        let room: f64 = set.iter().map(|&stock| problem.stock[stock].unit_area).sum();
        let holds_largest =
            largest.is_none_or(|item| set.iter().any(|&stock| problem.items[item].fits(problem.stock[stock].size)));
        (room >= needed && holds_largest).then_some((room, set))
    };
    let mut sets: Vec<_> = (0..trials).filter_map(trial).collect();
    sets.sort_by(|a, b| b.0.total_cmp(&a.0));
    sets.dedup_by(|a, b| a.0 == b.0);
    let present: f64 = sheets.iter().map(|&stock| problem.stock[stock].unit_area).sum();
    let too_timid = sets.iter().filter(|(room, _)| boldness > 0.0 && *room > present - boldness * (present - needed));
    let first = too_timid.count().saturating_sub(1);
    let rank = (first..sets.len()).find(|_| !is_few || rng.f64() < tuning.roomiest_sheets).unwrap_or(first);
    sets.into_iter().nth(rank).map(|(_, set)| set)
}

/// Gives up some sheets, and spends less than they cost on others.
fn drawn(
    problem: &Problem,
    sheets: &[usize],
    stock: &[usize],
    demand: &Demand,
    swaps_any_number: bool,
    rng: &mut Rng,
) -> Vec<usize> {
    let cost = |stock: usize| problem.stock[stock].least_cost + problem.stock[stock].nominal_cost;
    let mut set = sheets.to_vec();
    let mut budget = cost(set.swap_remove(if swaps_any_number { rng.usize(..set.len()) } else { 0 }));
    let others = if swaps_any_number { set.len() } else { MOST_SWAPPED.min(set.len()) };
    for _ in 0..rng.usize(..=others) {
        budget += cost(set.swap_remove(rng.usize(..set.len())));
    }
    budget *= 1.0 - tolerance::BOUND_REACHED;
    let mut open = stock.to_vec();
    while !open.is_empty() && set.len() < sheets.len() + FEW_SHEETS {
        let place = rng.usize(..open.len());
        let stock = open[place];
        let is_left = demand.supply[stock]
            .is_none_or(|supply| (set.iter().filter(|&&other| other == stock).count() as u64) < supply);
        if is_left && cost(stock) < budget {
            budget -= cost(stock);
            set.push(stock);
        } else {
            open.swap_remove(place);
        }
    }
    set
}
