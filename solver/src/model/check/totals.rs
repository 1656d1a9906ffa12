//! The rules that a plan keeps as a whole: quantities, supply, limits, and honest metrics.

use crate::model::metrics::{self, Metrics};
use crate::model::{fault::Fault, job::*, length::Length, plan::Plan};
use rustc_hash::{FxHashMap, FxHashSet};

/// Sheets, or millionths of roll length, by stock id.
type Used<'a> = FxHashMap<&'a str, i128>;

pub(super) fn check(job: &Job, plan: &Plan) -> Result<Metrics, Vec<Fault>> {
    let mut used = Used::default();
    let sheets = plan.patterns.iter().map(|pattern| (&pattern.stock, i128::from(pattern.count)));
    for (stock, amount) in sheets.chain(plan.runs.iter().map(|run| (&run.stock, i128::from(run.length.0)))) {
        *used.entry(stock).or_default() += amount;
    }
    let measured = metrics::measure(job, plan);
    let mut faults = Vec::new();
    quantities(job, plan, &mut faults);
    supply(job, &used, &mut faults);
    remnants_first(job, plan, &used, &mut faults);
    let (goal, stock_types) = (&job.goal, used.len() as u64);
    for (count, most, what) in
        [(measured.patterns, goal.max_patterns, "patterns"), (stock_types, goal.max_stock_types, "stock types")]
    {
        if let Some(most) = most.filter(|&most| count > most) {
            faults.push(Fault::new("/patterns", format!("too many {what}: {count}, and {most} are allowed")));
        }
    }
    if plan.unit.is_some_and(|unit| unit != job.unit) {
        faults.push(Fault::new("/unit", format!("the job is in {}", job.unit.symbol())));
    }
    claims(&plan.metrics, &measured, &mut faults);
    if faults.is_empty() { Ok(measured) } else { Err(faults) }
}

fn quantities(job: &Job, plan: &Plan, faults: &mut Vec<Fault>) {
    let made = metrics::pieces_made(plan);
    for Part { id, quantity, max_quantity, .. } in &job.parts {
        let made = made.get(id.as_str()).copied().unwrap_or(0);
        if made < *quantity && !job.goal.allow_shortage {
            faults.push(Fault::new("/patterns", format!("{id}: {made} cut of {quantity} ordered")));
        }
        if made > *max_quantity && !job.goal.allow_surplus {
            faults.push(Fault::new("/patterns", format!("{id}: {made} cut, more than the {max_quantity} wanted")));
        }
    }
    let mut lists = [plan.unplaced.clone(), metrics::unplaced(job, plan)];
    lists.iter_mut().for_each(|list| list.sort_by(|a, b| a.part.cmp(&b.part)));
    if lists[0] != lists[1] && faults.is_empty() {
        faults.push(Fault::new("/unplaced", "does not list exactly the pieces that are missing"));
    }
}

/// What the plan leaves of a stock; none where that is unlimited.
fn left(stock: &Stock, used: &Used) -> Option<i128> {
    let on_hand =
        if stock.is_roll() { stock.length.map(|length| length.0.into()) } else { stock.quantity.map(i128::from) };
    Some(on_hand? - used.get(stock.id.as_str()).unwrap_or(&0))
}

fn supply(job: &Job, used: &Used, faults: &mut Vec<Fault>) {
    for stock in job.stock.iter().filter(|stock| left(stock, used).is_some_and(|left| left < 0)) {
        faults.push(Fault::new("/patterns", format!("uses more of {} than is on hand", stock.id)));
    }
}

/// No piece comes from other stock while a remnant that could hold it lies unused. A limit on patterns or stock
/// types goes before this rule.
fn remnants_first(job: &Job, plan: &Plan, used: &Used, faults: &mut Vec<Fault>) {
    if job.goal.max_patterns.is_some() || job.goal.max_stock_types.is_some() {
        return;
    }
    let remnants: FxHashSet<_> = job.stock.iter().filter(|stock| stock.use_first).map(|stock| &stock.id).collect();
    let patterns = plan.patterns.iter().filter(|pattern| !remnants.contains(&pattern.stock));
    let runs = plan.runs.iter().filter(|run| !remnants.contains(&run.stock));
    let on_sheets = patterns.flat_map(|pattern| &pattern.placements).map(|piece| &piece.part);
    let elsewhere: FxHashSet<_> = on_sheets.chain(runs.flat_map(|run| &run.lanes).map(|lane| &lane.part)).collect();
    for stock in job.stock.iter().filter(|stock| stock.use_first && left(stock, used).is_none_or(|left| left > 0)) {
        let length = if stock.is_roll() { left(stock, used).map(|left| Length(left as i64)) } else { stock.length };
        let rest = Stock { length, ..stock.clone() };
        if let Some(part) = job.parts.iter().find(|part| elsewhere.contains(&part.id) && rest.takes(part)) {
            let detail = format!("the remnant {} is left over, though {} is cut from other stock", stock.id, part.id);
            faults.push(Fault::new("/patterns", detail));
        }
    }
}

fn claims(said: &Metrics, measured: &Metrics, faults: &mut Vec<Fault>) {
    let figures = |m: &Metrics| {
        [
            ("sheets", m.sheets as f64),
            ("patterns", m.patterns as f64),
            ("stock_area", m.stock_area),
            ("part_area", m.part_area),
            ("waste_area", m.waste_area),
            ("waste_percent", m.waste_percent),
            ("cost", m.cost),
            ("objective", m.objective),
            ("pieces", m.pieces as f64),
            ("cuts", m.cuts as f64),
            ("cut_length", m.cut_length),
            ("offcut_area", m.offcut_area),
            ("edging_length", m.edging_length),
        ]
    };
    // The figures after these may be left out of a plan, and then read as 0.
    const REQUIRED: usize = 8;
    for (index, ((name, said), (_, real))) in figures(said).into_iter().zip(figures(measured)).enumerate() {
        let slack = if name == "waste_percent" { 0.006 } else { real.abs() * 1e-6 };
        if (said - real).abs() > slack && (index < REQUIRED || said != 0.0) {
            faults.push(Fault::new(format!("/metrics/{name}"), format!("is {said}, but the plan gives {real}")));
        }
    }
    let slack = measured.objective.abs() * 1e-6;
    if said.lower_bound.is_some_and(|bound| bound > measured.objective + slack) {
        faults.push(Fault::new("/metrics/lower_bound", "the bound exceeds the plan's own objective"));
    }
    if said.optimal && said.lower_bound.is_none_or(|bound| bound < measured.objective - slack) {
        faults.push(Fault::new("/metrics/optimal", "optimal is claimed without a matching bound"));
    }
}
