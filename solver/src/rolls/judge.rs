//! Whether the slitter can hold a knife setting. Every pattern of a roll is made here.

use crate::geometry::{Shape, X, Y};
use crate::problem::{Adoption, Batch, Pattern, Problem};
use offcut_model::{Lane, Run};
use std::sync::Arc;

/// None if there are no lanes, or more than the roll or the knives have room for.
pub fn setting(problem: &Problem, stock: usize, lanes: impl IntoIterator<Item = Shape>) -> Option<Arc<Pattern>> {
    let lanes: Vec<_> = lanes.into_iter().collect();
    let width: i64 = lanes.iter().map(|lane| lane.size[Y]).sum();
    let is_held = (1..=problem.most_lanes).contains(&lanes.len()) && width <= problem.stock[stock].size[Y];
    is_held.then(|| Pattern::of_lanes(problem, stock, lanes))
}

pub fn adopted(adoption: &Adoption, run: &Run) -> Option<Batch> {
    let problem = adoption.problem;
    let shape = |lane: &Lane| {
        let item = adoption.item(&lane.part)?;
        let size = problem.items[item].size;
        Some(Shape { item, size: if lane.rotated { [size[Y], size[X]] } else { size } })
    };
    let pattern = setting(problem, adoption.stock(&run.stock)?, run.lanes.iter().filter_map(shape))?;
    Some(pattern.times((run.length.0 / problem.saw.grid) as u64))
}
