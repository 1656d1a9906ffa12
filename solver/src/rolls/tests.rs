use crate::problem::Solution;
use crate::solve::problem_of;
use serde_json::json;

#[test]
fn joining_runs_loses_no_piece_to_the_kerf() {
    for (on_hand, lengths) in [(108, vec![108]), (107, vec![53, 53])] {
        let problem = problem_of(&json!({
            "stock": [{"id": "r", "kind": "roll", "width": 31, "length": on_hand}], "cutting": {"kerf": 2},
            "parts": [{"id": "p", "length": 53, "width": 31, "quantity": 2, "rotate": false}],
        }));
        let run = super::judge::setting(&problem, 0, problem.shapes([0])).unwrap();
        let solution = Solution::new(&problem, vec![run.times(53), run.times(53)]);
        assert_eq!(solution.batches.iter().map(|batch| batch.amount).collect::<Vec<_>>(), lengths);
        assert_eq!(problem.made(&solution.batches), [2]);
    }
}

#[test]
fn the_judge_refuses_a_setting_that_is_empty_too_wide_or_has_too_many_lanes() {
    let problem = problem_of(&json!({
        "stock": [{"id": "r", "kind": "roll", "width": 100}], "cutting": {"max_lanes": 3},
        "parts": [{"id": "narrow", "length": 50, "width": 10}, {"id": "broad", "length": 50, "width": 45}],
    }));
    let is_held = |items: &[usize]| super::judge::setting(&problem, 0, problem.shapes(items.to_vec())).is_some();
    assert!(is_held(&[0, 1, 1]));
    assert!(!is_held(&[]) && !is_held(&[1, 1, 1]) && !is_held(&[0, 0, 0, 0]));
}
