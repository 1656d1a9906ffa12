//! One try at one job: keep the lease, store progress, pass on a stop, and store the end.

use super::Worker;
use super::solver_process::{Report, SolverProcess};
use crate::store::leases::{Claim, StoredPlan};
use crate::store::{self, events::Event, status::Failure};
use crate::telemetry::METRICS;
use offcut_solver::{Ending, Plan, Progress};
use std::{sync::Arc, time::Duration};
use tokio::time::{Instant, sleep, sleep_until};

const MOST_CRASHES: i32 = 3;
/// A job that takes its whole worker down with it must end too. Restarts and evictions also count, hence the margin.
const MOST_LOSSES: i32 = 20;
const HEARTBEAT: Duration = Duration::from_millis(400);
/// How long after its time limit a solve is killed.
const OVERRUN: Duration = Duration::from_secs(10);

enum End {
    Solved(Box<Plan>),
    Failed(Failure),
    Crashed(String),
    HandedBack,
    /// Cancelled, erased, or taken by another worker.
    Lost,
}

struct Attempt {
    worker: Arc<Worker>,
    claim: Claim,
    started: Instant,
    /// The best plan of earlier tries, which this one must not end below.
    inherited: Option<Plan>,
    progress: Progress,
    unstored: Option<StoredPlan>,
}

pub async fn run(worker: Arc<Worker>, mut claim: Claim, threads: usize) {
    tracing::info!(threads, crashes = claim.crashes, losses = claim.losses, "solving");
    let inherited = claim.plan.take().and_then(|text| serde_json::from_str(&text).ok());
    let mut attempt =
        Attempt { worker, claim, started: Instant::now(), inherited, progress: Progress::default(), unstored: None };
    let end = match attempt.claim.losses < MOST_LOSSES {
        true => attempt.solve(threads).await,
        false => End::Failed(Failure::new(
            "crashed",
            format!("{MOST_LOSSES} workers in turn vanished while solving this job"),
        )),
    };
    attempt.conclude(end).await;
}

/// The job's own limit, read without validating the whole of it again.
fn time_limit(document: &str) -> Option<f64> {
    #[derive(serde::Deserialize)]
    struct Job {
        solver: Solver,
    }
    #[derive(serde::Deserialize)]
    struct Solver {
        time_limit: Option<f64>,
        iterations: Option<u64>,
    }
    let Solver { time_limit, iterations } = serde_json::from_str::<Job>(document).ok()?.solver;
    time_limit.or(iterations.is_none().then_some(offcut_solver::DEFAULT_TIME_LIMIT))
}

/// Whether `a` cuts more of the order than `b`, or the same at a lower objective.
fn is_better(a: &Plan, b: &Plan) -> bool {
    let rank = |plan: &Plan| {
        (
            !plan.unplaced.is_empty(),
            if plan.unplaced.is_empty() { 0.0 } else { -plan.metrics.part_area },
            plan.metrics.objective,
        )
    };
    rank(a) < rank(b)
}

impl Attempt {
    async fn solve(&mut self, threads: usize) -> End {
        let (worker, lease) = (self.worker.clone(), self.claim.lease);
        let (settings, mut changes) = (&worker.settings, worker.events.subscribe());
        let mut process = match SolverProcess::start(&self.claim.document, threads, settings.job_memory_mib).await {
            Ok(process) => process,
            Err(error) => return End::Crashed(format!("could not be started ({error})")),
        };
        let longest = f64::from(settings.max_time_limit);
        let limit =
            Duration::from_secs_f64(time_limit(&self.claim.document).map_or(longest, |limit| limit.min(longest)));
        let drained = worker.drained_for(Duration::from_secs(settings.drain_seconds));
        let (mut drained, mut next_beat) = (std::pin::pin!(drained), Instant::now() + HEARTBEAT);
        let (mut wants_stop, mut has_stopped, mut has_reported) = (self.claim.stop_requested, false, false);
        loop {
            if (wants_stop || self.started.elapsed().as_secs_f64() > longest)
                && !std::mem::replace(&mut has_stopped, true)
            {
                process.stop().await;
            }
            tokio::select! {
                biased;
                line = process.next_line() => match tokio::task::block_in_place(|| serde_json::from_str(&line?).ok()) {
                    Some(Report::Progress(progress, plan)) => {
                        self.note(progress, plan);
                        // The first plan is stored at once; after that the heartbeat paces the writes.
                        if (has_reported || self.unstored.is_none()) && Instant::now() < next_beat {
                            continue;
                        }
                        has_reported |= self.unstored.is_some();
                    }
                    Some(Report::Solved(plan)) => return End::Solved(plan),
                    Some(Report::Failed(failure)) => return End::Failed(failure),
                    None => return End::Crashed(process.cause_of_death().await),
                },
                () = &mut drained => return End::HandedBack,
                () = changes.wait(Event::JobChanged(lease.job), next_beat.saturating_duration_since(Instant::now())) => {}
                () = sleep_until(self.started + limit.mul_f64(1.1) + OVERRUN) => return End::Crashed("overran its deadline".into()),
            }
            match lease.renew(&worker.pool, Some(&self.progress), self.unstored.as_ref()).await {
                Ok(Some(stop_requested)) => (wants_stop, self.unstored) = (stop_requested, None),
                Ok(None) => return End::Lost,
                Err(error) => tracing::warn!("cannot renew the lease: {error}"),
            }
            next_beat = Instant::now() + HEARTBEAT;
        }
    }

    fn note(&mut self, progress: Progress, plan: Option<Box<Plan>>) {
        self.progress = progress;
        if let Some(plan) = plan.filter(|plan| self.inherited.as_ref().is_none_or(|old| !is_better(old, plan))) {
            self.unstored = Some(tokio::task::block_in_place(|| StoredPlan::new(*plan)));
            self.inherited = None;
        }
        if let Some(old) = &self.inherited {
            (self.progress.objective, self.progress.lower_bound) =
                (Some(old.metrics.objective), old.metrics.lower_bound);
        }
    }

    async fn conclude(mut self, end: End) {
        let (pool, lease) = (self.worker.pool.clone(), self.claim.lease);
        METRICS.crashes.inc_by(matches!(end, End::Crashed(_)).into());
        let inherited = self.inherited.take().map(|mut plan| {
            plan.ended = Some(Ending::Finished);
            plan
        });
        let result = match (end, inherited) {
            (End::Lost, _) => return tracing::info!("the job is no longer this worker's"),
            (End::Solved(new), Some(mut old)) if is_better(&old, &new) => {
                (old.ended, old.front) = (new.ended, new.front);
                Ok(old)
            }
            (End::Solved(new), _) => Ok(*new),
            (End::Failed(_), Some(old)) => Ok(old),
            (End::Failed(failure), None) => Err(failure),
            (End::Crashed(why), _) if self.claim.crashes + 1 >= MOST_CRASHES => Err(Failure::new(
                "crashed",
                format!("the solve was tried {MOST_CRASHES} times; the last time it {why}"),
            )),
            (end, _) => {
                let crashed = matches!(end, End::Crashed(_));
                self.persist(|| lease.release(&pool, crashed, self.unstored.as_ref())).await;
                return tracing::info!(crashed, "handed the job back");
            }
        };
        let (result, seconds) = (
            result.map(|plan| tokio::task::block_in_place(|| StoredPlan::new(plan))),
            self.started.elapsed().as_secs_f64(),
        );
        let metrics = result.as_ref().ok().map(|stored| &stored.plan.metrics);
        (self.progress.phase, self.progress.percent, self.progress.elapsed) =
            ("done".into(), 100.0, (seconds * 1e3).round() / 1e3);
        (self.progress.objective, self.progress.lower_bound) =
            (metrics.map(|m| m.objective), metrics.and_then(|m| m.lower_bound));
        if !self.persist(|| lease.finish(&pool, &self.progress, result.as_ref())).await {
            return tracing::info!("the result was not stored: the job is no longer this worker's");
        }
        METRICS.solve_seconds.observe(seconds);
        metrics.and_then(|metrics| metrics.gap_percent).inspect(|&gap| METRICS.gap_percent.observe(gap));
        if result.is_ok() { &METRICS.succeeded } else { &METRICS.failed }.inc();
        tracing::info!(
            seconds,
            objective = self.progress.objective,
            failure = result.as_ref().err().map(|f| &f.code),
            "the job ended"
        );
    }

    /// Tries a write until Postgres is back. If the process must end first, the lease runs out and the job goes again.
    async fn persist<F: Future<Output = sqlx::Result<bool>>>(&self, write: impl Fn() -> F) -> bool {
        loop {
            match write().await {
                Ok(written) => return written,
                Err(error) if store::is_outage(&error) && !*self.worker.draining.borrow() => sleep(HEARTBEAT).await,
                Err(error) => {
                    tracing::error!("cannot store the job's state: {error}");
                    return false;
                }
            }
        }
    }
}
