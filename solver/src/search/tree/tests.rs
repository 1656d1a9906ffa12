use super::{Style, Tree};
use crate::clock::Clock;
use crate::geometry::{AXES, fits};
use crate::problem::Problem;
use crate::search::ruin::Packing;
use crate::solve::problem_of;
use fastrand::Rng;
use serde_json::json;

/// Packs every ordered piece that it can onto one sheet of the first stock.
fn packed(problem: &Problem, rng: &mut Rng) -> Tree {
    let pieces = problem.items.iter().enumerate().flat_map(|(index, item)| vec![index; item.required as usize]);
    let weights = vec![1.0; problem.items.len()];
    let tree = Tree::empty(problem, 0, problem.rules.first_axes()[0], &Style::plain(problem.items[0].area()));
    let mut packing = Packing::new(problem, &weights, vec![tree], pieces.collect());
    packing.anneal(300, rng, &Clock::untimed(1));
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
