//! Which stock sizes to use, when only a few may be.
//!
//! Branch and bound on the sizes, with the pattern program as the bound of each node, proves a bound for the whole
//! choice. Dropping and swapping sizes by the program's value finds good sets where the tree is too large to finish.
//! The ordinary search then runs on the best few sets.

mod chooser;

use crate::board::Board;
use crate::clock::Clock;
use crate::master::root::Root;
use crate::problem::{Demand, first};
use chooser::{Chooser, Node, Set};
use std::collections::BTreeMap;

const MOST_SETS_SEARCHED: usize = 4;

/// A first plan on sizes chosen one by one, each to hold the most of what the others cannot.
pub fn first_plan(board: &Board, allowance: usize) {
    let (problem, mut chosen) = (board.problem, Set::new());
    let mut open: Vec<_> = problem.items.iter().filter(|item| item.required > 0).collect();
    for _ in 0..allowance {
        let rank = |&stock: &usize| {
            let (held, source) =
                (open.iter().filter(|item| item.fits(problem.stock[stock].size)).count(), &problem.stock[stock]);
            (held, source.supply.map_or(u64::MAX, |n| (n as f64 * problem.unit_area(stock)) as u64), source.size)
        };
        let unused = (0..problem.stock.len()).filter(|s| !chosen.contains(s) && problem.stock[*s].supply != Some(0));
        let Some(stock) = unused.max_by_key(rank) else { break };
        open.retain(|item| !item.fits(problem.stock[stock].size));
        chosen.insert(stock);
    }
    let restricted = problem.restricted(|stock| chosen.contains(&stock));
    board.offer(first::solution(&restricted));
}

pub fn solve(board: &Board, allowance: usize, search: &dyn Fn(&Board, &Clock), clock: &Clock) {
    board.enter("choosing stock");
    let problem = board.problem;
    let root = Root::new(problem, board.best().batches.iter().map(|batch| batch.pattern.clone()));
    let mut chooser = Chooser::new(root, problem, allowance, clock);
    let choosing = clock.share(0.55);
    let all: Set = Demand::whole(problem).available_stock().collect();
    let (mut open, mut most_used) = (Vec::new(), Set::new());
    if let Some(whole) = chooser.evaluate(&all, &choosing.share(0.5)) {
        whole.certificate.iter().for_each(|certificate| board.certify(certificate.clone()));
        most_used.extend(whole.used.iter().take(allowance));
        chooser.drop_and_swap(whole.clone(), &choosing.share(0.7));
        open = chooser.branch(all, whole, &choosing);
    }

    let mut sets: Vec<_> = chooser.sets.into_iter().map(|(set, value)| (set, value.objective)).collect();
    sets.sort_by(|a, b| a.1.total_cmp(&b.1));
    sets.truncate(MOST_SETS_SEARCHED);
    // Where time ran out before any set was evaluated, these are the best guesses.
    if sets.is_empty() {
        let stock_in_use = board.best().batches.iter().map(|batch| batch.pattern.stock).collect();
        sets.extend(
            [most_used, stock_in_use].into_iter().filter(|set| !set.is_empty()).map(|set| (set, f64::NEG_INFINITY)),
        );
    }
    let mut searched = BTreeMap::new();
    for (rank, (set, objective)) in sets.iter().enumerate() {
        let best = board.best().score;
        let is_promising = |objective: f64| best.short > 0.0 || problem.counts_patterns || objective < best.cost;
        if rank > 0 && !is_promising(*objective) || clock.expired() {
            break;
        }
        let is_close =
            |&(_, rival): &(Set, f64)| is_promising(rival) && rival <= objective + 0.5 * problem.cost_scale();
        let restricted = problem.restricted(|stock| set.contains(&stock));
        let part = Board::for_part_of(board, &restricted);
        part.offer(first::solution(&restricted));
        search(&part, &clock.share(if sets[rank + 1..].iter().any(is_close) { 0.5 } else { 0.85 }));
        searched.insert(set, part.floor());
    }
    if !open.is_empty() && board.best().score.short == 0.0 {
        let floor =
            |node: &Node| node.value.bound.max(searched.get(&node.allowed).copied().unwrap_or(f64::NEG_INFINITY));
        board.raise_floor(open.iter().map(floor).fold(f64::INFINITY, f64::min));
    } else if !open.is_empty() && open.iter().all(|node| node.value.bound == f64::INFINITY) {
        board.standing().shortage_proven = true;
    }
}
