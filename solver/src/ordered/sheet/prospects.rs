//! What a piece would lose in each place that is next, if no limit or defect were in its way. All places and both ways
//! that it may lie are worked out at once, as one vector.

use super::{Node, Rates, Start};
use crate::geometry::{X, Y};
use crate::ordered::board::{Front, Opening};
use crate::ordered::outline::{Foresight, Outline};
use std::array::from_fn;

/// Two for each opening, and two that fill the vector.
pub const LANES: usize = 8;
pub const OPENINGS: [Opening; 3] = [Opening::Cell, Opening::Row, Opening::Strip];
/// A length or a width that fits nowhere.
pub const NO_FIT: f32 = f32::INFINITY;

type Lanes = [f32; LANES];

/// Of a piece or a pair, in each of two ways to lie.
#[derive(Clone, Copy)]
pub struct Sizes {
    pub lengths: [f32; 2],
    pub widths: [f32; 2],
}

/// What all moves from one node share.
pub struct Prospects {
    /// The fields of an [`Outline`] whose slab is just opened.
    before: Lanes,
    strip_start: Lanes,
    strip_length: Lanes,
    row_start: Lanes,
    row_width: Lanes,
    row_length: Lanes,
    longest: Lanes,
    widest: Lanes,
    /// With the cuts that open the slab, and without any of this sheet's area.
    loss: Lanes,
    room: [f32; 2],
    rates: Rates,
    foresight: Foresight,
}

impl Prospects {
    #[inline(always)]
    pub fn new(node: &Node, start: &Start, rates: Rates, foresight: Foresight) -> Prospects {
        let Front { strip, row, cell_end, .. } = node.front;
        let room = start.board.room;
        let outline = Outline::of(&node.front, room[Y] as f32);
        let opened = [outline, outline.with_new_row(), outline.with_new_strip(room[Y] as f32)];
        let field = |of: fn(&Outline) -> f32| by_opening([of(&opened[0]), of(&opened[1]), of(&opened[2])]);
        let [longest_strip, widest_row] = start.board.broadest();
        let longest = [strip.most - cell_end, strip.most - strip.start, longest_strip.min(room[X] - strip.end)];
        let widest = [row.most - row.start, widest_row.min(room[Y] - row.end), widest_row.min(room[Y])];
        Prospects {
            before: field(|outline| outline.before),
            strip_start: field(|outline| outline.strip_start),
            strip_length: field(|outline| outline.strip_length),
            row_start: field(|outline| outline.row_start),
            row_width: field(|outline| outline.row_width),
            row_length: field(|outline| outline.row_length),
            longest: by_opening(from_fn(|opening| longest[opening] as f32)),
            widest: by_opening(from_fn(|opening| widest[opening] as f32)),
            loss: by_opening(from_fn(|opening| start.loss - node.value + rates.openings[opening])),
            room: [room[X] as f32, room[Y] as f32],
            rates,
            foresight,
        }
    }

    /// Before the pieces' price is taken off. It is infinite where they do not fit.
    #[inline(always)]
    pub fn losses(&self, sizes: Sizes) -> Lanes {
        let lengths: Lanes = from_fn(|lane| sizes.lengths[lane % 2]);
        let widths: Lanes = from_fn(|lane| sizes.widths[lane % 2]);
        let mut losses = [0.0; LANES];
        for lane in 0..LANES {
            let opened = Outline {
                before: self.before[lane],
                strip_start: self.strip_start[lane],
                strip_length: self.strip_length[lane],
                row_start: self.row_start[lane],
                row_width: self.row_width[lane],
                row_length: self.row_length[lane],
            };
            let taken = opened.with_cell(lengths[lane], widths[lane]).taken(self.room, &self.foresight);
            let sizing = if widths[lane] < opened.row_width { self.rates.sizing } else { 0.0 };
            let loss = self.loss[lane] + self.rates.area * taken + sizing;
            let fits = (lengths[lane] <= self.longest[lane]) & (widths[lane] <= self.widest[lane]);
            losses[lane] = if fits { loss } else { f32::INFINITY };
        }
        losses
    }
}

#[inline(always)]
fn by_opening([cell, row, strip]: [f32; 3]) -> Lanes {
    [cell, cell, row, row, strip, strip, 0.0, 0.0]
}

/// Bit `n` is set if lane `n` is true. Written so, the comparison before it stays a vector.
#[inline(always)]
pub fn lanes_where(passes: [bool; LANES]) -> u32 {
    /// Moves the lowest bit of each byte of a word into its highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    (u64::from_le_bytes(passes.map(u8::from)).wrapping_mul(GATHER) >> (u64::BITS - u8::BITS)) as u32
}
