//! `pattern-enumeration`: Slimi and Abbas (2022), "Contribution to solving a two-dimensional cutting stock problem with
//! two objectives". Algorithm 1 lists the patterns that fill a sheet's area, largest parts first. Algorithm 2 builds
//! plans of one pattern, then two, and so on, until a plan reaches the area bound or a level brings no gain.
//!
//! Departures: the paper tests patterns by area alone, and many cannot be cut. Here each is laid out for real, and
//! keeps the pieces that fit. Both lists grow exponentially: beyond `MOST_PATTERNS` the patterns are drawn at random,
//! and only the best `MOST_PLANS` of a level are extended.

use crate::clock::Clock;
use crate::geometry::area;
use crate::pricing::{beam::Beam, guide::Guide};
use crate::problem::{Batch, Demand, Pattern, Problem};
use fastrand::Rng;
use std::{collections::BTreeSet, sync::Arc};

const MOST_PATTERNS: usize = 3000;
const MOST_PLANS: usize = 60;
const MOST_ENTRIES: usize = 2_000_000;
const LISTING_SHARE: f64 = 0.5;
const MOST_TYPES_DRAWN: usize = 12;
const DRAWS_PER_ROW: usize = 2000;
/// For laying a row out.
const BEAM_WIDTH: usize = 10;
const RATE_SHARE: f64 = 0.8;
const LAYOUTS_PER_ROW: usize = 3;

/// The best plan of each level that has one.
pub fn solve(problem: &Problem, rng: &mut Rng, clock: &Clock) -> Vec<Vec<Batch>> {
    let (demand, patterns) = (Demand::whole(problem), patterns(problem, rng, &clock.share(LISTING_SHARE)));
    let sheets_by_area = (demand.required_area(problem) / area(problem.largest_room)).ceil();
    let (mut level, mut plans, mut least_cost) = (vec![BTreeSet::new()], Vec::new(), f64::INFINITY);
    while !clock.expired() {
        let larger = level
            .iter()
            .flat_map(|set| (0..patterns.len()).filter(|index| !set.contains(index)).map(move |index| (set, index)));
        let rated = larger.take_while(|_| !clock.expired()).map(|(set, index)| {
            let (missing, batches) = plan(problem, &demand, set.iter().chain([&index]).map(|&index| &patterns[index]));
            (missing, problem.steering_cost(&batches), set, index)
        });
        let mut rated: Vec<_> = rated.collect();
        rated.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let Some(&(missing, best_cost, ..)) = rated.first() else { break };
        let mut seen = BTreeSet::new();
        let sets =
            rated.into_iter().map(|(.., set, index)| set.iter().copied().chain([index]).collect::<BTreeSet<_>>());
        level = sets.filter(|set| seen.insert(set.clone())).take(MOST_PLANS).collect();
        let (_, batches) = plan(problem, &demand, level[0].iter().map(|&index| &patterns[index]));
        if missing == 0 {
            if best_cost >= least_cost {
                break;
            }
            let reaches_bound = batches.iter().map(|batch| batch.amount).sum::<u64>() as f64 <= sheets_by_area;
            least_cost = if reaches_bound { 0.0 } else { best_cost };
            plans.push(batches);
        } else if level[0].len() >= problem.items.len() {
            break;
        }
    }
    plans.extend(plans.is_empty().then(|| plan(problem, &demand, level[0].iter().map(|&index| &patterns[index])).1));
    plans
}

/// The part types that the patterns lack, and the paper's counts: each pattern is cut as often as its scarcest part
/// would need if all patterns were cut alike.
fn plan<'a>(
    problem: &Problem,
    demand: &Demand,
    patterns: impl Iterator<Item = &'a Arc<Pattern>>,
) -> (usize, Vec<Batch>) {
    let mut batches: Vec<_> = patterns.map(|pattern| pattern.times(1)).collect();
    let together = problem.made(&batches);
    for batch in &mut batches {
        let needs = batch.pattern.counts.iter().map(|&(item, _)| demand.required[item].div_ceil(together[item]));
        batch.amount = needs.max().unwrap_or(0);
    }
    (together.iter().filter(|&&pieces| pieces == 0).count(), batches)
}

fn patterns(problem: &Problem, rng: &mut Rng, clock: &Clock) -> Vec<Arc<Pattern>> {
    let (prices, caps) = (problem.area_prices(), super::unbounded_caps(problem));
    let mut items: Vec<_> = (0..prices.len()).collect();
    items.sort_by(|&a, &b| prices[b].total_cmp(&prices[a]));
    let (guide, mut keys, mut patterns) = (Guide::for_demand(problem, &items, &caps), BTreeSet::new(), Vec::new());
    for stock in 0..problem.stock.len() {
        let rows = Rows { problem, items: &items, caps: &caps, sheet: problem.stock[stock].unit_area };
        let most = MOST_PATTERNS.div_ceil(problem.stock.len()).min(MOST_ENTRIES / items.len()).max(1);
        let mut listed: Vec<_> =
            std::iter::successors(Some(rows.filled(vec![0; caps.len()], 0)), |row| rows.after(row))
                .take(most + 1)
                .collect();
        if listed.len() > most {
            listed = (0..most).map(|_| rows.drawn(rng)).collect();
        }
        for row in listed.iter().take_while(|_| !clock.expired()) {
            let layouts = Beam::new(problem, &guide, &items, &prices, row, 1).fill(
                stock,
                RATE_SHARE * problem.rate(),
                BEAM_WIDTH,
                LAYOUTS_PER_ROW,
                clock,
            );
            patterns.extend(layouts.into_iter().filter(|pattern| keys.insert(pattern.key)));
        }
    }
    patterns
}

/// The rows of the paper's matrix: pieces of each item that fit a sheet by area.
struct Rows<'a> {
    problem: &'a Problem,
    /// By falling area.
    items: &'a [usize],
    caps: &'a [u64],
    sheet: f64,
}

impl Rows<'_> {
    fn piece_area(&self, item: usize) -> f64 {
        area(self.problem.items[item].size)
    }

    /// The row with as many of each item as still fit, from the `first` largest on.
    fn filled(&self, mut row: Vec<u64>, first: usize) -> Vec<u64> {
        let mut free =
            self.sheet - self.items[..first].iter().map(|&item| row[item] as f64 * self.piece_area(item)).sum::<f64>();
        for &item in &self.items[first..] {
            row[item] = ((free / self.piece_area(item)) as u64).min(self.caps[item]);
            free -= row[item] as f64 * self.piece_area(item);
        }
        row
    }

    fn after(&self, row: &[u64]) -> Option<Vec<u64>> {
        let last = self.items[..self.items.len() - 1].iter().rposition(|&item| row[item] > 0)?;
        let mut row = row.to_vec();
        row[self.items[last]] -= 1;
        Some(self.filled(row, last + 1))
    }

    fn drawn(&self, rng: &mut Rng) -> Vec<u64> {
        let (mut row, mut free) = (vec![0; self.caps.len()], self.sheet);
        let types = rng.usize(1..=self.items.len().min(MOST_TYPES_DRAWN));
        let few = rng.choose_multiple(self.items.iter().copied(), types);
        for item in (0..DRAWS_PER_ROW).map(|_| few[rng.usize(..few.len())]) {
            if self.piece_area(item) <= free && row[item] < self.caps[item] {
                (row[item], free) = (row[item] + 1, free - self.piece_area(item));
            }
        }
        row
    }
}
