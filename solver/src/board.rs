//! The best solutions and the best bound of one problem so far. Every thread of the search reports here.

use crate::master::bound::{self, Certificate, SEARCH_COST, TRUE_COST};
use crate::problem::{Problem, Solution, remnants};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub struct Board<'a> {
    pub problem: &'a Problem,
    /// Whether a shortage is an answer, or only a failure to be explained.
    pub allows_shortage: bool,
    /// A search on a part of the stock passes its solutions up to the whole.
    parent: Option<&'a Board<'a>>,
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
    certificates: Vec<Certificate>,
    quick_certificates: usize,
    /// On the search's cost of the plans that miss no more than the best one here.
    floor: f64,
    /// On the true cost of the same plans.
    true_floor: f64,
    /// What the true cost of a whole plan is at least above the search's; none where it may be below.
    true_excess: Option<f64>,
}

impl<'a> Board<'a> {
    pub fn new(problem: &'a Problem, allows_shortage: bool) -> Self {
        let certificates = bound::quick_certificates(problem);
        let standing = Standing {
            front: Vec::new(),
            phase: "first plan",
            version: 0,
            shortage_proven: certificates.iter().any(|certificate| certificate.proves_shortage(problem)),
            shortage_least: false,
            quick_certificates: certificates.len(),
            certificates,
            floor: f64::NEG_INFINITY,
            true_floor: f64::NEG_INFINITY,
            true_excess: problem
                .stock
                .iter()
                .all(|stock| stock.cost <= stock.true_cost)
                .then(|| remnants::certain_cost(problem)),
        };
        Board { problem, allows_shortage, parent: None, standing: Mutex::new(standing) }
    }

    pub fn for_part_of(parent: &'a Board<'a>, restricted: &'a Problem) -> Self {
        Board { parent: Some(parent), ..Board::new(restricted, parent.allows_shortage) }
    }

    pub fn standing(&self) -> MutexGuard<'_, Standing> {
        self.standing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn enter(&self, phase: &'static str) {
        self.standing().phase = phase;
        self.parent.inspect(|parent| parent.enter(phase));
    }

    /// The solution with the least cost, set-ups aside. There is one once the first plan is in.
    pub fn best(&self) -> Arc<Solution> {
        self.standing().front.last().expect("a first plan precedes the search").clone()
    }

    /// Keeps the solution unless another is better. A tie goes to the newcomer. Returns whether it is a gain.
    pub fn offer(&self, solution: Solution) -> bool {
        self.offer_shared(Arc::new(remnants::use_up(self.problem, solution)))
    }

    fn offer_shared(&self, solution: Arc<Solution>) -> bool {
        let patterns = |solution: &Solution| if self.problem.counts_patterns { solution.batches.len() } else { 0 };
        let dominates = |a: &Solution, b: &Solution| {
            a.score.short < b.score.short * (1.0 - 1e-12) || patterns(a) <= patterns(b) && !b.score.beats(&a.score)
        };
        let mut standing = self.standing();
        let is_gain = !standing.front.iter().any(|old| dominates(old, &solution));
        if !is_gain && !standing.front.iter().any(|old| dominates(&solution, old)) {
            return false;
        }
        if standing.front.last().is_some_and(|old| solution.score.short < old.score.short) {
            (standing.floor, standing.true_floor) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        }
        standing.front.retain(|old| !dominates(&solution, old));
        let place = standing.front.partition_point(|old| patterns(old) < patterns(&solution));
        standing.front.insert(place, solution.clone());
        standing.version += 1;
        if standing.floor == f64::NEG_INFINITY {
            standing.raise_floors(self.problem);
        }
        drop(standing);
        self.parent.inspect(|parent| _ = parent.offer_shared(solution));
        is_gain
    }

    /// Puts these solutions, if there are any, in place of all so far, even where they are worse.
    pub fn start_over(&self, solutions: Vec<Solution>) {
        let fresh = Board::new(self.problem, self.allows_shortage);
        solutions.into_iter().for_each(|solution| _ = fresh.offer(solution));
        let standing = fresh.standing().clone();
        if !standing.front.is_empty() {
            *self.standing() = standing;
        }
    }

    /// Takes a certificate from a program, in place of the one before it.
    pub fn certify(&self, certificate: Certificate) {
        let mut standing = self.standing();
        standing.shortage_proven |= certificate.proves_shortage(self.problem);
        let quick = standing.quick_certificates;
        standing.certificates.truncate(quick);
        standing.certificates.insert(quick, certificate);
        standing.raise_floors(self.problem);
    }

    /// Takes a bound on the search's cost, proven by other means, for the plans that miss no more than the best here.
    pub fn raise_floor(&self, floor: f64) {
        let mut standing = self.standing();
        standing.floor = standing.floor.max(floor);
    }

    pub fn floor(&self) -> f64 {
        self.standing().floor
    }

    /// Whether no search can lower the cost any more, set-ups aside.
    pub fn is_settled(&self) -> bool {
        let standing = self.standing();
        let Some(best) = standing.front.last().map(|best| best.score) else { return false };
        let reaches_floor = best.cost <= standing.floor + 100.0 * best.noise();
        match best.short > 0.0 {
            true => standing.shortage_proven && !self.allows_shortage || standing.shortage_least && reaches_floor,
            false => reaches_floor,
        }
    }
}

impl Standing {
    fn raise_floors(&mut self, problem: &Problem) {
        let Some(best) = self.front.last().map(|best| best.score) else { return };
        // The program's certificate is the strongest, and the first leads the search for whole sheets.
        let certificates: Vec<_> = self.certificates.iter().rev().cloned().collect();
        let floor = bound::best_bound(problem, &certificates, SEARCH_COST, best.short, best.cost);
        let true_floor = match problem.has_true_costs() {
            true => floor,
            false => bound::best_bound(problem, &certificates, TRUE_COST, best.short, f64::INFINITY),
        };
        self.version += u64::from(true_floor > self.true_floor);
        (self.floor, self.true_floor) = (self.floor.max(floor), self.true_floor.max(true_floor));
    }

    /// On the true cost less worth, set-ups aside, of every plan that misses no more than the best one here.
    pub fn bound(&self) -> f64 {
        let is_whole = self.front.last().is_some_and(|best| best.score.short == 0.0);
        let lifted = self.true_excess.map(|excess| self.floor + if is_whole { excess } else { 0.0 });
        lifted.map_or(self.true_floor, |lifted| lifted.max(self.true_floor))
    }
}
