use super::{Style, Tree};
use crate::Job;
use crate::clock::Clock;
use crate::geometry::{AXES, fits};
use crate::problem::Problem;
use crate::search::ruin::Packing;
use crate::sheets::Sheets;
use crate::solve::problem_of;
use fastrand::Rng;
use serde_json::json;

/// Packs every ordered piece that it can onto one sheet of the first stock.
fn packed(problem: &Problem, rng: &mut Rng) -> Tree {
    let pieces = problem.items.iter().enumerate().flat_map(|(index, item)| vec![index; item.required as usize]);
    let weights = vec![1.0; problem.items.len()];
    let tree = Tree::empty(problem, 0, problem.rules.first_axes()[0], &Style::plain(problem.items[0].area()));
    let mut packing = Packing::new(problem, &weights, vec![tree], pieces.collect());
    packing.fit(300, rng, &Clock::untimed(1));
    packing.trees.remove(0)
}

#[test]
fn ruin_and_recreate_keeps_the_rules_on_a_sheet_with_defects() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let part = |id: u32| {
            json!({"id": id.to_string(), "length": 5 * rng.u32(2..9), "width": 5 * rng.u32(2..7), "quantity": 4,
                   "rotate": rng.bool()})
        };
        let parts: Vec<_> = (0..6).map(part).collect();
        let defect = |_| json!({"x": rng.u32(..150), "y": rng.u32(..100), "length": rng.u32(1..9), "width": 3});
        let defects: Vec<_> = (0..4).map(defect).collect();
        let problem = problem_of(&json!({
            "parts": parts,
            "stock": [{"id": "knotty", "length": 150, "width": 100, "defects": defects},
                      {"id": "clean", "length": 150, "width": 100}],
            "cutting": {"kerf": rng.u32(..3), "stages": rng.choice([Some(2), Some(3), None]), "exact": rng.bool()},
        }));
        let pattern = packed(&problem, rng).pattern(&problem).expect("the saw accepts what the search builds");
        let sheet = &problem.stock[0];
        assert!(pattern.piece_count() > 5, "{seed}");
        problem.layout_of(&pattern).visit(&mut |piece| {
            assert!(fits(AXES.map(|axis| piece.at[axis] + piece.size[axis]), sheet.size), "{seed}");
            assert!(!sheet.defects.iter().any(|defect| defect.spoils(piece.at, piece.size)), "{seed}");
        });
    }
}

#[test]
fn pieces_fill_a_sheet_on_all_sides_of_a_defect() {
    let problem = problem_of(&json!({
        "parts": [{"id": "a", "length": 45, "width": 40, "quantity": 4}],
        "stock": [{"id": "s", "length": 100, "width": 80, "defects": [{"x": 45, "y": 0, "length": 10, "width": 80}]}],
    }));
    assert_eq!(packed(&problem, &mut Rng::with_seed(0)).pattern(&problem).unwrap().piece_count(), 4);
}

fn hampered_problem(rng: &mut Rng) -> Option<Problem> {
    let part = |id: u32| json!({"id": id.to_string(), "length": rng.u32(6..45), "width": rng.u32(5..30), "quantity": 3, "rotate": rng.bool()});
    let parts: Vec<_> = (0..8).map(part).collect();
    let defect = json!([{"x": rng.u32(..120), "y": rng.u32(..80), "length": 4, "width": 3}]);
    let sheet = json!({"id": "s", "length": 130, "width": 90, "trim": rng.choice([0.0, 1.5, 4.0]),
                       "defects": (rng.u32(..3) == 0).then_some(defect)});
    let mut limit = |sizes: std::ops::Range<u32>| [(); 3].map(|()| (rng.u32(..3) == 0).then(|| rng.u32(sizes.clone())));
    let (least, most) = (limit(5..22), limit(45..90));
    let job = json!({"parts": parts, "stock": [sheet], "goal": {"allow_shortage": true}, "cutting": {
        "kerf": rng.u32(..3), "stages": rng.choice([Some(3), Some(4), None]), "exact": rng.u32(..4) == 0,
        "first_cut": rng.choice(["any", "rip", "cross"]), "min_strip": least, "max_strip": most,
        "min_waste": rng.choice([0, 3, 6]),
    }});
    Problem::all_of(&Job::from_json(&job.to_string()).ok()?, |_| &Sheets).pop()
}

/// The trees grow and shrink at random, with no heed of limits or defects.
#[test]
fn a_tree_foresees_what_the_saw_says() {
    // Refused, accepted, and left to the saw.
    let mut answers = [0; 3];
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let Some(problem) = hampered_problem(rng) else { continue };
        let axis = *rng.choice(problem.rules.first_axes()).unwrap();
        let mut tree = Tree::empty(&problem, 0, axis, &Style::plain(1.0));
        if !std::mem::take(&mut tree.has_obstacles) {
            continue;
        }
        let mut is_accepted = true;
        for _ in 0..150 {
            let shape = rng.choice(problem.shapes(0..problem.items.len()).collect::<Vec<_>>()).unwrap();
            let mut nodes = Vec::new();
            tree.places(shape.size, |node, _| nodes.push(node));
            match rng.choice(nodes).filter(|_| is_accepted) {
                Some(node) => assert!(tree.try_insert(&problem, node, shape.item, shape.size)),
                None => tree.remove(tree.node_count() - 1 - rng.usize(..tree.node_count()) / 2, &mut Vec::new()),
            }
            tree.measure();
            is_accepted = tree.is_accepted(&problem);
            let foreseen = tree.foreseen(&problem);
            assert!(foreseen.is_none_or(|answer| answer == is_accepted), "{seed}: {:?}", tree.layout(0));
            answers[foreseen.map_or(2, usize::from)] += 1;
        }
    }
    assert!(answers[0] > 10_000 && answers[1] > 10_000, "{answers:?}");
}
