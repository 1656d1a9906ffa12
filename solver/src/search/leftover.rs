//! Breaks a tie for the person at the saw: the leftover goes into one large offcut.

use super::exchange::{Context, usual_area};
use super::{ruin::Packing, tree::Tree};
use crate::board::Board;
use crate::clock::Clock;
use crate::master::pool::Pool;
use crate::problem::{Solution, X, Y};
use fastrand::Rng;

const MOST_PIECES: usize = 150;
const MOVES_PER_PIECE: u64 = 40;
const FAILURES_ALLOWED: u32 = 5;

/// Shrinks what is cut from the emptiest sheet, along either axis, by repacking it together with other lone sheets.
pub fn gather(board: &Board, seed: u64, clock: &Clock) {
    let (problem, best, mut rng) = (board.problem, board.best(), Rng::with_seed(seed));
    let (context, usual) =
        (Context::new(problem, problem.area_prices(), Pool::default()), usual_area(problem, &best.batches));
    let mut others = best.batches.clone();
    others.sort_by(|a, b| context.fill(&a.pattern).total_cmp(&context.fill(&b.pattern)));
    let (mut trees, mut pieces) = (Vec::new(), 0);
    others.retain(|batch| {
        let is_movable = batch.amount == 1 && pieces + batch.pattern.pieces.len() <= MOST_PIECES;
        let Some(tree) = is_movable.then(|| Tree::of(problem, &batch.pattern, usual)).flatten() else { return true };
        pieces += batch.pattern.pieces.len();
        trees.push(tree);
        false
    });
    let Some(sheet) = trees.first().map(|tree| problem.stock[tree.stock].size) else { return };
    let weights = context.piece_weights(usual);
    let used = |tree: &Tree| {
        [X, Y].map(|axis| tree.extent()[axis] as f64 / sheet[axis] as f64).into_iter().fold(1.0, f64::min)
    };
    let (mut failures, mut step) = (0, 0.2);
    while failures < FAILURES_ALLOWED && used(&trees[0]) > 0.0 && !clock.expired() {
        let (axis, mut size, mut trial, mut loose) = (failures as usize % 2, sheet, trees.clone(), Vec::new());
        size[axis] = (sheet[axis] as f64 * used(&trees[0]) * (1.0 - step)) as i64;
        trial[0].move_to(problem, trees[0].stock, size, &mut rng, &mut loose);
        let mut packing = Packing::new(problem, &weights, trial, loose);
        packing.anneal(MOVES_PER_PIECE * pieces as u64, &mut rng, clock);
        if packing.loose.is_empty() {
            trees = packing.trees;
        } else {
            (failures, step) = (failures + 1, step / 2.0);
        }
    }
    others.extend(trees.iter().map(|tree| tree.pattern(problem).times(1)));
    board.offer(Solution::new(problem, others));
}
