//! Finds a cheaper plan, or proves that there is none, by listing every pattern that one could hold.
//!
//! At a certificate's prices each bar loses its cost less its value, and a plan costs the pieces' value plus its bars'
//! losses. So a cheaper plan has only patterns that lose less than it is above the pieces' value. Where those are few,
//! an integer program over all of them is exact.

use crate::clock::Clock;
use crate::geometry::X;
use crate::incumbent::Incumbent;
use crate::master::bound::{Certificate, cost_step};
use crate::master::integer::{Answer, Program};
use crate::problem::{Demand, Problem, Solution};
use crate::tolerance;

const MOST_PATTERNS: usize = 30_000;
const MOST_VISITS: u64 = 20_000_000;
const MOST_ENTRIES: usize = 30_000_000;
const NODES_PER_STEP: u64 = 20;

/// Only for a plan that costs just its bars.
pub fn prove(incumbent: &Incumbent, certificate: &Certificate, clock: &Clock) -> Option<()> {
    let problem = incumbent.problem;
    let best = incumbent.best().score;
    let demand = Demand::whole(problem);
    let stock: Vec<_> = demand.available_stock().collect();
    let break_even = |&stock: &usize| problem.stock[stock].cost / certificate.capacities[stock];
    let factor = stock.iter().map(break_even).fold(f64::INFINITY, f64::min);
    let prices: Vec<_> = certificate.prices.iter().map(|price| price * factor).collect();
    let value: f64 = prices.iter().zip(&demand.required).map(|(price, &pieces)| price * pieces as f64).sum();
    let step = cost_step(stock.iter().map(|&stock| problem.stock[stock].cost).collect())?;
    let aim = best.cost + problem.most_worth() - step;
    let most_loss = aim - value + tolerance::BOUND_REACHED * best.scale;

    let mut listing = Listing::new(problem, &prices)?;
    let mut patterns = Vec::new();
    for &stock in &stock {
        listing.least_value = problem.stock[stock].cost - most_loss;
        listing.extend(listing.items.len(), problem.stock[stock].size[X] as usize, 0.0, usize::MAX)?;
        patterns.extend(listing.found.drain(..).filter_map(|items| super::pattern(problem, stock, &items)));
    }
    let mut program = Program::new(problem);
    let counts: Vec<_> =
        patterns.iter().map(|pattern| program.add_sheets(problem, &demand, &pattern.times(0))).collect();
    program.constraints.push(program.objective.clone().leq((aim + step / 2.0) / program.scale));
    program.cover(problem, &demand, &demand.required);
    program.start.clear();
    let nodes = clock.steps.map_or(0, |steps| steps * NODES_PER_STEP).min(i32::MAX as u64) as i32;
    let answer = if patterns.is_empty() { Answer::Infeasible } else { program.solve(counts, nodes, clock) };
    match answer {
        Answer::Infeasible => incumbent.raise_bound(best.cost),
        Answer::Found { values, is_optimal } => {
            let batches = patterns.iter().zip(values).map(|(pattern, count)| pattern.times(count.round() as u64));
            let solution = Solution::new(problem, batches.collect());
            let score = solution.score;
            if incumbent.offer(solution) && is_optimal && score.short == 0.0 {
                incumbent.raise_bound(score.cost);
            }
        }
        Answer::Unknown => {}
    }
    Some(())
}

/// Lists the patterns of at least some value to which no piece can be added.
struct Listing<'a> {
    problem: &'a Problem,
    prices: &'a [f64],
    /// The shortest first.
    items: Vec<usize>,
    /// Row `k` holds the best value of each length from the first `k` items.
    table: Vec<Vec<f64>>,
    least_value: f64,
    chosen: Vec<usize>,
    found: Vec<Vec<usize>>,
    visits: u64,
}

impl<'a> Listing<'a> {
    fn new(problem: &'a Problem, prices: &'a [f64]) -> Option<Self> {
        let room = problem.largest_room[X] as usize;
        let mut items: Vec<_> = Demand::whole(problem).required_items().collect();
        items.sort_by_key(|&item| problem.items[item].size[X]);
        let copies = |item: usize| problem.items[item].required.min(room as u64 / problem.items[item].size[X] as u64);
        if items.iter().map(|&item| copies(item) as usize).sum::<usize>().checked_mul(room)? > MOST_ENTRIES {
            return None;
        }
        let mut table = vec![vec![0.0_f64; room + 1]];
        for &item in &items {
            let length = problem.items[item].size[X] as usize;
            let mut row = table[table.len() - 1].clone();
            for free in (0..copies(item)).flat_map(|_| (length..=room).rev()) {
                row[free] = row[free].max(row[free - length] + prices[item]);
            }
            table.push(row);
        }
        Some(Listing {
            problem,
            prices,
            items,
            table,
            least_value: 0.0,
            chosen: Vec::new(),
            found: Vec::new(),
            visits: 0,
        })
    }

    /// Decides on the first `open` items. `shortest_left` is of the others that still have pieces. None if there are too many.
    fn extend(&mut self, open: usize, free: usize, value: f64, shortest_left: usize) -> Option<()> {
        self.visits += 1;
        if self.visits > MOST_VISITS || self.found.len() > MOST_PATTERNS {
            return None;
        }
        if value + self.table[open][free] < self.least_value {
            return Some(());
        }
        let Some(rest) = open.checked_sub(1) else {
            if free < shortest_left {
                self.found.push(self.chosen.clone());
            }
            return Some(());
        };
        let item = self.items[rest];
        let length = self.problem.items[item].size[X] as usize;
        let required = self.problem.items[item].required as usize;
        let before = self.chosen.len();
        for copies in 0..=required.min(free / length) {
            let shortest_left = if copies < required { length } else { shortest_left };
            self.extend(rest, free - copies * length, value + copies as f64 * self.prices[item], shortest_left)?;
            self.chosen.push(item);
        }
        self.chosen.truncate(before);
        Some(())
    }
}
