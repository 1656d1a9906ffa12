//! Keeps the promise of `use_first`: no piece comes from other stock while a remnant that holds it is left.

use super::{Demand, Problem, Solution, Space, X, area, first};

pub fn use_up(problem: &Problem, mut solution: Solution) -> Solution {
    if !problem.must_use_remnants {
        return solution;
    }
    loop {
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

/// What every plan for the whole order pays for remnants beyond the search's token cost. All sheets of a remnant are
/// used if the pieces that fit it cover more than all remnants together, for one of them then comes from other stock.
pub fn certain_cost(problem: &Problem) -> f64 {
    if !problem.must_use_remnants || problem.is_rolls() {
        return 0.0;
    }
    let remnants = || problem.stock.iter().enumerate().filter(|(_, stock)| stock.is_remnant);
    let sheets = |supply: Option<u64>| supply.map_or(f64::INFINITY, |sheets| sheets as f64);
    let room: f64 = remnants().map(|(_, stock)| area(stock.size) * sheets(stock.supply)).sum();
    let certain = remnants().filter(|&(index, stock)| {
        let space = Space::sheet(problem, index, X);
        let fitting = problem
            .items
            .iter()
            .filter(|item| item.shapes().any(|size| space.clear_corner(size, &stock.defects).is_some()));
        fitting.map(|item| area(item.size) * item.required as f64).sum::<f64>() > room
    });
    certain.map(|(_, stock)| (stock.true_cost - stock.cost) * sheets(stock.supply)).sum()
}
