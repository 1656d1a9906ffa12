//! The smallest rectangles that hold each subset of a tiny order's pieces.

use crate::clock::Clock;
use crate::geometry::{AXES, Axis, Pair, Shape, fits, oriented, other};
use crate::problem::Problem;
use crate::saw::Layout;

/// The most ways to split a subset in two, summed over all subsets. Ten different pieces have 59,049.
const MOST_SPLITS: u64 = 60_000;
const MOST_WORK: u64 = 40_000_000;
/// What trying two layouts together counts as.
const WORK_PER_PAIR: usize = 4;

#[derive(Clone, Copy)]
struct Block {
    size: Pair,
    source: Source,
}

#[derive(Clone, Copy)]
enum Source {
    Item(usize),
    Join(Axis, usize, usize),
}

#[derive(Clone, Copy, PartialEq)]
enum Keeping {
    /// The smallest blocks.
    Smallest,
    /// The same, of only equally broad parts.
    Exact,
    All,
}

/// For each subset, indices of blocks.
pub type Blocks = Vec<Vec<usize>>;

/// Subsets are numbers with one digit for each item's pieces, so the sum of two is their union.
pub struct Subsets<'a> {
    problem: &'a Problem,
    /// The items that are wanted, and the subset of one piece of each.
    pub singles: Vec<(usize, usize)>,
    /// For each subset, its non-empty subsets.
    pub parts: Vec<Vec<usize>>,
    blocks: Vec<Block>,
    work: u64,
}

impl<'a> Subsets<'a> {
    /// None if the order is not tiny.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let ways = |pieces: u64| (pieces + 1).checked_mul(pieces + 2).map(|ways| ways / 2);
        let splits = problem.items.iter().try_fold(1_u64, |product, item| product.checked_mul(ways(item.wanted())?))?;
        if splits > MOST_SPLITS {
            return None;
        }
        let mut singles = Vec::new();
        let mut parts = vec![vec![0]];
        for (index, item) in problem.items.iter().enumerate().filter(|(_, item)| item.wanted() > 0) {
            let single = parts.len();
            for (pieces, subset) in
                (1..=item.wanted() as usize).flat_map(|n| (0..single).map(move |subset| (n, subset)))
            {
                parts
                    .push((0..=pieces).flat_map(|n| parts[subset].iter().map(move |part| part + n * single)).collect());
            }
            singles.push((index, single));
        }
        parts.iter_mut().for_each(|parts| _ = parts.remove(0));
        Some(Subsets { problem, singles, parts, blocks: Vec::new(), work: 0 })
    }

    /// The pieces of the item at this place in `singles`.
    pub fn pieces(&self, subset: usize, place: usize) -> u64 {
        let next = self.singles.get(place + 1).map_or(self.parts.len(), |&(_, single)| single);
        (subset % next / self.singles[place].1) as u64
    }

    /// None once there has been too much work.
    pub fn spend(&mut self, work: usize, clock: &Clock) -> Option<()> {
        self.work += work as u64;
        (self.work <= MOST_WORK && !clock.expired()).then_some(())
    }

    fn alone(&mut self) -> Blocks {
        let mut alone = vec![Vec::new(); self.parts.len()];
        for &(item, single) in &self.singles {
            for size in self.problem.items[item].sizes() {
                alone[single].push(self.blocks.len());
                self.blocks.push(Block { size, source: Source::Item(item) });
            }
        }
        alone
    }

    /// For each subset, blocks that keep the stages, among which is one for every sheet that can hold it.
    pub fn smallest(&mut self, clock: &Clock) -> Option<Blocks> {
        let rules = &self.problem.rules;
        let alone = self.alone();
        if u64::from(rules.stages) > self.problem.wanted_pieces() {
            return self.joined(alone, &AXES, Keeping::Smallest, clock);
        }
        let mut all = vec![Vec::new(); self.parts.len()];
        for &first_axis in rules.first_axes() {
            let mut smallest = alone.clone();
            for stage in (1..=rules.stages).rev() {
                let axis = (first_axis + stage as usize - 1) % 2;
                let keeping =
                    if rules.is_exact() && stage == rules.stages { Keeping::Exact } else { Keeping::Smallest };
                smallest = self.joined(smallest, &[axis], keeping, clock)?;
            }
            all.iter_mut().zip(smallest).for_each(|(all, smallest)| all.extend(smallest));
        }
        Some(all)
    }

    /// Every way to nest each subset in rows.
    pub fn all(&mut self, clock: &Clock) -> Option<Blocks> {
        let alone = self.alone();
        self.joined(alone, &AXES, Keeping::All, clock)
    }

    /// Adds all that can be made by laying blocks side by side along `axes`.
    fn joined(&mut self, mut kept: Blocks, axes: &[Axis], keeping: Keeping, clock: &Clock) -> Option<Blocks> {
        let room = self.problem.largest_room;
        let is_exact = keeping == Keeping::Exact;
        // Only defects make the order of two slabs matter.
        let both_orders = keeping == Keeping::All && self.problem.has_defects();
        for subset in 1..kept.len() {
            let mut found: Vec<_> = kept[subset].iter().map(|&block| self.blocks[block]).collect();
            let mut work = 0;
            for &part in self.parts[subset].iter().filter(|&&part| both_orders || 2 * part <= subset) {
                work += 1 + WORK_PER_PAIR * kept[part].len() * kept[subset - part].len();
                for (&a, &b) in kept[part].iter().flat_map(|a| kept[subset - part].iter().map(move |b| (a, b))) {
                    let [first, second] = [a, b].map(|block| self.blocks[block].size);
                    for &axis in axes.iter().filter(|&&axis| !is_exact || first[other(axis)] == second[other(axis)]) {
                        let size =
                            oriented(axis, first[axis] + second[axis], first[other(axis)].max(second[other(axis)]));
                        if fits(size, room) {
                            found.push(Block { size, source: Source::Join(axis, a, b) });
                        }
                    }
                }
            }
            self.spend(work, clock)?;
            if keeping != Keeping::All {
                let along = axes[0];
                let across = other(along);
                found.sort_by_key(|block| (block.size[across], block.size[along]));
                found.dedup_by(|new, old| {
                    new.size[along] >= old.size[along] && (!is_exact || new.size[across] == old.size[across])
                });
            }
            kept[subset] = (self.blocks.len()..self.blocks.len() + found.len()).collect();
            self.blocks.extend(found);
        }
        Some(kept)
    }

    pub fn fits(&self, block: usize, stock: usize) -> bool {
        fits(self.blocks[block].size, self.problem.stock[stock].size)
    }

    pub fn layout(&self, block: usize) -> Layout {
        match self.blocks[block] {
            Block { size, source: Source::Item(item) } => Shape { item, size }.into(),
            Block { source: Source::Join(axis, first, second), .. } => {
                Layout::row(axis, vec![self.layout(first), self.layout(second)]).expect("a join has two parts")
            }
        }
    }
}
