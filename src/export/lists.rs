//! The plan as lists: its pieces, the stock used, its offcuts, its patterns, its runs, its bands and its totals.

use super::table::{Cell, Table};
use super::{List, View, bidi, stacks, steps};
use offcut_model::{Length, Part, Rect, Remnant, Sides, Stock, StockKind};
use serde_json::Value;

pub fn table(view: &View, list: List) -> Table {
    match list {
        List::Pieces => pieces(view),
        List::Stock => stock(view),
        List::Offcuts => offcuts(view),
        List::Patterns => patterns(view),
        List::Runs => runs(view),
        List::Bands => bands(view),
        List::Totals => totals(view),
        List::Orders => orders(view),
    }
}

pub fn for_workbook(view: &View) -> Vec<Table> {
    let mut lists = vec![List::Pieces, List::Stock, List::Offcuts, List::Patterns, List::Totals];
    lists.extend((!view.bands().is_empty()).then_some(List::Bands));
    lists.extend((!view.plan.runs.is_empty()).then_some(List::Runs));
    lists.extend((!view.plan.metrics.by_order.is_empty()).then_some(List::Orders));
    lists.into_iter().map(|list| table(view, list)).collect()
}

/// A bar and its parts have no width.
fn width_cell(width: Length) -> Cell {
    (width > Length::ZERO).then_some(width).into()
}

/// Text is written as it is, and any other JSON as JSON.
fn metadata_cell(metadata: &Option<Value>) -> Cell {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    metadata.as_ref().map(text).as_deref().into()
}

/// A column that only some plans need.
struct Extra<T> {
    header: &'static str,
    is_needed: fn(&T) -> bool,
    cell: fn(&T) -> Cell,
}

fn needed<'a, T>(extras: &'a [Extra<T>], rows: &[T]) -> Vec<&'a Extra<T>> {
    extras.iter().filter(|extra| rows.iter().any(extra.is_needed)).collect()
}

const PART_EXTRAS: [Extra<Part>; 4] = [
    Extra { header: "stack", is_needed: |part| part.stack.is_some(), cell: |part| part.stack.as_deref().into() },
    Extra {
        header: "sequence",
        is_needed: |part| part.sequence.is_some(),
        cell: |part| part.sequence.map(|sequence| sequence as f64).into(),
    },
    Extra { header: "barcode", is_needed: |part| part.barcode.is_some(), cell: |part| part.barcode.as_deref().into() },
    Extra { header: "metadata", is_needed: |part| part.metadata.is_some(), cell: |part| metadata_cell(&part.metadata) },
];

const STOCK_EXTRAS: [Extra<Stock>; 2] = [
    Extra {
        header: "location",
        is_needed: |stock| stock.location.is_some(),
        cell: |stock| stock.location.as_deref().into(),
    },
    Extra {
        header: "metadata",
        is_needed: |stock| stock.metadata.is_some(),
        cell: |stock| metadata_cell(&stock.metadata),
    },
];

/// One place in a pattern or on a bar, or one lane of a run.
struct Place<'a> {
    layout: usize,
    stock: &'a str,
    part: &'a str,
    /// On all the sheets or bars of the layout.
    quantity: u64,
    x: Option<Length>,
    y: Option<Length>,
    rotated: bool,
}

fn pieces(view: &View) -> Table {
    let headers = "pattern stock part label order material quantity x y length width rotated finished_length finished_width banding unit";
    let extras = needed(&PART_EXTRAS, view.job.parts());
    let mut table = Table::new("Pieces", [headers].into_iter().chain(extras.iter().map(|extra| extra.header)));
    let mut push = |place: Place| {
        let part = view.part(place.part);
        let (length, width) = part.placed_size(place.rotated);
        let row = [
            place.layout.into(),
            place.stock.into(),
            place.part.into(),
            part.label.as_deref().into(),
            part.order.as_deref().into(),
            part.material.as_deref().into(),
            place.quantity.into(),
            place.x.into(),
            place.y.into(),
            length.into(),
            width_cell(width),
            if place.rotated { "yes" } else { "no" }.into(),
            part.length.into(),
            width_cell(part.width),
            view.banding(part).replace(bidi::is_control, "").as_str().into(),
            view.unit().into(),
        ];
        table.push(row.into_iter().chain(extras.iter().map(|extra| (extra.cell)(part))));
    };
    for (layout, pattern) in (1..).zip(&view.plan.patterns) {
        let order = view.in_order_off_the_saw(pattern).expect("the checker has made these cuts");
        for piece in order.into_iter().map(|place| &pattern.placements[place]) {
            let (x, y) = (Some(piece.x), Some(piece.y));
            push(Place {
                layout,
                stock: &pattern.stock,
                part: &piece.part,
                quantity: pattern.count,
                x,
                y,
                rotated: piece.rotated,
            });
        }
    }
    for (layout, run) in (1..).zip(&view.plan.runs) {
        for lane in &run.lanes {
            push(Place {
                layout,
                stock: &run.stock,
                part: &lane.part,
                quantity: lane.pieces,
                x: None,
                y: Some(lane.y),
                rotated: lane.rotated,
            });
        }
    }
    for (layout, bar) in (1..).zip(&view.plan.bars) {
        for piece in &bar.pieces {
            push(Place {
                layout,
                stock: &bar.stock,
                part: &piece.part,
                quantity: bar.count,
                x: Some(piece.x),
                y: None,
                rotated: false,
            });
        }
    }
    table
}

fn stock(view: &View) -> Table {
    let has_bars = !view.plan.bars.is_empty();
    let headers =
        "stock material length width sheets roll_length stock_area part_area waste_area waste_percent cost unit";
    let extras = needed(&STOCK_EXTRAS, view.job.stock());
    let headers = [headers].into_iter().chain(has_bars.then_some("bars bar_length bar_waste_length"));
    let mut table = Table::new("Stock", headers.chain(extras.iter().map(|extra| extra.header)));
    for usage in &view.plan.metrics.by_stock {
        let stock = view.stock_of(usage);
        let mut row = vec![
            stock.id.as_str().into(),
            stock.material.as_deref().into(),
            stock.length.filter(|_| stock.kind != StockKind::Roll).into(),
            width_cell(stock.width),
            usage.sheets.into(),
        ];
        let totals = [
            usage.roll_length,
            usage.stock_area,
            usage.part_area,
            usage.waste_area,
            view.waste_percent(usage),
            usage.cost,
        ];
        row.extend(totals.map(Cell::from));
        row.push(view.unit().into());
        if has_bars {
            row.extend([usage.bars.into(), usage.bar_length.into(), usage.bar_waste_length.into()]);
        }
        table.push(row.into_iter().chain(extras.iter().map(|extra| (extra.cell)(stock))));
    }
    table
}

const OFFCUT_EXTRAS: [Extra<Remnant>; 8] = [
    Extra {
        header: "kind",
        is_needed: |remnant| remnant.kind == StockKind::Bar,
        cell: |remnant| if remnant.kind == StockKind::Bar { "bar" } else { "sheet" }.into(),
    },
    Extra {
        header: "thickness",
        is_needed: |remnant| remnant.thickness.is_some(),
        cell: |remnant| remnant.thickness.into(),
    },
    Extra {
        header: "defects",
        is_needed: |remnant| !remnant.defects.is_empty(),
        cell: |remnant| defects_cell(&remnant.defects),
    },
    Extra { header: "trim_left", is_needed: has_raw_edge, cell: |remnant| trim_cell(remnant, remnant.trim.left) },
    Extra { header: "trim_right", is_needed: has_raw_edge, cell: |remnant| trim_cell(remnant, remnant.trim.right) },
    Extra { header: "trim_bottom", is_needed: has_raw_edge, cell: |remnant| trim_cell(remnant, remnant.trim.bottom) },
    Extra { header: "trim_top", is_needed: has_raw_edge, cell: |remnant| trim_cell(remnant, remnant.trim.top) },
    Extra {
        header: "metadata",
        is_needed: |remnant| remnant.metadata.is_some(),
        cell: |remnant| metadata_cell(&remnant.metadata),
    },
];

fn has_raw_edge(remnant: &Remnant) -> bool {
    remnant.trim != Sides::default()
}

fn trim_cell(remnant: &Remnant, trim: Length) -> Cell {
    has_raw_edge(remnant).then_some(trim).into()
}

fn defects_cell(defects: &[Rect]) -> Cell {
    let each = defects.iter().map(|defect| format!("{} {} {} {}", defect.x, defect.y, defect.length, defect.width));
    Cell::Text(each.collect::<Vec<_>>().join("; "))
}

/// In a form that the importer reads back as the same stock.
fn offcuts(view: &View) -> Table {
    let remnants: Vec<_> = super::offcuts::merged(view).into_iter().map(|(remnant, _)| remnant).collect();
    let extras = needed(&OFFCUT_EXTRAS, &remnants);
    let headers = ["id material length width quantity cost use_first unit"];
    let mut table = Table::new("Offcuts", headers.into_iter().chain(extras.iter().map(|extra| extra.header)));
    for remnant in &remnants {
        let row = [
            remnant.id.as_str().into(),
            remnant.material.as_deref().into(),
            remnant.length.into(),
            width_cell(remnant.width),
            remnant.quantity.into(),
            remnant.cost.into(),
            "yes".into(),
            view.unit().into(),
        ];
        table.push(row.into_iter().chain(extras.iter().map(|extra| (extra.cell)(remnant))));
    }
    table
}

fn patterns(view: &View) -> Table {
    let mut table = Table::new("Patterns", ["pattern stock sheets books cycles pieces cuts turns saw_seconds"]);
    for (number, pattern) in (1_usize..).zip(&view.plan.patterns) {
        table.push([
            number.into(),
            pattern.stock.as_str().into(),
            pattern.count.into(),
            Cell::Text(view.books(pattern)),
            pattern.cycles.into(),
            pattern.placements.len().into(),
            pattern.cuts.len().into(),
            pattern.turns.into(),
            pattern.saw_seconds.into(),
        ]);
    }
    table
}

/// One row for each knife. A run of one lane across the whole roll has a row with none.
fn runs(view: &View) -> Table {
    let mut table = Table::new("Runs", ["run stock run_length knife knife_at setting unit"]);
    for (number, run) in (1_usize..).zip(&view.plan.runs) {
        let knives = steps::roll::slitting(view, run).knives;
        for index in 0..knives.len().max(1) {
            let knife = knives.get(index);
            table.push([
                number.into(),
                run.stock.as_str().into(),
                run.length.into(),
                knife.map(|_| index + 1).into(),
                knife.map(|knife| knife.at).into(),
                knife.map(|knife| knife.setting.as_str()).into(),
                view.unit().into(),
            ]);
        }
    }
    table
}

fn bands(view: &View) -> Table {
    let mut table = Table::new("Bands", ["band length unit metres"]);
    for (band, length) in view.bands() {
        let metres = Cell::Number(super::rounded(length * view.job.unit().metres(), 3));
        table.push([band.into(), length.into(), view.unit().into(), metres]);
    }
    table
}

fn orders(view: &View) -> Table {
    let mut table =
        Table::new("Orders", ["order pieces part_area material_cost saw_cost cut_cost band_cost total unit"]);
    for row in &view.plan.metrics.by_order {
        let costs = [row.material_cost, row.saw_cost, row.cut_cost, row.band_cost, row.total];
        let costs = costs.map(|cost| view.is_priced().then_some(cost).into());
        let counts = [row.order.as_deref().into(), row.pieces.into(), row.part_area.into()];
        table.push(counts.into_iter().chain(costs).chain([view.unit().into()]));
    }
    table
}

fn totals(view: &View) -> Table {
    let metrics = &view.plan.metrics;
    let figures = [
        ("sheets", Some(metrics.sheets as f64)),
        ("bars", metrics.bars.map(|bars| bars as f64)),
        ("pieces", Some(metrics.pieces as f64)),
        ("waste_percent", Some(View::waste_percent_of_plan(metrics))),
        ("cycles", metrics.cycles.map(|cycles| cycles as f64)),
        ("saw_seconds", metrics.saw_seconds),
        ("material_cost", view.is_priced().then_some(metrics.cost)),
        ("saw_cost", metrics.saw_cost),
        ("offcut_credit", metrics.offcut_credit),
        ("remainder_credit", metrics.remainder_credit),
        ("open_stacks", metrics.open_stacks.filter(|_| stacks::are_shown(view)).map(|stacks| stacks as f64)),
        ("objective", Some(metrics.objective)),
        ("lower_bound", metrics.lower_bound),
    ];
    let mut table = Table::new("Totals", ["figure value"]);
    for (name, value) in figures.into_iter().filter(|(_, value)| value.is_some()) {
        table.push([name.into(), value.into()]);
    }
    table
}
