//! `auto` for sheets and bars: a bound, and improvement until the time is up.

mod chain;
pub mod ease;
mod exchange;
mod exhaustive;
mod improve;
pub mod in_order;
mod listing;
mod one_sheet;
mod recut;
mod repack;
pub mod ruin;
mod schedule;
mod sequential;
mod shorten;
mod smooth;
mod target;
pub mod tree;

use crate::clock::Clock;
use crate::incumbent::Incumbent;
use crate::master::{bound::Certificate, pool::Pool, prove::Prover};
use crate::method::Method;
use crate::ordered;
use crate::problem::{Pattern, priorities};
use improve::Improver;
use schedule::{Lead, Shape};
use std::sync::Arc;

/// Each is a share of the time that is left when its phase starts.
const EXHAUSTIVE_SHARE: f64 = 0.5;
const BOUND_SHARE: f64 = 0.35;
/// Where the search depends little on the prices, it starts after this share, and the bound goes on beside it.
const FIRST_PRICES_SHARE: f64 = 0.06;
const RESUMED_BOUND_SHARE: f64 = 0.25;
const IN_ORDER_SHARE: f64 = 0.3;
/// Where most priorities fill less than a sheet, the other methods have next to nothing to rearrange.
const IN_ORDER_SHARE_WITH_SHORT_PRIORITIES: f64 = 0.85;
/// Where each fills many, the chain does better.
const IN_ORDER_SHARE_WITH_LONG_PRIORITIES: f64 = 0.1;
const CHAIN_SHARE: f64 = 0.95;
const OPENING_SHARE: f64 = 0.2;
const OPENING_SHARE_ON_ONE_SHEET: f64 = 0.04;
const ONE_SHEET_SHARE: f64 = 0.95;
const LISTING_SHARE: f64 = 0.5;
const BRANCHING_SHARE: f64 = 0.25;
/// Priorities are short if there are more than this many for each sheet, and long if each fills more sheets than this.
const SHORT_PRIORITIES_PER_SHEET: u64 = 2;
const SHEETS_PER_LONG_PRIORITY: u64 = 5;
/// Branching and listing each take at most this long, however much time is left.
const PROVING_SECONDS: f64 = 30.0;

pub fn least_cost(incumbent: &Incumbent, seed: u64, clock: &Clock) {
    let problem = incumbent.problem;
    let Some(mut search) = Search::start(incumbent, seed, clock) else { return };
    if ordered::is_needed(problem) && clock.allows(Method::InOrder) {
        let share = in_order_share(incumbent);
        incumbent.run(Method::InOrder, &clock.share(share), |clock| ordered::improve(incumbent, seed, clock));
    }
    if problem.has_priorities && clock.allows(Method::Chain) {
        incumbent.run(Method::Chain, &clock.share(CHAIN_SHARE), |clock| chain::solve(incumbent, seed, clock));
    }
    if one_sheet::is_the_case(problem) && clock.allows(Method::OneSheet) {
        search.improve(&clock.share(OPENING_SHARE_ON_ONE_SHEET));
        let fill = |clock: &Clock| one_sheet::solve(incumbent, &search.prover.prices, seed, clock);
        incumbent.run(Method::OneSheet, &clock.share(ONE_SHEET_SHARE), fill);
    }
    search.prove_and_improve(clock);
}

fn in_order_share(incumbent: &Incumbent) -> f64 {
    let problem = incumbent.problem;
    let levels = priorities::levels(problem, 0..problem.items.len()).len() as u64;
    let sheets = incumbent.best().amount();
    if levels > SHORT_PRIORITIES_PER_SHEET * sheets {
        IN_ORDER_SHARE_WITH_SHORT_PRIORITIES
    } else if sheets > SHEETS_PER_LONG_PRIORITY * levels && !problem.has_rules_of_glass() {
        IN_ORDER_SHARE_WITH_LONG_PRIORITIES
    } else {
        IN_ORDER_SHARE
    }
}

/// A search that has its prices, and can be taken up again and again.
pub struct Search<'a> {
    incumbent: &'a Incumbent<'a>,
    prover: Prover<'a>,
    improver: Improver<'a>,
    proving: f64,
}

impl<'a> Search<'a> {
    /// None if the order is settled without a search.
    pub fn start(incumbent: &'a Incumbent<'a>, seed: u64, clock: &Clock) -> Option<Self> {
        let problem = incumbent.problem;
        if !incumbent.is_answered() && clock.allows(Method::Exhaustive) {
            incumbent
                .run(Method::Exhaustive, &clock.share(EXHAUSTIVE_SHARE), |clock| exhaustive::solve(incumbent, clock));
        }
        if incumbent.is_settled() || clock.expired() {
            return None;
        }
        let mut pool = Pool::default();
        pool.extend(incumbent.best().batches.iter().map(|batch| batch.pattern.clone()));
        let shape = Shape::of(incumbent);
        let starts_early = problem.has_priorities || clock.has_spare_thread() && shape.lead != Lead::Programs;
        let share = if starts_early { FIRST_PRICES_SHARE * shape.proving } else { BOUND_SHARE };
        let prover =
            incumbent.run(Method::Bound, &clock.share(share), |clock| Prover::start(incumbent, &mut pool, clock));
        let improver = Improver::new(incumbent, &shape, prover.prices.clone(), pool, seed, clock);
        Some(Search { incumbent, prover, improver, proving: shape.proving })
    }

    pub fn improve(&self, clock: &Clock) {
        self.improver.run(clock);
    }

    /// The proofs take one thread, and the others go on with the search meanwhile.
    fn prove_and_improve(&mut self, clock: &Clock) {
        let Search { incumbent, prover, improver, proving } = self;
        let mut prove = |clock: &Clock| {
            if prover.is_unfinished && clock.steps.is_none() {
                incumbent.run(Method::Bound, &clock.share(RESUMED_BOUND_SHARE * *proving), |clock| {
                    prover.solve_whole_order(clock)
                });
            }
            if prover.can_branch() || listing::is_the_case(incumbent) {
                improver.run(&clock.share(OPENING_SHARE));
            }
            if prover.can_branch() {
                let branching = clock.share(BRANCHING_SHARE * *proving).at_most(PROVING_SECONDS);
                incumbent.run(Method::Branch, &branching, |clock| prover.branch(clock));
            }
            let may_list = listing::is_the_case(incumbent) && clock.allows(Method::Listing);
            if let Some(certificate) = prover.certificate.as_ref().filter(|_| may_list) {
                let list = |clock: &Clock| listing::prove(incumbent, certificate, improver, clock);
                incumbent.run(Method::Listing, &clock.share(LISTING_SHARE).at_most(PROVING_SECONDS), list);
            }
            improver.run(clock);
        };
        if clock.has_spare_thread() { clock.beside(prove, |clock| improver.run(clock)) } else { prove(clock) }
    }

    /// The patterns found so far, those that lose least at the whole order's prices first.
    pub fn patterns(&self) -> Vec<Arc<Pattern>> {
        self.improver.patterns()
    }

    /// From the program of the whole order.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.prover.certificate.as_ref()
    }
}
