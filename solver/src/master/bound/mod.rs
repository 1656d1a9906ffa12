//! Proven lower bounds. Every one rests on a certificate, whichever method found it.

mod quick;
mod whole_sheets;

use crate::problem::{Problem, Source};
pub use quick::quick_certificates;
pub use whole_sheets::cost_step;

/// Covers the rounding of float sums.
const SAFETY: f64 = 1e-12;

/// Prices for the items, at which one lot of each stock holds at most its capacity.
#[derive(Clone)]
pub struct Certificate {
    pub prices: Vec<f64>,
    pub capacities: Vec<f64>,
}

/// Which of a stock's two costs a bound is about.
pub type Costing = fn(&Source) -> f64;
pub const SEARCH_COST: Costing = |stock| stock.cost;
pub const TRUE_COST: Costing = |stock| stock.true_cost;

impl Certificate {
    /// Lowers each capacity to what the wanted pieces alone could bring to one sheet, by their area.
    pub fn bounded_by_demand(mut self, problem: &Problem) -> Certificate {
        if !problem.is_rolls() {
            for (capacity, by_area) in
                self.capacities.iter_mut().zip(quick::fractional_capacities(problem, &self.prices))
            {
                *capacity = capacity.min(by_area);
            }
        }
        self
    }

    /// Whether the required pieces are worth more than all stock on hand can hold.
    pub fn proves_shortage(&self, problem: &Problem) -> bool {
        let lot = problem.lot();
        let stock = problem.stock.iter().zip(&self.capacities).filter(|(_, capacity)| **capacity > 0.0);
        let room: f64 = stock.map(|(s, capacity)| s.supply.map_or(f64::INFINITY, |n| n as f64 / lot * capacity)).sum();
        self.required_value(problem) > room * (1.0 + 1e-9)
    }

    fn required_value(&self, problem: &Problem) -> f64 {
        problem.items.iter().zip(&self.prices).map(|(item, price)| price * item.required as f64).sum()
    }

    /// The Lagrangian bound on stock cost less worth, for plans that miss at most `short` of the required area,
    /// and the factor on the prices that gives it. With unlimited stock this is Farley's bound.
    pub fn bound(&self, problem: &Problem, costing: Costing, short: f64) -> (f64, f64) {
        let lot = problem.lot();
        let stock =
            || problem.stock.iter().zip(&self.capacities).filter(|(s, held)| **held > 0.0 && s.supply != Some(0));
        let break_even = |(stock, capacity): (&Source, &f64)| costing(stock) * lot / capacity;
        let largest = stock().filter(|(stock, _)| stock.supply.is_none()).map(break_even).fold(f64::INFINITY, f64::min);
        let mut factors: Vec<_> = stock().map(break_even).chain([0.0, 1.0]).map(|factor| factor.min(largest)).collect();
        factors.sort_by(f64::total_cmp);
        factors.dedup();
        let at = |factor: f64| {
            let gain = |(stock, capacity): (&Source, &f64)| {
                stock.supply.unwrap_or(0) as f64 / lot * (factor * capacity - costing(stock) * lot).max(0.0)
            };
            let (gains, (pieces, size)) =
                (stock().map(gain).sum::<f64>(), self.cheapest_pieces(problem, factor, short));
            (pieces - gains - SAFETY * (size + gains), factor)
        };
        // The bound is concave in the factor, so a large catalogue needs no more than a sample of its break points.
        let sample = factors.iter().rev().step_by(factors.len().div_ceil(32));
        let peak = self.peak_among_options(problem, largest, |factor| at(factor).0);
        sample.copied().chain(peak).map(at).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_else(|| at(0.0))
    }

    /// Of the factors at which an optional piece just pays, the one where `bound` is highest.
    fn peak_among_options(&self, problem: &Problem, largest: f64, bound: impl Fn(f64) -> f64) -> Option<f64> {
        let optional =
            problem.items.iter().zip(&self.prices).filter(|(i, price)| i.has_valued_options() && **price > 0.0);
        let mut factors: Vec<_> = optional.map(|(item, price)| (item.worth / price).min(largest)).collect();
        factors.sort_by(f64::total_cmp);
        factors.dedup_by(|higher, lower| *higher <= *lower * (1.0 + 1e-9));
        let steps: Vec<_> = factors.windows(2).collect();
        factors.get(steps.partition_point(|step| bound(step[0]) < bound(step[1]))).copied()
    }

    /// The least that the pieces of a plan can cost at these prices, less their worth; and the size of the terms.
    fn cheapest_pieces(&self, problem: &Problem, factor: f64, mut short: f64) -> (f64, f64) {
        let (mut total, mut size, mut dispensable) = (0.0, 0.0, Vec::new());
        for (item, price) in problem.items.iter().zip(&self.prices) {
            let net = factor * price - item.worth;
            let pieces = if net < 0.0 { item.most } else { item.required } as f64;
            total += net * pieces;
            size += (factor * price + item.worth) * pieces;
            dispensable.extend((short > 0.0 && net > 0.0).then_some((net / item.cut_area, item.cut_area * pieces)));
        }
        dispensable.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (net_per_area, area) in dispensable {
            total -= net_per_area * area.min(short);
            short -= area.min(short);
        }
        (total, size)
    }
}

/// The best bound that the certificates give together. `reached` is the value of a known plan, or infinity.
pub fn best_bound(problem: &Problem, certificates: &[Certificate], costing: Costing, short: f64, reached: f64) -> f64 {
    let most_worth: f64 = problem.items.iter().map(|item| item.worth * item.most as f64).sum();
    let bounds = certificates.iter().map(|certificate| certificate.bound(problem, costing, short).0);
    let bound = bounds.fold(-most_worth, f64::max);
    if problem.is_rolls() || problem.has_valued_options() || short > 0.0 {
        return bound;
    }
    let stock_cost = whole_sheets::least_cost(problem, certificates, costing, bound + most_worth, reached + most_worth);
    bound.max(stock_cost - most_worth)
}
