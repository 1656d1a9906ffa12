//! Proven lower bounds from certificates.
//!
//! A certificate gives each item a price `π[i] ≥ 0`, and each stock a capacity `K[s]` that no lot of it exceeds in value.
//! With `c[s]` the least that a lot costs, every plan that uses `n[s]` lots and keeps `k[i]` pieces costs at least
//!
//! ```text
//! Σ (c[s] − f·K[s])·n[s] + Σ (f·π[i] − worth[i])·k[i]          for any factor f ≥ 0.
//! ```
//!
//! The worth of the required pieces is a constant, and is left out of every bound.
//!
//! The least of that over all `n` and `k` within their limits is the Lagrangian bound. With unlimited stock it is
//! Farley's. In a *net* certificate the capacity is of value less what the layout costs to saw, and `f` is at most 1.
//!
//! Sheets come whole, so the bound is then raised to the cheapest choice of them that all certificates allow.

mod certificate;
mod proof;
mod quick;
mod rule;
mod terms;
mod whole_sheets;

use crate::problem::{Problem, Score};

pub use certificate::Certificate;
pub use proof::Proof;
pub use terms::Terms;
pub use whole_sheets::cost_step;

/// The certificates that hold for one problem.
#[derive(Clone)]
pub struct Certificates {
    kept: Vec<Certificate>,
    latest: Option<Certificate>,
    /// Every plan for the whole order meets one of these.
    cases: Vec<Terms>,
}

pub struct Bound {
    pub value: f64,
    /// The sheets of each stock that might reach it.
    pub choice: Option<Vec<u64>>,
}

impl Certificates {
    pub fn quick(problem: &Problem) -> Self {
        let kept = if Proof::Area.holds_for(problem) { quick::certificates(problem) } else { Vec::new() };
        Certificates { kept, latest: None, cases: Terms::cases(problem) }
    }

    pub fn set_latest(&mut self, certificate: Certificate) {
        self.latest = Some(certificate);
    }

    pub fn keep_latest(&mut self) {
        self.kept.extend(self.latest.take());
    }

    /// The strongest first.
    fn certificates(&self) -> Vec<&Certificate> {
        self.latest.iter().chain(self.kept.iter().rev()).collect()
    }

    pub fn proves_shortage(&self, problem: &Problem) -> bool {
        self.certificates().iter().any(|certificate| certificate.proves_shortage(problem))
    }

    /// On the cost of the plans that miss no more than the `best` one.
    pub fn lower_bound(&self, problem: &Problem, best: &Score) -> Bound {
        let certificates = self.certificates();
        let under = |terms: &Terms| best_bound(problem, &certificates, terms, best.short, best.cost);
        if best.short > 0.0 {
            return under(&Terms::true_costs(problem));
        }
        self.cases.iter().map(under).min_by(|a, b| a.value.total_cmp(&b.value)).expect("there is always a case")
    }

    pub fn bound_with_nominal_costs(&self, problem: &Problem, best: &Score) -> f64 {
        let terms = Terms::with_costs(problem, |stock| stock.least_cost + stock.nominal_cost.max(0.0));
        best_bound(problem, &self.certificates(), &terms, best.short, best.cost + best.nominal_costs).value
    }
}

/// The best bound that the certificates give together. `reached` is the value of a known plan, or infinity.
pub fn best_bound(problem: &Problem, certificates: &[&Certificate], terms: &Terms, short: f64, reached: f64) -> Bound {
    let bounds = certificates.iter().map(|certificate| certificate.bound(problem, terms, short).value);
    let value = bounds.fold(-problem.optional_worth(), f64::max);
    if short > 0.0 || !Proof::WholeSheets.holds_for(problem) {
        return Bound { value, choice: None };
    }
    let cheapest = whole_sheets::least_cost(problem, certificates, terms, value..reached);
    Bound { value: value.max(cheapest.value), choice: cheapest.choice }
}
