//! Ruin and recreate for less work at the saw, with all pieces kept on the same sheets.

use super::ruin::{Aim, Packing};
use super::tree::Tree;
use crate::clock::Clock;
use crate::problem::{Batch, Problem, Solution};
use fastrand::Rng;

/// A batch of at most this many sheets may be taken apart.
const FEW_SHEETS: u64 = 4;

/// Batches of one amount and one priority, with about this many pieces to list. Since they are cut equally often,
/// pieces may move among them. The first is of `start`.
pub fn portion(problem: &Problem, solution: &Solution, start: &Batch, pieces: usize, rng: &mut Rng) -> Vec<Batch> {
    let comes_apart = |batch: &Batch| batch.amount <= FEW_SHEETS && !problem.has_books() && !problem.counts_patterns;
    let book = problem.stock[start.pattern.stock].book;
    let amount = match comes_apart(start) {
        true => 1,
        false if problem.has_books() && !problem.counts_patterns && rng.bool() => (start.amount - 1) % book + 1,
        false => start.amount,
    };
    let priorities = start.pattern.priorities(problem);
    let is_partner = |batch: &&Batch| {
        let is_alike = batch.amount == amount || amount == 1 && comes_apart(batch);
        let may_mix = priorities.start() == priorities.end() && batch.pattern.priorities(problem) == priorities;
        is_alike && may_mix
    };
    let mut partners = Vec::new();
    for batch in solution.batches.iter().filter(is_partner) {
        let taken = if batch.pattern.key == start.pattern.key { amount } else { 0 };
        partners.extend(std::iter::repeat_n(batch.pattern.times(amount), ((batch.amount - taken) / amount) as usize));
    }
    rng.shuffle(&mut partners);
    let mut listed = start.pattern.piece_count();
    let has_room = |batch: &Batch| {
        listed += batch.pattern.piece_count();
        listed <= pieces
    };
    [start.pattern.times(amount)].into_iter().chain(partners.into_iter().take_while(has_room)).collect()
}

/// The same pieces on the same sheets, or fewer, at the least work found. The batches must be of one amount.
pub fn run(
    problem: &Problem,
    batches: &[Batch],
    aim: Aim,
    moves: u64,
    rng: &mut Rng,
    clock: &Clock,
) -> Option<Vec<Batch>> {
    let amount = batches.first()?.amount;
    let trees: Vec<_> = batches.iter().map(|batch| Tree::of(problem, &batch.pattern)).collect::<Option<_>>()?;
    let mut packing = Packing::new(problem, trees, Vec::new());
    packing.smooth(aim, amount, moves, rng, clock);
    let used = packing.trees.iter().filter(|tree| !tree.is_empty());
    used.map(|tree| Some(tree.pattern(problem)?.times(amount))).collect()
}
