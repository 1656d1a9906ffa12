//! A catalogue's `ETag`, and the `If-Match` of a write.

use crate::api::problem::Problem;
use axum::extract::FromRequestParts;
use axum::http::{StatusCode, header, request::Parts};
use chrono::{DateTime, Utc};
use utoipa::IntoParams;

pub fn tag(updated_at: DateTime<Utc>) -> String {
    format!("\"{:x}\"", updated_at.timestamp_micros())
}

#[derive(IntoParams)]
#[into_params(parameter_in = Header)]
pub struct IfMatch {
    /// The `ETag` that the catalogue had when it was read. If it has changed since, the answer is 412.
    #[param(rename = "If-Match", nullable = false)]
    tags: Option<String>,
}

impl<S: Send + Sync> FromRequestParts<S> for IfMatch {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<IfMatch, Problem> {
        let lines: Vec<_> =
            parts.headers.get_all(header::IF_MATCH).iter().map(|line| line.to_str().unwrap_or_default()).collect();
        Ok(IfMatch { tags: (!lines.is_empty()).then(|| lines.join(",")) })
    }
}

impl IfMatch {
    pub fn allows(&self, updated_at: DateTime<Utc>) -> Result<(), Problem> {
        let current = tag(updated_at);
        // A proxy that compresses marks the tag as weak. It names the same version.
        let matches = |given: &str| ["*", current.as_str()].contains(&given.trim().trim_start_matches("W/"));
        if self.tags.as_ref().is_none_or(|tags| tags.split(',').any(matches)) {
            return Ok(());
        }
        Err(Problem::new(StatusCode::PRECONDITION_FAILED, "the catalogue has changed since it was read; read it again"))
    }
}
