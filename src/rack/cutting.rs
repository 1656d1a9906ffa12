//! What cutting a plan does to the stock, read from the stored job and plan.

use super::entry::{self, Amount, on_hand, whole};
use super::{Conflict, Line};
use crate::store::reports::{StockTotals, Supply};
use anyhow::anyhow;
use offcut_solver::internal::leftovers;
use offcut_solver::{Fault, Length, Metrics, Plan, Remnant, Stock, Unit};
use serde::Deserialize;
use serde_json::Value;
use std::collections::HashMap;

/// A stored job has been validated, so its parts need not be read again.
#[derive(Deserialize)]
struct StoredJob {
    unit: Unit,
    stock: Vec<Value>,
    cutting: StoredRules,
}

#[derive(Deserialize)]
struct StoredRules {
    kerf: Length,
}

pub(super) struct Use {
    /// The entry as the job knew it.
    pub stock: Stock,
    pub amount: Amount,
    pub is_from_catalogue: bool,
}

pub struct Cutting {
    pub point: Option<u32>,
    pub metrics: Metrics,
    pub totals: Vec<StockTotals>,
    pub(super) unit: Unit,
    pub(super) uses: Vec<Use>,
    /// The pieces that the cuts leave, in the order of the plan's remnants.
    pub(super) remnants: Vec<Remnant>,
}

impl Cutting {
    /// The last `added_stock` entries of the job's stock are its own. None if the plan has no such point.
    pub fn of(job_text: &str, plan: &str, point: Option<u32>, added_stock: usize) -> anyhow::Result<Option<Cutting>> {
        let job: StoredJob = serde_json::from_str(job_text)?;
        let mut plan: Plan = serde_json::from_str(plan)?;
        if let Some(point) = point {
            let Some(chosen) = plan.front.into_iter().nth(point as usize) else { return Ok(None) };
            plan = chosen;
        }
        let amounts = amounts_used(&plan);
        let from_catalogue = job.stock.len().saturating_sub(added_stock);
        let mut uses = Vec::new();
        for (place, stock) in job.stock.iter().enumerate() {
            if let Some(&amount) = amounts.get(stock["id"].as_str().unwrap_or_default()) {
                uses.push(Use {
                    stock: entry::read(stock, job.unit)?,
                    amount,
                    is_from_catalogue: place < from_catalogue,
                });
            }
        }
        let stock_by_id: HashMap<_, _> = uses.iter().map(|used| (used.stock.id.as_str(), &used.stock)).collect();
        let mut offcuts = leftovers(&plan, job.cutting.kerf, |id| stock_by_id[id]).map_err(|why| anyhow!(why))?;
        offcuts.sort_by_key(|offcut| offcut.listed_at);
        let remnants = offcuts.into_iter().map(|offcut| offcut.remnant).collect();
        let totals = Supply::of(job_text)?.totals(&plan);
        Ok(Some(Cutting { point, metrics: plan.metrics, totals, unit: job.unit, uses, remnants }))
    }

    /// A job and its recuts share the job's own stock. `before` is what they had cut of it when this job was
    /// submitted, and `after` is that with this plan.
    pub fn fits_own_stock(&self, before: &[Line], after: &[Line]) -> Result<(), Conflict> {
        let [before, after] = [before, after]
            .map(|lines| lines.iter().map(|line| (&line.stock, line.quantity)).collect::<HashMap<_, _>>());
        let shortage = |used: &Use| {
            let id = &used.stock.id;
            let [before, after] = [&before, &after].map(|cut| cut.get(id).copied().unwrap_or_default());
            let left = on_hand(&used.stock)? + before - (after - used.amount);
            (left < used.amount)
                .then(|| Fault::new("", format!("{id} has {left} left, and the plan needs {}", used.amount)))
        };
        let shortages = self.uses.iter().filter(|used| !used.is_from_catalogue).filter_map(shortage).collect();
        Conflict::unless_empty("the job and its recuts have used its own stock up", shortages)
    }
}

fn amounts_used(plan: &Plan) -> HashMap<&str, Amount> {
    let sheets = plan.patterns.iter().map(|pattern| (&pattern.stock, whole(pattern.count)));
    let bars = plan.bars.iter().map(|bar| (&bar.stock, whole(bar.count)));
    let rolls = plan.runs.iter().map(|run| (&run.stock, run.length));
    let mut amounts = HashMap::<&str, Amount>::new();
    for (stock, amount) in sheets.chain(bars).chain(rolls) {
        let sum = amounts.entry(stock).or_default();
        *sum = *sum + amount;
    }
    amounts
}
