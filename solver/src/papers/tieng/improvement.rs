//! `horizontal-improvement` and `vertical-improvement`: Tieng et al.'s 2DHI and 2DVI (sections 4.5 and 4.6). Every
//! sheet size is filled with as many of the thickest part as fit, then of the next, and so on. The size with the least
//! waste is cut until one of its parts is done.
//!
//! Step 7 of the text returns to step 3; only a return to step 2 gives the paper's example, and is followed here.

use crate::clock::Clock;
use crate::geometry::Axis;
use crate::papers::{one_after_another, sheets_to_finish_one, unbounded_caps};
use crate::problem::{Batch, Problem};

pub fn solve(problem: &Problem, axis: Axis, clock: &Clock) -> Vec<Batch> {
    let caps = unbounded_caps(problem);
    one_after_another(problem, clock, |demand| {
        let pattern = super::least_waste(problem, axis, &super::thickest_first(problem, demand, axis), &caps)?;
        Some(pattern.times(sheets_to_finish_one(&pattern, demand)?))
    })
}
