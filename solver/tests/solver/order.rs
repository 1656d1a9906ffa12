//! The order of cutting: what the checker and the reader refuse, and what the search makes of it.

use crate::common::{job, part, plan, sheet, try_solve, with};
use fastrand::Rng;
use offcut_solver::{Job, Plan, check};
use serde_json::{Value, json};

/// Two sheets, each with `a` left of `b`, and then one with `c`, `d` above it, and a free end.
fn sound() -> Value {
    let piece = |part: &str, x: u32, y: u32, length: u32, width: u32| json!({"part": part, "x": x, "y": y, "length": length, "width": width, "rotated": false});
    let cross = |at: u32| json!({"stage": 1, "direction": "cross", "at": at, "from": 0, "to": 60});
    let rip = json!({"stage": 2, "direction": "rip", "at": 30, "from": 0, "to": 40});
    let in_rack = |part: Value, rack: &str| with(part, json!({"stack": rack}));
    json!({
        "job": {
            "stock": [with(sheet("s", 100, 60), json!({"cost": 10, "quantity": 2})), with(sheet("t", 100, 60), json!({"cost": 10}))],
            "parts": [in_rack(part("a", 50, 60, 2), "A"), in_rack(part("b", 50, 60, 2), "B"),
                      in_rack(part("c", 40, 30, 1), "C"), in_rack(part("d", 40, 30, 1), "C")],
            "cutting": {"stock_in_order": true, "max_open_stacks": 2, "stages": 2}, "goal": {"keep_remainder": true},
        },
        "plan": {"patterns": [
            {"stock": "s", "count": 2, "placements": [piece("a", 0, 0, 50, 60), piece("b", 50, 0, 50, 60)], "cuts": [cross(50)]},
            {"stock": "t", "count": 1, "placements": [piece("c", 0, 0, 40, 30), piece("d", 0, 30, 40, 30)], "cuts": [cross(40), rip],
             "remainder": {"x": 40, "y": 0, "length": 60, "width": 60}}],
            "metrics": {"sheets": 3, "patterns": 2, "stock_area": 18000, "part_area": 14400, "waste_area": 3600, "waste_percent": 20,
                        "cost": 30, "objective": 24, "remainder_credit": 6, "open_stacks": 2}},
    })
}

fn changed(mut document: Value, changes: &Value) -> Value {
    for (pointer, value) in changes.as_object().unwrap() {
        let (parent, field) = pointer.rsplit_once('/').unwrap();
        document.pointer_mut(parent).unwrap()[field] = value.clone();
    }
    document
}

fn verdict(changes: &Value) -> String {
    let case = changed(sound(), changes);
    let checked = Plan::from_value(&case["plan"]).and_then(|plan| check(&job(&case["job"]), &plan));
    checked.map_or_else(|faults| faults.to_string(), |_| "valid".into())
}

#[test]
fn the_checker_refuses_each_broken_order() {
    let defect = json!([{"x": 39, "y": 5, "length": 2, "width": 1}]);
    for (changes, reason) in [
        (json!({}), "valid"),
        (json!({"/job/parts/2/sequence": 1, "/job/parts/3/sequence": 2}), "valid"),
        (json!({"/job/parts/2/sequence": 2, "/job/parts/3/sequence": 1}), "d comes off too late for the stack C"),
        (
            json!({"/job/parts/1/stack": "A", "/job/parts/0/sequence": 1, "/job/parts/1/sequence": 2}),
            "a comes off too late",
        ),
        (json!({"/job/cutting/max_open_stacks": 1}), "/patterns/0: 2 stacks are open here, and 1 are allowed"),
        (json!({"/job/stock/0/quantity": 3}), "t is taken out of its turn"),
        (json!({"/job/goal/keep_remainder": false}), "the job keeps no remainder"),
        (json!({"/plan/patterns/1/remainder/length": 59}), "/remainder"),
        (json!({"/plan/metrics/open_stacks": 1}), "open_stacks"),
        (json!({"/plan/metrics/objective": 30}), "objective"),
        (json!({"/job/stock/1/defects": defect, "/job/cutting/cuts_avoid_defects": true}), "defect"),
    ] {
        let verdict = verdict(&changes);
        assert!(verdict.contains(reason), "{changes}: {verdict}");
    }
}

#[test]
fn rules_that_cannot_be_kept_together_are_refused_by_name() {
    for (changes, reason) in [
        (json!({"/parts/0/stack": null, "/parts/0/sequence": 1}), "/parts/0/sequence: "),
        (json!({"/parts/2/sequence": 1, "/parts/3/sequence": 2, "/parts/3/priority": 1}), "an earlier priority than"),
        (json!({"/cutting/single_last_cut": true, "/cutting/exact": true}), "/cutting/single_last_cut: "),
        (json!({"/cutting/single_last_cut": true, "/cutting/stages": null}), "/cutting/single_last_cut: "),
        (json!({"/goal/max_stock_types": 1}), "goal.max_stock_types"),
        (json!({"/stock/1/use_first": true, "/stock/1/quantity": 1}), "/stock/1/use_first: t is listed after s"),
        (json!({"/cutting/max_open_stacks": 0}), "/cutting/max_open_stacks: "),
        (json!({"/solver": {"algorithm": "single-part"}}), "max_open_stacks"),
        (
            json!({"/cutting/max_open_stacks": 1, "/parts/2/priority": 1, "/parts/0/priority": 2, "/parts/3/priority": 3}),
            "the priorities keep 2 stacks open at once",
        ),
    ] {
        let document = changed(sound()["job"].take(), &changes);
        let refusal =
            Job::from_json(&document.to_string()).map_or_else(|faults| faults.to_string(), |_| "taken".into());
        assert!(refusal.contains(reason), "{changes}: {refusal}");
    }
}

#[test]
fn a_kept_layout_opens_the_plan_if_the_order_allows() {
    let Value::Object(mut case) = sound() else { unreachable!() };
    let [first, last] = [0, 1].map(|place| case["plan"]["patterns"][place].clone());
    let mut document = case["job"].take();
    document["keep"] = json!({"patterns": [with(first, json!({"count": 1}))]});
    let planned = plan(&document);
    assert_eq!((planned.patterns[0].count, planned.metrics.objective), (1, 24.0));
    document["keep"] = json!({"patterns": [with(last, json!({"remainder": null}))]});
    assert!(Job::from_json(&document.to_string()).unwrap_err().to_string().contains("out of its turn"));
}

/// Each part fits only beside its two neighbours, so the patterns form a chain.
#[test]
fn without_a_limit_the_patterns_keep_few_stacks_open() {
    let link = |index: u32| {
        let length = if index.is_multiple_of(2) { 60 + index } else { 40 - index };
        with(
            part(&format!("p{index}"), length, 10, if index.is_multiple_of(9) { 1 } else { 2 }),
            json!({"rotate": false}),
        )
    };
    let mut parts: Vec<_> = (0..10).map(link).collect();
    Rng::with_seed(1).shuffle(&mut parts);
    let metrics = plan(&json!({"stock": [sheet("s", 101, 10)], "parts": parts})).metrics;
    assert_eq!((metrics.sheets, metrics.open_stacks), (9, Some(2)));
}

#[test]
fn a_remainder_gives_the_shortest_length_of_a_long_sheet() {
    let parts = [part("a", 30, 60, 1), part("b", 45, 25, 2), part("c", 90, 35, 1)];
    let document = json!({"stock": [sheet("roll", 1000, 60)], "parts": parts, "goal": {"keep_remainder": true}});
    let planned = plan(&document);
    assert_eq!(json!(planned.patterns[0].remainder), json!({"x": 120, "y": 0, "length": 880, "width": 60}));
    assert!(planned.metrics.optimal);
}

#[test]
fn many_priorities_share_sheets() {
    let piece = |level: u32| with(part(&level.to_string(), 50, 20, 1), json!({"priority": level}));
    let document = json!({"stock": [sheet("s", 100, 60)], "parts": (0..2400).map(piece).collect::<Vec<_>>()});
    assert_eq!(try_solve(&document, 1).unwrap().metrics.sheets, 400);
}

#[test]
fn under_priorities_several_sizes_cost_no_more_than_the_best_of_them() {
    let stock =
        [(2800, 2070), (2440, 1220), (1250, 1250)].map(|(length, width)| sheet(&length.to_string(), length, width));
    let mut ratios = Vec::new();
    for seed in 0..6 {
        let rng = &mut Rng::with_seed(seed);
        let piece = |id: u32| {
            let entry = part(&id.to_string(), rng.u32(200..1200), rng.u32(150..800), rng.u32(1..4));
            with(entry, json!({"priority": rng.u32(..4), "rotate": true}))
        };
        let parts: Vec<_> = (0..12).map(piece).collect();
        let cost = |stock: &[Value]| try_solve(&json!({"stock": stock, "parts": parts}), 6).unwrap().metrics.objective;
        ratios.push(cost(&stock) / stock.chunks(1).map(cost).fold(f64::INFINITY, f64::min));
    }
    assert!(ratios.iter().all(|&ratio| ratio <= 1.0), "{ratios:?}");
}

#[test]
fn stock_that_holds_up_the_rest_gets_a_warning() {
    let small = with(sheet("small", 20, 20), json!({"quantity": 1}));
    let document = json!({"stock": [small, sheet("s", 100, 60)], "parts": [part("a", 50, 30, 1)], "cutting": {"stock_in_order": true}});
    assert!(job(&document).warnings()[0].to_string().contains("s is never reached, as small holds no part"));
}

#[test]
fn rows_above_the_first_keep_their_places() {
    let sizes = [(411, 928), (411, 928), (411, 928), (804, 2099)];
    let in_rack = |(turn, (length, width)): (usize, (u32, u32))| {
        with(part(&turn.to_string(), length, width, 1), json!({"rotate": true, "stack": "rack", "sequence": turn}))
    };
    let parts: Vec<_> = sizes.into_iter().enumerate().map(in_rack).collect();
    let job = json!({"stock": [sheet("glass", 6000, 3210)], "parts": parts,
                     "cutting": {"stages": 3, "single_last_cut": true}, "goal": {"keep_remainder": true}});
    assert_eq!(plan(&job).patterns[0].placements.len(), 4);
}
