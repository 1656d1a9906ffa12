//! Ruin and recreate on a fixed set of sheets (after Gardeyn and Wauters 2022, doi:10.1016/j.ejor.2021.11.031).
//!
//! A move tears a few subtrees out, and puts the loose pieces back, large ones first, wherever they spoil the least
//! free space. One annealing serves every use. The caller chooses the first filling and the [`Objective`].

mod anneal;
mod fit;
mod saw_work;

use super::tree::{Place, Tree};
use crate::geometry::area;
use crate::problem::Problem;
use crate::tolerance;
use anneal::Objective;
use fastrand::Rng;
pub use saw_work::{Aim, SawWork};

const MOST_TORN_OUT: usize = 6;
/// The chance that a move starts by making room for a loose piece. It draws nodes until it has a few with that room.
const MAKING_ROOM: f64 = 0.8;
const NODES_DRAWN: usize = 30;
const ROOMY_NODES: usize = 3;
/// A required piece weighs this many times an optional one, and a usual piece more.
const REQUIRED_FACTOR: f32 = 3.0;
/// The chance of overlooking a better place for a piece.
const BLINK: f32 = 0.02;
/// Under limits or defects, no more than this many places are tried for a piece.
const PLACES_TRIED: usize = 4;

pub struct Packing<'a> {
    problem: &'a Problem,
    /// What it costs to leave out a piece of each item. A usual piece weighs 1.
    weights: Vec<f32>,
    /// The pieces of each item that may stay out at that weight. Empty where all pieces are alike in that.
    pub spare: &'a [u64],
    pub trees: Vec<Tree>,
    pub loose: Vec<usize>,
    /// The trees that the current move has changed.
    touched: Vec<usize>,
    /// The state before that move.
    saved: Vec<Tree>,
    loose_before: Vec<usize>,
    order: Vec<(f32, usize)>,
    places: Vec<Place>,
    has_obstacles: bool,
}

/// A number around `usual`, from a range of this width on a logarithmic scale.
pub fn around(usual: f32, spread: f32, rng: &mut Rng) -> f32 {
    usual * (spread * (rng.f32() - 0.5)).exp()
}

impl<'a> Packing<'a> {
    pub fn new(problem: &'a Problem, weights: &[f32], trees: Vec<Tree>, loose: Vec<usize>) -> Self {
        Packing {
            problem,
            weights: weights.to_vec(),
            spare: &[],
            saved: trees.clone(),
            has_obstacles: trees.iter().any(|tree| tree.has_obstacles),
            trees,
            loose,
            touched: Vec::new(),
            loose_before: Vec::new(),
            order: Vec::new(),
            places: Vec::new(),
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

    /// Returns the weight left out, or infinity as soon as that passes `limit`.
    fn make_move(&mut self, limit: f32, rng: &mut Rng) -> f32 {
        self.touched.clear();
        self.loose_before.clone_from(&self.loose);
        self.ruin(rng);
        self.recreate(limit, rng)
    }

    fn merit_gain(&self) -> f32 {
        self.touched.iter().map(|&tree| self.trees[tree].merit - self.saved[tree].merit).sum()
    }

    fn undo(&mut self) {
        for &tree in &self.touched {
            std::mem::swap(&mut self.trees[tree], &mut self.saved[tree]);
        }
        std::mem::swap(&mut self.loose, &mut self.loose_before);
    }

    fn touch(&mut self, tree: usize) {
        if !self.touched.contains(&tree) {
            self.touched.push(tree);
            self.saved[tree].clone_from(&self.trees[tree]);
        }
    }

    fn ruin(&mut self, rng: &mut Rng) {
        let goal = self.loose.len() + rng.usize(2..=MOST_TORN_OUT);
        let mut tree = rng.usize(..self.trees.len());
        let mut aimed = None;
        if rng.f64() < MAKING_ROOM
            && let Some((roomy, node)) = self.room_for_a_loose_piece(rng)
        {
            tree = roomy;
            aimed = Some(node);
        }
        for _ in 0..MOST_TORN_OUT {
            self.touch(tree);
            let nodes = self.trees[tree].node_count();
            let node = aimed.take().unwrap_or_else(|| rng.usize(..nodes));
            self.trees[tree].remove(node, &mut self.loose);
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
        self.touched.iter().for_each(|&tree| self.trees[tree].measure());
    }

    /// A tree and a node of it, in whose place one of the loose pieces would fit. Small nodes are preferred.
    fn room_for_a_loose_piece(&self, rng: &mut Rng) -> Option<(usize, usize)> {
        let item = &self.problem.items[*rng.choice(&self.loose)?];
        let draw = |_| {
            let tree = rng.usize(..self.trees.len());
            let node = rng.usize(..self.trees[tree].node_count());
            let room = self.trees[tree].room_at(node);
            item.fits(room).then_some((area(room), tree, node))
        };
        let roomy = (0..NODES_DRAWN).filter_map(draw).take(ROOMY_NODES);
        roomy.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, tree, node)| (tree, node))
    }

    fn recreate(&mut self, limit: f32, rng: &mut Rng) -> f32 {
        let mut order = std::mem::take(&mut self.order);
        let noise = rng.f32();
        order.clear();
        let weighed =
            self.loose.iter().enumerate().map(|(place, &item)| (self.weight(item, &self.loose[..place]), item));
        order.extend(weighed.map(|(weight, item)| (weight * (1.0 + noise * rng.f32()), item)));
        self.loose.clear();
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut weight = 0.0;
        for &(_, item) in &order {
            if weight > limit || self.loose.last() == Some(&item) || !self.place(item, rng) {
                weight += self.weight(item, &self.loose);
                self.loose.push(item);
            }
        }
        self.order = order;
        if weight > limit { f32::INFINITY } else { weight }
    }

    fn place(&mut self, item: usize, rng: &mut Rng) -> bool {
        if self.has_obstacles {
            return self.take_best_legal_place(item, rng);
        }
        self.best_place(item, rng).is_some_and(|place| self.take(item, place))
    }

    /// Returns whether the piece may lie there.
    fn take(&mut self, item: usize, Place { change, tree, node, size }: Place) -> bool {
        let touched = self.touched.len();
        self.touch(tree);
        let before = self.trees[tree].merit;
        if !self.trees[tree].try_insert(self.problem, node, item, size) {
            self.touched.truncate(touched);
            return false;
        }
        debug_assert!(
            (self.trees[tree].merit - before - change).abs()
                <= tolerance::MERIT_DRIFT * (1.0 + before.abs() + change.abs())
        );
        true
    }

    #[inline]
    fn each_place(&self, item: usize, mut each: impl FnMut(Place)) {
        for size in self.problem.items[item].sizes() {
            for (index, tree) in self.trees.iter().enumerate() {
                tree.places(size, |node, change| each(Place { change, tree: index, node, size }));
            }
        }
    }

    fn best_place(&self, item: usize, rng: &mut Rng) -> Option<Place> {
        let mut best: Option<Place> = None;
        self.each_place(item, |place| {
            if best.is_none_or(|best| place.change > best.change && rng.f32() >= BLINK) {
                best = Some(place);
            }
        });
        best
    }

    fn take_best_legal_place(&mut self, item: usize, rng: &mut Rng) -> bool {
        let mut places = std::mem::take(&mut self.places);
        places.clear();
        self.each_place(item, |place| places.push(place));
        places.sort_unstable_by(|a, b| b.change.total_cmp(&a.change));
        let overlooked = if places.len() > 1 && rng.f32() < BLINK { 1 } else { 0 };
        let is_placed = places.iter().skip(overlooked).take(PLACES_TRIED).any(|&place| self.take(item, place));
        self.places = places;
        is_placed
    }
}
