//! Keeps the promise of `use_first`: no piece comes from other stock while a remnant that holds it is left.

use super::first;
use crate::problem::{Demand, Problem, Solution};

pub fn use_up(problem: &Problem, mut solution: Solution) -> Solution {
    while problem.must_use_remnants {
        let is_remnant = |stock: usize| problem.stock[stock].is_remnant;
        let remnant_batches = solution.batches.iter().filter(|batch| is_remnant(batch.pattern.stock));
        let (on_remnants, made) = (problem.made(remnant_batches), problem.made(&solution.batches));
        // Surplus lanes of a run are not cut, unless the job allows surplus.
        let most = |item: usize| if problem.allows_surplus { u64::MAX } else { problem.items[item].most };
        let elsewhere = |item: usize| made[item].min(most(item)).saturating_sub(on_remnants[item]);
        let mut movable = Demand::whole(problem).after(problem, &solution.batches);
        movable.required = (0..made.len()).map(elsewhere).collect();
        movable.wanted.clone_from(&movable.required);
        movable.supply.iter_mut().enumerate().filter(|(stock, _)| !is_remnant(*stock)).for_each(|(_, s)| *s = Some(0));
        let moved = first::plan(problem, &movable);
        if moved.is_empty() {
            break;
        }
        let next = Solution::within(problem, [solution.batches, moved].concat(), |item| made[item]);
        let has_moved =
            problem.made(next.batches.iter().filter(|batch| is_remnant(batch.pattern.stock))) != on_remnants;
        solution = next;
        if !has_moved {
            break;
        }
    }
    solution
}
