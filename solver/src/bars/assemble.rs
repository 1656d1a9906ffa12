//! Bars in the job's own terms. Unless a sequence says otherwise, the longest pieces come first, and the offcut is at the right end.

use crate::assemble::{quotas::Quotas, stacks};
use crate::geometry::X;
use crate::model::job::Job;
use crate::model::length::Length;
use crate::model::plan::{Bar, BarOffcut, BarPiece};
use crate::problem::{Problem, Solution};
use std::cmp::Reverse;

pub fn bars(job: &Job, problem: &Problem, solution: &Solution) -> Vec<Bar> {
    let mut quotas = Quotas::new(job, problem, solution);
    let mut bars = Vec::new();
    for batch in solution.in_cutting_order(problem) {
        let stock = &job.stock[problem.stock[batch.pattern.stock].index];
        let mut items = Vec::new();
        problem.layout_of(&batch.pattern).visit(&mut |piece| items.push(piece.item));
        if !problem.order.has_sequences {
            items.sort_by_key(|&item| (Reverse(problem.items[item].size[X]), item));
        }
        let mut left = batch.amount;
        while left > 0 {
            let (parts, count) = quotas.assign(&items, left);
            let mut x = stock.trim.left;
            let mut pieces = Vec::new();
            for part in parts.into_iter().map(|part| &job.parts[part]) {
                pieces.push(BarPiece { part: part.id.clone(), x });
                x = x + part.cut_size().0 + job.kerf_of(stock);
            }
            let length = stock.usable().right() - x;
            let least = job.cutting_of(&stock.material).min_offcut;
            let is_offcut = length > Length::ZERO && least.is_some_and(|least| length >= least.length);
            bars.push(Bar {
                stock: stock.id.clone(),
                count,
                pieces,
                offcut: is_offcut.then_some(BarOffcut { x, length }),
            });
            left -= count;
        }
    }
    stacks::reorder(job, problem, bars, |bar| bar.pieces.iter().map(|piece| &*piece.part).collect())
}
