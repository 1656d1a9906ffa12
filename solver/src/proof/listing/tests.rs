use super::{applies, prove};
use crate::clock::Clock;
use crate::incumbent::Incumbent;
use crate::master::pool::Pool;
use crate::proof::{exhaustive, prover::Prover};

use crate::problem::Problem;
use crate::solve::problem_of;
use fastrand::Rng;
use offcut_model::job::Goal;
use serde_json::json;

const SEEDS: u64 = 400;

/// Small enough for the exhaustive search to prove.
fn random_problem(rng: &mut Rng) -> Problem {
    let side = |rng: &mut Rng| if rng.bool() { rng.u32(12..50) } else { 10 * rng.u32(2..5) };
    let has_options = rng.bool();
    let part = |id: usize| {
        let quantity = rng.u32(1..=2);
        let optional = if has_options && id < 2 { 1 } else { 0 };
        json!({
            "id": id.to_string(), "length": side(rng), "width": side(rng), "rotate": rng.bool(), "quantity": quantity,
            "max_quantity": quantity + optional, "value": if has_options { rng.u32(0..9) } else { 0 },
        })
    };
    let parts: Vec<_> = (0..4).map(part).collect();
    let stock = |id: usize| {
        let quantity = (id > 0 && rng.bool()).then(|| rng.u32(1..=2));
        json!({
            "id": id.to_string(), "length": rng.u32(50..100), "width": rng.u32(50..80), "cost": rng.u32(15..40),
            "quantity": quantity,
        })
    };
    let stock: Vec<_> = (0..3).map(stock).collect();
    let cutting = json!({
        "stages": rng.choice([Some(2), Some(3), Some(4), None]), "exact": rng.bool(), "kerf": rng.u32(0..3),
        "first_cut": rng.choice(["any", "rip", "cross"]),
    });
    problem_of(&json!({"parts": parts, "stock": stock, "cutting": cutting}))
}

#[test]
fn from_a_first_plan_the_listing_finds_and_proves_the_exhaustive_optimum() {
    let goal = Goal::default();
    let clock = Clock::untimed(100);
    let mut improved = 0;
    let mut raised = 0;
    for seed in 0..SEEDS {
        let problem = random_problem(&mut Rng::with_seed(seed));
        let [exact, listed] = [(); 2].map(|()| Incumbent::new(&problem, &goal).with_first_plan());
        exhaustive::solve(&exact, &clock);
        assert!(exact.is_settled(), "seed {seed}");
        let optimum = exact.best().score.cost;
        let mut pool = Pool::default();
        pool.extend(listed.best().batches.iter().map(|batch| batch.pattern.clone()));
        let was_settled = listed.is_settled();
        let prover = Prover::start(&listed, &mut pool, &clock);
        if was_settled || !applies(&listed) {
            continue;
        }
        if listed.best().score.cost > optimum + 0.5 {
            improved += 1;
        }
        if listed.lower_bound() < optimum - 0.5 {
            raised += 1;
        }
        prove(&listed, &prover.certificate.unwrap(), |_| {}, &clock);
        let reached = [listed.best().score.cost, listed.lower_bound()];
        assert!(reached.iter().all(|cost| (cost - optimum).abs() < 1e-6), "seed {seed}: {reached:?}, not {optimum}");
    }
    assert!(improved > SEEDS / 5 && raised > SEEDS / 5, "the jobs are too easy: {improved}, {raised}");
}
