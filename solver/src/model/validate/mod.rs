//! Faults that lie between fields: repeated ids, parts that fit no stock, rules that clash.

mod algorithms;
mod fit;

use super::fault::Fault;
use super::job::{Job, Stock};
use super::read::{Limits, Places};
use std::collections::{HashMap, HashSet};

/// A plan lists every piece of a pattern, so this bounds its size.
const MOST_PIECES_ON_A_SHEET: f64 = 100_000.0;
const MOST_LANES: i64 = 10_000;

pub(super) fn job(job: &Job, places: &Places, limits: &Limits, faults: &mut Vec<Fault>) {
    unique_ids(job.parts.iter().map(|part| &part.id), &places.parts, faults);
    stock(&job.stock, &places.stock, faults);
    let pieces: u64 = job.parts.iter().map(|part| part.max_quantity).sum();
    if pieces > limits.pieces {
        faults.push(Fault::new("/parts", format!("the order has {pieces} pieces; the limit is {}", limits.pieces)));
    }
    if !places.all_stock {
        return;
    }
    faults.extend(job.parts.iter().zip(&places.parts).filter_map(|(part, at)| fit::fault(job, part, at)));
    plan_size(job, places, faults);
    rules_without_effect(job, faults);
    goal(job, faults);
    algorithms::refusals(job, places, faults);
}

pub(super) fn stock(stock: &[Stock], places: &[String], faults: &mut Vec<Fault>) {
    unique_ids(stock.iter().map(|stock| &stock.id), places, faults);
    let priced = stock.iter().find(|stock| stock.cost.is_some());
    let mut first_of_material = HashMap::new();
    for (stock, at) in stock.iter().zip(places) {
        if let Some(priced) = priced.filter(|_| stock.cost.is_none()) {
            let detail =
                format!("{} has no cost, but {} has one; give it on all stock or on none", stock.id, priced.id);
            faults.push(Fault::new(format!("{at}/cost"), detail));
        }
        let first = *first_of_material.entry(&stock.material).or_insert(stock);
        if first.kind != stock.kind {
            let detail =
                format!("{} and {} share a material, which must be all sheets or all rolls", first.id, stock.id);
            faults.push(Fault::new(format!("{at}/kind"), detail));
        }
    }
}

fn unique_ids<'a>(ids: impl Iterator<Item = &'a String>, places: &[String], faults: &mut Vec<Fault>) {
    let mut first_places = HashMap::new();
    for (id, at) in ids.zip(places) {
        let first = *first_places.entry(id).or_insert(at);
        if first != at {
            faults.push(Fault::new(format!("{at}/id"), format!("the id \"{id}\" is already used by {first}")));
        }
    }
}

fn plan_size(job: &Job, places: &Places, faults: &mut Vec<Fault>) {
    let kerf = job.cutting.kerf;
    for material in job.materials() {
        let parts = || job.parts.iter().filter(|part| part.material == *material);
        let stock = job.stock.iter().zip(&places.stock).filter(|(stock, _)| stock.material == *material);
        let Some((stock, at)) = stock.max_by_key(|(stock, _)| stock.unit_area()) else { continue };
        if stock.is_roll() {
            let end_to_end = parts().map(|p| (p.length.max(p.width) + kerf).to_f64() * p.max_quantity as f64);
            if end_to_end.sum::<f64>() > Stock::ENDLESS.to_f64() {
                faults.push(Fault::new(
                    "/parts",
                    format!("end to end, the pieces exceed the limit of {}", Stock::ENDLESS),
                ));
            }
            let narrowest = parts().map(|part| (part.cut_size().0.min(part.cut_size().1) + kerf).0).min();
            if narrowest.is_some_and(|lane| stock.width.0 / lane > MOST_LANES) {
                faults
                    .push(Fault::new(at, format!("{} could hold more than the limit of {MOST_LANES} lanes", stock.id)));
            }
            continue;
        }
        let with_kerf = |(length, width): (_, _)| super::length::Length::times(length + kerf, width + kerf).to_f64();
        let mut smallest_first: Vec<_> = parts().map(|p| (with_kerf(p.cut_size()), p.max_quantity as f64)).collect();
        smallest_first.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut room, mut pieces) = (stock.unit_area().to_f64(), 0.0);
        for (area, quantity) in smallest_first {
            let fitting = (room / area).floor().clamp(0.0, quantity);
            (room, pieces) = (room - fitting * area, pieces + fitting);
        }
        if pieces > MOST_PIECES_ON_A_SHEET {
            let limit = MOST_PIECES_ON_A_SHEET;
            faults.push(Fault::new(
                at,
                format!("one sheet of {} could hold {pieces} pieces; the limit is {limit}", stock.id),
            ));
        }
    }
}

/// A rule that nothing in the job could obey is a mistake of the caller's, and is never passed over.
fn rules_without_effect(job: &Job, faults: &mut Vec<Fault>) {
    let cutting = &job.cutting;
    if cutting.max_lanes.is_some() && !job.stock.iter().any(Stock::is_roll) {
        faults.push(Fault::new("/cutting/max_lanes", "applies to rolls, and the job has none"));
    }
    if job.stock.iter().all(Stock::is_roll) {
        if cutting.first_cut == super::options::FirstCut::Cross {
            faults.push(Fault::new("/cutting/first_cut", "a roll is slit along its length first"));
        }
        if cutting.min_offcut.is_some() {
            faults.push(Fault::new("/cutting/min_offcut", "applies to sheets, and the job has none"));
        }
    }
}

fn goal(job: &Job, faults: &mut Vec<Fault>) {
    let required = job.parts.iter().filter(|part| part.quantity > 0);
    let needed = required.map(|part| &part.material).collect::<HashSet<_>>().len() as u64;
    for (name, most) in [("max_patterns", job.goal.max_patterns), ("max_stock_types", job.goal.max_stock_types)] {
        let Some(most) = most else { continue };

        if most < needed {
            let detail = format!("is {most}, but the order has {needed} materials, and each needs at least one");
            faults.push(Fault::new(format!("/goal/{name}"), detail));
        }
    }
}
