//! Sizes and positions in whole numbers.

pub use offcut_model::stages::{Axis, X, Y};

/// A position or a size, indexed by axis.
pub type Pair = [i64; 2];

pub const AXES: [Axis; 2] = [X, Y];

#[inline]
pub const fn other(axis: Axis) -> Axis {
    axis ^ 1
}

#[inline]
pub fn area(size: Pair) -> f64 {
    size[X] as f64 * size[Y] as f64
}

#[inline]
pub fn fits(size: Pair, room: Pair) -> bool {
    size[X] <= room[X] && size[Y] <= room[Y]
}

/// The pair that is `along` on `axis`, and `across` on the other.
#[inline]
pub fn oriented<T>(axis: Axis, along: T, across: T) -> [T; 2] {
    if axis == X { [along, across] } else { [across, along] }
}

pub fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// Scatters the bits of a number, so that sums of results make a hash of a multiset.
#[inline]
pub fn mix(number: u64) -> u64 {
    let scatter = |bits: u64, factor: u64| (bits ^ (bits >> 31)).wrapping_mul(factor);
    let once = scatter(number.wrapping_add(0x9E37_79B9_7F4A_7C15), 0xBF58_476D_1CE4_E5B9);
    let twice = scatter(once, 0x94D0_49BB_1331_11EB);
    twice ^ (twice >> 29)
}

/// An item, lying one way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub item: usize,
    pub size: Pair,
}

impl Shape {
    pub fn at(self, at: Pair) -> Piece {
        Piece { item: self.item, at, size: self.size }
    }
}

/// A shape in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    pub item: usize,
    pub at: Pair,
    pub size: Pair,
}

/// A piece lies on a defect if it starts before `high` and ends after `low`, on both axes.
#[derive(Clone, Copy, Debug)]
pub struct Defect {
    pub low: Pair,
    pub high: Pair,
}

impl Defect {
    #[inline]
    pub fn spoils(&self, at: Pair, size: Pair) -> bool {
        let overlaps = |axis: Axis| (at[axis] < self.high[axis]) & (at[axis] + size[axis] > self.low[axis]);
        overlaps(X) & overlaps(Y)
    }
}

/// How far to move along `axis` to clear the first of the defects in the way; none if there are none.
#[inline]
pub fn step_past(defects: &[Defect], at: Pair, size: Pair, axis: Axis) -> Option<i64> {
    defects.iter().filter(|defect| defect.spoils(at, size)).map(|defect| defect.high[axis] - at[axis]).min()
}
