//! Prices knife settings exactly: a knapsack across the roll, with a limit on the lanes.

use super::{judge, yields_per_lot};
use crate::clock::Clock;
use crate::geometry::{Shape, X, Y, fits, gcd};
use crate::pricing::{FULL_VALUE, Round, Scale, kernel::Knapsack};
use crate::problem::{Column, Priced, Problem};

const MOST_CELLS: usize = 16_384;

/// Settings returned for each roll: this many, or one for every few shapes if that is more.
const SETTINGS_PER_ROLL: usize = 24;
const SHAPES_PER_SETTING: usize = 6;

pub fn price(problem: &Problem, prices: &[f64], stock: &[usize], clock: &Clock) -> Option<Priced> {
    let room = problem.largest_room;
    let widths = problem.items.iter().flat_map(|item| item.sizes()).map(|size| size[Y]);
    let step = widths.fold(0, gcd);
    let scale = Scale::new((room[Y] / step).max(1), MOST_CELLS);
    let priced = (0..prices.len()).filter(|&item| prices[item] > 0.0);

    let shapes: Vec<_> = problem.shapes(priced).filter(|shape| fits(shape.size, room)).collect();
    let sizes: Vec<_> = shapes.iter().map(|shape| scale.part(shape.size[Y] / step, Round::Down).max(1)).collect();
    let worth = |shape: &Shape| prices[shape.item] * problem.lot / (shape.size[X] - problem.lane_kerf) as f64;
    let densest = shapes.iter().zip(&sizes).map(|(shape, &size)| worth(shape) / size as f64).fold(0.0, f64::max);
    let unit = densest * scale.cells as f64 / FULL_VALUE;
    let values: Vec<_> = shapes.iter().map(|shape| (worth(shape) / unit).ceil() as i32).collect();

    let mut knapsack = Knapsack::new(scale.cells, problem.most_lanes, sizes.iter().copied().min().unwrap_or(1));
    for (id, (&size, &value)) in sizes.iter().zip(&values).enumerate() {
        knapsack.admit(size, value, id as u32);
        if clock.expired() {
            return None;
        }
    }
    let mut found = Priced { capacities: vec![0.0; problem.stock.len()], ..Priced::default() };
    for &stock in stock {
        let cells = scale.room(problem.stock[stock].size[Y] / step);
        found.capacities[stock] = f64::from(knapsack.row(0).best[cells]) * unit;
        let mut starts: Vec<_> = (0..shapes.len()).filter(|&id| sizes[id] <= cells).collect();
        starts.sort_by_key(|&id| -(values[id] + knapsack.row(1).best[cells - sizes[id]]));
        for first in starts.into_iter().take(SETTINGS_PER_ROLL.max(shapes.len() / SHAPES_PER_SETTING)) {
            let others = knapsack.filling(cells - sizes[first], 1, |id| sizes[id as usize]);
            let lanes: Vec<_> = [first].into_iter().chain(others.map(|id| id as usize)).map(|id| shapes[id]).collect();
            // Widths that were rounded down may not all fit.
            let pattern =
                (1..=lanes.len()).rev().find_map(|kept| judge::setting(problem, stock, lanes[..kept].to_vec()));
            found.columns.push(Column { stock, yields: yields_per_lot(problem, &lanes), extra_cost: 0.0, pattern });
        }
    }
    Some(found)
}
