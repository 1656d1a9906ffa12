//! The first filling of a packing's sheets, from which the annealing sets out.

use super::Packing;
use crate::clock::Clock;
use crate::pricing::blocks;
use crate::search::tree::{Style, Tree};
use fastrand::Rng;

/// What one trial of the beam, at all its levels, takes for each piece on the sheet, in moves.
const MOVES_PER_TRIAL: f64 = 0.15;

#[derive(Clone, Copy, PartialEq)]
pub enum Filling {
    /// The layouts as they are.
    Kept,
    /// From the largest piece down. Each that finds no place is annealed in before any smaller one is laid, so the
    /// large ones settle while the trees are small and quick to change.
    LargestFirst,
    /// One sheet after another, by the search with blocks.
    Blocks,
}

impl Packing<'_> {
    /// Finds room for as much of the loose pieces as it can, with about so many moves. Returns the moves made.
    pub fn pack(&mut self, filling: Filling, moves: u64, rng: &mut Rng, clock: &Clock) -> u64 {
        let made = match filling {
            Filling::Kept => 0,
            Filling::LargestFirst => self.lay_largest_first(moves, rng, clock),
            Filling::Blocks => self.lay_blocks(moves / 2, rng, clock),
        };
        let is_hopeless = filling == Filling::LargestFirst && self.loose.len() > self.problem.tuning.ruin.most_loose;
        made + self.fit(if is_hopeless { 0 } else { moves - made }, rng, clock)
    }

    /// Returns all pieces.
    fn clear(&mut self, rng: &mut Rng) -> Vec<usize> {
        let mut pieces = std::mem::take(&mut self.loose);
        for tree in &mut self.trees {
            tree.remove(0, &mut pieces);
            if rng.bool() {
                tree.turn_if_bare();
            }
        }
        pieces
    }

    fn lay_largest_first(&mut self, moves: u64, rng: &mut Rng, clock: &Clock) -> u64 {
        let problem = self.problem;
        let tuning = &problem.tuning.ruin;
        let weights = self.weights.clone();
        let style = self.style;
        let mut pieces = self.clear(rng);
        pieces.sort_by(|&a, &b| weights[a].total_cmp(&weights[b]));
        let mut made = 0;
        while let Some(item) =
            pieces.pop_if(|_| self.loose.len() <= tuning.most_loose && made < moves && !clock.expired())
        {
            let own_area = problem.items[item].area();
            let nearer_usual = (self.usual_area / own_area).powf(tuning.towards_usual);
            self.style = Style::new(problem, own_area * nearer_usual);
            if self.loose.is_empty() && self.place(item, false, rng) {
                continue;
            }
            self.loose.push(item);
            let unit = weights[item] * nearer_usual as f32;
            self.weights.iter_mut().zip(&weights).for_each(|(scaled, weight)| *scaled = weight / unit);
            made += self.fit((moves - made).min((tuning.moves_for_one_piece * moves as f64) as u64), rng, clock);
        }
        self.loose.extend(pieces);
        self.weights = weights;
        self.style = style;
        made
    }

    fn lay_blocks(&mut self, moves: u64, rng: &mut Rng, clock: &Clock) -> u64 {
        let problem = self.problem;
        let pieces = self.clear(rng);
        let mut caps = vec![0; problem.items.len()];
        pieces.iter().for_each(|&item| caps[item] += 1);
        let lean = 1.0 + problem.tuning.ruin.large_first_with_blocks * rng.f64();
        let prices: Vec<_> = problem.items.iter().map(|item| (item.area() / self.usual_area).powf(lean)).collect();
        let width = (moves as f64 / (MOVES_PER_TRIAL * pieces.len() as f64)).sqrt().max(1.0) as usize;
        let mut order: Vec<&mut Tree> = self.trees.iter_mut().collect();
        rng.shuffle(&mut order);
        let mut shed = Vec::new();
        for tree in order {
            let task = blocks::Task { problem, room: tree.sheet, prices: &prices, caps: &caps };
            let Some(layout) = blocks::fill(&task, width, rng, clock) else { continue };
            tree.lay(&layout);
            tree.shed(problem, rng, &mut shed);
            tree.items().for_each(|item| caps[item] -= 1);
        }
        self.loose = (0..caps.len()).flat_map(|item| std::iter::repeat_n(item, caps[item] as usize)).collect();
        moves
    }
}
