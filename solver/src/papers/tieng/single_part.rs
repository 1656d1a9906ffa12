//! `single-part`: Tieng et al.'s 2DSHC (section 4.2). Each part type fills sheets by itself, of the size on which a
//! full grid of it wastes least. There is no departure from the text.

use crate::clock::Clock;
use crate::papers::{one_after_another, sheets_to_finish_one, unbounded_caps};
use crate::problem::{Batch, Problem};

pub fn solve(problem: &Problem, clock: &Clock) -> Vec<Batch> {
    let caps = unbounded_caps(problem);
    one_after_another(problem, clock, |demand| {
        let item = demand.wanted_items().next()?;
        let pattern = super::least_waste(problem, problem.rules.first_axes()[0], &[item], &caps)?;
        Some(pattern.times(sheets_to_finish_one(&pattern, demand)?))
    })
}
