//! Hands the pieces of an item out to the like parts that it stands for.

use crate::problem::{Problem, Solution};
use offcut_model::job::Job;
use rustc_hash::FxHashMap;

/// How many more pieces each part is to get.
pub struct Quotas<'a> {
    problem: &'a Problem,
    left: Vec<u64>,
    /// For each item, the first of its parts that still has a quota.
    next: Vec<usize>,
}

impl<'a> Quotas<'a> {
    pub fn new(job: &Job, problem: &'a Problem, solution: &Solution) -> Self {
        let mut left = vec![0; job.parts.len()];
        for (item, mut made) in problem.items.iter().zip(problem.made(&solution.batches)) {
            // The first part of a group stands for the whole block.
            let parts = if item.group.is_some() { &item.parts[..1] } else { &item.parts };
            let limits: [&dyn Fn(usize) -> u64; 3] =
                [&|p| job.parts[p].quantity, &|p| job.parts[p].max_quantity, &|_| u64::MAX];
            for (limit, &part) in limits.iter().flat_map(|limit| parts.iter().map(move |part| (limit, part))) {
                let more = (limit(part) - left[part]).min(made);
                (left[part], made) = (left[part] + more, made - more);
            }
        }
        Quotas { problem, left, next: vec![0; problem.items.len()] }
    }

    /// A part for a piece of each of the items, and for how many of the `sheets` that holds.
    pub fn assign(&mut self, items: &[usize], sheets: u64) -> (Vec<usize>, u64) {
        let mut taken = FxHashMap::<usize, u64>::default();
        let parts = items.iter().map(|&item| {
            let (parts, next) = (&self.problem.items[item].parts, &mut self.next[item]);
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
