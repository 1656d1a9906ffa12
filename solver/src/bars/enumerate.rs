//! Lists every pattern of a bar that a cheaper plan could hold.

use crate::bound::Certificate;
use crate::clock::Clock;
use crate::geometry::X;
use crate::incumbent::Incumbent;
use crate::problem::{Demand, Problem};
use crate::proof::aim::Aim;

const MOST_PATTERNS: usize = 30_000;
const MOST_VISITS: u64 = 20_000_000;
const MOST_ENTRIES: usize = 30_000_000;

/// Only for an order without optional pieces of worth.
pub fn prove(incumbent: &Incumbent, certificate: &Certificate, clock: &Clock) -> Option<()> {
    let problem = incumbent.problem;
    let aim = Aim::new(incumbent, certificate, 1.0)?;
    let mut listing = Listing::new(problem, &aim.prices)?;
    let mut patterns = Vec::new();
    for stock in Demand::whole(problem).available_stock() {
        listing.least_value = aim.least_values[stock];
        listing.extend(listing.items.len(), problem.stock[stock].size[X] as usize, 0.0, usize::MAX)?;
        patterns.extend(listing.found.drain(..).filter_map(|items| super::pattern(problem, stock, &items)));
    }
    aim.settle(&patterns, clock)
}

/// Lists the patterns of at least some value to which no piece can be added.
struct Listing<'a> {
    problem: &'a Problem,
    prices: &'a [f64],
    /// The shortest first.
    items: Vec<usize>,
    /// Row `k` holds the best value of each length from the first `k` items, rounded up. It takes most of the memory.
    table: Vec<Vec<f32>>,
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
        let mut row = vec![0.0_f64; room + 1];
        let mut table = vec![vec![0.0; room + 1]];
        for &item in &items {
            let length = problem.items[item].size[X] as usize;
            for free in (0..copies(item)).flat_map(|_| (length..=room).rev()) {
                row[free] = row[free].max(row[free - length] + prices[item]);
            }
            table.push(row.iter().map(|&value| (value as f32).next_up()).collect());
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
        if value + f64::from(self.table[open][free]) < self.least_value {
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
