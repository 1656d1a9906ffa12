//! Chooses a cheaper set of sheets that might still hold the same pieces.

use crate::problem::Problem;
use fastrand::Rng;

const TRIALS: usize = 12;

/// Sheets to give up, as indices into the caller's list, and stock to take instead.
pub struct Swap {
    pub dropped: Vec<usize>,
    pub added: Vec<usize>,
}

/// `sheets` holds the stock of each sheet, with the emptiest first. The set keeps room for `needed` area. Of a few
/// random swaps it returns the one that saves least, as that is the likeliest to succeed.
pub fn cheaper(problem: &Problem, sheets: &[usize], spare: &[Option<u64>], needed: f64, rng: &mut Rng) -> Option<Swap> {
    let cost = |stock: usize| problem.stock[stock].cost;
    let slack = sheets.iter().map(|&stock| problem.unit_area(stock)).sum::<f64>() - needed;
    let trial = |_| {
        let mut dropped = vec![0];
        dropped.extend((0..rng.usize(..3)).map(|_| rng.usize(..sheets.len())));
        dropped.sort_unstable();
        dropped.dedup();
        let mut budget = dropped.iter().map(|&sheet| cost(sheets[sheet])).sum::<f64>() * (1.0 - 1e-9);
        let mut added = Vec::new();
        while added.len() < 6 {
            let freed = |stock: usize| dropped.iter().filter(|&&sheet| sheets[sheet] == stock).count() as u64;
            let taken = |stock: usize| added.iter().filter(|&&other| other == stock).count() as u64;
            let is_free =
                |&stock: &usize| cost(stock) < budget && spare[stock].is_none_or(|n| n + freed(stock) > taken(stock));
            let Some(stock) = rng.choice((0..spare.len()).filter(is_free).collect::<Vec<_>>()) else { break };
            budget -= cost(stock);
            added.push(stock);
        }
        let lost = dropped.iter().map(|&sheet| problem.unit_area(sheets[sheet])).sum::<f64>()
            - added.iter().map(|&stock| problem.unit_area(stock)).sum::<f64>();
        (lost <= slack).then_some((lost, Swap { dropped, added }))
    };
    let swaps: Vec<_> = (0..if sheets.is_empty() { 0 } else { TRIALS }).filter_map(trial).collect();
    swaps.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, swap)| swap)
}
