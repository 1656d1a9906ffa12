//! `auto` for rolls: solve the program over knife settings, round its lengths, and refine a few runs at a time
//! by annealing and with an integer program on whole pieces.

use super::{rebuild, refine, run_length, small};
use crate::clock::Clock;
use crate::geometry::{Shape, X};
use crate::incumbent::Incumbent;
use crate::master::bound::{Certificate, Terms};
use crate::master::root::Root;
use crate::method::Method;
use crate::problem::{Demand, Pattern, Problem, Solution, first};
use crate::tolerance;
use std::sync::Arc;

/// Beyond this many items, the program would not converge in any usual time limit.
const MOST_ITEMS_FOR_PROGRAM: usize = 2000;
/// Where rounding loses more than this share of the cost, lanes hold too few pieces for the program to lead.
const POOR_ROUNDING: f64 = 0.003;
/// Shares of the time that is left. With a kerf there are two programs.
const BOUND_SHARE: f64 = 0.6;
const BOUND_SHARE_WITH_KERF: f64 = 0.35;
const LONG_RUNS_SHARE: f64 = 0.4;
const REBUILD_SHARE: f64 = 0.8;

pub fn least_cost(incumbent: &Incumbent, seed: u64, clock: &Clock) {
    let problem = incumbent.problem;
    incumbent.run(Method::Exhaustive, clock, |_| small::solve(incumbent));
    if incumbent.is_settled() || problem.items.len() > MOST_ITEMS_FOR_PROGRAM || clock.expired() {
        return;
    }
    incumbent.enter("bounding");
    let has_kerf = problem.lane_kerf > 0;
    let terms = Terms::steering(problem);
    let mut root = Root::new(problem, incumbent.best().batches.iter().map(|batch| batch.pattern.clone()));
    let bounding = clock.share(if has_kerf { BOUND_SHARE_WITH_KERF } else { BOUND_SHARE });
    let suffices = |certificate: &Certificate, _| {
        incumbent.certify(certificate.clone());
        incumbent.is_settled()
    };
    let mut outcome = incumbent.run(Method::Bound, &bounding, |clock| root.solve(&terms, clock, &suffices));
    // The bound must allow for runs of single pieces, which lose no kerf. Real runs lose one for every piece.
    let long_runs = &Problem { lane_kerf: 0, ..problem.clone() };
    if has_kerf {
        root = Root::new(long_runs, root.patterns().collect::<Vec<_>>());
        let solve = |clock: &Clock| root.solve(&terms, clock, &|_, _| false);
        outcome = incumbent.run(Method::Bound, &clock.share(LONG_RUNS_SHARE), solve);
    }
    let Some(relaxed) = outcome.relaxed else { return };
    incumbent.enter("improving");
    incumbent.offer(rounded(problem, root.used(&relaxed)));
    let best = incumbent.best().score;
    let is_poor = best.cost - relaxed.objective > POOR_ROUNDING * best.scale;
    if is_poor && clock.allows(Method::RebuildRuns) {
        let rebuild = |clock: &Clock| rebuild::run(incumbent, &outcome.prices, seed, clock);
        incumbent.run(Method::RebuildRuns, &clock.share(REBUILD_SHARE), rebuild);
    }
    if clock.allows(Method::RefineRuns) {
        let refine = |clock: &Clock| refine::run(incumbent, root.patterns().collect(), &outcome.prices, seed, clock);
        incumbent.run(Method::RefineRuns, clock, refine);
    }
}

/// Lengthens each run until its lanes end on whole pieces, as far as the rolls on hand allow.
fn rounded(problem: &Problem, runs: Vec<(Arc<Pattern>, f64)>) -> Solution {
    let whole = Demand::whole(problem);
    let mut rest = whole.clone();
    let mut batches = Vec::new();
    for (pattern, lots) in runs {
        let pieces = |lane: &Shape| (lots * problem.lot / lane.size[X] as f64 - tolerance::WHOLE_LOTS).ceil() as u64;
        let length = pattern.lanes.iter().map(|lane| run_length(problem, lane, pieces(lane))).max().unwrap_or(0);
        let batch = pattern.times(length.min(rest.on_hand(pattern.stock)));
        rest.take(problem, &batch);
        batches.push(batch);
    }
    Solution::new(problem, first::completed(problem, &whole, Solution::new(problem, batches).batches))
}
