//! The steps of the search that run ruin and recreate.

use super::exchange::{Context, Portion, usual_area};
use super::{ruin::Packing, target, tree::Tree};
use crate::clock::Clock;
use crate::problem::{Batch, Demand, Item, Problem, Solution, area};
use fastrand::Rng;

const MOVES_PER_PIECE: f64 = 100.0;
/// Optional pieces that are tried besides those already laid. Each one slows every move.
const MOST_CANDIDATES: usize = 12;
/// Short runs, each with other candidates, find more than one long run.
const ENRICHING_RUNS: usize = 6;

impl Context<'_> {
    /// Packs the pieces onto ever cheaper sets of sheets. What the last set cannot hold is left to the caller.
    pub fn repack(&self, portion: &Portion, effort: f64, rng: &mut Rng, clock: &Clock) -> Option<Vec<Batch>> {
        let (problem, usual) = (self.problem, usual_area(self.problem, &portion.removed));
        let weights = self.piece_weights(usual);
        let (mut trees, fixed) = trees_of(problem, &portion.removed, usual);
        let batches = |trees: &[Tree]| batches_of(problem, trees, &fixed);
        let pieces: usize = trees.iter().map(|tree| tree.items().count()).sum();
        let (mut moves, mut packed) = ((MOVES_PER_PIECE * effort * pieces.min(400) as f64) as u64, None);
        loop {
            let rest = portion.demand.clone().after(problem, &batches(&trees));
            let missing =
                rest.required.iter().enumerate().flat_map(|(item, &n)| std::iter::repeat_n(item, n.min(20) as usize));
            let mut loose: Vec<_> = missing.take(200).collect();
            if loose.is_empty() {
                self.aim_lower(&mut trees, &rest, usual, &mut loose, rng)?;
            }
            let mut packing = Packing::new(problem, &weights, trees, loose);
            moves = moves.saturating_sub(1 + packing.anneal(moves, rng, clock));
            if !packing.loose.is_empty() {
                return packed.or_else(|| Some(batches(&packing.trees)));
            }
            trees = packing.trees;
            trees.retain(|tree| tree.items().next().is_some());
            packed = Some(batches(&trees));
            if moves == 0 || trees.is_empty() || clock.expired() {
                return packed;
            }
        }
    }

    /// Packs the required pieces alone. Where that saves stock, the optional ones go into what is left of it.
    pub fn repack_required(&self, portion: &Portion, effort: f64, rng: &mut Rng, clock: &Clock) -> Option<Vec<Batch>> {
        let (problem, demand) = (self.problem, &portion.demand);
        let of = |removed| Portion { removed, demand: demand.clone() };
        let required = Solution::within(problem, portion.removed.clone(), |item| demand.required[item]);
        let mut batches = self.repack(&of(required.batches), effort, rng, clock)?;
        if problem.cost(&batches) >= problem.cost(&portion.removed) || !demand.clone().after(problem, &batches).is_met()
        {
            return None;
        }
        for _ in 0..ENRICHING_RUNS {
            batches = self.enrich(&of(batches.clone()), effort, rng, clock).unwrap_or(batches);
        }
        Some(batches)
    }

    /// Lays more optional pieces on the same sheets, or better ones.
    pub fn enrich(&self, portion: &Portion, effort: f64, rng: &mut Rng, clock: &Clock) -> Option<Vec<Batch>> {
        let (problem, usual) = (self.problem, usual_area(self.problem, &portion.removed));
        let (trees, fixed) = trees_of(problem, &portion.removed, usual);
        let rest = portion.demand.clone().after(problem, &portion.removed);
        let copies = |item: usize, count: u64| std::iter::repeat_n(item, count.min(20) as usize);
        let optional =
            rest.wanted_items().flat_map(|item| copies(item, (rest.wanted[item] - rest.required[item]).min(2)));
        let mut ranked: Vec<_> =
            optional.map(|item| (problem.items[item].worth_per_area() * (1.0 + 0.4 * rng.f64()), item)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.truncate(rng.usize(MOST_CANDIDATES / 4..=MOST_CANDIDATES));
        let rate = problem.items[ranked.first()?.1].worth_per_area();
        let missing = rest.wanted_items().flat_map(|item| copies(item, rest.required[item])).take(200);
        let loose: Vec<_> = missing.chain(ranked.iter().map(|&(_, item)| item)).collect();

        let mut held = problem.made(&portion.removed);
        loose.iter().for_each(|&item| held[item] += 1);
        let spare: Vec<_> =
            held.iter().zip(&portion.demand.required).map(|(held, &n)| held.saturating_sub(n)).collect();
        let worth = |(item, &spare): (&Item, _)| if spare > 0 { item.worth / rate } else { area(item.size) };
        let weights: Vec<_> = problem.items.iter().zip(&spare).map(|entry| (worth(entry) / usual) as f32).collect();
        let moves = 0.5 * MOVES_PER_PIECE * effort * held.iter().sum::<u64>().min(100) as f64;
        let mut packing = Packing::new(problem, &weights, trees, loose);
        packing.spare = &spare;
        packing.anneal(moves as u64, rng, clock);
        Some(batches_of(problem, &packing.trees, &fixed))
    }

    pub fn piece_weights(&self, usual_area: f64) -> Vec<f32> {
        let usual = usual_area * self.problem.rate();
        self.weights.iter().map(|weight| (weight / usual) as f32).collect()
    }

    /// Swaps sheets for cheaper ones or, where none would do, empties the emptiest so as to lighten it.
    fn aim_lower(
        &self,
        trees: &mut Vec<Tree>,
        rest: &Demand,
        usual: f64,
        loose: &mut Vec<usize>,
        rng: &mut Rng,
    ) -> Option<()> {
        let problem = self.problem;
        let covered = |tree: &Tree| tree.items().map(|item| area(problem.items[item].size)).sum::<f64>();
        trees.first()?;
        trees.sort_by_cached_key(|tree| (1e6 * covered(tree) / problem.unit_area(tree.stock)) as u64);
        let sheets: Vec<_> = trees.iter().map(|tree| tree.stock).collect();
        let swap = target::cheaper(problem, &sheets, &rest.supply, trees.iter().map(covered).sum(), rng);
        let target::Swap { dropped, added } = swap.unwrap_or(target::Swap { dropped: vec![0], added: Vec::new() });
        let mut old: Vec<_> = dropped.iter().rev().map(|&sheet| trees.remove(sheet)).collect();
        for stock in added {
            let (size, axes) = (problem.stock[stock].size, problem.rules.first_axes());
            // A sheet keeps as much of an old layout as fits it.
            let mut tree = if old.is_empty() {
                Tree::empty(problem, stock, axes[rng.usize(..axes.len())], usual)
            } else {
                old.remove(0)
            };
            tree.move_to(problem, stock, size, rng, loose);
            trees.push(tree);
        }
        loose.extend(old.iter().flat_map(Tree::items));
        Some(())
    }
}

/// A tree for each sheet, and the batches whose layout has none.
fn trees_of(problem: &Problem, batches: &[Batch], usual: f64) -> (Vec<Tree>, Vec<Batch>) {
    let (mut trees, mut fixed) = (Vec::new(), Vec::new());
    for batch in batches {
        match Tree::of(problem, &batch.pattern, usual) {
            Some(tree) => trees.extend(std::iter::repeat_n(tree, batch.amount as usize)),
            None => fixed.push(batch.clone()),
        }
    }
    (trees, fixed)
}

fn batches_of(problem: &Problem, trees: &[Tree], fixed: &[Batch]) -> Vec<Batch> {
    let sheets = trees.iter().map(|tree| tree.pattern(problem).times(1));
    sheets.filter(|batch| !batch.pattern.pieces.is_empty()).chain(fixed.iter().cloned()).collect()
}
