//! Checks anyone's plan against its job. It shares no code with the search.

mod saw;
mod totals;

use super::fault::{Fault, Invalid};
use super::job::{Job, Part, Stock};
use super::length::Length;
use super::metrics::Metrics;
use super::plan::{Pattern, Plan, Run};
use rustc_hash::FxHashMap;

/// More sheets or pieces than any job allows; it keeps the sums of a hostile plan within range.
const ABSURD_COUNT: u64 = 10_000_000_000;

/// Replays every cut as a saw would, and returns the plan's true totals.
///
/// # Errors
/// The rules that the plan breaks, each with a JSON pointer into the plan.
pub fn check(job: &Job, plan: &Plan) -> Result<Metrics, Invalid> {
    let checker = Checker {
        job,
        parts: job.parts.iter().map(|part| (part.id.as_str(), part)).collect(),
        stock: job.stock.iter().map(|stock| (stock.id.as_str(), stock)).collect(),
    };
    let metrics = checker.plan(plan)?;
    let mut previous: Option<Metrics> = None;
    for (index, point) in plan.front.iter().enumerate() {
        let at = format!("/front/{index}");
        let next =
            checker.plan(point).map_err(|faults| faults.into_iter().map(|f| under(&at, f)).collect::<Vec<_>>())?;
        let improves = previous.is_none_or(|fewer| fewer.patterns < next.patterns && fewer.objective > next.objective);
        require(improves, &at, || "the front is out of order or holds a dominated plan".into())?;
        previous = Some(next);
    }
    Ok(metrics)
}

struct Checker<'a> {
    job: &'a Job,
    parts: FxHashMap<&'a str, &'a Part>,
    stock: FxHashMap<&'a str, &'a Stock>,
}

impl Checker<'_> {
    fn plan(&self, plan: &Plan) -> Result<Metrics, Vec<Fault>> {
        let patterns = plan.patterns.iter().enumerate().filter_map(|(index, pattern)| {
            self.pattern(pattern).err().map(|fault| under(&format!("/patterns/{index}"), fault))
        });
        let runs = (plan.runs.iter().enumerate())
            .filter_map(|(index, run)| self.run(run).err().map(|fault| under(&format!("/runs/{index}"), fault)));
        let faults: Vec<_> = patterns.chain(runs).collect();
        if faults.is_empty() { totals::check(self.job, plan) } else { Err(faults) }
    }

    fn stock(&self, id: &str, roll: bool) -> Result<&Stock, Fault> {
        let stock = self.stock.get(id).ok_or_else(|| Fault::new("/stock", format!("the job has no stock \"{id}\"")))?;
        require(stock.is_roll() == roll, "/stock", || {
            format!("{id} is not a {}", if roll { "roll" } else { "sheet" })
        })?;
        Ok(stock)
    }

    fn placed_size(&self, id: &str, rotated: bool, stock: &Stock) -> Result<(Length, Length), Fault> {
        let part = self.parts.get(id).ok_or_else(|| Fault::new("/part", format!("the job has no part \"{id}\"")))?;
        require(part.material == stock.material, "/part", || format!("{id} is not of the material of {}", stock.id))?;
        require(part.rotate || !rotated, "/rotated", || format!("{id} is rotated against its grain"))?;
        Ok(part.placed_size(rotated))
    }

    fn pattern(&self, pattern: &Pattern) -> Result<(), Fault> {
        let stock = self.stock(&pattern.stock, false)?;
        require((1..ABSURD_COUNT).contains(&pattern.count), "/count", || format!("the count is {}", pattern.count))?;
        require(!pattern.placements.is_empty(), "/placements", || "the pattern holds no part".into())?;
        for (index, piece) in pattern.placements.iter().enumerate() {
            let sound = self.placed_size(&piece.part, piece.rotated, stock).and_then(|(length, width)| {
                let has_its_size = (piece.length, piece.width) == (length, width);
                require(has_its_size, "", || format!("wrong size: {} is {length} × {width}", piece.part))?;
                let is_clear = stock.defects.iter().all(|defect| defect.overlap(&piece.rect()).is_none());
                require(is_clear, "", || format!("{} lies on a defect", piece.part))
            });
            sound.map_err(|fault| under(&format!("/placements/{index}"), fault))?;
        }
        saw::replay(pattern, stock, &self.job.cutting)
    }

    fn run(&self, run: &Run) -> Result<(), Fault> {
        let (stock, cutting) = (self.stock(&run.stock, true)?, &self.job.cutting);
        let (lanes, most) = (run.lanes.len() as u64, cutting.max_lanes.unwrap_or(u64::MAX));
        require(lanes > 0, "/lanes", || "the run holds no part".into())?;
        require(lanes <= most, "/lanes", || format!("the run has {lanes} lanes; the slitter allows {most}"))?;
        let mut upward: Vec<_> = run.lanes.iter().enumerate().collect();
        upward.sort_by_key(|(_, lane)| lane.y);
        let mut free_from = stock.trim.bottom;
        for (index, lane) in upward {
            let at = format!("/lanes/{index}");
            let (length, width) = self.placed_size(&lane.part, lane.rotated, stock).map_err(|f| under(&at, f))?;
            require(lane.y >= free_from, &at, || "the lane overlaps its neighbour or the trim".into())?;
            require(lane.y + width <= stock.usable().top(), &at, || "the lane is off the roll".into())?;
            require((1..ABSURD_COUNT).contains(&lane.pieces), &at, || format!("the lane has {} pieces", lane.pieces))?;
            let needed = i128::from(lane.pieces) * i128::from((length + cutting.kerf).0);
            require(needed <= (run.length + cutting.kerf).0.into(), &at, || "the lane is longer than the run".into())?;
            free_from = lane.y + width + cutting.kerf;
        }
        Ok(())
    }
}

fn require(holds: bool, pointer: &str, detail: impl FnOnce() -> String) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::new(pointer, detail())) }
}

fn under(parent: &str, fault: Fault) -> Fault {
    Fault::new(format!("{parent}{}", fault.pointer), fault.detail)
}
