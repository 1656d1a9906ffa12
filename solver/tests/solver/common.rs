use offcut_solver::{Control, Job, Plan, Unsolved, solve};
use serde_json::Value;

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
