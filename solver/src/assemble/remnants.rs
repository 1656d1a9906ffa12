//! A plan's offcuts, as stock for a later job.

use offcut_model::floor::{self, Leftover};
use offcut_model::job::Job;
use offcut_model::plan::{Plan, Remnant};
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::{BuildHasher, RandomState};

pub fn of(job: &Job, plan: &Plan) -> Vec<Remnant> {
    if !job.keeps_offcuts() && !job.goal.keep_remainder {
        return Vec::new();
    }
    let stock_by_id: FxHashMap<_, _> = job.stock.iter().map(|stock| (stock.id.as_str(), stock)).collect();
    // The checker refuses a plan whose cuts cannot be made.
    let leftovers = floor::leftovers(plan, job, |id| stock_by_id[id]).unwrap_or_default();
    let mut ids: FxHashSet<_> = job.stock.iter().map(|stock| stock.id.clone()).collect();
    let mark = mark(job);
    let mut remnants: Vec<Remnant> = Vec::new();
    for Leftover { mut remnant, listed_at, .. } in leftovers {
        if let Some(equal) = remnants.get_mut(listed_at) {
            equal.quantity += remnant.quantity;
            continue;
        }
        let stem = format!("{}-{mark}", remnant.id);
        let mut names = (1..).map(|n| if n == 1 { stem.clone() } else { format!("{stem}-{n}") });
        remnant.id = names.find(|name| ids.insert(name.clone())).unwrap_or_default();
        remnants.push(remnant);
    }
    remnants
}

/// Tells this solve's remnants from any other's. A job with `iterations` must give the same plan each time, so its
/// mark follows from the job alone, and not from the threads or the time that it is allowed.
fn mark(job: &Job) -> String {
    const LETTERS: &[u8] = b"0123456789abcdefghjkmnpqrstvwxyz";
    const PLACES: usize = 8;
    let mut bits = match job.solver.iterations {
        Some(_) => {
            let mut job = job.clone();
            job.solver.threads = None;
            job.solver.time_limit = None;
            crate::geometry::mix(rustc_hash::FxBuildHasher.hash_one(serde_json::to_string(&job).unwrap_or_default()))
        }
        None => RandomState::new().hash_one(std::time::SystemTime::now()),
    };
    let letter = |_| {
        let letter = LETTERS[bits as usize % LETTERS.len()];
        bits /= LETTERS.len() as u64;
        char::from(letter)
    };
    (0..PLACES).map(letter).collect()
}
