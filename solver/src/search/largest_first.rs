//! Packs a cheaper set of sheets from nothing, from the largest piece down. Each piece that finds no place is annealed
//! in before any smaller one is laid, so the large ones settle while the trees are small and quick to change.

use super::exchange::{Context, Portion};
use super::ruin::Packing;
use super::tree::{Style, Tree, insert_at_best_place};
use crate::clock::Clock;
use crate::geometry::{X, Y};
use crate::problem::Batch;
use fastrand::Rng;

const MOST_PIECES: u64 = 1500;
/// For a usual step: the moves for one piece that finds no place, and for all.
const MOVES_PER_PIECE: f64 = 1500.0;
const MOVES: f64 = 15_000.0;
/// It gives up with more pieces left out than this.
const MOST_LOOSE: usize = 4;
/// A piece's rank is its area, raised by up to this power of how long and thin it is.
const THIN_FIRST: f64 = 0.6;

impl Context<'_> {
    pub fn largest_first(&self, portion: &Portion, effort: f64, rng: &mut Rng, clock: &Clock) -> Option<Vec<Batch>> {
        let problem = self.problem;
        let demand =
            self.on_cheaper_sheets(portion, rng).filter(|demand| demand.required.iter().sum::<u64>() <= MOST_PIECES)?;
        let lean = THIN_FIRST * rng.f64();
        let bulk = |size: [i64; 2]| {
            (size[X] as f64 * size[Y] as f64) * (size[X].max(size[Y]) as f64 / size[X].min(size[Y]) as f64).powf(lean)
        };
        let bulks: Vec<_> = problem.items.iter().map(|item| bulk(item.size)).collect();
        let mut pieces: Vec<_> = demand
            .required_items()
            .flat_map(|item| std::iter::repeat_n(item, demand.required[item] as usize))
            .collect();
        pieces.sort_by(|&a, &b| bulks[b].total_cmp(&bulks[a]));
        let style = Style::plain(problem.items[*pieces.first()?].area());
        let mut trees = Vec::new();
        for stock in demand.available_stock() {
            for _ in 0..demand.supply[stock]?.min(pieces.len() as u64) {
                trees.push(Tree::empty(problem, stock, *rng.choice(problem.rules.first_axes())?, &style));
            }
        }
        let mut moves = (MOVES * effort) as u64;
        let mut loose = Vec::new();
        for item in pieces {
            if loose.is_empty() && insert_at_best_place(problem, &mut trees, item) {
                continue;
            }
            loose.push(item);
            if moves == 0 || loose.len() > MOST_LOOSE || clock.expired() {
                return None;
            }
            let style = Style::plain(problem.items[item].area());
            trees.iter_mut().for_each(|tree| tree.restyle(&style));
            let weights: Vec<_> = bulks.iter().map(|bulk| (bulk / bulks[item]) as f32).collect();
            let mut packing = Packing::new(problem, &weights, trees, loose);
            moves -= packing.fit(moves.min((MOVES_PER_PIECE * effort) as u64), rng, clock);
            trees = packing.trees;
            loose = packing.loose;
        }
        loose
            .is_empty()
            .then(|| trees.iter().filter_map(|tree| tree.pattern(problem)).map(|pattern| pattern.times(1)).collect())
    }
}
