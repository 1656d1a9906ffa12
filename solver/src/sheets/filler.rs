//! Fills a sheet against the demand divided by how often it is to be cut.

use crate::clock::Clock;
use crate::pricing::{beam::Beam, guide::Guide};
use crate::problem::{Batch, Demand, Filler, Item, Problem, drop_spare};
use fastrand::Rng;

const BEAM_WIDTH: usize = 10;
/// The beam expects free area to fetch this share of the going rate, since the caps leave few pieces to choose from.
const RATE_SHARE: f64 = 0.7;

pub struct SheetFiller<'a> {
    problem: &'a Problem,
    guide: Guide,
}

impl<'a> SheetFiller<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let demand = Demand::whole(problem);
        let items: Vec<_> = demand.wanted_items().collect();
        SheetFiller { problem, guide: Guide::for_demand(problem, &items, &demand.wanted) }
    }
}

impl Filler for SheetFiller<'_> {
    fn finishing_amount(&self, _: usize, pieces: u64, copies: u64, _: &mut Rng) -> u64 {
        pieces.div_ceil(copies)
    }

    fn might_finish(&self, demand: &Demand, items: &[usize], stock: usize, amount: u64) -> bool {
        let problem = self.problem;
        let copies = |item: usize| demand.required[item].div_ceil(amount);
        let is_exact = problem.allows_surplus || items.iter().all(|&item| copies(item) * amount <= demand.wanted[item]);
        let needed = || items.iter().map(|&item| copies(item) as f64 * problem.items[item].area()).sum::<f64>();
        is_exact && needed() <= problem.stock[stock].unit_area
    }

    fn fill(
        &self,
        demand: &Demand,
        stock: usize,
        amount: u64,
        items: &[usize],
        prices: &[f64],
        clock: &Clock,
    ) -> Option<Batch> {
        let problem = self.problem;
        let mut caps = vec![0; prices.len()];
        let mut prices = prices.to_vec();
        for &item in items {
            let required = demand.required[item];
            let covering = required.div_ceil(amount);
            caps[item] = if problem.allows_surplus { covering } else { covering.min(demand.wanted[item] / amount) };
            prices[item] *= (required as f64 / (caps[item] * amount) as f64).min(1.0);
        }
        let mut beam = Beam::new(problem, &self.guide, items, &prices, &caps, problem.stock[stock].book.min(amount));
        let pattern = beam.fill(stock, RATE_SHARE * problem.rate(), BEAM_WIDTH, 1, clock).pop()?;
        Some(pattern.times(amount))
    }

    fn drop_spare(&self, batches: &mut [Batch]) {
        drop_spare(self.problem, batches, Item::wanted);
    }
}
