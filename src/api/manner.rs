//! The headers that say how a job is to be submitted: once only, and whether to wait for its end.

use super::once::{self, Once};
use super::problem::Problem;
use crate::store::jobs::Idempotency;
use axum::extract::FromRequestParts;
use axum::http::{HeaderMap, request::Parts};
use serde_json::Value;
use utoipa::IntoParams;

const LONGEST_WAIT: u64 = 120;

#[derive(IntoParams)]
#[into_params(parameter_in = Header)]
pub struct Manner {
    /// The same key and body give the same job. The same key with another body is refused.
    #[param(rename = "Idempotency-Key", nullable = false, min_length = 1, max_length = 255)]
    key: Option<String>,
    /// `wait=N` holds the answer for up to N seconds (at most 120), until the job has ended.
    #[param(rename = "Prefer", value_type = Option<String>, nullable = false, example = "wait=15")]
    pub wait: Option<u64>,
}

impl<S: Send + Sync> FromRequestParts<S> for Manner {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Manner, Problem> {
        Ok(Manner { key: Once::from_request_parts(parts, state).await?.key, wait: wait(&parts.headers) })
    }
}

impl Manner {
    pub fn idempotency(&self, body: &Value) -> Option<Idempotency> {
        Some(Idempotency { key: self.key.clone()?, hash: once::hash(body).into() })
    }
}

/// RFC 7240 has a server pass over a preference that it does not understand.
fn wait(headers: &HeaderMap) -> Option<u64> {
    let preferences = headers
        .get_all("prefer")
        .iter()
        .filter_map(|value| value.to_str().ok())
        .flat_map(|value| value.split([',', ';']));
    let (_, seconds) =
        preferences.filter_map(|one| one.split_once('=')).find(|(name, _)| name.trim().eq_ignore_ascii_case("wait"))?;
    seconds.trim().trim_matches('"').parse().ok().map(|seconds: u64| seconds.min(LONGEST_WAIT))
}
