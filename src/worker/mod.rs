//! A bounded pool of workers. Each takes a job from the queue, and watches over a process that solves it.

mod attempt;
pub mod solver_process;
mod webhooks;

use crate::settings::{Workers, cores};
use crate::store::events::{Event, Events};
use crate::store::{Db, jobs, leases};
use crate::telemetry::Pulse;
use std::{sync::Arc, time::Duration};
use tokio::{sync::watch, task::JoinSet};
use tracing::Instrument;

/// No notification says that a lease has run out, so an idle pool looks this often.
const IDLE_LOOK: Duration = Duration::from_secs(1);
const RETENTION_INTERVAL: Duration = Duration::from_secs(600);

pub struct Worker {
    pub db: Db,
    pub events: Events,
    pub settings: Workers,
    pub pulse: Pulse,
    /// Turns true when the process is to end.
    pub draining: watch::Receiver<bool>,
}

impl Worker {
    /// Works until the process drains, and then until every job in hand is finished or handed back.
    pub async fn run(self) {
        let (worker, mut running) = (Arc::new(self), JoinSet::new());
        let slots = worker.settings.count();
        if slots == 0 {
            return;
        }
        tokio::spawn(webhooks::deliver_forever(worker.db.clone(), worker.events.clone()));
        tokio::spawn(expire_forever(worker.db.clone(), worker.settings.retention_days));
        while !*worker.draining.borrow() {
            worker.pulse.beat();
            while running.try_join_next().is_some() {}
            let mut queued = worker.events.subscribe();
            let has_room = running.len() < slots;
            match if has_room { leases::claim(&worker.db, worker.settings.lease_seconds).await } else { Ok(None) } {
                Ok(Some(claim)) => {
                    let span = tracing::info_span!("job", job_id = %claim.lease.job, tenant = claim.tenant);
                    let threads = (cores() / (running.len() + 1)).max(1);
                    running.spawn(attempt::run(worker.clone(), claim, threads).instrument(span));
                    continue;
                }
                Ok(None) => {}
                Err(error) => tracing::warn!("cannot read the queue: {error}"),
            }
            tokio::select! {
                () = queued.wait(Event::JobQueued, IDLE_LOOK) => {}
                Some(_) = running.join_next() => {}
                () = worker.drained_for(Duration::ZERO) => {}
            }
        }
        worker.pulse.rest();
        while running.join_next().await.is_some() {}
    }

    async fn drained_for(&self, grace: Duration) {
        self.draining.clone().wait_for(|draining| *draining).await.ok();
        tokio::time::sleep(grace).await;
    }
}

async fn expire_forever(db: Db, days: Option<i32>) {
    let Some(days) = days else { return };
    loop {
        match jobs::expire(&db, days).await {
            Ok(0) => {}
            Ok(deleted) => {
                tracing::info!(deleted, "deleted old jobs");
                continue;
            }
            Err(error) => tracing::warn!("cannot delete old jobs: {error}"),
        }
        tokio::time::sleep(RETENTION_INTERVAL).await;
    }
}
