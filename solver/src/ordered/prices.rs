//! What each item is expected to cost, with the waste that it brings. An awkward piece that costs more is laid sooner,
//! while there are still others to lay around it.

use crate::problem::{Problem, Solution};

/// At first, large pieces are dearer by this power of their area.
const LARGE_FIRST: f64 = 0.02;
/// A price moves by this share of the way to what the item's pieces took in a plan.
const LEARNING_RATE: f64 = 0.15;
/// No strip makes its pieces dearer than this factor of the mean.
const DEAREST_STRIP: f64 = 1.5;

pub struct Prices {
    by_area: Vec<f64>,
    factors: Vec<f64>,
    /// What the last plan cost, against its pieces' prices by area.
    level: f64,
}

impl Prices {
    pub fn new(problem: &Problem) -> Prices {
        let factors = problem.items.iter().map(|item| item.area().powf(LARGE_FIRST)).collect();
        let mut prices = Prices { by_area: problem.area_prices(), factors, level: 1.0 };
        prices.normalise(problem);
        prices
    }

    pub fn current(&self) -> Vec<f64> {
        self.by_area.iter().zip(&self.factors).map(|(price, factor)| self.level * price * factor).collect()
    }

    /// Each strip's share of its sheet is spread over its pieces by their prices. The last sheet's free end is left out.
    pub fn learn(&mut self, problem: &Problem, solution: &Solution) {
        let prices = self.current();
        let mut paid = vec![0.0; prices.len()];
        for (place, batch) in solution.batches.iter().enumerate() {
            let Some(axis) = batch.pattern.sawn.as_ref().map(|sawn| sawn.tree.first_axis) else { continue };
            let layout = problem.layout_of(&batch.pattern);
            let room = problem.stock[batch.pattern.stock].size;
            let length = if place + 1 == solution.batches.len() { room[axis] } else { layout.size()[axis] };
            let cost_per_length = batch.steering_cost(problem) / length as f64;
            let sheet_factor = cost_per_length * layout.size()[axis] as f64 / batch.value(&prices);
            for strip in layout.slabs(axis) {
                let mut value = 0.0;
                strip.visit(&mut |piece| value += prices[piece.item] * batch.amount as f64);
                let factor = cost_per_length * strip.size()[axis] as f64 / value;
                let factor = (factor + 0.0 * (sheet_factor - factor)).min(DEAREST_STRIP);
                strip.visit(&mut |piece| paid[piece.item] += factor * prices[piece.item] * batch.amount as f64);
            }
        }
        let made = problem.made(&solution.batches);
        let by_area: f64 = made.iter().zip(&self.by_area).map(|(&made, price)| made as f64 * price).sum();
        self.level = if by_area > 0.0 { paid.iter().sum::<f64>() / by_area } else { self.level };
        for item in (0..made.len()).filter(|&item| made[item] > 0) {
            let factor = paid[item] / made[item] as f64 / (self.level * self.by_area[item]);
            self.factors[item] += LEARNING_RATE * (factor - self.factors[item]);
        }
        self.normalise(problem);
    }

    fn normalise(&mut self, problem: &Problem) {
        let weights =
            || problem.items.iter().zip(&self.by_area).map(|(item, price)| item.wanted().max(1) as f64 * price);
        let mean =
            weights().zip(&self.factors).map(|(weight, factor)| weight * factor).sum::<f64>() / weights().sum::<f64>();
        self.factors.iter_mut().for_each(|factor| *factor /= mean);
    }
}
