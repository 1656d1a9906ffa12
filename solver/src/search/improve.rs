//! Improves the best solution step by step, giving more of the time to the methods that have lately gained.

use super::exchange::{Context, Exchange, Method};
use crate::board::Board;
use crate::clock::Clock;
use crate::master::pool::Pool;
use crate::problem::{Batch, Demand, Solution, mix};
use fastrand::Rng;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// With a budget of steps, this many run side by side on one solution, however many threads there are.
const STEPS_PER_ROUND: u64 = 4;
/// Steps without a gain after which the search leaves its solution for a fresh dive.
const STUCK_STEPS: u64 = 300;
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
}

struct Schedule {
    arms: Vec<Arm>,
    steps: u64,
    /// The solution that steps work on. After a fresh start it is worse than the board's.
    current: Arc<Solution>,
    /// Steps since the board's solution gained, and since the current one did.
    idle_steps: u64,
    stuck_steps: u64,
}

#[derive(Clone, Copy)]
struct Step {
    number: u64,
    arm: usize,
    /// Its result replaces the current solution, however poor.
    starts_afresh: bool,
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
        (Method::Dive, for_programs, 0.05),
        (Method::AimedDive, for_programs, 0.03),
        (Method::Ruin, 1.3 - for_programs, 0.05),
        (Method::Enrich, if problem.has_valued_options() { 0.8 } else { 0.0 }, 0.02),
        (Method::Sequential, 0.45, 0.03),
        (Method::Program, if density < 8.0 { 0.8 } else { 0.1 }, 0.4),
    ];
    let arms = arms.into_iter().filter(|arm| arm.1 > 0.0).map(|(method, share, nominal_seconds)| Arm {
        method,
        share,
        nominal_seconds,
        spent: nominal_seconds / share,
        gains: 0.0,
    });
    let search = Search {
        board,
        context: Context::new(problem, prices, pool),
        schedule: Mutex::new(Schedule {
            arms: arms.collect(),
            steps: 0,
            current: first,
            idle_steps: 0,
            stuck_steps: 0,
        }),
        seed,
        patience: 20 + pieces.min(1000).pow(2) / 8,
        density,
    };
    match clock.steps {
        Some(steps) => search.in_rounds(steps, clock),
        None => drop(clock.parallel(clock.threads, |_| search.freely(clock))),
    }
}

impl Search<'_> {
    fn schedule(&self) -> MutexGuard<'_, Schedule> {
        self.schedule.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn freely(&self, clock: &Clock) {
        while let Some(step) = self.next_step(clock) {
            let started = Instant::now();
            let exchange = self.run(step, clock);
            self.take(exchange, step, Some(started.elapsed().as_secs_f64()));
        }
    }

    fn in_rounds(&self, steps: u64, clock: &Clock) {
        for done in (0..steps).step_by(STEPS_PER_ROUND as usize) {
            let round: Vec<_> = (0..STEPS_PER_ROUND.min(steps - done)).map_while(|_| self.next_step(clock)).collect();
            if round.is_empty() {
                break;
            }
            let exchanges = clock.parallel(round.len(), |index| self.run(round[index], clock));
            exchanges.into_iter().zip(round).for_each(|(exchange, step)| self.take(exchange, step, None));
        }
    }

    /// The next step goes to the arm that is furthest behind its share.
    fn next_step(&self, clock: &Clock) -> Option<Step> {
        let mut schedule = self.schedule();
        if clock.expired() || self.board.is_settled() || schedule.idle_steps > self.patience {
            return None;
        }
        let opening =
            if self.board.problem.items.len() as f64 > MOST_ITEMS { Method::Sequential } else { Method::Dive };
        let opening = if schedule.steps == 1 && self.density > 12.0 { Method::Sequential } else { opening };
        let behind = schedule.arms.iter().enumerate().min_by(|a, b| a.1.spent.total_cmp(&b.1.spent))?.0;
        let starts_afresh = schedule.stuck_steps > STUCK_STEPS && opening == Method::Dive;
        schedule.stuck_steps *= u64::from(!starts_afresh);
        let is_opening = schedule.steps < 2 || starts_afresh;
        let index = schedule.arms.iter().position(|arm| is_opening && arm.method == opening).unwrap_or(behind);
        let arm = &mut schedule.arms[index];
        arm.spent += arm.nominal_seconds / arm.pace();
        schedule.steps += 1;
        Some(Step { number: schedule.steps - 1, arm: index, starts_afresh })
    }

    fn run(&self, Step { number: step, arm, starts_afresh }: Step, clock: &Clock) -> Exchange {
        let schedule = self.schedule();
        let (method, idle_steps, best) = (schedule.arms[arm].method, schedule.stuck_steps, schedule.current.clone());
        drop(schedule);
        let mut rng = Rng::with_seed(mix(self.seed) ^ step);
        if starts_afresh {
            return self.context.exchange(method, self.context.fresh_start(), 1.0, &mut rng, clock);
        }
        let items = self.board.problem.items.len() as f64;
        let for_program = if items > MOST_ITEMS { MOST_ITEMS / 3.0 / self.density } else { 40.0 };
        // The sheets that a step takes out: few pieces for ruin and recreate, more for the others.
        let (least, most) = match method {
            Method::Ruin => (2.0, 120.0 / self.density),
            Method::Enrich => (1.0, 60.0 / self.density),
            Method::Sequential => (3.0, 400.0 / self.density),
            Method::Program => (for_program / 3.0, for_program * 2.0),
            Method::Dive | Method::AimedDive => (4.0, for_program),
        };
        let chance_of_whole = match method {
            Method::Dive | Method::Sequential if step < 2 => 1.0,
            Method::Dive if items <= MOST_ITEMS => 0.05,
            Method::Program if items <= MOST_ITEMS => 0.6,
            _ => 0.0,
        };
        let most = most.max(3.0).min(1.3 * best.amount() as f64 + 1.0);
        let sheets = if rng.f64() < chance_of_whole {
            u64::MAX
        } else {
            (least * (most / least).powf(rng.f64())).round() as u64
        };
        // The longer nothing is gained, the harder a step may try.
        let effort = (1.0 + idle_steps as f64 / 20.0).min(8.0).powf(rng.f64());
        let clock = if step < 2 { clock.share(0.85) } else { *clock };
        self.context.exchange(method, self.context.portion(&best, sheets.max(1), &mut rng), effort, &mut rng, &clock)
    }

    fn take(&self, exchange: Exchange, Step { arm, starts_afresh, .. }: Step, seconds: Option<f64>) {
        self.context.pool.write().unwrap_or_else(PoisonError::into_inner).extend(exchange.found.iter().cloned());
        let mut schedule = self.schedule();
        let (best, context) = (schedule.current.clone(), &self.context);
        let mut gain = 0.0;
        (schedule.idle_steps, schedule.stuck_steps) = (schedule.idle_steps + 1, schedule.stuck_steps + 1);
        if let Some(next) = self.applied(if starts_afresh { &[] } else { &best.batches }, exchange) {
            let is_better_gathered =
                || context.gathering(&next.batches) > context.gathering(&best.batches) * (1.0 + 1e-12);
            let is_gain = next.score.beats(&best.score);
            if is_gain || starts_afresh || !best.score.beats(&next.score) && is_better_gathered() {
                gain = if is_gain { 1.0 } else { 0.3 };
                schedule.stuck_steps *= u64::from(!is_gain);
                schedule.idle_steps *= u64::from(!self.board.offer(next.clone()));
                schedule.current = Arc::new(next);
            }
        }
        let arm = &mut schedule.arms[arm];
        arm.spent += seconds.map_or(0.0, |seconds| (seconds - arm.nominal_seconds) / arm.pace());
        let fade = (-seconds.unwrap_or(arm.nominal_seconds)).exp();
        arm.gains = arm.gains * fade + gain;
    }

    /// The solution with the exchange made, unless another step has meanwhile taken its sheets or its stock.
    fn applied(&self, present: &[Batch], exchange: Exchange) -> Option<Solution> {
        let problem = self.board.problem;
        let mut removed: FxHashMap<_, _> =
            exchange.removed.iter().map(|batch| (batch.pattern.key, batch.amount)).collect();
        let less = |batch: &Batch| {
            Some(batch.pattern.times(batch.amount.checked_sub(removed.remove(&batch.pattern.key).unwrap_or(0))?))
        };
        let kept: Option<Vec<_>> = present.iter().map(less).collect();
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
        self.share * (1.0 + 0.5 * self.gains.min(8.0))
    }
}
