//! Optional pieces that are worth more than their material, and so may buy stock.
//!
//! The heuristics cut required pieces. To have them cut these too, a demand aspires to as many as its stock might hold.

use super::{Batch, Demand, Item, Problem};

impl Item {
    pub fn worth_per_area(&self) -> f64 {
        self.worth / self.area()
    }
}

impl Demand {
    /// The items whose optional pieces pay, best first, each with the pieces that the area on hand has room for.
    fn paying(&self, problem: &Problem) -> Vec<(usize, u64)> {
        let rates = self.available_stock().map(|stock| problem.stock[stock].steering_rate());
        let cheapest = rates.fold(f64::INFINITY, f64::min);
        let density = |item: usize| problem.items[item].worth_per_area();
        let pays = |&item: &usize| self.wanted[item] > self.required[item] && density(item) > cheapest;
        let mut items: Vec<_> = self.wanted_items().filter(pays).collect();
        items.retain(|&item| self.available_stock().any(|stock| problem.holds(stock, item)));
        items.sort_by(|&a, &b| density(b).total_cmp(&density(a)));
        let mut room = self.area_on_hand(problem) - self.required_area(problem);
        let take = |item: usize| {
            let piece = problem.items[item].area();
            let pieces = (self.wanted[item] - self.required[item]).min((room / piece).ceil() as u64);
            room -= pieces as f64 * piece;
            (pieces > 0).then_some((item, pieces))
        };
        items.into_iter().map_while(take).collect()
    }

    /// The same, with the pieces that pay taken for required.
    pub fn aspiring(&self, problem: &Problem) -> Demand {
        let mut demand = self.clone();
        self.paying(problem).into_iter().for_each(|(item, pieces)| demand.required[item] += pieces);
        demand
    }

    /// Where the stock runs out before the pieces that pay do, what area earns in the last of them. Otherwise 0.
    pub fn scarcity_rate(&self, problem: &Problem) -> f64 {
        let paying = self.paying(problem);
        let paying_area: f64 = paying.iter().map(|&(item, pieces)| problem.items[item].area() * pieces as f64).sum();
        let is_scarce = self.required_area(problem) + paying_area >= self.area_on_hand(problem);
        paying.last().filter(|_| is_scarce).map_or(0.0, |&(item, _)| problem.items[item].worth_per_area())
    }

    /// Whether the batch cuts a required piece, or else earns more than it costs.
    pub fn gains_by(&self, problem: &Problem, batch: &Batch) -> bool {
        if batch.pattern.items().any(|item| self.required[item] > 0) {
            return true;
        }
        let made = problem.made([batch]);
        let worth = |item: usize| problem.items[item].worth * made[item].min(self.wanted[item]) as f64;
        batch.pattern.items().map(worth).sum::<f64>() > batch.cost(problem)
    }

    fn area_on_hand(&self, problem: &Problem) -> f64 {
        let of_stock =
            |stock: usize| self.supply[stock].map_or(f64::INFINITY, |n| n as f64 * problem.stock[stock].unit_area);
        self.available_stock().map(of_stock).sum()
    }
}
