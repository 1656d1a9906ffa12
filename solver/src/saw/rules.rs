//! What the saw may do, and what its work costs.

use crate::geometry::{Axis, X, Y};
use std::ops::RangeInclusive;
use std::sync::Arc;

#[derive(Clone)]
pub struct Rules {
    pub stages: u32,
    /// Forbids the free stage that parts a single piece from waste.
    pub exact: bool,
    /// The free stage makes at most one cut in each slab, which may also part two pieces.
    pub single_last_cut: bool,
    /// The axis along which the slabs of stage 1 follow each other.
    pub first_axis: Option<Axis>,
    pub limits: Option<Arc<Limits>>,
}

/// The strip and waste limits, each with one kerf added.
pub struct Limits {
    /// The thickness that a slab may have, by stage.
    pub strips: Vec<RangeInclusive<i64>>,
    /// The least that a cut may take off as waste; 0 for no limit.
    pub least_waste: i64,
}

impl Rules {
    pub const UNLIMITED: u32 = u32::MAX / 2;

    pub fn is_staged(&self) -> bool {
        self.stages < Rules::UNLIMITED
    }

    pub fn first_axes(&self) -> &'static [Axis] {
        match self.first_axis {
            Some(X) => &[X],
            Some(_) => &[Y],
            None => &[Y, X],
        }
    }

    /// The last stage that may cut at all, the free one too.
    pub fn last_stage(&self) -> u32 {
        if self.exact { self.stages } else { self.stages + 1 }
    }
}

impl Limits {
    /// Stages count from 1.
    #[inline]
    pub fn strip(&self, stage: u32) -> RangeInclusive<i64> {
        self.strips.get(stage as usize - 1).cloned().unwrap_or(0..=i64::MAX)
    }

    pub fn limited_stages(&self) -> u32 {
        self.strips.len() as u32
    }

    /// Whether this much to spare would be waste that is too narrow.
    #[inline]
    pub fn is_sliver(&self, spare: i64) -> bool {
        0 < spare && spare < self.least_waste
    }

    /// The same limits in steps of `grid`, no looser.
    pub fn in_steps_of(&self, grid: i64) -> Limits {
        let rounded_up = |size: i64| (size + grid - 1) / grid;
        Limits {
            strips: self.strips.iter().map(|strip| rounded_up(*strip.start())..=strip.end() / grid).collect(),
            least_waste: rounded_up(self.least_waste),
        }
    }
}

/// What one cycle of the saw costs.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Tariff {
    /// For loading it.
    pub cycle: f64,
    pub cut: f64,
    pub turn: f64,
    /// For each unit of cut length.
    pub length: f64,
}

impl Tariff {
    /// Counts cuts and turns.
    pub const HANDLING: Tariff = Tariff { cycle: 0.0, cut: 1.0, turn: 1.0, length: 0.0 };

    /// Whether one layout can cost more than another.
    pub fn prices_cuts(&self) -> bool {
        self.cut + self.turn + self.length > 0.0
    }

    pub fn times(&self, factor: f64) -> Tariff {
        Tariff {
            cycle: self.cycle * factor,
            cut: self.cut * factor,
            turn: self.turn * factor,
            length: self.length * factor,
        }
    }
}
