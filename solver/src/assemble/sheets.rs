//! Sheet patterns in the job's own terms: true sizes, cuts, and the parts that each item stands for.

use super::{cuts::Sawing, quotas::Quotas};
use crate::model::plan::{Pattern, Placement};
use crate::model::{job::Job, length::Length, rect::Rect};
use crate::problem::{self, Piece, Problem, Solution, X, Y, slabs::first_axes};
use crate::search::tree::Tree;
use std::cmp::Reverse;

pub fn patterns(job: &Job, problem: &Problem, solution: &Solution) -> Vec<Pattern> {
    let mut quotas = Quotas::new(job, problem, solution);
    let mut batches: Vec<_> = solution.batches.iter().collect();
    // The sawyer pulls one stock after another, and ends with the sheet that leaves the offcut.
    let emptiest = solution.emptiest(problem);
    batches.sort_by_cached_key(|b| {
        (
            Some(b.pattern.key) == emptiest,
            b.pattern.stock,
            Reverse(b.amount),
            Reverse((b.pattern.fill(problem) * 1e6) as u64),
        )
    });
    let mut patterns = Vec::new();
    for batch in batches {
        let (sawing, stock) =
            (best_sawing(job, problem, &batch.pattern), &job.stock[problem.stock[batch.pattern.stock].index]);
        let mut sheets = batch.amount;
        while sheets > 0 {
            let (parts, count) = quotas.assign(&sawing.pieces, sheets);
            let placements = sawing.pieces.iter().zip(parts).map(|(piece, part)| {
                let [length, width] = piece.size.map(|side| Length(side) - job.cutting.kerf);
                let (part, [x, y]) = (&job.parts[part], piece.at.map(Length));
                Placement { part: part.id.clone(), x, y, length, width, rotated: (length, width) != part.cut_size() }
            });
            let (placements, cuts) = (placements.collect(), sawing.cuts.clone());
            let offcuts = sawing.leftovers.iter().copied().filter(|leftover| is_offcut(job, leftover)).collect();
            patterns.push(Pattern { stock: stock.id.clone(), count, placements, cuts, offcuts });
            sheets -= count;
        }
    }
    patterns
}

fn is_offcut(job: &Job, leftover: &Rect) -> bool {
    job.cutting.min_offcut.is_some_and(|least| leftover.length >= least.length && leftover.width >= least.width)
}

/// Of the ways to tidy and cut a layout, the one with the largest leftover, and then the fewest cuts.
fn best_sawing(job: &Job, problem: &Problem, pattern: &problem::Pattern) -> Sawing {
    let stock = &job.stock[problem.stock[pattern.stock].index];
    let corner = [stock.trim.left.0, stock.trim.bottom.0];
    // Tidying may line pieces up for a cut that runs further, and leaves slivers; tidying again closes those.
    let tidied = |pattern: &problem::Pattern| {
        Tree::all_of(problem, pattern, 1.0).map(|tree| tree.pattern(problem)).collect::<Vec<_>>()
    };
    let once = tidied(pattern);
    let twice: Vec<_> = once.iter().filter(|_| pattern.pieces.len() < 200).flat_map(|tidy| tidied(tidy)).collect();
    let mut layouts = Vec::new();
    for tidy in once.iter().chain(&twice) {
        layouts.extend((!layouts.contains(&tidy.pieces)).then(|| tidy.pieces.clone()));
    }
    if layouts.is_empty() {
        layouts.push(pattern.pieces.clone());
    }
    let sawings = layouts.iter().flat_map(|pieces| {
        first_axes(pieces, &problem.rules).map(move |axis| {
            let at_true_size = pieces.iter().map(|piece| Piece {
                item: piece.item,
                at: [X, Y].map(|axis| corner[axis] + piece.at[axis] * problem.grid),
                size: piece.size.map(|side| side * problem.grid),
            });
            Sawing::new(stock, job.cutting.kerf, at_true_size.collect(), axis)
        })
    });
    let rank = |sawing: &Sawing| {
        let largest = sawing.leftovers.iter().map(|leftover| (is_offcut(job, leftover), leftover.area())).max();
        let starts_at_stage_one = sawing.cuts.iter().any(|cut| cut.stage == 1);
        // A scrap is no reason for more cuts.
        let worth_keeping = largest.filter(|&(is_offcut, area)| is_offcut || area.repeated(20) > stock.unit_area());
        (worth_keeping, Reverse(sawing.cuts.len()), starts_at_stage_one)
    };
    // A layout that cannot be cut becomes an empty pattern, which the checker refuses.
    sawings.max_by_key(rank).unwrap_or_default()
}
