//! The five heuristics of Tieng et al. (2016), "Heuristics for two-dimensional rectangular guillotine cutting
//! stock". Their width is our length, and their height our width.
//!
//! The paper turns no part. Here a part that may rotate is turned only on a sheet that it would not fit otherwise.

pub mod construction;
pub mod improvement;
pub mod single_part;

use crate::geometry::{Axis, Piece, fits, oriented};
use crate::problem::{Demand, Pattern, Problem};
use std::sync::Arc;

/// Lays the items in order, each piece in the first strip that has room, or else in a new strip. Strips follow each
/// other along `axis`.
fn strips(problem: &Problem, stock: usize, axis: Axis, items: &[usize], caps: &[u64]) -> Option<Arc<Pattern>> {
    let (room, across) = (problem.stock[stock].size, 1 - axis);
    // Each strip's start, its thickness, and how much of it is taken.
    let (mut strips, mut pieces) = (Vec::<(i64, i64, i64)>::new(), Vec::new());
    for &item in items {
        let Some(size) = problem.items[item].sizes().find(|&size| fits(size, room)) else { continue };
        let mut strip = 0;
        for _ in 0..caps[item] {
            let has_room = |&(_, thickness, taken): &(i64, i64, i64)| {
                size[axis] <= thickness && taken + size[across] <= room[across]
            };
            strip += strips[strip..].iter().take_while(|strip| !has_room(strip)).count();
            if strip == strips.len() {
                let start = strips.last().map_or(0, |&(start, thickness, _)| start + thickness);
                if start + size[axis] > room[axis] {
                    break;
                }
                strips.push((start, size[axis], 0));
            }
            let (start, _, taken) = &mut strips[strip];
            pieces.push(Piece { item, at: oriented(axis, *start, *taken), size });
            *taken += size[across];
        }
    }
    problem.sheet_of_pieces(stock, pieces)
}

/// The items that are still required, the thickest on `axis` first.
fn thickest_first(problem: &Problem, demand: &Demand, axis: Axis) -> Vec<usize> {
    let mut items: Vec<_> = demand.wanted_items().collect();
    items.sort_by_key(|&item| -problem.items[item].size[axis]);
    items
}

/// Of the same strips on every sheet size, the pattern that wastes the least area.
fn least_waste(problem: &Problem, axis: Axis, items: &[usize], caps: &[u64]) -> Option<Arc<Pattern>> {
    let patterns = (0..problem.stock.len()).filter_map(|stock| strips(problem, stock, axis, items, caps));
    let waste = |pattern: &Arc<Pattern>| problem.stock[pattern.stock].unit_area - pattern.covered;
    patterns.min_by(|a, b| waste(a).total_cmp(&waste(b)))
}
