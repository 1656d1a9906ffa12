//! A plan's totals, worked out from its geometry alone.

use super::job::{Job, Part, Stock};
use super::length::{Area, Length};
use super::plan::{Plan, Unplaced};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// A plan's totals. Areas are in the square of the job's unit.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Metrics {
    /// Sheets cut.
    pub sheets: u64,
    /// Distinct patterns and runs.
    pub patterns: u64,
    /// The area of all stock used.
    pub stock_area: f64,
    /// The area of the pieces kept, at cut size.
    pub part_area: f64,
    /// The rest: trims, kerf, offcuts and surplus too.
    pub waste_area: f64,
    /// Waste as a share of the stock used.
    pub waste_percent: f64,
    /// The cost of the stock used.
    pub cost: f64,
    /// What the solver minimises.
    pub objective: f64,
    /// Proven: no plan for this job has a lower objective. With a shortage: no plan that cuts as much.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<f64>,
    /// 100 × (objective − bound) / |objective|.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gap_percent: Option<f64>,
    /// The bound is reached.
    #[serde(default)]
    pub optimal: bool,
    /// Pieces kept.
    #[serde(default)]
    pub pieces: u64,
    /// Cuts on all sheets, trims too.
    #[serde(default)]
    pub cuts: u64,
    /// Their total length.
    #[serde(default)]
    pub cut_length: f64,
    /// The part of the waste that is reported as offcuts.
    #[serde(default)]
    pub offcut_area: f64,
    /// The length of band on the pieces kept.
    #[serde(default)]
    pub edging_length: f64,
    /// The totals of each stock size used.
    #[serde(default)]
    pub by_stock: Vec<Usage>,
    /// The totals of each material used.
    #[serde(default)]
    pub by_material: Vec<Usage>,
}

/// The totals of one stock size or one material.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Usage {
    /// The stock's id; absent in a material's totals.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stock: Option<String>,
    /// The material, where the job names one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material: Option<String>,
    /// Sheets cut.
    pub sheets: u64,
    /// The length of roll used.
    pub roll_length: f64,
    /// Distinct patterns and runs.
    pub patterns: u64,
    /// The area of the stock used.
    pub stock_area: f64,
    /// The area of the pieces kept.
    pub part_area: f64,
    /// The rest.
    pub waste_area: f64,
    /// Waste as a share of the stock used.
    pub waste_percent: f64,
    /// The part of the waste that is reported as offcuts.
    pub offcut_area: f64,
    /// The cost of the stock used.
    pub cost: f64,
    /// Pieces kept.
    pub pieces: u64,
    /// Cuts, trims too.
    pub cuts: u64,
    /// Their total length.
    pub cut_length: f64,
    /// The length of band on the pieces kept.
    pub edging_length: f64,
}

/// What one pattern or run uses and yields.
struct Entry<'a> {
    stock: &'a Stock,
    stock_area: Area,
    part_area: Area,
    value: f64,
    rest: Usage,
}

/// Pieces cut of each part. Every id of the plan must be in the job.
pub(crate) fn pieces_made<'a>(plan: &'a Plan) -> FxHashMap<&'a str, u64> {
    let on_sheets = plan.patterns.iter().flat_map(|p| p.placements.iter().map(|piece| (&piece.part, p.count)));
    let on_rolls = plan.runs.iter().flat_map(|run| &run.lanes).map(|lane| (&lane.part, lane.pieces));
    let mut made = FxHashMap::<&'a str, u64>::default();
    for (part, pieces) in on_sheets.chain(on_rolls) {
        let total = made.entry(part).or_default();
        *total = total.saturating_add(pieces);
    }
    made
}

pub(crate) fn unplaced(job: &Job, plan: &Plan) -> Vec<Unplaced> {
    let made = pieces_made(plan);
    let missing = |part: &Part| part.quantity.saturating_sub(made.get(part.id.as_str()).copied().unwrap_or(0));
    let lines = job.parts.iter().map(|part| Unplaced { part: part.id.clone(), quantity: missing(part) });
    lines.filter(|line| line.quantity > 0).collect()
}

/// The true totals of `plan`, without a bound. Every id of the plan must be in the job.
pub(crate) fn measure(job: &Job, plan: &Plan) -> Metrics {
    let entries = entries(job, plan);
    let all = sum(entries.iter());
    let value: f64 = entries.iter().map(|entry| entry.value).sum();
    let spent = all.cost + job.goal.setup_cost * all.patterns as f64 + job.goal.waste_cost * all.waste_area;
    let by_stock = job.stock.iter().map(|stock| Usage {
        stock: Some(stock.id.clone()),
        material: stock.material.clone(),
        ..sum(entries.iter().filter(|entry| std::ptr::eq(entry.stock, stock)))
    });
    let by_material = job.materials().into_iter().map(|material| Usage {
        material: material.clone(),
        ..sum(entries.iter().filter(|entry| entry.stock.material == *material))
    });
    Metrics {
        sheets: all.sheets,
        patterns: all.patterns,
        stock_area: all.stock_area,
        part_area: all.part_area,
        waste_area: all.waste_area,
        waste_percent: all.waste_percent,
        cost: all.cost,
        objective: without_noise(spent - value, spent.max(value)),
        pieces: all.pieces,
        cuts: all.cuts,
        cut_length: all.cut_length,
        offcut_area: all.offcut_area,
        edging_length: all.edging_length,
        by_stock: by_stock.filter(|usage| usage.patterns > 0).collect(),
        by_material: by_material.filter(|usage| usage.patterns > 0).collect(),
        ..Metrics::default()
    }
}

fn entries<'a>(job: &'a Job, plan: &Plan) -> Vec<Entry<'a>> {
    let stock: FxHashMap<_, _> = job.stock.iter().map(|stock| (stock.id.as_str(), stock)).collect();
    let mut wanted: FxHashMap<_, _> = job.parts.iter().map(|p| (p.id.as_str(), (p, p.max_quantity))).collect();
    let mut entry = |stock: &'a Stock, stock_area, rest, yields: &mut dyn Iterator<Item = (&String, u64)>| {
        let mut entry = Entry { stock, stock_area, part_area: Area::default(), value: 0.0, rest };
        for (id, pieces) in yields {
            let (part, left) = wanted.get_mut(id.as_str()).expect("the checker has seen every id");
            let kept = pieces.min(*left);
            *left -= kept;
            entry.part_area = [entry.part_area, part.cut_area().repeated(kept)].into_iter().sum();
            entry.value += part.value * kept as f64;
            entry.rest.pieces += kept;
            entry.rest.edging_length += part.band_length() * kept as f64;
        }
        entry
    };
    let mut entries = Vec::new();
    for pattern in &plan.patterns {
        let (stock, count) = (stock[pattern.stock.as_str()], pattern.count);
        let rest = Usage {
            sheets: count,
            cost: stock.unit_cost() * count as f64,
            cuts: pattern.cuts.len() as u64 * count,
            cut_length: pattern.cuts.iter().map(|cut| (cut.to - cut.from).to_f64()).sum::<f64>() * count as f64,
            offcut_area: pattern.offcuts.iter().map(|offcut| offcut.area()).sum::<Area>().repeated(count).to_f64(),
            ..Usage::default()
        };
        let mut yields = pattern.placements.iter().map(|piece| (&piece.part, count));
        entries.push(entry(stock, stock.unit_area().repeated(count), rest, &mut yields));
    }
    for run in &plan.runs {
        let (stock, roll_length) = (stock[run.stock.as_str()], Length::to_f64(run.length));
        let rest = Usage { roll_length, cost: stock.unit_cost() * roll_length, ..Usage::default() };
        let mut yields = run.lanes.iter().map(|lane| (&lane.part, lane.pieces));
        entries.push(entry(stock, stock.width.times(run.length), rest, &mut yields));
    }
    entries
}

fn sum<'a>(entries: impl Iterator<Item = &'a Entry<'a>>) -> Usage {
    let entries: Vec<_> = entries.collect();
    let count = |of: fn(&Usage) -> u64| entries.iter().map(|entry| of(&entry.rest)).sum();
    let amount = |of: fn(&Usage) -> f64| {
        let total: f64 = entries.iter().map(|entry| of(&entry.rest)).sum();
        without_noise(total, total)
    };
    let stock_area: Area = entries.iter().map(|entry| entry.stock_area).sum();
    let part_area: Area = entries.iter().map(|entry| entry.part_area).sum();
    let waste_area = stock_area.less(part_area).to_f64();
    let waste_share = if entries.is_empty() { 0.0 } else { waste_area / stock_area.to_f64() };
    Usage {
        stock: None,
        material: None,
        sheets: count(|usage| usage.sheets),
        roll_length: amount(|usage| usage.roll_length),
        patterns: entries.len() as u64,
        stock_area: stock_area.to_f64(),
        part_area: part_area.to_f64(),
        waste_area,
        waste_percent: (waste_share * 1e6).round() / 1e4,
        offcut_area: amount(|usage| usage.offcut_area),
        cost: amount(|usage| usage.cost),
        pieces: count(|usage| usage.pieces),
        cuts: count(|usage| usage.cuts),
        cut_length: amount(|usage| usage.cut_length),
        edging_length: amount(|usage| usage.edging_length),
    }
}

/// Rounds away what float sums add beyond the 13th digit of `scale`, so that 3 × 61.1 reads 183.3.
pub(crate) fn without_noise(value: f64, scale: f64) -> f64 {
    let places = (12.0 - scale.abs().log10().floor()).clamp(0.0, 40.0) as usize;
    format!("{value:.places$}").parse().map_or(value, |rounded: f64| rounded + 0.0)
}
