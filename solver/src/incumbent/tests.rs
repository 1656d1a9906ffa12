use super::Incumbent;
use crate::bound::Proof;
use crate::problem::Problem;
use crate::solve::problem_of;
use offcut_model::job::Goal;
use serde_json::{Value, json};

fn problem(cutting: Value) -> Problem {
    problem_of(&json!({
        "stock": [{"id": "s", "length": 100, "width": 60, "cost": 10}],
        "parts": [{"id": "a", "length": 40, "width": 25}], "cutting": cutting,
    }))
}

#[test]
fn the_incumbent_takes_nothing_from_a_proof_that_fails_under_a_rule() {
    let goal = Goal::default();
    for (cutting, holds) in [(json!({}), true), (json!({"min_waste": 4}), false)] {
        let problem = problem(cutting);
        let incumbent = Incumbent::new(&problem, &goal).with_first_plan();
        incumbent.close(Proof::SmallestLayouts);
        assert_eq!(incumbent.standing().shortage_least, holds);
        incumbent.raise_bound(Proof::Listing, 99.0);
        assert_eq!(incumbent.lower_bound() == 99.0, holds);
    }
}

#[test]
fn a_proof_that_relaxes_a_rule_holds_but_is_not_exact() {
    let problem = problem(json!({"min_strip": 10}));
    assert!(Proof::Certificate.holds_for(&problem));
    assert!(!Proof::Certificate.is_exact_for(&problem));
}
