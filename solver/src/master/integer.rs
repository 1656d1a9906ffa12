//! Integer programs, through good_lp.

use super::bound::{SEARCH_COST, cost_step};
use crate::clock::Clock;
use crate::problem::{Batch, Demand, Pattern, Problem};
use good_lp::{Expression, ProblemVariables, Solution as _, SolverModel, Variable, WithInitialSolution, variable};
use std::sync::{Arc, mpsc};
use std::time::Duration;

/// A covering program under construction: the caller adds what each pattern costs and yields.
pub struct Program {
    pub variables: ProblemVariables,
    pub objective: Expression,
    /// The pieces of each item.
    pub made: Vec<Expression>,
    /// The lots of each stock.
    pub used: Vec<Expression>,
    pub constraints: Vec<good_lp::Constraint>,
    pub start: Vec<(Variable, f64)>,
    /// Costs are divided by this.
    pub scale: f64,
}

impl Program {
    pub fn new(problem: &Problem) -> Program {
        // HiGHS prunes far better when it sees that the objective is a whole number.
        let step =
            cost_step(problem, SEARCH_COST).filter(|&step| !problem.is_rolls() && step > 1e-7 * problem.cost_scale());
        Program {
            variables: ProblemVariables::new(),
            objective: Expression::default(),
            made: vec![Expression::default(); problem.items.len()],
            used: vec![Expression::default(); problem.stock.len()],
            constraints: Vec::new(),
            start: Vec::new(),
            scale: step.unwrap_or(problem.cost_scale()),
        }
    }

    /// Returns the values of `wanted` in the best solution found within the clock, or within `nodes` where the
    /// clock counts steps. `start` is the solution that `self.start` describes.
    pub fn solve(
        mut self,
        problem: &Problem,
        demand: &Demand,
        start: &[Batch],
        wanted: Vec<Variable>,
        nodes: i32,
        clock: &Clock,
    ) -> Option<Vec<f64>> {
        let (made_at_start, shortage_prices) = (problem.made(start), problem.shortage_prices());
        for item in demand.wanted_items() {
            let (required, mut made) = (demand.required[item], std::mem::take(&mut self.made[item]));
            let (missing, optional) = (required.saturating_sub(made_at_start[item]), demand.wanted[item] - required);
            let extra = made_at_start[item].saturating_sub(required).min(optional);
            for (most, sign, price, value) in
                [(missing, 1.0, shortage_prices[item], missing), (optional, -1.0, problem.items[item].worth, extra)]
            {
                if most > 0 {
                    let pieces = self.variables.add(variable().min(0).max(most as f64));
                    made += sign * pieces;
                    self.objective += sign * price / self.scale * pieces;
                    self.start.push((pieces, value as f64));
                }
            }
            self.constraints.push(made.geq(required as f64));
        }
        for (used, supply) in std::mem::take(&mut self.used).into_iter().zip(&demand.supply) {
            self.constraints.extend(supply.map(|supply| used.leq(supply as f64 / problem.lot())));
        }
        let (seconds, counts_steps) = (clock.seconds_left(), clock.steps.is_some());
        let (sender, result) = mpsc::channel();
        // HiGHS is slow to notice an interrupt. So it runs on a thread that a stop can leave behind, to end by itself.
        let solver = std::thread::Builder::new().spawn(move || {
            let mut model = self.variables.minimise(self.objective).using(good_lp::highs).set_threads(1);
            model = model.set_option("mip_rel_gap", 0.0).with_all(self.constraints).with_initial_solution(self.start);
            model = if counts_steps { model.set_option("mip_max_nodes", nodes) } else { model };
            let solution = model.set_time_limit(seconds.min(1e9)).solve().ok();
            sender
                .send(solution.map(|solution| wanted.iter().map(|&variable| solution.value(variable)).collect()))
                .ok();
        });
        solver.ok()?;
        let grace = Clock { deadline: clock.deadline.map(|end| end + Duration::from_millis(40)), ..*clock };
        loop {
            match result.recv_timeout(Duration::from_millis(10)) {
                Err(mpsc::RecvTimeoutError::Timeout) if !grace.expired() => {}
                other => return other.ok().flatten(),
            }
        }
    }
}

/// The cheapest whole numbers of these sheet patterns that meet the demand, starting from `start`.
pub fn best_counts(
    problem: &Problem,
    demand: &Demand,
    others: &[Arc<Pattern>],
    start: &[Batch],
    nodes: i32,
    clock: &Clock,
) -> Option<Vec<Batch>> {
    let mut program = Program::new(problem);
    let is_new = |pattern: &&Arc<Pattern>| start.iter().all(|batch| batch.pattern.key != pattern.key);
    let columns: Vec<_> =
        start.iter().cloned().chain(others.iter().filter(is_new).map(|pattern| pattern.times(0))).collect();
    let counts = columns.iter().map(|Batch { pattern, amount }| {
        let useful = pattern.counts.iter().map(|&(item, count)| demand.wanted[item].div_ceil(count)).max().unwrap_or(0);
        let count = program.variables.add(variable().integer().min(0).max(useful.max(*amount) as f64));
        program.objective += problem.stock[pattern.stock].cost / program.scale * count;
        pattern.counts.iter().for_each(|&(item, pieces)| program.made[item] += pieces as f64 * count);
        program.used[pattern.stock] += count;
        program.start.push((count, *amount as f64));
        count
    });
    let counts = counts.collect();
    let values = program.solve(problem, demand, start, counts, nodes, clock)?;
    Some(columns.iter().zip(values).map(|(column, count)| column.pattern.times(count.round() as u64)).collect())
}
