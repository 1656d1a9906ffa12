//! The best solutions and the best bound of one problem so far. Every thread of the search reports here.

#[cfg(test)]
mod tests;

use crate::bound::{Certificate, Certificates};
use crate::clock::Clock;
use crate::geometry::mix;
use crate::method::Method;
use offcut_model::job::Goal;

use crate::bound::Proof;
use crate::problem::{Problem, Score, Solution, first, order, priorities, remnants};
use crate::tolerance;
use fastrand::Rng;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

pub struct Incumbent<'a> {
    pub problem: &'a Problem,
    pub goal: &'a Goal,
    /// A search with less stock or stricter rules passes its solutions up to the whole.
    parent: Option<&'a Incumbent<'a>>,
    /// The search only asks whether this score can be matched.
    aim: Option<Score>,
    standing: Mutex<Standing>,
}

#[derive(Clone)]
pub struct Standing {
    /// By rising patterns and falling cost where patterns count; otherwise the one best solution.
    pub front: Vec<Arc<Solution>>,
    pub phase: &'static str,
    /// Rises with every change to the front or the bound.
    pub version: u64,
    /// No plan cuts the whole order.
    pub shortage_proven: bool,
    /// No plan cuts more area than the best one here.
    pub shortage_least: bool,
    /// On the cost less worth, set-ups aside, of every plan that misses no more than the best one here.
    pub lower_bound: f64,
    /// The same with set-ups, of the plans within the limit on patterns.
    pub lower_bound_with_setups: f64,
    /// The sheets of each stock in the cheapest choice that no certificate rules out.
    pub open_choice: Option<Vec<u64>>,
    /// On cost and nominal costs together. It tells when free stock cannot be spared.
    nominal_bound: f64,
    certificates: Certificates,
}

impl<'a> Incumbent<'a> {
    pub fn new(problem: &'a Problem, goal: &'a Goal) -> Self {
        let certificates = Certificates::quick(problem);
        let standing = Standing {
            front: Vec::new(),
            phase: "first plan",
            version: 0,
            shortage_proven: certificates.proves_shortage(problem),
            shortage_least: false,
            lower_bound: f64::NEG_INFINITY,
            lower_bound_with_setups: f64::NEG_INFINITY,
            open_choice: None,
            nominal_bound: f64::NEG_INFINITY,
            certificates,
        };
        Incumbent { problem, goal, parent: None, aim: None, standing: Mutex::new(standing) }
    }

    pub fn with_first_plan(self) -> Self {
        self.offer_first_plan(self.problem);
        self
    }

    /// `restricted` is this problem, or one with less stock. Even a plan that cuts nothing is a start.
    pub fn offer_first_plan(&self, restricted: &Problem) {
        for solution in first::solutions(restricted) {
            self.offer(solution);
        }
        if let Some(solution) = restricted.form.first_in_order(restricted) {
            self.offer(solution);
        }
        if self.standing().front.is_empty() {
            self.offer(Solution::new(self.problem, Vec::new()));
        }
    }

    pub fn for_part_of(parent: &'a Incumbent<'a>, restricted: &'a Problem) -> Self {
        Incumbent { parent: Some(parent), ..Incumbent::new(restricted, parent.goal) }
    }

    /// Runs a task on each thread, with a random generator of its own. With a budget of steps, no task may see what
    /// another has found, so each then works on a copy, and the results come together at the end.
    pub fn side_by_side(&self, seed: u64, clock: &Clock, task: impl Fn(&Incumbent, &mut Rng) + Sync) {
        let copy = || Incumbent { parent: None, standing: Mutex::new(self.standing().clone()), ..*self };
        let own_bests = clock.parallel(clock.tasks(), |number| {
            let own = clock.steps.map(|_| copy());
            task(own.as_ref().unwrap_or(self), &mut Rng::with_seed(mix(seed) ^ number as u64));
            own.map(|own| own.best())
        });
        for solution in own_bests.into_iter().flatten() {
            self.offer_within_rules(solution);
        }
    }

    pub fn aiming_at(self, score: Score) -> Self {
        Incumbent { aim: Some(score), ..self }
    }

    pub fn standing(&self) -> MutexGuard<'_, Standing> {
        self.standing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn enter(&self, phase: &'static str) {
        self.standing().phase = phase;
        if let Some(parent) = self.parent {
            parent.enter(phase);
        }
    }

    /// Runs a method, unless the tuning has switched it off.
    pub fn attempt<T>(&self, method: Method, clock: &Clock, work: impl FnOnce(&Clock) -> T) -> Option<T> {
        let is_allowed = self.problem.tuning.allows(method);
        is_allowed.then(|| if method == Method::Improve { work(clock) } else { self.run(method, clock, work) })
    }

    /// Runs a method, and counts what it took and what it did for this incumbent.
    pub fn run<T>(&self, method: Method, clock: &Clock, work: impl FnOnce(&Clock) -> T) -> T {
        let started = Instant::now();
        let before = self.standing().front.clone();
        let bound_before = self.lower_bound();
        let result = work(&clock.for_method(method));
        let is_new = |point: &Arc<Solution>| !before.iter().any(|old| Arc::ptr_eq(old, point));
        let has_gained = self.standing().front.iter().any(is_new);
        clock.count_call(method, started.elapsed().as_secs_f64(), has_gained, self.lower_bound() > bound_before);
        result
    }

    /// The solution with the least cost, set-ups aside. There is one once the first plan is in.
    pub fn best(&self) -> Arc<Solution> {
        self.standing().front.last().expect("a first plan precedes the search").clone()
    }

    /// The solution within the rules that concern a plan as a whole, if it can be brought there.
    pub fn within_rules(&self, solution: Solution) -> Option<Solution> {
        let problem = self.problem;
        let is_fixed = problem.order.is_fixed();
        if is_fixed && order::is_kept(problem, &solution.batches) && remnants::are_used_up(problem, &solution.batches) {
            return Some(solution);
        }
        let solution = remnants::use_up(problem, solution)?;
        if is_fixed {
            return Some(Solution::as_given(problem, order::arranged(problem, solution.batches)?));
        }
        priorities::can_be_ordered(problem, &solution.batches).then_some(solution)
    }

    /// Keeps the solution unless another is better, or as good and easier to saw. Returns whether it is a gain.
    pub fn offer(&self, solution: Solution) -> bool {
        self.within_rules(solution).is_some_and(|solution| self.offer_within_rules(Arc::new(solution)))
    }

    pub fn offer_within_rules(&self, solution: Arc<Solution>) -> bool {
        let problem = self.problem;
        let patterns = |solution: &Solution| if problem.counts_patterns { solution.batches.len() } else { 0 };
        let dominates = |a: &Solution, b: &Solution| {
            b.score.is_shorter_than(&a.score) || patterns(a) <= patterns(b) && !b.score.beats(&a.score)
        };
        let mut standing = self.standing();
        let rival = standing.front.iter().find(|old| dominates(old, &solution));
        let is_gain = rival.is_none();
        if rival.is_some_and(|old| !dominates(&solution, old) || old.effort(problem) < solution.effort(problem)) {
            return false;
        }
        let cuts_more = standing.front.last().is_none_or(|old| old.score.is_shorter_than(&solution.score));
        standing.front.retain(|old| !dominates(&solution, old));
        let place = standing.front.partition_point(|old| patterns(old) < patterns(&solution));
        standing.front.insert(place, solution.clone());
        standing.version += 1;
        if cuts_more {
            // The bounds so far also hold for these plans, but a higher one may.
            standing.raise_bounds(problem);
        }
        drop(standing);
        if let Some(parent) = self.parent {
            parent.offer_within_rules(solution);
        }
        is_gain
    }

    /// Puts these solutions, if there are any, in place of all so far, even where they are worse.
    pub fn start_over(&self, solutions: Vec<Solution>) {
        let fresh = Incumbent::new(self.problem, self.goal);
        for solution in solutions {
            fresh.offer(solution);
        }
        let standing = fresh.standing().clone();
        if !standing.front.is_empty() {
            *self.standing() = standing;
        }
    }

    /// Takes a certificate from a program, in place of the last one that it gave.
    pub fn certify(&self, certificate: Certificate) {
        if !Proof::Certificate.holds_for(self.problem) {
            return;
        }
        let mut standing = self.standing();
        standing.shortage_proven |= certificate.proves_shortage(self.problem);
        standing.certificates.set_latest(certificate);
        standing.raise_bounds(self.problem);
    }

    /// Keeps the last certificate for good, since the next comes from another program.
    pub fn keep_certificate(&self) {
        self.standing().certificates.keep_latest();
    }

    /// Takes a bound that was proven by other means, for the plans that miss no more than the best one here.
    pub fn raise_bound(&self, proof: Proof, bound: f64) {
        if !proof.holds_for(self.problem) {
            return;
        }
        let mut standing = self.standing();
        standing.lower_bound = standing.lower_bound.max(bound);
        standing.version += 1;
    }

    /// Records that no plan cuts the whole order.
    pub fn prove_shortage(&self, proof: Proof) {
        self.standing().shortage_proven |= proof.holds_for(self.problem);
    }

    /// Records that no solution can improve on the front.
    pub fn close(&self, proof: Proof) {
        if !proof.is_exact_for(self.problem) {
            return;
        }
        let mut standing = self.standing();
        let Some(best) = standing.front.last().map(|best| best.score) else { return };
        let most_patterns = self.goal.max_patterns.unwrap_or(u64::MAX);
        let allowed = standing.front.iter().filter(|point| point.batches.len() as u64 <= most_patterns);
        let objectives = allowed.map(|point| point.score.cost + self.goal.setup_cost * point.batches.len() as f64);
        standing.lower_bound_with_setups = objectives.reduce(f64::min).unwrap_or(f64::NEG_INFINITY);
        standing.lower_bound = best.cost;
        standing.nominal_bound = f64::INFINITY;
        standing.shortage_proven = best.short > 0.0;
        standing.shortage_least = true;
        standing.version += 1;
    }

    pub fn lower_bound(&self) -> f64 {
        self.standing().lower_bound
    }

    /// Whether nothing is left to search for. The least cost says nothing of the fewest patterns.
    pub fn is_answered(&self) -> bool {
        self.is_settled() && !self.problem.counts_patterns
    }

    /// Whether no search can lower the cost any more, set-ups aside.
    pub fn is_settled(&self) -> bool {
        let standing = self.standing();
        let Some(best) = standing.front.last().map(|best| best.score) else { return false };
        let margin = best.margin();
        if let Some(aim) = self.aim {
            let is_out_of_reach =
                standing.lower_bound > aim.cost + margin || standing.shortage_proven && aim.short == 0.0;
            if !aim.beats(&best) || is_out_of_reach {
                return true;
            }
        }
        let spares_free_stock = best.nominal_costs == 0.0
            || self.problem.has_valued_options()
            || (best.cost + best.nominal_costs) - tolerance::BOUND_REACHED * best.nominal_costs
                <= standing.nominal_bound + margin;
        let reaches_bound = best.cost <= standing.lower_bound + margin && spares_free_stock;
        if best.short > 0.0 {
            standing.shortage_proven && !self.goal.allow_shortage || standing.shortage_least && reaches_bound
        } else {
            reaches_bound
        }
    }
}

impl Standing {
    fn raise_bounds(&mut self, problem: &Problem) {
        let Some(best) = self.front.last().map(|best| best.score) else { return };
        let bound = self.certificates.lower_bound(problem, &best);
        if bound.value > self.lower_bound {
            self.lower_bound = bound.value;
            self.version += 1;
        }
        self.open_choice = bound.choice;
        if problem.stock.iter().any(|stock| stock.nominal_cost > 0.0) {
            self.nominal_bound = self.nominal_bound.max(self.certificates.bound_with_nominal_costs(problem, &best));
        }
    }
}
