//! The independent shares of a job, and the time and threads that each gets.
//!
//! Each material is a share. A limit on stock types ties the materials together, so then each material has one
//! share for every number of types that it might be given.

use crate::clock::Clock;
use crate::incumbent::Incumbent;
use crate::method::Method;
use crate::model::job::{Algorithm, Job, StockKind};
use crate::problem::{Demand, Problem};
use crate::{assortment, bars, papers, rolls, search, setups};
use std::sync::atomic::{AtomicBool, Ordering};

/// Larger allowances of stock types are sampled, as they differ little. With many materials there are fewer still.
const MOST_ALLOWANCES: usize = 8;
const MOST_SHARES: usize = 200;
/// Where patterns count, the search for least cost gets this share of the time.
const LEAST_COST_SHARE: f64 = 0.3;
/// The share of the time that is kept for making the plan easy to saw. Where the saw has a price, the search does that.
const EASE_SHARE: f64 = 0.04;
const EASE_SHARE_OF_SMALL_ORDER: f64 = 0.12;
const SMALL_ORDER: u64 = 400;

pub struct Share<'a> {
    pub material: usize,
    /// The most stock types that this share may use.
    pub allowance: usize,
    /// The least allowance for which this share's bound is the one that holds.
    pub bound_from: usize,
    pub incumbent: Incumbent<'a>,
    pub is_done: AtomicBool,
}

/// The shares, each with a first plan.
pub fn of<'a>(job: &'a Job, problems: &'a [Problem], clock: &Clock) -> Vec<Share<'a>> {
    let all_types: usize = problems.iter().map(|problem| problem.stock.len()).sum();
    let limit = job.goal.max_stock_types.map_or(all_types, |limit| limit as usize);
    let is_needed = |problem: &Problem| !job.goal.allow_shortage && !Demand::whole(problem).is_met();
    let needed = problems.iter().filter(|problem| is_needed(problem)).count();
    let most_allowances = (MOST_SHARES / problems.len().max(1)).clamp(1, MOST_ALLOWANCES);
    let of_material = |material: usize| {
        let problem = &problems[material];
        let own = problem.stock.len();
        let others_needed = if is_needed(problem) { needed - 1 } else { needed };
        let most = if limit >= all_types { own } else { own.min(limit.saturating_sub(others_needed)).max(1) };
        let least = limit.saturating_sub(all_types - own).clamp(1, most);
        let mut shares = Vec::new();
        let mut bound_from = 0;
        for allowance in (least..most).step_by((most - least + 1).div_ceil(most_allowances)).chain([most]) {
            let incumbent = Incumbent::new(problem, &job.goal);
            if allowance < own {
                assortment::first_plan(&incumbent, allowance);
            } else {
                incumbent.offer_first_plan(problem);
                begin_from_start(job, &incumbent);
            }
            shares.push(Share { material, allowance, bound_from, incumbent, is_done: AtomicBool::new(false) });
            bound_from = allowance + 1;
        }
        shares
    };
    clock.parallel(problems.len(), of_material).into_iter().flatten().collect()
}

/// The job's start takes the first plan's place, unless that is better.
fn begin_from_start(job: &Job, incumbent: &Incumbent) {
    let problem = incumbent.problem;
    let Some(start) = (job.started.layout_count() > 0).then(|| problem.adopted(job, &job.started)).flatten() else {
        return;
    };
    let Some(start) = incumbent.within_rules(start) else { return };
    if problem.counts_patterns || incumbent.best().score.beats(&start.score) {
        incumbent.offer(start);
    } else {
        incumbent.start_over(vec![start]);
    }
}

/// Small shares go first, so that the time which they do not need passes to the large ones.
pub fn run(job: &Job, shares: &[Share], clock: &Clock) {
    let mut order: Vec<_> = shares.iter().collect();
    order.sort_by_cached_key(|share| (!share.incumbent.is_settled(), share.incumbent.problem.wanted_pieces()));
    let weight = |share: &Share| (share.incumbent.problem.items.len() as f64).sqrt();
    let mut weights_left: Vec<_> =
        order.iter().rev().scan(0.0, |sum, share| Some(*sum + weight(share)).inspect(|&more| *sum = more)).collect();
    weights_left.reverse();
    // Few shares take turns with all threads. Many run side by side.
    let runners = if shares.len() > 2 * clock.threads { clock.threads } else { 1 };
    Clock { threads: runners, ..*clock }.parallel(order.len(), |index| {
        let share = order[index];
        let part = (runners as f64 * weight(share) / weights_left[index]).min(1.0);
        let timed = if clock.steps.is_some() { *clock } else { clock.share(part) };
        solve(job, share, &Clock { threads: clock.threads / runners, ..timed });
        share.is_done.store(true, Ordering::Relaxed);
    });
}

fn solve(job: &Job, share: &Share, clock: &Clock) {
    let incumbent = &share.incumbent;
    let problem = incumbent.problem;
    let seed = job.solver.seed;
    if job.solver.algorithm != Algorithm::Auto {
        return papers::solve(job, incumbent, share.allowance, clock);
    }
    if clock.expired() {
        return;
    }
    let is_small = problem.wanted_pieces() <= SMALL_ORDER && problem.kind.is_sheet() && !problem.prices_layouts();
    let ease_share = match can_be_eased(problem) {
        true if is_small => EASE_SHARE_OF_SMALL_ORDER,
        true => EASE_SHARE,
        false => 0.0,
    };
    let searching = clock.share(1.0 - ease_share);
    if share.allowance >= problem.stock.len() {
        least_objective(incumbent, seed, &searching);
        return ease(incumbent, seed, clock);
    }
    assortment::solve(incumbent, share.allowance, least_objective, seed, &searching);
    let in_use = assortment::stock_in_use(incumbent);
    let restricted = problem.restricted(|stock| in_use.contains(&stock));
    let part = Incumbent::for_part_of(incumbent, &restricted);
    part.offer_within_rules(incumbent.best());
    ease(&part, seed, clock);
}

/// Easing moves pieces among sheets, with no heed of their order.
fn can_be_eased(problem: &Problem) -> bool {
    problem.form.comes_whole() && !problem.order.is_fixed()
}

fn ease(incumbent: &Incumbent, seed: u64, clock: &Clock) {
    let is_of_use = incumbent.best().score.short == 0.0 || incumbent.goal.allow_shortage;
    if can_be_eased(incumbent.problem) && is_of_use && clock.allows(Method::Ease) {
        incumbent.run(Method::Ease, clock, |clock| search::ease::run(incumbent, seed, clock));
    }
}

fn least_objective(incumbent: &Incumbent, seed: u64, clock: &Clock) {
    let order = &incumbent.problem.order;
    if order.is_fixed() || order.keeps_remainder {
        return search::in_order::solve(incumbent, least_objective, seed, clock);
    }
    let least_cost = match incumbent.problem.kind {
        StockKind::Sheet => search::least_cost,
        StockKind::Roll => rolls::least_cost,
        StockKind::Bar => bars::least_cost,
    };
    if incumbent.problem.counts_patterns && clock.allows(Method::Setups) {
        least_cost(incumbent, seed, &clock.share(LEAST_COST_SHARE));
        incumbent.run(Method::Setups, clock, |clock| setups::solve(incumbent, seed, clock));
    } else {
        least_cost(incumbent, seed, clock);
    }
}
