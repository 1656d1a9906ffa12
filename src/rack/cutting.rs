//! What cutting a plan does to the stock, read from the stored job and plan without their layouts.

use super::{Amount, whole};
use crate::store::reports::{self, StockTotals};
use offcut_solver::{Bar, Length, Metrics, Remnant, Run, StockKind, Unit};
use serde::Deserialize;
use std::collections::HashMap;

#[derive(Deserialize)]
struct StoredJob {
    unit: Unit,
    stock: Vec<PlannedStock>,
}

/// An entry as the job knew it.
#[derive(Deserialize)]
pub(super) struct PlannedStock {
    pub id: String,
    #[serde(default)]
    pub kind: StockKind,
    pub length: Option<Length>,
    #[serde(default)]
    pub width: Length,
    pub material: Option<String>,
    cost: Option<f64>,
}

#[derive(Deserialize)]
struct StoredPlan {
    metrics: Metrics,
    runs: Vec<Run>,
    #[serde(default)]
    bars: Vec<Bar>,
    remnants: Vec<Remnant>,
    front: Vec<StoredPlan>,
}

pub(super) struct Use {
    pub stock: PlannedStock,
    pub amount: Amount,
    pub is_from_catalogue: bool,
}

pub struct Cutting {
    pub point: Option<u32>,
    pub totals: Vec<StockTotals>,
    pub(super) unit: Unit,
    pub(super) uses: Vec<Use>,
    pub(super) remnants: Vec<Remnant>,
}

impl StoredJob {
    fn is_priced(&self) -> bool {
        self.stock.iter().any(|stock| stock.cost.is_some())
    }
}

/// Whether the stored job's costs are money.
pub fn is_priced(job: &str) -> bool {
    serde_json::from_str::<StoredJob>(job).is_ok_and(|job| job.is_priced())
}

impl Cutting {
    /// The last `added_stock` entries of the job's stock are its own. None if the plan has no such point.
    pub fn of(job: &str, plan: &str, point: Option<u32>, added_stock: usize) -> serde_json::Result<Option<Cutting>> {
        let job: StoredJob = serde_json::from_str(job)?;
        let mut plan: StoredPlan = serde_json::from_str(plan)?;
        if let Some(point) = point {
            let Some(chosen) = plan.front.into_iter().nth(point as usize) else { return Ok(None) };
            plan = chosen;
        }
        let mut amounts = HashMap::<&str, Amount>::new();
        for usage in &plan.metrics.by_stock {
            amounts.insert(usage.stock.as_deref().unwrap_or_default(), whole(usage.bars.unwrap_or(usage.sheets)));
        }
        for run in &plan.runs {
            let amount = amounts.entry(&run.stock).or_default();
            *amount = *amount + run.length;
        }
        let totals = reports::totals(&plan.metrics, &plan.bars, job.unit, job.is_priced());
        let from_catalogue = job.stock.len().saturating_sub(added_stock);
        let uses = job.stock.into_iter().enumerate().filter_map(|(place, stock)| {
            Some(Use { amount: *amounts.get(stock.id.as_str())?, stock, is_from_catalogue: place < from_catalogue })
        });
        Ok(Some(Cutting { point, totals, unit: job.unit, uses: uses.collect(), remnants: plan.remnants }))
    }
}
