//! Gathers the leftover into one large offcut.

use super::exchange::usual_area;
use super::ruin::Packing;
use super::tree::{Style, Tree};
use crate::clock::Clock;
use crate::geometry::{AXES, X};
use crate::incumbent::Incumbent;
use crate::problem::Solution;
use fastrand::Rng;

const MOST_PIECES: usize = 150;
const MOVES_PER_PIECE: u64 = 40;
const FAILURES_ALLOWED: usize = 5;
/// The share by which the emptiest sheet first shrinks. Each failure halves it.
const FIRST_STEP: f64 = 0.2;

/// Shrinks what is cut from the emptiest sheet, along either axis, by repacking it together with other lone sheets.
pub fn gather(incumbent: &Incumbent, seed: u64, clock: &Clock) {
    let problem = incumbent.problem;
    let rng = &mut Rng::with_seed(seed);
    let mut others = incumbent.best().batches.clone();
    let usual = usual_area(problem, &others);
    others.sort_by(|a, b| a.pattern.fill(problem).total_cmp(&b.pattern.fill(problem)));
    let mut trees = Vec::new();
    let mut pieces = 0;
    others.retain(|batch| {
        let is_movable = batch.amount == 1 && pieces + batch.pattern.piece_count() <= MOST_PIECES;
        let Some(tree) = is_movable.then(|| Tree::of(problem, &batch.pattern, &Style::plain(usual))).flatten() else {
            return true;
        };
        pieces += batch.pattern.piece_count();
        trees.push(tree);
        false
    });
    let Some(sheet) = trees.first().map(|tree| problem.stock[tree.stock].size) else { return };
    let weights: Vec<_> = problem.items.iter().map(|item| (item.area() / usual) as f32).collect();
    let used =
        |tree: &Tree| AXES.map(|axis| tree.extent()[axis] as f64 / sheet[axis] as f64).into_iter().fold(1.0, f64::min);
    let mut failures = 0;
    while failures < FAILURES_ALLOWED && used(&trees[0]) > 0.0 && !clock.expired() {
        let axis = if problem.kind.is_sheet() { AXES[failures % 2] } else { X };
        let step = FIRST_STEP / f64::from(1 << failures);
        let mut size = sheet;
        size[axis] = (sheet[axis] as f64 * used(&trees[0]) * (1.0 - step)) as i64;
        let mut trial = trees.clone();
        let mut loose = Vec::new();
        trial[0].move_to(problem, trees[0].stock, size, rng, &mut loose);
        let mut packing = Packing::new(problem, &weights, trial, loose);
        packing.fit(MOVES_PER_PIECE * pieces as u64, rng, clock);
        if !packing.loose.is_empty() {
            failures += 1;
            continue;
        }
        trees = packing.trees;
        let sheets = trees.iter().filter_map(|tree| tree.pattern(problem)).map(|pattern| pattern.times(1));
        incumbent.offer(Solution::new(problem, others.iter().cloned().chain(sheets).collect()));
    }
}
