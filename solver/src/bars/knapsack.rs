//! The most valuable pieces for a bar, within the demand. Lengths are exact unless the table would be too large; they
//! are then rounded down, so that no filling is missed.

use crate::clock::Clock;
use crate::geometry::X;
use crate::pricing::{FULL_VALUE, Round, Scale};
use crate::problem::Problem;
use multiversion::multiversion;

/// The table has at most this many entries.
const MOST_ENTRIES: usize = 3_000_000;
const FEWEST_CELLS: usize = 256;
const FILLINGS_PER_ROUND: usize = 32;

/// Some copies of one item, which are taken together or not at all.
struct Bundle {
    item: usize,
    copies: usize,
    cells: usize,
    value: i32,
}

pub struct Knapsack<'a> {
    problem: &'a Problem,
    scale: Scale,
    /// By item, the densest items first.
    bundles: Vec<Bundle>,
    /// Row `k` holds the best value of each length from the first `k` bundles.
    table: Vec<i32>,
    /// The price of one unit of value.
    unit: f64,
}

impl<'a> Knapsack<'a> {
    /// None if the clock runs out.
    pub fn new(problem: &'a Problem, prices: &[f64], caps: &[u64], clock: &Clock) -> Option<Self> {
        let room = problem.largest_room[X];
        let length = |item: usize| problem.items[item].size[X];
        let mut items: Vec<_> = (0..prices.len()).filter(|&item| prices[item] > 0.0 && caps[item] > 0).collect();
        let density = |item: usize| prices[item] / length(item) as f64;
        items.sort_by(|&a, &b| density(b).total_cmp(&density(a)));
        let unit = items.first().map_or(1.0, |&densest| density(densest) * room as f64 / FULL_VALUE);
        let mut bundles = Vec::new();
        for &item in &items {
            let mut left = caps[item].min((room / length(item)) as u64) as usize;
            let mut copies = 1;
            while left > 0 {
                copies = copies.min(left);
                bundles.push(Bundle {
                    item,
                    copies,
                    cells: 0,
                    value: (prices[item] * copies as f64 / unit).ceil() as i32,
                });
                left -= copies;
                copies *= 2;
            }
        }
        let scale = Scale::new(room, (MOST_ENTRIES / bundles.len().max(1)).max(FEWEST_CELLS));
        let stride = scale.cells + 1;
        let mut table = vec![0; stride * (bundles.len() + 1)];
        for (index, bundle) in bundles.iter_mut().enumerate() {
            bundle.cells = scale.part(length(bundle.item) * bundle.copies as i64, Round::Down);
            let (before, row) = table[index * stride..][..2 * stride].split_at_mut(stride);
            admit(before, row, bundle.cells, bundle.value);
        }
        (!clock.expired()).then_some(Knapsack { problem, scale, bundles, table, unit })
    }

    /// About how large the table is.
    pub fn entries(problem: &Problem) -> f64 {
        (problem.items.len() as f64 * problem.largest_room[X] as f64).min(MOST_ENTRIES as f64)
    }

    fn best(&self, bundles: usize, cells: usize) -> i32 {
        self.table[bundles * (self.scale.cells + 1) + cells]
    }

    fn room(&self, stock: usize) -> usize {
        self.scale.room(self.problem.stock[stock].size[X])
    }

    pub fn capacity(&self, stock: usize) -> f64 {
        match self.best(self.bundles.len(), self.room(stock)) {
            i32::MAX => f64::INFINITY,
            value => f64::from(value) * self.unit,
        }
    }

    /// The items of the best fillings, one for each piece: the best that ends with each bundle. A round's fillings are
    /// shared among its `bars`.
    pub fn fillings(&self, stock: usize, bars: usize) -> Vec<Vec<usize>> {
        let room = self.room(stock);
        let mut lasts: Vec<_> = (0..self.bundles.len()).filter(|&last| self.bundles[last].cells <= room).collect();
        lasts.sort_by_key(|&last| {
            -self.bundles[last].value.saturating_add(self.best(last, room - self.bundles[last].cells))
        });
        let filling = |last: usize| {
            let mut items = Vec::new();
            let mut free = room;
            for (index, bundle) in self.bundles[..=last].iter().enumerate().rev() {
                if index == last || self.best(index + 1, free) > self.best(index, free) {
                    items.extend(std::iter::repeat_n(bundle.item, bundle.copies));
                    free -= bundle.cells;
                }
            }
            items.sort_unstable();
            items
        };
        lasts.into_iter().take(FILLINGS_PER_ROUND.div_ceil(bars)).map(filling).collect()
    }
}

#[multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn admit(before: &[i32], row: &mut [i32], cells: usize, value: i32) {
    row[..cells].copy_from_slice(&before[..cells]);
    for ((best, &without), &rest) in row[cells..].iter_mut().zip(&before[cells..]).zip(before) {
        *best = without.max(rest.min(i32::MAX - value) + value);
    }
}
