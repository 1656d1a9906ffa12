//! Solves a tiny order outright: the best pattern for each subset of its pieces, and then the best way to part the
//! order into such subsets.
//!
//! The result is proven where a subset that fits a sheet can also be cut from it at the sheet's price, or where every cut
//! has been tried. Elsewhere the proof is only of a bound that takes no heed of defects, limits and the order of cuts.

mod every_cut;
mod partitions;
mod subsets;

use crate::bound::Proof;
use crate::clock::Clock;
use crate::incumbent::Incumbent;
use crate::method::Method;
use crate::problem::{Pattern, Problem, Solution};
use crate::tolerance;
use std::sync::Arc;
use subsets::{Blocks, Subsets};

/// Up to this many pieces, every layout is tried where the smallest may not be the best.
const MOST_PIECES_FOR_ALL_LAYOUTS: u64 = 5;
const MOST_PIECES_FOR_ALL_ORDERS: u64 = 4;
/// What asking the saw about one layout counts as.
const WORK_PER_LAYOUT: usize = 100;

/// By stock, and then by subset.
type Table<T> = Vec<Vec<Option<T>>>;

pub fn solve(incumbent: &Incumbent, clock: &Clock) -> Option<()> {
    let problem = incumbent.problem;
    let mut subsets = Subsets::new(problem)?;
    let smallest = subsets.smallest(clock)?;
    let mut proof = Proof::SmallestLayouts;
    let is_exact = proof.holds_for(problem);
    if !is_exact {
        bound(incumbent, &mut subsets, &smallest, clock);
    }
    let most_pieces = if problem.has_defects() { MOST_PIECES_FOR_ALL_ORDERS } else { MOST_PIECES_FOR_ALL_LAYOUTS };
    let blocks = if !is_exact && problem.wanted_pieces() <= most_pieces { subsets.all(clock)? } else { smallest };
    let mut patterns = patterns(problem, &mut subsets, &blocks, is_exact, clock)?;
    if !is_exact
        && !problem.has_defects()
        && !problem.is_one_row()
        && problem.tuning.allows(Method::EveryCut)
        && problem.wanted_pieces() <= most_pieces
        && let Some(others) = every_cut::patterns(problem, &subsets)
    {
        for (pattern, other) in patterns.iter_mut().zip(others).flat_map(|(row, others)| row.iter_mut().zip(others)) {
            *pattern = pattern.take().into_iter().chain(other).reduce(Pattern::better);
        }
        proof = Proof::EveryCut;
    }
    let cost = |pattern: &Arc<Pattern>| pattern.cost.in_full_books(problem.stock[pattern.stock].book);
    let steering = |pattern: &Arc<Pattern>| cost(pattern) + problem.stock[pattern.stock].nominal_cost.max(0.0);
    let has_nominal_costs = problem.stock.iter().any(|stock| stock.nominal_cost > 0.0);
    if has_nominal_costs {
        offer_all(incumbent, &patterns, &cheapest(problem, &mut subsets, &mapped(&patterns, steering), clock)?);
    }
    let covers = cheapest(problem, &mut subsets, &mapped(&patterns, cost), clock)?;
    offer_all(incumbent, &patterns, &covers);
    let is_separable = Proof::CheapestCover.is_exact_for(problem);
    if is_separable || partitions::search(incumbent, &subsets, &patterns, &covers.costs, clock) {
        incumbent.close(proof);
    }
    Some(())
}

fn mapped<T, U>(table: &Table<T>, map: impl Fn(&T) -> U) -> Table<U> {
    table.iter().map(|row| row.iter().map(|entry| entry.as_ref().map(&map)).collect()).collect()
}

/// The best pattern of each subset that the saw accepts.
fn patterns(
    problem: &Problem,
    subsets: &mut Subsets,
    blocks: &Blocks,
    any_will_do: bool,
    clock: &Clock,
) -> Option<Table<Arc<Pattern>>> {
    let mut table = Vec::new();
    for stock in 0..problem.stock.len() {
        let mut row = Vec::new();
        for blocks in blocks.iter().filter(|_| problem.stock[stock].supply != Some(0)) {
            let fitting = blocks.iter().filter(|&&block| subsets.fits(block, stock));
            let accepted = fitting.filter_map(|&block| problem.sheet_off_defects(stock, subsets.layout(block)));
            let tried = if any_will_do { 1 } else { blocks.len() };
            row.push(accepted.take(tried).reduce(Pattern::better));
            subsets.spend(WORK_PER_LAYOUT * tried, clock)?;
        }
        table.push(row);
    }
    Some(table)
}

/// Bounds the cost as if each subset could be cut from any sheet that it fits, for no more than its least saw costs.
fn bound(incumbent: &Incumbent, subsets: &mut Subsets, smallest: &Blocks, clock: &Clock) -> Option<()> {
    let problem = incumbent.problem;
    let saw_costs = problem.least_saw_costs(problem.tallest_book());
    let total = |subsets: &Subsets, subset: usize, of: &dyn Fn(usize) -> f64| -> f64 {
        subsets
            .singles
            .iter()
            .enumerate()
            .map(|(place, &(item, _))| of(item) * subsets.pieces(subset, place) as f64)
            .sum()
    };
    let row = |stock: usize| {
        let is_held =
            |subset: usize| total(subsets, subset, &|item| if problem.holds(stock, item) { 0.0 } else { 1.0 }) == 0.0;
        let cost = |(subset, blocks): (usize, &Vec<usize>)| {
            let is_possible = blocks.iter().any(|&block| subsets.fits(block, stock))
                && (problem.rules.has_limits() || is_held(subset));
            let at_the_saw = total(subsets, subset, &|item| saw_costs[item]) - problem.saw_cost_allowance(stock);
            is_possible.then(|| problem.stock[stock].least_cost + at_the_saw.max(0.0))
        };
        smallest.iter().enumerate().map(cost).collect()
    };
    let costs: Table<f64> = (0..problem.stock.len()).map(row).collect();
    let covers = cheapest(problem, subsets, &costs, clock)?;
    let is_whole = |&subset: &usize| {
        subsets
            .singles
            .iter()
            .enumerate()
            .all(|(place, &(item, _))| subsets.pieces(subset, place) >= problem.items[item].required)
    };
    let net_cost = |subset: usize| {
        let of_item = |(place, &(item, _)): (usize, &(usize, usize))| {
            problem.items[item].extra_worth(subsets.pieces(subset, place))
        };
        covers.costs[subset] - subsets.singles.iter().enumerate().map(of_item).sum::<f64>()
    };
    let least = (0..covers.costs.len()).filter(is_whole).map(net_cost).fold(f64::INFINITY, f64::min);
    if least.is_infinite() {
        incumbent.prove_shortage(Proof::SubsetFits);
    } else if incumbent.best().score.short == 0.0 {
        incumbent.raise_bound(Proof::SubsetFits, least);
    }
    Some(())
}

/// For each subset, the cheapest sheets on hand that yield it.
struct Covers {
    costs: Vec<f64>,
    lasts: Vec<Option<usize>>,
    links: Vec<Link>,
}

/// One sheet of a cover.
struct Link {
    stock: usize,
    part: usize,
    before: Option<usize>,
}

fn cheapest(problem: &Problem, subsets: &mut Subsets, costs: &Table<f64>, clock: &Clock) -> Option<Covers> {
    let count = subsets.parts.len();
    let mut covers = Covers { costs: vec![f64::INFINITY; count], lasts: vec![None; count], links: Vec::new() };
    covers.costs[0] = 0.0;
    for (stock, costs) in costs.iter().enumerate() {
        // A rising pass may take a sheet any number of times, and a falling pass once.
        let supply = problem.stock[stock].supply.filter(|&supply| supply < problem.wanted_pieces());
        for _ in 0..supply.unwrap_or(1) {
            for step in 1..count {
                let subset = if supply.is_some() { count - step } else { step };
                for (part, cost) in subsets.parts[subset].iter().filter_map(|&part| Some((part, (*costs.get(part)?)?)))
                {
                    let with_sheet = covers.costs[subset - part] + cost;
                    if with_sheet < covers.costs[subset] * (1.0 - tolerance::FLOAT_SUM) {
                        covers.links.push(Link { stock, part, before: covers.lasts[subset - part] });
                        covers.costs[subset] = with_sheet;
                        covers.lasts[subset] = Some(covers.links.len() - 1);
                    }
                }
            }
            subsets.spend(subsets.parts.iter().map(Vec::len).sum(), clock)?;
        }
    }
    Some(covers)
}

/// Offers the best of the covers of all subsets.
fn offer_all(incumbent: &Incumbent, patterns: &Table<Arc<Pattern>>, covers: &Covers) {
    let solution = |&last: &Option<usize>| {
        let links = std::iter::successors(last, |&link| covers.links[link].before).map(|link| &covers.links[link]);
        let sheets = links.filter_map(|link| patterns[link.stock][link.part].as_ref());
        Solution::new(incumbent.problem, sheets.map(|pattern| pattern.times(1)).collect())
    };
    let best = covers
        .lasts
        .iter()
        .map(solution)
        .reduce(|best, other| if best.score.beats(&other.score) { best } else { other });
    best.into_iter().for_each(|best| _ = incumbent.offer(best));
}
