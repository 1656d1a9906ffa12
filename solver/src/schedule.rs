//! The one schedule. A form lists its phases, each phase says whether it applies, and the tuning gives out the time.

use crate::clock::Clock;
use crate::incumbent::Incumbent;
use crate::method::Method;
use crate::problem::{Form, Problem};
use crate::tuning::Time;

/// How a form searches. Stock sizes, the order of cutting and set-ups are settled around this, in `solve::shares`.
pub trait Methods: Form {
    fn least_cost(&self, incumbent: &Incumbent, seed: u64, clock: &Clock);

    /// None if the form's plans do not differ in how easy they are to cut.
    fn easing(&self, problem: &Problem) -> Option<Easing>;
}

pub struct Easing {
    /// Of the whole time.
    pub share: f64,
    pub run: fn(&Incumbent, u64, &Clock),
}

/// A whole search of a problem, with its seed.
pub type Solver<'a> = &'a dyn Fn(&Incumbent, u64, &Clock);

/// One turn of one method. `S` is what the phases of a form share.
pub struct Phase<S> {
    pub method: Method,
    /// It is asked when the phase is due.
    pub applies: fn(&S) -> bool,
    /// Of the time that is then left.
    pub share: fn(&S, &Time) -> f64,
    pub run: fn(&S, &Clock),
}

/// Runs the phases in turn, until the problem is answered or the time is up.
pub fn run<S>(phases: &[Phase<S>], search: &S, incumbent: &Incumbent, clock: &Clock) {
    for phase in phases.iter().take_while(|_| !clock.expired() && !incumbent.is_answered()) {
        if (phase.applies)(search) {
            let share = (phase.share)(search, &incumbent.problem.tuning.time);
            incumbent.attempt(phase.method, &clock.share(share), |clock| (phase.run)(search, clock));
        }
    }
}
