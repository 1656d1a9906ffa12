//! When a phase must end, and how many threads it may use.

use crate::method::Method;
use crate::statistics::{Count, Statistics};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

/// Cut trees are walked recursively, and a spiral of thousands of parts is a valid one.
pub const STACK_BYTES: usize = 64 << 20;

const TASKS_WITH_STEPS: usize = 2;
/// What a step of a budget stands for, in estimates of work.
const SECONDS_PER_STEP: f64 = 0.05;

#[derive(Clone, Copy)]
pub struct Clock<'a> {
    pub deadline: Option<Instant>,
    pub stop: &'a AtomicBool,
    /// A budget of search steps. With one, no choice may depend on the time or on `threads`.
    pub steps: Option<u64>,
    pub threads: usize,

    pub statistics: Option<&'a Statistics>,
    /// The method whose work this is. The methods that it calls count as part of it.
    pub method: Option<Method>,
}

impl Clock<'_> {
    pub fn expired(&self) -> bool {
        self.stop.load(Ordering::Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// A clock for the work of this method, unless it is part of another's.
    pub fn for_method(&self, method: Method) -> Self {
        Clock { method: self.method.or(Some(method)), ..*self }
    }

    /// Changes the count of the method at work, if statistics are kept.
    pub fn count(&self, change: impl FnOnce(&mut Count)) {
        if let (Some(statistics), Some(method)) = (self.statistics, self.method) {
            change(statistics.counts().entry(method).or_default());
        }
    }

    /// Counts one call of a method, unless it is part of another's work.
    pub fn count_call(&self, method: Method, seconds: f64, has_gained: bool, has_raised_bound: bool) {
        if self.method.is_none() {
            self.for_method(method).count(|count| {
                count.calls += 1;
                count.seconds += seconds;
                count.gains += u64::from(has_gained);
                count.bounds += u64::from(has_raised_bound);
            });
        }
    }

    /// How many tasks to run side by side: one for each thread, or a fixed number where steps are counted.
    pub fn tasks(&self) -> usize {
        if self.steps.is_some() { TASKS_WITH_STEPS } else { self.threads }
    }

    pub fn seconds_left(&self) -> f64 {
        self.deadline.map_or(f64::INFINITY, |end| end.saturating_duration_since(Instant::now()).as_secs_f64())
    }

    /// A clock for a phase that gets this share of what is left.
    pub fn share(&self, share: f64) -> Self {
        match self.steps {
            Some(steps) => Clock { steps: Some((steps as f64 * share).ceil() as u64), ..*self },
            None => self.at_most(self.seconds_left() * share),
        }
    }

    pub fn at_most(&self, seconds: f64) -> Self {
        if self.steps.is_some() || seconds >= self.seconds_left() {
            return *self;
        }
        Clock { deadline: Some(Instant::now() + Duration::from_secs_f64(seconds)), ..*self }
    }

    /// Whether one thread can do work of its own, at its own pace.
    pub fn has_spare_thread(&self) -> bool {
        self.steps.is_none() && self.threads > 1
    }

    /// Runs `search` on all threads but this one, and `own` on this one until that search has ended.
    pub fn beside(&self, own: impl FnOnce(&Clock), search: impl Fn(&Clock) + Sync) {
        let has_ended = AtomicBool::new(false);
        let search = || {
            search(&Clock { threads: self.threads - 1, ..*self });
            has_ended.store(true, Ordering::Relaxed);
        };
        std::thread::scope(|scope| {
            let has_started =
                std::thread::Builder::new().stack_size(STACK_BYTES / 4).spawn_scoped(scope, search).is_ok();
            own(&Clock { threads: 1, stop: if has_started { &has_ended } else { self.stop }, ..*self });
        });
    }

    /// Whether work of about so many seconds on a usual core fits into what is left.
    pub fn affords(&self, seconds: f64) -> bool {
        seconds <= self.seconds_allowed()
    }

    /// The seconds that are left, or that a budget of steps stands for.
    pub fn seconds_allowed(&self) -> f64 {
        self.steps.map_or(self.seconds_left(), |steps| steps as f64 * SECONDS_PER_STEP)
    }

    /// Runs `task` for each index below `count` on the allowed threads, and returns the results in order.
    pub fn parallel<T: Send>(&self, count: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
        let next = AtomicUsize::new(0);
        let work = || {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            indices.take_while(|&index| index < count).map(|index| (index, task(index))).collect::<Vec<_>>()
        };
        if self.threads.min(count) <= 1 {
            return (0..count).map(&task).collect();
        }
        let mut results = std::thread::scope(|scope| {
            // Where the system refuses a thread, those that did start do its share.
            let spawn = |_| std::thread::Builder::new().stack_size(STACK_BYTES / 4).spawn_scoped(scope, work).ok();
            let helpers: Vec<_> = (1..self.threads.min(count)).filter_map(spawn).collect();
            let mut results = work();
            for helper in helpers {
                results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            results
        });
        results.sort_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }
}

impl Clock<'static> {
    pub fn untimed(steps: u64) -> Self {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Clock { deadline: None, stop: &NEVER, steps: Some(steps), threads: 1, statistics: None, method: None }
    }
}
