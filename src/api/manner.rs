//! The headers that say how a job is to be submitted: once only, and whether to wait for its end.

use super::problem::Problem;
use crate::store::jobs::Idempotency;
use axum::extract::FromRequestParts;
use axum::http::{HeaderMap, request::Parts};
use serde::{Serialize, Serializer};
use serde_json::Value;
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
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

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Manner, Problem> {
        let key = parts.headers.get("idempotency-key").map(|key| {
            let key = key.to_str().ok().filter(|key| (1..=255).contains(&key.len()));
            key.map(String::from)
                .ok_or_else(|| Problem::unprocessable("Idempotency-Key must be 1 to 255 ASCII characters"))
        });
        Ok(Manner { key: key.transpose()?, wait: wait(&parts.headers) })
    }
}

impl Manner {
    /// The same for bodies that differ only in spacing or in the order of their fields.
    pub fn idempotency(&self, body: &Value) -> Option<Idempotency> {
        let key = self.key.clone()?;
        let text = tokio::task::block_in_place(|| serde_json::to_vec(&Sorted(body))).ok()?;
        Some(Idempotency { key, hash: Sha256::digest(text).to_vec() })
    }
}

/// Serialises with every object's fields in order, and copies nothing.
struct Sorted<'a>(&'a Value);

impl Serialize for Sorted<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Array(items) => out.collect_seq(items.iter().map(Sorted)),
            Value::Object(fields) => {
                fields.iter().map(|(name, value)| (name, Sorted(value))).collect::<BTreeMap<_, _>>().serialize(out)
            }
            plain => plain.serialize(out),
        }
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
