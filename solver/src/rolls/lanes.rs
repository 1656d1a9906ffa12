//! Chooses the lanes of one run of a given length, within the demand.

use super::{judge, lane_pieces, run_length};
use crate::geometry::{Shape, X, Y};
use crate::problem::{Batch, Demand, Pattern, Problem, Solution, remnants};
use std::sync::Arc;

const MOST_NODES: u32 = 400;
const MOST_OFFERS: usize = 300;
/// The first plan makes runs up from this many items at a time, so its work does not grow with the square of the order.
const WINDOW: usize = 100;
/// It tries runs of these many of the longest pieces, and this many runs in all.
const PIECES_TRIED: [u64; 2] = [1, 50];
const RUNS_TRIED: usize = 32;

/// Lanes of one item that are each worth the same.
struct Offer {
    lane: Shape,
    value: f64,
    lanes: u64,
}

impl Offer {
    fn density(&self) -> f64 {
        self.value / self.lane.size[Y] as f64
    }
}

/// The most valuable knife setting found for a run of `length` on `stock`. Pieces beyond `caps` are worth nothing.
pub fn best_run(
    problem: &Problem,
    stock: usize,
    length: u64,
    items: &[usize],
    prices: &[f64],
    caps: &[u64],
) -> Option<Arc<Pattern>> {
    let width = problem.stock[stock].size[Y];
    let mut offers = Vec::new();
    for &item in items {
        let pieces = |lane: &Shape| lane_pieces(problem, lane, length).min(caps[item]);
        let density = |lane: &Shape| pieces(lane) as f64 / lane.size[Y] as f64;
        let ways = problem.shapes([item]).filter(|lane| lane.size[Y] <= width && pieces(lane) > 0);
        // One way round for each item, so that the caps hold.
        let Some(lane) = ways.max_by(|a, b| density(a).total_cmp(&density(b))) else { continue };
        offers.push(Offer { lane, value: prices[item] * pieces(&lane) as f64, lanes: caps[item] / pieces(&lane) });
        let rest = caps[item] % pieces(&lane);
        if rest > 0 {
            offers.push(Offer { lane, value: prices[item] * rest as f64, lanes: 1 });
        }
    }
    offers.sort_by(|a, b| b.density().total_cmp(&a.density()));
    offers.truncate(MOST_OFFERS);
    let mut search = Search { offers: &offers, chosen: Vec::new(), best: Vec::new(), best_value: 0.0, nodes: 0 };
    search.choose(0, width, problem.most_lanes as u64, 0.0);
    let lanes = search.best.iter().flat_map(|&(lane, count)| std::iter::repeat_n(lane, count as usize));
    judge::setting(problem, stock, lanes)
}

/// What a run yields at these prices, up to `caps`.
pub fn value(problem: &Problem, batch: &Batch, prices: &[f64], caps: &[u64]) -> f64 {
    let of_item = |lanes: &[Shape]| {
        let pieces: u64 = lanes.iter().map(|lane| lane_pieces(problem, lane, batch.amount)).sum();
        prices[lanes[0].item] * pieces.min(caps[lanes[0].item]) as f64
    };
    batch.pattern.lanes.chunk_by(|a, b| a.item == b.item).map(of_item).sum()
}

struct Search<'a> {
    offers: &'a [Offer],
    /// Lanes, and how many of each.
    chosen: Vec<(Shape, u64)>,
    best: Vec<(Shape, u64)>,
    best_value: f64,
    nodes: u32,
}

impl Search<'_> {
    fn choose(&mut self, first: usize, width: i64, lanes: u64, value: f64) {
        self.nodes += 1;
        if value > self.best_value {
            self.best_value = value;
            self.best.clone_from(&self.chosen);
        }
        for (index, offer) in self.offers.iter().enumerate().skip(first).filter(|_| lanes > 0) {
            let lane_width = offer.lane.size[Y];
            for count in (1..=offer.lanes.min(lanes).min((width / lane_width) as u64)).rev() {
                if self.nodes > MOST_NODES || value + offer.density() * width as f64 <= self.best_value {
                    return;
                }
                self.chosen.push((offer.lane, count));
                self.choose(
                    index + 1,
                    width - lane_width * count as i64,
                    lanes - count,
                    value + offer.value * count as f64,
                );
                self.chosen.pop();
            }
        }
    }
}

/// Takes the best run for the cost, holds it until one of its parts is done, and repeats.
pub(super) fn first_plan(problem: &Problem, demand: &Demand) -> Vec<Batch> {
    let mut demand = demand.clone();
    let prices = problem.area_prices();
    let mut waiting: Vec<_> = demand.required_items().collect();
    let mut items = Vec::new();
    let mut batches = Vec::new();
    loop {
        items.retain(|&item| demand.required[item] > 0);
        items.extend(waiting.drain(waiting.len().saturating_sub(WINDOW - items.len())..));
        let lengths = items.iter().map(|&item| problem.items[item].size[X].max(problem.items[item].size[Y]) as u64);
        let Some(longest) = lengths.max() else { return batches };
        let run = |(stock, pieces): (usize, u64)| {
            let on_hand = demand.on_hand(stock);
            let pattern = best_run(problem, stock, (pieces * longest).min(on_hand), &items, &prices, &demand.required)?;
            let until_done = |lane: &Shape| {
                run_length(problem, lane, demand.required[lane.item].div_ceil(pattern.count_of(lane.item)))
            };
            let one_each = pattern.lanes.iter().map(|lane| run_length(problem, lane, 1)).max()?;
            let batch = pattern.times(pattern.lanes.iter().map(until_done).min()?.max(one_each).min(on_hand));
            Some((value(problem, &batch, &prices, &demand.required) / batch.steering_cost(problem), batch))
        };
        let runs =
            demand.available_stock().flat_map(|stock| PIECES_TRIED.map(|pieces| (stock, pieces))).filter_map(run);
        match runs.take(RUNS_TRIED).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, batch)) => {
                demand.take(problem, &batch);
                batches.push(batch);
            }
            None => items.clear(),
        }
    }
}

/// The runs with lanes of optional pieces added in their spare width.
pub(super) fn fill_waste(problem: &Problem, solution: &Solution) -> Vec<Batch> {
    let made = problem.made(&solution.batches);
    let mut left: Vec<_> = problem.items.iter().zip(made).map(|(item, made)| item.most.saturating_sub(made)).collect();
    let mut items: Vec<_> = (0..left.len()).filter(|&item| left[item] > 0).collect();
    let is_owed = remnants::owed_items(problem, &solution.batches, items.iter().copied());
    items.retain(|&item| !is_owed[item]);
    // Ties go to more pieces, so the small ones come first.
    items.sort_by(|&a, &b| {
        let [a, b] = [a, b].map(|item| &problem.items[item]);
        b.worth.total_cmp(&a.worth).then(a.cut_area.total_cmp(&b.cut_area))
    });
    let mut fuller = |batch: &Batch| {
        let stock = batch.pattern.stock;
        let mut lanes = batch.pattern.lanes.clone();
        let mut spare = problem.stock[stock].size[Y] - lanes.iter().map(|lane| lane.size[Y]).sum::<i64>();
        for lane in problem.shapes(items.iter().copied()) {
            let pieces = lane_pieces(problem, &lane, batch.amount);
            while pieces > 0 && left[lane.item] > 0 && lane.size[Y] <= spare && lanes.len() < problem.most_lanes {
                lanes.push(lane);
                spare -= lane.size[Y];
                left[lane.item] = left[lane.item].saturating_sub(pieces);
            }
        }
        judge::setting(problem, stock, lanes).as_ref().unwrap_or(&batch.pattern).times(batch.amount)
    };
    solution.batches.iter().rev().map(&mut fuller).collect()
}
