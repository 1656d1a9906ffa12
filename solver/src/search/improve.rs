//! Improves the best solution step by step, giving more of the time to the methods that have lately gained.

use super::exchange::{Context, Exchange, Method};
use crate::board::Board;
use crate::clock::Clock;
use crate::knob;
use crate::master::pool::Pool;
use crate::problem::{Demand, Solution, mix};
use fastrand::Rng;
use rustc_hash::FxHashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// With a budget of steps, this many run side by side on one solution, however many threads there are.
const STEPS_PER_ROUND: u64 = 4;
/// A dive or a program takes no more items than this.
const MOST_ITEMS: f64 = 250.0;

struct Arm {
    method: Method,
    /// The share of the time that the job's shape suggests.
    share: f64,
    /// What one step is taken to cost where no clock may be read.
    nominal_seconds: f64,
    spent: f64,
    /// Recent gains, which fade with every step.
    gains: f64,
    stat: (u64, f64, u64, u64),
}

struct Schedule {
    arms: Vec<Arm>,
    steps: u64,
    idle_steps: u64,
}

struct Search<'a> {
    board: &'a Board<'a>,
    context: Context<'a>,
    schedule: Mutex<Schedule>,
    seed: u64,
    /// The search has stalled after this many steps without a gain.
    patience: u64,
    /// Pieces on a usual sheet.
    density: f64,
}

pub fn run(board: &Board, prices: Vec<f64>, pool: Pool, seed: u64, clock: &Clock) {
    let (problem, first) = (board.problem, board.best());
    let pieces = problem.made(&first.batches).iter().sum::<u64>().max(problem.items.len() as u64);
    let density = pieces as f64 / first.amount().max(1) as f64;
    let copies = pieces as f64 / problem.items.len() as f64;
    let for_programs = if copies >= 5.0 || problem.has_valued_options() { 1.0 } else { 0.3 };
    let arms = [
        (Method::Dive, knob("A_DIVE", for_programs), 0.05),
        (Method::AimedDive, knob("A_AIM", for_programs), 0.03),
        (Method::Ruin, knob("A_RUIN", 1.3 - for_programs), 0.05),
        (Method::Sequential, knob("A_SEQ", 0.3), 0.03),
        (Method::Program, knob("A_MIP", if density < 8.0 { 0.5 } else { 0.1 }), 0.4),
    ];
    let arms = arms.into_iter().filter(|a| a.1 > 0.0).map(|(method, share, nominal_seconds)| Arm { method, share, nominal_seconds, spent: nominal_seconds / share, gains: 0.0, stat: (0, 0.0, 0, 0) });
    let search = Search {
        board,
        context: Context::new(problem, prices, pool),
        schedule: Mutex::new(Schedule { arms: arms.collect(), steps: 0, idle_steps: 0 }),
        seed,
        patience: 20 + pieces.min(1000).pow(2) / 6,
        density,
    };
    match clock.steps {
        Some(steps) => search.in_rounds(steps, clock),
        None => drop(clock.parallel(clock.threads, |_| search.freely(clock))),
    }
    if knob("LOG", 0.0) > 0.0 {
        for arm in &search.schedule().arms {
            eprintln!("{:?} steps {} time {:.2} gains {} ties {}", arm.method, arm.stat.0, arm.stat.1, arm.stat.2, arm.stat.3);
        }
    }
}

impl Search<'_> {
    fn schedule(&self) -> MutexGuard<'_, Schedule> {
        self.schedule.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn freely(&self, clock: &Clock) {
        while let Some((step, arm)) = self.next_step(clock) {
            let started = Instant::now();
            let exchange = self.step(step, arm, clock);
            self.take(exchange, arm, Some(started.elapsed().as_secs_f64()));
        }
    }

    fn in_rounds(&self, steps: u64, clock: &Clock) {
        for done in (0..steps).step_by(STEPS_PER_ROUND as usize) {
            let round: Vec<_> = (0..STEPS_PER_ROUND.min(steps - done)).map_while(|_| self.next_step(clock)).collect();
            if round.is_empty() {
                break;
            }
            let exchanges = clock.parallel(round.len(), |index| self.step(round[index].0, round[index].1, clock));
            exchanges.into_iter().zip(round).for_each(|(exchange, (_, arm))| self.take(exchange, arm, None));
        }
    }

    /// The number of the next step, and the arm that is furthest behind its share.
    fn next_step(&self, clock: &Clock) -> Option<(u64, usize)> {
        let mut schedule = self.schedule();
        if clock.expired() || self.board.is_settled() || schedule.idle_steps > self.patience {
            return None;
        }
        let opening = if self.board.problem.items.len() as f64 > MOST_ITEMS { Method::Sequential } else { Method::Dive };
        let opening = if schedule.steps == 1 && self.density > 12.0 { Method::Sequential } else { opening };
        let behind = schedule.arms.iter().enumerate().min_by(|a, b| a.1.spent.total_cmp(&b.1.spent))?.0;
        let index = schedule.arms.iter().position(|arm| schedule.steps < 2 && arm.method == opening).unwrap_or(behind);
        let arm = &mut schedule.arms[index];
        arm.spent += arm.nominal_seconds / arm.pace();
        schedule.steps += 1;
        Some((schedule.steps - 1, index))
    }

    fn step(&self, step: u64, arm: usize, clock: &Clock) -> Exchange {
        let (method, idle_steps) = { let schedule = self.schedule(); (schedule.arms[arm].method, schedule.idle_steps) };
        let (best, mut rng) = (self.board.best(), Rng::with_seed(mix(self.seed) ^ step));
        let items = self.board.problem.items.len() as f64;
        let for_program = if items > MOST_ITEMS { MOST_ITEMS / 3.0 / self.density } else { knob("DMAX", 40.0) };
        let (least, most) = match method {
            Method::Ruin => (2.0, knob("RMAX", 120.0) / self.density),
            Method::Sequential => (3.0, knob("SMAX", 400.0) / self.density),
            Method::Program => (for_program / 3.0, for_program * 2.0),
            Method::Dive | Method::AimedDive => (knob("DMIN", 4.0), for_program),
        };
        let is_whole = step < 2 || items <= MOST_ITEMS && matches!(method, Method::Dive | Method::Program) && rng.f64() < knob("WHOLE", 0.05);
        let most = most.max(3.0).min(1.3 * best.amount() as f64 + 1.0);
        let sheets = if is_whole && !matches!(method, Method::Ruin | Method::AimedDive) { u64::MAX } else { (least * (most / least).powf(rng.f64())).round() as u64 };
        // The longer nothing is gained, the harder a step may try.
        let effort = (1.0 + idle_steps as f64 / knob("EFF", 20.0)).min(knob("EFFMAX", 8.0)).powf(rng.f64());
        let clock = if step < 2 { clock.share(0.85) } else { *clock };
        self.context.exchange(method, self.context.portion(&best, sheets.max(1), &mut rng), effort, &mut rng, &clock)
    }

    fn take(&self, exchange: Exchange, arm: usize, seconds: Option<f64>) {
        self.context.pool.write().unwrap_or_else(PoisonError::into_inner).extend(exchange.found.iter().cloned());
        let mut schedule = self.schedule();
        let (best, context) = (self.board.best(), &self.context);
        let mut gain = 0.0;
        if let Some(next) = self.applied(&best, exchange) {
            let is_better_gathered = || context.gathering(&next.batches) > context.gathering(&best.batches) * (1.0 + 1e-12);
            if next.score.beats(&best.score) || !best.score.beats(&next.score) && is_better_gathered() {
                gain = if self.board.offer(next) { 1.0 } else { 0.3 };
            }
        }
        if gain == 1.0 && knob("LOG", 0.0) > 1.0 {
            eprintln!("step {} {:?} {:.3}s -> {:.3}", schedule.steps, schedule.arms[arm].method, seconds.unwrap_or(0.0), (self.board.best().score.cost - self.board.floor()) / self.board.problem.cost_scale());
        }
        schedule.idle_steps = if gain == 1.0 { 0 } else { schedule.idle_steps + 1 };
        let arm = &mut schedule.arms[arm];
        arm.spent += seconds.map_or(0.0, |seconds| (seconds - arm.nominal_seconds) / arm.pace());
        let fade = (-seconds.unwrap_or(arm.nominal_seconds)).exp();
        arm.gains = arm.gains * fade + gain;
        arm.stat = (arm.stat.0 + 1, arm.stat.1 + seconds.unwrap_or(0.0), arm.stat.2 + u64::from(gain == 1.0), arm.stat.3 + u64::from(gain == 0.3));
    }

    /// The solution with the exchange made, unless another step has meanwhile taken its sheets or its stock.
    fn applied(&self, best: &Solution, exchange: Exchange) -> Option<Solution> {
        let problem = self.board.problem;
        let mut removed: FxHashMap<_, _> = exchange.removed.iter().map(|batch| (batch.pattern.key, batch.amount)).collect();
        let less = |batch: &crate::problem::Batch| {
            Some(batch.pattern.times(batch.amount.checked_sub(removed.remove(&batch.pattern.key).unwrap_or(0))?))
        };
        let kept: Option<Vec<_>> = best.batches.iter().map(less).collect();
        // An exchange that is a whole solution by itself needs nothing of the present one.
        let batches = [kept.filter(|_| removed.is_empty()).unwrap_or_default(), exchange.added].concat();
        let mut supply = Demand::whole(problem).supply;
        for batch in &batches {
            if let Some(left) = &mut supply[batch.pattern.stock] {
                *left = left.checked_sub(batch.amount)?;
            }
        }
        Some(Solution::new(problem, batches))
    }
}

impl Arm {
    fn pace(&self) -> f64 {
        self.share * (1.0 + knob("ADAPT", 0.5) * self.gains.min(8.0))
    }
}
