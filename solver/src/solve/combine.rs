//! Picks one solution for each material, within the job's limits on patterns and stock types.

use super::{Unsolved, shares::Share};
use crate::assemble;
use crate::clock::Clock;
use crate::model::{job::Job, options::Algorithm, plan::Plan};
use crate::problem::{Problem, Score, Solution, area, remnants};
use crate::search::fill_waste;
use std::{collections::BTreeMap, sync::Arc, time::Duration, time::Instant};

/// How many points of a front are kept, where each has this many pieces to list. A longer front is thinned evenly.
pub fn most_points(pieces: usize) -> usize {
    (60_000 / pieces.max(1)).clamp(2, 64)
}

pub struct Combiner<'a> {
    pub job: &'a Job,
    pub shares: &'a [Share<'a>],
}

#[derive(Clone, Default)]
struct Choice<'a> {
    score: Score,
    patterns: usize,
    solutions: Vec<(&'a Problem, Arc<Solution>)>,
}

impl<'a> Combiner<'a> {
    fn materials(&self) -> impl Iterator<Item = &'a [Share<'a>]> {
        self.shares.chunk_by(|a, b| a.material == b.material)
    }

    fn stock_limit(&self) -> Option<usize> {
        self.job.goal.max_stock_types.map(|limit| limit as usize).filter(|&limit| limit < self.job.stock.len())
    }

    /// The best plan so far, checked. Only the final one has its front.
    pub fn plan(&self, is_final: bool, clock: &Clock) -> Result<Plan, Unsolved> {
        let (job, goal) = (self.job, &self.job.goal);
        let choices = self.choices();
        let least = choices.first().map_or(0, |fewest| fewest.patterns as u64);
        let allowed = goal.max_patterns.unwrap_or(u64::MAX);
        if let Some(best) = choices.last().filter(|best| best.score.short > 0.0 && !goal.allow_shortage) {
            let unplaced =
                assemble::plan(job, best.solutions.iter().map(|(problem, solution)| (*problem, &**solution))).unplaced;
            let proven =
                self.materials().any(|shares| shares.iter().all(|share| share.board.standing().shortage_proven));
            return Err(Unsolved::Shortage { unplaced, proven });
        }
        let choices: Vec<_> = choices.into_iter().filter(|choice| choice.patterns as u64 <= allowed).collect();
        let objective = |choice: &Choice| choice.score.cost + goal.setup_cost * choice.patterns as f64;
        let best = choices.iter().min_by(|a, b| objective(a).total_cmp(&objective(b)));
        let best = best.ok_or(Unsolved::TooManyPatterns { allowed, least })?;
        // Even a stop or a late finish leaves a moment to fill the waste.
        let never = std::sync::atomic::AtomicBool::new(false);
        let grace = Instant::now() + Duration::from_secs_f64(if is_final { 0.2 } else { 0.02 });
        let clock = Clock { deadline: (!is_final || clock.steps.is_none()).then_some(grace), stop: &never, ..*clock };
        let (bound, may_be_optimal) = self.bound(best);
        let assembled = |choice: &Choice| {
            let finished: Vec<_> =
                choice.solutions.iter().map(|(p, solution)| (*p, self.finished(p, solution, &clock))).collect();
            assemble::with_bound(
                assemble::plan(job, finished.iter().map(|(p, solution)| (*p, solution))),
                bound,
                may_be_optimal,
            )
        };
        let mut plan = assembled(best);
        if goal.tradeoff && is_final {
            let step =
                choices.len().div_ceil(most_points(plan.patterns.iter().map(|pattern| pattern.placements.len()).sum()));
            let kept =
                choices.iter().enumerate().filter(|(index, choice)| index % step == 0 || std::ptr::eq(*choice, best));
            let mut points: Vec<_> = kept.map(|(_, choice)| Plan { metadata: None, ..assembled(choice) }).collect();
            points.sort_by(|a, b| {
                a.metrics.patterns.cmp(&b.metrics.patterns).then(a.metrics.objective.total_cmp(&b.metrics.objective))
            });
            points.dedup_by(|more, fewer| more.metrics.objective >= fewer.metrics.objective);
            plan.front = points;
        }
        assemble::checked(job, plan)
            .map_err(|faults| Unsolved::Internal(format!("its checker refused the plan: {faults}")))
    }

    fn finished(&self, problem: &Problem, solution: &Solution, clock: &Clock) -> Solution {
        match self.job.solver.algorithm {
            Algorithm::Auto => remnants::use_up(problem, fill_waste(problem, solution, clock)),
            _ => solution.clone(),
        }
    }

    /// The undominated choices that cut the most, by rising patterns.
    fn choices(&self) -> Vec<Choice<'a>> {
        let (limit, counts_patterns) = (self.stock_limit(), self.job.goal.counts_patterns());
        let mut states = BTreeMap::from([((0, 0), Choice::default())]);
        for shares in self.materials() {
            let problem = shares[0].board.problem;
            let fronts = shares.iter().flat_map(|share| share.board.standing().front.clone());
            let options: Vec<_> = fronts.chain([Arc::new(Solution::new(problem, Vec::new()))]).collect();
            let mut next = BTreeMap::<_, Choice>::new();
            for (((_, types), choice), option) in
                states.iter().flat_map(|state| options.iter().map(move |option| (state, option)))
            {
                let used: std::collections::BTreeSet<_> =
                    option.batches.iter().map(|batch| batch.pattern.stock).collect();
                let (score, patterns) = (choice.score.plus(&option.score), choice.patterns + option.batches.len());
                let key =
                    (if counts_patterns { patterns } else { 0 }, if limit.is_some() { types + used.len() } else { 0 });
                if limit.is_none_or(|limit| key.1 <= limit) && next.get(&key).is_none_or(|old| score.beats(&old.score))
                {
                    let solutions = choice.solutions.iter().cloned().chain([(problem, option.clone())]).collect();
                    next.insert(key, Choice { score, patterns, solutions });
                }
            }
            states = next;
        }
        let least_short = states.values().map(|choice| choice.score.short).fold(f64::INFINITY, f64::min);
        let mut choices: Vec<_> =
            states.into_values().filter(|choice| choice.score.short <= least_short * (1.0 + 1e-12)).collect();
        choices.dedup_by(|more, fewer| !more.score.beats(&fewer.score));
        choices
    }

    /// The least sum of the shares' bounds over all ways to hand out the stock types, and whether reaching it would
    /// prove the choice optimal.
    fn bound(&self, choice: &Choice) -> (f64, bool) {
        let limit = self.stock_limit().unwrap_or(usize::MAX);
        let (mut states, mut may_be_optimal) = (BTreeMap::from([(0, 0.0)]), true);
        for (shares, (problem, solution)) in self.materials().zip(&choice.solutions) {
            let setups = self.job.goal.setup_cost * fewest_patterns(problem, solution);
            let is_needed = problem.items.iter().any(|item| item.required > 0) && choice.score.short == 0.0;
            let most_worth: f64 = problem.items.iter().map(|item| item.worth * item.most as f64).sum();
            let standings: Vec<_> = shares.iter().map(|share| share.board.standing().clone()).collect();
            may_be_optimal &= solution.score.short == 0.0 || standings.iter().all(|standing| standing.shortage_least);
            let options = shares.iter().zip(&standings).filter_map(|(share, standing)| {
                // A board's bound covers the plans that miss no more than its own best.
                let covers = standing.front.last().is_some_and(|best| best.score.short >= solution.score.short);
                let is_possible = !standing.shortage_proven || solution.score.short > 0.0;
                let types = if self.stock_limit().is_some() { share.bound_from.max(usize::from(is_needed)) } else { 0 };
                is_possible.then_some((types, if covers { standing.bound() } else { -most_worth } + setups))
            });
            let (options, mut next) = (options.collect::<Vec<_>>(), BTreeMap::new());
            for ((types, sum), (more, bound)) in
                states.iter().flat_map(|state| options.iter().map(move |option| (state, option)))
            {
                if types + more <= limit {
                    let least = next.entry(types + more).or_insert(f64::INFINITY);
                    *least = f64::min(*least, sum + bound);
                }
            }
            states = next;
        }
        (states.into_values().fold(f64::INFINITY, f64::min), may_be_optimal)
    }
}

/// One piece of every required item must lie in some pattern.
fn fewest_patterns(problem: &Problem, solution: &Solution) -> f64 {
    let required = || problem.items.iter().filter(|item| item.required > 0 && solution.score.short == 0.0);
    let room = problem.largest_room();
    let share = match problem.lanes {
        Some(lanes) => {
            let widths = required().map(|item| item.shapes().map(|size| size[1]).min().unwrap_or(0) as f64);
            (widths.sum::<f64>() / room[1] as f64).max(required().count() as f64 / lanes as f64)
        }
        None => required().map(|item| area(item.size)).sum::<f64>() / area(room),
    };
    (share * (1.0 - 1e-12)).ceil()
}
