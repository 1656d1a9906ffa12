//! The phases that are in the schedules of both sheets and bars.

use super::{Search, chain};
use crate::method::Method;
use crate::ordered;
use crate::problem::priorities;
use crate::schedule::Phase;
use crate::tuning::Time;

/// Priorities are short if there are more than this many for each sheet, and long if each fills more sheets than this.
const SHORT_PRIORITIES_PER_SHEET: u64 = 2;
const SHEETS_PER_LONG_PRIORITY: u64 = 5;

pub fn improve<'a>(applies: fn(&Search<'a>) -> bool, share: fn(&Search<'a>, &Time) -> f64) -> Phase<Search<'a>> {
    Phase { method: Method::Improve, applies, share, run: Search::improve }
}

pub fn in_order<'a>() -> Phase<Search<'a>> {
    Phase {
        method: Method::InOrder,
        applies: |search| ordered::is_needed(search.problem()),
        share: in_order_share,
        run: |search, clock| ordered::improve(search.incumbent, search.seed, clock),
    }
}

fn in_order_share(search: &Search, time: &Time) -> f64 {
    let problem = search.problem();
    let levels = priorities::levels(problem, 0..problem.items.len()).len() as u64;
    let sheets = search.incumbent.best().amount();
    if levels > SHORT_PRIORITIES_PER_SHEET * sheets {
        time.in_order_with_short_priorities
    } else if sheets > SHEETS_PER_LONG_PRIORITY * levels && !problem.has_rules_of_glass() {
        time.in_order_with_long_priorities
    } else {
        time.in_order
    }
}

pub fn chain<'a>() -> Phase<Search<'a>> {
    Phase {
        method: Method::Chain,
        applies: |search| search.problem().has_priorities,
        share: |_, time| time.chain,
        run: |search, clock| chain::solve(search.incumbent, search.seed, clock),
    }
}

pub fn resumed_bound<'a>() -> Phase<Search<'a>> {
    Phase {
        method: Method::Bound,
        applies: |search| search.prover().is_unfinished,
        share: |search, time| time.resumed_bound * search.proving,
        run: |search, clock| search.prover().solve_whole_order(clock),
    }
}
