//! Finds a plan within some cost, or proves that there is none, from a list of all patterns that one could hold.
//!
//! At a certificate's prices, a pattern *loses* its stock's cost less its pieces' value. Every plan costs at least the
//! certificate's bound plus its patterns' losses. So a plan that is little above the bound holds only patterns that
//! lose little, and an integer program over all of those is exact.

use crate::bound::Proof;
use crate::bound::{Certificate, Terms, cost_step};
use crate::clock::Clock;
use crate::incumbent::Incumbent;
use crate::master::integer::{Answer, Program};
use crate::problem::{Demand, Pattern, Solution};
use crate::tolerance;
use std::sync::Arc;

const NODES_PER_STEP: u64 = 20;

pub struct Aim<'a> {
    incumbent: &'a Incumbent<'a>,
    /// The most that the plan may cost, less its worth.
    cost: f64,
    /// The costs of two plans differ by a multiple of this, or it is 0.
    step: f64,
    pub prices: Vec<f64>,
    /// By stock: no pattern of such a plan has less value at those prices.
    pub least_values: Vec<f64>,
}

/// Whether the best plan cuts the whole order, and any patterns make a plan that costs just their stock.
pub fn applies_to(incumbent: &Incumbent) -> bool {
    Proof::Listing.holds_for(incumbent.problem) && incumbent.best().score.short == 0.0
}

impl<'a> Aim<'a> {
    /// Aims this share of the way from the bound to the best plan. None if there is no gap.
    pub fn new(incumbent: &'a Incumbent<'a>, certificate: &Certificate, share_of_gap: f64) -> Option<Self> {
        let problem = incumbent.problem;
        if incumbent.is_settled() {
            return None;
        }
        let best = incumbent.best().score;
        let demand = Demand::whole(problem);
        let costs = demand.available_stock().map(|stock| problem.stock[stock].least_cost);
        let worths = problem.items.iter().filter(|item| item.has_valued_options()).map(|item| item.worth);
        let step = cost_step(costs.chain(worths).collect()).unwrap_or(0.0);
        let saving = (1.0 - share_of_gap) * (best.cost - incumbent.lower_bound());
        let cost = best.cost - if step > 0.0 { step * (saving / step).floor().max(1.0) } else { saving };

        let peak = certificate.bound(problem, &Terms::true_costs(problem), 0.0);
        let most_loss = cost - peak.value + best.margin();
        let prices = certificate.prices.iter().map(|price| price * peak.factor).collect();
        // Scarce stock may hold more than it costs, and the bound has counted on all of that.
        let stock = problem.stock.iter().zip(&certificate.capacities);
        let least_values = stock.map(|(stock, capacity)| stock.least_cost.max(capacity * peak.factor) - most_loss);
        Some(Aim { incumbent, cost, step, prices, least_values: least_values.collect() })
    }

    /// For each pattern of the least value or more, `patterns` must have one with all its pieces. None if the program
    /// does not come to its end.
    pub fn settle(&self, patterns: &[Arc<Pattern>], clock: &Clock) -> Option<()> {
        let incumbent = self.incumbent;
        let next_cost = self.cost + self.step;
        let program = Program::new(incumbent.problem);
        let doubt = tolerance::INTEGER_OPTIMUM * program.scale;
        match self.solve(program, patterns, clock) {
            Answer::Infeasible => incumbent.raise_bound(Proof::Listing, next_cost),
            Answer::Found { values, is_optimal } => {
                let batches = patterns.iter().zip(values).map(|(pattern, count)| pattern.times(count.round() as u64));
                let solution = Solution::new(incumbent.problem, batches.collect());
                let score = solution.score;
                incumbent.offer(solution);
                if !is_optimal || score.short > 0.0 {
                    return None;
                }
                let least = if self.step > doubt { score.cost } else { score.cost - doubt };
                incumbent.raise_bound(Proof::Listing, least.min(next_cost));
            }
            Answer::Unknown => return None,
        }
        Some(())
    }

    fn solve(&self, mut program: Program, patterns: &[Arc<Pattern>], clock: &Clock) -> Answer {
        let problem = self.incumbent.problem;
        let demand = Demand::whole(problem);
        if patterns.is_empty() {
            return if demand.is_met() { Answer::Unknown } else { Answer::Infeasible };
        }
        let counts = patterns.iter().map(|pattern| program.add_sheets(problem, &demand, &pattern.times(0))).collect();
        program.cover(problem, &demand, &demand.required);
        let most = (self.cost + self.step / 2.0) / program.scale;
        program.constraints.push(program.objective.clone().leq(most));
        program.start.clear();
        let nodes = clock.steps.map_or(0, |steps| steps * NODES_PER_STEP).min(i32::MAX as u64) as i32;
        program.solve(counts, nodes, clock)
    }
}
