//! Chooses the lanes of one run of a given length, within the demand.

use super::{Batch, Demand, Pair, Pattern, Piece, Problem, Shape, X, Y};
use std::sync::Arc;

const MOST_NODES: u32 = 400;

/// Lanes of one item that are each worth the same.
struct Offer {
    item: usize,
    size: Pair,
    value: f64,
    lanes: u64,
}

/// The most valuable knife setting found for a run of `length` on `stock`. Pieces beyond `caps` are worth nothing.
pub fn best_run(
    problem: &Problem,
    stock: usize,
    length: u64,
    items: &[usize],
    prices: &[f64],
    caps: &[u64],
) -> Arc<Pattern> {
    let width = problem.stock[stock].size[Y];
    let mut offers = Vec::new();
    for &item in items {
        let pieces = |size: Pair| problem.lane_pieces(&Piece { item, at: [0, 0], size }, length).min(caps[item]);
        let shapes = problem.items[item].shapes().filter(|&size| size[Y] <= width && pieces(size) > 0);
        // One way round for each item, so that the caps hold.
        let Some(size) =
            shapes.max_by(|&a, &b| (pieces(a) as f64 / a[Y] as f64).total_cmp(&(pieces(b) as f64 / b[Y] as f64)))
        else {
            continue;
        };
        let (full, rest) = (caps[item] / pieces(size), caps[item] % pieces(size));
        offers.push(Offer { item, size, value: prices[item] * pieces(size) as f64, lanes: full });
        offers.extend((rest > 0).then_some(Offer { item, size, value: prices[item] * rest as f64, lanes: 1 }));
    }
    offers.sort_by(|a, b| (b.value / b.size[Y] as f64).total_cmp(&(a.value / a.size[Y] as f64)));
    offers.truncate(300);
    let mut search = Search { offers: &offers, chosen: Vec::new(), best: (0.0, Vec::new()), nodes: 0 };
    search.choose(0, width, problem.lanes.unwrap_or(usize::MAX) as u64, 0.0);
    let lanes = search
        .best
        .1
        .iter()
        .flat_map(|&(offer, lanes)| std::iter::repeat_n((offers[offer].item, offers[offer].size), lanes as usize));
    Pattern::run(stock, lanes)
}

/// What a run yields at these prices, up to `caps`.
pub fn value(problem: &Problem, batch: &Batch, prices: &[f64], caps: &[u64]) -> f64 {
    let of_item = |lanes: &[Piece]| {
        let pieces: u64 = lanes.iter().map(|lane| problem.lane_pieces(lane, batch.amount)).sum();
        prices[lanes[0].item] * pieces.min(caps[lanes[0].item]) as f64
    };
    batch.pattern.pieces.chunk_by(|a, b| a.item == b.item).map(of_item).sum()
}

struct Search<'a> {
    offers: &'a [Offer],
    chosen: Vec<(usize, u64)>,
    best: (f64, Vec<(usize, u64)>),
    nodes: u32,
}

impl Search<'_> {
    fn choose(&mut self, first: usize, width: i64, lanes: u64, value: f64) {
        self.nodes += 1;
        if value > self.best.0 {
            self.best = (value, self.chosen.clone());
        }
        for (index, offer) in self.offers.iter().enumerate().skip(first).filter(|_| lanes > 0) {
            for count in (1..=offer.lanes.min(lanes).min((width / offer.size[Y]) as u64)).rev() {
                if self.nodes > MOST_NODES || value + offer.value * width as f64 / offer.size[Y] as f64 <= self.best.0 {
                    return;
                }
                self.chosen.push((index, count));
                self.choose(
                    index + 1,
                    width - offer.size[Y] * count as i64,
                    lanes - count,
                    value + offer.value * count as f64,
                );
                self.chosen.pop();
            }
        }
    }
}

/// Takes the best run for the cost, holds it until one of its parts is done, and repeats. It stops only when no
/// required piece fits any roll that is left.
pub(super) fn first_plan(problem: &Problem, demand: &Demand) -> Vec<Batch> {
    /// Runs are made up from this many items at a time, so the work does not grow with the square of the order.
    const WINDOW: usize = 100;
    let (mut demand, prices, mut batches) = (demand.clone(), problem.area_prices(), Vec::new());
    let mut waiting: Vec<_> = (0..prices.len()).filter(|&item| demand.required[item] > 0).collect();
    let mut items = Vec::new();
    loop {
        items.retain(|&item| demand.required[item] > 0);
        items.extend(waiting.drain(waiting.len().saturating_sub(WINDOW - items.len())..));
        let lengths = items.iter().map(|&item| problem.items[item].size[X].max(problem.items[item].size[Y]) as u64);
        let Some(longest) = lengths.max() else { return batches };
        let runs =
            demand.available_stock().flat_map(|stock| [(stock, 1), (stock, 50)]).filter_map(|(stock, pieces)| {
                let pattern = best_run(
                    problem,
                    stock,
                    (pieces * longest).min(demand.on_hand(stock)),
                    &items,
                    &prices,
                    &demand.required,
                );
                let lanes_of =
                    |item: usize| pattern.counts.iter().find(|entry| entry.0 == item).map_or(1, |entry| entry.1);
                let until_done =
                    |lane: &Piece| problem.run_length(lane, demand.required[lane.item].div_ceil(lanes_of(lane.item)));
                let one_each = pattern.pieces.iter().map(|lane| problem.run_length(lane, 1)).max()?;
                let batch = pattern
                    .times(pattern.pieces.iter().map(until_done).min()?.max(one_each).min(demand.on_hand(stock)));
                Some((value(problem, &batch, &prices, &demand.required) / problem.cost([&batch]), batch))
            });
        match runs.take(32).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, batch)) => {
                demand.take(problem, &batch);
                batches.push(batch);
            }
            None => items.clear(),
        }
    }
}

/// The run with lanes of `items` added in its spare width, up to the pieces that are `left`.
pub fn with_more_lanes(problem: &Problem, batch: Batch, items: &[usize], left: &mut [u64]) -> Batch {
    let mut lanes: Vec<_> = batch.pattern.pieces.iter().map(|lane| (lane.item, lane.size)).collect();
    let mut spare = problem.stock[batch.pattern.stock].size[Y] - lanes.iter().map(|lane| lane.1[Y]).sum::<i64>();
    for Shape { item, size } in problem.shapes(items.iter().copied()) {
        let pieces = problem.lane_pieces(&Piece { item, at: [0, 0], size }, batch.amount);
        while pieces > 0 && left[item] > 0 && size[Y] <= spare && Some(lanes.len()) < problem.lanes {
            lanes.push((item, size));
            (spare, left[item]) = (spare - size[Y], left[item].saturating_sub(pieces));
        }
    }
    Pattern::run(batch.pattern.stock, lanes).times(batch.amount)
}
