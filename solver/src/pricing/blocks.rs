//! What the beam search lays in one move: a piece, a grid of like pieces, or two pieces of nearly one breadth.

use crate::problem::{Axis, Pair, Piece, Problem, Shape, Space, X, Y, area, fits, mix, oriented};

/// The share of a pair's rectangle that may be waste.
const PAIR_WASTE: f64 = 0.02;
const PAIR_NEIGHBOURS: usize = 2;
/// From this many copies in a row, larger grids keep the search shallow.
const LONG_ROW: i64 = 12;

#[derive(Clone, Copy)]
pub struct Group {
    pub size: Pair,
    pub value: f32,
    /// Two items and their pieces. A group of one item names it twice, the second time with none.
    pub uses: [(u32, u32); 2],
    /// Whether there are cuts within the group, across each axis.
    joined: [bool; 2],
    first: Pair,
    second: Option<Piece>,
}

impl Group {
    fn grid(shape: Shape, copies: Pair, prices: &[f64]) -> Group {
        let pieces = (copies[X] * copies[Y]) as u32;
        Group {
            size: [X, Y].map(|axis| shape.size[axis] * copies[axis]),
            value: (prices[shape.item] * f64::from(pieces)) as f32,
            uses: [(shape.item as u32, pieces), (shape.item as u32, 0)],
            joined: copies.map(|copies| copies > 1),
            first: shape.size,
            second: None,
        }
    }

    fn pair(a: Shape, b: Shape, axis: Axis, prices: &[f64]) -> Group {
        Group {
            size: oriented(axis, a.size[axis] + b.size[axis], a.size[1 - axis].max(b.size[1 - axis])),
            value: (prices[a.item] + prices[b.item]) as f32,
            uses: [(a.item as u32, 1), (b.item as u32, 1)],
            joined: oriented(axis, true, false),
            first: a.size,
            second: Some(Piece { item: b.item, at: oriented(axis, a.size[axis], 0), size: b.size }),
        }
    }

    /// Whether the stages left in `space` suffice to cut the group apart, with the rest of its slab still usable.
    #[inline]
    pub fn suits(&self, space: &Space, exact: bool) -> bool {
        match space.stages {
            0 => false,
            1 => !self.joined[1 - space.axis] && space.can_free(self.size, exact),
            2 => !self.joined[space.axis],
            _ => true,
        }
    }

    pub fn hash(&self) -> u64 {
        self.uses.iter().fold(0, |sum, &(item, pieces)| mix(item.into()).wrapping_mul(pieces.into()).wrapping_add(sum))
    }

    pub fn lay(&self, at: Pair, pieces: &mut Vec<Piece>) {
        let (item, size) = (self.uses[0].0 as usize, self.first);
        let copies = if self.second.is_some() { [1, 1] } else { [X, Y].map(|axis| self.size[axis] / size[axis]) };
        for (row, column) in (0..copies[Y]).flat_map(|row| (0..copies[X]).map(move |column| (row, column))) {
            pieces.push(Piece { item, at: [at[X] + column * size[X], at[Y] + row * size[Y]], size });
        }
        pieces.extend(self.second.map(|piece| Piece { at: [at[X] + piece.at[X], at[Y] + piece.at[Y]], ..piece }));
    }
}

/// The groups of `items` that keep within `caps`, by rising length.
pub fn groups(problem: &Problem, items: &[usize], prices: &[f64], caps: &[u64]) -> Vec<Group> {
    let room = problem.largest_room();
    let priced = items.iter().copied().filter(|&item| prices[item] > 0.0 && caps[item] > 0);

    let mut shapes: Vec<_> = problem.shapes(priced).filter(|shape| fits(shape.size, room)).collect();
    let mut groups = Vec::new();
    for &shape in &shapes {
        let most = [X, Y].map(|axis| room[axis] / shape.size[axis]);
        let counts = |axis: Axis| {
            let long =
                std::iter::successors(Some(4), |count| Some(count * 2)).take_while(move |_| most[axis] >= LONG_ROW);
            (1..=3).chain(long).take_while(move |&count| count <= most[axis])
        };
        for copies in counts(X).flat_map(|columns| counts(Y).map(move |rows| [columns, rows])) {
            let is_worth_a_move = copies.contains(&1) || copies[X].min(copies[Y]) >= 4;
            if is_worth_a_move && (copies[X] * copies[Y]) as u64 <= caps[shape.item] {
                groups.push(Group::grid(shape, copies, prices));
            }
        }
    }
    let waste = if problem.rules.exact { 0.0 } else { PAIR_WASTE };
    for axis in [X, Y].into_iter().filter(|_| problem.rules.stages > 2) {
        shapes.sort_by_key(|shape| -shape.size[1 - axis]);
        for (index, &a) in shapes.iter().enumerate() {
            for &b in shapes[index + 1..].iter().filter(|b| b.item != a.item).take(PAIR_NEIGHBOURS) {
                let pair = Group::pair(a, b, axis, prices);
                let lost = area(oriented(axis, b.size[axis], a.size[1 - axis] - b.size[1 - axis]));
                if fits(pair.size, room) && lost <= waste * area(pair.size) {
                    groups.push(pair);
                }
            }
        }
    }
    groups.sort_by_key(|group| group.size[X]);
    groups
}
