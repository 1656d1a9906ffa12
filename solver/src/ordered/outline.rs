//! A front in floating point, by which moves are ranked: the area behind it, and the waste that lies just ahead.

use super::board::Front;
use super::pieces::Pieces;
use crate::geometry::{X, Y};

/// Beside the row, above it, and beyond the strip: the share of a narrow rest that is expected to be lost, and the
/// breadth, in sides of a usual piece, at which that share has fallen to nothing.
const LOST_SHARES: [f32; 3] = [0.45, 0.38, 0.53];

#[derive(Clone, Copy)]
pub struct Outline {
    /// The area of the strips before this one, and where that one starts.
    before: f32,
    strip_start: f32,
    strip_length: f32,
    row_start: f32,
    row_width: f32,
    row_length: f32,
}

pub struct Foresight {
    least_side: f32,
    fading: [f32; 3],
}

impl Foresight {
    pub fn new(pieces: &Pieces) -> Foresight {
        let usual_side = pieces.usual_area.sqrt() as f32;
        Foresight {
            least_side: pieces.least_side as f32,
            fading: pieces.problem.tuning.in_order.clear_breadths.map(|sides| (sides * usual_side).recip()),
        }
    }

    #[inline(always)]
    fn lost(&self, rest: f32, side: usize) -> f32 {
        rest * larger(LOST_SHARES[side] * (1.0 - rest * self.fading[side]), 0.0).min(1.0)
    }

    /// For a rest that no growth can widen.
    #[inline(always)]
    fn lost_at_edge(&self, rest: f32, side: usize) -> f32 {
        if rest < self.least_side { rest } else { self.lost(rest, side) }
    }
}

/// `f32::max` is slower, as it minds values that are not numbers.
#[inline(always)]
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

impl Outline {
    #[inline]
    pub fn of(Front { strip, row, cell_end, .. }: &Front, sheet_width: f32) -> Outline {
        Outline {
            before: strip.start as f32 * sheet_width,
            strip_start: strip.start as f32,
            strip_length: (strip.end - strip.start) as f32,
            row_start: row.start as f32,
            row_width: (row.end - row.start) as f32,
            row_length: (cell_end - strip.start) as f32,
        }
    }

    #[inline(always)]
    pub fn with_cell(&self, length: f32, width: f32) -> Outline {
        let row_length = self.row_length + length;
        Outline {
            row_length,
            strip_length: larger(self.strip_length, row_length),
            row_width: larger(self.row_width, width),
            ..*self
        }
    }

    #[inline(always)]
    pub fn with_row(&self, length: f32, width: f32) -> Outline {
        let row_start = self.row_start + self.row_width;
        Outline {
            row_start,
            row_length: length,
            strip_length: larger(self.strip_length, length),
            row_width: width,
            ..*self
        }
    }

    #[inline(always)]
    pub fn with_strip(&self, length: f32, width: f32, sheet_width: f32) -> Outline {
        Outline {
            before: self.before + self.strip_length * sheet_width,
            strip_start: self.strip_start + self.strip_length,
            strip_length: length,
            row_start: 0.0,
            row_width: width,
            row_length: length,
        }
    }

    #[inline(always)]
    pub fn area(&self) -> f32 {
        self.before + self.strip_length * self.row_start + self.row_length * self.row_width
    }

    #[inline(always)]
    pub fn waste_ahead(&self, room: [f32; 2], foresight: &Foresight) -> f32 {
        let beside = foresight.lost(self.strip_length - self.row_length, 0) * self.row_width;
        let above = foresight.lost_at_edge(room[Y] - self.row_start - self.row_width, 1) * self.strip_length;
        let beyond = foresight.lost_at_edge(room[X] - self.strip_start - self.strip_length, 2) * room[Y];
        beside + above + beyond
    }
}
