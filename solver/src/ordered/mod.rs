//! Builds plans in the order in which their pieces come off the saw, so it keeps every rule of order as it goes.
//!
//! Narrow passes first learn what each item really costs, with the waste that it brings. One wide pass then takes most of
//! the time, and the rest goes to laying the last sheets again.

mod board;
mod pass;
mod pieces;
mod prices;
mod sheet;
mod shortlist;
mod slices;
mod stage;
mod starts;
mod waiting;

use crate::clock::Clock;
use crate::geometry::mix;
use crate::incumbent::Incumbent;
use crate::problem::{Batch, Problem, Solution};
use fastrand::Rng;
use pass::{Budget, Passed};
use pieces::{Pieces, Setting};
use prices::Prices;
use std::sync::atomic::AtomicBool;

/// The rounds of narrow passes, and their share of the time.
const PILOT_ROUNDS: usize = 12;
const PILOT_SHARE: f64 = 0.2;
/// Shares of the time that is left: for the wide pass, and for each pass over the last sheets.
const WIDE_SHARE: f64 = 0.88;
const ENDING_SHARE: f64 = 0.4;
const ENDING_PASSES: usize = 5;
const MOST_ENDING_BATCHES: usize = 4;
/// A pass starts no wider than this. It then finds what its time and memory allow.
const MOST_FIRST_WIDTH: f64 = 20_000.0;
/// No more rounds start with less than this share of the time.
const LEAST_SHARE: f64 = 0.02;
/// The search ends after this many passes in a row that dropped nothing and gained nothing.
const PATIENCE: usize = 6;
/// What a pass may draw for the settings of these names.
const APPETITES: [f64; 3] = [0.0, 1.0, f64::INFINITY];
const MIXED_SHARES: std::ops::Range<f64> = 0.5..0.95;
/// Where patterns are limited or traded off, a pass draws their price up to this many sheets, on a logarithmic scale.
const DEAREST_SETUP: f64 = 30.0;

/// Whether the problem has rules that this search keeps better than the others.
pub fn is_needed(problem: &Problem) -> bool {
    problem.order.is_fixed() || problem.has_priorities || problem.has_rules_of_glass()
}

/// The plan of the narrowest pass.
pub fn first_solution(problem: &Problem) -> Solution {
    let setting = Setting { prices: problem.area_prices(), appetite: 0.0, mixed_share: 0.0, setup_cost: 0.0, seed: 0 };
    let never = AtomicBool::new(false);
    let clock = Clock {
        deadline: None,
        stop: &never,
        steps: Some(0),
        threads: 1,
        without: &[],
        statistics: None,
        method: None,
    };
    let passed =
        pass::run(&Pieces::new(problem, &setting), &[], &Budget { seconds: 0.0, first_width: 1.0, lanes: 1 }, &clock);
    passed.map_or_else(|| Solution::new(problem, Vec::new()), |passed| passed.solution)
}

pub fn improve(incumbent: &Incumbent, seed: u64, clock: &Clock) {
    incumbent.enter("improving");
    let whole = clock.seconds_allowed();
    let mut search = Search {
        incumbent,
        clock,
        prices: Prices::new(incumbent.problem),
        rng: Rng::with_seed(mix(seed)),
        counted_seconds: whole,
        width_per_second: 0.0,
        idle_passes: 0,
    };
    while search.goes_on() && search.seconds_left() > LEAST_SHARE * whole {
        let rounds = PILOT_ROUNDS;
        let seconds = PILOT_SHARE * search.seconds_left() / rounds as f64;
        (0..rounds).for_each(|_| search.pilots(seconds));
        search.wide_pass(&[], WIDE_SHARE);
        (0..ENDING_PASSES).for_each(|_| search.lay_ending_again());
    }
}

struct Search<'a> {
    incumbent: &'a Incumbent<'a>,
    clock: &'a Clock<'a>,
    prices: Prices,
    rng: Rng,
    /// What is left of a budget of steps.
    counted_seconds: f64,
    /// Of the last pass over the whole order, on one thread.
    width_per_second: f64,
    idle_passes: usize,
}

impl Search<'_> {
    fn goes_on(&self) -> bool {
        !self.clock.expired()
            && !self.incumbent.is_answered()
            && self.idle_passes < PATIENCE
            && self.seconds_left() > 0.0
    }

    fn seconds_left(&self) -> f64 {
        if self.clock.steps.is_some() { self.counted_seconds } else { self.clock.seconds_left() }
    }

    fn setting(&mut self) -> Setting {
        let Incumbent { problem, goal, .. } = *self.incumbent;
        let rng = &mut self.rng;
        let is_traded = goal.tradeoff || goal.max_patterns.is_some();
        let drawn = if is_traded { problem.cost_scale * DEAREST_SETUP.powf(2.0 * rng.f64() - 1.0) } else { 0.0 };
        Setting {
            prices: self.prices.current(),
            appetite: APPETITES[rng.usize(..APPETITES.len())],
            mixed_share: MIXED_SHARES.start + (MIXED_SHARES.end - MIXED_SHARES.start) * rng.f64(),
            setup_cost: goal.setup_cost.max(drawn),
            seed: rng.u64(..),
        }
    }

    /// One narrow pass on each thread.
    fn pilots(&mut self, seconds: f64) {
        if !self.goes_on() {
            return;
        }
        let problem = self.incumbent.problem;
        let clock = self.clock;
        let settings: Vec<_> = (0..clock.lanes()).map(|_| self.setting()).collect();
        let budget = Budget { seconds, first_width: self.width_per_second * seconds, lanes: 1 };
        let passes = clock
            .parallel(settings.len(), |lane| pass::run(&Pieces::new(problem, &settings[lane]), &[], &budget, clock));
        for passed in passes.into_iter().flatten() {
            self.prices.learn(problem, &passed.solution);
            self.width_per_second = passed.width / passed.seconds;
            self.take(passed);
        }
    }

    fn wide_pass(&mut self, opening: &[Batch], share: f64) {
        if !self.goes_on() {
            return;
        }
        let problem = self.incumbent.problem;
        let seconds = share * self.seconds_left();
        let lanes = self.clock.lanes();
        let area_of =
            |batches: &[Batch]| batches.iter().map(|batch| batch.pattern.covered * batch.amount as f64).sum::<f64>();
        let share_of_order = 1.0 - area_of(opening) / area_of(&self.incumbent.best().batches).max(1.0);
        let first_width = (self.width_per_second * seconds / share_of_order).min(MOST_FIRST_WIDTH);
        let setting = self.setting();
        if let Some(passed) =
            pass::run(&Pieces::new(problem, &setting), opening, &Budget { seconds, first_width, lanes }, self.clock)
        {
            self.take(passed);
        }
    }

    fn lay_ending_again(&mut self) {
        let best = self.incumbent.best();
        let mut opening: Vec<_> = best.in_cutting_order(self.incumbent.problem).into_iter().cloned().collect();
        opening.truncate(opening.len().saturating_sub(self.rng.usize(2..=MOST_ENDING_BATCHES)));
        self.wide_pass(&opening, ENDING_SHARE);
    }

    fn take(&mut self, passed: Passed) {
        self.counted_seconds -= passed.seconds;
        let has_gained = self.incumbent.offer(passed.solution);
        self.idle_passes = if has_gained || passed.has_dropped { 0 } else { self.idle_passes + 1 };
    }
}
