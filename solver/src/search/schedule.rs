//! Shares the time among the methods, giving more of it to those that have lately gained.

use crate::clock::Clock;
use crate::method::Method;
use crate::problem::Problem;

/// From this many copies of an item, the programs lead; below it, ruin and recreate does.
const MANY_COPIES: f64 = 5.0;
/// With fewer pieces on a sheet than this, an integer program over the pool is strong.
const FEW_PIECES_PER_SHEET: f64 = 8.0;
/// With more than this, and few copies, programs have little to choose from.
const MANY_PIECES_PER_SHEET: f64 = 24.0;
/// Each recent gain raises a method's share by this much of itself, up to so many gains.
const BOOST_PER_GAIN: f64 = 0.5;
const MOST_GAINS: f64 = 8.0;

pub struct Arm {
    pub method: Method,
    /// The share of the time that the job's shape suggests.
    share: f64,
    /// What one step is taken to cost where no clock may be read.
    nominal_seconds: f64,
    spent: f64,
    /// Recent gains, which fade by the second.
    gains: f64,
}

/// What the shares depend on.
pub struct Shape {
    pub copies_per_item: f64,
    pub pieces_per_sheet: f64,
}

pub fn arms(problem: &Problem, shape: &Shape, clock: &Clock) -> Vec<Arm> {
    let has_options = problem.has_valued_options();
    let leans_on_programs = shape.copies_per_item >= MANY_COPIES || has_options || !problem.kind.is_sheet();
    let share_if = |holds: bool, share: f64, otherwise: f64| if holds { share } else { otherwise };
    let arm = |method, share: f64, nominal_seconds| Arm {
        method,
        share,
        nominal_seconds,
        spent: nominal_seconds / share,
        gains: 0.0,
    };
    let is_crowded = !leans_on_programs && shape.pieces_per_sheet > MANY_PIECES_PER_SHEET;
    let for_dives = share_if(leans_on_programs, 1.0, share_if(is_crowded, 0.03, 0.3));
    let is_aimed = !leans_on_programs && !problem.has_books();
    let all = [
        arm(Method::Dive, for_dives, 0.05),
        arm(Method::AimedDive, for_dives, 0.03),
        arm(Method::AimedFill, share_if(is_aimed, 0.5, 0.0), 0.08),
        arm(Method::LargestFirst, share_if(is_aimed, share_if(is_crowded, 2.5, 0.5), 0.0), 0.1),
        arm(Method::Ruin, share_if(leans_on_programs, 0.3, 1.0), 0.05),
        arm(Method::Enrich, share_if(has_options, 0.8, 0.0), 0.02),
        arm(Method::Smooth, share_if(problem.prices_layouts(), share_if(leans_on_programs, 0.4, 1.5), 0.0), 0.05),
        arm(Method::Sequential, share_if(is_crowded, 0.15, 0.45), 0.03),
        arm(
            Method::Program,
            share_if(shape.pieces_per_sheet < FEW_PIECES_PER_SHEET, 0.8, share_if(is_crowded, 0.01, 0.1)),
            0.4,
        ),
    ];
    all.into_iter().filter(|arm| arm.share > 0.0 && clock.allows(arm.method)).collect()
}

/// The arm that is furthest behind its share.
pub fn next(arms: &[Arm]) -> Option<usize> {
    (0..arms.len()).min_by(|&a, &b| arms[a].spent.total_cmp(&arms[b].spent))
}

impl Arm {
    fn pace(&self) -> f64 {
        self.share * (1.0 + BOOST_PER_GAIN * self.gains.min(MOST_GAINS))
    }

    pub fn start(&mut self) {
        self.spent += self.nominal_seconds / self.pace();
    }

    pub fn finish(&mut self, seconds: Option<f64>, gain: f64) {
        let seconds = seconds.unwrap_or(self.nominal_seconds);
        self.spent += (seconds - self.nominal_seconds) / self.pace();
        self.gains = self.gains * (-seconds).exp() + gain;
    }
}
