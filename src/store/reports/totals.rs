//! A plan as rows of the ledger, in millimetres.

use offcut_solver::{Length, Plan, Sides, StockKind, Unit, Usage};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

/// One row of a ledger.
#[derive(Serialize)]
pub struct StockTotals {
    stock: Option<String>,
    material: Option<String>,
    sheets: u64,
    stock_area_mm2: f64,
    part_area_mm2: f64,
    offcut_area_mm2: f64,
    waste_area_mm2: f64,
    cost: f64,
    is_priced: bool,
    bars: u64,
    bar_length_mm: f64,
    bar_waste_mm: f64,
    bar_offcut_mm: f64,
    is_remnant: bool,
    usable_share: f64,
}

/// What the ledger needs of a stored job.
#[derive(Default, Deserialize)]
pub struct Supply {
    unit: Unit,
    stock: Vec<Entry>,
}

#[derive(Deserialize)]
struct Entry {
    id: String,
    #[serde(default)]
    kind: StockKind,
    length: Option<Length>,
    #[serde(default)]
    width: Length,
    #[serde(default)]
    trim: Sides,
    cost: Option<f64>,
    #[serde(default)]
    use_first: bool,
}

impl Entry {
    fn usable_share(&self) -> f64 {
        let share = |whole: Length, trims: Length| 1.0 - trims.to_f64() / whole.to_f64();
        let along = self.length.map_or(1.0, |length| share(length, self.trim.left + self.trim.right));
        let across =
            if self.kind == StockKind::Bar { 1.0 } else { share(self.width, self.trim.bottom + self.trim.top) };
        along * across
    }
}

pub(super) fn millimetres(unit: Unit) -> f64 {
    (unit.metres() * 1e4).round() / 10.0
}

impl Supply {
    pub fn of(job: &str) -> serde_json::Result<Supply> {
        serde_json::from_str(job)
    }

    pub fn totals(&self, plan: &Plan) -> Vec<StockTotals> {
        let length = millimetres(self.unit);
        let area = length * length;
        let is_priced = self.stock.iter().any(|entry| entry.cost.is_some());
        let entries: HashMap<_, _> = self.stock.iter().map(|entry| (entry.id.as_str(), entry)).collect();
        let mut offcut_lengths = HashMap::<&str, f64>::new();
        for bar in &plan.bars {
            *offcut_lengths.entry(&bar.stock).or_default() +=
                bar.offcut.map_or(0.0, |offcut| offcut.length.to_f64()) * bar.count as f64;
        }
        let row = |usage: &Usage| {
            let id = usage.stock.as_deref().unwrap_or_default();
            let entry = entries.get(id);
            StockTotals {
                stock: usage.stock.clone(),
                material: usage.material.clone(),
                sheets: usage.sheets,
                stock_area_mm2: usage.stock_area * area,
                part_area_mm2: usage.part_area * area,
                offcut_area_mm2: usage.offcut_area * area,
                waste_area_mm2: usage.waste_area * area,
                cost: usage.cost,
                is_priced,
                bars: usage.bars.unwrap_or(0),
                bar_length_mm: usage.bar_length.unwrap_or(0.0) * length,
                bar_waste_mm: usage.bar_waste_length.unwrap_or(0.0) * length,
                bar_offcut_mm: offcut_lengths.get(id).unwrap_or(&0.0) * length,
                is_remnant: entry.is_some_and(|entry| entry.use_first),
                usable_share: entry.map_or(1.0, |entry| entry.usable_share()),
            }
        };
        plan.metrics.by_stock.iter().map(row).collect()
    }
}
