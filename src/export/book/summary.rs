//! The first page: the totals, the stock to pull, and every part.

use super::{Sheet, flow::Flow, stock_line};
use crate::export::scene::{Anchor::End, Anchor::Start, Area, Page, Style};
use crate::export::{View, rounded};

pub fn pages(view: &View, sheet: Sheet) -> Vec<Page> {
    let (plan, metrics, unit) = (view.plan, &view.plan.metrics, view.unit());
    let subtitle =
        format!("This plan is {}. Sizes are in {unit}; the kerf is {}.", view.verdict(), view.length(view.job.kerf()));
    let (mut page, body) = (sheet.page(view.title(), &subtitle, ""), sheet.body());
    let is_priced = view.job.stock().iter().any(|stock| stock.cost.is_some());
    let money = |cost: f64| if is_priced { format!("{cost:.2}") } else { String::new() };
    let figures = [
        ("Sheets", metrics.sheets.to_string()),
        (if plan.patterns.is_empty() { "Runs" } else { "Patterns" }, metrics.patterns.to_string()),
        ("Pieces", metrics.pieces.to_string()),
        ("Waste", format!("{}%", rounded(metrics.waste_percent, 1))),
        ("Cost", money(metrics.cost)),
        ("Cuts", metrics.cuts.to_string()),
        (
            "Banding",
            if metrics.edging_length > 0.0 {
                format!("{} {unit}", rounded(metrics.edging_length, 2))
            } else {
                String::new()
            },
        ),
    ];
    let mut x = body.x;
    for (name, value) in figures.iter().filter(|(_, value)| !value.is_empty() && value != "0") {
        page.text(x, body.y + 10.0, name, Style::plain(8.0));
        page.text(x, body.y + 28.0, value, Style::bold(15.0));
        x += Style::bold(15.0).width(value).max(40.0) + 32.0;
    }
    let mut flow =
        Flow::new(page, vec![Area { y: body.y + 44.0, height: body.height - 44.0, ..body }], sheet, view.title(), 1);
    let missing =
        plan.unplaced.iter().map(|line| [view.name(&line.part).into(), line.part.clone(), line.quantity.to_string()]);
    flow.table(
        "NOT CUT: too little stock",
        [("Part", 0.5, Start), ("Id", 0.35, Start), ("Pieces", 0.15, End)],
        missing,
    );
    let to_pull = metrics.by_stock.iter().map(|usage| {
        let stock = stock_line(view, usage.stock.as_deref().unwrap_or_default());
        [stock, view.amount_used(usage), format!("{}%", rounded(usage.waste_percent, 1)), money(usage.cost)]
    });
    flow.table(
        "Stock to pull",
        [
            ("Stock", 0.55, Start),
            ("Amount", 0.15, End),
            ("Waste", 0.15, End),
            (if is_priced { "Cost" } else { "" }, 0.15, End),
        ],
        to_pull,
    );
    let offcuts = plan.remnants.iter().map(|remnant| {
        [
            view.size((remnant.length, remnant.width)),
            remnant.material.clone().unwrap_or_default(),
            remnant.quantity.to_string(),
        ]
    });
    flow.table("Offcuts to keep", [("Size", 0.3, Start), ("Material", 0.55, Start), ("Pieces", 0.15, End)], offcuts);
    let parts = view.job.parts().iter().map(|part| {
        let optional =
            if part.max_quantity > part.quantity { format!(" to {}", part.max_quantity) } else { String::new() };
        let texts = [&part.material, &part.order].map(|text| text.clone().unwrap_or_default());
        let [material, order] = texts;
        let (number, size) = (view.number(&part.id).to_string(), view.size((part.length, part.width)));
        [
            number,
            view.name(&part.id).into(),
            part.id.clone(),
            size,
            view.banding(part),
            material,
            order,
            format!("{}{optional}", part.quantity),
        ]
    });
    let columns = [
        ("No.", 0.05, Start),
        ("Part", 0.22, Start),
        ("Id", 0.13, Start),
        ("Finished size", 0.15, Start),
        ("Banding", 0.14, Start),
        ("Material", 0.12, Start),
        ("Order", 0.1, Start),
        ("Ordered", 0.09, End),
    ];
    flow.table("Parts", columns, parts);
    flow.pages()
}
