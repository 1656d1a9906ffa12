//! Bars in the job's own terms. The longest pieces come first, and the offcut is at the right end.

use crate::assemble::quotas::Quotas;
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
        let counts = batch.pattern.counts.iter();
        let mut items: Vec<_> = counts.flat_map(|&(item, count)| std::iter::repeat_n(item, count as usize)).collect();
        items.sort_by_key(|&item| Reverse(problem.items[item].size[X]));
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
    bars
}
