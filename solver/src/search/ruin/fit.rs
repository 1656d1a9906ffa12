//! The objective of finding room: the weight of the pieces left out, less a reward for free space that is of use.

use super::{Objective, Packing, around};
use crate::clock::Clock;
use crate::tolerance;
use fastrand::Rng;

/// What a free rectangle of a usual piece's size is worth, and the first temperature, in usual pieces.
const REWARD: f32 = 0.2;
const HEAT: f32 = 0.055;
/// No one setting suits all orders, so each run draws its own, from ranges this wide on a logarithmic scale.
const REWARD_SPREAD: f32 = 1.0;
const HEAT_SPREAD: f32 = 1.5;
/// In usual pieces: a move is given up once it leaves out this much more than it may.
const HOPELESS: f32 = 0.3;
/// The pieces that stay out get heavier by up to this share every so many moves, so that others take their turn.
const RAISE: f32 = 0.04;
const MOVES_PER_RAISE: u64 = 100;

struct Fit {
    heat: f32,
    reward: f32,
    raise: f32,
    moves: u64,
    weight: f32,
    least_weight: f32,
    least_loose: Vec<usize>,
}

impl Packing<'_> {
    /// Anneals for the least weight left out. Returns the moves made.
    pub fn fit(&mut self, moves: u64, rng: &mut Rng, clock: &Clock) -> u64 {
        let weight = self.recreate(0, f32::INFINITY, rng);
        if self.loose.is_empty() {
            return 0;
        }
        let mut fit = Fit {
            reward: around(REWARD, REWARD_SPREAD, rng),
            heat: around(HEAT, HEAT_SPREAD, rng),
            raise: if self.spare.is_empty() { RAISE * rng.f32() } else { 0.0 },
            moves: 0,
            weight,
            least_weight: weight,
            least_loose: self.loose.clone(),
        };
        self.anneal(&mut fit, moves, rng, clock)
    }
}

impl Objective for Fit {
    fn heat(&self) -> f32 {
        self.heat
    }

    fn begin_move(&mut self, packing: &mut Packing, allowance: f32) -> f32 {
        self.moves += 1;
        if self.moves.is_multiple_of(MOVES_PER_RAISE) && self.raise > 0.0 {
            packing.loose.iter().for_each(|&item| packing.weights[item] *= 1.0 + self.raise);
            self.weight = packing.loose_weight();
            self.least_weight = self.least_loose.iter().map(|&item| packing.weights[item]).sum();
        }
        self.weight + allowance + HOPELESS
    }

    fn rise(&mut self, packing: &Packing, weight: f32, _: f32) -> f32 {
        weight - self.weight - self.reward * packing.merit_gain()
    }

    fn accept(&mut self, packing: &Packing, weight: f32) -> bool {
        debug_assert!((weight - packing.loose_weight()).abs() <= tolerance::MERIT_DRIFT * (1.0 + weight));
        self.weight = weight;
        let is_best = weight < self.least_weight - tolerance::ANNEALING_GAIN || packing.loose.is_empty();
        if is_best {
            self.least_weight = weight;
            self.least_loose.clone_from(&packing.loose);
        }
        is_best
    }

    fn is_met(&self, packing: &Packing) -> bool {
        packing.loose.is_empty()
    }
}
