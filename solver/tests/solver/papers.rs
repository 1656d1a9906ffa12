//! The papers' own figures, by running their methods on their worked examples.

use crate::common::{plan, try_solve};
use offcut_solver::Metrics;
use serde_json::{Value, json};

fn run(example: &str, algorithm: &str) -> Metrics {
    let mut job: Value = serde_json::from_str(example).unwrap();
    job["solver"] = json!({"algorithm": algorithm});
    plan(&job).metrics
}

#[test]
fn tiengs_example_wastes_what_the_paper_says() {
    let algorithms = [
        "single-part",
        "horizontal-construction",
        "vertical-construction",
        "horizontal-improvement",
        "vertical-improvement",
    ];
    let waste = |algorithm| run(include_str!("../../../examples/circuit-boards.json"), algorithm).waste_area;
    assert_eq!(algorithms.map(waste), [1652.0, 576.0, 576.0, 1048.0, 904.0]);
    assert!(waste("auto") <= 392.0);
}

#[test]
fn melloulis_example_uses_what_the_paper_says() {
    let [h1, h2, h, auto] = ["roll-lp", "roll-sequential", "roll-combined", "auto"]
        .map(|name| run(include_str!("../../../examples/rolls.json"), name));
    assert_eq!(h2.stock_area, 598.85);
    assert_eq!(format!("{:.2}", h1.lower_bound.unwrap()), "590.00");
    assert!(h1.stock_area < h2.stock_area && h.stock_area == h1.stock_area && auto.stock_area <= h1.stock_area);
}

#[test]
fn slimi_and_abbas_first_example_needs_three_sheets_and_two_set_ups() {
    for algorithm in ["pattern-enumeration", "auto"] {
        let job = json!({"stock": [{"id": "s", "length": 60, "width": 40}],
            "parts": [{"id": "a", "length": 50, "width": 25, "quantity": 2}, {"id": "b", "length": 25, "width": 20, "quantity": 3},
                      {"id": "c", "length": 20, "width": 12}],
            "goal": {"tradeoff": true, "allow_surplus": true}, "solver": {"algorithm": algorithm}});
        let front: Vec<_> =
            plan(&job).front.iter().map(|point| (point.metrics.sheets, point.metrics.patterns)).collect();
        assert_eq!(front, [(3, 2)], "{algorithm}");
    }
}

#[test]
fn auto_picks_stock_at_least_as_well_as_the_interchange() {
    let [interchange, auto] =
        ["assortment-interchange", "auto"].map(|name| run(include_str!("../../../examples/assortment.json"), name));
    assert!(interchange.by_stock.len() <= 2 && auto.by_stock.len() <= 2);
    assert!(auto.objective <= interchange.objective && auto.gap_percent.unwrap() < 3.0);
}

#[test]
fn half_the_patterns_cost_little_more_material() {
    let front =
        try_solve(&serde_json::from_str(include_str!("../../../examples/setups.json")).unwrap(), 400).unwrap().front;
    let within_five = front.iter().rfind(|point| point.metrics.patterns <= 5).unwrap();
    assert!(within_five.metrics.stock_area <= 1.05 * front.last().unwrap().metrics.stock_area);
}
