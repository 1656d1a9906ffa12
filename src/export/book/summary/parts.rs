//! The tables of parts: those that are short, and all that are in hand.

use crate::export::book::{flow::Flow, number_share};
use crate::export::scene::Anchor::{End, Start};
use crate::export::{View, amounts::in_measure, angles, counts::Counts, orders::parts_in_hand};
use offcut_model::Part;
use std::collections::HashMap;

/// The share of the width that a number of four digits takes.
pub const NUMBER_SHARE: f32 = 0.04;

pub fn list_missing(flow: &mut Flow, view: &View) {
    let amounts: HashMap<_, _> = view.whole.metrics.by_part.iter().map(|amount| (&amount.part, amount)).collect();
    let rows = view.plan.unplaced.iter().map(|line| {
        let part = view.part(&line.part);
        let of_reels = amounts.get(&line.part);
        let missing = of_reels.map(|rolls| in_measure(view, rolls.measure, rolls.least - rolls.made, rolls.ordered));
        [
            view.number(&part.id).to_string(),
            view.name(&part.id).into(),
            finished_size(view, part),
            part.material.clone().unwrap_or_default(),
            part.order.clone().unwrap_or_default(),
            missing.unwrap_or_else(|| line.quantity.to_string()),
        ]
    });
    let number = number_share(view, NUMBER_SHARE);
    let columns = [
        ("No.", number, Start),
        ("Part", 0.4 - number, Start),
        ("Finished size", 0.15, Start),
        ("Material", 0.2, Start),
        ("Order", 0.15, Start),
        (if amounts.is_empty() { "Pieces" } else { "Missing" }, 0.1, End),
    ];
    flow.table("NOT CUT: too little stock", columns, rows);
}

fn finished_size(view: &View, part: &Part) -> String {
    if view.is_slit(part) {
        return format!("{} wide", view.length(part.width));
    }
    let angles = angles::as_ordered(part.angles).map(|angles| format!(", {angles}"));
    view.size((part.length, part.width)) + &angles.unwrap_or_default()
}

/// Those of reels have a table of their own.
pub fn list(flow: &mut Flow, view: &View, counts: &Counts) {
    let id_if_other = |part: &Part| (view.name(&part.id) != part.id).then(|| part.id.clone());
    let has_ids = view.job.parts().iter().any(|part| id_if_other(part).is_some());
    let rows = parts_in_hand(view, counts).into_iter().filter(|part| !view.is_slit(part)).map(|part| {
        let count = counts.of_part(&part.id);
        let optional =
            if part.max_quantity > part.quantity { format!(" to {}", part.max_quantity) } else { String::new() };
        [
            view.number(&part.id).to_string(),
            view.name(&part.id).into(),
            id_if_other(part).unwrap_or_default(),
            finished_size(view, part),
            view.banding(part),
            part.material.clone().unwrap_or_default(),
            part.order.clone().unwrap_or_default(),
            format!("{}{optional}", part.quantity),
            count.made.to_string(),
            if count.surplus > 0 { count.surplus.to_string() } else { String::new() },
        ]
    });
    let number = number_share(view, NUMBER_SHARE);
    let surplus = if counts.in_all.surplus > 0 { ("Surplus", 0.06, End) } else { ("", 0.0, End) };
    let has_mitres = view.job.parts().iter().any(|part| !part.angles.are_square());
    let size = if has_mitres { ("Size, and inner angles", 0.18, Start) } else { ("Finished size", 0.12, Start) };
    let columns = [
        ("No.", number, Start),
        ("Part", 0.23 - number, Start),
        (if has_ids { "Id" } else { "" }, 0.1, Start),
        size,
        ("Banding", 0.31 - size.1 - surplus.1, Start),
        ("Material", 0.11, Start),
        ("Order", 0.09, Start),
        ("Ordered", 0.09, End),
        (if view.filter.is_some() { "Made here" } else { "Made" }, 0.07, End),
        surplus,
    ];
    flow.table("Parts", columns, rows);
}
