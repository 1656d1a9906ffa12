//! One rule at a time, on jobs whose answer is known.

use crate::common::{job, part, plan, sheet, try_solve, with};
use offcut_solver::{Control, Ending, Unsolved, solve};
use serde_json::{Value, json};
use std::sync::atomic::{AtomicBool, Ordering};

#[test]
fn kerf_lies_only_between_pieces() {
    let sheets = |kerf: f64| {
        plan(&json!({"stock": [sheet("s", 1003, 500)], "parts": [part("a", 500, 500, 2)], "cutting": {"kerf": kerf}}))
            .metrics
            .sheets
    };
    assert_eq!([sheets(3.0), sheets(3.000001)], [1, 2]);
}

#[test]
fn a_million_alike_parts_are_two_patterns() {
    let metrics = plan(
        &json!({"stock": [sheet("s", 2800, 2070)], "parts": [part("a", 396, 410, 1_000_000)], "cutting": {"kerf": 4}}),
    )
    .metrics;
    assert_eq!((metrics.sheets, metrics.patterns, metrics.pieces, metrics.optimal), (28_572, 2, 1_000_000, true));
}

#[test]
fn trims_are_cut_first_and_counted() {
    let plan = plan(
        &json!({"stock": [with(sheet("s", 100, 60), json!({"trim": 5}))], "parts": [part("a", 90, 50, 1)], "cutting": {"kerf": 2, "first_cut": "rip"}}),
    );
    let cuts: Vec<_> = plan.patterns[0]
        .cuts
        .iter()
        .map(|cut| format!("{} {:?} {} {}-{}", cut.stage, cut.direction, cut.at, cut.from, cut.to))
        .collect();
    assert_eq!(cuts, ["0 Rip 3 0-100", "0 Rip 55 0-100", "0 Cross 3 5-55", "0 Cross 95 5-55"]);
    assert_eq!((plan.metrics.cuts, plan.metrics.cut_length), (4, 300.0));
}

#[test]
fn parts_keep_clear_of_a_defect() {
    let knotty = with(
        sheet("knotty", 1000, 500),
        json!({"cost": 5, "defects": [{"x": 490, "y": 240, "length": 20, "width": 20}]}),
    );
    let cost = |length| {
        plan(&json!({"stock": [knotty, with(sheet("clean", 1000, 500), json!({"cost": 20}))], "parts": [part("a", length, 500, 2)]})).metrics.cost
    };
    assert_eq!([cost(490), cost(491)], [5.0, 20.0]);
}

#[test]
fn a_remnant_goes_first_even_at_more_waste() {
    let stock = [sheet("new", 100, 100), with(sheet("old", 70, 70), json!({"quantity": 1, "use_first": true}))];
    let plan = plan(&json!({"stock": stock, "parts": [part("a", 50, 50, 4)]}));
    assert_eq!(plan.metrics.by_stock.iter().map(|usage| usage.sheets).collect::<Vec<_>>(), [1, 1]);
    // The bound charges for the remnant too; without it, the gap would be a third.
    assert!(plan.metrics.gap_percent.unwrap() < 0.1);
}

#[test]
fn the_leftover_is_one_offcut_that_can_be_posted_back() {
    let first =
        plan(&json!({"stock": [with(sheet("s", 1000, 600), json!({"cost": 60}))], "parts": [part("a", 250, 200, 4)],
                             "cutting": {"min_offcut": {"length": 100, "width": 100}}}));
    assert_eq!((first.remnants.len(), first.metrics.offcut_area, first.remnants[0].cost), (1, 400_000.0, Some(40.0)));
    assert_eq!(plan(&json!({"stock": first.remnants, "parts": [part("b", 900, 400, 1)]})).metrics.sheets, 1);
}

#[test]
fn too_little_stock_fails_or_cuts_the_most() {
    let mut job = json!({"stock": [with(sheet("s", 100, 100), json!({"quantity": 2}))], "parts": [part("big", 60, 60, 30), part("full", 100, 90, 1)]});
    let failure = try_solve(&job, 10).unwrap_err();
    assert!(
        matches!(failure, Unsolved::Shortage { proven: true, .. }) && failure.to_string().contains("29 × big"),
        "{failure}"
    );
    job["goal"] = json!({"allow_shortage": true});
    let plan = plan(&job);
    assert_eq!((plan.metrics.part_area, plan.unplaced.len(), plan.unplaced[0].quantity), (12_600.0, 1, 29));
}

#[test]
fn optional_parts_fill_waste_and_buy_stock_only_when_it_pays() {
    let result = |value: f64| {
        let optional = with(part("extra", 50, 50, 0), json!({"max_quantity": 40, "value": value}));
        let metrics = plan(&json!({"stock": [with(sheet("s", 100, 100), json!({"cost": 10}))], "parts": [part("a", 100, 50, 1), optional]})).metrics;
        (metrics.sheets, metrics.pieces)
    };
    assert_eq!([result(0.0), result(2.0), result(3.0)], [(1, 3), (1, 3), (10, 39)]);
}

fn optional(id: &str, length: u32, width: u32, most: u32, value: f64) -> Value {
    with(part(id, length, width, 0), json!({"max_quantity": most, "value": value}))
}

#[test]
fn free_stock_is_cut_for_any_optional_part_with_a_value() {
    let free = json!({"cost": 0, "quantity": 1});
    let roll = json!({"id": "r", "kind": "roll", "width": 2000, "length": 3000, "cost": 0});
    for stock in [with(sheet("s", 3000, 2000), free), roll] {
        let kept = |part: Value| plan(&json!({"stock": [stock], "parts": [part]})).metrics.pieces;
        assert_eq!([kept(optional("a", 1000, 1000, 500, 0.01)), kept(optional("tiny", 2, 2, 1, 0.01))], [6, 1]);
    }
}

#[test]
fn scarce_stock_goes_to_required_parts_and_then_to_the_most_valuable() {
    let parts = [part("due", 50, 50, 30), optional("gold", 50, 50, 6, 1e5), optional("tin", 50, 50, 900, 1e4)];
    let roll = json!({"id": "r", "kind": "roll", "width": 100, "length": 1000, "cost": 0.01});
    for stock in [with(sheet("s", 100, 100), json!({"cost": 1, "quantity": 10})), roll] {
        let metrics = plan(&json!({"stock": [stock], "parts": parts})).metrics;
        assert_eq!((metrics.objective, metrics.optimal), (10.0 - 6e5 - 4e4, true));
    }
}

#[test]
fn every_part_that_pays_is_cut_however_large_the_order() {
    let parts: Vec<_> = (0..700).map(|id| optional(&id.to_string(), 300 + id, 200 + id % 97, 1, 50.0)).collect();
    let job = json!({"stock": [with(sheet("s", 2800, 2070), json!({"cost": 10}))], "parts": parts});
    assert_eq!(try_solve(&job, 1).unwrap().metrics.pieces, 700);
}

#[test]
fn one_pattern_of_optional_parts_takes_all_the_stock_that_pays() {
    let parts: Vec<_> = (0..4).map(|id| optional(&id.to_string(), 50, 50, 20, 5.0 + f64::from(id))).collect();
    let stock = with(sheet("s", 100, 100), json!({"cost": 10}));
    let metrics = plan(&json!({"stock": [stock], "parts": parts, "goal": {"max_patterns": 1}})).metrics;
    assert_eq!((metrics.sheets, metrics.objective), (20, 20.0 * (10.0 - 26.0)));
}

#[test]
fn optional_parts_take_no_remnant_that_they_do_not_pay_for() {
    let remnants = with(sheet("old", 100, 100), json!({"cost": 10, "quantity": 5, "use_first": true}));
    let stock = [with(sheet("new", 100, 100), json!({"cost": 10})), remnants];
    let metrics =
        plan(&json!({"stock": stock, "parts": [part("a", 100, 50, 1), optional("b", 50, 50, 40, 2.0)]})).metrics;
    assert_eq!((metrics.sheets, metrics.objective), (1, 6.0));
}

#[test]
fn materials_have_their_own_stock_and_totals() {
    let [oak, mdf] = ["oak", "mdf"].map(|material| json!({"material": material}));
    let banded = with(with(part("door", 102, 50, 2), oak.clone()), json!({"edging": {"left": 1, "right": 1}}));
    let metrics = plan(&json!({"stock": [with(sheet("o", 100, 100), oak), with(sheet("m", 100, 100), mdf.clone())],
                               "parts": [banded, with(part("back", 100, 100, 3), mdf)]}))
    .metrics;
    let totals: Vec<_> =
        metrics.by_material.iter().map(|usage| (usage.sheets, usage.waste_area, usage.edging_length)).collect();
    assert_eq!(totals, [(1, 0.0, 200.0), (3, 0.0, 0.0)]);
}

#[test]
fn too_few_patterns_says_how_many_it_takes() {
    let job = json!({"stock": [sheet("s", 100, 100)], "parts": [part("a", 90, 90, 5), part("b", 80, 80, 5)], "goal": {"max_patterns": 1}});
    assert!(matches!(try_solve(&job, 5), Err(Unsolved::TooManyPatterns { allowed: 1, least: 2, .. })));
}

#[test]
fn a_stop_returns_the_best_plan_so_far() {
    let parts: Vec<_> =
        (0..400).map(|index| part(&index.to_string(), 200 + index * 7 % 600, 100 + index * 13 % 400, 9)).collect();
    let job = job(
        &json!({"stock": [sheet("s", 2000, 1000), sheet("t", 1703, 901)], "parts": parts, "solver": {"time_limit": 3600}}),
    );
    let (stop, mut heard) = (AtomicBool::new(false), f64::INFINITY);
    let control = Control::new(2).stopped_by(&stop).reporting_to(|progress| {
        heard = progress.objective.unwrap_or(heard);
        stop.store(progress.objective.is_some(), Ordering::Relaxed);
    });
    let plan = solve(&job, control).unwrap();
    assert!(plan.ended == Some(Ending::Stopped) && plan.metrics.objective <= heard && heard.is_finite());
}
