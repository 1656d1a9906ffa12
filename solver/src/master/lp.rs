//! The restricted master program on HiGHS, re-solved warm as columns arrive.

use super::{Column, Relaxed};
use crate::clock::Clock;
use crate::problem::{Problem, mix};
use highs::{ColProblem, HighsModelStatus, Model, Row, Sense};
use rustc_hash::FxHashSet;

pub struct Master<'a> {
    problem: &'a Problem,
    /// None after HiGHS has failed; the search then goes on without a program.
    model: Option<Model>,
    item_rows: Vec<Row>,
    stock_rows: Vec<Row>,
    /// The columns for missing and for optional pieces, which come before the patterns.
    own_columns: usize,
    pub columns: Vec<Column>,
    known: FxHashSet<u64>,
}

impl<'a> Master<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (mut program, scale) = (ColProblem::default(), problem.cost_scale());
        let item_rows: Vec<_> = problem.items.iter().map(|item| program.add_row(item.required as f64..)).collect();
        let stock_rows =
            (0..problem.stock.len()).map(|stock| program.add_row(..=lots_on_hand(problem, stock))).collect();
        for ((item, &row), price) in problem.items.iter().zip(&item_rows).zip(problem.shortage_prices()) {
            program.add_column(price / scale, 0.0..=item.required as f64, [(row, 1.0)]);
            program.add_column(-item.worth / scale, 0.0..=(item.wanted() - item.required) as f64, [(row, -1.0)]);
        }
        let own_columns = program.num_cols();
        let model = program.try_optimise(Sense::Minimise).ok().map(|mut model| {
            model.set_option("threads", 1);
            model.set_option("presolve", "off");
            // New columns leave the basis feasible, so the primal simplex goes on from it.
            model.set_option("simplex_strategy", 4);
            model
        });
        Master { problem, model, item_rows, stock_rows, own_columns, columns: Vec::new(), known: FxHashSet::default() }
    }

    /// Returns whether the column is new.
    pub fn add(&mut self, column: Column) -> bool {
        let entries = column.yields.iter().map(|&(item, pieces)| mix(mix(item as u64) ^ pieces.to_bits()));
        let is_new = self.known.insert(entries.fold(mix(!(column.stock as u64)), u64::wrapping_add));
        let Some(model) = self.model.as_mut().filter(|_| is_new) else { return false };
        let problem = self.problem;
        let cost = problem.stock[column.stock].cost * problem.lot() / problem.cost_scale();
        let rows = column.yields.iter().map(|&(item, pieces)| (self.item_rows[item], pieces));
        let added = model.try_add_column(cost, 0.0.., rows.chain([(self.stock_rows[column.stock], 1.0)])).is_ok();
        self.columns.extend(added.then_some(column));
        added
    }

    /// Takes the supplies of `restricted`, a copy of the problem with less stock.
    pub fn restrict(&mut self, restricted: &Problem) {
        let Some(model) = &mut self.model else { return };
        for stock in 0..self.stock_rows.len() {
            let (row, most) = ((self.item_rows.len() + stock) as _, lots_on_hand(restricted, stock));
            // SAFETY: the model is alive and has this row; the safe wrapper lacks the call.
            unsafe { highs_sys::Highs_changeRowBounds(model.as_mut_ptr(), row, f64::NEG_INFINITY, most) };
        }
    }

    pub fn solve(&mut self, clock: &Clock) -> Option<Relaxed> {
        /// HiGHS cannot be interrupted, so it runs in slices this long.
        const SLICE_SECONDS: f64 = 0.3;
        while !clock.expired() {
            let mut model = self.model.take()?;
            if clock.steps.is_none() {
                // SAFETY: the model is alive; the safe wrapper lacks the call.
                let spent = unsafe { highs_sys::Highs_getRunTime(model.as_ptr()) };
                model.set_option("time_limit", spent + clock.seconds_left().min(SLICE_SECONDS));
            }
            let solved = model.try_solve().ok()?;
            let (status, objective, solution) = (solved.status(), solved.objective_value(), solved.get_solution());
            self.model = Some(solved.into());
            match status {
                HighsModelStatus::Optimal => return Some(self.read(objective, &solution)),
                HighsModelStatus::ReachedTimeLimit => {}
                _ => return None,
            }
        }
        None
    }

    fn read(&self, objective: f64, solution: &highs::Solution) -> Relaxed {
        let (problem, scale, lot) = (self.problem, self.problem.cost_scale(), self.problem.lot());
        let (item_duals, stock_duals) = solution.dual_rows().split_at(self.item_rows.len());
        let required_worth: f64 = problem.items.iter().map(|item| item.worth * item.required as f64).sum();
        Relaxed {
            objective: objective * scale - required_worth,
            lots: solution.columns()[self.own_columns..].to_vec(),
            prices: item_duals.iter().map(|dual| dual.max(0.0) * scale).collect(),
            costs: problem
                .stock
                .iter()
                .zip(stock_duals)
                .map(|(s, dual)| s.cost * lot - dual.min(0.0) * scale)
                .collect(),
        }
    }
}

fn lots_on_hand(problem: &Problem, stock: usize) -> f64 {
    problem.stock[stock].supply.map_or(f64::INFINITY, |supply| supply as f64 / problem.lot())
}
