//! What a move of ruin and recreate takes: counted, as a guard, and timed, as a benchmark.

use super::Tree;
use crate::clock::Clock;
use crate::problem::Problem;
use crate::search::ruin::Packing;
use crate::solve::problem_of;
use fastrand::Rng;
use serde_json::json;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::time::Instant;

const PIECES: u32 = 70;
const SHEETS: usize = 3;
/// Fixed here, so that the figures follow the speed of the tree and not the tuning of the search.
const MOST_TORN_OUT: usize = 6;
/// For each kind of sheet: the nodes that a move may visit, and the allocations that it may make. Each is up to a
/// fifth above the count, or for allocations next to none.
const LIMITS: [(&str, f64, f64); 3] = [("plain", 235.0, 0.05), ("limits", 450.0, 0.05), ("defects", 275.0, 0.05)];
/// The nodes that a move may look at in search of places, on any kind of sheet.
const MOST_SCANS: f64 = 500.0;

thread_local! {
    pub static SCANS: Cell<u64> = const { Cell::new(0) };
    pub static VISITS: Cell<u64> = const { Cell::new(0) };
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes on to the system's allocator, and the counter needs no memory of its own.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// An order that would fill its sheets to the last corner, so that the annealing never ends early.
fn order(kind: &str) -> Problem {
    let rng = &mut Rng::with_seed(1);
    let sizes: Vec<_> = (0..PIECES).map(|_| [rng.u32(200..900), rng.u32(100..700)]).collect();
    let area: u32 = sizes.iter().map(|[length, width]| length * width).sum();
    let part = |(id, size): (usize, &[u32; 2])| json!({"id": id.to_string(), "length": size[0], "width": size[1], "rotate": true});
    let mut job = json!({
        "parts": sizes.iter().enumerate().map(part).collect::<Vec<_>>(),
        "stock": [{"id": "s", "length": area / 2000 / SHEETS as u32, "width": 2000}],
        "cutting": {"kerf": 4, "stages": 3},
    });
    let knot = |x: u32, y: u32| json!({"x": x, "y": y, "length": 40, "width": 30});
    match kind {
        "limits" => {
            job["cutting"] = json!({"kerf": 4, "stages": 3, "first_cut": "rip", "min_strip": 120, "min_waste": 10})
        }
        "defects" => job["stock"][0]["defects"] = json!([knot(700, 450), knot(1900, 1500)]),
        _ => {}
    }
    problem_of(&job)
}

fn anneal(problem: &Problem, seed: u64, moves: u64) {
    let empty = Tree::empty(problem, 0, problem.rules.first_axes()[0]);
    let mut packing = Packing::new(problem, vec![empty; SHEETS], (0..problem.items.len()).collect());
    packing.most_torn_out = MOST_TORN_OUT;
    assert_eq!(packing.fit(moves, &mut Rng::with_seed(seed), &Clock::untimed(1)), moves);
}

#[test]
fn a_move_stays_within_its_counted_work() {
    const SEEDS: u64 = 8;
    const MOVES: u64 = 2000;
    let counts = LIMITS.map(|(kind, ..)| {
        let problem = order(kind);
        SCANS.set(0);
        VISITS.set(0);
        ALLOCATIONS.set(0);
        (0..SEEDS).for_each(|seed| anneal(&problem, seed, MOVES));
        [SCANS.get(), VISITS.get(), ALLOCATIONS.get()].map(|count| count as f64 / (SEEDS * MOVES) as f64)
    });
    for ((kind, most_visits, most_allocations), [scans, visits, allocations]) in LIMITS.into_iter().zip(counts) {
        let is_within = scans <= MOST_SCANS && visits <= most_visits && allocations <= most_allocations;
        assert!(is_within, "{kind}, of {counts:?}");
    }
}

#[test]
#[ignore = "a benchmark"]
fn microbenchmark_the_moves() {
    const MOVES: u64 = 200_000;
    for (kind, ..) in LIMITS {
        let problem = order(kind);
        let started = Instant::now();
        anneal(&problem, 0, MOVES);
        println!("{kind}: {:.0} moves a second", MOVES as f64 / started.elapsed().as_secs_f64());
    }
}
