//! What the beam search lays in one move: a piece, a grid of like pieces, or two pieces of nearly one breadth.

use crate::geometry::{AXES, Axis, Pair, Shape, X, Y, area, fits, mix, oriented, other};
use crate::problem::{Problem, Space, Spot};
use crate::saw::{Layout, Tariff};
use offcut_model::stages::{Need, Rules, Slabs};

const PAIR_NEIGHBOURS: usize = 2;
/// Rows of up to this many copies are all tried. Longer ones double, and only those make grids.
const SHORT_ROW: i64 = 3;
/// From this many copies in a row, larger grids keep the search shallow.
const LONG_ROW: i64 = 12;

#[derive(Clone, Copy)]
pub struct Cluster {
    pub size: Pair,
    /// Its pieces' prices, less the cuts between them.
    pub value: f32,
    /// Two items and their pieces. A cluster of one item names it twice, the second time with none.
    pub uses: [(u32, u32); 2],
    /// Whether there are cuts within it, across each axis.
    joined: [bool; 2],
    first: Pair,
    second: Pair,
}

impl Cluster {
    fn grid(shape: Shape, copies: Pair, prices: &[f64], tariff: &Tariff) -> Cluster {
        let pieces = copies[X] * copies[Y];
        let size = AXES.map(|axis| shape.size[axis] * copies[axis]);
        let length: i64 = AXES.iter().map(|&axis| (copies[axis] - 1) * size[other(axis)]).sum();
        let turns = if copies.contains(&1) { 0 } else { copies[X].min(copies[Y]) };
        let work = tariff.cut * (pieces - 1) as f64 + tariff.turn * turns as f64 + tariff.length * length as f64;
        Cluster {
            size,
            value: (prices[shape.item] * pieces as f64 - work) as f32,
            uses: [(shape.item as u32, pieces as u32), (shape.item as u32, 0)],
            joined: copies.map(|copies| copies > 1),
            first: shape.size,
            second: shape.size,
        }
    }

    /// `a` is at least as broad as `b`.
    fn pair(a: Shape, b: Shape, axis: Axis, prices: &[f64], tariff: &Tariff) -> Cluster {
        let across = other(axis);
        let mut work = tariff.cut + tariff.length * a.size[across] as f64;
        if b.size[across] < a.size[across] {
            work += tariff.cut + tariff.turn + tariff.length * b.size[axis] as f64;
        }
        Cluster {
            size: oriented(axis, a.size[axis] + b.size[axis], a.size[across]),
            value: (prices[a.item] + prices[b.item] - work) as f32,
            uses: [(a.item as u32, 1), (b.item as u32, 1)],
            joined: oriented(axis, true, false),
            first: a.size,
            second: b.size,
        }
    }

    /// Whether the stages left in `space` suffice to cut the cluster apart, with the rest of its slab still usable.
    #[inline]
    pub fn suits(&self, space: &Space, exact: bool) -> bool {
        match space.stages {
            0 => false,
            1 => !self.joined[other(space.axis)] && space.can_free(self.size, exact),
            2 => !self.joined[space.axis],
            _ => true,
        }
    }

    /// Its spot under the limits; none if it cannot lie here. Only a lone piece is padded.
    #[inline(always)]
    pub fn spot(&self, space: &Space, rules: &Rules) -> Option<Spot> {
        if self.joined == [false, false] || !rules.has_limits() {
            return space.spot_for(self.size, rules);
        }
        let across = other(space.axis);
        let stage = space.stage(rules);
        let [own, next] = [stage, stage + 1].map(|stage| rules.stage(stage));
        let is_free_inside = stage >= rules.limited_stages() && own.cuts_anywhere();
        let is_legal = if self.joined[space.axis] {
            is_free_inside && space.stages > 2
        } else {
            next.allows(self.first[across]) && next.allows(self.second[across])
        };
        let row =
            Slabs { count: self.uses[0].1 + self.uses[1].1, breadth: self.size[across], least_growth: Need::NEVER };
        if !is_legal {
            return None;
        }
        let spot = space.spot_for_row(self.size[space.axis], row, rules)?;
        (spot.size == self.size).then_some(spot)
    }

    /// The turns that cutting it apart takes, once its slab is cut out of a space along this axis.
    #[inline]
    pub fn turns(&self, axis: Axis, spans_slab: bool) -> f32 {
        match (self.joined[axis], self.joined[other(axis)]) {
            (false, true) if spans_slab => 1.0,
            (true, false) if !spans_slab => 1.0,
            _ => 0.0,
        }
    }

    pub fn hash(&self) -> u64 {
        self.uses.iter().fold(0, |sum, &(item, pieces)| mix(item.into()).wrapping_mul(pieces.into()).wrapping_add(sum))
    }

    /// Its layout in a space whose slabs follow each other along `axis`.
    pub fn layout(&self, at: Pair, axis: Axis) -> Layout {
        let [(first, _), (second, is_pair)] = self.uses;
        let first = Shape { item: first as usize, size: self.first };
        let layout = if is_pair > 0 {
            let along = if self.joined[X] { X } else { Y };
            let mut beside = at;
            beside[along] += self.first[along];
            let second = Shape { item: second as usize, size: self.second };
            Layout::row(along, vec![Layout::Piece(first.at(at)), Layout::Piece(second.at(beside))])
        } else {
            let copies = AXES.map(|axis| self.size[axis] / self.first[axis]);
            Layout::grid(first, copies, at, if copies[axis] == 1 { other(axis) } else { axis })
        };
        layout.expect("a cluster holds a piece")
    }
}

/// The clusters of `items` that keep within `caps`, by rising length.
pub fn clusters(problem: &Problem, items: &[usize], prices: &[f64], caps: &[u64], tariff: &Tariff) -> Vec<Cluster> {
    let room = problem.largest_room;
    let priced = items.iter().copied().filter(|&item| prices[item] > 0.0 && caps[item] > 0);
    let mut shapes: Vec<_> = problem.shapes(priced).filter(|shape| fits(shape.size, room)).collect();
    let mut clusters = Vec::new();
    for &shape in &shapes {
        let most = AXES.map(|axis| room[axis] / shape.size[axis]);
        let counts = |axis: Axis| {
            let doubling = std::iter::successors(Some(SHORT_ROW + 1), |count| Some(count * 2));
            let long = doubling.take_while(move |_| most[axis] >= LONG_ROW);
            (1..=SHORT_ROW).chain(long).take_while(move |&count| count <= most[axis])
        };
        for copies in counts(X).flat_map(|columns| counts(Y).map(move |rows| [columns, rows])) {
            let is_worth_a_move = copies.contains(&1) || copies[X].min(copies[Y]) > SHORT_ROW;
            if is_worth_a_move && (copies[X] * copies[Y]) as u64 <= caps[shape.item] {
                clusters.push(Cluster::grid(shape, copies, prices, tariff));
            }
        }
    }
    let waste =
        if problem.rules.is_exact() || problem.rules.has_limits() { 0.0 } else { problem.tuning.dive.pair_waste };
    for axis in AXES.into_iter().filter(|_| problem.rules.stages > 2) {
        let across = other(axis);
        shapes.sort_by_key(|shape| -shape.size[across]);
        for (index, &a) in shapes.iter().enumerate() {
            for &b in shapes[index + 1..].iter().filter(|b| b.item != a.item).take(PAIR_NEIGHBOURS) {
                let pair = Cluster::pair(a, b, axis, prices, tariff);
                let lost = area(oriented(axis, b.size[axis], a.size[across] - b.size[across]));
                if fits(pair.size, room) && lost <= waste * area(pair.size) {
                    clusters.push(pair);
                }
            }
        }
    }
    clusters.sort_by_key(|cluster| cluster.size[X]);
    clusters
}
