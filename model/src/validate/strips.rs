//! Whether the table of stages lets any layout free a piece of a given size.
//!
//! The two directions do not bear on each other. For each, this works outwards from the piece, stage by stage, and
//! keeps the breadths that the strip around it may have.

use crate::job::{Cutting, Stock};
use crate::length::Length;
use crate::stages::{Need, Rules, Stage};
use std::ops::RangeInclusive;

/// One direction of a piece on a sheet. Its size and the sheet's have one kerf added.
struct Span {
    piece: i64,
    usable: i64,
    /// The larger trim, which may fall off with waste and so broaden it.
    trim: i64,
}

/// Which layouts count.
#[derive(Clone, Copy)]
pub(super) enum Layouts {
    /// Any: a trim may broaden waste, and a part as narrow as this may take the place of waste.
    Any { narrowest: Length },
    /// The piece alone, within the usable area.
    Plain,
}

pub(super) fn can_free(cutting: &Cutting, stock: &Stock, (length, width): (Length, Length), layouts: Layouts) -> bool {
    let (usable, trim) = (stock.usable(), stock.trim);
    let span = |piece: Length, usable: Length, trim: Length| Span {
        piece: (piece + cutting.kerf).0,
        usable: (usable + cutting.kerf).0,
        trim: trim.0,
    };
    let spans =
        [span(length, usable.length, trim.left.max(trim.right)), span(width, usable.width, trim.bottom.max(trim.top))];
    let limits = Limits { rules: Rules::of(cutting), kerf: cutting.kerf, layouts };
    limits.rules.first_axes().iter().any(|&axis| limits.allow(&spans[axis], 1) && limits.allow(&spans[1 - axis], 2))
}

struct Limits {
    rules: Rules,
    kerf: Length,
    layouts: Layouts,
}

impl Limits {
    /// The least that a stage must take off a strip, with `beyond` more past the strip's edge.
    fn least_cut(&self, stage: &Stage, beyond: i64) -> i64 {
        match self.layouts {
            Layouts::Any { narrowest } => (stage.least_waste - beyond).min((narrowest + self.kerf).0).max(stage.trim),
            Layouts::Plain => stage.least_spare(),
        }
    }

    /// Whether the stages `first`, `first` + 2 and so on can take the sheet down to the piece.
    fn allow(&self, span: &Span, first: u32) -> bool {
        let stages: Vec<_> = (first..=self.rules.limited_stages() + 2).step_by(2).collect();
        let mut breadths = vec![span.piece..=span.piece];
        for &number in stages.iter().rev() {
            let stage = self.rules.stage(number);
            let within =
                |range: RangeInclusive<i64>| stage.narrowest.max(*range.start())..=stage.broadest.min(*range.end());
            breadths = breadths.into_iter().map(within).filter(|range| !range.is_empty()).collect();
            let Some(least) = breadths.iter().map(|range| *range.start()).min() else { return false };
            if number <= self.rules.last_stage() {
                breadths.push(least + self.least_cut(stage, 0)..=Need::NEVER);
                // Against the sheet's edge, the trim falls off with the waste.
                if least + self.least_cut(stage, span.trim) <= span.usable {
                    breadths.push(span.usable..=span.usable);
                }
            }
        }
        breadths.iter().any(|range| range.contains(&span.usable))
    }
}
