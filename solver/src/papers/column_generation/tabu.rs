//! The tabu search pricing of Alvarez-Valdes et al. (section 4.3). A move takes a random rectangle and each of its
//! neighbours, empties the smallest region between cuts that holds both, and cuts it again by GRASP. The region and
//! the piece in its corner then stay tabu. Prices are raised or lowered by how often a part is in the best layouts.
//!
//! The paper gives no iteration counts and no value for β; those here are ours.

use super::constructive::{Cutter, Layout, touch};
use super::grasp;
use fastrand::Rng;
use std::collections::VecDeque;

const IDLE_MOVES: usize = 40;
const MOVES_PER_PHASE: usize = 10;
const RECUTS: usize = 3;
const ELITE: usize = 5;
/// β in each phase without a gain: plain, intensify, diversify, plain.
const BIAS: [f64; 4] = [0.0, 0.5, -0.5, 0.0];

pub fn search(cutter: &Cutter, stock: usize, rng: &mut Rng) -> Layout {
    let value = |layout: &Layout| layout.value(cutter.prices);
    let mut current = grasp::search(cutter, stock, rng);
    let (mut elite, mut tabu, mut idle, mut tenure) = (vec![current.clone()], VecDeque::new(), 0, 0);
    while idle < IDLE_MOVES && !cutter.clock.expired() {
        if idle % MOVES_PER_PHASE == 0 {
            tenure = ((0.5 + rng.f64()) * (cutter.caps.len() as f64).sqrt()).ceil() as usize;
        }
        let prices = biased(cutter.prices, &elite, BIAS[idle / MOVES_PER_PHASE]);
        let biased = Cutter::new(cutter.problem, 0..prices.len(), &prices, cutter.caps, cutter.clock);
        idle += 1;
        let rectangles: Vec<_> = current.rectangles().collect();
        let Some(chosen) = rng.choice(&rectangles) else { break };
        let regions =
            rectangles.iter().filter(|other| touch(chosen, other)).filter_map(|other| current.region(chosen, other));
        let moves = regions.flat_map(|region| [region; RECUTS]).map(|region| {
            let layout = biased.recut(&current, region, grasp::ACCEPTANCE, rng);
            let corner = layout.pieces().find(|piece| piece.at == region.at).map(|piece| piece.item);
            ((region.at, region.size, corner), layout)
        });
        let allowed = moves.filter(|(mark, layout)| !tabu.contains(mark) || value(layout) > value(&elite[0]));
        let Some((mark, layout)) = allowed.max_by(|a, b| value(&a.1).total_cmp(&value(&b.1))) else { continue };
        tabu.push_front(mark);
        tabu.truncate(tenure);
        if value(&layout) > value(&elite[0]) * (1.0 + crate::tolerance::COLUMN_GAIN) {
            idle = 0;
        }
        elite.insert(elite.partition_point(|other| value(other) >= value(&layout)), layout.clone());
        elite.truncate(ELITE);
        current = layout;
    }
    elite.swap_remove(0)
}

fn biased(prices: &[f64], elite: &[Layout], bias: f64) -> Vec<f64> {
    let (mut biased, total) = (prices.to_vec(), elite.iter().flat_map(Layout::pieces).count() as f64);
    elite.iter().flat_map(Layout::pieces).for_each(|piece| biased[piece.item] += prices[piece.item] * bias / total);
    biased
}
