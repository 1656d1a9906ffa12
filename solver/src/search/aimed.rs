//! Aims at a cheaper set of sheets, which may differ from the present one in every sheet. The beam search fills them one
//! by one, and ruin and recreate then looks for room for the pieces that are left.

use super::exchange::{Context, Portion};
use super::sequential::Sequential;
use crate::clock::Clock;
use crate::problem::Batch;
use fastrand::Rng;

const WIDTH: f64 = 10.0;
const PASSES: usize = 4;
/// Large pieces get dearer by up to this power of their area.
const LARGE_FIRST: f64 = 0.25;
/// A piece that a pass leaves out gets dearer by up to this share.
const RAISE: f64 = 0.15;
/// Annealing is tried where no more than this share of the sheets' free area is left out.
const PROMISING: f64 = 0.7;

impl Context<'_> {
    pub fn aimed_fill(&self, portion: &Portion, effort: f64, rng: &mut Rng, clock: &Clock) -> Option<Vec<Batch>> {
        let problem = self.problem;
        let demand = self.on_cheaper_sheets(portion, rng)?;
        let prices = self.pass_prices(portion, LARGE_FIRST * rng.f64());
        let mut sequential = Sequential::new(problem, &demand, prices, (WIDTH * effort) as usize);
        sequential.sheets_tried = 1;
        let mut best = Vec::new();
        let mut least_left = f64::INFINITY;
        for _ in 0..PASSES {
            let batches = sequential.pass(false, rng, clock);
            let rest = demand.clone().after(problem, &batches);
            if rest.is_met() {
                return Some(batches);
            }
            rest.required_items().for_each(|item| sequential.prices[item] *= 1.0 + RAISE * rng.f64());
            if rest.required_area(problem) < least_left {
                least_left = rest.required_area(problem);
                best = batches;
            }
        }
        let free: f64 = best
            .iter()
            .map(|batch| (problem.stock[batch.pattern.stock].unit_area - batch.pattern.covered) * batch.amount as f64)
            .sum();
        if least_left > PROMISING * free {
            return None;
        }
        self.repack(&Portion { removed: best, demand: portion.demand.clone() }, effort, rng, clock)
    }
}
