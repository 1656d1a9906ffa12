//! Ruin and recreate on a fixed set of sheets (after Gardeyn and Wauters 2022, doi:10.1016/j.ejor.2021.11.031).
//!
//! A move tears a few subtrees out, and puts the loose pieces back, large ones first, wherever they spoil the least
//! free space. Annealing lowers the weight of the pieces left out, less a reward for large free rectangles.

use super::tree::Tree;
use crate::clock::Clock;
use crate::problem::Problem;
use fastrand::Rng;

/// What a free rectangle of a usual piece's size is worth, and the first temperature, in usual pieces.
const REWARD: f32 = 0.4;
const HEAT: f32 = 0.04;
const MOST_TORN_OUT: usize = 6;
/// How much more a required piece weighs than an optional one.
const REQUIRED_FACTOR: f32 = 3.0;
/// The chance of overlooking a better place for a piece.
const BLINK: f32 = 0.02;

pub struct Packing<'a> {
    problem: &'a Problem,
    /// What it costs to leave out a piece of each item. A usual piece weighs 1.
    weights: &'a [f32],
    /// The pieces of each item that may stay out at that weight. Empty where all pieces are alike in that.
    pub spare: &'a [u64],
    pub trees: Vec<Tree>,
    pub loose: Vec<usize>,
    /// The state before the current move, of the trees that it has touched.
    saved: Vec<Tree>,
    touched: Vec<usize>,
    order: Vec<(f32, usize)>,
}

impl<'a> Packing<'a> {
    pub fn new(problem: &'a Problem, weights: &'a [f32], trees: Vec<Tree>, loose: Vec<usize>) -> Self {
        Packing {
            problem,
            weights,
            spare: &[],
            saved: trees.clone(),
            trees,
            loose,
            touched: Vec::new(),
            order: Vec::new(),
        }
    }

    fn loose_weight(&self) -> f32 {
        self.loose.iter().enumerate().map(|(place, &item)| self.weight(item, &self.loose[..place])).sum()
    }

    /// What it costs to leave out one more piece of the item, after `others`.
    #[inline]
    fn weight(&self, item: usize, others: &[usize]) -> f32 {
        match self.spare.get(item) {
            Some(&spare) if others.iter().filter(|&&other| other == item).count() as u64 >= spare => {
                REQUIRED_FACTOR * self.weights[item] + 1.0
            }
            _ => self.weights[item],
        }
    }

    /// Makes up to `moves` moves, and ends in the state with the least left out. Returns the moves made.
    pub fn anneal(&mut self, moves: u64, rng: &mut Rng, clock: &Clock) -> u64 {
        self.recreate(f32::INFINITY, rng);
        self.touched.clear();
        // No one setting suits all orders, so each run draws its own around the usual.
        let (reward, heat) = (REWARD * (rng.f32() - 0.5).exp(), HEAT * (2.5 * (rng.f32() - 0.5)).exp());
        let mut weight = self.loose_weight();
        let (mut best, mut loose_before, mut made) = ((weight, self.trees.clone(), self.loose.clone()), Vec::new(), 0);
        while made < moves && !self.loose.is_empty() && !self.trees.is_empty() && (made % 128 != 0 || !clock.expired())
        {
            made += 1;
            loose_before.clone_from(&self.loose);
            let tolerance = -heat * (1.0 - 0.9 * made as f32 / moves as f32) * rng.f32().ln();
            self.ruin(rng);
            let new_weight = self.recreate(weight + tolerance + 1.0, rng);
            let gain: f32 = self.touched.iter().map(|&tree| self.trees[tree].merit - self.saved[tree].merit).sum();
            if self.loose.is_empty() || new_weight - weight - reward * gain < tolerance {
                weight = new_weight;
                if weight < best.0 - 1e-5 || self.loose.is_empty() {
                    best.0 = weight;
                    best.1.clone_from(&self.trees);
                    best.2.clone_from(&self.loose);
                }
            } else {
                self.touched.iter().for_each(|&tree| std::mem::swap(&mut self.trees[tree], &mut self.saved[tree]));
                std::mem::swap(&mut self.loose, &mut loose_before);
            }
            self.touched.clear();
        }
        (_, self.trees, self.loose) = best;
        made
    }

    fn touch(&mut self, tree: usize) {
        if !self.touched.contains(&tree) {
            self.touched.push(tree);
            self.saved[tree].clone_from(&self.trees[tree]);
        }
    }

    fn ruin(&mut self, rng: &mut Rng) {
        let (goal, mut tree) = (self.loose.len() + rng.usize(2..=MOST_TORN_OUT), rng.usize(..self.trees.len()));
        for _ in 0..MOST_TORN_OUT {
            self.touch(tree);
            let nodes = self.trees[tree].node_count();
            self.trees[tree].remove(rng.usize(..nodes), &mut self.loose);
            if rng.bool() {
                self.trees[tree].turn_if_bare();
            }
            self.trees[tree].shed(self.problem, rng, &mut self.loose);
            if self.loose.len() >= goal {
                break;
            }
            if rng.bool() {
                tree = rng.usize(..self.trees.len());
            }
        }
    }

    /// Returns the weight left out, or infinity as soon as that passes `limit`.
    fn recreate(&mut self, limit: f32, rng: &mut Rng) -> f32 {
        let (mut order, noise) = (std::mem::take(&mut self.order), rng.f32());
        order.clear();
        let weighed =
            self.loose.iter().enumerate().map(|(place, &item)| (self.weight(item, &self.loose[..place]), item));
        order.extend(weighed.map(|(weight, item)| (weight * (1.0 + noise * rng.f32()), item)));
        self.loose.clear();
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut weight = 0.0;
        for &(_, item) in &order {
            if weight == f32::INFINITY || self.loose.last() == Some(&item) || !self.place(item, rng) {
                weight = Some(weight + self.weight(item, &self.loose))
                    .filter(|&weight| weight <= limit)
                    .unwrap_or(f32::INFINITY);
                self.loose.push(item);
            }
        }
        self.order = order;
        weight
    }

    fn place(&mut self, item: usize, rng: &mut Rng) -> bool {
        let (mut best, mut best_change) = (None, f32::NEG_INFINITY);
        for size in self.problem.items[item].shapes() {
            for (index, tree) in self.trees.iter().enumerate() {
                tree.places(size, |node, change| {
                    if change > best_change
                        && (best.is_none() || rng.f32() >= BLINK)
                        && tree.stays_clear(self.problem, node, size)
                    {
                        (best, best_change) = (Some((index, node, size)), change);
                    }
                });
            }
        }
        let Some((tree, node, size)) = best else { return false };
        self.touch(tree);
        let merit_before = self.trees[tree].merit;
        self.trees[tree].insert(node, item, size);
        debug_assert!((self.trees[tree].merit - merit_before - best_change).abs() <= 1e-3 * (1.0 + merit_before));
        true
    }
}
