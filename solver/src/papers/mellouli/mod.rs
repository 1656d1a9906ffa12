//! The three heuristics of Mellouli, Masmoudi and Haddar, "A combined approach for the two-dimensional cutting-stock
//! problem".
//!
//! The paper turns no part. Here a part that may rotate is turned only where it fits no roll otherwise.

pub mod combined;
pub mod lp;
pub mod sequential;

use crate::geometry::{Shape, Y, fits};
use crate::problem::{Demand, Problem};

/// A lane of each item that is still required, the widest first.
fn widest_first(problem: &Problem, demand: &Demand) -> Vec<Shape> {
    let room = problem.largest_room;
    let lane = |item: usize| problem.shapes([item]).find(|lane| fits(lane.size, room));
    let mut lanes: Vec<_> = demand.wanted_items().filter_map(lane).collect();
    lanes.sort_by_key(|lane| -lane.size[Y]);
    lanes
}
