//! What a bound takes each stock to cost, and how much of it a plan may or must use.

use crate::bound::Proof;
use crate::problem::{Problem, StockType};

/// Beyond this many pairs of a remnant and an item, no remnant is taken to be forced.
const MOST_PAIRS: usize = 400_000;

#[derive(Clone)]
pub struct Terms {
    pub stock: Vec<StockTerms>,
    /// The most stock types in a plan.
    pub most_types: usize,
}

/// All in lots.
#[derive(Clone, Copy)]
pub struct StockTerms {
    pub cost: f64,
    pub least: f64,
    pub most: f64,
}

impl Terms {
    pub fn with_costs(problem: &Problem, cost: impl Fn(&StockType) -> f64) -> Terms {
        let terms = |stock: &StockType| StockTerms {
            cost: cost(stock) * problem.lot,
            least: 0.0,
            most: stock.supply.map_or(f64::INFINITY, |supply| supply as f64 / problem.lot),
        };
        Terms { stock: problem.stock.iter().map(terms).collect(), most_types: usize::MAX }
    }

    pub fn true_costs(problem: &Problem) -> Terms {
        Terms::with_costs(problem, |stock| stock.least_cost)
    }

    /// The costs that the programs use.
    pub fn steering(problem: &Problem) -> Terms {
        Terms::with_costs(problem, |stock| stock.least_cost + stock.nominal_cost)
    }

    pub fn with_only(mut self, is_allowed: impl Fn(usize) -> bool) -> Terms {
        for (_, stock) in self.stock.iter_mut().enumerate().filter(|(index, _)| !is_allowed(*index)) {
            stock.most = 0.0;
        }
        self
    }

    pub fn with_exactly(mut self, sheets: &[u64]) -> Terms {
        for (stock, &sheets) in self.stock.iter_mut().zip(sheets) {
            stock.least = sheets as f64;
            stock.most = sheets as f64;
        }
        self
    }

    /// Terms of which every plan for the whole order meets one. Under `use_first`, a plan either uses no regular
    /// stock, or uses up each remnant that holds some piece which it cuts from regular stock.
    pub fn cases(problem: &Problem) -> Vec<Terms> {
        let free = Terms::true_costs(problem);
        let remnants = || (0..problem.stock.len()).filter(|&stock| problem.stock[stock].is_remnant);
        let is_affordable = remnants().count() * problem.items.len() <= MOST_PAIRS;
        if !problem.must_use_remnants || !is_affordable || !Proof::ForcedRemnants.holds_for(problem) {
            return vec![free];
        }
        let room: f64 = remnants().map(|stock| problem.stock[stock].unit_area * free.stock[stock].most).sum();
        let mut with_regular = free.clone();
        for stock in remnants().filter(|&stock| free.stock[stock].most.is_finite()) {
            let held = || problem.items.iter().enumerate().filter(|&(item, _)| problem.holds(stock, item));
            let held_area: f64 = held().map(|(_, item)| item.area() * item.required as f64).sum();
            if held_area > room || held().count() == problem.items.len() {
                with_regular.stock[stock].least = free.stock[stock].most;
            }
        }
        vec![with_regular, free.with_only(|stock| problem.stock[stock].is_remnant)]
    }
}
