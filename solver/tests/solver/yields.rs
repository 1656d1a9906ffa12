//! Jobs of every shape, each with a fixed budget of steps, against the objective recorded for it.

use offcut_solver::{Control, Job, solve};
use std::collections::BTreeMap;

#[test]
fn no_job_ends_above_its_ceiling() {
    let ceilings: BTreeMap<String, f64> = serde_json::from_str(include_str!("../yield/ceilings.json")).unwrap();
    for (name, ceiling) in ceilings {
        let text = std::fs::read_to_string(format!("tests/yield/jobs/{name}.json")).unwrap();
        let objective = solve(&Job::from_json(&text).unwrap(), Control::new(2)).unwrap().metrics.objective;
        assert!(objective <= ceiling, "{name}: {objective} is above {ceiling}");
    }
}
