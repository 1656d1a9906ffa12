//! The steps of the search that run ruin and recreate.

use super::exchange::{Context, Portion};
use super::ruin::{Filling, Packing};
use super::target;
use super::tree::Tree;
use crate::clock::Clock;
use crate::problem::{Batch, Demand, Item, Problem, Solution};
use fastrand::Rng;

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

impl Context<'_> {
    /// Packs the pieces onto ever cheaper sets of sheets. What the last set cannot hold is left to the caller.
    pub fn repack(
        &self,
        portion: &Portion,
        filling: Filling,
        effort: f64,
        rng: &mut Rng,
        clock: &Clock,
    ) -> Option<Vec<Batch>> {
        let problem = self.problem;
        let tuning = &problem.tuning.ruin;
        let (mut trees, fixed) = trees_of(problem, &portion.removed);
        let pieces = trees.iter().flat_map(Tree::items).count();
        let slowness = (pieces as f64 / trees.len().max(1) as f64 / tuning.pieces_in_a_quick_tree).max(1.0);
        let mut moves = (tuning.moves_per_piece * effort * pieces.min(MOST_PIECES_COUNTED) as f64 / slowness) as u64;
        let demand = portion.demand.clone().after(problem, &fixed);
        let mut loose = missing(&portion.demand.clone().after(problem, &portion.removed));
        let mut filling = filling;
        let mut packed = None;
        loop {
            if loose.is_empty() {
                let boldness = if filling == Filling::Kept { 0.0 } else { tuning.boldest_step * rng.f64() / effort };
                self.aim_lower(&mut trees, &demand, boldness, &mut loose, rng)?;
            }
            let mut packing = Packing::new(problem, trees, loose);
            if filling == Filling::Kept {
                let usual = packing.usual_area * self.rate;
                packing.weights = self
                    .weights
                    .iter()
                    .map(|weight| (weight / usual).powf(tuning.large_first_when_kept) as f32)
                    .collect();
            }
            moves = moves.saturating_sub(1 + packing.pack(filling, moves, rng, clock));
            let batches = || Some(packing.sheets().chain(fixed.iter().cloned()).collect());
            if !packing.loose.is_empty() {
                return packed.or_else(batches);
            }
            packed = batches();
            trees = packing.trees;
            trees.retain(|tree| !tree.is_empty());
            loose = Vec::new();
            filling = Filling::Kept;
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
        let mut batches = self.repack(&of(required.batches), Filling::Kept, effort, rng, clock)?;
        let saves_stock = problem.steering_cost(&batches) < problem.steering_cost(&portion.removed);
        if !saves_stock || !demand.clone().after(problem, &batches).is_met() {
            return None;
        }
        for _ in 0..problem.tuning.ruin.enriching_runs {
            batches = self.enrich(&of(batches.clone()), effort, rng, clock).unwrap_or(batches);
        }
        Some(batches)
    }

    /// Lays more optional pieces on the same sheets, or better ones.
    pub fn enrich(&self, portion: &Portion, effort: f64, rng: &mut Rng, clock: &Clock) -> Option<Vec<Batch>> {
        let problem = self.problem;
        let tuning = &problem.tuning.ruin;
        let (trees, fixed) = trees_of(problem, &portion.removed);
        let rest = portion.demand.clone().after(problem, &portion.removed);
        let copies = |item: usize| {
            std::iter::repeat_n(item, (rest.wanted[item] - rest.required[item]).min(CANDIDATES_PER_ITEM) as usize)
        };
        let with_rank =
            |item: usize| (problem.items[item].worth_per_area() * (1.0 + tuning.candidate_noise * rng.f64()), item);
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
        let moves = tuning.enriching_moves_per_piece
            * effort
            * held.iter().sum::<u64>().min(MOST_PIECES_COUNTED_TO_ENRICH) as f64;
        let mut packing = Packing::new(problem, trees, loose);
        let usual = packing.usual_area;
        packing.weights = problem.items.iter().zip(&spare).map(|entry| (worth(entry) / usual) as f32).collect();
        packing.spare = &spare;
        packing.fit(moves as u64, rng, clock);
        Some(packing.sheets().chain(fixed).collect())
    }

    /// Swaps sheets for cheaper ones or, where none would do, empties the emptiest so as to lighten it.
    fn aim_lower(
        &self,
        trees: &mut Vec<Tree>,
        demand: &Demand,
        boldness: f64,
        loose: &mut Vec<usize>,
        rng: &mut Rng,
    ) -> Option<()> {
        let problem = self.problem;
        trees.first()?;
        trees.sort_by_cached_key(|tree| (tree.covered() / problem.stock[tree.stock].unit_area).to_bits());
        let sheets: Vec<_> = trees.iter().map(|tree| tree.stock).collect();
        let mut added =
            target::cheaper(problem, &sheets, demand, boldness, rng).unwrap_or_else(|| sheets[1..].to_vec());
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
            let mut tree = dropped.pop().unwrap_or_else(|| Tree::empty(problem, stock, axis));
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
fn trees_of(problem: &Problem, batches: &[Batch]) -> (Vec<Tree>, Vec<Batch>) {
    let mut trees = Vec::new();
    let mut fixed = Vec::new();
    for batch in batches {
        let is_small = batch.pattern.piece_count() <= MOST_PIECES_PER_TREE;
        match is_small.then(|| Tree::of(problem, &batch.pattern)).flatten() {
            Some(tree) => trees.extend(std::iter::repeat_n(tree, batch.amount as usize)),
            None => fixed.push(batch.clone()),
        }
    }
    (trees, fixed)
}
