//! Packs the last sheet ever shorter, so that its remainder grows.

use super::exchange::usual_area;
use super::ruin::Packing;
use super::tree::{Style, Tree};
use crate::clock::Clock;
use crate::geometry::{Pair, X, Y, area, mix};
use crate::incumbent::Incumbent;
use crate::pricing::blocks;
use crate::problem::{Batch, Pattern, Problem, Solution};
use crate::saw::Layout;
use fastrand::Rng;
use std::sync::Arc;

/// Other sheets may take pieces of the last one, up to this many pieces in all.
const MOST_PIECES: usize = 120;
/// A sheet with more pieces is left as it is, as one move would try each loose piece in each of its gaps.
const MOST_PIECES_ON_SHEET: usize = 1000;
const MOVES_PER_PIECE: f64 = 30.0;
/// Each this many failures add one to the effort that a try may make.
const FAILURES_PER_EFFORT: f64 = 10.0;
const MOST_EFFORT: f64 = 15.0;
/// The chance that a try fills the sheet afresh with blocks, and the width of that beam for a usual try.
const BLOCKS_CHANCE: f64 = 0.85;
const BEAM_WIDTH: f64 = 16.0;
/// Large pieces count for more by up to this power of their area, so that small ones are left out and annealed in.
const LARGE_FIRST: f64 = 0.35;
/// After a success, the next try aims at up to this share of the sheet's free length.
const BOLDEST_STEP: f64 = 0.3;
/// It ends after this many failures in a row, for each pair of pieces.
const PATIENCE: usize = 4;

pub fn run(incumbent: &Incumbent, seed: u64, clock: &Clock) {
    let own_bests = clock.parallel(clock.tasks(), |task| {
        // With a budget of steps, no task may see what another has found.
        let own = clock.steps.map(|_| incumbent.detached());
        shorten(own.as_ref().unwrap_or(incumbent), &mut Rng::with_seed(mix(seed) ^ task as u64), clock);
        own.map(|own| own.best())
    });
    own_bests.into_iter().flatten().for_each(|solution| _ = incumbent.offer_within_rules(solution));
}

fn shorten(incumbent: &Incumbent, rng: &mut Rng, clock: &Clock) {
    let problem = incumbent.problem;
    let mut failures = 0;
    for _ in 0..clock.steps.unwrap_or(u64::MAX) {
        let best = incumbent.best();
        let is_crowded = best.last_batch(problem).is_some_and(|last| last.pattern.piece_count() > MOST_PIECES_ON_SHEET);
        if is_crowded || clock.expired() || incumbent.is_settled() || failures > PATIENCE * best.listed_pieces().pow(2)
        {
            break;
        }
        let effort = (1.0 + failures as f64 / FAILURES_PER_EFFORT).min(MOST_EFFORT).powf(rng.f64());
        let boldness = BOLDEST_STEP / (1 + failures).pow(2) as f64;
        let shorter = shorter(problem, &best, boldness, effort, rng, clock);
        let has_gained = shorter.is_some_and(|batches| incumbent.offer(Solution::as_given(problem, batches)));
        failures = if has_gained { 0 } else { failures + 1 };
    }
}

/// The solution's batches with a shorter last sheet, if its pieces could be fitted.
fn shorter(
    problem: &Problem,
    solution: &Solution,
    boldness: f64,
    effort: f64,
    rng: &mut Rng,
    clock: &Clock,
) -> Option<Vec<Batch>> {
    let mut batches: Vec<_> = solution.in_cutting_order(problem).into_iter().cloned().collect();
    batches.last_mut()?.amount -= 1;
    let last = batches.last()?.pattern.clone();
    let room = shorter_room(problem, &last, boldness, rng)?;
    let usual = usual_area(problem, &[last.times(1)]);
    let style = Style::plain(usual);
    let mut loose = Vec::new();
    let uses_blocks = blocks::suits(problem) && rng.f64() < BLOCKS_CHANCE;
    let afresh = uses_blocks.then(|| filled_afresh(problem, &last, room, effort, rng, clock)).flatten();
    let mut tree = Tree::of(problem, afresh.as_ref().unwrap_or(&last), &style)?;
    if let Some(afresh) = afresh {
        loose.extend(last.counts.iter().flat_map(|&(item, count)| (afresh.count_of(item)..count).map(move |_| item)));
    }
    tree.move_to(problem, last.stock, room, rng, &mut loose);
    let mut trees = vec![tree];
    let mut places = Vec::new();
    let mut pieces = last.piece_count();
    for place in rng.choose_multiple(0..batches.len(), MOST_PIECES) {
        let Batch { pattern, amount } = &batches[place];
        let may_share = *amount == 1 && pattern.priorities(problem).end() >= last.priorities(problem).start();
        if may_share
            && pieces + pattern.piece_count() <= MOST_PIECES
            && let Some(tree) = Tree::of(problem, pattern, &style)
        {
            pieces += pattern.piece_count();
            places.push(place);
            trees.push(tree);
        }
    }
    let weights: Vec<_> = problem.items.iter().map(|item| (item.area() / usual) as f32).collect();
    let mut packing = Packing::new(problem, &weights, trees, loose);
    packing.fit((MOVES_PER_PIECE * effort * pieces.min(MOST_PIECES) as f64) as u64, rng, clock);
    packing.loose.is_empty().then_some(())?;
    for (tree, place) in packing.trees[1..].iter().zip(places) {
        batches[place] = tree.pattern(problem)?.times(1);
    }
    batches.extend(packing.trees[0].pattern(problem).map(|pattern| problem.as_last_sheet(pattern).times(1)));
    Some(batches)
}

/// The part of the sheet that leaves a larger remainder than the pattern does, in one of the directions allowed.
fn shorter_room(problem: &Problem, last: &Pattern, boldness: f64, rng: &mut Rng) -> Option<Pair> {
    let sheet = problem.stock[last.stock].size;
    let tree = &last.sawn.as_ref()?.tree;
    let used_share = (tree.end() / problem.saw.grid) as f64 / sheet[tree.first_axis] as f64;
    let axis = *rng.choice(problem.rules.first_axes())?;
    let free_share = (used_share - last.fill(problem)).max(0.0);
    let mut room = sheet;
    room[axis] = ((used_share - boldness * free_share) * sheet[axis] as f64).round() as i64 - 1;
    (room[X] > 0 && room[Y] > 0).then_some(room)
}

fn filled_afresh(
    problem: &Problem,
    last: &Pattern,
    room: Pair,
    effort: f64,
    rng: &mut Rng,
    clock: &Clock,
) -> Option<Arc<Pattern>> {
    let caps: Vec<_> = (0..problem.items.len()).map(|item| last.count_of(item)).collect();
    let lean = 1.0 + LARGE_FIRST * rng.f64();
    let prices: Vec<_> = problem.items.iter().map(|item| (item.area() / area(room)).powf(lean)).collect();
    let task = blocks::Task { problem, room, prices: &prices, caps: &caps };
    let layout: Layout = blocks::fill(&task, (BEAM_WIDTH * effort.sqrt()) as usize, rng, clock)?;
    problem.sheet_off_defects(last.stock, layout)
}
