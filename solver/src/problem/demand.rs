//! What is still to be cut, and the stock that is left for it.

use super::{Batch, Item, Problem};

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
            wanted: problem.items.iter().map(Item::wanted).collect(),
            supply: problem.stock.iter().map(|stock| stock.supply).collect(),
        }
    }

    pub fn take(&mut self, problem: &Problem, batch: &Batch) {
        problem.form.yields(problem, batch, &mut |item, pieces| {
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

    /// The same, for some of the items alone.
    pub fn of_items(&self, keeps: impl Fn(usize) -> bool) -> Demand {
        let kept = |pieces: &[u64]| (0..pieces.len()).map(|item| if keeps(item) { pieces[item] } else { 0 }).collect();
        Demand { required: kept(&self.required), wanted: kept(&self.wanted), supply: self.supply.clone() }
    }

    /// The same, with some of the stock alone.
    pub fn on_stock(&self, keeps: impl Fn(usize) -> bool) -> Demand {
        let supply = self.supply.iter().enumerate().map(|(stock, &supply)| if keeps(stock) { supply } else { Some(0) });
        Demand { required: self.required.clone(), wanted: self.wanted.clone(), supply: supply.collect() }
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

    pub fn required_items(&self) -> impl Iterator<Item = usize> {
        (0..self.required.len()).filter(|&item| self.required[item] > 0)
    }

    pub fn required_area(&self, problem: &Problem) -> f64 {
        self.required.iter().zip(&problem.items).map(|(&pieces, item)| pieces as f64 * item.area()).sum()
    }

    /// Heights of book for a method to fill sheets for: the tallest that is of any use, and one drawn at random.
    pub fn books_to_try(&self, problem: &Problem, rng: &mut fastrand::Rng) -> Vec<u64> {
        if !problem.has_books() {
            return vec![1];
        }
        let tallest = problem.tallest_book().min(self.wanted.iter().copied().max().unwrap_or(1)).max(1);
        let lower = (tallest > 1).then(|| rng.u64(1..tallest));
        [tallest].into_iter().chain(lower).collect()
    }

    /// The value of a unit of area, over the wanted pieces of these items.
    pub fn mean_rate(&self, problem: &Problem, items: &[usize], prices: &[f64]) -> f64 {
        let value: f64 = items.iter().map(|&item| self.wanted[item] as f64 * prices[item]).sum();
        value / items.iter().map(|&item| self.wanted[item] as f64 * problem.items[item].area()).sum::<f64>()
    }
}
