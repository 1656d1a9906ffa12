//! For orchestrators and monitoring. None of these needs a key, or shows anything of a tenant's.

use super::problem::Problem;
use crate::store::{Db, leases};
use crate::telemetry::{METRICS, Pulse};
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use std::time::Duration;
use tokio::sync::watch;

const PATIENCE: Duration = Duration::from_secs(2);
/// Three times the deadline of a database call, which is the longest that the workers' loop should wait.
const LONGEST_STALL: Duration = Duration::from_secs(30);

#[derive(Clone)]
pub struct Health {
    pub db: Db,
    pub pulse: Pulse,
    /// Turns true when the process is to end.
    pub draining: watch::Receiver<bool>,
}

fn unavailable(why: &str) -> Problem {
    Problem::new(StatusCode::SERVICE_UNAVAILABLE, why)
}

/// Whether the process is alive, and its workers' loop turns.
#[utoipa::path(get, path = "/healthz", tag = "operations", responses((status = 200, description = "It is.", body = String)))]
pub async fn healthz(State(health): State<Health>) -> Result<&'static str, Problem> {
    if health.pulse.has_missed(LONGEST_STALL) { Err(unavailable("the workers' loop is stuck")) } else { Ok("ok\n") }
}

/// Whether a job could be stored now.
#[utoipa::path(get, path = "/readyz", tag = "operations", responses((status = 200, description = "It could.", body = String)))]
pub async fn readyz(State(health): State<Health>) -> Result<&'static str, Problem> {
    if *health.draining.borrow() {
        return Err(unavailable("this instance is shutting down"));
    }
    health.db.why_not_ready(PATIENCE).await.map_or(Ok("ready\n"), |why| Err(unavailable(why)))
}

/// Metrics for Prometheus.
///
/// The queue's figures are those of all instances. The others count what this process has done.
#[utoipa::path(get, path = "/metrics", tag = "operations",
    responses((status = 200, description = "In the OpenMetrics text format.", body = String, content_type = "application/openmetrics-text")))]
pub async fn metrics(State(health): State<Health>) -> impl IntoResponse {
    if let Ok(Ok((waiting, age, running))) = tokio::time::timeout(PATIENCE, leases::queue_state(&health.db)).await {
        METRICS.queue_depth.set(waiting);
        METRICS.queue_age.set(age);
        METRICS.running.set(running);
    }
    ([(header::CONTENT_TYPE, "application/openmetrics-text; version=1.0.0; charset=utf-8")], METRICS.text())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loop_that_has_stopped_turning_is_noticed() {
        let pulse = Pulse::default();
        assert!(!pulse.has_missed(LONGEST_STALL));
        pulse.set(std::time::Instant::now().checked_sub(2 * LONGEST_STALL));
        assert!(pulse.has_missed(LONGEST_STALL));
        pulse.beat();
        assert!(!pulse.has_missed(LONGEST_STALL));
    }
}
