//! The saw's limits and time, and plans that are easy to cut, on jobs whose answer is known.

use crate::common::{part, plan, sheet, with};
use offcut_solver::{Direction, Job, Pattern, Plan};
use serde_json::{Value, json};

fn refusal(job: &Value) -> String {
    Job::from_json(&job.to_string()).map(drop).unwrap_err().to_string()
}

fn deepest_stage(plan: &Plan) -> Option<u32> {
    plan.patterns.iter().flat_map(|pattern| &pattern.cuts).map(|cut| cut.stage).max()
}

#[test]
fn a_narrow_part_gets_a_broader_strip_and_a_later_stage_frees_it() {
    let job = json!({"stock": [sheet("s", 1000, 500)], "parts": [part("rail", 900, 30, 1)], "cutting": {"min_strip": 80, "first_cut": "rip"}});
    let plan = plan(&job);
    assert_eq!(deepest_stage(&plan), Some(3));
    assert!(plan.patterns[0].cuts.iter().all(|cut| cut.stage != 1 || cut.at.to_f64() >= 80.0));
}

#[test]
fn a_part_that_no_legal_layout_holds_is_refused_by_the_rule() {
    let job =
        |cutting| json!({"stock": [sheet("s", 1000, 500)], "parts": [part("a", 990, 400, 1)], "cutting": cutting});
    assert!(refusal(&job(json!({"min_waste": 20}))).contains("min_waste"));
    assert!(refusal(&job(json!({"max_strip": 300}))).contains("max_strip"));
    assert!(
        refusal(&job(json!({"min_strip": 450, "stages": 2, "exact": true, "first_cut": "rip"}))).contains("min_strip")
    );
}

#[test]
fn seconds_and_cycles_follow_the_formula() {
    let stock = with(sheet("s", 1000, 500), json!({"thickness": 18, "cost": 10}));
    let saw = json!({"cycle_seconds": 50, "cut_seconds": 7, "turn_seconds": 3, "speed": 100, "book_height": 90, "cost_per_hour": 36});
    let metrics = plan(&json!({"stock": [stock], "parts": [part("half", 500, 500, 22)], "saw": saw})).metrics;
    assert_eq!((metrics.cycles, metrics.saw_seconds), (Some(3), Some(3.0 * (50.0 + 7.0 + 5.0))));
    assert!((metrics.objective - 111.86).abs() < 1e-9);
}

#[test]
fn dear_saw_time_buys_a_sheet_to_save_a_cycle() {
    let few = |cost_per_hour: f64| {
        let stock = with(sheet("s", 100, 100), json!({"thickness": 1, "cost": 1}));
        let saw = json!({"cycle_seconds": 3600, "book_height": 5, "cost_per_hour": cost_per_hour});
        plan(&json!({"stock": [stock], "parts": [part("a", 100, 50, 5)], "saw": saw})).metrics.sheets
    };
    assert_eq!([few(0.5), few(50.0)], [3, 5]);
}

#[test]
fn priorities_never_go_back() {
    let parts: Vec<_> =
        (0..6).map(|n| with(part(&n.to_string(), 30 + 7 * n, 45, 5), json!({"priority": 3 - n / 2}))).collect();
    let plan = plan(&json!({"stock": [sheet("s", 200, 100)], "parts": parts}));
    let priorities = |pattern: &Pattern| {
        let mut own: Vec<_> =
            pattern.placements.iter().map(|piece| 3 - piece.part.parse::<u32>().unwrap() / 2).collect();
        own.sort_unstable();
        own
    };
    assert!(plan.patterns.len() > 2 && plan.patterns.iter().flat_map(priorities).is_sorted());
}

#[test]
fn a_group_lies_in_order_one_kerf_apart_and_oversize_is_cut() {
    let parts =
        [part("low", 300, 400, 1), part("top", 100, 400, 1), with(part("raw", 100, 100, 1), json!({"oversize": 5}))];
    let job = json!({"stock": [sheet("s", 1000, 500)], "parts": parts, "groups": [{"id": "g", "parts": ["top", "low"]}], "cutting": {"kerf": 4}});
    let pattern = plan(&job).patterns.remove(0);
    let piece = |id: &str| pattern.placements.iter().find(|piece| piece.part == id).unwrap();
    assert_eq!(((piece("low").x - piece("top").x).to_f64(), piece("low").y), (104.0, piece("top").y));
    assert_eq!((pattern.blocks[0].length.to_f64(), piece("raw").length.to_f64()), (404.0, 110.0));
}

#[test]
fn a_published_algorithm_refuses_a_rule_by_name() {
    let job = json!({"stock": [sheet("s", 100, 100)], "parts": [part("a", 40, 40, 1)], "cutting": {"min_waste": 5},
                     "solver": {"algorithm": "single-part"}});
    assert!(refusal(&job).contains("single-part cannot honour") && refusal(&job).contains("min_waste"));
}

fn cabinets(first_cut: &str) -> Value {
    let parts =
        [part("side", 720, 560, 6), part("base", 564, 560, 3), part("rail", 564, 100, 6), part("door", 716, 397, 3)];
    json!({"stock": [with(sheet("s", 2800, 2070), json!({"trim": 10}))], "parts": parts, "cutting": {"kerf": 3.2, "first_cut": first_cut}})
}

#[test]
fn a_roomy_order_takes_few_stages_and_no_edge_is_cut_twice() {
    let plan = plan(&cabinets("any"));
    assert!(deepest_stage(&plan) <= Some(3));
    for pattern in &plan.patterns {
        for trim in pattern.cuts.iter().filter(|cut| cut.stage == 0) {
            let is_shave = |cut: &&offcut_solver::Cut| {
                cut.stage > 0
                    && cut.direction == trim.direction
                    && (cut.at - trim.at).to_f64().abs() < 10.0
                    && cut.from < trim.to
                    && trim.from < cut.to
            };
            assert_eq!(pattern.cuts.iter().filter(is_shave).count(), 0);
        }
    }
}

#[test]
fn a_far_edge_is_trimmed_only_where_a_part_would_keep_it() {
    let trims = |width: u32| {
        let job =
            json!({"stock": [with(sheet("s", 1000, 500), json!({"trim": 10}))], "parts": [part("a", 400, width, 1)]});
        plan(&job).patterns[0].cuts.iter().filter(|cut| cut.stage == 0 && cut.direction == Direction::Rip).count()
    };
    assert_eq!([trims(300), trims(480)], [1, 2]);
}

#[test]
fn with_a_shortage_allowed_a_part_that_fits_nothing_is_unplaced() {
    let job = json!({"stock": [sheet("s", 100, 100)], "parts": [part("long", 500, 10, 2), part("a", 50, 50, 1)], "goal": {"allow_shortage": true}});
    let plan = plan(&job);
    assert_eq!((plan.metrics.pieces, plan.unplaced[0].part.as_str(), plan.unplaced[0].quantity), (1, "long", 2));
}

#[test]
fn a_bound_of_whole_sheets_is_a_whole_number() {
    let parts: Vec<_> = (0..30).map(|n| part(&n.to_string(), 100 + 7 * n, 90 + 3 * n, 1)).collect();
    assert_eq!(plan(&json!({"stock": [sheet("s", 1000, 1000)], "parts": parts})).metrics.lower_bound, Some(1e6));
}

#[test]
fn at_equal_cost_a_book_of_long_boards_is_ripped_first() {
    let board = with(sheet("board", 5600, 2070), json!({"thickness": 16, "trim": 10}));
    let document = json!({"stock": [board], "parts": [part("side", 2400, 500, 40)], "cutting": {"kerf": 4.4, "stages": 3},
                          "saw": {"cycle_seconds": 50, "cut_seconds": 7.5, "speed": 625, "book_height": 80}});
    for pattern in plan(&document).patterns {
        let first = pattern.cuts.iter().find(|cut| cut.stage > 0).unwrap();
        assert_eq!(json!(first.direction), "rip");
    }
}
