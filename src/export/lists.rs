//! The plan as lists of pieces, of stock used, and of offcuts.

use super::table::{Cell, Table};
use super::{List, View};
use offcut_solver::{Length, StockKind};

pub fn table(view: &View, list: List) -> Table {
    match list {
        List::Pieces => pieces(view),
        List::Stock => stock(view),
        List::Offcuts => offcuts(view),
    }
}

/// A row for each place in a pattern, and each lane of a run. Its quantity counts all the sheets of the pattern.
fn pieces(view: &View) -> Table {
    let headers = "pattern stock part label order material quantity x y length width rotated finished_length finished_width banding unit";
    let mut table = Table::new("Pieces", [headers]);
    let mut push =
        |number: usize, stock: &str, id: &str, quantity: u64, (x, y): (Option<Length>, Length), rotated: bool| {
            let part = view.part(id);
            let texts = [Some(stock), Some(id), part.label.as_deref(), part.order.as_deref(), part.material.as_deref()]
                .map(Cell::from);
            let ((length, width), turned) = (part.placed_size(rotated), if rotated { "yes" } else { "no" });
            let place = [quantity.into(), x.into(), y.into(), length.into(), width.into(), turned.into()];
            let finish =
                [part.length.into(), part.width.into(), view.banding(part).as_str().into(), view.unit().into()];
            table.push([number.into()].into_iter().chain(texts).chain(place).chain(finish));
        };
    for (number, pattern) in (1..).zip(&view.plan.patterns) {
        pattern.placements.iter().for_each(|piece| {
            push(number, &pattern.stock, &piece.part, pattern.count, (Some(piece.x), piece.y), piece.rotated)
        });
    }
    for (number, run) in (1..).zip(&view.plan.runs) {
        run.lanes
            .iter()
            .for_each(|lane| push(number, &run.stock, &lane.part, lane.pieces, (None, lane.y), lane.rotated));
    }
    table
}

fn stock(view: &View) -> Table {
    let mut table = Table::new(
        "Stock",
        ["stock material length width sheets roll_length stock_area part_area waste_area waste_percent cost unit"],
    );
    for usage in &view.plan.metrics.by_stock {
        let stock = view.stock(usage.stock.as_deref().unwrap_or_default());
        let length = stock.length.filter(|_| stock.kind == StockKind::Sheet);
        let what = [
            stock.id.as_str().into(),
            stock.material.as_deref().into(),
            length.into(),
            stock.width.into(),
            usage.sheets.into(),
        ];
        let totals =
            [usage.roll_length, usage.stock_area, usage.part_area, usage.waste_area, usage.waste_percent, usage.cost];
        table.push(what.into_iter().chain(totals.map(Cell::from)).chain([view.unit().into()]));
    }
    table
}

/// In a form that the importer reads back as stock.
fn offcuts(view: &View) -> Table {
    let mut table = Table::new("Offcuts", ["id material length width quantity cost use_first unit"]);
    for remnant in &view.plan.remnants {
        let (id, material, size) = (remnant.id.as_str(), remnant.material.as_deref(), (remnant.length, remnant.width));
        table.push([
            id.into(),
            material.into(),
            size.0.into(),
            size.1.into(),
            remnant.quantity.into(),
            remnant.cost.into(),
            "yes".into(),
            view.unit().into(),
        ]);
    }
    table
}
