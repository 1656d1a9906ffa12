//! The steps of the search that run ruin and recreate.

use super::exchange::{Context, Portion, usual_area};
use super::tree::{Style, Tree};
use super::{ruin::Packing, target};
use crate::clock::Clock;
use crate::problem::{Batch, Demand, Item, Problem, Solution};
use fastrand::Rng;

const MOVES_PER_PIECE: f64 = 100.0;
const ENRICHING_MOVES_PER_PIECE: f64 = 50.0;
/// More pieces than these get no more moves.
const MOST_PIECES_COUNTED: usize = 400;
const MOST_PIECES_COUNTED_TO_ENRICH: u64 = 100;
/// Sheets of more pieces than this are too slow to edit.
const MOST_PIECES_PER_TREE: usize = 2000;
/// Of the missing pieces, a run tries no more than these, of each item and in all.
const MISSING_PER_ITEM: u64 = 20;
const MOST_MISSING: usize = 200;
/// Optional pieces that are tried besides those already laid, of each item and in all. Each one slows every move.
const CANDIDATES_PER_ITEM: u64 = 2;
const FEWEST_CANDIDATES: usize = 3;
const MOST_CANDIDATES: usize = 12;
const CANDIDATE_NOISE: f64 = 0.4;
/// Short runs, each with other candidates, find more than one long run.
const ENRICHING_RUNS: usize = 6;

impl Context<'_> {
    /// Packs the pieces onto ever cheaper sets of sheets. What the last set cannot hold is left to the caller.
    pub fn repack(&self, portion: &Portion, effort: f64, rng: &mut Rng, clock: &Clock) -> Option<Vec<Batch>> {
        let problem = self.problem;
        let usual = usual_area(problem, &portion.removed);
        let style = Style::plain(usual);
        let weights: Vec<_> = self.weights.iter().map(|weight| (weight / (usual * self.rate)) as f32).collect();
        let (mut trees, fixed) = trees_of(problem, &portion.removed, &style);
        let pieces: usize = trees.iter().map(|tree| tree.items().count()).sum();
        let mut moves = (MOVES_PER_PIECE * effort * pieces.min(MOST_PIECES_COUNTED) as f64) as u64;
        let demand = portion.demand.clone().after(problem, &fixed);
        let mut packed = None;
        loop {
            let mut loose = missing(&demand.clone().after(problem, &batches_of(problem, &trees, &[])));
            if loose.is_empty() {
                self.aim_lower(&mut trees, &demand, &style, &mut loose, rng)?;
            }
            let mut packing = Packing::new(problem, &weights, trees, loose);
            moves = moves.saturating_sub(1 + packing.fit(moves, rng, clock));
            if !packing.loose.is_empty() {
                return packed.or_else(|| Some(batches_of(problem, &packing.trees, &fixed)));
            }
            trees = packing.trees;
            trees.retain(|tree| tree.items().next().is_some());
            packed = Some(batches_of(problem, &trees, &fixed));
            if moves == 0 || trees.is_empty() || clock.expired() {
                return packed;
            }
        }
    }

    /// Packs the required pieces alone. Where that saves stock, the optional ones go into what is left of it.
    pub fn repack_required(&self, portion: &Portion, effort: f64, rng: &mut Rng, clock: &Clock) -> Option<Vec<Batch>> {
        let problem = self.problem;
        let demand = &portion.demand;
        let of = |removed| Portion { removed, demand: demand.clone() };
        let required = Solution::within(problem, portion.removed.clone(), &demand.required);
        let mut batches = self.repack(&of(required.batches), effort, rng, clock)?;
        let saves_stock = problem.steering_cost(&batches) < problem.steering_cost(&portion.removed);
        if !saves_stock || !demand.clone().after(problem, &batches).is_met() {
            return None;
        }
        for _ in 0..ENRICHING_RUNS {
            batches = self.enrich(&of(batches.clone()), effort, rng, clock).unwrap_or(batches);
        }
        Some(batches)
    }

    /// Lays more optional pieces on the same sheets, or better ones.
    pub fn enrich(&self, portion: &Portion, effort: f64, rng: &mut Rng, clock: &Clock) -> Option<Vec<Batch>> {
        let problem = self.problem;
        let usual = usual_area(problem, &portion.removed);
        let (trees, fixed) = trees_of(problem, &portion.removed, &Style::plain(usual));
        let rest = portion.demand.clone().after(problem, &portion.removed);
        let copies = |item: usize| {
            std::iter::repeat_n(item, (rest.wanted[item] - rest.required[item]).min(CANDIDATES_PER_ITEM) as usize)
        };
        let with_rank =
            |item: usize| (problem.items[item].worth_per_area() * (1.0 + CANDIDATE_NOISE * rng.f64()), item);
        let mut ranked: Vec<_> = rest.wanted_items().flat_map(copies).map(with_rank).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.truncate(rng.usize(FEWEST_CANDIDATES..=MOST_CANDIDATES));
        let rate = problem.items[ranked.first()?.1].worth_per_area();
        let loose: Vec<_> = missing(&rest).into_iter().chain(ranked.iter().map(|&(_, item)| item)).collect();

        let mut held = problem.made(&portion.removed);
        loose.iter().for_each(|&item| held[item] += 1);
        let spare: Vec<_> =
            held.iter().zip(&portion.demand.required).map(|(held, &n)| held.saturating_sub(n)).collect();
        let worth = |(item, &spare): (&Item, _)| if spare > 0 { item.worth / rate } else { item.area() };
        let weights: Vec<_> = problem.items.iter().zip(&spare).map(|entry| (worth(entry) / usual) as f32).collect();
        let moves =
            ENRICHING_MOVES_PER_PIECE * effort * held.iter().sum::<u64>().min(MOST_PIECES_COUNTED_TO_ENRICH) as f64;
        let mut packing = Packing::new(problem, &weights, trees, loose);
        packing.spare = &spare;
        packing.fit(moves as u64, rng, clock);
        Some(batches_of(problem, &packing.trees, &fixed))
    }

    /// Swaps sheets for cheaper ones or, where none would do, empties the emptiest so as to lighten it.
    fn aim_lower(
        &self,
        trees: &mut Vec<Tree>,
        demand: &Demand,
        style: &Style,
        loose: &mut Vec<usize>,
        rng: &mut Rng,
    ) -> Option<()> {
        let problem = self.problem;
        trees.first()?;
        trees.sort_by_cached_key(|tree| (tree.covered() / problem.stock[tree.stock].unit_area).to_bits());
        let sheets: Vec<_> = trees.iter().map(|tree| tree.stock).collect();
        let mut added = target::cheaper(problem, &sheets, demand, rng).unwrap_or_else(|| sheets[1..].to_vec());
        // The fullest sheets that are in the new set stay as they are.
        trees.reverse();
        let is_dropped = |tree: &mut Tree| {
            added.iter().position(|&stock| stock == tree.stock).map(|place| added.swap_remove(place)).is_none()
        };
        let mut dropped: Vec<_> = trees.extract_if(.., is_dropped).collect();
        dropped.reverse();
        for stock in added {
            // A sheet keeps as much of an old layout as fits it.
            let axis = *rng.choice(problem.rules.first_axes())?;
            let mut tree = dropped.pop().unwrap_or_else(|| Tree::empty(problem, stock, axis, style));
            tree.move_to(problem, stock, problem.stock[stock].size, rng, loose);
            trees.push(tree);
        }
        loose.extend(dropped.iter().flat_map(Tree::items));
        Some(())
    }
}

fn missing(demand: &Demand) -> Vec<usize> {
    let copies = |item: usize| std::iter::repeat_n(item, demand.required[item].min(MISSING_PER_ITEM) as usize);
    demand.required_items().flat_map(copies).take(MOST_MISSING).collect()
}

/// A tree for each sheet, and the batches whose layout has none.
fn trees_of(problem: &Problem, batches: &[Batch], style: &Style) -> (Vec<Tree>, Vec<Batch>) {
    let mut trees = Vec::new();
    let mut fixed = Vec::new();
    for batch in batches {
        let is_small = batch.pattern.piece_count() <= MOST_PIECES_PER_TREE;
        match is_small.then(|| Tree::of(problem, &batch.pattern, style)).flatten() {
            Some(tree) => trees.extend(std::iter::repeat_n(tree, batch.amount as usize)),
            None => fixed.push(batch.clone()),
        }
    }
    (trees, fixed)
}

fn batches_of(problem: &Problem, trees: &[Tree], fixed: &[Batch]) -> Vec<Batch> {
    let sheets = trees.iter().filter_map(|tree| tree.pattern(problem)).map(|pattern| pattern.times(1));
    sheets.chain(fixed.iter().cloned()).collect()
}
