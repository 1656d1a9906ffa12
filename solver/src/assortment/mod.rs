//! Which stock sizes to use, when only a few may be.
//!
//! Branch and bound on the sizes, with the pattern program as the bound of each node, proves a bound for the whole
//! choice. Dropping and swapping sizes by the program's value finds good sets where the tree is too large to finish.
//! The ordinary search then runs on the best few sets.

mod chooser;

use crate::bound::Proof;
use crate::clock::Clock;
use crate::incumbent::Incumbent;
use crate::master::root::Root;
use crate::method::Method;
use crate::problem::Demand;
use crate::schedule::Solver;
use chooser::{Chooser, NEAR_BEST, Node, Set};
use std::collections::BTreeMap;

const MOST_SETS_SEARCHED: usize = 6;
/// Beyond this many items, no program would converge, and the sizes of the first plan are kept.
const MOST_ITEMS_FOR_PROGRAM: usize = 600;

/// A first plan on sizes chosen one by one, each to hold the most of what the others cannot.
pub fn first_plan(incumbent: &Incumbent, allowance: usize) {
    let problem = incumbent.problem;
    let whole = Demand::whole(problem);
    let mut chosen = Set::new();
    let mut open: Vec<_> = whole.required_items().collect();
    for _ in 0..allowance {
        let rank = |&stock: &usize| {
            let held = open.iter().filter(|&&item| problem.holds(stock, item)).count();
            let stock = &problem.stock[stock];
            (held, stock.supply.map_or(u64::MAX, |supply| (supply as f64 * stock.unit_area) as u64), stock.size)
        };
        let Some(stock) = whole.available_stock().filter(|stock| !chosen.contains(stock)).max_by_key(rank) else {
            break;
        };
        open.retain(|&item| !problem.holds(stock, item));
        chosen.insert(stock);
    }
    incumbent.offer_first_plan(&problem.restricted(|stock| chosen.contains(&stock)));
}

pub fn stock_in_use(incumbent: &Incumbent) -> Set {
    incumbent.best().batches.iter().map(|batch| batch.pattern.stock).collect()
}

/// The sets worth a search, with the values of their programs, and nodes that cover all choices.
struct Choices {
    sets: Vec<(Set, f64)>,
    open: Vec<Node>,
}

fn choose(incumbent: &Incumbent, allowance: usize, clock: &Clock) -> Choices {
    let problem = incumbent.problem;
    let time = &problem.tuning.time;
    let mut choices = Choices { sets: Vec::new(), open: Vec::new() };
    let mut guesses = vec![stock_in_use(incumbent)];
    if problem.items.len() <= MOST_ITEMS_FOR_PROGRAM && problem.tuning.allows(Method::Assortment) && !clock.expired() {
        let root = Root::new(problem, incumbent.best().batches.iter().map(|batch| batch.pattern.clone()));
        let mut chooser = Chooser::new(root, problem, allowance, clock);
        let all: Set = Demand::whole(problem).available_stock().collect();
        if let Some(whole) = chooser.evaluate(&all, &clock.share(time.all_sizes)) {
            whole.certificate.iter().for_each(|certificate| incumbent.certify(certificate.clone()));
            guesses.insert(0, whole.used.iter().copied().take(allowance).collect());
            chooser.drop_and_swap(whole.clone(), &clock.share(time.swapping_sizes));
            choices.open = chooser.branch(all, whole, clock);
        }
        choices.sets = chooser.sets.into_iter().map(|(set, value)| (set, value.objective)).collect();
    }
    choices.sets.sort_by(|a, b| a.1.total_cmp(&b.1));
    choices.sets.truncate(MOST_SETS_SEARCHED);
    if choices.sets.is_empty() {
        choices.sets.extend(guesses.into_iter().filter(|set| !set.is_empty()).map(|set| (set, f64::NEG_INFINITY)));
    }
    choices
}

pub fn solve(incumbent: &Incumbent, allowance: usize, search: Solver, seed: u64, clock: &Clock) {
    let time = &incumbent.problem.tuning.time;
    incumbent.enter("choosing stock");
    let problem = incumbent.problem;
    let choosing = clock.share(time.choosing_stock);
    let Choices { sets, open } =
        incumbent.run(Method::Assortment, &choosing, |clock| choose(incumbent, allowance, clock));
    let mut bounds = BTreeMap::new();
    for (rank, (set, objective)) in sets.iter().enumerate() {
        let best = incumbent.best().score;
        let is_promising = |objective: f64| best.short > 0.0 || problem.counts_patterns || objective < best.cost;
        if rank > 0 && !is_promising(*objective) || clock.expired() {
            break;
        }
        let is_close =
            |&(_, rival): &(Set, f64)| is_promising(rival) && rival <= objective + NEAR_BEST * problem.cost_scale;
        let share = if sets[rank + 1..].iter().any(is_close) { time.sizes_with_close_rival } else { time.sizes_alone };
        let restricted = problem.restricted(|stock| set.contains(&stock));
        let part = Incumbent::for_part_of(incumbent, &restricted).with_first_plan();
        search(&part, seed, &clock.share(share));
        let standing = part.standing();
        bounds.insert(set.clone(), if standing.shortage_proven { f64::INFINITY } else { standing.lower_bound });
    }
    raise_bound(incumbent, &open, &bounds);
    if clock.steps.is_none() && !clock.expired() && !incumbent.is_settled() {
        search_winner_again(incumbent, &mut bounds, search, seed.wrapping_add(1), clock);
        raise_bound(incumbent, &open, &bounds);
    }
}

/// The sizes that won get the time that their rivals did not need.
fn search_winner_again(
    incumbent: &Incumbent,
    bounds: &mut BTreeMap<Set, f64>,
    search: Solver,
    seed: u64,
    clock: &Clock,
) {
    let in_use = stock_in_use(incumbent);
    let winner = bounds.keys().find(|set| set.is_superset(&in_use)).cloned().unwrap_or(in_use);
    let restricted = incumbent.problem.restricted(|stock| winner.contains(&stock));
    let part = Incumbent::for_part_of(incumbent, &restricted);
    part.offer_within_rules(incumbent.best());
    let is_whole_order = part.best().score.short == 0.0;
    let bound = bounds.entry(winner).or_insert(f64::NEG_INFINITY);
    if is_whole_order {
        part.raise_bound(Proof::StockSizes, *bound);
    }
    search(&part, seed, clock);
    *bound = bound.max(part.lower_bound());
}

/// `open` covers all choices of sizes, and `bounds` has those that a search has proven for single sets.
fn raise_bound(incumbent: &Incumbent, open: &[Node], bounds: &BTreeMap<Set, f64>) {
    let bound = |node: &Node| bounds.get(&node.allowed).map_or(node.value.bound, |&bound| bound.max(node.value.bound));
    match open.iter().map(bound).reduce(f64::min) {
        Some(f64::INFINITY) => incumbent.prove_shortage(Proof::StockSizes),
        Some(bound) if incumbent.best().score.short == 0.0 => incumbent.raise_bound(Proof::StockSizes, bound),
        _ => {}
    }
}
