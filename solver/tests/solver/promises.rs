//! Bounds at the edge of the arithmetic, and what a budget of steps promises.

use crate::common::{job, part, plan, sheet, try_solve, with};
use fastrand::Rng;
use offcut_solver::{Control, Job, Plan, Statistics, check, solve};
use serde_json::{Value, json};

/// Numbers below `limit` that look random.
fn scattered(id: u32, shift: u32, limit: u32) -> [u32; 3] {
    [(3, 137), (5, 89), (7, 31)].map(|(offset, factor)| (id + shift) * (id + offset) * factor % limit)
}

/// The sheet's price of millions leaves too few digits for values in tenths.
#[test]
fn a_dear_sheet_does_not_round_the_bound_above_the_plan() {
    for shift in 13..16 {
        let optional = |id: u32| {
            let line = part(&id.to_string(), 900 + scattered(id, shift, 900)[0], 600 + scattered(id, shift, 600)[1], 0);
            with(line, json!({"max_quantity": 2, "value": f64::from(10 + scattered(id, shift, 89)[2]) / 10.0}))
        };
        let parts: Vec<_> = (0..8).map(optional).chain([part("needed", 500, 300, 1)]).collect();
        let stock = with(sheet("s", 3050, 1830), json!({"quantity": 1}));
        let metrics = try_solve(&json!({"stock": [stock], "parts": parts}), 4).unwrap().metrics;
        assert!(metrics.optimal && metrics.lower_bound == Some(metrics.objective), "{shift}: {metrics:?}");
    }
}

#[test]
fn the_value_of_the_pieces_hides_no_sheet() {
    let order = |value: f64, is_optional: bool| {
        let rng = &mut Rng::with_seed(3);
        let line = |id: u32| {
            let pieces = rng.u32(4..20);
            json!({"id": id.to_string(), "length": rng.u32(300..1400), "width": rng.u32(200..800), "rotate": true,
                   "quantity": if is_optional { 0 } else { pieces }, "max_quantity": pieces, "value": value})
        };
        let parts: Vec<_> = (0..14).map(line).collect();
        let stock = with(sheet("s", 2440, 1220), json!({"cost": 30}));
        try_solve(&json!({"stock": [stock], "parts": parts, "cutting": {"stages": 2}}), 4).unwrap().metrics
    };
    let plain = order(0.0, false);
    for value in [1e9, 1e15] {
        let valued = order(value, false);
        assert_eq!((valued.sheets, valued.optimal), (plain.sheets, plain.optimal), "{value}");
        let optional = order(value, true);
        assert!(!optional.optimal || optional.sheets <= plain.sheets, "{value}");
    }
}

fn on_threads(mut document: Value, threads: usize) -> String {
    document["solver"] = json!({"iterations": 2, "threads": threads});
    serde_json::to_string(&solve(&job(&document), Control::new(threads)).unwrap()).unwrap()
}

#[test]
fn one_sheet_is_filled_alike_on_any_number_of_threads() {
    let optional = |id: u32| {
        let [length, width] = [40 + scattered(id, 0, 199)[0], 30 + scattered(id, 0, 173)[1]];
        with(part(&id.to_string(), length, width, 0), json!({"max_quantity": 1 + id % 2, "value": length * width}))
    };
    let parts: Vec<_> = (0..40).map(optional).collect();
    let document = json!({"stock": [with(sheet("s", 720, 480), json!({"quantity": 1, "cost": 0}))], "parts": parts});
    assert!(on_threads(document.clone(), 1) == on_threads(document, 2));
}

/// Ninety pieces on a few sheets of many sizes: the branching prices with the bottom-up search, and on a fine grid.
#[test]
fn the_work_of_the_bound_is_in_step_with_the_budget() {
    let rng = &mut Rng::with_seed(5);
    let stock: Vec<_> = (0..4).map(|id| sheet(&id.to_string(), rng.u32(1500..3000), rng.u32(1200..1600))).collect();
    let parts: Vec<_> = (0..90).map(|id| part(&id.to_string(), rng.u32(80..700), rng.u32(60..500), 1)).collect();
    for iterations in [6, 24] {
        let document =
            json!({"stock": stock, "parts": parts, "cutting": {"stages": 3}, "solver": {"iterations": iterations}});
        let statistics = Statistics::default();
        solve(&job(&document), Control::new(2).counting_in(&statistics)).unwrap();
        let table = statistics.to_string();
        let of_bound = table.lines().filter(|row| row.starts_with("Bound") || row.starts_with("Branch"));
        let pairs_and_blocks = of_bound.flat_map(|row| row.split_whitespace().rev().take(2));
        let work: u64 = pairs_and_blocks.map(|count| count.parse::<u64>().unwrap()).sum();
        assert!((1..3_000_000 * iterations).contains(&work), "{table}");
    }
}

#[test]
fn remnants_get_their_ids_whatever_threads_the_job_asks_for() {
    let document = json!({"stock": [sheet("s", 900, 600)], "parts": [part("a", 400, 250, 1)],
                          "cutting": {"min_offcut": {"length": 100, "width": 100}}});
    assert!(!plan(&document).remnants.is_empty());
    assert_eq!(on_threads(document.clone(), 1), on_threads(document, 3));
}

#[test]
fn trims_may_go_unlisted_only_where_cuts_are_free() {
    let untrimmed = Plan::from_value(&json!({
        "patterns": [{"stock": "s", "count": 1, "cuts": [],
                      "placements": [{"part": "a", "x": 2, "y": 2, "length": 46, "width": 36, "rotated": false}]}],
        "metrics": {"sheets": 1, "patterns": 1, "stock_area": 2000, "part_area": 1656, "waste_area": 344,
                    "waste_percent": 17.2, "cost": 8, "objective": 8},
    }));
    let untrimmed = untrimmed.unwrap();
    let verdict = |saw: Value| {
        let stock = with(sheet("s", 50, 40), json!({"trim": 2, "cost": 8}));
        check(&job(&json!({"stock": [stock], "parts": [part("a", 46, 36, 1)], "saw": saw})), &untrimmed)
    };
    assert!(verdict(json!({"cut_seconds": 5})).is_ok());
    for priced in ["cut_seconds", "turn_seconds", "speed"] {
        let faults = verdict(json!({priced: 5, "cost_per_hour": 60})).unwrap_err();
        assert!(faults.to_string().contains("the trim cuts are missing"), "{priced}");
    }
}

#[test]
fn a_remnant_that_is_owed_nothing_is_not_forced_on_the_plan() {
    let knot = json!({"x": 1, "y": 1, "length": 2, "width": 2});
    let remnant = with(sheet("old", 50, 50), json!({"cost": 4, "quantity": 1, "use_first": true, "defects": [knot]}));
    let mut document = json!({"stock": [remnant, with(sheet("new", 100, 60), json!({"cost": 10}))],
                              "parts": [part("large", 60, 60, 1), part("small", 20, 20, 1)]});
    assert_eq!(plan(&document).metrics.cost, 14.0);
    document["cutting"] = json!({"min_waste": 5});
    assert_eq!(plan(&document).metrics.cost, 10.0);
}

/// The long piece and two runs of the short ones take the roll to its end. One run of those would need a kerf more.
#[test]
fn rolls_are_used_to_their_exact_length() {
    let roll = |id: &str, width: u32, length: u32| json!({"id": id, "kind": "roll", "width": width, "length": length, "cost": 1});
    let slat = with(part("slat", 104, 5, 3), json!({"rotate": true}));
    let document = json!({"stock": [roll("end", 104, 5), roll("main", 100, 231)], "cutting": {"kerf": 1},
                          "parts": [part("long", 140, 87, 1), slat, part("short", 30, 48, 5)]});
    assert!(plan(&document).metrics.cost <= 236.0);
}

#[test]
fn thousands_of_optional_parts_do_not_hamper_the_proof_of_a_small_order_on_a_roll() {
    let optional = |id: u32| with(part(&format!("o{id}"), 900 + id, 700, 0), json!({"max_quantity": 1}));
    let required = (0..8).map(|id| part(&id.to_string(), 100 + 37 * id, 150 + 41 * id, 1));
    let parts: Vec<_> = required.chain((0..5000).map(optional)).collect();
    assert!(plan(&json!({"stock": [{"id": "r", "kind": "roll", "width": 1000}], "parts": parts})).metrics.optimal);
}

#[test]
fn parts_that_no_sheet_of_many_can_free_are_refused_without_trying_every_pair() {
    let stock: Vec<_> = (0..1000).map(|id| sheet(&id.to_string(), 2000 + id, 3000 - id)).collect();
    let faults = |side: u32| {
        let parts: Vec<_> = (0..1000).map(|id| part(&id.to_string(), side, side, 1)).collect();
        let document = json!({"stock": stock, "parts": parts, "cutting": {"max_strip": 500}});
        Job::from_json(&document.to_string()).unwrap_err().faults
    };
    let too_large = faults(2600);
    assert_eq!(too_large.len(), 1000);
    assert!(too_large[999].detail.contains("no stock is both that long and that wide"));
    let too_broad = faults(600);
    assert!(too_broad.len() < 200 && too_broad.last().unwrap().detail.contains("more parts fit no stock"));
}
