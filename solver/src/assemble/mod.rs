//! From the solutions of a job's materials to a plan that has passed the checker.

mod cuts;
mod quotas;
mod runs;
mod sheets;

use crate::model::plan::{Plan, Remnant};
use crate::model::{check::check, fault::Invalid, job::Job, metrics, rect::Rect};
use crate::problem::{Problem, Solution};
use std::collections::HashSet;

/// The plan without a bound, and unchecked.
pub fn plan<'a>(job: &Job, solutions: impl IntoIterator<Item = (&'a Problem, &'a Solution)>) -> Plan {
    let mut plan = Plan {
        name: job.name.clone(),
        metadata: job.metadata.clone(),
        unit: Some(job.unit),
        algorithm: job.solver.algorithm.name().into(),
        ..Plan::default()
    };
    for (problem, solution) in solutions {
        match problem.is_rolls() {
            true => plan.runs.extend(runs::runs(job, problem, solution)),
            false => plan.patterns.extend(sheets::patterns(job, problem, solution)),
        }
    }
    plan.unplaced = metrics::unplaced(job, &plan);
    plan.remnants = remnants(job, &plan);
    plan.metrics = metrics::measure(job, &plan);
    plan
}

/// Enters a proven bound. `may_be_optimal` is false where a plan that cuts more of the order may exist.
pub fn with_bound(mut plan: Plan, bound: f64, may_be_optimal: bool) -> Plan {
    let metrics = &mut plan.metrics;
    let (objective, scale) = (metrics.objective, metrics.objective.abs().max(metrics.cost).max(bound.abs()));
    // A bound far above the objective is a fault of the solver's, and is left for the checker to refuse.
    let is_reached = (objective - bound).abs() <= 2e-9 * scale;
    let bound = if is_reached { objective } else { metrics::without_noise(bound - 1e-12 * scale, scale) };
    let gap = if is_reached { 0.0 } else { 100.0 * (objective - bound) / objective.abs() };
    metrics.lower_bound = Some(bound);
    metrics.gap_percent = gap.is_finite().then(|| (gap * 1e6).ceil() / 1e6);
    metrics.optimal = is_reached && may_be_optimal;
    plan
}

pub fn checked(job: &Job, plan: Plan) -> Result<Plan, Invalid> {
    check(job, &plan).map(|_| plan)
}

fn remnants(job: &Job, plan: &Plan) -> Vec<Remnant> {
    let mut remnants: Vec<Remnant> = Vec::new();
    let mut places = rustc_hash::FxHashMap::default();
    let mut ids: HashSet<_> = job.stock.iter().map(|stock| stock.id.clone()).collect();
    for pattern in plan.patterns.iter().filter(|pattern| !pattern.offcuts.is_empty()) {
        let Some(stock) = job.stock.iter().find(|stock| stock.id == pattern.stock) else { continue };
        for offcut in &pattern.offcuts {
            let inside = stock.defects.iter().filter_map(|defect| defect.overlap(offcut));
            let defects: Vec<_> = inside.map(|d| Rect { x: d.x - offcut.x, y: d.y - offcut.y, ..d }).collect();
            let (length, width) = (offcut.length, offcut.width);
            let place = *places.entry((&stock.id, length, width, defects.clone())).or_insert(remnants.len());
            if place == remnants.len() {
                let stem = format!("{}-{length}x{width}", stock.id.chars().take(400).collect::<String>());
                let mut names = (1..).map(|n| if n == 1 { stem.clone() } else { format!("{stem}-{n}") });
                let id = names.find(|name| ids.insert(name.clone())).unwrap_or_default();
                let share = offcut.area().to_f64() / stock.unit_area().to_f64();
                let cost = stock.cost.map(|cost| (cost * share * 1e4).round() / 1e4);
                let material = stock.material.clone();
                remnants.push(Remnant { id, length, width, quantity: 0, cost, material, defects, use_first: true });
            }
            remnants[place].quantity += pattern.count;
        }
    }
    remnants
}
