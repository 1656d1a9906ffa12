//! `horizontal-construction` and `vertical-construction`: Tieng et al.'s 2DHC and 2DVC (sections 4.3 and 4.4). The
//! pieces, thickest first, fill strips of the tallest sheet size, with no surplus.
//!
//! The text of 2DVC repeats "horizontal"; its example lays columns, which is followed here. The text never leaves the
//! first sheet size; here the next takes over once nothing that is left fits it, or such parts could not be cut.

use crate::clock::Clock;
use crate::geometry::{Axis, Y};
use crate::papers::one_after_another;
use crate::problem::{Batch, Problem};

pub fn solve(problem: &Problem, axis: Axis, clock: &Clock) -> Vec<Batch> {
    let mut tallest_first: Vec<_> = (0..problem.stock.len()).collect();
    tallest_first.sort_by_key(|&stock| -problem.stock[stock].size[Y]);
    one_after_another(problem, clock, |demand| {
        let items = super::thickest_first(problem, demand, axis);
        let mut patterns =
            tallest_first.iter().filter_map(|&stock| super::strips(problem, stock, axis, &items, &demand.required));
        let pattern = patterns.next()?;
        Some(pattern.times(pattern.repeats_within(&demand.required)))
    })
}
