//! Solves a tiny order outright: the smallest rectangles that hold each subset of its pieces, then the cheapest
//! way to part the order into subsets that fit sheets.

use crate::board::Board;
use crate::clock::Clock;
use crate::problem::{Axis, Pair, Pattern, Piece, Problem, Solution, X, Y, fits, oriented};

/// The most ways to split a subset in two, summed over all subsets. Ten different pieces have 59,049.
const MOST_SPLITS: u64 = 60_000;
const MOST_WORK: u64 = 40_000_000;

#[derive(Clone, Copy)]
struct Layout {
    size: Pair,
    source: Source,
}

#[derive(Clone, Copy)]
enum Source {
    Item(usize),
    Join(Axis, usize, usize),
}

/// Subsets are numbers with one digit for each item's pieces, so the sum of two is their union.
struct Subsets<'a> {
    problem: &'a Problem,
    /// The subset of one piece of each item.
    singles: Vec<usize>,
    /// For each subset, its non-empty subsets.
    parts: Vec<Vec<usize>>,
    layouts: Vec<Layout>,
    work: u64,
}

pub fn solve(board: &Board, clock: &Clock) -> Option<()> {
    let problem = board.problem;
    let ways = |pieces: u64| (pieces + 1).checked_mul(pieces + 2).map(|ways| ways / 2);
    let splits = problem.items.iter().try_fold(1_u64, |product, item| product.checked_mul(ways(item.wanted())?))?;
    if splits > MOST_SPLITS || problem.stock.iter().any(|stock| !stock.defects.is_empty()) {
        return None;
    }
    let mut subsets = Subsets::new(problem);
    let smallest = subsets.smallest_layouts(clock)?;
    let best = subsets.cheapest(&smallest, clock)?;
    let score = best.score;
    board.offer(best);
    board.raise_floor(score.cost);
    let mut standing = board.standing();
    (standing.shortage_proven, standing.shortage_least) = (score.short > 0.0, true);
    Some(())
}

impl<'a> Subsets<'a> {
    fn new(problem: &'a Problem) -> Self {
        let (mut singles, mut parts) = (Vec::new(), vec![vec![0]]);
        for item in &problem.items {
            let single = parts.len();
            for (pieces, subset) in
                (1..=item.wanted() as usize).flat_map(|n| (0..single).map(move |subset| (n, subset)))
            {
                parts
                    .push((0..=pieces).flat_map(|n| parts[subset].iter().map(move |part| part + n * single)).collect());
            }
            singles.push(single);
        }
        parts.iter_mut().for_each(|parts| _ = parts.remove(0));
        Subsets { problem, singles, parts, layouts: Vec::new(), work: 0 }
    }

    fn spend(&mut self, work: usize, clock: &Clock) -> Option<()> {
        self.work += work as u64;
        (self.work <= MOST_WORK && !clock.expired()).then_some(())
    }

    /// For each subset, layouts that keep the rules, among which is one for every sheet that can hold it.
    fn smallest_layouts(&mut self, clock: &Clock) -> Option<Vec<Vec<usize>>> {
        let (rules, mut alone) = (self.problem.rules, vec![Vec::new(); self.parts.len()]);
        for (index, item) in self.problem.items.iter().enumerate().filter(|(_, item)| item.wanted() > 0) {
            for size in item.shapes() {
                alone[self.singles[index]].push(self.layouts.len());
                self.layouts.push(Layout { size, source: Source::Item(index) });
            }
        }
        if u64::from(rules.stages) > self.problem.items.iter().map(|item| item.wanted()).sum::<u64>() {
            return self.joined(alone, &[X, Y], false, clock);
        }
        let mut all = vec![Vec::new(); self.parts.len()];
        for &first_axis in rules.first_axes() {
            let mut smallest = alone.clone();
            for stage in (1..=rules.stages).rev() {
                let axis = (first_axis + stage as usize - 1) % 2;
                smallest = self.joined(smallest, &[axis], rules.exact && stage == rules.stages, clock)?;
            }
            all.iter_mut().zip(smallest).for_each(|(all, smallest)| all.extend(smallest));
        }
        Some(all)
    }

    /// Adds all that can be made by laying layouts side by side along `axes`; with `exact`, only equally broad ones.
    fn joined(
        &mut self,
        mut smallest: Vec<Vec<usize>>,
        axes: &[Axis],
        exact: bool,
        clock: &Clock,
    ) -> Option<Vec<Vec<usize>>> {
        let room = self.problem.largest_room();
        for subset in 1..smallest.len() {
            let mut found: Vec<_> = smallest[subset].iter().map(|&layout| self.layouts[layout]).collect();
            let mut work = 0;
            for &part in self.parts[subset].iter().filter(|&&part| 2 * part <= subset) {
                work += 1 + 4 * smallest[part].len() * smallest[subset - part].len();
                for (&a, &b) in smallest[part].iter().flat_map(|a| smallest[subset - part].iter().map(move |b| (a, b)))
                {
                    let (first, second) = (self.layouts[a].size, self.layouts[b].size);
                    for &axis in axes.iter().filter(|&&axis| !exact || first[1 - axis] == second[1 - axis]) {
                        let size = oriented(axis, first[axis] + second[axis], first[1 - axis].max(second[1 - axis]));
                        found.extend(fits(size, room).then_some(Layout { size, source: Source::Join(axis, a, b) }));
                    }
                }
            }
            self.spend(work, clock)?;
            let (along, across) = (axes[0], 1 - axes[0]);
            found.sort_by_key(|layout| (layout.size[across], layout.size[along]));
            found.dedup_by(|new, kept| {
                new.size[along] >= kept.size[along] && (!exact || new.size[across] == kept.size[across])
            });
            smallest[subset] = (self.layouts.len()..self.layouts.len() + found.len()).collect();
            self.layouts.extend(found);
        }
        Some(smallest)
    }

    fn cheapest(&mut self, smallest: &[Vec<usize>], clock: &Clock) -> Option<Solution> {
        let problem = self.problem;
        // For each subset, its least cost and the last link of the chain of sheets that gives it.
        let mut best = vec![(f64::INFINITY, None); smallest.len()];
        let mut links: Vec<(usize, usize, Option<usize>)> = Vec::new();
        best[0].0 = 0.0;
        let pieces: u64 = problem.items.iter().map(|item| item.wanted()).sum();
        for (index, stock) in problem.stock.iter().enumerate() {
            let fitting = |layouts: &Vec<usize>| {
                layouts.iter().copied().find(|&layout| fits(self.layouts[layout].size, stock.size))
            };
            let fitting: Vec<_> = smallest.iter().map(fitting).collect();
            // A rising pass may take a sheet any number of times, and a falling pass once.
            let supply = stock.supply.filter(|&supply| supply < pieces);
            for _ in 0..supply.unwrap_or(1) {
                for step in 1..best.len() {
                    let subset = if supply.is_some() { best.len() - step } else { step };
                    for (part, layout) in self.parts[subset].iter().filter_map(|&part| Some((part, fitting[part]?))) {
                        let (cost, before) = best[subset - part];
                        if cost + stock.cost < best[subset].0 * (1.0 - 1e-12) {
                            best[subset] = (cost + stock.cost, Some(links.len()));
                            links.push((index, layout, before));
                        }
                    }
                }
                self.spend(self.parts.iter().map(Vec::len).sum(), clock)?;
            }
        }
        let solutions = best.iter().filter(|(cost, _)| cost.is_finite()).map(|&(_, last)| {
            let sheets = std::iter::successors(last, |&link| links[link].2).map(|link| {
                let mut pieces = Vec::new();
                self.lay(links[link].1, [0, 0], &mut pieces);
                Pattern::sheet(links[link].0, pieces).times(1)
            });
            Solution::new(problem, sheets.collect())
        });
        solutions.reduce(|best, other| if best.score.beats(&other.score) { best } else { other })
    }

    fn lay(&self, layout: usize, mut at: Pair, pieces: &mut Vec<Piece>) {
        match self.layouts[layout] {
            Layout { size, source: Source::Item(item) } => pieces.push(Piece { item, at, size }),
            Layout { source: Source::Join(axis, first, second), .. } => {
                self.lay(first, at, pieces);
                at[axis] += self.layouts[first].size[axis];
                self.lay(second, at, pieces);
            }
        }
    }
}
