use crate::problem::{Pattern, Solution};
use crate::solve::problem_of;
use serde_json::json;

#[test]
fn joining_runs_loses_no_piece_to_the_kerf() {
    for (on_hand, lengths) in [(108, vec![108]), (107, vec![53, 53])] {
        let problem = problem_of(&json!({
            "stock": [{"id": "r", "kind": "roll", "width": 31, "length": on_hand}], "cutting": {"kerf": 2},
            "parts": [{"id": "p", "length": 53, "width": 31, "quantity": 2, "rotate": false}],
        }));
        let run = Pattern::of_lanes(&problem, 0, problem.shapes([0]));
        let solution = Solution::new(&problem, vec![run.times(53), run.times(53)]);
        assert_eq!(solution.batches.iter().map(|batch| batch.amount).collect::<Vec<_>>(), lengths);
        assert_eq!(problem.made(&solution.batches), [2]);
    }
}
