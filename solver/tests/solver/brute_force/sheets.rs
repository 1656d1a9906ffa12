//! Tiny orders on sheets, under each rule, against their optimum.

use super::order::optimum;
use crate::common::{part, plan, seeds, try_solve};
use fastrand::Rng;
use offcut_solver::{Job, Unsolved};
use serde_json::{Value, json};

const NOISE: f64 = 1e-6;
const JOBS_PER_RULE: u64 = 60;

fn tiny_job(rng: &mut Rng, is_plain: bool) -> Value {
    let part = |id: u32| {
        let quantity = if id == 2 { 1 } else { rng.u32(1..=2) };
        let optional = if id == 0 && quantity == 1 && !is_plain { rng.u32(..=1) } else { 0 };
        json!({"id": id.to_string(), "length": rng.u32(2..=7), "width": rng.u32(2..=6), "rotate": rng.bool(),
               "quantity": quantity, "max_quantity": quantity + optional, "value": rng.choice([0, 0, 9])})
    };
    let parts: Vec<_> = (0..3).map(part).collect();
    let sheet = |id: u32| {
        json!({"id": id.to_string(), "length": rng.u32(7..=12), "width": rng.u32(6..=9), "cost": rng.u32(10..30),
               "thickness": 1, "quantity": (!is_plain && rng.bool()).then(|| rng.u32(1..=2))})
    };
    let stock: Vec<_> = (0..2).map(sheet).collect();
    json!({"parts": parts, "stock": stock, "goal": {"waste_cost": rng.choice([0.0, 0.25])},
           "cutting": {"kerf": rng.u32(0..=1), "stages": rng.choice([Some(2), Some(3), None]), "exact": rng.bool(),
                       "first_cut": rng.choice(["any", "rip", "cross"])}})
}

/// How many of the jobs end at their optimum, and how many of those are proven.
#[derive(Debug, Default)]
struct Tally {
    jobs: u64,
    found: u64,
    proven: u64,
}

/// Whatever the tally, no bound may pass the optimum and no plan may beat it.
fn tally(add_rule: impl Fn(&mut Value, &mut Rng)) -> Tally {
    let mut tally = Tally::default();
    for seed in seeds(JOBS_PER_RULE) {
        let rng = &mut Rng::with_seed(seed);
        let mut job = tiny_job(rng, false);
        add_rule(&mut job, rng);
        let optimum = optimum(&job);
        if Job::from_json(&job.to_string()).is_err() {
            assert!(optimum.is_infinite(), "refused, though it has a plan: {job}");
            continue;
        }
        let (is_found, is_proven) = match try_solve(&job, 20) {
            Ok(plan) => {
                let metrics = plan.metrics;
                assert!(
                    metrics.lower_bound.unwrap() <= optimum + NOISE && optimum <= metrics.objective + NOISE,
                    "{optimum}: {job}"
                );
                (metrics.objective <= optimum + NOISE, metrics.optimal)
            }
            Err(Unsolved::Shortage { proven, .. }) => {
                assert!(!proven || optimum.is_infinite(), "{job}");
                (optimum.is_infinite(), proven)
            }
            Err(why) => panic!("{why}\n{job}"),
        };
        if !is_found {
            println!("missed {optimum}: {job}");
        }
        tally.jobs += 1;
        tally.found += u64::from(is_found);
        tally.proven += u64::from(is_proven);
    }
    assert!(tally.jobs > JOBS_PER_RULE / 2);
    tally
}

fn assert_all_proven(tally: Tally) {
    assert!(tally.found == tally.jobs && tally.proven == tally.jobs, "{tally:?}");
}

fn assert_all_found(tally: Tally) {
    assert_eq!(tally.found, tally.jobs);
}

#[test]
fn plain_orders_are_proven() {
    assert_all_proven(tally(|_, _| {}));
}

fn add_remnants(job: &mut Value, rng: &mut Rng) {
    job["stock"][0]["use_first"] = json!(true);
    job["stock"][0]["quantity"] = json!(rng.u32(1..=2));
}

#[test]
fn remnants_are_proven() {
    assert_all_proven(tally(add_remnants));
}

#[test]
fn remnants_with_set_ups_end_at_the_optimum() {
    assert_all_found(tally(|job, rng| {
        add_remnants(job, rng);
        job["goal"]["setup_cost"] = json!(7);
    }));
}

#[test]
fn a_spare_piece_uses_up_a_remnant_to_save_a_set_up() {
    let job = json!({
        "parts": [{"id": "a", "length": 7, "width": 3, "max_quantity": 2}, part("b", 2, 5, 1), part("c", 7, 5, 1)],
        "stock": [{"id": "old", "length": 8, "width": 6, "cost": 26, "quantity": 2, "use_first": true},
                  {"id": "new", "length": 11, "width": 8, "cost": 11, "quantity": 1}],
        "goal": {"setup_cost": 7}, "cutting": {"stages": 2, "exact": true, "first_cut": "cross"}});
    assert_eq!(plan(&job).metrics.objective, 77.0);
}

#[test]
fn free_stock_is_proven() {
    assert_all_proven(tally(|job, _| job["stock"][0]["cost"] = json!(0)));
}

fn add_set_ups(job: &mut Value, _: &mut Rng) {
    job["goal"]["setup_cost"] = json!(7);
}

#[test]
fn set_ups_are_proven() {
    assert_all_proven(tally(add_set_ups));
}

#[test]
fn one_stock_size_is_proven() {
    assert_all_proven(tally(|job, _| job["goal"]["max_stock_types"] = json!(1)));
}

fn add_priorities(job: &mut Value, rng: &mut Rng) {
    (0..3).for_each(|part| job["parts"][part]["priority"] = json!(rng.u32(1..=3)));
}

#[test]
fn priorities_are_proven() {
    assert_all_proven(tally(add_priorities));
}

#[test]
fn books_are_proven() {
    assert_all_proven(tally(|job, _| {
        job["saw"] = json!({"cycle_seconds": 9, "book_height": 2, "cost_per_hour": 3600})
    }));
}

#[test]
fn defects_end_at_the_optimum() {
    assert_all_found(tally(add_defect));
}

/// Not on a remnant: under limits, one with defects need not go first.
fn add_defect(job: &mut Value, rng: &mut Rng) {
    let stock = usize::from(job["stock"][0]["use_first"] == true);
    job["stock"][stock]["defects"] =
        json!([{"x": rng.u32(..7), "y": rng.u32(..6), "length": rng.u32(1..=2), "width": 1}]);
}

fn add_avoided_defect(job: &mut Value, rng: &mut Rng) {
    add_defect(job, rng);
    job["cutting"]["cuts_avoid_defects"] = json!(true);
}

#[test]
fn cuts_that_avoid_defects_end_at_the_optimum() {
    assert_all_found(tally(add_avoided_defect));
}

fn add_single_last_cut(job: &mut Value, rng: &mut Rng) {
    job["cutting"]["single_last_cut"] = json!(true);
    job["cutting"]["exact"] = json!(false);
    job["cutting"]["stages"] = json!(rng.u32(2..=3));
}

#[test]
fn a_single_last_cut_ends_at_the_optimum() {
    assert_all_found(tally(add_single_last_cut));
}

fn add_open_stacks(job: &mut Value, rng: &mut Rng) {
    job["cutting"]["max_open_stacks"] = json!(rng.u32(1..=2));
}

#[test]
fn few_open_stacks_end_at_the_optimum() {
    assert_all_found(tally(add_open_stacks));
}

#[test]
fn sequences_end_at_the_optimum() {
    assert_all_found(tally(|job, rng| {
        for part in job["parts"].as_array_mut().unwrap() {
            part["stack"] = json!(rng.choice(["A", "A", "B"]));
            part["sequence"] = json!(rng.u32(1..=3));
        }
    }));
}

fn add_stock_in_order(job: &mut Value, rng: &mut Rng) {
    job["cutting"]["stock_in_order"] = json!(true);
    job["stock"][0]["quantity"] = json!(rng.u32(1..=2));
}

#[test]
fn stock_in_order_ends_at_the_optimum() {
    assert_all_found(tally(add_stock_in_order));
}

#[test]
fn a_remainder_ends_at_the_optimum() {
    assert_all_found(tally(|job, _| job["goal"]["keep_remainder"] = json!(true)));
}

fn add_strip_limits(job: &mut Value, rng: &mut Rng) {
    job["cutting"]["min_strip"] = json!([rng.choice([None, Some(3), Some(4)]), rng.choice([None, Some(3)])]);
    job["cutting"]["max_strip"] = json!([rng.choice([None, None, Some(7)])]);
    job["cutting"]["min_waste"] = json!(rng.choice([0, 2]));
}

#[test]
fn strip_and_waste_limits_end_at_the_optimum() {
    assert_all_found(tally(add_strip_limits));
}

fn add_strip_counts(job: &mut Value, rng: &mut Rng) {
    job["cutting"]["max_strip_count"] = json!([(); 3].map(|()| rng.choice([None, Some(1), Some(2)])));
}

#[test]
fn strip_counts_end_at_the_optimum() {
    assert_all_found(tally(add_strip_counts));
}

fn add_stage_trims(job: &mut Value, rng: &mut Rng) {
    job["cutting"]["stage_trim"] = json!([(); 3].map(|()| rng.choice([None, Some(1), Some(2)])));
}

#[test]
fn stage_trims_end_at_the_optimum() {
    assert_all_found(tally(add_stage_trims));
}

fn add_head_cuts(job: &mut Value, rng: &mut Rng) {
    job["cutting"]["head_cuts"] = json!(rng.u32(1..=2));
    job["cutting"]["stages"] = json!(2);
    job["cutting"]["first_cut"] = json!(rng.choice(["rip", "cross"]));
}

#[test]
fn head_cuts_end_at_the_optimum() {
    assert_all_found(tally(add_head_cuts));
}

fn add_saw_time(job: &mut Value, rng: &mut Rng) {
    job["saw"] = json!({"cycle_seconds": 3, "cut_seconds": rng.u32(..=2), "turn_seconds": rng.u32(..=1),
                        "speed": rng.choice([None, Some(8)]), "book_height": rng.u32(1..=2), "cost_per_hour": 3600});
}

#[test]
fn saw_time_is_proven() {
    assert_all_proven(tally(add_saw_time));
}

fn add_trims(job: &mut Value, rng: &mut Rng) {
    for stock in job["stock"].as_array_mut().unwrap() {
        let [left, right, bottom, top] = [(); 4].map(|()| rng.u32(..=1));
        stock["trim"] = json!({"left": left, "right": right, "bottom": bottom, "top": top});
    }
}

#[test]
fn trims_are_proven() {
    assert_all_proven(tally(add_trims));
}

fn add_group(job: &mut Value, rng: &mut Rng) {
    job["parts"][2]["length"] = json!(rng.u32(2..=4));
    job["parts"][2]["stack"] = json!("fronts");
    let mut second = job["parts"][2].clone();
    second["id"] = json!("3");
    second["length"] = json!(rng.u32(1..=3));
    job["parts"].as_array_mut().unwrap().push(second);
    job["groups"] = json!([{"id": "fronts", "parts": ["2", "3"]}]);
}

#[test]
fn groups_are_proven() {
    assert_all_proven(tally(add_group));
}

/// The judge chooses when to trim and how to part a block, and the cheapest way may be another.
#[test]
fn saw_time_with_trims_or_groups_keeps_its_bound_and_mostly_ends_at_the_optimum() {
    for add_rule in [add_trims, add_group] {
        let tally = tally(|job, rng| {
            add_saw_time(job, rng);
            add_rule(job, rng);
        });
        assert!(2 * tally.found > tally.jobs, "{tally:?}");
    }
}

#[test]
fn offcut_credit_ends_at_the_optimum() {
    assert_all_found(tally(|job, rng| {
        job["goal"]["offcut_credit"] = json!(rng.choice([0.25, 0.75]));
        job["cutting"]["min_offcut"] = json!({"length": 4, "width": 3});
    }));
}

#[test]
fn several_rules_at_once_keep_their_bound_and_mostly_end_at_the_optimum() {
    const RULES: [fn(&mut Value, &mut Rng); 14] = [
        add_remnants,
        add_set_ups,
        add_priorities,
        add_defect,
        add_avoided_defect,
        add_single_last_cut,
        add_open_stacks,
        add_strip_limits,
        add_strip_counts,
        add_stage_trims,
        add_head_cuts,
        add_saw_time,
        add_trims,
        add_group,
    ];
    for count in 2..=4 {
        let tally = tally(|job, rng| {
            let mut drawn = rng.choose_multiple(0..RULES.len(), count);
            // A group comes last, as its parts must be alike.
            drawn.sort_unstable();
            drawn.into_iter().for_each(|rule| RULES[rule](job, rng));
        });
        assert!(10 * tally.found >= 8 * tally.jobs, "{count} rules: {tally:?}");
    }
}

/// A published algorithm takes its bound from the program and the certificates, never from the exhaustive search.
#[test]
fn the_programs_bound_never_passes_the_optimum() {
    let reached = (0..100).filter(|&seed| {
        let mut job = tiny_job(&mut Rng::with_seed(seed), true);
        job["solver"] = json!({"algorithm": "single-part"});
        let bound = plan(&job).metrics.lower_bound.unwrap();
        let optimum = optimum(&job);
        assert!(bound <= optimum + NOISE, "{job}");
        bound > optimum - NOISE
    });
    assert!(reached.count() > 50);
}
