//! The search for rolls tries every run that the pieces left allow, lane by lane.

use crate::common::try_solve;
use fastrand::Rng;
use serde_json::{Value, json};
use std::collections::HashMap;

struct Search<'a> {
    job: &'a Value,
    known: HashMap<Vec<i64>, f64>,
}

fn whole(value: &Value) -> i64 {
    value.as_i64().unwrap()
}

impl Search<'_> {
    /// The least objective for these pieces of each part.
    fn best(&mut self, left: Vec<i64>) -> f64 {
        if left.iter().all(|&pieces| pieces == 0) {
            return 0.0;
        }
        if let Some(&known) = self.known.get(&left) {
            return known;
        }
        let (job, cutting) = (self.job, &self.job["cutting"]);
        let on_roll = |roll: &Value| {
            let width = whole(&roll["width"]) - 2 * whole(&roll["trim"]) + whole(&cutting["kerf"]);
            self.best_with_another_lane(roll, &left, width, whole(&cutting["max_lanes"]), 0)
        };
        let best = job["stock"].as_array().unwrap().iter().map(on_roll).fold(f64::INFINITY, f64::min);
        self.known.insert(left, best);
        best
    }

    /// The run so far has this `length`, and this `width` and these `lanes` to spare.
    fn best_with_another_lane(&mut self, roll: &Value, left: &[i64], width: i64, lanes: i64, length: i64) -> f64 {
        let (job, kerf, mut best) = (self.job, whole(&self.job["cutting"]["kerf"]), f64::INFINITY);
        for (index, part) in job["parts"].as_array().unwrap().iter().enumerate().filter(|_| lanes > 0) {
            let [along, across] = ["length", "width"].map(|side| whole(&part[side]) + kerf);
            let ways = [(along, across), (across, along)].into_iter().take(1 + usize::from(part["rotate"] == true));
            for (along, across) in ways.filter(|&(_, across)| across <= width) {
                for pieces in 1..=left[index] {
                    let (mut rest, length) = (left.to_vec(), length.max(pieces * along - kerf));
                    rest[index] -= pieces;
                    let cost = length * whole(&roll["cost"]) + whole(&job["goal"]["setup_cost"]);
                    best = best.min(self.best_with_another_lane(roll, &rest, width - across, lanes - 1, length));
                    best = best.min(cost as f64 + self.best(rest));
                }
            }
        }
        best
    }
}

fn tiny_job(rng: &mut Rng) -> Value {
    let part = |id: u32| {
        json!({"id": id.to_string(), "length": rng.u32(3..=9), "width": rng.u32(3..=8), "rotate": rng.bool(),
               "quantity": rng.u32(1..=4)})
    };
    let parts: Vec<_> = (0..3).map(part).collect();
    let roll = |id: u32| {
        json!({"id": id.to_string(), "kind": "roll", "width": rng.u32(11..=22), "trim": rng.u32(0..=1),
               "cost": rng.u32(5..=9)})
    };
    let stock: Vec<_> = (0..2).map(roll).collect();
    json!({"parts": parts, "stock": stock, "goal": {"setup_cost": rng.choice([0, 20])},
           "cutting": {"kerf": rng.choice([0, 0, 1]), "max_lanes": rng.u32(1..=4)}})
}

#[test]
fn the_optimum_lies_between_the_bound_and_the_plan() {
    let misses = (0..100).filter(|&seed| {
        let job = tiny_job(&mut Rng::with_seed(seed));
        let ordered = job["parts"].as_array().unwrap().iter().map(|part| whole(&part["quantity"])).collect();
        let optimum = Search { job: &job, known: HashMap::new() }.best(ordered);
        let metrics = try_solve(&job, 20).unwrap().metrics;
        assert!(metrics.lower_bound.unwrap() <= optimum + 1e-9 && optimum <= metrics.objective + 1e-9, "{job}");
        // With a kerf, the optimum may repeat one setting in runs of single pieces, which no slitter would.
        job["cutting"]["kerf"] == 0 && metrics.objective > optimum + 1e-9
    });
    assert!(misses.count() <= 3);
}
