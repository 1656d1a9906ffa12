//! The published algorithms, for comparison with `auto`.
//!
//! Each returns the batches that it has made when it ends or its time is up. What it has left uncut then goes on
//! the sheets of a first plan, and surplus pieces are left out unless the job allows them.

mod column_generation;
mod interchange;
mod mellouli;
mod pattern_enumeration;
mod tieng;

use crate::clock::Clock;
use crate::geometry::{X, Y};
use crate::incumbent::Incumbent;
use crate::master::pool::Pool;
use crate::problem::{Batch, Demand, Pattern, Problem, Solution, first};
use crate::proof::prover::Prover;
use offcut_model::job::{Algorithm, Job};

/// The algorithm gets this share of the time, and the bound this share of the rest.
const ALGORITHM_SHARE: f64 = 0.85;
const BOUND_SHARE: f64 = 0.3;
/// The paper's S.
const SUBPROBLEM_SIZE: u64 = 15;
/// A sheet holds no more of an item than is wanted, or than this.
const MOST_SURPLUS: u64 = 200;

pub fn solve(job: &Job, incumbent: &Incumbent, allowance: usize, whole_clock: &Clock) {
    incumbent.enter("running the algorithm");
    let (problem, options, clock) = (incumbent.problem, &job.solver, &whole_clock.share(ALGORITHM_SHARE));
    let (demand, rng) = (Demand::whole(problem), &mut fastrand::Rng::with_seed(options.seed));
    let plans = match options.algorithm {
        Algorithm::Auto => unreachable!("auto is no published algorithm"),
        Algorithm::PatternEnumeration => pattern_enumeration::solve(problem, rng, clock),
        Algorithm::ColumnGeneration => {
            let (pricing, rounding) = (options.pricing.unwrap_or_default(), options.rounding.unwrap_or_default());
            vec![column_generation::solve(problem, pricing, rounding, rng, clock)]
        }
        Algorithm::AssortmentInterchange => {
            let candidates = options.candidates.map_or(allowance, |candidates| candidates as usize);
            interchange::solve(problem, allowance, candidates, clock).into_iter().collect()
        }
        Algorithm::RollLp => vec![mellouli::lp::solve(problem, &demand, clock)],
        Algorithm::RollSequential => vec![mellouli::sequential::solve(problem, clock)],
        Algorithm::RollCombined => {
            vec![mellouli::combined::solve(problem, options.subproblem_size.unwrap_or(SUBPROBLEM_SIZE) as usize, clock)]
        }
        Algorithm::SinglePart => vec![tieng::single_part::solve(problem, clock)],
        Algorithm::HorizontalConstruction => vec![tieng::construction::solve(problem, Y, clock)],
        Algorithm::VerticalConstruction => vec![tieng::construction::solve(problem, X, clock)],
        Algorithm::HorizontalImprovement => vec![tieng::improvement::solve(problem, Y, clock)],
        Algorithm::VerticalImprovement => vec![tieng::improvement::solve(problem, X, clock)],
    };
    let solutions = plans.into_iter().map(|batches| match options.algorithm {
        Algorithm::RollLp | Algorithm::RollSequential | Algorithm::RollCombined => {
            Solution::as_given(problem, completed(problem, &demand, batches))
        }
        _ => Solution::new(problem, completed(problem, &demand, batches)),
    });
    incumbent.start_over(solutions.collect());

    let mut pool = Pool::default();
    pool.extend(incumbent.best().batches.iter().map(|batch| batch.pattern.clone()));
    Prover::start(incumbent, &mut pool, &whole_clock.share(BOUND_SHARE));
}

fn completed(problem: &Problem, demand: &Demand, batches: Vec<Batch>) -> Vec<Batch> {
    let rest = demand.clone().after(problem, &batches);
    [batches, first::plan(problem, &rest)].concat()
}

/// Makes batches with `next` until the order is met, or `next` finds none, or the time is up.
fn one_after_another(problem: &Problem, clock: &Clock, mut next: impl FnMut(&Demand) -> Option<Batch>) -> Vec<Batch> {
    let (mut demand, mut batches) = (Demand::whole(problem), Vec::new());
    while !demand.is_met() && !clock.expired() {
        let Some(batch) = next(&demand) else { break };
        demand.take(problem, &batch);
        batches.push(batch);
    }
    batches
}

/// The fewest sheets of a pattern that finish one of its required items.
fn sheets_to_finish_one(pattern: &Pattern, demand: &Demand) -> Option<u64> {
    let open = pattern.counts.iter().filter(|&&(item, _)| demand.required[item] > 0);
    open.map(|&(item, count)| demand.required[item].div_ceil(count)).min()
}

/// The papers lay pieces without regard to demand. This keeps a tiny part from filling a sheet with millions.
fn unbounded_caps(problem: &Problem) -> Vec<u64> {
    problem.items.iter().map(|item| item.most.max(MOST_SURPLUS)).collect()
}
