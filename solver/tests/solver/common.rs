use offcut_solver::{Control, Job, Plan, Unsolved, solve};
use serde_json::{Value, json};

pub fn job(document: &Value) -> Job {
    Job::from_json(&document.to_string()).unwrap_or_else(|faults| panic!("{faults}\n{document}"))
}

/// Solves within a budget of steps, so that no test depends on the clock.
pub fn try_solve(document: &Value, iterations: u64) -> Result<Plan, Unsolved> {
    let mut document = document.clone();
    document["solver"]["iterations"] = iterations.into();
    document["solver"]["time_limit"] = Value::Null;
    solve(&job(&document), Control::new(2))
}

pub fn plan(document: &Value) -> Plan {
    try_solve(document, 12).unwrap_or_else(|unsolved| panic!("{unsolved}\n{document}"))
}

pub fn sheet(id: &str, length: u32, width: u32) -> Value {
    json!({"id": id, "length": length, "width": width})
}

pub fn part(id: &str, length: u32, width: u32, quantity: u32) -> Value {
    json!({"id": id, "length": length, "width": width, "quantity": quantity})
}

pub fn with(mut entry: Value, more: Value) -> Value {
    entry.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    entry
}

/// `SEEDS` asks for another number of jobs than the usual.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("SEEDS").map_or(usual, |count| count.parse().unwrap())
}
