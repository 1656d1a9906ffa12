//! Cuts an order sheet by sheet, and corrects the prices between passes: an item that ends up on a poor sheet gets
//! dearer, so that the next pass places it earlier (Belov and Scheithauer 2007, doi:10.1287/ijoc.1050.0132).

use crate::clock::Clock;
use crate::pricing::{beam::Beam, guide::Guide};
use crate::problem::{Batch, Demand, Problem, area};
use fastrand::Rng;

/// The beam search sees at most this many items at a time, so its work does not grow with the order.
const WINDOW: usize = 200;
const SHEETS_TRIED: usize = 6;
/// The nearly empty last sheet must not make its items dearer than this factor.
const DEAREST_STEP: f64 = 1.5;

pub struct Sequential<'a> {
    pub problem: &'a Problem,
    pub demand: &'a Demand,
    pub prices: Vec<f64>,
    pub width: usize,
}

impl Sequential<'_> {
    /// One pass. It may leave some demand, when the clock or the stock runs out. With `paced`, the width of the
    /// beam follows the clock, so that the pass ends with it.
    pub fn pass(&mut self, paced: bool, rng: &mut Rng, clock: &Clock) -> Vec<Batch> {
        let (problem, mut demand, mut aspired) =
            (self.problem, self.demand.clone(), self.demand.aspiring(self.problem));
        let mut waiting: Vec<_> = demand.wanted_items().collect();
        rng.shuffle(&mut waiting);
        waiting.sort_by_key(|&item| (aspired.required[item] > 0, demand.required[item] > 0));
        let (mut window, mut batches, mut guide, mut changes) = (Vec::new(), Vec::new(), None, 0);
        while !aspired.is_met() && !clock.expired() {
            let (before, seconds_before, area_before) =
                (window.len(), clock.seconds_left(), aspired.required_area(problem));
            window.retain(|&item| demand.wanted[item] > 0);
            changes += before - window.len();
            window.extend(waiting.drain(waiting.len().saturating_sub(WINDOW - window.len())..));
            if guide.is_none() || 5 * changes > window.len() {
                (guide, changes) = (Some(Guide::for_demand(problem, &window, &demand.wanted)), 0);
            }
            let Some(batch) = guide.as_ref().and_then(|guide| self.next_batch(&demand, guide, &window, rng, clock))
            else {
                if waiting.is_empty() {
                    break;
                }
                (window, guide) = (Vec::new(), None);
                continue;
            };
            aspired.take(problem, &batch);
            if !demand.gains_by(problem, &batch) {
                break;
            }
            demand.take(problem, &batch);
            batches.push(batch);
            if paced && clock.steps.is_none() {
                let (area_left, seconds_left) = (aspired.required_area(problem), clock.seconds_left());
                let is_ahead = (seconds_before - seconds_left) * area_left < seconds_left * (area_before - area_left);
                self.width =
                    if is_ahead { self.width + 1 + self.width / 16 } else { (self.width - 1 - self.width / 16).max(1) };
            }
        }
        batches
    }

    fn next_batch(
        &self,
        demand: &Demand,
        guide: &Guide,
        items: &[usize],
        rng: &mut Rng,
        clock: &Clock,
    ) -> Option<Batch> {
        let problem = self.problem;
        let total =
            |of: &dyn Fn(usize) -> f64| items.iter().map(|&item| demand.wanted[item] as f64 * of(item)).sum::<f64>();
        let rate = total(&|item| self.prices[item]) / total(&|item| area(problem.items[item].size));
        let mut stock: Vec<_> = demand.available_stock().collect();
        stock.retain(|&stock| items.iter().any(|&item| problem.holds(stock, item)));
        rng.shuffle(&mut stock);
        stock.sort_by_key(|&stock| !problem.stock[stock].is_remnant);
        let mut beam = Beam::new(problem, guide, items, &self.prices, &demand.wanted);
        let patterns = stock.into_iter().filter_map(|stock| beam.fill(stock, rate, self.width, 1, clock).pop());
        let merits = patterns.take(SHEETS_TRIED).map(|p| (p.value(&self.prices) / problem.stock[p.stock].cost, p));
        let (_, pattern) = merits.max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(pattern.times(pattern.repeats_within(&demand.wanted).min(demand.on_hand(pattern.stock))))
    }

    /// Moves each price towards the share of the stock that the item's pieces took in `batches`.
    pub fn correct(&mut self, batches: &[Batch], rng: &mut Rng) {
        let (problem, made) = (self.problem, self.problem.made(batches));
        let mut paid = vec![0.0; made.len()];
        for Batch { pattern, amount } in batches {
            let rate = problem.rate() * problem.unit_area(pattern.stock) / pattern.value(&self.prices);
            let rate = rate.min(DEAREST_STEP);
            pattern.counts.iter().for_each(|&(item, n)| paid[item] += rate * self.prices[item] * (n * amount) as f64);
        }
        for item in (0..made.len()).filter(|&item| made[item] > 0) {
            let step = 0.3 * rng.f64();
            self.prices[item] += step * (paid[item] / made[item] as f64 - self.prices[item]);
        }
    }
}
