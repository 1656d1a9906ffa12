//! Programs over patterns: how often to cut each.
//!
//! All of them are Gilmore and Gomory's model (1961, doi:10.1287/opre.9.6.849): minimise the cost of the stock, less
//! the worth of optional pieces, so that each item's demand is covered and no supply is exceeded. The dual of an
//! item's row is its price; the dual of a supply row raises that stock's cost.

pub mod bound;
pub mod dive;
pub mod integer;
mod knapsack;
pub mod lp;
pub mod pool;
pub mod root;
pub mod simplex;

use crate::problem::{Pattern, Problem, X};

/// What one lot of a stock yields. It need not be a real pattern: a bound may rest on better ones.
#[derive(Clone)]
pub struct Column {
    pub stock: usize,
    pub yields: Vec<(usize, f64)>,
}

impl Column {
    pub fn of(problem: &Problem, pattern: &Pattern) -> Column {
        let mut yields: Vec<_> = pattern.counts.iter().map(|&(item, count)| (item, count as f64)).collect();
        if problem.is_rolls() {
            let lot = problem.lot();
            for (item, pieces) in &mut yields {
                let lanes = pattern.pieces.iter().filter(|lane| lane.item == *item);
                // A run has one kerf fewer than pieces, so only a yield without kerf is never exceeded.
                *pieces = lanes.map(|lane| lot / (lane.size[X] - problem.roll_kerf) as f64).sum();
            }
        }
        Column { stock: pattern.stock, yields }
    }

    pub fn value(&self, prices: &[f64]) -> f64 {
        self.yields.iter().map(|&(item, pieces)| prices[item] * pieces).sum()
    }
}

/// The optimum of a linear program over some columns.
#[derive(Clone)]
pub struct Relaxed {
    pub objective: f64,
    /// Lots of each column.
    pub lots: Vec<f64>,
    /// The price of one piece of each item.
    pub prices: Vec<f64>,
    /// The cost of one lot of each stock, raised where it is scarce.
    pub costs: Vec<f64>,
}
