use super::{Tuning, range_around};
use crate::{Control, Job, solve};
use fastrand::Rng;
use serde_json::{Value, json};

fn read(document: &Value) -> Result<Tuning, Vec<String>> {
    let pointers = |invalid: crate::Invalid| invalid.faults.into_iter().map(|fault| fault.pointer).collect();
    Tuning::from_json(document.to_string().as_bytes()).map_err(pointers)
}

#[test]
fn a_tuning_reads_back_from_what_it_displays() {
    let tuning = read(&json!({"without": ["Dive"], "ruin": {"heat": 0.1, "most_torn_out": 9}})).unwrap();
    assert_eq!((tuning.ruin.heat, tuning.ruin.most_torn_out, tuning.time.bound), (0.1, 9, 0.35));
    assert_eq!(Tuning::from_json(tuning.to_string().as_bytes()).unwrap().to_string(), tuning.to_string());
}

#[test]
fn every_fault_of_a_tuning_is_named() {
    let faults = read(&json!({
        "without": ["Dives"], "ruin": {"heet": 0.1, "most_torn_out": 1, "places_tried": 2.5}, "time": {"bound": 1.5},
        "shape": {"dive": [1]}, "bars": 3,
    }));
    let expected =
        ["/without", "/ruin/heet", "/ruin/most_torn_out", "/ruin/places_tried", "/time/bound", "/shape/dive", "/bars"];
    assert_eq!(faults.unwrap_err(), expected);
}

fn at_an_end_of_its_range(default: &Value, rng: &mut Rng) -> Value {
    if let Some(list) = default.as_array() {
        return list.iter().map(|number| at_an_end_of_its_range(number, rng)).collect();
    }
    let is_whole = default.is_u64();
    let (least, most) = range_around(default.as_f64().unwrap(), is_whole).into_inner();
    // A number in single precision is a little off its decimal.
    let margin = if is_whole || most == 1.0 { 0.0 } else { 1e-6 * most };
    json!(if rng.bool() { least + margin } else { most - margin })
}

/// A tuner will try these.
#[test]
fn every_job_gets_a_plan_with_each_number_at_an_end_of_its_range() {
    let mut paths: Vec<_> = std::fs::read_dir("tests/yield/jobs").unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    for (seed, path) in (0..).zip(paths) {
        let rng = &mut Rng::with_seed(seed);
        let mut document = json!({});
        for (section, name, number) in Tuning::default().numbers() {
            document[section][name] = at_an_end_of_its_range(&number.written(), rng);
        }
        let job = Job::from_json(&std::fs::read_to_string(&path).unwrap()).unwrap();
        let job = job.to_builder().iterations(3).goal("allow_shortage", true).build().unwrap();
        let outcome = solve(&job, Control::new(2).tuned_by(&read(&document).unwrap()));
        assert!(outcome.is_ok(), "{path:?}: {outcome:?}");
    }
}
