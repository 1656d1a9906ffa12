//! What cutting a plan does to the stock, read from the stored job and plan.

use super::entry::{Amount, on_hand, whole};
use super::portion::{Layout, Portion};
use super::totals::{StockTotals, gained, share_among_orders, totals};
use super::{Conflict, Line, stored};
use anyhow::anyhow;
use offcut_model::floor::{Leftover, Source, leftovers};
use offcut_model::metrics::totals_of;
use offcut_model::{Fault, Job, Plan, Remnant, Stock, Unit};
use std::collections::HashMap;
use std::ops::Range;

pub(super) struct Use {
    /// The entry as the job knew it.
    pub stock: Stock,
    pub amount: Amount,
    pub is_from_catalogue: bool,
}

/// Equal offcuts, and their places among all the plan's, one by one in the order of its remnants.
pub(super) struct Offcuts {
    pub remnant: Remnant,
    pub places: Range<u64>,
}

/// A job and the plan that is cut.
pub struct Cutting {
    pub point: Option<u32>,
    pub plan: Plan,
    job: Job,
    /// The last so many entries of the job's stock are its own.
    added_stock: usize,
    /// In the order of the plan's remnants.
    leftovers: Vec<Leftover>,
}

/// What it takes and leaves to cut some more of a plan.
pub struct Booking {
    pub point: Option<u32>,
    pub(super) added: Portion,
    pub totals: Vec<StockTotals>,
    pub(super) unit: Unit,
    pub(super) uses: Vec<Use>,
    pub(super) offcuts: Vec<Offcuts>,
}

/// The stored plan, or the one at this point of its front if there is one.
pub fn plan_at(plan: &str, point: Option<u32>) -> serde_json::Result<Option<Plan>> {
    let plan: Plan = serde_json::from_str(plan)?;
    Ok(match point {
        Some(point) => plan.front.into_iter().nth(point as usize),
        None => Some(plan),
    })
}

impl Cutting {
    /// None if the plan has no such point.
    pub fn of(job: &str, plan: &str, point: Option<u32>, added_stock: usize) -> anyhow::Result<Option<Cutting>> {
        let Some(plan) = plan_at(plan, point)? else { return Ok(None) };
        let job = stored::job(serde_json::from_str(job)?)?;
        let stock_by_id: HashMap<_, _> = job.stock().iter().map(|stock| (stock.id.as_str(), stock)).collect();
        let mut leftovers = leftovers(&plan, &job, |id| stock_by_id[id]).map_err(|why| anyhow!(why))?;
        leftovers.sort_by_key(|offcut| offcut.listed_at);
        Ok(Some(Cutting { point, plan, job, added_stock, leftovers }))
    }

    pub fn whole(&self) -> Portion {
        Portion::whole(&self.plan)
    }

    /// From `before` on to `after`, which holds it.
    pub fn booking(&self, before: &Portion, after: &Portion) -> Booking {
        let added = after.beyond(before);
        let layouts = added.of(&self.plan);
        let amounts = amounts_used(&layouts);
        let from_catalogue = self.job.stock().len().saturating_sub(self.added_stock);
        let uses = self.job.stock().iter().enumerate().filter_map(|(place, stock)| {
            let amount = *amounts.get(stock.id.as_str())?;
            Some(Use { stock: stock.clone(), amount, is_from_catalogue: place < from_catalogue })
        });
        // A surplus piece is waste, and which piece that is depends on all that were cut before it.
        let [earlier, now] = [before, after].map(|portion| {
            let mut layouts = portion.of(&self.plan);
            layouts.metrics = totals_of(&self.job, &layouts);
            totals(self.job.unit(), self.job.stock(), &layouts)
        });
        let mut totals = gained(now, &earlier);
        share_among_orders(&mut totals, &self.job, &layouts);
        Booking {
            point: self.point,
            added,
            totals,
            unit: self.job.unit(),
            uses: uses.collect(),
            offcuts: self.offcuts(before, after),
        }
    }

    fn offcuts(&self, before: &Portion, after: &Portion) -> Vec<Offcuts> {
        let mut first = 0;
        let mut offcuts = Vec::new();
        for Leftover { source, remnant, sheets_before, .. } in &self.leftovers {
            let layout = match *source {
                Source::Pattern(index) => Layout::Pattern(index),
                Source::Bar(index) => Layout::Bar(index),
            };
            let place = |cut: &Portion| first + cut.count_of(layout).saturating_sub(*sheets_before);
            let places = place(before)..place(after);
            offcuts.extend((!places.is_empty()).then(|| Offcuts { remnant: remnant.clone(), places }));
            first += remnant.quantity;
        }
        offcuts
    }
}

impl Booking {
    /// A job, its recuts and its replans share the job's own stock. `before` is what they had cut of it when this job was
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
        Conflict::unless_empty("the job's own stock is used up, by it or by its recuts and replans", shortages)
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
