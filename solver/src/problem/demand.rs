//! What is still to be cut, and the stock that is left for it.

use super::{Batch, Problem, area};

#[derive(Clone)]
pub struct Demand {
    pub required: Vec<u64>,
    /// The required pieces, and the optional ones that have a worth.
    pub wanted: Vec<u64>,
    pub supply: Vec<Option<u64>>,
}

impl Demand {
    pub fn whole(problem: &Problem) -> Demand {
        Demand {
            required: problem.items.iter().map(|item| item.required).collect(),
            wanted: problem.items.iter().map(|item| item.wanted()).collect(),
            supply: problem.stock.iter().map(|stock| stock.supply).collect(),
        }
    }

    pub fn take(&mut self, problem: &Problem, batch: &Batch) {
        problem.yields(batch, |item, pieces| {
            self.required[item] = self.required[item].saturating_sub(pieces);
            self.wanted[item] = self.wanted[item].saturating_sub(pieces);
        });
        if let Some(supply) = &mut self.supply[batch.pattern.stock] {
            *supply -= batch.amount;
        }
    }

    pub fn after<'a>(mut self, problem: &Problem, batches: impl IntoIterator<Item = &'a Batch>) -> Demand {
        batches.into_iter().for_each(|batch| self.take(problem, batch));
        self
    }

    pub fn is_met(&self) -> bool {
        self.required.iter().all(|&pieces| pieces == 0)
    }

    pub fn on_hand(&self, stock: usize) -> u64 {
        self.supply[stock].unwrap_or(u64::MAX)
    }

    pub fn available_stock(&self) -> impl Iterator<Item = usize> {
        (0..self.supply.len()).filter(|&stock| self.on_hand(stock) > 0)
    }

    pub fn wanted_items(&self) -> impl Iterator<Item = usize> {
        (0..self.wanted.len()).filter(|&item| self.wanted[item] > 0)
    }

    pub fn required_area(&self, problem: &Problem) -> f64 {
        self.required.iter().zip(&problem.items).map(|(&pieces, item)| pieces as f64 * area(item.size)).sum()
    }
}
