//! Refines a few runs at a time. An integer program gives each a length, and each of its lanes whole pieces; it may
//! also bring in other knife settings for the same parts.

use super::{lane_pieces, run_length};
use crate::clock::Clock;
use crate::geometry::{X, mix};
use crate::incumbent::Incumbent;
use crate::master::{integer::Program, lp::lot_cost};
use crate::problem::{Batch, Column, Demand, Pattern, Problem, Solution};
use fastrand::Rng;
use good_lp::variable;
use std::sync::Arc;

/// Rounds without a gain after which the search has stalled: a few for each item, up to a limit.
const PATIENCE_PER_ITEM: u64 = 4;
const PATIENCE: u64 = 150;
const PROGRAM_NODES: i32 = 200;
const FEWEST_RUNS: usize = 3;
const PROGRAM_SECONDS: f64 = 0.15;
const MOST_RUNS: usize = 12;

pub fn run(incumbent: &Incumbent, settings: Vec<Arc<Pattern>>, prices: &[f64], seed: u64, clock: &Clock) {
    let problem = incumbent.problem;
    let loss =
        |pattern: &Arc<Pattern>| 1.0 - Column::of(problem, pattern).value(prices) / lot_cost(problem, pattern.stock);
    let mut settings: Vec<_> = settings.into_iter().map(|pattern| (loss(&pattern), pattern)).collect();
    settings.sort_by(|a, b| a.0.total_cmp(&b.0));
    let per_round = clock.tasks();
    let patience =
        PATIENCE.min(PATIENCE_PER_ITEM * problem.items.len() as u64).max(incumbent.best().batches.len() as u64);
    let mut idle = 0;
    for round in 0..clock.steps.map_or(u64::MAX, |steps| steps.div_ceil(per_round as u64)) {
        if idle > patience || clock.expired() || incumbent.is_settled() {
            break;
        }
        let best = incumbent.best();
        let exchanges = clock.parallel(per_round, |lane| {
            let mut rng = Rng::with_seed(mix(mix(seed) ^ round) ^ lane as u64);
            exchange(problem, &best, &settings, &mut rng, &clock.at_most(PROGRAM_SECONDS))
        });
        idle += 1;
        for (removed, added) in exchanges.into_iter().flatten() {
            let now = incumbent.best();
            let is_removed =
                |batch: &Batch| removed.iter().any(|r| r.pattern.key == batch.pattern.key && r.amount == batch.amount);
            let batches: Vec<_> = now.batches.iter().filter(|batch| !is_removed(batch)).cloned().chain(added).collect();
            if problem.has_stock_for(&batches) {
                let next = Solution::new(problem, batches);
                let is_simpler = next.batches.len() <= now.batches.len();
                if (next.score.beats(&now.score) || is_simpler) && incumbent.offer(next) {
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
    for _ in 0..rng.usize(FEWEST_RUNS..=MOST_RUNS).min(kept.len()) {
        let shares_a_part =
            |batch: &Batch| batch.pattern.items().any(|item| removed.iter().any(|r| r.pattern.count_of(item) > 0));
        removed.push(kept.swap_remove(kept.iter().position(shares_a_part).unwrap_or(0)));
    }
    let demand = Demand::whole(problem).after(problem, &kept);
    let is_useful = |pattern: &&Arc<Pattern>| {
        pattern.counts.iter().all(|&(item, _)| demand.wanted[item] > 0)
            && demand.on_hand(pattern.stock) > 0
            && removed.iter().all(|r| r.pattern.key != pattern.key)
    };
    let others =
        settings.iter().map(|(_, pattern)| pattern).filter(is_useful).filter(|_| rng.bool()).take(MOST_RUNS / 2);
    let columns: Vec<_> = removed.iter().cloned().chain(others.map(|pattern| pattern.times(0))).collect();
    let added = best_lengths(problem, &demand, &columns, clock)?;
    Some((removed, added))
}

fn best_lengths(problem: &Problem, demand: &Demand, columns: &[Batch], clock: &Clock) -> Option<Vec<Batch>> {
    let (mut program, lot, mut asked) = (Program::new(problem), problem.lot, Vec::new());
    let alike = |pattern: &'_ Pattern| {
        pattern.lanes.chunk_by(|a, b| a == b).map(|lanes| (lanes[0], lanes.len())).collect::<Vec<_>>()
    };
    for Batch { pattern, amount } in columns {
        // A run that is in use saves one kerf; one that may stay out cannot count on that.
        let saved = if *amount > 0 { problem.lane_kerf as f64 / lot } else { 0.0 };
        let length = program.variables.add(variable().min(0));
        program.objective += lot_cost(problem, pattern.stock) / program.scale * length;
        program.used[pattern.stock] += length;
        program.start.push((length, *amount as f64 / lot));
        for (lane, lanes) in alike(pattern) {
            let at_start = lane_pieces(problem, &lane, *amount).min(demand.wanted[lane.item]);
            let pieces = program.variables.add(variable().integer().min(0).max(demand.wanted[lane.item] as f64));
            program.constraints.push((lane.size[X] as f64 / lot * pieces - length).leq(saved));
            program.made[lane.item] += lanes as f64 * pieces;
            program.start.push((pieces, at_start as f64));
            asked.push(pieces);
        }
    }
    program.cover(problem, demand, &problem.made(columns));
    let mut values = program.solve(asked, PROGRAM_NODES, clock).values()?.into_iter();
    let runs = columns.iter().map(|Batch { pattern, .. }| {
        let lengths = alike(pattern)
            .into_iter()
            .zip(&mut values)
            .map(|((lane, _), pieces)| run_length(problem, &lane, pieces.round() as u64));
        pattern.times(lengths.max().unwrap_or(0))
    });
    Some(runs.collect())
}
