//! A small dense simplex for the programs of a dive.
//!
//! A dive solves thousands of programs with a few dozen rows, where HiGHS spends most of its time setting up.
//! Nothing is proven from these results, so the inverse is never refactored.

use super::Relaxed;
use crate::clock::Clock;
use crate::problem::{Demand, Pattern, Problem};
use crate::tolerance;

/// Columns that may enter before all are priced again.
const SHORTLIST: usize = 24;
/// A program that cycles is cut off after this many pivots for each row, and a few more.
const PIVOTS_PER_ROW: usize = 30;
const SPARE_PIVOTS: usize = 100;

pub struct Simplex {
    item_rows: Vec<Option<usize>>,
    stock_rows: Vec<Option<usize>>,
    rows: usize,
    /// The right-hand sides.
    bounds: Vec<f64>,
    /// Each column's entries are `entries[starts[column]..starts[column + 1]]`.
    entries: Vec<(u32, f64)>,
    starts: Vec<usize>,
    costs: Vec<f64>,
    own_columns: usize,
    basis: Vec<usize>,
    values: Vec<f64>,
    /// The basis inverse, column by column.
    inverse: Vec<f64>,
    duals: Vec<f64>,
    scale: f64,
}

/// A row, and the cost of the column that covers it at the start: a missing piece, or a slack.
struct Row {
    bound: f64,
    cost: f64,
}

struct Extra {
    cost: f64,
    entries: Vec<(usize, f64)>,
}

impl Simplex {
    pub fn new(problem: &Problem, demand: &Demand, shortage_prices: &[f64]) -> Self {
        const GOLDEN_RATIO: f64 = 0.618;
        let scale = problem.cost_scale;
        let mut rows = Vec::new();
        let mut add_row = |bound: u64, cost: f64| {
            let nudge = tolerance::SIMPLEX_NUDGE * (1.0 + (rows.len() as f64 * GOLDEN_RATIO).fract());
            rows.push(Row { bound: bound as f64 + nudge, cost });
            rows.len() - 1
        };
        let mut item_rows = vec![None; problem.items.len()];
        let mut extras = Vec::new();
        for item in demand.wanted_items() {
            let row = add_row(demand.required[item], shortage_prices[item] / scale);
            item_rows[item] = Some(row);
            extras.push(Extra { cost: 0.0, entries: vec![(row, -1.0)] });
            let optional = demand.wanted[item] - demand.required[item];
            if optional > 0 {
                let entries = vec![(row, -1.0), (add_row(optional, 0.0), 1.0)];
                extras.push(Extra { cost: -problem.items[item].worth / scale, entries });
            }
        }
        let supply_row = |supply: &Option<u64>| supply.filter(|&sheets| sheets > 0).map(|sheets| add_row(sheets, 0.0));
        let stock_rows = demand.supply.iter().map(supply_row).collect();
        let count = rows.len();
        let mut simplex = Simplex {
            item_rows,
            stock_rows,
            rows: count,
            bounds: rows.iter().map(|row| row.bound).collect(),
            entries: Vec::new(),
            starts: vec![0],
            costs: Vec::new(),
            own_columns: count + extras.len(),
            basis: (0..count).collect(),
            values: rows.iter().map(|row| row.bound).collect(),
            inverse: vec![0.0; count * count],
            duals: vec![0.0; count],
            scale,
        };
        for (index, row) in rows.iter().enumerate() {
            simplex.inverse[index * count + index] = 1.0;
            simplex.push(row.cost, [(index, 1.0)]);
        }
        for Extra { cost, entries } in extras {
            simplex.push(cost, entries);
        }
        simplex
    }

    fn push(&mut self, cost: f64, entries: impl IntoIterator<Item = (usize, f64)>) {
        self.entries.extend(entries.into_iter().map(|(row, value)| (row as u32, value)));
        self.starts.push(self.entries.len());
        self.costs.push(cost);
    }

    /// The pattern's stock must be on hand. Pieces that are not wanted count for nothing.
    pub fn add(&mut self, pattern: &Pattern, cost: f64) {
        let rows =
            pattern.counts.iter().filter_map(|&(item, count)| Some((self.item_rows[item]? as u32, count as f64)));
        self.entries.extend(rows);
        self.push(cost / self.scale, self.stock_rows[pattern.stock].map(|row| (row, 1.0)));
    }

    fn column(&self, column: usize) -> &[(u32, f64)] {
        &self.entries[self.starts[column]..self.starts[column + 1]]
    }

    fn reduced_cost(&self, column: usize) -> f64 {
        self.column(column)
            .iter()
            .fold(self.costs[column], |cost, &(row, value)| cost - self.duals[row as usize] * value)
    }

    pub fn solve(&mut self) -> Relaxed {
        let mut direction = vec![0.0; self.rows];
        let mut pivots = 0;
        while pivots < PIVOTS_PER_ROW * self.rows + SPARE_PIVOTS {
            self.refresh_duals();
            let priced = (0..self.costs.len()).map(|column| (self.reduced_cost(column), column));
            let mut shortlist: Vec<_> = priced.filter(|&(cost, _)| cost < -tolerance::SIMPLEX_COST).collect();
            if shortlist.len() > SHORTLIST {
                shortlist.select_nth_unstable_by(SHORTLIST, |a, b| a.0.total_cmp(&b.0));
                shortlist.truncate(SHORTLIST);
            }
            let before = pivots;
            for _ in 0..shortlist.len() {
                let again = shortlist.iter().map(|&(_, column)| (self.reduced_cost(column), column));
                match again.min_by(|a, b| a.0.total_cmp(&b.0)) {
                    Some((cost, column))
                        if cost < -tolerance::SIMPLEX_COST && self.pivot(column, cost, &mut direction) =>
                    {
                        pivots += 1
                    }
                    _ => break,
                }
            }
            if pivots == before {
                break;
            }
        }
        self.read()
    }

    /// Starts from cutting nothing, for [`solve_for`](Self::solve_for), whose dual pivots get from there to the optimum
    /// in far fewer steps. No piece may be optional.
    pub fn with_nothing_cut(mut self) -> Self {
        // The item rows come first, and their surplus columns follow the columns of all rows.
        for row in 0..self.own_columns - self.rows {
            self.basis[row] = self.rows + row;
            self.values[row] = -self.bounds[row];
            self.inverse[row * self.rows + row] = -1.0;
        }
        self
    }

    /// Solves for a part of the demand that it was made for, by dual pivots from the last optimum. None if they cycle,
    /// or if the clock runs out.
    pub fn solve_for(&mut self, demand: &Demand, clock: &Clock) -> Option<Relaxed> {
        self.solve();
        let items = self.item_rows.iter().zip(demand.required.iter().copied());
        let stock = self.stock_rows.iter().zip(demand.supply.iter().map(|supply| supply.unwrap_or(0)));
        for (row, bound) in items.chain(stock).filter_map(|(row, bound)| Some(((*row)?, bound as f64))) {
            // The fraction is the row's nudge, which stays.
            let fall = self.bounds[row].floor() - bound;
            if fall != 0.0 {
                self.bounds[row] -= fall;
                subtract(&mut self.values, &self.inverse[row * self.rows..][..self.rows], fall);
            }
        }
        let mut direction = vec![0.0; self.rows];
        for _ in (0..PIVOTS_PER_ROW * self.rows + SPARE_PIVOTS).take_while(|_| !clock.expired()) {
            let Some(leaving) = self.steepest_negative_row() else {
                // Among ties at zero, a primal pivot could be tiny.
                self.values.iter_mut().for_each(|value| *value = value.max(tolerance::SIMPLEX_NUDGE));
                return Some(self.solve());
            };
            let entering = self.dual_ratio_test(leaving)?;
            self.fill_direction(entering, &mut direction);
            let step = self.values[leaving] / direction[leaving];
            subtract(&mut self.values, &direction, step);
            (self.values[leaving], self.basis[leaving]) = (step, entering);
            let reduced_cost = self.reduced_cost(entering);
            eliminate(&mut self.inverse, &mut self.duals, &direction, leaving, reduced_cost);
        }
        None
    }

    /// Of the basic values below zero, the lowest against the length of its row of the inverse.
    fn steepest_negative_row(&self) -> Option<usize> {
        let mut negative = (0..self.rows).filter(|&row| self.values[row] < -tolerance::SIMPLEX_NEGATIVE).peekable();
        negative.peek()?;
        let squares = row_squares(&self.inverse, self.rows);
        let slope = |row: usize| self.values[row].powi(2) / squares[row];
        negative.max_by(|&a, &b| slope(a).total_cmp(&slope(b)))
    }

    /// The column that can enter in this row and leave no reduced cost negative.
    fn dual_ratio_test(&self, leaving: usize) -> Option<usize> {
        let inverse_row: Vec<_> = self.inverse[leaving..].iter().step_by(self.rows).copied().collect();
        let ratio = |column: usize| {
            let entry: f64 = self.column(column).iter().map(|&(row, value)| inverse_row[row as usize] * value).sum();
            // The tolerance in the cost favours a large pivot among ties.
            let cost = || self.reduced_cost(column).max(0.0) + tolerance::SIMPLEX_COST;
            (entry < -tolerance::SIMPLEX_PIVOT).then(|| (cost() / -entry, column))
        };
        (0..self.costs.len()).filter_map(ratio).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, column)| column)
    }

    fn refresh_duals(&mut self) {
        let costs: Vec<_> = self.basis.iter().map(|&column| self.costs[column]).collect();
        for (dual, column) in self.duals.iter_mut().zip(self.inverse.chunks_exact(self.rows.max(1))) {
            *dual = dot(column, &costs);
        }
    }

    /// How the basic values fall for each lot of the entering column.
    fn fill_direction(&self, entering: usize, direction: &mut [f64]) {
        direction.fill(0.0);
        for &(row, value) in self.column(entering) {
            subtract(direction, &self.inverse[row as usize * self.rows..][..self.rows], -value);
        }
    }

    fn pivot(&mut self, entering: usize, reduced_cost: f64, direction: &mut [f64]) -> bool {
        self.fill_direction(entering, direction);
        let ratios = (0..self.rows)
            .filter(|&row| direction[row] > tolerance::SIMPLEX_PIVOT)
            .map(|row| (self.values[row] / direction[row], row));
        let Some((step, leaving)) = ratios.min_by(|a, b| a.0.total_cmp(&b.0)) else { return false };
        subtract(&mut self.values, direction, step.max(0.0));
        (self.values[leaving], self.basis[leaving]) = (step.max(0.0), entering);
        eliminate(&mut self.inverse, &mut self.duals, direction, leaving, reduced_cost);
        true
    }

    fn read(&self) -> Relaxed {
        let (mut lots, mut objective) = (vec![0.0; self.costs.len() - self.own_columns], 0.0);
        for (&column, &value) in
            self.basis.iter().zip(&self.values).filter(|(_, value)| **value > tolerance::SIMPLEX_VALUE)
        {
            objective += self.costs[column] * value * self.scale;
            if let Some(pattern) = column.checked_sub(self.own_columns) {
                lots[pattern] = value;
            }
        }
        let dual = |row: &Option<usize>| row.map_or(0.0, |row| self.duals[row] * self.scale);
        Relaxed {
            objective,
            lots,
            prices: self.item_rows.iter().map(|row| dual(row).max(0.0)).collect(),
            premiums: self.stock_rows.iter().map(|row| -dual(row).min(0.0)).collect(),
        }
    }
}

#[inline(always)]
fn subtract(target: &mut [f64], source: &[f64], times: f64) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target -= times * source);
}

/// Four sums side by side, which the compiler may vectorise without changing the result.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_fours, a_rest), (b_fours, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let add =
        |sums: [f64; 4], (a, b): (&[f64; 4], &[f64; 4])| std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    let sums = a_fours.iter().zip(b_fours).fold([0.0; 4], add);
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

#[multiversion::multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn row_squares(inverse: &[f64], rows: usize) -> Vec<f64> {
    let mut squares = vec![0.0; rows];
    for column in inverse.chunks_exact(rows) {
        squares.iter_mut().zip(column).for_each(|(square, entry)| *square += entry * entry);
    }
    squares
}

#[multiversion::multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn eliminate(inverse: &mut [f64], duals: &mut [f64], direction: &[f64], leaving: usize, reduced_cost: f64) {
    let reciprocal = 1.0 / direction[leaving];
    for (column, dual) in inverse.chunks_exact_mut(direction.len()).zip(duals) {
        let factor = column[leaving] * reciprocal;
        if factor.abs() > tolerance::SIMPLEX_ZERO {
            subtract(column, direction, factor);
            *dual += reduced_cost * factor;
        }
        column[leaving] = factor;
    }
}
