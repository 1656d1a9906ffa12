//! Calls a second of each pricing, on one order of 30 part types.

use super::{beam::Beam, blocks, guide::Guide};
use crate::clock::Clock;
use crate::problem::{Demand, Depth, Pricing, Problem};
use crate::solve::problem_of;
use fastrand::Rng;
use serde_json::json;
use std::hint::black_box;
use std::time::{Duration, Instant};

const DURATION: Duration = Duration::from_millis(500);
const BEAM_WIDTH: usize = 20;

fn order(kind: &str, stages: Option<u32>) -> Problem {
    let rng = &mut Rng::with_seed(1);
    let width = |width: u32| (kind != "bar").then_some(width);
    let part = |id: u32| json!({"id": id.to_string(), "length": rng.u32(300..1200), "width": width(rng.u32(200..800)), "quantity": 3});
    let parts: Vec<_> = (0..30).map(part).collect();
    let stock = json!({"id": "s", "kind": kind, "length": (kind != "roll").then_some(2800), "width": width(2070)});
    problem_of(&json!({"parts": parts, "stock": [stock], "cutting": {"kerf": 3, "stages": stages}}))
}

fn prices(problem: &Problem) -> Vec<f64> {
    let rng = &mut Rng::with_seed(2);
    problem.area_prices().into_iter().map(|price| price * (0.9 + 0.2 * rng.f64())).collect()
}

fn time<T>(name: &str, mut call: impl FnMut() -> T) {
    let started = Instant::now();
    let calls = std::iter::from_fn(|| (started.elapsed() < DURATION).then(|| black_box(call()))).count();
    println!("{name}: {:.1} calls a second", calls as f64 / started.elapsed().as_secs_f64());
}

#[test]
#[ignore = "a benchmark"]
fn microbenchmark_the_pricings() {
    let clock = Clock { steps: None, ..Clock::untimed(1) };
    for (name, problem, keeps_to_demand) in [
        ("dynamic program, 3 stages", order("sheet", Some(3)), false),
        ("dynamic program, any stages", order("sheet", None), false),
        ("bottom-up search", order("sheet", Some(3)), true),
        ("knapsack of a bar", order("bar", None), true),
        ("knapsack of a roll", order("roll", None), false),
    ] {
        let depth = Depth { keeps_to_demand, ..problem.form.depths(&problem).pop().unwrap() };
        let prices = prices(&problem);
        let pricing = Pricing { prices: &prices, stock: &[0], depth: &depth, first_axis: depth.first_axes[0], book: 1 };
        time(name, || problem.form.price(&problem, &pricing, &clock).unwrap());
    }
    let problem = order("sheet", Some(3));
    let demand = Demand::whole(&problem);
    let items: Vec<_> = demand.wanted_items().collect();
    let guide = Guide::for_demand(&problem, &items, &demand.wanted);
    let mut beam = Beam::new(&problem, &guide, &items, &prices(&problem), &demand.wanted, 1);
    time("beam search", || beam.fill(0, problem.rate(), BEAM_WIDTH, 1, &clock));
    time("guide of the beam search", || Guide::for_demand(&problem, &items, &demand.wanted));
    let problem = order("sheet", None);
    let task =
        blocks::Task { problem: &problem, room: problem.largest_room, prices: &prices(&problem), caps: &demand.wanted };
    let rng = &mut Rng::with_seed(3);
    time("search with blocks", || blocks::fill(&task, BEAM_WIDTH, rng, &clock));
}
