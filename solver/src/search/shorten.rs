//! Packs one sheet into ever less of its length, so that what is left of it comes off in one piece.

use super::ruin::{Filling, Packing};
use super::tree::Tree;
use crate::clock::Clock;
use crate::geometry::{AXES, Pair, X, Y};
use crate::incumbent::Incumbent;
use crate::pricing::blocks;
use crate::problem::{Batch, Pattern, Problem, Solution};
use fastrand::Rng;
use std::sync::Arc;

/// Other sheets may take pieces of the shortened one, up to this many pieces in all.
const MOST_PIECES: usize = 140;
/// A sheet with more pieces is left as it is, as one move would try each loose piece in each of its gaps.
const MOST_PIECES_ON_SHEET: usize = 1000;
/// It ends after this many failures in a row, for each pair of pieces.
const PATIENCE: usize = 4;
/// For an offcut: the share by which the sheet first shrinks. Each failure halves it, up to so many.
const FIRST_STEP: f64 = 0.2;
const FAILURES_ALLOWED: usize = 5;

/// Whether the last sheet of the best plan so far is one that it would work on.
pub fn applies(incumbent: &Incumbent) -> bool {
    let best = incumbent.best();
    best.last_batch(incumbent.problem).is_none_or(has_few_enough_pieces)
}

fn has_few_enough_pieces(batch: &Batch) -> bool {
    batch.pattern.piece_count() <= MOST_PIECES_ON_SHEET
}

/// Shortens the last sheet, for as long as that lowers the cost.
pub fn grow_remainder(incumbent: &Incumbent, seed: u64, clock: &Clock) {
    let tuning = &incumbent.problem.tuning.shorten;
    incumbent.side_by_side(seed, clock, |incumbent, rng| {
        let problem = incumbent.problem;
        let mut failures = 0;
        for _ in 0..clock.steps.unwrap_or(u64::MAX) {
            let best = incumbent.best();
            let batches: Vec<_> = best.in_cutting_order(problem).into_iter().cloned().collect();
            let Some(last) = batches.last().filter(|last| has_few_enough_pieces(last)) else {
                break;
            };
            if clock.expired() || incumbent.is_settled() || failures > PATIENCE * best.listed_pieces().pow(2) {
                break;
            }
            let room = shorter_room(problem, &last.pattern, tuning.boldest_step / (1 + failures).pow(2) as f64, rng);
            let uses_blocks = blocks::applies(problem) && rng.f64() < tuning.blocks_chance;
            let filling = if uses_blocks { Filling::Blocks } else { Filling::Kept };
            let effort = (1.0 + failures as f64 / tuning.failures_per_effort).min(tuning.most_effort).powf(rng.f64());
            let shorter = shortened(problem, batches, Attempt { room, filling, effort }, rng, clock);
            let has_gained = shorter.is_some_and(|batches| incumbent.offer(Solution::as_given(problem, batches)));
            failures = if has_gained { 0 } else { failures + 1 };
        }
    });
}

/// Shortens the emptiest of the sheets that are cut once, along either axis, for one large offcut.
pub fn gather_leftover(incumbent: &Incumbent, seed: u64, clock: &Clock) {
    let problem = incumbent.problem;
    let rng = &mut Rng::with_seed(seed);
    let mut batches = incumbent.best().batches.clone();
    let is_movable = |batch: &Batch| batch.amount == 1 && batch.pattern.piece_count() <= MOST_PIECES;
    batches.sort_by_cached_key(|batch| (is_movable(batch), !batch.pattern.fill(problem).to_bits()));
    let sheets: u64 = batches.iter().map(|batch| batch.amount).sum();
    let mut failures = 0;
    while failures < FAILURES_ALLOWED && !clock.expired() {
        let is_still_there = batches.iter().map(|batch| batch.amount).sum::<u64>() == sheets;
        let Some(last) = batches.last().filter(|last| is_still_there && is_movable(last)) else { break };
        let mut room = problem.stock[last.pattern.stock].size;
        let extent = problem.layout_of(&last.pattern).size();
        let used_share = AXES.map(|axis| extent[axis] as f64 / room[axis] as f64).into_iter().fold(1.0, f64::min);
        let axis = if problem.is_one_row() { X } else { AXES[failures % 2] };
        room[axis] = (room[axis] as f64 * used_share * (1.0 - FIRST_STEP / f64::from(1 << failures))) as i64;
        match shortened(problem, batches.clone(), Attempt { room, filling: Filling::Kept, effort: 1.0 }, rng, clock) {
            Some(shorter) => batches = shorter,
            None => failures += 1,
        }
        incumbent.offer(Solution::new(problem, batches.clone()));
    }
}

struct Attempt {
    room: Pair,
    filling: Filling,
    effort: f64,
}

/// The batches with their last sheet within the attempt's room, if its pieces could be fitted.
fn shortened(
    problem: &Problem,
    mut batches: Vec<Batch>,
    attempt: Attempt,
    rng: &mut Rng,
    clock: &Clock,
) -> Option<Vec<Batch>> {
    batches.last_mut()?.amount -= 1;
    let last = batches.last()?.pattern.clone();
    let mut tree = Tree::of(problem, &last).filter(|_| attempt.room[X] > 0 && attempt.room[Y] > 0)?;
    let mut loose = Vec::new();
    tree.move_to(problem, last.stock, attempt.room, rng, &mut loose);
    let (places, mut trees): (Vec<_>, Vec<_>) = helping_sheets(problem, &batches, &last, rng).into_iter().unzip();
    trees.push(tree);
    let mut packing = Packing::new(problem, trees, loose);
    let moves = problem.tuning.shorten.moves_per_piece * attempt.effort * packing.piece_count().min(MOST_PIECES) as f64;
    packing.pack(attempt.filling, moves as u64, rng, clock);
    let shorter = packing.trees.pop().filter(|_| packing.loose.is_empty())?;
    for (tree, place) in packing.trees.iter().zip(places) {
        batches[place] = if tree.is_empty() { last.times(0) } else { tree.pattern(problem)?.times(1) };
    }
    batches.extend(shorter.pattern(problem).map(|pattern| problem.as_last_sheet(pattern).times(1)));
    batches.retain(|batch| batch.amount > 0);
    Some(batches)
}

/// Some of the sheets that are cut once and may take pieces of the last, each with its place among the batches.
fn helping_sheets(problem: &Problem, batches: &[Batch], last: &Arc<Pattern>, rng: &mut Rng) -> Vec<(usize, Tree)> {
    let mut pieces = last.piece_count();
    let mut sheets = Vec::new();
    let mut places = rng.choose_multiple(0..batches.len(), MOST_PIECES);
    rng.shuffle(&mut places);
    for place in places {
        let Batch { pattern, amount } = &batches[place];
        let may_share = *amount == 1 && pattern.priorities(problem).end() >= last.priorities(problem).start();
        if may_share
            && pieces + pattern.piece_count() <= MOST_PIECES
            && let Some(tree) = Tree::of(problem, pattern)
        {
            pieces += pattern.piece_count();
            sheets.push((place, tree));
        }
    }
    sheets
}

/// The part of the sheet that leaves a larger remainder than the pattern does, in one of the directions allowed.
fn shorter_room(problem: &Problem, last: &Pattern, boldness: f64, rng: &mut Rng) -> Pair {
    let mut room = problem.stock[last.stock].size;
    let tree = &last.sawn.as_ref().expect("only a run has no tree").tree;
    let used_share = (tree.end() / problem.saw.grid) as f64 / room[tree.first_axis] as f64;
    let axis = *rng.choice(problem.rules.first_axes()).expect("some first cut is allowed");
    let free_share = (used_share - last.fill(problem)).max(0.0);
    room[axis] = ((used_share - boldness * free_share) * room[axis] as f64).round() as i64 - 1;
    room
}
