//! Runs in the job's own terms. A lane ends where its part has all that it may have.

use crate::model::plan::{Lane, Run};
use crate::model::{job::Job, length::Length};
use crate::problem::{Item, Problem, Solution, X, Y};

pub fn runs(job: &Job, problem: &Problem, solution: &Solution) -> Vec<Run> {
    let most = |item: &Item| {
        if problem.allows_surplus && !problem.must_use_remnants { u64::MAX } else { item.most }
    };
    let mut left: Vec<_> = problem.items.iter().map(most).collect();
    let mut batches: Vec<_> = solution.batches.iter().collect();
    batches.sort_by_key(|b| (!problem.stock[b.pattern.stock].is_remnant, b.pattern.stock, std::cmp::Reverse(b.amount)));
    let runs = batches.into_iter().map(|batch| {
        let stock = &job.stock[problem.stock[batch.pattern.stock].index];
        let mut y = stock.trim.bottom;
        let lanes = batch.pattern.pieces.iter().filter_map(|lane| {
            let pieces =
                Some(problem.lane_pieces(lane, batch.amount).min(left[lane.item])).filter(|&pieces| pieces > 0)?;
            let item = &problem.items[lane.item];
            let rotated = lane.size[X] != item.size[X];
            left[lane.item] -= pieces;
            let edge = y;
            y = y + Length(lane.size[Y] * problem.grid);
            Some(Lane { part: job.parts[item.parts[0]].id.clone(), y: edge, rotated, pieces })
        });
        Run { stock: stock.id.clone(), length: Length(batch.amount as i64 * problem.grid), lanes: lanes.collect() }
    });
    runs.filter(|run| !run.lanes.is_empty()).collect()
}
