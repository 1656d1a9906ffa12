//! At equal objective, the plan that is easiest to saw: the fewest stages, and then the fewest cuts and turns against
//! the last sheet's offcut. The incumbent keeps whatever is no dearer and takes less effort.

use super::exchange::replaced;
use super::ruin::Aim;
use super::{Search, shorten, smooth};
use crate::clock::Clock;
use crate::geometry::{Axis, mix};
use crate::incumbent::Incumbent;
use crate::problem::{Batch, Problem, Solution};
use fastrand::Rng;

/// The stage limits to try, the fewest first.
const FEWER_STAGES: [u32; 3] = [2, 3, 4];
/// A plan of more pieces to list than this is not searched for again with fewer stages.
const MOST_PIECES_TO_RESTAGE: usize = 700;
/// Up to this many pieces, each direction of the first cut is eased by itself.
const MOST_PIECES_FOR_DIRECTIONS: usize = 30;

/// Rounds without a gain after which it ends: this many, and one for every few pieces.
const PATIENCE: usize = 4;
const PIECES_PER_IDLE_ROUND: usize = 4;

pub fn run(incumbent: &Incumbent, seed: u64, clock: &Clock) {
    let problem = incumbent.problem;
    let time = &problem.tuning.time;
    let pieces = incumbent.best().listed_pieces();
    let may_rearrange = !problem.counts_patterns && !problem.prices_layouts();
    if may_rearrange && pieces <= MOST_PIECES_FOR_DIRECTIONS && problem.rules.first_axis.is_none() {
        for (turn, &axis) in problem.rules.first_axes().iter().enumerate() {
            let turns_left = problem.rules.first_axes().len() + 1 - turn;
            in_direction(incumbent, axis, seed, &clock.share(1.0 / turns_left as f64));
        }
    }
    if may_rearrange && pieces <= MOST_PIECES_TO_RESTAGE {
        let stages = incumbent.best().effort(problem).stages;
        let mut fewer = FEWER_STAGES.into_iter().filter(|&fewer| fewer < stages);
        fewer.find(|&fewer| {
            matches(
                incumbent,
                &problem.with_rules(fewer, problem.rules.first_axis),
                seed,
                &clock.share(time.ease_restaging),
            )
        });
    }
    let staged =
        problem.with_rules(incumbent.best().effort(problem).stages.min(problem.rules.stages), problem.rules.first_axis);
    let part = Incumbent::for_part_of(incumbent, &staged);
    part.offer_within_rules(incumbent.best());
    if may_rearrange {
        shorten::gather_leftover(&part, seed, &clock.share(time.ease_gathering));
    }
    smooth(&part, seed, &clock.share(time.ease_smoothing));
    if may_rearrange {
        crate::setups::merge_patterns(&part, seed, clock);
    }
    smooth(&part, !seed, clock);
}

/// Searches for a plan as good as the best under stricter rules. Returns that search, if it found one.
fn matching<'a>(incumbent: &'a Incumbent, stricter: &'a Problem, seed: u64, clock: &Clock) -> Option<Incumbent<'a>> {
    let aim = incumbent.best().score;
    let part = Incumbent::for_part_of(incumbent, stricter).aiming_at(aim).with_first_plan();
    if let Some(search) = Search::start(&part, seed, clock) {
        search.improve(clock);
    }
    let has_matched = !aim.beats(&part.best().score);
    has_matched.then_some(part)
}

fn matches(incumbent: &Incumbent, stricter: &Problem, seed: u64, clock: &Clock) -> bool {
    matching(incumbent, stricter, seed, clock).is_some()
}

fn in_direction(incumbent: &Incumbent, axis: Axis, seed: u64, clock: &Clock) {
    let problem = incumbent.problem;
    let most = incumbent.best().effort(problem).stages.min(problem.rules.stages);
    for stages in FEWER_STAGES.into_iter().filter(|&stages| stages <= most) {
        let stricter = problem.with_rules(stages, Some(axis));
        if let Some(part) = matching(incumbent, &stricter, seed, &clock.share(problem.tuning.time.ease_restaging)) {
            return smooth(&part, seed, clock);
        }
    }
}

fn smooth(incumbent: &Incumbent, seed: u64, clock: &Clock) {
    let problem = incumbent.problem;
    let patience = PATIENCE + incumbent.best().listed_pieces() / PIECES_PER_IDLE_ROUND;
    let mut idle = 0;
    for round in 0..clock.steps.unwrap_or(u64::MAX) {
        if idle > patience || clock.expired() {
            break;
        }
        let start = incumbent.best();
        let runs = clock.parallel(clock.tasks(), |task| {
            smoothed(problem, &start, &mut Rng::with_seed(mix(mix(seed) ^ round) ^ task as u64), clock)
        });
        for (removed, added) in runs.into_iter().flatten() {
            if let Some(kept) = replaced(&incumbent.best().batches, &removed) {
                incumbent.offer(Solution::as_given(problem, [kept, added].concat()));
            }
        }
        idle = if incumbent.best().effort(problem) < start.effort(problem) { 0 } else { idle + 1 };
    }
}

/// The batches that one run took out, and those that it made of them.
fn smoothed(problem: &Problem, solution: &Solution, rng: &mut Rng, clock: &Clock) -> Option<(Vec<Batch>, Vec<Batch>)> {
    let tuning = &problem.tuning.smooth;
    let last = solution.last_batch(problem)?;
    let start = if rng.f64() < tuning.last_sheet_chance { last } else { rng.choice(&solution.batches)? };
    let removed = smooth::portion(problem, solution, start, rng.usize(..=tuning.pieces_per_run), rng);
    let pieces: usize = removed.iter().map(|batch| batch.pattern.piece_count()).sum();
    let has_last_sheet = removed.iter().any(|batch| batch.pattern.key == last.pattern.key);
    let moves = tuning.moves_per_piece * pieces.min(tuning.pieces_per_run) as u64;
    let added = smooth::run(problem, &removed, Aim::Handling { has_last_sheet }, moves, rng, clock)?;
    Some((removed, added))
}
