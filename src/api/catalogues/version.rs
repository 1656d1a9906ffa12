//! A catalogue's `ETag`, and the conditions of a write.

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
    /// With `*`, the answer is 412 if what the path names exists. So a PUT adds an entry, and never replaces one.
    #[param(rename = "If-None-Match", nullable = false)]
    unwanted_tags: Option<String>,
}

impl<S: Send + Sync> FromRequestParts<S> for IfMatch {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<IfMatch, Problem> {
        let list = |name| {
            let lines = parts.headers.get_all(name).iter().map(|line| line.to_str().unwrap_or_default());
            Some(lines.collect::<Vec<_>>()).filter(|lines| !lines.is_empty()).map(|lines| lines.join(","))
        };
        Ok(IfMatch { tags: list(header::IF_MATCH), unwanted_tags: list(header::IF_NONE_MATCH) })
    }
}

/// A proxy that compresses marks a tag as weak. It names the same version.
fn names(tags: &str, current: &str) -> bool {
    tags.split(',').any(|given| ["*", current].contains(&given.trim().trim_start_matches("W/")))
}

fn failed(detail: &str) -> Problem {
    Problem::new(StatusCode::PRECONDITION_FAILED, detail)
}

impl IfMatch {
    pub fn allows(&self, updated_at: DateTime<Utc>) -> Result<(), Problem> {
        let current = tag(updated_at);
        if self.tags.as_ref().is_some_and(|tags| !names(tags, &current)) {
            return Err(failed("the catalogue has changed since it was read; read it again"));
        }
        if self.unwanted_tags.as_ref().is_some_and(|tags| names(tags, &current)) {
            return Err(failed("the catalogue exists, and If-None-Match forbids changing it"));
        }
        Ok(())
    }

    /// For the PUT of an entry, `If-None-Match: *` is about that entry. Returns the check of whether it exists.
    pub fn take_entry_condition(&mut self) -> impl Fn(bool) -> Result<(), Problem> + use<> {
        let must_be_new = self.unwanted_tags.take_if(|tags| tags.trim() == "*").is_some();
        move |exists| match must_be_new && exists {
            true => Err(failed("the entry exists, and If-None-Match forbids replacing it")),
            false => Ok(()),
        }
    }
}
