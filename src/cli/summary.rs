//! What the command line says of the list that it has read, and of the plan that it has made.

use super::printable;
use crate::export::words::{counted, duration};
use crate::export::{Origin, View, amounts, rounded, stacks};
use offcut_model::{Job, Plan, Unit};
use serde_json::Value;
use std::collections::BTreeMap;

const MOST_NAMED: usize = 12;

fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().checked_sub(MOST_NAMED).filter(|&more| more > 0).map(|more| format!("{more} more"));
    items.take(MOST_NAMED).chain(more).collect::<Vec<_>>().join(", ")
}

/// What some parts order, in each measure.
#[derive(Clone, Copy, Default)]
struct Ordered {
    pieces: u64,
    kg: f64,
    length: f64,
}

impl Ordered {
    fn add(&mut self, part: &Value) {
        let (kg, length) = (part["weight"].as_f64(), part["total_length"].as_f64());
        let is_counted = part["weight"].is_null() && part["total_length"].is_null();
        self.pieces = self.pieces.saturating_add(part["quantity"].as_u64().unwrap_or(is_counted.into()));
        self.kg += kg.unwrap_or(0.0);
        self.length += length.unwrap_or(0.0);
    }

    fn in_words(self, unit: Unit) -> String {
        let others = [
            (self.kg > 0.0).then(|| amounts::weight(self.kg)),
            (self.length > 0.0).then(|| format!("{} m", rounded(self.length * unit.metres(), 1))),
        ];
        let pieces = (self.pieces > 0 || others == [None, None]).then(|| counted(self.pieces, "piece"));
        pieces.into_iter().chain(others.into_iter().flatten()).collect::<Vec<_>>().join(" and ")
    }
}

/// The job is not yet validated.
pub fn of_input(job: &Value) -> String {
    let entries = |list: &str| job[list].as_array().map_or(&[][..], Vec::as_slice);
    let unit = job["unit"].as_str().and_then(|unit| unit.parse::<Unit>().ok()).unwrap_or_default();
    let mut by_material = BTreeMap::<_, Ordered>::new();
    let mut all = Ordered::default();
    for part in entries("parts") {
        by_material.entry(part["material"].as_str().unwrap_or("none named")).or_default().add(part);
        all.add(part);
    }
    let materials = by_material.iter().map(|(material, ordered)| format!("{material} ({})", ordered.in_words(unit)));
    let stock = entries("stock").iter().map(|stock| {
        let supply = stock["quantity"].as_u64().map(|count| format!(" ({count} on hand)")).unwrap_or_default();
        format!("{}{supply}", stock["id"].as_str().unwrap_or_default())
    });
    printable(&format!(
        "read {} of {}, in {}\n  materials: {}\n  stock: {}",
        all.in_words(unit),
        counted(entries("parts").len() as u64, "part"),
        unit.name(),
        listed(materials),
        listed(stock)
    ))
}

/// The trim and the knives, and then each part's amounts.
fn of_reels(view: &View, plan: &Plan) -> Vec<String> {
    let metrics = &plan.metrics;
    let Some(percent) = metrics.reel_trim_percent else { return Vec::new() };
    let weight = metrics.reel_weight.and(metrics.reel_trim).map(|kg| format!("{}, ", amounts::weight(kg)));
    let rolls = counted(metrics.by_part.iter().map(|part| part.rolls).sum(), "roll");
    let settings = counted(plan.reels.len() as u64, "setting");
    let moves = counted(metrics.knife_moves.unwrap_or(0), "knife move");
    let totals = format!("  {rolls} in {settings}, {moves}; trim {}{percent:.2}%", weight.unwrap_or_default());
    let parts = metrics.by_part.iter().take(MOST_NAMED).map(|part| {
        let [made, ordered] =
            [part.made, part.ordered].map(|amount| amounts::in_measure(view, part.measure, amount, part.ordered));
        format!("  {made:>12} of {} ({ordered} ordered)", view.name(&part.part))
    });
    let more = metrics.by_part.len().checked_sub(MOST_NAMED).filter(|&more| more > 0);
    [totals].into_iter().chain(parts).chain(more.map(|more| format!("  and {more} more parts"))).collect()
}

pub fn of_plan(job: &Job, plan: &Plan) -> String {
    let origin = Origin::today();
    let view = View::new(job, plan, &origin);
    let metrics = &plan.metrics;
    let mut lines = vec![format!("{}: {}", view.title(), view.verdict())];
    for usage in &metrics.by_stock {
        let stock = view.stock_of(usage);
        lines.push(format!("  {:>12} of {} ({})", view.amount_used(usage), stock.id, view.stock_size(stock)));
    }
    let mut work = format!("  {} in {}", counted(metrics.pieces, "piece"), counted(metrics.patterns, "pattern"));
    if metrics.stock_area > 0.0 {
        work += &format!(", {} cuts; waste {:.2}%", metrics.cuts, metrics.waste_percent);
    }
    if let Some((waste, length)) = metrics.bar_waste_length.zip(metrics.bar_length) {
        work += &format!("; waste of bars {:.2}%", 100.0 * waste / length);
    }
    if let Some(open) = metrics.open_stacks.filter(|_| stacks::are_shown(&view)) {
        work += &format!("; at most {} open", counted(open, "stack"));
    }
    lines.extend((plan.reels.len() as u64 != metrics.patterns || plan.reels.is_empty()).then_some(work));
    lines.extend(of_reels(&view, plan));
    for pattern in &plan.patterns {
        let size = pattern.remainder.map(|end| view.size((end.length, end.width)));
        lines.extend(size.map(|size| format!("  the last sheet of {} leaves {size} {}", pattern.stock, view.unit())));
    }
    let currency = job.currency().map(|code| format!(" {code}")).unwrap_or_default();
    if let Some((cycles, seconds)) = metrics.cycles.zip(metrics.saw_seconds) {
        let cost = metrics
            .saw_cost
            .filter(|&cost| cost > 0.0)
            .map(|cost| format!(", which cost {cost:.2}{currency}"))
            .unwrap_or_default();
        lines.push(format!("  {} on the saw take {}{cost}", counted(cycles, "cycle"), duration(seconds)));
    }
    let cost = if view.is_priced() { format!("cost {}{currency}, ", rounded(metrics.cost, 4)) } else { String::new() };
    let bound = metrics.lower_bound.map(|bound| format!(", bound {}", rounded(bound, 4))).unwrap_or_default();
    lines.push(format!("  {cost}objective {}{bound}", rounded(metrics.objective, 4)));
    for (heading, cut) in [("orders cut early", true), ("orders that wait", false)] {
        let ids: Vec<_> = plan.orders.iter().filter(|order| order.cut == cut).map(|order| order.id.clone()).collect();
        lines.extend((!ids.is_empty()).then(|| format!("  {heading}: {}", listed(ids.into_iter()))));
    }
    lines.extend(plan.to_buy.iter().map(|line| format!("  TO BUY: {} of {}", line.quantity, line.stock)));
    let titles: BTreeMap<_, _> = job.parts().iter().map(|part| (&part.id, part.title())).collect();
    lines.extend(plan.unplaced.iter().map(|line| format!("  NOT CUT: {} × {}", line.quantity, titles[&line.part])));
    let points = plan.front.iter().map(|point| &point.metrics).enumerate();
    lines.extend(points.map(|(index, point)| {
        format!("  point {index}: {} patterns, waste {:.2}%", point.patterns, View::waste_percent_of_plan(point))
    }));
    printable(&lines.join("\n"))
}
