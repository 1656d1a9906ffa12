//! Cuts an order sheet by sheet, and corrects the prices between passes: an item that ends up on a poor sheet gets
//! dearer, so that the next pass places it earlier (Belov and Scheithauer 2007, doi:10.1287/ijoc.1050.0132).

use crate::clock::Clock;
use crate::pricing::{beam::Beam, guide::Guide};
use crate::problem::{Batch, Demand, Pattern, Problem};
use fastrand::Rng;
use std::sync::Arc;

/// The beam search sees this many items at a time, so its work does not grow with the order.
const WINDOW: usize = 200;
/// A paced beam that has time to be wide also sees more: this many items for each unit of width, up to a limit.
const WINDOW_PER_WIDTH: usize = 16;
const WIDEST_WINDOW: usize = 1000;
/// The guide is made again when one in this many items of the window has changed.
const GUIDE_TURNOVER: usize = 5;
/// Stock types that are filled for each sheet, to choose the best of.
const SHEETS_TRIED: usize = 6;
/// A paced beam changes its width by one, and by one in this many.
const PACE_DIVISOR: usize = 16;

pub struct Sequential<'a> {
    problem: &'a Problem,
    demand: &'a Demand,
    prices: Vec<f64>,
}

impl<'a> Sequential<'a> {
    pub fn new(problem: &'a Problem, demand: &'a Demand, prices: Vec<f64>) -> Self {
        Sequential { problem, demand, prices }
    }

    /// One pass. It may leave some demand, when the clock or the stock runs out. With `is_paced`, the width of the
    /// beam follows the clock, so that the pass ends with it.
    pub fn pass(&self, mut width: usize, is_paced: bool, rng: &mut Rng, clock: &Clock) -> Vec<Batch> {
        let problem = self.problem;
        let mut demand = self.demand.clone();
        let mut aspired = demand.aspiring(problem);
        let mut waiting: Vec<_> = demand.wanted_items().collect();
        rng.shuffle(&mut waiting);
        waiting.sort_by_key(|&item| (aspired.required[item] > 0, demand.required[item] > 0));
        let mut window = Vec::new();
        let mut batches = Vec::new();
        let mut guide = None;
        let mut changes = 0;
        let mut window_size = WINDOW;
        while !aspired.is_met() && !clock.expired() && demand.available_stock().next().is_some() {
            let seconds_before = clock.seconds_left();
            let area_before = aspired.required_area(problem);
            changes += window.extract_if(.., |item: &mut usize| demand.wanted[*item] == 0).count();
            let vacancies = window_size.saturating_sub(window.len());
            window.extend(waiting.drain(waiting.len().saturating_sub(vacancies)..));
            if GUIDE_TURNOVER * changes > window.len() {
                guide = None;
                changes = 0;
            }
            let current_guide = guide.get_or_insert_with(|| Guide::for_demand(problem, &window, &demand.wanted));
            let Some(batch) = self.next_batch(&demand, current_guide, &window, width, rng, clock) else {
                if waiting.is_empty() {
                    break;
                }
                window.clear();
                guide = None;
                continue;
            };
            aspired.take(problem, &batch);
            if !demand.gains_by(problem, &batch) {
                break;
            }
            demand.take(problem, &batch);
            batches.push(batch);
            if is_paced && clock.steps.is_none() {
                let area_left = aspired.required_area(problem);
                let seconds_left = clock.seconds_left();
                let is_ahead = (seconds_before - seconds_left) * area_left < seconds_left * (area_before - area_left);
                let change = 1 + width / PACE_DIVISOR;
                width = if is_ahead { width + change } else { (width - change).max(1) };
                window_size = (WINDOW_PER_WIDTH * width).clamp(WINDOW, WIDEST_WINDOW);
            }
        }
        batches
    }

    fn next_batch(
        &self,
        demand: &Demand,
        guide: &Guide,
        items: &[usize],
        width: usize,
        rng: &mut Rng,
        clock: &Clock,
    ) -> Option<Batch> {
        let problem = self.problem;
        let rate = demand.mean_rate(problem, items, &self.prices);
        let mut stock: Vec<_> = demand.available_stock().collect();
        stock.retain(|&stock| items.iter().any(|&item| problem.items[item].fits(problem.stock[stock].size)));
        rng.shuffle(&mut stock);
        stock.sort_by_key(|&stock| !problem.stock[stock].goes_first);
        let mut patterns = Vec::new();
        for book in demand.books_to_try(problem, rng).into_iter().chain(problem.has_books().then_some(1)) {
            let caps: Vec<_> = demand.wanted.iter().map(|wanted| wanted / book).collect();
            let mut beam = Beam::new(problem, guide, items, &self.prices, &caps, book);
            let filled = stock.iter().filter_map(|&stock| beam.fill(stock, rate, width, 1, clock).pop());
            patterns.extend(filled.take(SHEETS_TRIED));
        }
        let merit = |pattern: &Arc<Pattern>| pattern.value(&self.prices) / pattern.cost_within(problem, demand);
        let pattern = patterns.into_iter().max_by(|a, b| merit(a).total_cmp(&merit(b)))?;
        let sheets = pattern.repeats_within(&demand.wanted).min(demand.on_hand(pattern.stock));
        Some(pattern.times(sheets - sheets % pattern.book_within(problem, demand)))
    }

    /// Moves each price towards the share of the stock that the item's pieces took in `batches`.
    pub fn correct(&mut self, batches: &[Batch], rng: &mut Rng) {
        let problem = self.problem;
        let tuning = &problem.tuning.ways;
        let made = problem.made(batches);
        let rate = problem.rate();
        let mut paid = vec![0.0; made.len()];
        for batch @ Batch { pattern, amount } in batches {
            let stock = &problem.stock[pattern.stock];
            let beyond_material = batch.cost(problem) / *amount as f64 - stock.least_cost;
            let factor =
                ((rate * stock.unit_area + beyond_material) / pattern.value(&self.prices)).min(tuning.dearest_step);
            for &(item, count) in &pattern.counts {
                paid[item] += factor * self.prices[item] * (count * amount) as f64;
            }
        }
        for item in (0..made.len()).filter(|&item| made[item] > 0) {
            self.prices[item] +=
                tuning.longest_correction * rng.f64() * (paid[item] / made[item] as f64 - self.prices[item]);
        }
    }
}
