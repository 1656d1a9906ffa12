//! The fields of each section of a job.

use super::Places;
use super::fields::{Fields, Reader};
use crate::model::{job::*, length::*, options::*, rect::Rect};
use serde_json::Value;

/// With this and the limit on quantities, every length of a plan fits in 64 bits.
const LARGEST_SIZE: Length = Length::whole(1_000_000);
const MOST_PIECES: u64 = 1_000_000_000;
const MOST_DEFECTS: usize = 100;

pub struct ReadJob {
    pub job: Job,
    pub places: Places,
}

pub fn job(reader: &mut Reader, document: &Value, catalogue: Option<&Catalogue>) -> Option<ReadJob> {
    reader.object(document, "", |fields| {
        let unit = unit(fields);
        fields.require(&["parts"]);
        let most_parts = fields.reader.limits.part_types;
        let parts = fields.get("parts").map(|parts| fields.reader.list(parts, "/parts", 1..=most_parts, part));
        let (stock, all_stock) = job_stock(fields, catalogue, unit);
        let (parts, part_places) = parts.unwrap_or_default().into_iter().unzip();
        let (stock, stock_places) = stock.into_iter().unzip();
        let job = Job {
            name: fields.text("name"),
            metadata: fields.get("metadata").cloned(),
            unit,
            catalogue: None,
            parts,
            stock,
            cutting: fields.section("cutting", cutting).unwrap_or_default(),
            goal: fields.section("goal", goal).unwrap_or_default(),
            solver: fields.section("solver", solver).unwrap_or_default(),
            warnings: Vec::new(),
        };
        Some(ReadJob { job, places: Places { parts: part_places, stock: stock_places, all_stock } })
    })
}

pub fn catalogue(reader: &mut Reader, document: &Value) -> Option<(Catalogue, Vec<String>)> {
    reader.object(document, "", |fields| {
        let (name, unit) = (fields.text("name"), unit(fields));
        fields.require(&["stock"]);
        let listed = fields.get("stock")?;
        let (stock, places) = stock_list(fields.reader, listed, "/stock").into_iter().unzip();
        Some((Catalogue { name, unit, stock }, places))
    })
}

pub fn stock_list(reader: &mut Reader, listed: &Value, at: &str) -> Vec<(Stock, String)> {
    reader.list(listed, at, 1..=reader.limits.stock_types, stock)
}

/// The job's stock, and whether that is all of it.
fn job_stock(fields: &mut Fields, catalogue: Option<&Catalogue>, unit: Unit) -> (Vec<(Stock, String)>, bool) {
    let (stock, expected) = match (fields.get("stock"), fields.get("catalogue"), catalogue) {
        (Some(_), Some(_), _) => (fields.fault("catalogue", "give either stock or a catalogue, not both"), 0),
        (None, None, _) => (fields.fault("stock", "either stock or a catalogue is required"), 0),
        (None, Some(_), None) => (fields.fault("catalogue", "no stored catalogue has this id"), 0),
        (None, Some(_), Some(stored)) => (Some(stored.stock_in(unit, fields.reader)), stored.stock.len()),
        (Some(listed), None, _) => {
            (Some(stock_list(fields.reader, listed, "/stock")), listed.as_array().map_or(0, Vec::len))
        }
    };
    let stock = stock.unwrap_or_default();
    let complete = !stock.is_empty() && stock.len() == expected;
    (stock, complete)
}

fn unit(fields: &mut Fields) -> Unit {
    let unit = fields.choice("unit", &Unit::ALL.map(Unit::symbol)).unwrap_or_default();
    fields.reader.convert(unit, unit);
    unit
}

fn part(fields: &mut Fields) -> Option<Part> {
    fields.require(&["id", "length", "width"]);
    let (id, length, width) = (fields.id(), fields.size("length", LARGEST_SIZE), fields.size("width", LARGEST_SIZE));
    let max_quantity = fields.count("max_quantity", 1..=MOST_PIECES);
    let least = u64::from(fields.get("max_quantity").is_none());
    let quantity = fields.count("quantity", least..=MOST_PIECES).unwrap_or(1);
    if let Some(most) = max_quantity.filter(|&most| most < quantity) {
        fields.fault::<()>("max_quantity", format!("is {most}, less than the quantity of {quantity}"));
    }
    let (value, rotate, edging) = (fields.amount("value"), fields.flag("rotate"), sides(fields, "edging", true));
    let (material, label, order) = (fields.text("material"), fields.text("label"), fields.text("order"));
    let (max_quantity, value) = (max_quantity.unwrap_or(quantity), value.unwrap_or(0.0));
    let part = Part {
        id: id?,
        length: length?,
        width: width?,
        quantity,
        max_quantity,
        value,
        rotate,
        edging,
        material,
        label,
        order,
    };
    let (length, width) = part.cut_size();
    if length.min(width) <= Length::ZERO {
        return fields.fault("edging", format!("the bands leave nothing of {}", part.id));
    }
    Some(part)
}

fn stock(fields: &mut Fields) -> Option<Stock> {
    let kind = fields.choice("kind", &["sheet", "roll"]).unwrap_or_default();
    let is_sheet = kind == StockKind::Sheet;
    fields.require(if is_sheet { &["id", "length", "width"] } else { &["id", "width"] });
    let (id, width) = (fields.id(), fields.size("width", LARGEST_SIZE));
    let length = fields.size("length", if is_sheet { LARGEST_SIZE } else { Stock::ENDLESS });
    let (quantity, cost) = (fields.count("quantity", 0..=MOST_PIECES), fields.amount("cost"));
    let (trim, use_first, material) =
        (sides(fields, "trim", is_sheet), fields.flag("use_first"), fields.text("material"));
    let at = fields.pointer("defects");
    let defects = fields.get("defects").map(|list| fields.reader.list(list, &at, 0..=MOST_DEFECTS, defect));
    let (defects, places): (_, Vec<_>) = defects.unwrap_or_default().into_iter().unzip();
    let stock = Stock { id: id?, kind, length, width: width?, quantity, cost, trim, defects, use_first, material };
    if !is_sheet && quantity.is_some() {
        fields.fault::<()>("quantity", "a roll has no quantity; give the length on hand as length");
    }
    if !is_sheet && !stock.defects.is_empty() {
        return fields.fault("defects", "only sheets can have defects");
    }
    let whole = Rect { x: Length::ZERO, y: Length::ZERO, length: length.unwrap_or(Stock::ENDLESS), width: stock.width };
    for (_, at) in stock.defects.iter().zip(places).filter(|(defect, _)| defect.overlap(&whole).is_none()) {
        fields.reader.report(crate::Fault::new(at, format!("the defect lies outside {}", stock.id)));
    }
    if stock.usable().length.min(stock.usable().width) <= Length::ZERO {
        return fields.fault("trim", format!("the trims leave nothing of {}", stock.id));
    }
    Some(stock)
}

fn defect(fields: &mut Fields) -> Option<Rect> {
    fields.require(&["x", "y", "length", "width"]);
    let (x, y) = (fields.distance("x", LARGEST_SIZE), fields.distance("y", LARGEST_SIZE));
    let (length, width) = (fields.size("length", LARGEST_SIZE), fields.size("width", LARGEST_SIZE));
    Some(Rect { x: x?, y: y?, length: length?, width: width? })
}

fn sides(fields: &mut Fields, name: &'static str, has_ends: bool) -> Sides {
    if !fields.get(name).is_some_and(Value::is_object) {
        let all = fields.distance(name, LARGEST_SIZE).unwrap_or_default();
        let ends = if has_ends { all } else { Length::ZERO };
        return Sides { left: ends, right: ends, bottom: all, top: all };
    }
    let each = fields.section(name, |fields| {
        let [left, right, bottom, top] =
            ["left", "right", "bottom", "top"].map(|side| fields.distance(side, LARGEST_SIZE).unwrap_or_default());
        if !has_ends && left + right > Length::ZERO {
            let side = if left > Length::ZERO { "left" } else { "right" };
            return fields.fault(side, "a roll has bottom and top trims only");
        }
        Some(Sides { left, right, bottom, top })
    });
    each.unwrap_or_default()
}

fn cutting(fields: &mut Fields) -> Option<Cutting> {
    Some(Cutting {
        kerf: fields.distance("kerf", LARGEST_SIZE).unwrap_or_default(),
        stages: fields.count("stages", 2..=1000),
        exact: fields.flag("exact"),
        first_cut: fields.choice("first_cut", &["rip", "cross", "any"]).unwrap_or_default(),
        max_lanes: fields.count("max_lanes", 1..=MOST_PIECES),
        min_offcut: fields.section("min_offcut", |fields| {
            fields.require(&["length", "width"]);
            let (length, width) = (fields.distance("length", LARGEST_SIZE), fields.distance("width", LARGEST_SIZE));
            Some(MinOffcut { length: length?, width: width? })
        }),
    })
}

fn goal(fields: &mut Fields) -> Option<Goal> {
    Some(Goal {
        waste_cost: fields.amount("waste_cost").unwrap_or(0.0),
        setup_cost: fields.amount("setup_cost").unwrap_or(0.0),
        max_patterns: fields.count("max_patterns", 1..=MOST_PIECES),
        max_stock_types: fields.count("max_stock_types", 1..=MOST_PIECES),
        tradeoff: fields.flag("tradeoff"),
        allow_surplus: fields.flag("allow_surplus"),
        allow_shortage: fields.flag("allow_shortage"),
    })
}

fn solver(fields: &mut Fields) -> Option<SolverOptions> {
    let longest = fields.reader.limits.time_limit;
    let time_limit = fields.amount("time_limit").and_then(|seconds| match seconds > 0.0 && seconds <= longest {
        true => Some(seconds),
        false => fields.fault("time_limit", format!("must be more than 0 and at most {longest} seconds")),
    });
    Some(SolverOptions {
        algorithm: fields.choice("algorithm", ALGORITHMS).unwrap_or_default(),
        time_limit,
        iterations: fields.count("iterations", 1..=MOST_PIECES),
        seed: fields.count("seed", 0..=u64::MAX).unwrap_or(0),
        threads: fields.count("threads", 1..=1024),
        pricing: fields.choice("pricing", &["constructive", "grasp", "tabu", "dynamic"]),
        rounding: fields.choice("rounding", &["up", "branch-and-bound", "residual"]),
        candidates: fields.count("candidates", 0..=MOST_PIECES),
        subproblem_size: fields.count("subproblem_size", 1..=MOST_PIECES),
    })
}
