//! The most that the rest of a sheet can hold around a block in its corner, with any number of copies of each item.
//!
//! `F[k]` is the best value of a rectangle whose first cuts are of stage `k`. A block that is part of a row of stage
//! `k` may gain neighbours from `F[k + 1]` along that row, and the whole row is then a block of stage `k − 1`
//! (Viswanathan and Bagchi 1993, doi:10.1287/opre.41.4.768). Without a limit on stages, both repeat until they settle.

use crate::clock::Clock;
use crate::geometry::{AXES, Axis, Pair, Shape, X, Y, oriented, other};
use crate::pricing::kernel::Row;
use crate::pricing::{FULL_VALUE, Round, Scale};
use offcut_model::stages::Rules;

/// More stages than this are taken as unlimited, which only weakens the bound.
pub const MOST_STAGES: u32 = 4;

#[derive(Clone, PartialEq)]
struct Table {
    cells: [usize; 2],
    values: Vec<i32>,
}

impl Table {
    fn zero(cells: [usize; 2]) -> Table {
        Table { cells, values: vec![0; (cells[X] + 1) * (cells[Y] + 1)] }
    }

    #[inline]
    fn place(&self, size: [usize; 2]) -> usize {
        size[Y] * (self.cells[X] + 1) + size[X]
    }

    /// The places of the sizes of this breadth, by rising length along the axis.
    fn line(&self, axis: Axis, breadth: usize) -> impl Iterator<Item = usize> + use<> {
        let start = self.place(oriented(axis, 0, breadth));
        let stride = self.place(oriented(axis, 1, 0));
        (0..=self.cells[axis]).map(move |along| start + along * stride)
    }

    fn raise_to(&mut self, other: &Table) {
        self.values.iter_mut().zip(&other.values).for_each(|(value, &other)| *value = other.max(*value));
    }
}

/// For each breadth, the lengths and values of the slabs that any best row is made of.
struct Slabs {
    axis: Axis,
    by_breadth: Vec<Vec<(usize, i32)>>,
}

/// Makes `table` that of rows of its rectangles along `axis`.
fn join(table: &mut Table, axis: Axis) -> Slabs {
    let mut by_breadth = Vec::new();
    for breadth in 0..=table.cells[other(axis)] {
        let mut row = Row::new(table.cells[axis]);
        let mut slabs = Vec::new();
        for (length, place) in table.line(axis, breadth).enumerate() {
            let value = table.values[place];
            if value > row.best[length] {
                row.admit(length, value, 0);
                slabs.push((length, value));
            }
            table.values[place] = row.best[length];
        }
        by_breadth.push(slabs);
    }
    Slabs { axis, by_breadth }
}

/// Lets a block gain these slabs beside it. `rest` is indexed by the room that the block leaves on each axis.
fn extend(rest: &mut Table, slabs: &Slabs) {
    let axis = slabs.axis;
    let mut row = Row::new(rest.cells[axis]);
    for (room, slabs) in slabs.by_breadth.iter().rev().enumerate() {
        // The row keeps the values for a broader block, since a block may lie in a broader row.
        for (best, place) in row.best.iter_mut().zip(rest.line(axis, room)) {
            *best = rest.values[place].max(*best);
        }
        for &(length, value) in slabs {
            row.admit(length, value, 0);
        }
        for (&best, place) in row.best.iter().zip(rest.line(axis, room)) {
            rest.values[place] = best;
        }
    }
}

pub struct Rest {
    /// By a block's size on each axis: its share of the place in a table.
    offsets: [Vec<u32>; 2],
    /// By the axis of the block's outermost row, and then by the stages that it takes, less one.
    tables: [Vec<Table>; 2],
    /// The price of one unit of a table's values.
    unit: f64,
}

impl Rest {
    /// None if a shape is smaller than a cell, or if the clock runs out.
    pub fn new(
        shapes: &[Shape],
        prices: &[f64],
        room: Pair,
        rules: &Rules,
        most_cells: usize,
        clock: &Clock,
    ) -> Option<Rest> {
        let scales = room.map(|steps| Scale::new(steps, most_cells));
        let cells = scales.map(|scale| scale.cells);
        let in_cells = |shape: &Shape| AXES.map(|axis| scales[axis].part(shape.size[axis], Round::Down));
        if shapes.iter().any(|shape| in_cells(shape).contains(&0)) {
            return None;
        }
        let density = |shape: &Shape| prices[shape.item] / in_cells(shape).iter().product::<usize>() as f64;
        let densest = shapes.iter().map(density).fold(f64::MIN_POSITIVE, f64::max);
        let unit = densest * (cells[X] * cells[Y]) as f64 / FULL_VALUE;
        let mut pieces = Table::zero(cells);
        for shape in shapes {
            let value = (prices[shape.item] / unit).ceil() as i32;
            let [length, width] = in_cells(shape);
            for place in (width..=cells[Y]).map(|y| pieces.place([length, y])).collect::<Vec<_>>() {
                pieces.values[place] = pieces.values[place].max(value);
            }
        }
        for line in pieces.values.chunks_mut(cells[X] + 1) {
            (1..line.len()).for_each(|x| line[x] = line[x].max(line[x - 1]));
        }
        let tables =
            if rules.stages <= MOST_STAGES { staged(&pieces, rules, clock)? } else { unlimited(pieces, clock)? };
        let strides = [1, cells[X] + 1];
        let offset = |axis: Axis, size: i64| ((cells[axis] - scales[axis].room(size)) * strides[axis]) as u32;
        let offsets = AXES.map(|axis| (0..=room[axis]).map(|size| offset(axis, size)).collect());
        Some(Rest { offsets, tables, unit })
    }

    /// For the blocks whose outermost row runs along `axis`, and which take this many stages.
    #[inline]
    pub fn around(&self, axis: Axis, stages: u8, size: [u32; 2]) -> f64 {
        let tables = &self.tables[axis];
        let table = &tables[usize::from(stages).min(tables.len()) - 1];
        let place = self.offsets[X][size[X] as usize] + self.offsets[Y][size[Y] as usize];
        f64::from(table.values[place as usize]) * self.unit
    }

    /// The most that the whole sheet holds.
    pub fn whole(&self) -> f64 {
        self.around(X, 1, [0, 0]).max(self.around(Y, 1, [0, 0]))
    }
}

fn staged(pieces: &Table, rules: &Rules, clock: &Clock) -> Option<[Vec<Table>; 2]> {
    let stages = rules.stages as usize;
    let mut tables = AXES.map(|_| vec![Table::zero(pieces.cells); stages]);
    for &first_axis in rules.first_axes() {
        let axis_of = |stage: usize| (first_axis + stage - 1) % 2;
        let mut best = pieces.clone();
        let innermost_first: Vec<_> = (1..=stages).rev().map(|stage| join(&mut best, axis_of(stage))).collect();
        let mut rest = Table::zero(pieces.cells);
        for (stages_before, slabs) in innermost_first.iter().rev().enumerate() {
            extend(&mut rest, slabs);
            tables[slabs.axis][..stages - stages_before].iter_mut().for_each(|table| table.raise_to(&rest));
        }
        if clock.expired() {
            return None;
        }
    }
    Some(tables)
}

fn unlimited(mut best: Table, clock: &Clock) -> Option<[Vec<Table>; 2]> {
    let slabs = until_settled(&mut best, clock, |best| AXES.map(|axis| join(best, axis)))?;
    let mut rest = Table::zero(best.cells);
    until_settled(&mut rest, clock, |rest| slabs.iter().for_each(|slabs| extend(rest, slabs)))?;
    Some([vec![rest.clone()], vec![rest]])
}

/// Repeats the step until it changes nothing, and returns its last result.
fn until_settled<T>(table: &mut Table, clock: &Clock, step: impl Fn(&mut Table) -> T) -> Option<T> {
    while !clock.expired() {
        let before = table.clone();
        let result = step(table);
        if *table == before {
            return Some(result);
        }
    }
    None
}
