//! Reads stored catalogues and jobs.

use offcut_model::Limits;
use offcut_model::job::MOST_ON_HAND;
use offcut_model::{Catalogue, Job};
use serde_json::{Value, json};

/// Version 0.2.0 could store a count past the limit. It reads as the limit, so that the catalogue can be mended.
pub fn catalogue(document: &str) -> anyhow::Result<Catalogue> {
    let mut document: Value = serde_json::from_str(document)?;
    let (most_pieces, longest_roll) = MOST_ON_HAND;
    let limits = [("quantity", json!(most_pieces)), ("length", json!(longest_roll))];
    for entry in document["stock"].as_array_mut().into_iter().flatten() {
        for (field, most) in &limits {
            if entry[field].as_f64() >= most.as_f64() {
                entry[field] = most.clone();
            }
        }
    }
    Ok(Catalogue::from_value(&document, &no_limits())?)
}

/// For use with its plan, which makes the layouts that the job came with needless.
pub fn job(mut document: Value) -> anyhow::Result<Job> {
    for given in ["keep", "start"] {
        document[given] = Value::Null;
    }
    Ok(Job::from_value(&document, None, &no_limits())?)
}

/// For what was accepted once: a limit that is lowered later must not lock it away.
pub fn no_limits() -> Limits {
    let mut limits = Limits::default();
    (limits.part_types, limits.stock_types, limits.pieces) = (usize::MAX, usize::MAX, u64::MAX);
    limits.time_limit = u32::MAX.into();
    limits
}
