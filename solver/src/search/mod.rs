//! `auto` for sheets and bars: a bound, and improvement until the time is up.

mod aimed;
mod chain;
pub mod ease;
mod exchange;
mod exhaustive;
mod improve;
mod largest_first;
mod leftover;
mod listing;
mod one_sheet;
mod recut;
mod repack;
mod ruin;
mod schedule;
mod sequential;
mod smooth;
mod target;
pub mod tree;

use crate::clock::Clock;
use crate::incumbent::Incumbent;
use crate::master::{bound::Certificate, pool::Pool, prove::Prover};
use crate::method::Method;
use crate::problem::Pattern;
use improve::Improver;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Each is a share of the time that is left when its phase starts.
const EXHAUSTIVE_SHARE: f64 = 0.5;
const BOUND_SHARE: f64 = 0.35;
const BOUND_SHARE_WITH_PRIORITIES: f64 = 0.1;
const CHAIN_SHARE: f64 = 0.95;
const OPENING_SHARE: f64 = 0.3;
const OPENING_SHARE_ON_ONE_SHEET: f64 = 0.04;
const ONE_SHEET_SHARE: f64 = 0.9;
const LISTING_SHARE_ALONE: f64 = 0.5;
const BRANCHING_SHARE: f64 = 0.25;
/// These phases take at most this long, however much time is left.
const BRANCHING_SECONDS: f64 = 30.0;
const LISTING_SECONDS: f64 = 30.0;

pub fn least_cost(incumbent: &Incumbent, seed: u64, clock: &Clock) {
    let problem = incumbent.problem;
    let Some(mut search) = Search::start(incumbent, seed, clock) else { return };
    if problem.has_priorities && clock.allows(Method::Chain) {
        incumbent.run(Method::Chain, &clock.share(CHAIN_SHARE), |clock| chain::solve(incumbent, seed, clock));
    }
    if one_sheet::is_the_case(problem) && clock.allows(Method::OneSheet) {
        search.improve(&clock.share(OPENING_SHARE_ON_ONE_SHEET));
        let fill = |clock: &Clock| one_sheet::solve(incumbent, &search.prover.prices, seed, clock);
        incumbent.run(Method::OneSheet, &clock.share(ONE_SHEET_SHARE), fill);
    } else if search.prover.can_branch() {
        search.improve(&clock.share(OPENING_SHARE));
        let branching = clock.share(BRANCHING_SHARE).at_most(BRANCHING_SECONDS);
        incumbent.run(Method::Branch, &branching, |clock| search.prover.branch(clock));
    }
    if listing::is_the_case(incumbent) {
        if !search.prover.can_branch() {
            search.improve(&clock.share(OPENING_SHARE));
        }
        search.list_and_improve(clock);
    } else {
        search.improve(clock);
    }
}

/// A search that has its prices, and can be taken up again and again.
pub struct Search<'a> {
    incumbent: &'a Incumbent<'a>,
    prover: Prover<'a>,
    improver: Improver<'a>,
}

impl<'a> Search<'a> {
    /// None if the order is settled without a search.
    pub fn start(incumbent: &'a Incumbent<'a>, seed: u64, clock: &Clock) -> Option<Self> {
        // The least cost says nothing of the fewest patterns.
        let is_open = !incumbent.is_settled() || incumbent.problem.counts_patterns;
        if is_open && clock.allows(Method::Exhaustive) {
            incumbent
                .run(Method::Exhaustive, &clock.share(EXHAUSTIVE_SHARE), |clock| exhaustive::solve(incumbent, clock));
        }
        if incumbent.is_settled() || clock.expired() {
            return None;
        }
        let mut pool = Pool::default();
        pool.extend(incumbent.best().batches.iter().map(|batch| batch.pattern.clone()));
        let share = if incumbent.problem.has_priorities { BOUND_SHARE_WITH_PRIORITIES } else { BOUND_SHARE };
        let prover =
            incumbent.run(Method::Bound, &clock.share(share), |clock| Prover::start(incumbent, &mut pool, clock));
        let improver = Improver::new(incumbent, prover.prices.clone(), pool, seed, clock);
        Some(Search { incumbent, prover, improver })
    }

    pub fn improve(&self, clock: &Clock) {
        self.improver.run(clock);
    }

    /// The listing takes one thread, so the others go on with the search meanwhile.
    fn list_and_improve(&self, clock: &Clock) {
        let Search { incumbent, improver, .. } = self;
        let Some(certificate) = self.certificate().filter(|_| clock.allows(Method::Listing)) else {
            return self.improve(clock);
        };
        let list = |clock: &Clock| {
            incumbent.run(Method::Listing, clock, |clock| listing::prove(incumbent, certificate, improver, clock))
        };
        if clock.steps.is_some() || clock.threads == 1 {
            list(&clock.share(LISTING_SHARE_ALONE).at_most(LISTING_SECONDS));
            return self.improve(clock);
        }
        let search_has_ended = AtomicBool::new(false);
        let one_thread = Clock { threads: 1, ..*clock };
        let listing_clock = Clock { stop: &search_has_ended, ..one_thread.at_most(LISTING_SECONDS) };
        clock.parallel(clock.threads, |thread| {
            if thread == clock.threads - 1 {
                list(&listing_clock);
            }
            improver.run(&one_thread);
            search_has_ended.store(true, Ordering::Relaxed);
        });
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
