//! Settings that need something which the job lacks. Such a setting is a mistake of the caller's, and is never passed
//! over.

use super::Places;
use crate::model::fault::Fault;
use crate::model::job::{FirstCut, Job, Saw, StockKind};
use std::collections::HashSet;

const NO_ROLLS: &str = "applies to rolls, and the job has none";
const NO_SHEETS: &str = "applies to sheets, and the job has none";
const ROLLS_ARE_SLIT: &str = "a roll is slit along its length first";

/// Whether the fault is of a rule for a kind of stock that the job lacks.
pub fn is_idle_rule(fault: &Fault) -> bool {
    [NO_ROLLS, NO_SHEETS, ROLLS_ARE_SLIT].contains(&fault.detail.as_str())
}

pub(super) fn check(job: &Job, places: &Places, faults: &mut Vec<Fault>) {
    without_effect(job, faults);
    strip_limits(job, faults);
    if let Some(saw) = &job.saw {
        saw_needs(job, saw, places, faults);
    }
    goal(job, faults);
}

fn without_effect(job: &Job, faults: &mut Vec<Fault>) {
    let cutting = &job.cutting;
    let has_sheets = job.has_stock_of(StockKind::Sheet);
    let has_rolls = job.has_stock_of(StockKind::Roll);
    let has_bars = job.has_stock_of(StockKind::Bar);
    if cutting.max_lanes.is_some() && !has_rolls {
        faults.push(Fault::new("/cutting/max_lanes", NO_ROLLS));
    }
    if has_sheets {
        return;
    }
    if has_rolls && cutting.first_cut == FirstCut::Cross {
        faults.push(Fault::new("/cutting/first_cut", ROLLS_ARE_SLIT));
    }
    let for_sheets = [
        ("/cutting/min_offcut", cutting.min_offcut.is_some() && !has_bars),
        ("/cutting/stages", cutting.stages.is_some() && !has_rolls),
        ("/cutting/exact", cutting.exact && !has_rolls),
        ("/cutting/first_cut", cutting.first_cut != FirstCut::Any && !has_rolls),
        ("/cutting/min_strip", !cutting.min_strip.is_empty()),
        ("/cutting/max_strip", !cutting.max_strip.is_empty()),
        ("/cutting/min_waste", !cutting.min_waste.is_zero()),
        ("/saw", job.saw.is_some()),
        ("/goal/offcut_credit", job.goal.offcut_credit > 0.0),
        ("/goal/waste_cost", job.goal.waste_cost > 0.0 && !has_rolls),
    ];
    for (pointer, _) in for_sheets.into_iter().filter(|&(_, is_set)| is_set) {
        faults.push(Fault::new(pointer, NO_SHEETS));
    }
}

fn strip_limits(job: &Job, faults: &mut Vec<Fault>) {
    let cutting = &job.cutting;
    for stage in 1..=cutting.limited_stages() {
        if let (Some(least), Some(most)) = (cutting.min_strip.of_stage(stage), cutting.max_strip.of_stage(stage))
            && least > most
        {
            let detail = format!("is {least} for stage {stage}, more than the max_strip of {most}");
            faults.push(Fault::new("/cutting/min_strip", detail));
        }
    }
}

fn saw_needs(job: &Job, saw: &Saw, places: &Places, faults: &mut Vec<Fault>) {
    if saw.cost_per_hour > 0.0 && job.stock.iter().all(|stock| stock.cost.is_none()) {
        faults.push(Fault::new("/saw/cost_per_hour", "needs a cost on the stock, or money would be added to area"));
    }
    let Some(height) = saw.book_height else { return };
    let ordered: HashSet<_> = job.parts.iter().map(|part| &part.material).collect();
    let sheets = job.stock.iter().zip(&places.stock);
    for (sheet, at) in sheets.filter(|(stock, _)| stock.kind.is_sheet() && ordered.contains(&stock.material)) {
        let detail = match sheet.thickness {
            None => format!("{} has no thickness, which saw.book_height needs", sheet.id),
            Some(thickness) if thickness > height => format!("is {thickness}, more than the book_height of {height}"),
            Some(_) => continue,
        };
        faults.push(Fault::new(format!("{at}/thickness"), detail));
    }
}

fn goal(job: &Job, faults: &mut Vec<Fault>) {
    if job.goal.offcut_credit > 0.0 && job.cutting.min_offcut.is_none() {
        faults.push(Fault::new("/goal/offcut_credit", "needs cutting.min_offcut, which says what an offcut is"));
    }
    let required = job.parts.iter().filter(|part| part.quantity > 0);
    let needed = required.map(|part| &part.material).collect::<HashSet<_>>().len() as u64;
    for (name, most) in [("max_patterns", job.goal.max_patterns), ("max_stock_types", job.goal.max_stock_types)] {
        if let Some(most) = most.filter(|&most| most < needed) {
            let detail = format!("is {most}, but the order has {needed} materials, and each needs at least one");
            faults.push(Fault::new(format!("/goal/{name}"), detail));
        }
    }
}
