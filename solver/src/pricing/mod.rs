//! The most valuable layout of one sheet, at given prices for the items.
//!
//! `dynamic` is exact but ignores the demand, so it proves bounds. `beam` keeps within the demand, so it finds
//! patterns for the last sheets of an order.

pub mod beam;
mod blocks;
pub mod dynamic;
pub mod guide;
pub mod kernel;
pub mod layout;
#[cfg(test)]
pub mod plain;
mod sweep;
#[cfg(test)]
mod tests;

/// How sizes go onto a table that has fewer cells than the sheet has steps.
#[derive(Clone, Copy, PartialEq)]
pub enum Round {
    /// Parts grow, so that every pattern found is real.
    Up,
    /// Parts shrink, so that no real pattern is missed.
    Down,
}

/// Maps sizes on one axis to table cells.
#[derive(Clone, Copy)]
pub struct Scale {
    steps: i64,
    pub cells: usize,
}

impl Scale {
    pub fn new(steps: i64, most_cells: usize) -> Scale {
        Scale { steps, cells: most_cells.min(steps as usize) }
    }

    pub fn room(&self, size: i64) -> usize {
        (size * self.cells as i64 / self.steps) as usize
    }

    pub fn part(&self, size: i64, round: Round) -> usize {
        self.room(size) + usize::from(round == Round::Up && size * self.cells as i64 % self.steps != 0)
    }
}
