//! Bad jobs get every fault named, with its place.

use offcut_solver::{Catalogue, Job, Limits};
use serde_json::{Value, json};

fn faults(document: &Value) -> Vec<String> {
    Job::from_json(&document.to_string()).unwrap_err().faults.iter().map(ToString::to_string).collect()
}

fn base() -> Value {
    json!({"stock": [{"id": "s", "length": 2440, "width": 1220, "trim": 10}], "parts": [{"id": "side", "length": 700, "width": 500}],
           "cutting": {}, "goal": {}, "solver": {}})
}

#[test]
fn all_faults_come_at_once() {
    let mut job = base();
    job["parts"] = json!([
        {"id": "side", "length": 2500, "width": 500},
        {"id": "side", "length": 600, "width": 1300},
        {"id": "c", "lenght": 5, "width": -1, "quantity": 1.5},
    ]);
    assert_eq!(
        faults(&job),
        [
            "/parts/2/length: length is required",
            "/parts/2/width: must not be negative; it is -1",
            "/parts/2/quantity: must be a whole number from 1 to 1000000000, not 1.5",
            "/parts/2/lenght: unknown field; did you mean \"length\"?",
            "/parts/1/id: the id \"side\" is already used by /parts/0",
            "/parts/0/length: side is 2500 long; the longest usable stock is 2420",
            "/parts/1/width: side is 1300 wide; the widest usable stock is 1200; it would fit if rotated",
        ]
    );
}

#[test]
fn each_fault_names_its_place_and_its_cause() {
    for (parent, field, value, expected) in [
        ("/parts/0", "length", json!(0), "/parts/0/length: must be more than 0"),
        ("/parts/0", "length", json!(1e9), "is too large; the limit is 1000000 mm"),
        ("/parts/0", "length", json!("1.0000001"), "more than 6 decimal places"),
        ("/parts/0", "qty", json!(2), "did you mean \"quantity\"?"),
        ("/parts/0", "edging", json!(300), "the bands leave nothing"),
        ("/parts/0", "material", json!("oak"), "/parts/0/material: side is of \"oak\", and no stock is"),
        ("/parts/0", "label", json!("a\u{0}b"), "control character"),
        ("/parts/0", "quantity", json!(200_000_000), "the limit is 100000000"),
        ("/stock/0", "trim", json!({"left": 1300, "right": 1200}), "/stock/0/trim: the trims leave nothing of s"),
        (
            "/stock/0",
            "defects",
            json!([{"x": 3000, "y": 0, "length": 5, "width": 5}]),
            "/stock/0/defects/0: the defect lies outside",
        ),
        ("/stock/0", "defects", json!([{"x": 0, "y": 400, "length": 2440, "width": 400}]), "would lie on a defect"),
        ("/cutting", "stages", json!(1), "/cutting/stages"),
        ("/cutting", "max_lanes", json!(4), "applies to rolls"),
        ("/solver", "pricing", json!("tabu"), "is an option of column-generation"),
        ("/solver", "algorithm", json!("roll-lp"), "/stock/0/kind: roll-lp cannot honour sheets"),
        ("/solver", "time_limit", json!(0), "/solver/time_limit"),
        ("", "catalogue", json!("x"), "no stored catalogue has this id"),
        ("", "parts", json!([]), "/parts: must not be empty"),
        ("", "parts", json!([{"id": "dust", "length": 1, "width": 1, "quantity": 5_000_000}]), "the limit is 100000"),
    ] {
        let mut job = base();
        job.pointer_mut(parent).unwrap()[field] = value;
        assert!(matches!(&faults(&job)[..], [only] if only.contains(expected)), "{field}: {:?}", faults(&job));
    }
}

#[test]
fn text_that_is_not_sound_json_is_refused() {
    let refusal = |text: &str| Job::from_json(text).unwrap_err();
    assert!(refusal("{\"parts\": [").malformed && refusal("{} {}").malformed);
    assert_eq!(refusal(r#"{"unit": "mm", "unit": "in"}"#).to_string(), "/unit: is given twice");
    assert!(refusal(&"[".repeat(100)).to_string().contains("nested too deeply"));
    assert!(Job::from_json(&format!("\u{FEFF}{}", base())).is_ok());
}

#[test]
fn a_catalogue_converts_to_the_jobs_unit() {
    let catalogue = json!({"unit": "in", "stock": [{"id": "ply", "length": 96, "width": "48 1/64", "cost": 50},
                                                   {"id": "film", "kind": "roll", "width": 10, "cost": 25.4, "material": "film"}]});
    let catalogue = Catalogue::from_value(&catalogue, &Limits::default()).unwrap();
    let order = json!({"catalogue": "any", "parts": [{"id": "a", "length": "72 cm", "width": "2' 3 1/2\""}]});
    let job = Job::from_value(&order, Some(&catalogue), &Limits::default()).unwrap();
    let (ply, film) = (&job.stock()[0], &job.stock()[1]);
    assert_eq!(
        [ply.length.unwrap(), ply.width, job.parts()[0].length, job.parts()[0].width].map(|size| size.to_string()),
        ["2438.4", "1219.596875", "720", "698.5"]
    );
    assert!(ply.cost == Some(50.0) && (film.cost.unwrap() - 1.0).abs() < 1e-12 && job.warnings().is_empty());
}
