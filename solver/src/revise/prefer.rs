//! Chooses between a repaired start and what the search has found. A change must save something.

use super::rest::{after_kept, rounding_of, with_claim};
use crate::assemble;
use crate::tolerance;
use offcut_model::job::{Job, Part};
use offcut_model::metrics;
use offcut_model::plan::Plan;
use rustc_hash::FxHashSet;

/// Each material that is judged by itself takes a pass over the job. With more of them, the plan is judged as a whole.
const MOST_MATERIALS: usize = 100;

/// Whether `new` cuts more of the order than `old`, or as much at a lower objective.
pub fn saves(job: &Job, new: &Plan, old: &Plan) -> bool {
    let missing = |plan: &Plan| {
        let made = metrics::pieces_made(plan);
        let of_part = |part: &Part| {
            part.cut_measure() * part.quantity.saturating_sub(made.get(part.id.as_str()).copied().unwrap_or(0)) as f64
        };
        job.parts.iter().map(of_part).sum::<f64>()
    };
    let (new_missing, old_missing) = (missing(new), missing(old));
    if (new_missing - old_missing).abs() > tolerance::FLOAT_SUM * old_missing {
        return new_missing < old_missing;
    }
    let (new, old) = (metrics::totals_of(job, new), metrics::totals_of(job, old));
    new.objective < old.objective - rounding_of(&old)
}

/// Each material stays as it is in `repaired`, unless `found` saves something on it. The bound and the front are those
/// of `found`.
pub fn unless_it_saves(job: &Job, repaired: &Plan, found: Plan) -> Plan {
    let materials = job.materials();
    let are_tied =
        job.goal.max_patterns.is_some() || job.goal.max_stock_types.is_some() || materials.len() > MOST_MATERIALS;
    let (old, new) = (after_kept(job, repaired), after_kept(job, &found));
    let layouts = if are_tied {
        if saves(job, &found, repaired) { new } else { old }
    } else {
        let mut changed = FxHashSet::default();
        for material in materials {
            let own: FxHashSet<_> = material.stock.iter().map(|&stock| job.stock[stock].id.as_str()).collect();
            let [new, old] = [&found, repaired].map(|plan| plan.on_stock(|stock| own.contains(stock)));
            if saves(job, &new, &old) {
                changed.extend(own);
            }
        }
        old.on_stock(|stock| !changed.contains(stock)).followed_by(&new.on_stock(|stock| changed.contains(stock)))
    };
    let mut plan = assemble::of_layouts(job, job.kept.followed_by(&layouts));
    plan.front = found.front;
    plan.ended = found.ended;
    plan.warnings = found.warnings;
    with_claim(plan, found.metrics.lower_bound, found.metrics.optimal)
}
