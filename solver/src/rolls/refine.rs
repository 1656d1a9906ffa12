//! Refines a few runs at a time. An integer program gives each a length, and each of its lanes whole pieces; it may
//! also bring in other knife settings for the same parts.

use crate::board::Board;
use crate::clock::Clock;
use crate::master::{Column, integer::Program};
use crate::problem::{Batch, Demand, Pattern, Problem, Solution, X, mix};
use fastrand::Rng;
use good_lp::variable;
use std::sync::Arc;

/// Programs solved side by side on one solution, where the result must not depend on the threads.
const STEPS_PER_ROUND: usize = 2;
const PATIENCE: u64 = 150;
const PROGRAM_SECONDS: f64 = 0.15;
const MOST_RUNS: usize = 12;

pub fn run(board: &Board, settings: &[Arc<Pattern>], prices: &[f64], seed: u64, clock: &Clock) {
    let problem = board.problem;
    let loss = |pattern: &Arc<Pattern>| {
        1.0 - Column::of(problem, pattern).value(prices) / (problem.stock[pattern.stock].cost * problem.lot())
    };
    let mut settings: Vec<_> =
        settings.iter().filter(|pattern| !pattern.pieces.is_empty()).map(|p| (loss(p), p.clone())).collect();
    settings.sort_by(|a, b| a.0.total_cmp(&b.0));
    let per_round = if clock.steps.is_some() { STEPS_PER_ROUND } else { clock.threads };
    let patience = PATIENCE.min(4 * problem.items.len() as u64).max(board.best().batches.len() as u64);
    let mut idle = 0;
    for round in 0..clock.steps.map_or(u64::MAX, |steps| steps.div_ceil(per_round as u64)) {
        if idle > patience || clock.expired() || board.is_settled() {
            break;
        }
        let best = board.best();
        let exchanges = clock.parallel(per_round, |lane| {
            let mut rng = Rng::with_seed(mix(mix(seed) ^ round) ^ lane as u64);
            exchange(problem, &best, &settings, &mut rng, &clock.at_most(PROGRAM_SECONDS))
        });
        idle += 1;
        for (removed, added) in exchanges.into_iter().flatten() {
            let now = board.best();
            let is_removed =
                |batch: &Batch| removed.iter().any(|r| r.pattern.key == batch.pattern.key && r.amount == batch.amount);
            let batches: Vec<_> = now.batches.iter().filter(|batch| !is_removed(batch)).cloned().chain(added).collect();
            let used =
                |stock: usize| batches.iter().filter(|b| b.pattern.stock == stock).map(|b| b.amount).sum::<u64>();
            if problem
                .stock
                .iter()
                .enumerate()
                .all(|(index, stock)| stock.supply.is_none_or(|supply| used(index) <= supply))
            {
                let next = Solution::new(problem, batches);
                let is_simpler = next.batches.len() <= now.batches.len();
                if (next.score.beats(&now.score) || is_simpler) && board.offer(next) {
                    idle = 0;
                }
            }
        }
    }
}

/// The runs taken out, and the runs that replace them.
fn exchange(
    problem: &Problem,
    best: &Solution,
    settings: &[(f64, Arc<Pattern>)],
    rng: &mut Rng,
    clock: &Clock,
) -> Option<(Vec<Batch>, Vec<Batch>)> {
    let (mut kept, mut removed) = (best.batches.clone(), Vec::<Batch>::new());
    rng.shuffle(&mut kept);
    for _ in 0..rng.usize(3..=MOST_RUNS).min(kept.len()) {
        let shares_a_part = |batch: &Batch| {
            batch
                .pattern
                .counts
                .iter()
                .any(|&(item, _)| removed.iter().any(|r| r.pattern.counts.iter().any(|c| c.0 == item)))
        };
        removed.push(kept.swap_remove(kept.iter().position(shares_a_part).unwrap_or(0)));
    }
    let demand = Demand::whole(problem).after(problem, &kept);
    let is_useful = |pattern: &&Arc<Pattern>| {
        pattern.counts.iter().all(|&(item, _)| demand.wanted[item] > 0)
            && removed.iter().all(|r| r.pattern.key != pattern.key)
    };
    let others =
        settings.iter().map(|(_, pattern)| pattern).filter(is_useful).filter(|_| rng.bool()).take(MOST_RUNS / 2);
    let columns: Vec<_> = removed.iter().cloned().chain(others.map(|pattern| pattern.times(0))).collect();
    let added = best_lengths(problem, &demand, &columns, clock)?;
    Some((removed, added))
}

fn best_lengths(problem: &Problem, demand: &Demand, columns: &[Batch], clock: &Clock) -> Option<Vec<Batch>> {
    let (mut program, lot, mut lane_pieces) = (Program::new(problem), problem.lot(), Vec::new());
    let alike = |pattern: &'_ Pattern| {
        pattern
            .pieces
            .chunk_by(|a, b| (a.item, a.size) == (b.item, b.size))
            .map(|lanes| (lanes[0], lanes.len()))
            .collect::<Vec<_>>()
    };
    for Batch { pattern, amount } in columns {
        // A run that is in use saves one kerf; one that may stay out cannot count on that.
        let saved = if *amount > 0 { problem.roll_kerf as f64 / lot } else { 0.0 };
        let length = program.variables.add(variable().min(0));
        program.objective += problem.stock[pattern.stock].cost * lot / program.scale * length;
        program.used[pattern.stock] += length;
        program.start.push((length, *amount as f64 / lot));
        for (lane, lanes) in alike(pattern) {
            let at_start = problem.lane_pieces(&lane, *amount).min(demand.wanted[lane.item]);
            let pieces = program.variables.add(variable().integer().min(0).max(demand.wanted[lane.item] as f64));
            program.constraints.push((lane.size[X] as f64 / lot * pieces - length).leq(saved));
            program.made[lane.item] += lanes as f64 * pieces;
            program.start.push((pieces, at_start as f64));
            lane_pieces.push(pieces);
        }
    }
    let mut values = program.solve(problem, demand, columns, lane_pieces, 200, clock)?.into_iter();
    let runs = columns.iter().map(|Batch { pattern, .. }| {
        let lengths = alike(pattern)
            .into_iter()
            .zip(&mut values)
            .map(|((lane, _), pieces)| problem.run_length(&lane, pieces.round() as u64));
        pattern.times(lengths.max().unwrap_or(0))
    });
    Some(runs.collect())
}
