//! The first plan. It keeps every rule by the way that it is made, so there is always a solution to fall back on.

use super::{Batch, Demand, Problem, Solution, priorities};

/// The required pieces, one priority after another and on remnants before other stock.
pub fn plan(problem: &Problem, demand: &Demand) -> Vec<Batch> {
    if !problem.has_priorities {
        return remnants_first(problem, demand);
    }
    let mut rest = demand.clone();
    let mut batches = Vec::new();
    for priority in priorities::levels(problem, demand.required_items()) {
        let level = remnants_first(problem, &rest.of_items(|item| problem.items[item].priority == priority));
        rest = rest.after(problem, &level);
        batches.extend(level);
    }
    batches
}

fn remnants_first(problem: &Problem, demand: &Demand) -> Vec<Batch> {
    if !problem.must_use_remnants {
        return problem.form.first_plan(problem, demand);
    }
    let mut batches = problem.form.first_plan(problem, &demand.on_stock(|stock| problem.stock[stock].goes_first));
    let rest = demand.clone().after(problem, &batches);
    batches.extend(problem.form.first_plan(problem, &rest));
    batches
}

/// The batches, then the required pieces that they leave, and then the optional ones that pay for their stock.
pub fn completed(problem: &Problem, demand: &Demand, mut batches: Vec<Batch>) -> Vec<Batch> {
    let mut rest = demand.clone().after(problem, &batches);
    if !rest.is_met() {
        let required = plan(problem, &rest);
        rest = rest.after(problem, &required);
        batches.extend(required);
    }
    if problem.has_valued_options() {
        rest.required.fill(0);
        for batch in plan(problem, &rest.aspiring(problem)) {
            if rest.gains_by(problem, &batch) {
                rest.take(problem, &batch);
                batches.push(batch);
            }
        }
    }
    batches
}

/// First solutions to the whole problem: the required pieces alone, and with the optional ones that pay.
pub fn solutions(problem: &Problem) -> Vec<Solution> {
    let demand = Demand::whole(problem);
    let required = plan(problem, &demand);
    let paying = problem.has_valued_options().then(|| completed(problem, &demand, required.clone()));
    [required].into_iter().chain(paying).map(|batches| Solution::new(problem, batches)).collect()
}
