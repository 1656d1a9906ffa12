//! Keeps the promise of `use_first`: no piece comes from other stock while a remnant that holds it is left.

use super::{Batch, Demand, Problem, Solution, first};

/// Moving pieces can free a remnant, or cost a sheet another piece, so it is repeated up to this often.
const MOST_PASSES: usize = 4;

/// The solution with pieces moved onto the remnants that are left; none if that did not bring it within the rule.
pub fn use_up(problem: &Problem, mut solution: Solution) -> Option<Solution> {
    if !problem.must_use_remnants {
        return Some(solution);
    }
    for _ in 0..MOST_PASSES {
        let elsewhere = cut_elsewhere(problem, &solution.batches);
        let supply = left_over(problem, &solution.batches).supply;
        let movable = Demand { required: elsewhere.clone(), wanted: elsewhere, supply };
        let moved = first::plan(problem, &movable);
        if moved.is_empty() {
            return Some(solution);
        }
        let made = problem.made(&solution.batches);
        let lighter = Solution::within(problem, [solution.batches, moved].concat(), &made);
        let missing = Demand::whole(problem).after(problem, &lighter.batches);
        solution = Solution::new(problem, [lighter.batches, first::plan(problem, &missing)].concat());
    }
    None
}

/// What the batches leave, with the remnants that go first as its only stock.
fn left_over(problem: &Problem, batches: &[Batch]) -> Demand {
    Demand::whole(problem).after(problem, batches).on_stock(|stock| problem.stock[stock].goes_first)
}

/// The pieces of each item that come from other stock.
fn cut_elsewhere(problem: &Problem, batches: &[Batch]) -> Vec<u64> {
    let on_remnants = problem.made(batches.iter().filter(|batch| problem.stock[batch.pattern.stock].is_remnant));
    let pieces = problem.made(batches).into_iter().zip(on_remnants).zip(&problem.items);

    pieces
        .map(|((made, on_remnants), item)| problem.form.pieces_cut(made, item.wanted()).saturating_sub(on_remnants))
        .collect()
}

/// For each item, whether these batches leave a remnant that holds it. No more of it may then go on other stock.
pub fn owed_items(problem: &Problem, batches: &[Batch], items: impl Iterator<Item = usize>) -> Vec<bool> {
    let mut owed = vec![false; problem.items.len()];
    if problem.must_use_remnants {
        let left = left_over(problem, batches);
        let remnants: Vec<_> = left.available_stock().collect();
        for item in items {
            owed[item] = remnants.iter().any(|&stock| problem.form.holds_in(problem, stock, left.on_hand(stock), item));
        }
    }
    owed
}

/// Whether the batches keep the promise as they are.
pub fn are_used_up(problem: &Problem, batches: &[Batch]) -> bool {
    if !problem.must_use_remnants {
        return true;
    }
    let elsewhere = cut_elsewhere(problem, batches);
    !owed_items(problem, batches, (0..elsewhere.len()).filter(|&item| elsewhere[item] > 0)).contains(&true)
}
