//! Jobs of every shape, each with a fixed budget of steps, against the objective recorded for it.
//!
//! After a change that makes the search better, `RECORD_CEILINGS=1 make test` writes the new objectives down.

use super::{Control, solve};
use crate::Job;
use crate::method::Method;
use std::collections::BTreeMap;

const CEILINGS: &str = "tests/yield/ceilings.json";
/// For each method, a job that ends above its ceiling without it.
const GUARDS: [(Method, &str); 18] = [
    (Method::Exhaustive, "five-pieces"),
    (Method::OneSheet, "one-sheet"),
    (Method::Dive, "many-copies"),
    (Method::AimedDive, "many-copies"),
    (Method::AimedFill, "odd-sheets"),
    (Method::LargestFirst, "odd-sheets"),
    (Method::Ruin, "many-copies"),
    (Method::Enrich, "scarce-stock"),
    (Method::Smooth, "sliding-saw"),
    (Method::Sequential, "few-copies"),
    (Method::Program, "broad-strips"),
    (Method::Repair, "three-to-a-bar"),
    (Method::Listing, "few-patterns"),
    (Method::Chain, "three-lorries"),
    (Method::Setups, "set-ups"),
    (Method::Assortment, "two-of-eight-sizes"),
    (Method::RebuildRuns, "short-runs"),
    (Method::RefineRuns, "long-runs"),
];

fn ceilings() -> BTreeMap<String, f64> {
    serde_json::from_str(&std::fs::read_to_string(CEILINGS).unwrap()).unwrap()
}

fn objective(name: &str, without: Option<Method>) -> f64 {
    let job = Job::from_json(&std::fs::read_to_string(format!("tests/yield/jobs/{name}.json")).unwrap()).unwrap();
    solve(&job, Control { without, ..Control::new(2) }).map_or(f64::INFINITY, |plan| plan.metrics.objective)
}

#[test]
fn no_job_ends_above_its_ceiling() {
    let objectives: BTreeMap<_, _> =
        ceilings().into_keys().map(|name| (name.clone(), objective(&name, None))).collect();
    if std::env::var_os("RECORD_CEILINGS").is_some() {
        std::fs::write(CEILINGS, serde_json::to_string_pretty(&objectives).unwrap() + "\n").unwrap();
    }
    let above: Vec<_> = ceilings().into_iter().filter(|(name, ceiling)| objectives[name] > *ceiling).collect();
    assert!(above.is_empty(), "{above:?} are passed: {objectives:?}");
}

#[test]
fn without_any_one_method_a_job_ends_above_its_ceiling() {
    let ceilings = ceilings();
    let unguarded: Vec<_> =
        GUARDS.iter().filter(|(method, name)| objective(name, Some(*method)) <= ceilings[*name]).collect();
    assert!(unguarded.is_empty(), "{unguarded:?}");
}

/// For choosing a guard: prints what the job `YIELD_JOB` loses without each of the `YIELD_METHODS`.
#[test]
#[ignore = "a survey"]
fn survey_the_methods() {
    let [name, methods] = ["YIELD_JOB", "YIELD_METHODS"].map(|variable| std::env::var(variable).unwrap());
    let usual = objective(&name, None);
    for (method, _) in GUARDS.iter().filter(|(method, _)| methods.contains(&format!("{method:?}"))) {
        println!("{name} ends at {usual}, and {:+} without {method:?}", objective(&name, Some(*method)) - usual);
    }
}
