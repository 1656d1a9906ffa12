//! `roll-combined`: Mellouli et al.'s H (section 5). It runs H2, solves a small part of the result again with H1, and
//! keeps the better of the two.
//!
//! The paper's flowchart, which says how the part is chosen, is missing from the text. Here it is the runs with the
//! most waste, up to S part types.

use crate::clock::Clock;
use crate::geometry::area;
use crate::papers::completed;
use crate::problem::{Batch, Demand, Problem, Solution};
use std::collections::BTreeSet;

pub fn solve(problem: &Problem, most_types: usize, clock: &Clock) -> Vec<Batch> {
    let whole = Demand::whole(problem);
    let mut first = completed(problem, &whole, super::sequential::solve(problem, clock));
    let waste = |batch: &Batch| {
        let mut waste = problem.stock[batch.pattern.stock].unit_area * batch.amount as f64;
        problem
            .form
            .yields(problem, batch, &mut |item, pieces| waste -= area(problem.items[item].size) * pieces as f64);
        waste
    };
    first.sort_by(|a, b| waste(b).total_cmp(&waste(a)));
    let (mut types, mut kept) = (BTreeSet::new(), first.clone());
    kept.retain(|batch| {
        let with: BTreeSet<_> =
            batch.pattern.counts.iter().map(|&(item, _)| item).chain(types.iter().copied()).collect();
        let stays = with.len() > most_types;
        if !stays {
            types = with;
        }
        stays
    });
    let again = super::lp::solve(problem, &whole.clone().after(problem, &kept), clock);
    let second = Solution::as_given(problem, completed(problem, &whole, [kept, again].concat()));
    if second.score.beats(&Solution::as_given(problem, first.clone()).score) { second.batches } else { first }
}
