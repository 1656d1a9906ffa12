//! The step of the search that runs ruin and recreate.

use super::exchange::{Context, Portion, usual_area};
use super::{ruin::Packing, target, tree::Tree};
use crate::clock::Clock;
use crate::problem::{Batch, Demand, area};
use fastrand::Rng;

const MOVES_PER_PIECE: f64 = 100.0;

impl Context<'_> {
    /// Packs the pieces onto ever cheaper sets of sheets. What the last set cannot hold is left to the caller.
    pub fn repack(&self, portion: &Portion, effort: f64, rng: &mut Rng, clock: &Clock) -> Option<Vec<Batch>> {
        let (problem, usual) = (self.problem, usual_area(self.problem, &portion.removed));
        let weights = self.piece_weights(usual);
        let (mut trees, mut fixed) = (Vec::new(), Vec::new());
        for batch in &portion.removed {
            match Tree::of(problem, &batch.pattern, usual) {
                Some(tree) => trees.extend(std::iter::repeat_n(tree, batch.amount as usize)),
                None => fixed.push(batch.clone()),
            }
        }
        let batches = |trees: &[Tree]| {
            let sheets = trees
                .iter()
                .map(|tree| tree.pattern(problem).times(1))
                .filter(|batch| !batch.pattern.pieces.is_empty());
            sheets.chain(fixed.iter().cloned()).collect::<Vec<_>>()
        };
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
