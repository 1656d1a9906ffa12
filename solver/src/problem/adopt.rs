//! From the layouts of a plan back to a solution, for the search to begin from.

use super::{Batch, Demand, Pattern, Problem, Solution, first};
use crate::geometry::{Piece, Shape, X, Y};
use crate::model::job::Job;
use crate::model::plan::{self, Bar, Plan, Run};
use crate::model::rect::Rect;
use crate::saw::Layout;
use rustc_hash::FxHashMap;
use std::sync::Arc;

struct Adoption<'a> {
    job: &'a Job,
    problem: &'a Problem,
    /// By the id of a part that is in no group.
    items: FxHashMap<&'a str, usize>,
    /// By the id of a group.
    blocks: FxHashMap<&'a str, usize>,
}

impl Problem {
    /// As much of the plan as is of this problem and passes the judge, with what is then missing added. None if that
    /// is nothing.
    pub fn adopted(&self, job: &Job, plan: &Plan) -> Option<Solution> {
        let stock: FxHashMap<_, _> =
            self.stock.iter().enumerate().map(|(place, stock)| (job.stock[stock.index].id.as_str(), place)).collect();
        let adoption = Adoption::new(job, self);
        let sheets = plan
            .patterns
            .iter()
            .filter_map(|sheet| Some(adoption.sheet(*stock.get(sheet.stock.as_str())?, sheet)?.times(sheet.count)));
        let bars = plan
            .bars
            .iter()
            .filter_map(|bar| Some(adoption.bar(*stock.get(bar.stock.as_str())?, bar)?.times(bar.count)));
        let runs = plan.runs.iter().filter_map(|run| adoption.run(*stock.get(run.stock.as_str())?, run));
        let batches: Vec<_> = sheets.chain(bars).chain(runs).collect();
        let is_usable = !batches.is_empty() && self.has_stock_for(&batches);
        is_usable.then(|| Solution::new(self, first::completed(self, &Demand::whole(self), batches)))
    }
}

impl<'a> Adoption<'a> {
    fn new(job: &'a Job, problem: &'a Problem) -> Self {
        let mut adoption = Adoption { job, problem, items: FxHashMap::default(), blocks: FxHashMap::default() };
        for (index, item) in problem.items.iter().enumerate() {
            match item.group {
                Some(group) => _ = adoption.blocks.insert(&job.groups[group].id, index),
                None => adoption.items.extend(item.parts.iter().map(|&part| (job.parts[part].id.as_str(), index))),
            }
        }
        adoption
    }

    /// A piece that does not start on the grid moves back to it.
    fn sheet(&self, stock: usize, pattern: &plan::Pattern) -> Option<Arc<Pattern>> {
        let sheet = &self.job.stock[self.problem.stock[stock].index];
        let usable = sheet.usable();
        let (kerf, grid) = (self.job.kerf_of(sheet), self.problem.saw.grid);
        let piece = |item: usize, rect: Rect| Piece {
            item,
            at: [rect.x - usable.x, rect.y - usable.y].map(|position| position.0 / grid),
            size: [rect.length, rect.width].map(|size| (size + kerf).0 / grid),
        };
        let parts =
            pattern.placements.iter().filter_map(|one| Some(piece(*self.items.get(one.part.as_str())?, one.rect())));
        let blocks =
            pattern.blocks.iter().filter_map(|one| Some(piece(*self.blocks.get(one.group.as_str())?, one.rect())));
        let mut pieces: Vec<_> = parts.chain(blocks).collect();
        let first_axis = pattern.cuts.iter().find(|cut| cut.stage > 0).map(first_axis_by);
        let as_given =
            first_axis.and_then(|axis| self.problem.sheet_along(stock, &Layout::of_pieces(&mut pieces, axis)?, axis));
        as_given.or_else(|| self.problem.sheet_of_pieces(stock, pieces))
    }

    fn bar(&self, stock: usize, bar: &Bar) -> Option<Arc<Pattern>> {
        let items = bar.pieces.iter().filter_map(|piece| self.items.get(piece.part.as_str()));
        let pieces = items.map(|&item| Shape { item, size: self.problem.items[item].size }.into());
        self.problem.sheet(stock, &Layout::row(X, pieces.collect())?)
    }

    fn run(&self, stock: usize, run: &Run) -> Option<Batch> {
        let shape = |lane: &plan::Lane| {
            let item = *self.items.get(lane.part.as_str())?;
            let size = self.problem.items[item].size;
            Some(Shape { item, size: if lane.rotated { [size[Y], size[X]] } else { size } })
        };
        let lanes: Vec<_> = run.lanes.iter().filter_map(shape).collect();
        let steps = (run.length.0 / self.problem.saw.grid) as u64;
        (!lanes.is_empty()).then(|| Pattern::of_lanes(self.problem, stock, lanes).times(steps))
    }
}

/// The axis along which the slabs of stage 1 follow each other, as any cut with a stage shows it.
fn first_axis_by(cut: &plan::Cut) -> usize {
    if (cut.direction == plan::Direction::Rip) == (cut.stage % 2 == 1) { Y } else { X }
}
