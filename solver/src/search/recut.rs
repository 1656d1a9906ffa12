//! Improves the filling of one sheet by emptying a part of it, and filling that part as well as can be.

use crate::clock::Clock;
use crate::geometry::{Pair, oriented, other};
use crate::incumbent::Incumbent;
use crate::pricing::blocks;
use crate::pricing::bounded::{self, Task};
use crate::problem::Solution;
use crate::saw::Layout;
use fastrand::Rng;

const MOST_CELLS: usize = 512;
const WIDTH: usize = 100;
/// After this many shakes it goes back to the best filling.
const SHAKES_TO_RETURN: u32 = 4;

pub fn improve(incumbent: &Incumbent, whole: &Task, stock: usize, rng: &mut Rng, clock: &Clock) -> Option<()> {
    let problem = incumbent.problem;
    let tuning = &problem.tuning.one_sheet;
    let clock = &Clock { threads: 1, ..*clock };
    let best = || Some(problem.layout_of(&incumbent.best().batches.first()?.pattern).simplified());
    let mut current = best()?;
    let mut idle = 0;
    let mut shakes = 0;
    for _ in (0..clock.steps.unwrap_or(u64::MAX)).take_while(|_| !clock.expired() && !incumbent.is_settled()) {
        let mut prices = whole.prices.to_vec();
        let is_shaken = idle >= tuning.idle_steps_to_shake;
        if is_shaken {
            prices.iter_mut().for_each(|price| *price *= 1.0 + tuning.shake * (rng.f64() - 0.5));
            shakes += 1;
            if shakes % SHAKES_TO_RETURN == 0 && clock.steps.is_none() {
                current = best()?;
            }
        }
        let mut caps = whole.caps.to_vec();
        current.visit(&mut |piece| caps[piece.item] = caps[piece.item].saturating_sub(1));
        let mut recutting = Recutting { whole, prices: &prices, caps, is_shaken, rng, clock };
        let next = recutting.within(&current, whole.room);
        idle = if is_shaken { 0 } else { idle + 1 };
        if let Some(pattern) = next.clone().and_then(|layout| problem.sheet_off_defects(stock, layout)) {
            incumbent.offer(Solution::new(problem, vec![pattern.times(1)]));
            current = next?;
            idle = 0;
        }
    }
    Some(())
}

struct Recutting<'a> {
    whole: &'a Task<'a>,
    prices: &'a [f64],
    /// What the rest of the sheet leaves.
    caps: Vec<u64>,
    is_shaken: bool,
    rng: &'a mut Rng,
    clock: &'a Clock<'a>,
}

impl Recutting<'_> {
    /// The layout with some part of it filled better; none if the part that was drawn has no better filling.
    fn within(&mut self, layout: &Layout, room: Pair) -> Option<Layout> {
        let Layout::Row(row) = layout else { return self.refilled(std::slice::from_ref(layout), room) };
        let axis = row.axis;
        let mut kept = row.slabs.clone();
        self.rng.shuffle(&mut kept);
        let goes_deeper = self.rng.f64() < self.whole.problem.tuning.one_sheet.deeper;
        let count = if goes_deeper { 1 } else { self.rng.usize(1..=kept.len()) };
        let emptied = kept.split_off(kept.len() - count);
        let taken: i64 = kept.iter().map(|slab| slab.size()[axis]).sum();
        let free = oriented(axis, room[axis] - taken, room[other(axis)]);
        kept.push(if goes_deeper { self.within(&emptied[0], free)? } else { self.refilled(&emptied, free)? });
        Layout::row(axis, kept)
    }

    fn refilled(&mut self, emptied: &[Layout], room: Pair) -> Option<Layout> {
        let tuning = &self.whole.problem.tuning.one_sheet;
        let mut value = 0.0;
        for slab in emptied {
            slab.visit(&mut |piece| {
                self.caps[piece.item] += 1;
                value += self.prices[piece.item];
            });
        }
        let problem = self.whole.problem;
        if blocks::applies(problem)
            && emptied.iter().map(Layout::piece_count).sum::<usize>() > tuning.most_pieces_bottom_up
        {
            let task = blocks::Task { problem, room, prices: self.prices, caps: &self.caps };
            let filled = blocks::fill(&task, tuning.beam_width, self.rng, self.clock)?;
            filled.visit(&mut |piece| value -= self.prices[piece.item]);
            return (value < 0.0).then_some(filled);
        }
        let task = Task {
            room,
            accepts: &|_| true,
            prices: self.prices,
            caps: &self.caps,
            to_beat: value,
            step: if self.is_shaken { 0.0 } else { self.whole.step },
            most_cells: MOST_CELLS,
            most_width: WIDTH,
            most_pairs: u64::MAX,
            ..*self.whole
        };
        bounded::fill(&task, self.clock)?.layouts.pop()
    }
}
