//! Gives each request an id, a span, a line in the log, a latency, and a limit on its time.

use super::problem::Problem;
use crate::telemetry::METRICS;
use axum::extract::{MatchedPath, Request};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use std::time::{Duration, Instant};
use tracing::Instrument;

const REQUEST_ID: &str = "x-request-id";
/// Beyond the longest `Prefer: wait` and the largest export: only a long wait for a turn gets here.
const LONGEST_REQUEST: Duration = Duration::from_secs(180);

pub async fn request(request: Request, next: Next) -> Response {
    let is_plain = |id: &&str| {
        (1..=64).contains(&id.len()) && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
    };
    let given = request.headers().get(REQUEST_ID).and_then(|id| id.to_str().ok()).filter(is_plain);
    let id = given.map_or_else(|| format!("{:032x}", fastrand::u128(..)), String::from);
    // The route, not the path, so that neither the log nor the metrics hold what a caller chose.
    let route = request.extensions().get::<MatchedPath>().map_or("unknown", MatchedPath::as_str).to_string();
    let job_id =
        request.uri().path().strip_prefix("/v1/jobs/").and_then(|rest| rest.get(..36)?.parse::<uuid::Uuid>().ok());
    let is_usual = [Method::GET, Method::POST, Method::PUT, Method::PATCH, Method::DELETE].contains(request.method());
    let (method, started) = (if is_usual { request.method().to_string() } else { "other".into() }, Instant::now());
    let span = tracing::info_span!("request", request_id = id, job_id = job_id.map(tracing::field::display));

    let answered = tokio::time::timeout(LONGEST_REQUEST, next.run(request)).instrument(span.clone()).await;
    let mut response = answered
        .unwrap_or_else(|_| Problem::new(StatusCode::SERVICE_UNAVAILABLE, "the request took too long").into_response());
    let (status, seconds) = (response.status().as_u16(), started.elapsed().as_secs_f64());
    // Polls and probes would drown all else.
    if method == "GET" && status < 400 {
        tracing::debug!(parent: &span, method, route, status, seconds, "answered");
    } else {
        tracing::info!(parent: &span, method, route, status, seconds, "answered");
    }
    METRICS
        .http_seconds
        .get_or_create(&[("method", method), ("route", route), ("status", status.to_string())])
        .observe(seconds);
    let headers = response.headers_mut();
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    HeaderValue::try_from(id).map(|id| headers.insert(REQUEST_ID, id)).ok();
    response
}
