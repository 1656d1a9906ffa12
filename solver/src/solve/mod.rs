//! The whole method: split the job, give each share a first plan and then its time, and check what comes out.

mod combine;
mod control;
mod reporter;
mod shares;

use crate::board::Board;
use crate::clock::{Clock, STACK_BYTES};
use crate::model::{
    job::Job,
    plan::{Ending, Plan},
};
use crate::problem::Problem;
use combine::Combiner;
pub use control::{Control, Progress, Unsolved};
use reporter::Reporter;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

const REPORT_INTERVAL: Duration = Duration::from_millis(100);
/// What assembling, checking and printing one piece of a plan take, with a wide margin.
const SECONDS_PER_PIECE: f64 = 1e-5;

/// Solves the job. The plan has passed [`check`](crate::check), and its bound is proven.
///
/// # Errors
/// The stock or a limit of the job's goal does not suffice, or no plan was found in which it does.
pub fn solve(job: &Job, mut control: Control) -> Result<Plan, Unsolved> {
    let (started, never) = (control.started, AtomicBool::new(false));
    let problems: Vec<_> = job.materials().into_iter().map(|material| Problem::new(job, material)).collect();
    let shares = shares::of(job, &problems);
    let combiner = Combiner { job, shares: &shares };
    let laid = |board: &Board| board.best().batches.iter().map(|batch| batch.pattern.pieces.len()).sum::<usize>();
    let pieces: usize = shares.chunk_by(|a, b| a.material == b.material).map(|shares| laid(&shares[0].board)).sum();
    let plans = if job.goal.tradeoff { 1 + combine::most_points(pieces) } else { 1 };
    let reserve = SECONDS_PER_PIECE * (plans * pieces) as f64;
    let clock = Clock {
        deadline: job.time_limit().map(|limit| started + Duration::from_secs_f64((limit - reserve).max(0.0))),
        stop: control.stop.unwrap_or(&never),
        steps: job.solver.iterations,
        threads: control.threads.min(job.solver.threads.map_or(usize::MAX, |threads| threads as usize)).max(1),
    };
    std::thread::scope(|scope| {
        let (done, finished) = std::sync::mpsc::channel::<()>();
        let search = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || {
            let _done = done;
            shares::run(job, &shares, &clock);
            let ending = match clock.seconds_left() < 0.05 * job.time_limit().unwrap_or(0.0) {
                _ if clock.stop.load(Ordering::Relaxed) => Ending::Stopped,
                true => Ending::TimeLimit,
                false => Ending::Finished,
            };
            let plan = combiner.plan(true, &clock)?;
            Ok(Plan { ended: Some(if plan.metrics.optimal { Ending::Proven } else { ending }), ..plan })
        });
        let search = search.map_err(|error| Unsolved::Internal(format!("cannot start a thread: {error}")))?;
        if let Some(listener) = &mut control.listener {
            let mut reporter = Reporter::new(&combiner, started, clock);
            // A job that ends at once is not worth a report.
            let mut wait = REPORT_INTERVAL / 5;
            while finished.recv_timeout(wait) == Err(std::sync::mpsc::RecvTimeoutError::Timeout) {
                listener(reporter.progress());
                wait = REPORT_INTERVAL;
            }
        }
        search.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
