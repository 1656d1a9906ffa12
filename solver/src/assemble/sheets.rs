//! Sheet patterns in the job's own terms: true sizes, cuts, and the parts that each item stands for.

use super::cuts::Sawing;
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
    let tidied =
        |pattern: &problem::Pattern| Tree::all_of(problem, pattern, 1.0).map(|tree| tree.pattern()).collect::<Vec<_>>();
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

/// How many more pieces each part is to get.
struct Quotas<'a> {
    problem: &'a Problem,
    left: Vec<u64>,
    /// For each item, the first of its parts that still has a quota.
    next: Vec<usize>,
}

impl<'a> Quotas<'a> {
    fn new(job: &Job, problem: &'a Problem, solution: &Solution) -> Self {
        let mut left = vec![0; job.parts.len()];
        for (item, mut made) in problem.items.iter().zip(problem.made(&solution.batches)) {
            let limits: [&dyn Fn(usize) -> u64; 3] =
                [&|p| job.parts[p].quantity, &|p| job.parts[p].max_quantity, &|_| u64::MAX];
            for (limit, &part) in limits.iter().flat_map(|limit| item.parts.iter().map(move |part| (limit, part))) {
                let more = (limit(part) - left[part]).min(made);
                (left[part], made) = (left[part] + more, made - more);
            }
        }
        Quotas { problem, left, next: vec![0; problem.items.len()] }
    }

    /// A part for each piece, and for how many of the `sheets` that holds.
    fn assign(&mut self, pieces: &[Piece], sheets: u64) -> (Vec<usize>, u64) {
        let mut taken = rustc_hash::FxHashMap::<usize, u64>::default();
        let parts = pieces.iter().map(|piece| {
            let (parts, next) = (&self.problem.items[piece.item].parts, &mut self.next[piece.item]);
            while self.left[parts[*next]] == 0 {
                *next += 1;
            }
            self.left[parts[*next]] -= 1;
            *taken.entry(parts[*next]).or_default() += 1;
            parts[*next]
        });
        let parts = parts.collect();
        let again = taken.iter().map(|(&part, pieces)| self.left[part] / pieces).fold(sheets - 1, u64::min);
        taken.iter().for_each(|(&part, pieces)| self.left[part] -= pieces * again);
        (parts, again + 1)
    }
}
