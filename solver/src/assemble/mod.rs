//! From the solutions of a job's materials to a plan with its totals and its bound.

pub mod quotas;
mod remnants;

use crate::model::{job::Job, metrics, plan::Plan};
use crate::problem::{Problem, Solution};
use crate::tolerance;

/// The gap is rounded up to this many parts of a percent.
const GAP_PARTS: f64 = 1e6;

/// The plan without a bound, and unchecked.
pub fn plan<'a>(job: &Job, solutions: impl IntoIterator<Item = (&'a Problem, &'a Solution)>) -> Plan {
    let mut layouts = Plan::default();
    for (problem, solution) in solutions {
        problem.form.assemble(job, problem, solution, &mut layouts);
    }
    of_layouts(job, layouts)
}

/// The same, of layouts that are already in the job's terms.
pub fn of_layouts(job: &Job, layouts: Plan) -> Plan {
    let mut plan = Plan {
        name: job.name.clone(),
        metadata: job.metadata.clone(),
        unit: Some(job.unit),
        algorithm: job.solver.algorithm.name().into(),
        patterns: layouts.patterns,
        runs: layouts.runs,
        bars: layouts.bars,
        ..Plan::default()
    };
    plan.unplaced = metrics::unplaced(job, &plan);
    plan.remnants = remnants::of(job, &plan);
    let turns: Vec<_> = plan.patterns.iter().map(|pattern| pattern.turns).collect();
    plan.metrics = metrics::measure(job, &plan, &turns);
    plan
}

/// A proven bound on the objective.
#[derive(Clone, Copy)]
pub struct Claim {
    pub bound: f64,
    /// False where a plan that cuts more of the order may exist.
    pub may_be_optimal: bool,
}

pub fn with_bound(mut plan: Plan, Claim { bound, may_be_optimal }: Claim) -> Plan {
    let metrics = &mut plan.metrics;
    let objective = metrics.objective;
    let scale = objective.abs().max(metrics.cost).max(bound.abs());
    // A bound far above the objective is a fault of the solver's, and is left for the checker to refuse.
    let is_reached = (objective - bound).abs() <= 2.0 * tolerance::BOUND_REACHED * scale;
    let bound = if is_reached { objective } else { metrics::without_noise(bound, scale) };
    let gap = if is_reached { 0.0 } else { 100.0 * (objective - bound) / objective.abs() };
    metrics.lower_bound = Some(bound);
    metrics.gap_percent = gap.is_finite().then(|| (gap * GAP_PARTS).ceil() / GAP_PARTS);
    metrics.optimal = is_reached && may_be_optimal;
    plan
}
