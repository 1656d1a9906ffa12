//! Fills one sheet with blocks of pieces, by a beam search that judges each move by a greedy completion
//! (after Araya and Riff 2014, doi:10.1016/j.cor.2013.09.003).
//!
//! A move lays a block in the corner of the smallest free space, and parts the rest of that space with one cut. The
//! completion sees which pieces are left, which no table can. So this suits sheets of many pieces with few copies. It
//! takes no heed of stages, limits or defects.

mod library;

use crate::clock::Clock;
use crate::geometry::{AXES, Axis, Pair, Shape, X, Y, area, fits, oriented, other};
use crate::problem::Problem;
use crate::saw::Layout;
use fastrand::Rng;
use library::{Library, Standard};
use rustc_hash::FxHashSet;

/// No one library suits all sheets, so each search draws its own: each field of its [`Standard`], up to these.
const BLOCKS: std::ops::Range<usize> = 1000..4000;
const MOST_LOSS: f64 = 0.02;
const LARGE_FIRST: f64 = 0.15;
/// Free area counts for up to this share less than the going rate, which makes large blocks go first.
const FREE_AREA_DISCOUNT: f64 = 0.15;
/// One completion may look at no more blocks than this, as it does not read the clock.
const MOST_WORK: f64 = 4e6;
/// The tables of usable lengths have at most this many cells.
const MOST_CELLS: i64 = 4096;

pub struct Task<'a> {
    pub problem: &'a Problem,
    pub room: Pair,
    pub prices: &'a [f64],
    pub caps: &'a [u64],
}

impl Task<'_> {
    fn items(&self) -> impl Iterator<Item = usize> {
        (0..self.caps.len()).filter(|&item| self.caps[item] > 0 && self.prices[item] > 0.0)
    }

    fn shapes(&self) -> impl Iterator<Item = Shape> {
        self.problem.shapes(self.items()).filter(|shape| fits(shape.size, self.room))
    }

    /// Each move of a completion looks at every block.
    fn work_of_completion(&self) -> f64 {
        let total = |of_item: &dyn Fn(usize) -> f64| {
            self.items().map(|item| self.caps[item] as f64 * of_item(item)).sum::<f64>()
        };
        let share_that_fits = area(self.room) / total(&|item| self.problem.items[item].area());
        let moves = total(&|_| 1.0) * share_that_fits.min(1.0);
        moves * (BLOCKS.end + self.shapes().count()) as f64
    }

    /// The value for its area of the last piece, when the densest fill the room.
    fn going_rate(&self) -> Option<f64> {
        let density = |item: usize| self.prices[item] / self.problem.items[item].area();
        let mut items: Vec<_> = self.items().filter(|&item| self.problem.items[item].fits(self.room)).collect();
        items.sort_by(|&a, &b| density(b).total_cmp(&density(a)));
        let mut free = area(self.room);
        let fills_room = |item: &&usize| {
            free -= self.problem.items[**item].area() * self.caps[**item] as f64;
            free <= 0.0
        };
        items.iter().find(fills_room).or(items.last()).map(|&item| density(item))
    }
}

/// Whether the saw's rules leave this search free.
pub fn suits(problem: &Problem) -> bool {
    !problem.rules.is_staged() && problem.rules.limits.is_none() && problem.kind.is_sheet()
}

/// The best filling that a beam of this width finds. Its work grows with the square of the width. None if
/// the sheet holds too many pieces for it.
pub fn fill(task: &Task, width: usize, rng: &mut Rng, clock: &Clock) -> Option<Layout> {
    let rate = task.going_rate().filter(|_| task.work_of_completion() <= MOST_WORK)?;
    let standard = Standard {
        rate,
        most_loss: MOST_LOSS * rng.f64(),
        most_blocks: rng.usize(BLOCKS),
        greed: rng.f64(),
        large_first: LARGE_FIRST * rng.f64(),
    };
    let search = Search::new(task, Library::new(task, standard, rng), 1.0 - FREE_AREA_DISCOUNT * rng.f64());
    let best = search.beam(width, clock);
    search.layout(&best.moves, 0)
}

/// What the inner loop needs of a block.
#[derive(Clone, Copy)]
struct Entry {
    size: Pair,
    /// Its value beyond what its area would earn while free, as an area.
    surplus: f32,
    block: u32,
}

#[derive(Clone, Copy)]
struct Free {
    size: Pair,
    /// 0 for the sheet. Move `k` leaves space `2k + 1` beside its block, and `2k + 2` beyond its slab.
    number: usize,
}

#[derive(Clone, Copy)]
struct Move {
    space: usize,
    block: usize,
    /// The block's slab and the space beyond it follow each other along this axis.
    axis: Axis,
}

#[derive(Clone, Default)]
struct State {
    /// By falling area.
    free: Vec<Free>,
    moves: Vec<Move>,
    counts: Vec<u64>,
    value: f64,
    hash: u64,
}

/// A move, and the value that its completion reached.
struct Trial {
    reached: f64,
    state: usize,
    block: usize,
    axis: Axis,
}

struct Search {
    library: Library,
    room: Pair,
    /// By falling surplus.
    entries: Vec<Entry>,
    /// By axis and by length in cells: how much of it no row of pieces can fill, in steps.
    unusable: [Vec<f32>; 2],
    shifts: [u32; 2],
    /// No piece is smaller on either axis.
    least_size: Pair,
}

impl Search {
    fn new(task: &Task, library: Library, share_while_free: f64) -> Search {
        let entry = |(index, block): (usize, &library::Block)| Entry {
            size: block.size,
            surplus: (block.appeal / share_while_free - area(block.size)) as f32,
            block: index as u32,
        };
        let mut entries: Vec<_> = library.blocks.iter().enumerate().map(entry).collect();
        entries.sort_unstable_by(|a, b| b.surplus.total_cmp(&a.surplus));
        let shifts = task.room.map(|steps| (0..).find(|shift| steps >> shift <= MOST_CELLS).unwrap_or(0));
        let unusable = AXES.map(|axis| unusable_lengths(task, axis, shifts[axis]));
        let least_size = AXES.map(|axis| task.shapes().map(|shape| shape.size[axis]).min().unwrap_or(0));
        Search { library, room: task.room, entries, unusable, shifts, least_size }
    }

    fn beam(&self, width: usize, clock: &Clock) -> State {
        let counts = vec![0; self.library.counter.words()];
        let mut states = vec![State { free: vec![Free { size: self.room, number: 0 }], counts, ..State::default() }];
        let mut best = State::default();
        let mut completed = State::default();
        let mut left = Vec::new();
        let mut scratch = Vec::new();
        while !states.is_empty() {
            let branches = width * width / states.len();
            let mut trials = Vec::new();
            let mut seen = FxHashSet::default();
            for (index, state) in states.iter_mut().enumerate() {
                left.clone_from(&self.entries);
                self.keep_possible(state, &mut left);
                for (block, axis) in self.best_moves(state, &left, branches) {
                    if clock.expired() {
                        return best;
                    }
                    completed.clone_from(state);
                    self.lay(&mut completed, block, axis);
                    scratch.clone_from(&left);
                    self.complete(&mut completed, &mut scratch);
                    if seen.insert(completed.hash) {
                        trials.push(Trial { reached: completed.value, state: index, block, axis });
                    }
                    if completed.value > best.value {
                        best.clone_from(&completed);
                    }
                }
            }
            trials.sort_by(|a, b| b.reached.total_cmp(&a.reached));
            let after = |trial: &Trial| {
                let mut state = states[trial.state].clone();
                self.lay(&mut state, trial.block, trial.axis);
                state
            };
            states = trials.iter().take(width).map(after).collect();
        }
        best
    }

    /// Drops the blocks whose pieces are gone, or that are larger than any free space.
    fn keep_possible(&self, state: &State, entries: &mut Vec<Entry>) {
        let largest = AXES.map(|axis| state.free.iter().map(|free| free.size[axis]).max().unwrap_or(0));
        let mut kept = 0;
        for place in 0..entries.len() {
            let entry = entries[place];
            entries[kept] = entry;
            kept += usize::from(fits(entry.size, largest) && self.is_left(state, &entry));
        }
        entries.truncate(kept);
    }

    #[inline]
    fn is_left(&self, state: &State, entry: &Entry) -> bool {
        self.library.counter.allows(&state.counts, self.library.counts_of(entry.block as usize))
    }

    /// The block's surplus, less the area that it makes unusable.
    #[inline]
    fn merit(&self, entry: &Entry, space: Pair) -> f32 {
        let [length, width] =
            AXES.map(|axis| self.unusable[axis][((space[axis] - entry.size[axis]) >> self.shifts[axis]) as usize]);
        entry.surplus - (length * entry.size[Y] as f32 + width * entry.size[X] as f32)
    }

    /// The best moves in the smallest space that takes any. The spaces before it are given up.
    fn best_moves(&self, state: &mut State, entries: &[Entry], count: usize) -> Vec<(usize, Axis)> {
        while let Some(&Free { size: space, .. }) = state.free.last() {
            let fitting = entries.iter().filter(|entry| fits(entry.size, space));
            let mut ranked: Vec<_> = fitting.map(|entry| (self.merit(entry, space), entry)).collect();
            if ranked.is_empty() {
                state.free.pop();
                continue;
            }
            if ranked.len() > count {
                ranked.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0));
                ranked.truncate(count);
            }
            ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            let moves = ranked.into_iter().flat_map(|(_, entry)| {
                let axis = self.roomiest_cut(entry.size, space);
                let leaves_two_spaces =
                    AXES.iter().all(|&axis| space[axis] - entry.size[axis] >= self.least_size[axis]);
                [Some(axis), leaves_two_spaces.then_some(other(axis))]
                    .into_iter()
                    .flatten()
                    .map(|axis| (entry.block as usize, axis))
            });
            return moves.take(count).collect();
        }
        Vec::new()
    }

    /// The axis of the cut that leaves the largest free space.
    fn roomiest_cut(&self, size: Pair, space: Pair) -> Axis {
        let beyond = |axis: Axis| {
            let length = space[axis] - size[axis];
            if length >= self.least_size[axis] { length as f64 * space[other(axis)] as f64 } else { 0.0 }
        };
        if beyond(X) > beyond(Y) { X } else { Y }
    }

    fn lay(&self, state: &mut State, block: usize, axis: Axis) {
        let space = state.free.pop().expect("a move has a space");
        let laid = &self.library.blocks[block];
        let across = other(axis);
        let beside = oriented(axis, laid.size[axis], space.size[across] - laid.size[across]);
        let beyond = oriented(axis, space.size[axis] - laid.size[axis], space.size[across]);
        for (size, number) in [beside, beyond].into_iter().zip(2 * state.moves.len() + 1..) {
            if fits(self.least_size, size) {
                let place = state.free.partition_point(|free| area(free.size) > area(size));
                state.free.insert(place, Free { size, number });
            }
        }
        state.counts.iter_mut().zip(self.library.counts_of(block)).for_each(|(count, more)| *count += more);
        state.value += laid.value;
        state.hash = state.hash.wrapping_add(laid.hash);
        state.moves.push(Move { space: space.number, block, axis });
    }

    /// Lays the best block in each space in turn. `entries` holds at least all blocks that are still possible.
    fn complete(&self, state: &mut State, entries: &mut Vec<Entry>) {
        self.keep_possible(state, entries);
        while let Some(&Free { size: space, .. }) = state.free.last() {
            let mut best = None;
            let mut best_merit = f32::NEG_INFINITY;
            for entry in entries.iter() {
                if entry.surplus <= best_merit {
                    break;
                }
                if fits(entry.size, space) && self.merit(entry, space) > best_merit {
                    best_merit = self.merit(entry, space);
                    best = Some(*entry);
                }
            }
            let Some(entry) = best else {
                state.free.pop();
                continue;
            };
            self.lay(state, entry.block as usize, self.roomiest_cut(entry.size, space));
            self.keep_possible(state, entries);
        }
    }

    fn layout(&self, moves: &[Move], space: usize) -> Option<Layout> {
        let index = moves.iter().position(|made| made.space == space)?;
        let Move { block, axis, .. } = moves[index];
        let slab = [Some(self.library.layout(block)), self.layout(moves, 2 * index + 1)];
        let slab = Layout::row(other(axis), slab.into_iter().flatten().collect());
        Layout::row(axis, [slab, self.layout(moves, 2 * index + 2)].into_iter().flatten().collect())
    }
}

fn unusable_lengths(task: &Task, axis: Axis, shift: u32) -> Vec<f32> {
    let mut is_reached = vec![false; (task.room[axis] >> shift) as usize + 1];
    is_reached[0] = true;
    let lengths: FxHashSet<_> = task.shapes().map(|shape| (shape.size[axis] >> shift).max(1) as usize).collect();
    for length in lengths {
        (length..is_reached.len()).for_each(|cell| is_reached[cell] |= is_reached[cell - length]);
    }
    let mut last = 0;
    let unusable = |(cell, is_reached): (usize, bool)| {
        last = if is_reached { cell } else { last };
        ((cell - last) << shift) as f32
    };
    is_reached.into_iter().enumerate().map(unusable).collect()
}
