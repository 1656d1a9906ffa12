//! Anneals a solution whose lanes hold few pieces, where the linear program's knife settings round badly. A move
//! takes a few runs out, and cuts their pieces again in runs whose lengths suit them.

use super::{lanes, run_length};
use crate::clock::Clock;
use crate::geometry::{Y, mix};
use crate::incumbent::Incumbent;
use crate::problem::{Batch, Demand, Problem, Solution};
use fastrand::Rng;

const MOST_MOVES: usize = 5000;
/// Rounds without a gain after which the search has stalled.
const PATIENCE: u64 = 12;
const MOST_RUNS_OUT: usize = 4;

pub fn run(incumbent: &Incumbent, prices: &[f64], seed: u64, clock: &Clock) {
    let (problem, mut idle) = (incumbent.problem, 0);
    let prices = problem.tempered(prices, incumbent.problem.tuning.runs.price_weight);
    let chains = clock.tasks();
    for round in 0..clock.steps.map_or(u64::MAX, |steps| steps.div_ceil(chains as u64)) {
        if idle > PATIENCE || clock.expired() || incumbent.is_settled() {
            break;
        }
        let start = incumbent.best();
        let solutions = clock.parallel(chains, |chain| {
            anneal(problem, &start, &prices, &mut Rng::with_seed(mix(mix(!seed) ^ round) ^ chain as u64), clock)
        });
        idle += 1;
        for solution in solutions.into_iter().filter(|solution| solution.score.beats(&start.score)) {
            if incumbent.offer(solution) {
                idle = 0;
            }
        }
    }
}

fn anneal(problem: &Problem, start: &Solution, prices: &[f64], rng: &mut Rng, clock: &Clock) -> Solution {
    let tuning = &problem.tuning.runs;
    let (mut best, mut current, runs) = (start.clone(), start.clone(), start.batches.len().max(1));
    let stock_area: f64 =
        start.batches.iter().map(|b| problem.stock[b.pattern.stock].unit_area * b.amount as f64).sum();
    let useful: f64 = Demand::whole(problem).aspiring(problem).required_area(problem) * problem.rate();
    let spent = problem.steering_cost(&start.batches).max(stock_area * problem.scarcity_rate);
    let heat = tuning.heat * (spent - useful).abs() / runs as f64 * (tuning.heat_spread * (rng.f64() - 0.5)).exp();
    let (moves, has_options) = ((tuning.moves_per_run * runs).min(MOST_MOVES), problem.has_valued_options());
    for made in (0..moves).take_while(|_| !clock.expired()) {
        let mut batches = current.batches.clone();
        for _ in 0..rng.usize(2..=MOST_RUNS_OUT).min(batches.len()) {
            batches.swap_remove(rng.usize(..batches.len()));
        }
        let mut demand = Demand::whole(problem).after(problem, &batches);
        let (mut items, noise) = (demand.wanted_items().collect::<Vec<_>>(), tuning.price_noise * rng.f64());
        let mut prices = prices.to_vec();
        items.iter().for_each(|&item| prices[item] *= 1.0 + noise * rng.f64());
        for _ in 0..2 * MOST_RUNS_OUT {
            items.retain(|&item| demand.wanted[item] > 0);
            let aim = if demand.is_met() && has_options { &demand.aspiring(problem) } else { &demand };
            let next = next_run(problem, aim, &items, &prices, rng);
            let Some(batch) = next.filter(|batch| !has_options || demand.gains_by(problem, batch)) else { break };
            demand.take(problem, &batch);
            batches.push(batch);
        }
        let next = Solution::as_given(problem, batches);
        let mut tolerated = current.score;
        tolerated.cost -= heat * (1.0 - made as f64 / moves as f64) * rng.f64().ln();
        if next.score.beats(&tolerated) {
            current = next;
            if current.score.beats(&best.score) {
                best = current.clone();
            }
        }
    }
    Solution::new(problem, best.batches)
}

/// The best of a few runs for its cost. Each ends on a whole piece of a required part.
fn next_run(problem: &Problem, demand: &Demand, items: &[usize], prices: &[f64], rng: &mut Rng) -> Option<Batch> {
    let required: Vec<_> = items.iter().copied().filter(|&item| demand.required[item] > 0).collect();
    let (stock, trials) =
        (demand.available_stock().collect::<Vec<_>>(), rng.usize(2..=problem.tuning.runs.most_lengths_tried));
    let trial = |_| {
        let (&item, &stock) = (rng.choice(&required)?, rng.choice(&stock)?);
        let lane = rng.choice(problem.shapes([item]).collect::<Vec<_>>())?;
        let most_lanes = (problem.stock[stock].size[Y] / lane.size[Y]).max(1) as u64;
        let pieces = match rng.bool() {
            true => demand.required[item].div_ceil(rng.u64(1..=most_lanes)),
            false => rng.u64(1..=demand.required[item]),
        };
        let length = run_length(problem, &lane, pieces).min(demand.on_hand(stock));
        let batch = lanes::best_run(problem, stock, length, items, prices, &demand.wanted)?.times(length);
        let value = lanes::value(problem, &batch, prices, &demand.wanted);
        (value > 0.0).then(|| (value / batch.steering_cost(problem), batch))
    };
    (0..trials).filter_map(trial).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, batch)| batch)
}
