//! For orchestrators and monitoring. None of these needs a key, or shows anything of a tenant's.

use super::problem::Problem;
use crate::{store::leases, telemetry::METRICS};
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use sqlx::PgPool;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(2);

/// Whether the process is alive.
#[utoipa::path(get, path = "/healthz", tag = "operations", responses((status = 200, description = "It is.", body = String)))]
pub async fn healthz() -> &'static str {
    "ok\n"
}

/// Whether the database answers.
#[utoipa::path(get, path = "/readyz", tag = "operations", responses((status = 200, description = "It does.", body = String)))]
pub async fn readyz(State(pool): State<PgPool>) -> Result<&'static str, Problem> {
    match tokio::time::timeout(PATIENCE, sqlx::query("SELECT 1").execute(&pool)).await {
        Ok(Ok(_)) => Ok("ready\n"),
        _ => Err(Problem::new(StatusCode::SERVICE_UNAVAILABLE, "the database is unavailable")),
    }
}

/// Metrics for Prometheus.
///
/// The queue's figures are those of all instances. The others count what this process has done.
#[utoipa::path(get, path = "/metrics", tag = "operations",
    responses((status = 200, description = "In the OpenMetrics text format.", body = String, content_type = "application/openmetrics-text")))]
pub async fn metrics(State(pool): State<PgPool>) -> impl IntoResponse {
    if let Ok(Ok((waiting, age, running))) = tokio::time::timeout(PATIENCE, leases::queue_state(&pool)).await {
        METRICS.queue_depth.set(waiting);
        METRICS.queue_age.set(age);
        METRICS.running.set(running);
    }
    ([(header::CONTENT_TYPE, "application/openmetrics-text; version=1.0.0; charset=utf-8")], METRICS.text())
}
