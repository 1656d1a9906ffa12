//! A plan as rows of the ledger, in millimetres.

use super::stored::{self, no_limits};
use offcut_model::metrics::order_shares;
use offcut_model::{Catalogue, Job, Plan, Stock, StockKind, Unit, Usage};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::{HashMap, HashSet};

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
    currency: Option<String>,
    bars: u64,
    bar_length_mm: f64,
    bar_waste_mm: f64,
    bar_offcut_mm: f64,
    reels: u64,
    /// What no roll covers, as a number of whole reels.
    trimmed_reels: f64,
    reel_weight_kg: Option<f64>,
    is_remnant: bool,
    usable_share: f64,
    /// Of the whole material, on the first of its rows.
    orders: Option<Vec<Value>>,
}

/// What the ledger needs of a stored job, read without validating all of it again.
#[derive(Default, Deserialize)]
pub struct Supply {
    unit: Unit,
    stock: Vec<Value>,
    #[serde(default)]
    prices: Value,
    /// Read only if a part has an order.
    #[serde(skip)]
    job: Option<Job>,
}

impl Supply {
    pub fn of(job: &str) -> serde_json::Result<Supply> {
        let mut supply: Supply = serde_json::from_str(job)?;
        if job.contains(r#""order":"#) {
            supply.job = stored::job(serde_json::from_str(job)?).ok();
        }
        Ok(supply)
    }

    pub fn totals(&self, plan: &Plan) -> Vec<StockTotals> {
        let used: HashSet<_> = plan.metrics.by_stock.iter().map(|usage| usage.stock.as_deref()).collect();
        let stock: Vec<_> = self.stock.iter().filter(|entry| used.contains(&entry["id"].as_str())).collect();
        let read = Catalogue::from_value(&json!({"unit": self.unit, "stock": stock}), &no_limits());
        let currency = self.prices["currency"].as_str();
        let mut rows = totals(self.unit, currency, read.as_ref().map_or(&[], Catalogue::stock), plan);
        if let Some(job) = &self.job {
            share_among_orders(&mut rows, job, plan);
        }
        rows
    }
}

pub fn millimetres(unit: Unit) -> f64 {
    (unit.metres() * 1e4).round() / 10.0
}

fn usable_share(stock: &Stock) -> f64 {
    let (raw, usable) = (stock.raw(), stock.usable());
    let across = if stock.kind == StockKind::Bar { 1.0 } else { usable.width.to_f64() / raw.width.to_f64() };
    across * usable.length.to_f64() / raw.length.to_f64()
}

/// One row for each entry of the job's stock that the plan uses.
pub fn totals(unit: Unit, currency: Option<&str>, stock: &[Stock], plan: &Plan) -> Vec<StockTotals> {
    let length = millimetres(unit);
    let area = length * length;
    let entries: HashMap<_, _> = stock.iter().map(|entry| (entry.id.as_str(), entry)).collect();
    let mut offcut_lengths = HashMap::<&str, f64>::new();
    for bar in &plan.bars {
        *offcut_lengths.entry(&bar.stock).or_default() +=
            bar.offcut.map_or(0.0, |offcut| offcut.length.to_f64()) * bar.count as f64;
    }
    let remainders = plan.patterns.iter().filter_map(|pattern| Some((pattern.stock.as_str(), pattern.remainder?)));
    let remainder_areas: HashMap<_, _> =
        remainders.map(|(id, end)| (id, end.length.to_f64() * end.width.to_f64())).collect();
    let row = |usage: &Usage| {
        let id = usage.stock.as_deref().unwrap_or_default();
        let entry = entries.get(id);
        StockTotals {
            stock: usage.stock.clone(),
            material: usage.material.clone(),
            sheets: usage.sheets,
            stock_area_mm2: usage.stock_area * area,
            part_area_mm2: usage.part_area * area,
            offcut_area_mm2: (usage.offcut_area + remainder_areas.get(id).unwrap_or(&0.0)) * area,
            waste_area_mm2: usage.waste_area * area,
            cost: usage.cost,
            is_priced: entry.is_some_and(|entry| entry.cost.is_some()),
            currency: currency.map(String::from),
            bars: usage.bars.unwrap_or(0),
            bar_length_mm: usage.bar_length.unwrap_or(0.0) * length,
            bar_waste_mm: usage.bar_waste_length.unwrap_or(0.0) * length,
            bar_offcut_mm: offcut_lengths.get(id).unwrap_or(&0.0) * length,
            reels: usage.reels.unwrap_or(0),
            trimmed_reels: usage.reel_trim.zip(entry).map_or(0.0, |(trim, reel)| trim / reel.reel_amount()),
            reel_weight_kg: usage.reel_weight,
            is_remnant: entry.is_some_and(|entry| entry.use_first),
            usable_share: entry.map_or(1.0, |entry| usable_share(entry)),
            orders: None,
        }
    };
    plan.metrics.by_stock.iter().map(row).collect()
}

/// What each row has gained since `earlier`. A row that has gained nothing is left out.
pub fn gained(mut now: Vec<StockTotals>, earlier: &[StockTotals]) -> Vec<StockTotals> {
    let earlier: HashMap<_, _> = earlier.iter().map(|row| (&row.stock, row)).collect();
    now.retain_mut(|row| {
        let Some(before) = earlier.get(&row.stock) else { return true };
        row.sheets -= before.sheets;
        row.stock_area_mm2 -= before.stock_area_mm2;
        row.part_area_mm2 -= before.part_area_mm2;
        row.offcut_area_mm2 -= before.offcut_area_mm2;
        row.waste_area_mm2 -= before.waste_area_mm2;
        row.cost -= before.cost;
        row.bars -= before.bars;
        row.bar_length_mm -= before.bar_length_mm;
        row.bar_waste_mm -= before.bar_waste_mm;
        row.bar_offcut_mm -= before.bar_offcut_mm;
        row.reels -= before.reels;
        row.trimmed_reels -= before.trimmed_reels;
        row.reel_weight_kg = row.reel_weight_kg.zip(before.reel_weight_kg).map(|(now, before)| now - before);
        row.stock_area_mm2 > 0.0 || row.bars > 0 || row.reels > 0
    });
    now
}

/// `rows` are the totals of these layouts.
pub fn share_among_orders(rows: &mut [StockTotals], job: &Job, layouts: &Plan) {
    let mut by_material: HashMap<_, _> =
        order_shares(job, layouts).into_iter().map(|(material, shares)| (material.map(String::from), shares)).collect();
    for row in rows {
        let shares = by_material.remove(&row.material).filter(|shares| shares.keys().any(Option::is_some));
        let entry = |(order, share)| json!({"order": order, "share": share});
        row.orders = shares.map(|shares| shares.into_iter().map(entry).collect());
    }
}
