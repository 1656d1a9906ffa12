//! Prices knife settings exactly: a knapsack across the roll, with a limit on the lanes.

use super::{Column, root::Found};
use crate::clock::Clock;
use crate::pricing::{Round, Scale, kernel::Row};
use crate::problem::{Pattern, Problem, Shape, X, Y, fits};

const MOST_CELLS: usize = 16_384;
/// A higher limit on lanes is left out of the table, which only weakens the bound.
const MOST_LAYERS: usize = 64;
const SETTINGS_PER_ROLL: usize = 24;

pub fn price(problem: &Problem, prices: &[f64], stock: &[usize], clock: &Clock) -> Option<Found> {
    let room = problem.largest_room();
    let widths = problem.items.iter().flat_map(|item| item.shapes()).map(|size| size[Y]);
    let step = widths.fold(0, crate::problem::gcd);
    let scale = Scale::new((room[Y] / step).max(1), MOST_CELLS);
    let priced = (0..prices.len()).filter(|&item| prices[item] > 0.0);

    let shapes: Vec<_> = problem.shapes(priced).filter(|shape| fits(shape.size, room)).collect();
    let sizes: Vec<_> = shapes.iter().map(|shape| scale.part(shape.size[Y] / step, Round::Down).max(1)).collect();
    let lot = problem.lot();
    let worth = |shape: &Shape| prices[shape.item] * lot / (shape.size[X] - problem.roll_kerf) as f64;
    let densest = shapes.iter().zip(&sizes).map(|(shape, &size)| worth(shape) / size as f64).fold(0.0, f64::max);
    let unit = densest * scale.cells as f64 / f64::from(1 << 29);
    let values: Vec<_> = shapes.iter().map(|shape| (worth(shape) / unit).ceil() as i32).collect();

    let most_lanes = problem.lanes.unwrap_or(usize::MAX);
    let is_limited = most_lanes <= MOST_LAYERS && sizes.iter().any(|size| scale.cells / size > most_lanes);
    // With a limit, each row allows one lane more than the row before it.
    let mut rows = vec![Row::new(scale.cells)];
    for _ in 0..if is_limited { most_lanes } else { 1 } {
        let mut row = Row::new(scale.cells);
        for (id, (&size, &value)) in sizes.iter().zip(&values).enumerate() {
            if is_limited {
                row.admit_once(&rows[rows.len() - 1], size, value, id as u32)
            } else {
                row.admit(size, value, id as u32)
            }
        }
        rows.push(row);
        if clock.expired() {
            return None;
        }
    }
    let below = |row: usize| row - usize::from(is_limited);

    let (mut found, top) = (Found { capacities: vec![0.0; problem.stock.len()], columns: Vec::new() }, rows.len() - 1);
    for &stock in stock {
        let cells = scale.room(problem.stock[stock].size[Y] / step);
        found.capacities[stock] = f64::from(rows[top].best[cells]) * unit;
        let mut starts: Vec<_> = (0..shapes.len()).filter(|&id| sizes[id] <= cells).collect();
        starts.sort_by_key(|&id| -(values[id] + rows[below(top)].best[cells - sizes[id]]));
        for first in starts.into_iter().take(SETTINGS_PER_ROLL.max(shapes.len() / 6)) {
            let (mut lanes, mut row, mut free) = (vec![shapes[first]], below(top), cells - sizes[first]);
            while rows[row].best[free] > 0 {
                let id = rows[row].choice[free] as usize;
                lanes.push(shapes[id]);
                (row, free) = (below(row), free - sizes[id]);
            }
            let run = |lanes: &[Shape]| Pattern::run(stock, lanes.iter().map(|lane| (lane.item, lane.size)));
            let column = Column::of(problem, &run(&lanes));
            while lanes.len() > most_lanes
                || lanes.iter().map(|lane| lane.size[Y]).sum::<i64>() > problem.stock[stock].size[Y]
            {
                lanes.pop();
            }
            found.columns.push((column, run(&lanes)));
        }
    }
    Some(found)
}
