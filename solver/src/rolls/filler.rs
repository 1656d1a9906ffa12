//! Chooses the lanes of a run whose length is fixed beforehand.

use super::{lanes, run_length};
use crate::clock::Clock;
use crate::problem::{Batch, Demand, Filler, Problem};
use fastrand::Rng;

pub struct RunFiller<'a> {
    pub problem: &'a Problem,
}

impl Filler for RunFiller<'_> {
    fn finishing_amount(&self, item: usize, pieces: u64, copies: u64, rng: &mut Rng) -> u64 {
        let ways: Vec<_> = self.problem.shapes([item]).collect();
        run_length(self.problem, &ways[rng.usize(..ways.len())], pieces.div_ceil(copies))
    }

    fn might_finish(&self, _: &Demand, _: &[usize], _: usize, _: u64) -> bool {
        true
    }

    fn fill(
        &self,
        demand: &Demand,
        stock: usize,
        amount: u64,
        items: &[usize],
        prices: &[f64],
        _: &Clock,
    ) -> Option<Batch> {
        Some(lanes::best_run(self.problem, stock, amount, items, prices, &demand.required)?.times(amount))
    }

    /// Every solution shortens its runs by itself.
    fn drop_spare(&self, _: &mut [Batch]) {}
}
