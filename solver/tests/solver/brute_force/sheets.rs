//! The search for sheets tries every cut at every position, and every way to share the pieces out.

use crate::common::{plan, try_solve};
use fastrand::Rng;
use offcut_solver::Unsolved;
use serde_json::{Value, json};
use std::collections::{BTreeSet, HashMap};

struct Piece {
    part: usize,
    size: [i64; 2],
    turns: bool,
    is_required: bool,
    value: f64,
}

struct Search<'a> {
    job: &'a Value,
    pieces: Vec<Piece>,
    known: HashMap<(usize, [i64; 2], usize, i64), bool>,
}

fn size_of(entry: &Value) -> [i64; 2] {
    ["length", "width"].map(|side| entry[side].as_i64().unwrap())
}

impl Search<'_> {
    /// Whether this set of pieces can be cut from `room`, starting with cuts across `axis`.
    fn can_cut(&mut self, set: usize, room: [i64; 2], axis: usize, stages: i64) -> bool {
        if set == 0 || room[axis] <= 0 || stages == 0 {
            return set == 0;
        }
        if let Some(&known) = self.known.get(&(set, room, axis, stages)) {
            return known;
        }
        let (kerf, exact) = (self.job["cutting"]["kerf"].as_i64().unwrap(), self.job["cutting"]["exact"] == true);
        let Piece { size, turns, .. } = self.pieces[set.trailing_zeros() as usize];
        let fills = |size: [i64; 2]| {
            size[axis] == room[axis] && (size[1 - axis] == room[1 - axis] || !exact && size[1 - axis] < room[1 - axis])
        };
        let mut can = set.is_power_of_two() && (fills(size) || turns && fills([size[1], size[0]]))
            || self.can_cut(set, room, 1 - axis, stages - 1);
        for (at, first) in (1..room[axis])
            .flat_map(|at| (1..=set).filter(move |first| first & set == *first).map(move |first| (at, first)))
        {
            let (mut near, mut far) = (room, room);
            (near[axis], far[axis]) = (at, room[axis] - at - kerf);
            can = can || self.can_cut(first, near, axis, stages) && self.can_cut(set ^ first, far, axis, stages);
        }
        self.known.insert((set, room, axis, stages), can);
        can
    }

    /// The least objective, given the sheets so far and the pieces that are still open.
    fn best(&mut self, open: usize, sheets: &mut Vec<(usize, usize)>) -> f64 {
        if open == 0 {
            return self.objective(sheets);
        }
        let (job, lowest) = (self.job, open & open.wrapping_neg());
        let mut best = if self.pieces[lowest.trailing_zeros() as usize].is_required {
            f64::INFINITY
        } else {
            self.best(open ^ lowest, sheets)
        };
        let (stages, first_cut) = (job["cutting"]["stages"].as_i64().unwrap_or(8), &job["cutting"]["first_cut"]);
        for set in (1..=open).filter(|set| set & open == *set && set & lowest != 0) {
            for (index, stock) in job["stock"].as_array().unwrap().iter().enumerate() {
                let is_left = stock["quantity"]
                    .as_u64()
                    .is_none_or(|n| n > sheets.iter().filter(|sheet| sheet.0 == index).count() as u64);
                let mut axes = [(0, "rip"), (1, "cross")].into_iter().filter(|(_, forbidding)| first_cut != forbidding);
                if is_left && axes.any(|(axis, _)| self.can_cut(set, size_of(stock), axis, stages)) {
                    sheets.push((index, set));
                    best = best.min(self.best(open ^ set, sheets));
                    sheets.pop();
                }
            }
        }
        best
    }

    fn objective(&self, sheets: &[(usize, usize)]) -> f64 {
        let (goal, area) = (&self.job["goal"], |size: [i64; 2]| (size[0] * size[1]) as f64);
        let on = |set: usize| {
            self.pieces.iter().enumerate().filter(move |(index, _)| set >> index & 1 == 1).map(|(_, piece)| piece)
        };
        let patterns: BTreeSet<_> =
            sheets.iter().map(|&(stock, set)| (stock, on(set).map(|piece| piece.part).collect::<Vec<_>>())).collect();
        if goal["max_stock_types"]
            .as_u64()
            .is_some_and(|most| sheets.iter().map(|sheet| sheet.0).collect::<BTreeSet<_>>().len() as u64 > most)
        {
            return f64::INFINITY;
        }
        let [waste_cost, setup_cost] = ["waste_cost", "setup_cost"].map(|name| goal[name].as_f64().unwrap_or(0.0));
        let of_sheet = |&(index, set): &(usize, usize)| {
            let stock = &self.job["stock"][index];
            let gain: f64 = on(set).map(|piece| piece.value + waste_cost * area(piece.size)).sum();
            stock["cost"].as_f64().unwrap() + waste_cost * area(size_of(stock)) - gain
        };
        sheets.iter().map(of_sheet).sum::<f64>() + setup_cost * patterns.len() as f64
    }
}

fn optimum(job: &Value) -> f64 {
    let pieces = job["parts"].as_array().unwrap().iter().enumerate().flat_map(|(part, entry)| {
        (0..entry["max_quantity"].as_u64().unwrap()).map(move |copy| Piece {
            part,
            size: size_of(entry),
            turns: entry["rotate"] == true,
            is_required: Some(copy) < entry["quantity"].as_u64(),
            value: entry["value"].as_f64().unwrap(),
        })
    });
    let mut search = Search { job, pieces: pieces.collect(), known: HashMap::new() };
    search.best((1 << search.pieces.len()) - 1, &mut Vec::new())
}

fn tiny_job(rng: &mut Rng, is_plain: bool) -> Value {
    let part = |id: u32| {
        let (quantity, optional) = (rng.u32(1..=2), u32::from(id == 0 && !is_plain && rng.bool()));
        json!({"id": id.to_string(), "length": rng.u32(2..=7), "width": rng.u32(2..=6), "rotate": rng.bool(),
               "quantity": quantity, "max_quantity": quantity + optional, "value": rng.choice([0, 0, 9])})
    };
    let parts: Vec<_> = (0..3).map(part).collect();
    let sheet = |id: u32| {
        json!({"id": id.to_string(), "length": rng.u32(7..=12), "width": rng.u32(6..=9), "cost": rng.u32(10..30),
               "quantity": (!is_plain && rng.bool()).then(|| rng.u32(1..=2))})
    };
    let stock: Vec<_> = (0..2).map(sheet).collect();
    json!({"parts": parts, "stock": stock, "goal": {"waste_cost": rng.choice([0.0, 0.25])},
           "cutting": {"kerf": rng.u32(0..=1), "stages": rng.choice([Some(2), Some(3), None]), "exact": rng.bool(),
                       "first_cut": rng.choice(["any", "rip", "cross"])}})
}

#[test]
fn auto_finds_and_proves_the_optimum() {
    for seed in 0..150 {
        let job = tiny_job(&mut Rng::with_seed(seed), false);
        match try_solve(&job, 10) {
            Ok(plan) => assert!((plan.metrics.objective - optimum(&job)).abs() < 1e-9 && plan.metrics.optimal, "{job}"),
            Err(why) => assert!(
                matches!(why, Unsolved::Shortage { proven: true, .. }) && optimum(&job).is_infinite(),
                "{why}\n{job}"
            ),
        }
    }
}

/// A published algorithm takes its bound from the program and the certificates, never from the exhaustive search.
#[test]
fn the_programs_bound_never_passes_the_optimum() {
    let reached = (0..150).filter(|&seed| {
        let mut job = tiny_job(&mut Rng::with_seed(seed), true);
        job["solver"] = json!({"algorithm": "single-part"});
        let (bound, optimum) = (plan(&job).metrics.lower_bound.unwrap(), optimum(&job));
        assert!(bound <= optimum + 1e-9, "{job}");
        bound > optimum - 1e-6
    });
    assert!(reached.count() > 75);
}

#[test]
fn set_ups_and_stock_limits_lie_between_the_bound_and_the_plan() {
    let found = (0..100).filter(|&seed| {
        let (rng, name) = (&mut Rng::with_seed(seed), ["setup_cost", "max_stock_types"][seed as usize % 2]);
        let mut job = tiny_job(rng, false);
        job["goal"][name] = json!(if name == "setup_cost" { 7 } else { 1 });
        let optimum = optimum(&job);
        let Ok(plan) = try_solve(&job, 20) else { return optimum.is_infinite() };
        assert!(
            plan.metrics.lower_bound.unwrap() <= optimum + 1e-9 && optimum <= plan.metrics.objective + 1e-9,
            "{job}"
        );
        plan.metrics.objective <= optimum + 1e-9
    });
    assert!(found.count() >= 90);
}
