//! What cutting a plan does to the stock, read from the stored job and plan.

use super::draw::{Draw, Use};
use super::entry::{Amount, whole};
use super::portion::{Layout, Portion};
use super::rolls::{Rolls, rolls_of};
use super::totals::{StockTotals, gained, share_among_orders, totals};
use super::{Sheets, stored};
use anyhow::anyhow;
use offcut_model::floor::{Leftover, Source, leftovers};
use offcut_model::metrics::{pieces_made, totals_of};
use offcut_model::{Job, OrderCost, Plan, Remnant};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

/// Equal offcuts, and their places among all the plan's, one by one in the order of its remnants.
pub(super) struct Offcuts {
    pub remnant: Remnant,
    pub places: Range<u64>,
}

/// A job and the plan that is cut.
pub struct Cutting {
    pub point: Option<u32>,
    pub plan: Plan,
    pub job: Job,
    /// The last so many entries of the job's stock are its own.
    added_stock: usize,
    /// In the order of the plan's remnants.
    leftovers: Vec<Leftover>,
}

/// What it takes and leaves to cut some more of a plan.
pub struct Booking {
    pub point: Option<u32>,
    pub(super) sheets: Sheets,
    pub draw: Draw,
    pub(super) offcuts: Vec<Offcuts>,
}

/// By the part's id.
pub type Pieces = BTreeMap<String, u64>;

/// What some of a plan yields, and what that costs.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Tally {
    pub pieces: Pieces,
    #[serde(default, skip_serializing_if = "Rolls::is_empty")]
    pub rolls: Rolls,
    pub by_order: Vec<OrderCost>,
    pub saw_seconds: f64,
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

    pub fn booking(&self, sheets: Sheets) -> Booking {
        let draw = self.draw(&amounts_used(&sheets.portion().of(&self.plan)));
        Booking { point: self.point, draw, offcuts: self.offcuts(&sheets), sheets }
    }

    /// The stock for all that is not cut yet.
    pub fn rest(&self, cut: &Portion) -> Draw {
        self.draw(&amounts_used(&self.whole().beyond(cut).of(&self.plan)))
    }

    /// So much of these entries of the job's stock.
    pub fn draw(&self, amounts: &HashMap<&str, Amount>) -> Draw {
        let from_catalogue = self.job.stock().len().saturating_sub(self.added_stock);
        let uses = self.job.stock().iter().enumerate().filter_map(|(place, stock)| {
            let amount = *amounts.get(stock.id.as_str())?;
            Some(Use { stock: stock.clone(), amount, is_from_catalogue: place < from_catalogue })
        });
        Draw { unit: self.job.unit(), uses: uses.collect() }
    }

    pub fn pieces(&self, portion: &Portion) -> Pieces {
        pieces_made(&portion.of(&self.plan)).into_iter().map(|(part, pieces)| (part.into(), pieces)).collect()
    }

    pub fn tally(&self, cut: &Portion) -> Tally {
        let layouts = cut.of(&self.plan);
        let totals = totals_of(&self.job, &layouts);
        Tally {
            pieces: self.pieces(cut),
            rolls: rolls_of(&self.job, &layouts.reels),
            by_order: totals.by_order,
            saw_seconds: totals.saw_seconds.unwrap_or(0.0),
        }
    }

    /// The report's rows for going from `before` on to `after`. A surplus piece is waste, and which piece that is
    /// depends on all that were cut before it.
    pub fn totals(&self, before: &Portion, after: &Portion) -> Vec<StockTotals> {
        let [earlier, now] = [before, after].map(|portion| {
            let mut layouts = portion.of(&self.plan);
            layouts.metrics = totals_of(&self.job, &layouts);
            totals(self.job.unit(), self.job.currency(), self.job.stock(), &layouts)
        });
        let mut totals = gained(now, &earlier);
        share_among_orders(&mut totals, &self.job, &after.beyond(before).of(&self.plan));
        totals
    }

    fn offcuts(&self, sheets: &Sheets) -> Vec<Offcuts> {
        let mut first = 0;
        let mut offcuts = Vec::new();
        for Leftover { source, remnant, sheets_before, .. } in &self.leftovers {
            let layout = match *source {
                Source::Pattern(index) => Layout::Pattern(index),
                Source::Bar(index) => Layout::Bar(index),
            };
            let place = |sheet: u64| first + sheet.saturating_sub(*sheets_before);
            let places = sheets.of_layout(layout).iter().map(|sheets| place(sheets.start)..place(sheets.end));
            let left = places.filter(|places| !places.is_empty());
            offcuts.extend(left.map(|places| Offcuts { remnant: remnant.clone(), places }));
            first += remnant.quantity;
        }
        offcuts
    }
}

fn amounts_used(plan: &Plan) -> HashMap<&str, Amount> {
    let sheets = plan.patterns.iter().map(|pattern| (&pattern.stock, whole(pattern.count)));
    let bars = plan.bars.iter().map(|bar| (&bar.stock, whole(bar.count)));
    let rolls = plan.runs.iter().map(|run| (&run.stock, run.length));
    let reels = plan.reels.iter().map(|reel| (&reel.stock, whole(reel.count)));
    let mut amounts = HashMap::<&str, Amount>::new();
    for (stock, amount) in sheets.chain(bars).chain(rolls).chain(reels) {
        let sum = amounts.entry(stock).or_default();
        *sum = *sum + amount;
    }
    amounts
}
