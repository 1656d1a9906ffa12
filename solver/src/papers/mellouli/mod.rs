//! The three heuristics of Mellouli, Masmoudi and Haddar, "A combined approach for the two-dimensional cutting-stock
//! problem".
//!
//! The paper turns no part. Here a part that may rotate is turned only where it fits no roll otherwise.

pub mod combined;
pub mod lp;
pub mod sequential;

use crate::problem::{Demand, Pair, Problem, Y, fits};

/// A lane of each item that is still required, the widest first.
fn widest_first(problem: &Problem, demand: &Demand) -> Vec<(usize, Pair)> {
    let room = problem.largest_room();
    let lane = |item: usize| Some((item, problem.items[item].shapes().find(|&size| fits(size, room))?));
    let mut lanes: Vec<_> = demand.wanted_items().filter_map(lane).collect();
    lanes.sort_by_key(|&(_, size)| -size[Y]);
    lanes
}
