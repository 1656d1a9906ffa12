//! A book of boards is heavy to turn, and a saw may charge nothing for that.

use super::{Batch, Problem, Solution};
use crate::geometry::{X, Y};
use crate::saw::Layout;

/// The solution with each book ripped first, where its pieces can lie as they do at no more cost and with no less offcut.
pub fn ripped_first(problem: &Problem, solution: &Solution) -> Solution {
    let last = solution.last_batch(problem).filter(|_| problem.order.keeps_remainder);
    let ripped = |batch: &Batch| {
        let pattern = &batch.pattern;
        let is_turned =
            pattern.sawn.as_ref()?.tree.first_axis == X && problem.stock[pattern.stock].book.min(batch.amount) > 1;
        let may_change = !problem.order.has_sequences && last.is_none_or(|last| !std::ptr::eq(last, batch));
        (is_turned && may_change).then_some(())?;
        let mut pieces = Vec::new();
        problem.layout_of(pattern).visit(&mut |piece| pieces.push(*piece));
        let ripped = problem.sheet_along(pattern.stock, &Layout::of_pieces(&mut pieces, Y)?, Y)?.times(batch.amount);
        let is_as_good = ripped.cost(problem) <= batch.cost(problem)
            && ripped.pattern.work().offcut_area >= pattern.work().offcut_area;
        let rips_at_once = problem.layout_of(&ripped.pattern).slabs(Y).len() > 1;
        (is_as_good && rips_at_once).then_some(ripped)
    };
    Solution::as_given(
        problem,
        solution.batches.iter().map(|batch| ripped(batch).unwrap_or_else(|| batch.clone())).collect(),
    )
}
