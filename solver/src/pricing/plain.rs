//! The textbook recursion on a scalar table over every size: the tests' oracle, and the benchmark's baseline.

use crate::geometry::{Axis, Pair, X, Y, fits, oriented};
use crate::problem::Problem;

pub struct Table<'a> {
    problem: &'a Problem,
    prices: &'a [f64],
    room: Pair,
    best: Vec<f32>,
}

impl<'a> Table<'a> {
    /// The best value of every rectangle under the problem's rules, with this axis for stage 1.
    pub fn new(problem: &'a Problem, prices: &'a [f64], first_axis: Axis) -> Self {
        let (room, rules) = (problem.largest_room, &problem.rules);
        let mut table =
            Table { problem, prices, room, best: vec![0.0; (room[X] as usize + 1) * (room[Y] as usize + 1)] };
        let innermost = (first_axis + rules.stages as usize - 1) % 2;
        for size in table.sizes() {
            let spans =
                |piece: Pair| !rules.is_exact() || !rules.is_staged() || piece[1 - innermost] == size[1 - innermost];
            let cell = table.cell(size);
            table.best[cell] = table.best_piece(size, spans).map_or(0.0, |item| prices[item] as f32);
        }
        match rules.is_staged() {
            true => (0..rules.stages as usize).for_each(|level| table.join(&[(innermost + level) % 2])),
            false => table.join(&[X, Y]),
        }
        table
    }

    fn sizes(&self) -> impl Iterator<Item = Pair> + use<> {
        let room = self.room;
        (1..=room[Y]).flat_map(move |y| (1..=room[X]).map(move |x| [x, y]))
    }

    fn cell(&self, size: Pair) -> usize {
        (size[Y] * (self.room[X] + 1) + size[X]) as usize
    }

    pub fn value(&self, size: Pair) -> f32 {
        self.best[self.cell(size)]
    }

    fn best_piece(&self, size: Pair, allowed: impl Fn(Pair) -> bool) -> Option<usize> {
        let fitting = (0..self.prices.len())
            .filter(|&item| self.problem.items[item].sizes().any(|s| fits(s, size) && allowed(s)));
        fitting.max_by(|&a, &b| self.prices[a].total_cmp(&self.prices[b]))
    }

    fn halves(size: Pair, axis: Axis) -> impl Iterator<Item = [Pair; 2]> {
        (1..=size[axis] / 2).map(move |cut| [cut, size[axis] - cut].map(|along| oriented(axis, along, size[1 - axis])))
    }

    fn join(&mut self, axes: &[Axis]) {
        for size in self.sizes() {
            let (cell, mut best) = (self.cell(size), self.value(size));
            for &axis in axes {
                for [a, b] in Table::halves(size, axis) {
                    let value = self.value(a) + self.value(b);
                    best = if value > best { value } else { best };
                }
            }
            self.best[cell] = best;
        }
    }

    /// Adds the pieces of the best layout to `counts`. For unlimited stages only.
    pub fn count(&self, size: Pair, counts: &mut [f64]) {
        let mut splits = [X, Y].into_iter().flat_map(|axis| Table::halves(size, axis));
        match splits.find(|&[a, b]| self.value(size) > 0.0 && self.value(a) + self.value(b) == self.value(size)) {
            Some(halves) => halves.into_iter().for_each(|half| self.count(half, counts)),
            None => self.best_piece(size, |_| true).into_iter().for_each(|item| counts[item] += 1.0),
        }
    }
}
