//! Whether the strip and waste limits let any layout free a piece of a given size.
//!
//! The two directions do not bear on each other. For each, this works outwards from the piece, stage by stage, and
//! keeps the breadths that the strip around it may have.

use crate::model::job::{Cutting, FirstCut, Stock};
use crate::model::length::Length;
use std::ops::RangeInclusive;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rule {
    MinStrip,
    MaxStrip,
    MinWaste,
}

impl Rule {
    pub const ALL: [Rule; 3] = [Rule::MinStrip, Rule::MaxStrip, Rule::MinWaste];

    pub fn name(self) -> &'static str {
        match self {
            Rule::MinStrip => "cutting.min_strip",
            Rule::MaxStrip => "cutting.max_strip",
            Rule::MinWaste => "cutting.min_waste",
        }
    }

    pub fn is_set(self, cutting: &Cutting) -> bool {
        match self {
            Rule::MinStrip => !cutting.min_strip.is_empty(),
            Rule::MaxStrip => !cutting.max_strip.is_empty(),
            Rule::MinWaste => !cutting.min_waste.is_zero(),
        }
    }
}

/// One direction of a piece on a sheet.
struct Span {
    piece: Length,
    usable: Length,
    /// The larger trim, which may fall off with waste and so broaden it.
    trim: Length,
}

/// Which layouts count.
#[derive(Clone, Copy)]
pub(super) enum Layouts {
    /// Any: a trim may broaden waste, and a part as narrow as this may take the place of waste.
    Any { narrowest: Length },
    /// The piece alone, within the usable area.
    Plain,
}

/// Only `rules` count.
pub(super) fn can_free(
    cutting: &Cutting,
    stock: &Stock,
    (length, width): (Length, Length),
    rules: &[Rule],
    layouts: Layouts,
) -> bool {
    let usable = stock.usable();
    let cross = Span { piece: length, usable: usable.length, trim: stock.trim.left.max(stock.trim.right) };
    let rip = Span { piece: width, usable: usable.width, trim: stock.trim.bottom.max(stock.trim.top) };
    let limits = Limits { cutting, rules, layouts };
    let starts_with = |first: &Span, second: &Span| limits.allow(first, 1) && limits.allow(second, 2);
    cutting.first_cut != FirstCut::Cross && starts_with(&rip, &cross)
        || cutting.first_cut != FirstCut::Rip && starts_with(&cross, &rip)
}

struct Limits<'a> {
    cutting: &'a Cutting,
    rules: &'a [Rule],
    layouts: Layouts,
}

impl Limits<'_> {
    fn strip(&self, stage: usize) -> RangeInclusive<Length> {
        let least = self.cutting.min_strip.of_stage(stage).filter(|_| self.rules.contains(&Rule::MinStrip));
        let most = self.cutting.max_strip.of_stage(stage).filter(|_| self.rules.contains(&Rule::MaxStrip));
        least.unwrap_or_default()..=most.unwrap_or(Stock::ENDLESS)
    }

    /// The least that a cut must take off a strip, with `spare` more beyond the strip's edge.
    fn least_cut(&self, spare: Length) -> Length {
        if !self.rules.contains(&Rule::MinWaste) || self.cutting.min_waste.is_zero() {
            return Length::ZERO;
        }
        match self.layouts {
            Layouts::Any { narrowest } => self.cutting.kerf + (self.cutting.min_waste - spare).min(narrowest),
            Layouts::Plain => self.cutting.kerf + self.cutting.min_waste,
        }
    }

    /// Whether the stages `first`, `first` + 2 and so on can take the sheet down to the piece.
    fn allow(&self, span: &Span, first: usize) -> bool {
        let free_stages = if self.cutting.exact { 0 } else { 1 };
        let last_cut = self.cutting.stages.map_or(usize::MAX, |stages| stages as usize + free_stages);
        let stages: Vec<_> = (first..=self.cutting.limited_stages() + 2).step_by(2).collect();
        let mut breadths = vec![span.piece..=span.piece];
        for &stage in stages.iter().rev() {
            let strip = self.strip(stage);
            let within =
                |range: RangeInclusive<Length>| *range.start().max(strip.start())..=*range.end().min(strip.end());
            breadths = breadths.into_iter().map(within).filter(|range| !range.is_empty()).collect();
            let Some(least) = breadths.iter().map(|range| *range.start()).min() else { return false };
            if stage <= last_cut {
                breadths.push(least + self.least_cut(Length::ZERO)..=Stock::ENDLESS);
                // Against the sheet's edge, the trim falls off with the waste.
                if least + self.least_cut(span.trim) <= span.usable && least <= span.usable {
                    breadths.push(span.usable..=span.usable);
                }
            }
        }
        breadths.iter().any(|range| range.contains(&span.usable))
    }
}
