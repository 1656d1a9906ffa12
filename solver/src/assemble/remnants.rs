//! A plan's offcuts, as stock for a later job.

use crate::model::job::{Job, Stock, StockKind};
use crate::model::plan::{Plan, Remnant};
use crate::model::{length::Length, rect::Rect};
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::{BuildHasher, RandomState};

/// Of the stock's id, this many characters start a remnant's.
const STEM_CHARACTERS: usize = 400;
/// A cost is given to this many parts of a unit.
const COST_PARTS: f64 = 1e4;

pub fn of(job: &Job, plan: &Plan) -> Vec<Remnant> {
    let on_sheets = plan.patterns.iter().flat_map(|p| p.offcuts.iter().map(|&offcut| (&p.stock, offcut, p.count)));
    let on_bars = plan.bars.iter().filter_map(|bar| {
        let offcut = bar.offcut?;
        Some((&bar.stock, Rect { x: offcut.x, y: Length::ZERO, length: offcut.length, width: Length::ZERO }, bar.count))
    });
    let mut offcuts = on_sheets.chain(on_bars).peekable();
    if offcuts.peek().is_none() {
        return Vec::new();
    }
    let stock_by_id: FxHashMap<_, _> = job.stock.iter().map(|stock| (&stock.id, stock)).collect();
    let mut ids: FxHashSet<_> = job.stock.iter().map(|stock| stock.id.clone()).collect();
    let mark = mark(job);
    let mut places = FxHashMap::default();
    let mut remnants: Vec<Remnant> = Vec::new();
    for (stock_id, offcut, count) in offcuts {
        let stock = stock_by_id[stock_id];
        let mut remnant = remnant(stock, &offcut);
        let place =
            *places.entry((stock_id, offcut.length, offcut.width, remnant.defects.clone())).or_insert(remnants.len());
        if place == remnants.len() {
            let stem = format!("{}-{mark}", remnant.id);
            let mut names = (1..).map(|n| if n == 1 { stem.clone() } else { format!("{stem}-{n}") });
            remnant.id = names.find(|name| ids.insert(name.clone())).unwrap_or_default();
            remnants.push(remnant);
        }
        remnants[place].quantity += count;
    }
    remnants
}

fn remnant(stock: &Stock, offcut: &Rect) -> Remnant {
    let Rect { length, width, .. } = *offcut;
    let stem: String = stock.id.chars().take(STEM_CHARACTERS).collect();
    let (id, share) = match stock.kind {
        StockKind::Bar => (format!("{stem}-{length}"), length.to_f64() / stock.raw().length.to_f64()),
        _ => (format!("{stem}-{length}x{width}"), offcut.area().to_f64() / stock.unit_area().to_f64()),
    };
    let inside = stock.defects.iter().filter_map(|defect| defect.overlap(offcut));
    Remnant {
        id,
        kind: stock.kind,
        length,
        width,
        thickness: stock.thickness,
        quantity: 0,
        cost: stock.cost.map(|cost| (cost * share * COST_PARTS).round() / COST_PARTS),
        material: stock.material.clone(),
        defects: inside.map(|defect| Rect { x: defect.x - offcut.x, y: defect.y - offcut.y, ..defect }).collect(),
        use_first: true,
    }
}

/// Tells this solve's remnants from any other's. A job with `iterations` must give the same plan each time, so its
/// mark follows from the job alone.
fn mark(job: &Job) -> String {
    const LETTERS: &[u8] = b"0123456789abcdefghjkmnpqrstvwxyz";
    const PLACES: usize = 8;
    let mut bits = match job.solver.iterations {
        Some(_) => {
            crate::geometry::mix(rustc_hash::FxBuildHasher.hash_one(serde_json::to_string(job).unwrap_or_default()))
        }
        None => RandomState::new().hash_one(std::time::SystemTime::now()),
    };
    let letter = |_| {
        let letter = LETTERS[bits as usize % LETTERS.len()];
        bits /= LETTERS.len() as u64;
        char::from(letter)
    };
    (0..PLACES).map(letter).collect()
}
