//! Runs in the job's own terms. A lane ends where its part has all that it may have.

use super::lane_pieces;
use crate::geometry::{X, Y};
use crate::problem::{Problem, Solution, remnants};
use offcut_model::plan::{Lane, Run};
use offcut_model::{job::Job, length::Length};
use std::cmp::Reverse;

pub fn runs(job: &Job, problem: &Problem, solution: &Solution) -> Vec<Run> {
    let is_owed = remnants::owed_items(problem, &solution.batches, 0..problem.items.len());
    let mut batches: Vec<_> = solution.batches.iter().collect();
    batches.sort_by_key(|b| (!problem.stock[b.pattern.stock].is_remnant, b.pattern.stock, Reverse(b.amount)));
    let mut made = vec![0; problem.items.len()];
    let mut runs = Vec::new();
    for batch in batches {
        let stock = &job.stock[problem.stock[batch.pattern.stock].index];
        let mut y = stock.trim.bottom;
        let mut lanes = Vec::new();
        for lane in &batch.pattern.lanes {
            let item = &problem.items[lane.item];
            let most = match (is_owed[lane.item] && !stock.use_first, problem.allows_surplus) {
                (true, _) => item.wanted(),
                (false, true) => u64::MAX,
                (false, false) => item.most,
            };
            let pieces = lane_pieces(problem, lane, batch.amount).min(most.saturating_sub(made[lane.item]));
            if pieces > 0 {
                made[lane.item] += pieces;
                lanes.push(Lane::new(&job.parts[item.parts[0]].id, y, lane.size[X] != item.size[X], pieces));
                y = y + Length(lane.size[Y] * problem.saw.grid);
            }
        }
        if !lanes.is_empty() {
            runs.push(Run::new(&stock.id, Length(batch.amount as i64 * problem.saw.grid), lanes));
        }
    }
    runs
}
