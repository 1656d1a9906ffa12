//! The first page: the totals, the stock to pull, the bands, the offcuts, and every part.

use super::{Sheet, flow::Flow, stock_line};
use crate::export::scene::{Anchor::End, Anchor::Start, Page, Style};
use crate::export::words::duration;
use crate::export::{View, bidi::isolated, offcuts, rounded, stacks};
use std::collections::BTreeSet;

const FIGURE: Style = Style::bold(15.0);
const FIGURE_NAME: Style = Style::plain(8.0);
const FIGURE_HEIGHT: f32 = 38.0;
const FIGURE_GAP: f32 = 28.0;

pub fn pages(view: &View, sheet: Sheet) -> Vec<Page> {
    let subtitle = format!(
        "This plan is {}. Sizes are in {}; the kerf is {}.",
        view.verdict(),
        view.job.unit().name(),
        kerfs(view)
    );
    let mut page = sheet.page(view.title(), &subtitle, "");
    let body = sheet.body();
    let (mut x, mut y) = (body.x, body.y);
    for (name, value) in figures(view) {
        let width = FIGURE.width(&value).max(FIGURE_NAME.width(name));
        if x + width > body.right() {
            (x, y) = (body.x, y + FIGURE_HEIGHT);
        }
        page.text(x, y + 10.0, name, FIGURE_NAME);
        page.text(x, y + 28.0, &value, FIGURE);
        x += width + FIGURE_GAP;
    }
    let mut flow = Flow::below(y + FIGURE_HEIGHT + 6.0, page, sheet, view.title());
    let missing = view
        .plan
        .unplaced
        .iter()
        .map(|line| [view.name(&line.part).into(), line.part.clone(), line.quantity.to_string()]);
    flow.table(
        "NOT CUT: too little stock",
        [("Part", 0.5, Start), ("Id", 0.35, Start), ("Pieces", 0.15, End)],
        missing,
    );
    list_stock(&mut flow, view);
    let bands = view
        .bands()
        .into_iter()
        .map(|(band, length)| [if band.is_empty() { "Not named" } else { band }.into(), view.running_length(length)]);
    flow.table("Edge bands", [("Band", 0.7, Start), ("Length, with overlength", 0.3, End)], bands);
    list_offcuts(&mut flow, view);
    list_orders(&mut flow, view);
    list_parts(&mut flow, view);
    flow.pages()
}

/// The job's, and that of each material in the plan which has another.
fn kerfs(view: &View) -> String {
    let used = view.plan.metrics.by_stock.iter().map(|usage| view.stock_of(usage));
    let own = used.filter(|stock| view.job.kerf_of(stock) != view.job.kerf()).map(|stock| {
        let material = isolated(stock.material.as_deref().unwrap_or_default());
        format!(", for {material} {}", view.length(view.job.kerf_of(stock)))
    });
    view.length(view.job.kerf()) + &own.collect::<BTreeSet<_>>().into_iter().collect::<String>()
}

fn money(amount: f64) -> String {
    format!("{amount:.2}")
}

fn figures(view: &View) -> impl Iterator<Item = (&'static str, String)> {
    let metrics = &view.plan.metrics;
    let count = |count: u64| (count > 0).then(|| count.to_string());
    let percent = |share: f64| format!("{}%", rounded(share, 1));
    let is_split = metrics.saw_cost.is_some_and(|cost| cost > 0.0);
    let saw_cost = metrics.saw_cost.filter(|_| is_split);
    let only_runs = view.plan.patterns.is_empty() && view.plan.bars.is_empty();
    let remainders = view.plan.patterns.iter().filter_map(|pattern| pattern.remainder);
    let remainders = remainders.map(|end| end.length.to_f64() * end.width.to_f64());
    let figures = [
        ("Sheets", count(metrics.sheets)),
        ("Bars", metrics.bars.and_then(count)),
        (if only_runs { "Runs" } else { "Patterns" }, count(metrics.patterns)),
        ("Pieces", count(metrics.pieces)),
        ("Waste", (metrics.stock_area > 0.0).then(|| percent(metrics.waste_percent))),
        ("Of that, remainder", remainders.reduce(|a, b| a + b).map(|area| percent(100.0 * area / metrics.stock_area))),
        (
            "Waste of bars",
            metrics.bar_waste_length.zip(metrics.bar_length).map(|(waste, all)| percent(100.0 * waste / all)),
        ),
        ("Cuts", count(metrics.cuts)),
        ("Cycles", metrics.cycles.and_then(count)),
        ("Saw time", metrics.saw_seconds.map(duration)),
        (if is_split { "Material" } else { "Cost" }, view.is_priced().then(|| money(metrics.cost))),
        ("Saw cost", saw_cost.map(money)),
        ("Total cost", saw_cost.map(|saw| money(metrics.cost + saw))),
        ("Offcut credit", metrics.offcut_credit.filter(|_| view.is_priced()).map(money)),
        ("Remainder credit", metrics.remainder_credit.filter(|_| view.is_priced()).map(money)),
        ("Open stacks", metrics.open_stacks.filter(|_| stacks::are_shown(view)).and_then(count)),
        ("Banding", (metrics.edging_length > 0.0).then(|| view.running_length(metrics.edging_length))),
    ];
    figures.into_iter().filter_map(|(name, value)| Some((name, value?)))
}

fn list_stock(flow: &mut Flow, view: &View) {
    let is_priced = view.is_priced();
    let rows = view.plan.metrics.by_stock.iter().map(|usage| {
        let waste = format!("{}%", rounded(view.waste_percent(usage), 1));
        let cost = if is_priced { money(usage.cost) } else { String::new() };
        let stock = view.stock_of(usage);
        [stock_line(view, &stock.id), stock.location.clone().unwrap_or_default(), view.amount_used(usage), waste, cost]
    });
    let has_locations = view.plan.metrics.by_stock.iter().any(|usage| view.stock_of(usage).location.is_some());
    let (location, share) = if has_locations { ("Location", 0.17) } else { ("", 0.02) };
    let columns = [
        ("Stock", 0.62 - share, Start),
        (location, share, Start),
        ("Amount", 0.14, End),
        ("Waste", 0.12, End),
        (if is_priced { "Cost" } else { "" }, 0.12, End),
    ];
    flow.table("Stock to pull", columns, rows);
}

fn list_orders(flow: &mut Flow, view: &View) {
    let rows = view.plan.metrics.by_order.iter().filter(|_| view.is_priced()).map(|row| {
        let [material, saw, cuts, bands, total] =
            [row.material_cost, row.saw_cost, row.cut_cost, row.band_cost, row.total].map(money);
        [row.order.clone().unwrap_or("No order".into()), row.pieces.to_string(), material, saw, cuts, bands, total]
    });
    let amount = |title| (title, 0.12, End);
    let [pieces, material, saw, cuts, bands, total] =
        ["Pieces", "Material", "Saw", "Cutting", "Bands", "Total"].map(amount);
    flow.table("Costs by order", [("Order", 0.28, Start), pieces, material, saw, cuts, bands, total], rows);
}

fn list_offcuts(flow: &mut Flow, view: &View) {
    let rows = offcuts::merged(view).into_iter().map(|(remnant, rack_ids)| {
        [
            view.size((remnant.length, remnant.width)),
            remnant.material.clone().unwrap_or_default(),
            offcuts::raw_edges(view, &remnant.trim),
            rack_ids.join(", "),
            remnant.quantity.to_string(),
        ]
    });
    let rack = if view.origin.offcut_ids.is_empty() { "" } else { "On the rack as" };
    let columns = [
        ("Size", 0.18, Start),
        ("Material", 0.22, Start),
        ("Raw edges, with their trim", 0.28, Start),
        (rack, 0.22, Start),
        ("Pieces", 0.1, End),
    ];
    flow.table("Offcuts to keep", columns, rows);
}

fn list_parts(flow: &mut Flow, view: &View) {
    let rows = view.job.parts().iter().map(|part| {
        let optional =
            if part.max_quantity > part.quantity { format!(" to {}", part.max_quantity) } else { String::new() };
        [
            view.number(&part.id).to_string(),
            view.name(&part.id).into(),
            part.id.clone(),
            view.size((part.length, part.width)),
            view.banding(part),
            part.material.clone().unwrap_or_default(),
            part.order.clone().unwrap_or_default(),
            format!("{}{optional}", part.quantity),
        ]
    });
    let columns = [
        ("No.", 0.05, Start),
        ("Part", 0.2, Start),
        ("Id", 0.13, Start),
        ("Finished size", 0.13, Start),
        ("Banding", 0.19, Start),
        ("Material", 0.12, Start),
        ("Order", 0.1, Start),
        ("Ordered", 0.08, End),
    ];
    flow.table("Parts", columns, rows);
}
