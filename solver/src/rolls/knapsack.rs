//! Prices knife settings exactly: a knapsack across the roll, with a limit on the lanes.

use crate::clock::Clock;
use crate::geometry::{Shape, X, Y, fits, gcd};
use crate::pricing::{FULL_VALUE, Round, Scale, kernel::Row};
use crate::problem::{Column, Pattern, Priced, Problem};

const MOST_CELLS: usize = 16_384;
/// A higher limit on lanes is left out of the table, which only weakens the bound.
const MOST_LAYERS: usize = 64;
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

    let most_lanes = problem.most_lanes;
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
    let below = |row: usize| if is_limited { row - 1 } else { row };

    let mut found = Priced { capacities: vec![0.0; problem.stock.len()], ..Priced::default() };
    let top = rows.len() - 1;
    for &stock in stock {
        let cells = scale.room(problem.stock[stock].size[Y] / step);
        found.capacities[stock] = f64::from(rows[top].best[cells]) * unit;
        let mut starts: Vec<_> = (0..shapes.len()).filter(|&id| sizes[id] <= cells).collect();
        starts.sort_by_key(|&id| -(values[id] + rows[below(top)].best[cells - sizes[id]]));
        for first in starts.into_iter().take(SETTINGS_PER_ROLL.max(shapes.len() / SHAPES_PER_SETTING)) {
            let (mut lanes, mut row, mut free) = (vec![shapes[first]], below(top), cells - sizes[first]);
            while rows[row].best[free] > 0 {
                let id = rows[row].choice[free] as usize;
                lanes.push(shapes[id]);
                (row, free) = (below(row), free - sizes[id]);
            }
            let run = |lanes: &[Shape]| Pattern::of_lanes(problem, stock, lanes.iter().copied());
            let column = Column::of(problem, &run(&lanes));
            while lanes.len() > most_lanes
                || lanes.iter().map(|lane| lane.size[Y]).sum::<i64>() > problem.stock[stock].size[Y]
            {
                lanes.pop();
            }
            found.columns.push(Column { pattern: (!lanes.is_empty()).then(|| run(&lanes)), ..column });
        }
    }
    Some(found)
}
