//! The GRASP pricing of Alvarez-Valdes et al. (section 4.2): randomised construction, then each waste rectangle is
//! merged with a neighbour and cut again.
//!
//! The paper gives no values for its two parameters; those here are ours. Waste merges with the piece that it was
//! cut from, as that is the merger which always keeps the cuts edge to edge.

use super::constructive::{Cutter, Layout, touch};
use fastrand::Rng;

pub const ACCEPTANCE: f64 = 0.95;
const NEIGHBOURS: usize = 8;
const IDLE_ITERATIONS: usize = 10;

pub fn search(cutter: &Cutter, stock: usize, rng: &mut Rng) -> Layout {
    let (mut best, mut idle) = (cutter.construct(stock, 1.0, rng), 0);
    while idle < IDLE_ITERATIONS && !cutter.clock.expired() {
        let layout = improved(cutter, cutter.construct(stock, ACCEPTANCE, rng), rng);
        idle += 1;
        if layout.value(cutter.prices) > best.value(cutter.prices) * (1.0 + crate::tolerance::COLUMN_GAIN) {
            (best, idle) = (layout, 0);
        }
    }
    best
}

fn improved(cutter: &Cutter, mut layout: Layout, rng: &mut Rng) -> Layout {
    let waste: Vec<_> = layout.cells.iter().filter(|cell| cell.piece.is_none()).map(|cell| cell.space).collect();
    for waste in waste.iter().take_while(|_| !cutter.clock.expired()) {
        let regions = layout
            .rectangles()
            .filter(|other| touch(waste, other))
            .take(NEIGHBOURS)
            .filter_map(|other| layout.region(waste, &other));
        let Some(region) = regions.min_by_key(|region| i128::from(region.size[0]) * i128::from(region.size[1])) else {
            continue;
        };
        let merged = cutter.recut(&layout, region, 1.0, rng);
        if merged.value(cutter.prices) > layout.value(cutter.prices) {
            layout = merged;
        }
    }
    layout
}
