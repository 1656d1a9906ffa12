//! One sheet as the search in cutting order lays it: strip by strip, each strip row by row, and each row cell by cell.
//!
//! The sheet is turned so that strips and cells follow each other along X, and rows along Y. A strip or a row is only
//! as thick as its pieces need, and grows with them. The judge has the last word on every sheet.

use crate::geometry::{AXES, Axis, Defect, Pair, X, Y, oriented, other};
use crate::problem::Problem;
use std::ops::RangeInclusive;

/// The slab that a piece begins.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Opening {
    Cell,
    Row,
    Strip,
}

/// What is moved on to get past a defect, with waste before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Dodge {
    Nothing,
    /// Within its cell.
    Piece,
    Cell,
    Row,
    Strip,
}

#[derive(Clone, Copy)]
pub struct Way {
    pub opening: Opening,
    pub dodge: Dodge,
}

impl Opening {
    pub fn dodges(self) -> &'static [Dodge] {
        const ALL: [Dodge; 4] = [Dodge::Piece, Dodge::Cell, Dodge::Row, Dodge::Strip];
        &ALL[..self as usize + 2]
    }
}

/// A strip or a row that is still growing.
#[derive(Clone, Copy, Default)]
pub struct Slab {
    pub start: i64,
    pub end: i64,
    /// It can grow no further than this.
    pub most: i64,
    /// Some piece ends where it does, so a small growth would leave a sliver.
    is_flush: bool,
}

/// The edge of what is laid.
#[derive(Clone, Copy, Default)]
pub struct Front {
    pub strip: Slab,
    pub row: Slab,
    pub cell_end: i64,
}

impl Front {
    /// Whether all that lies behind this front lies behind the other too.
    pub fn is_within(&self, other: &Front) -> bool {
        let reach = |front: &Front, height: i64| match height {
            _ if height < front.row.start => front.strip.end,
            _ if height < front.row.end => front.cell_end,
            _ => front.strip.start,
        };
        let heights = [0, self.row.start, self.row.end, other.row.start, other.row.end];
        heights.into_iter().all(|height| reach(self, height) <= reach(other, height))
    }
}

/// What the last stages can still cut.
#[derive(Clone, Copy, PartialEq)]
enum Freedom {
    None,
    OneCut,
    /// Waste off one piece.
    Sizing,
    Any,
}

pub struct Board {
    pub stock: usize,
    /// The sheet's axis that is X here.
    pub axis: Axis,
    pub room: Pair,
    defects: Vec<Defect>,
    flaws: Vec<Flaw>,
    least_waste: i64,
    far_trim: Pair,
    /// For strips, rows, cells and the pieces in a cell.
    thicknesses: [RangeInclusive<i64>; 4],
    within_row: Freedom,
    within_cell: Freedom,
}

/// A defect that cuts must avoid.
struct Flaw {
    /// By the axis of a cut: it crosses the defect if its far side lies strictly between these.
    across: [(i64, i64); 2],
    /// By axis: a cut that runs along it meets the defect if it ends after the first and starts before the second.
    along: [(i64, i64); 2],
}

impl Board {
    pub fn new(problem: &Problem, stock: usize, axis: Axis) -> Board {
        let rules = &problem.rules;
        let sheet = &problem.stock[stock];
        let (grid, kerf) = (problem.saw.grid, problem.saw.kerf);
        let turned = |pair: Pair| [pair[axis], pair[other(axis)]];
        let in_steps = |low: i64, high: i64| (low.div_euclid(grid), (high + grid - 1).div_euclid(grid));
        let flaw = |defect: &Defect| {
            let (low, high) = (turned(defect.low), turned(defect.high));
            Flaw {
                across: AXES.map(|axis| in_steps(low[axis], high[axis] + kerf)),
                along: AXES.map(|axis| in_steps(low[axis] + kerf, high[axis])),
            }
        };
        let freedom = |stage: u32| match stage {
            _ if stage <= rules.stages => Freedom::Any,
            _ if stage > rules.last_stage() => Freedom::None,
            _ if rules.single_last_cut => Freedom::OneCut,
            _ => Freedom::Sizing,
        };
        Board {
            stock,
            axis,
            room: turned(sheet.size),
            defects: sheet.defects.iter().map(|one| Defect { low: turned(one.low), high: turned(one.high) }).collect(),
            flaws: sheet.sheet.flaws.iter().map(flaw).collect(),
            least_waste: rules.limits.as_ref().map_or(0, |limits| limits.least_waste),
            far_trim: turned(sheet.sheet.far_trim).map(|trim| trim / grid),
            thicknesses: [1, 2, 3, 4]
                .map(|stage| rules.limits.as_ref().map_or(0..=i64::MAX, |limits| limits.strip(stage))),
            within_row: freedom(3),
            within_cell: freedom(4),
        }
    }

    pub fn is_clean(&self) -> bool {
        self.defects.is_empty() && self.flaws.is_empty()
    }

    /// Whether a piece would lie on a defect, if nothing were moved on.
    pub fn meets_defect(&self, front: &Front, opening: Opening, size: Pair) -> bool {
        let at = match opening {
            Opening::Cell => [front.cell_end, front.row.start],
            Opening::Row => [front.strip.start, front.row.end],
            Opening::Strip => [front.strip.end, 0],
        };
        self.defects.iter().any(|defect| defect.spoils(at, size))
    }

    /// Whether a cell may hold two pieces of one length.
    pub fn takes_pairs(&self) -> bool {
        matches!(self.within_cell, Freedom::OneCut | Freedom::Any)
    }

    /// The front after a piece, or a pair, of this size is laid, and where it then lies.
    #[inline]
    pub fn lay(&self, before: &Front, way: Way, size: Pair, is_pair: bool) -> Option<(Front, Pair)> {
        let mut front = *before;
        if way.opening == Opening::Strip {
            self.open_strip(&mut front, way.dodge, size);
        }
        if way.opening >= Opening::Row {
            self.open_row(&mut front, way.dodge, size);
        }
        let mut at = [front.cell_end, front.row.start];
        if way.dodge == Dodge::Cell {
            at[X] = self.past(X, at, size, (front.row.start, front.row.end.max(at[Y] + size[Y])));
            front.row.most = front.row.most.min(self.reach(X, at[X], front.row.start));
        } else if way.dodge == Dodge::Piece {
            at[Y] = self.past(Y, at, size, (at[X], at[X] + size[X])).max(front.row.end - size[Y]);
        }
        let end = [at[X] + size[X], at[Y] + size[Y]];
        let keeps_limits =
            self.thicknesses[2].contains(&size[X]) && (is_pair || self.thicknesses[3].contains(&size[Y]));
        if !keeps_limits || self.defects.iter().any(|defect| defect.spoils(at, size)) {
            return None;
        }
        let is_third_in_row = way.opening == Opening::Cell && way.dodge == Dodge::Cell;
        let shares_row = way.opening == Opening::Cell;
        let must_end_strip = ends_slab(self.within_row, at[X] > front.strip.start, shares_row, is_third_in_row)?;
        let is_raised = at[Y] > front.row.start;
        let must_end_row = ends_slab(self.within_cell, is_raised || is_pair, is_pair, is_raised && is_pair)?;
        if must_end_strip {
            front.strip.most = front.strip.most.min(end[X]);
        }
        if must_end_row {
            front.row.most = front.row.most.min(end[Y]);
        }
        front.cell_end = end[X];
        front.strip = self.grown(X, front.strip, end[X], (0, self.room[Y]))?;
        front.row.most = front.row.most.min(self.reach(X, end[X], front.row.start));
        front.row = self.grown(Y, front.row, end[Y], (front.strip.start, front.strip.end))?;
        let is_freed = end[Y] == front.row.end || self.crossed(Y, end[Y], (at[X], end[X])).is_none();
        is_freed.then_some((front, at))
    }

    fn open_strip(&self, front: &mut Front, dodge: Dodge, size: Pair) {
        let mut start = front.strip.end;
        if dodge == Dodge::Strip {
            start = self.past(X, [start, 0], size, (0, self.room[Y]));
        }
        *front = Front { strip: self.slab_from(X, start), ..Front::default() };
    }

    /// The cuts along the rows before grow with the strip.
    fn open_row(&self, front: &mut Front, dodge: Dodge, size: Pair) {
        let strip = &mut front.strip;
        let mut start = front.row.end;
        strip.most = strip.most.min(self.reach(Y, start, strip.start));
        if dodge == Dodge::Row {
            start = self.past(Y, [strip.start, start], size, (strip.start, strip.end.max(strip.start + size[X])));
            strip.most = strip.most.min(self.reach(Y, start, strip.start));
        }
        front.row = self.slab_from(Y, start);
        front.cell_end = strip.start;
    }

    fn slab_from(&self, axis: Axis, start: i64) -> Slab {
        let most = self.room[axis].min(start.saturating_add(*self.thicknesses[axis].end()));
        Slab { start, end: start, most, is_flush: false }
    }

    /// The slab with a piece that ends here. Its far cut runs over `span`.
    #[inline]
    fn grown(&self, axis: Axis, slab: Slab, piece_end: i64, span: (i64, i64)) -> Option<Slab> {
        let is_sliver = |waste: i64| 0 < waste && waste < self.least_waste;
        let mut end = slab.end.max(piece_end).max(slab.start + self.thicknesses[axis].start());
        loop {
            let before = end;
            if slab.is_flush && is_sliver(end - slab.end) {
                end = slab.end + self.least_waste;
            }
            if is_sliver(end - piece_end) {
                end = piece_end + self.least_waste;
            }
            if end < self.room[axis] && is_sliver(self.room[axis] - end + self.far_trim[axis]) {
                end = self.room[axis];
            }
            if let Some(flaw) = self.crossed(axis, end, span) {
                end = flaw.across[axis].1.min(self.room[axis]);
            }
            if end > slab.most {
                return None;
            }
            if end == before {
                return Some(Slab { end, is_flush: end == piece_end || slab.is_flush && end == slab.end, ..slab });
            }
        }
    }

    /// The flaws on the line of a cut. At the sheet's edges only trims are cut.
    #[inline]
    fn flaws_on(&self, axis: Axis, edge: i64) -> impl Iterator<Item = &Flaw> {
        let is_cut = 0 < edge && edge < self.room[axis];
        self.flaws.iter().filter(move |flaw| flaw.across[axis].0 < edge && edge < flaw.across[axis].1 && is_cut)
    }

    /// A cut that reaches the usable area's edge may run on through the trim.
    #[inline]
    fn crossed(&self, axis: Axis, edge: i64, (from, to): (i64, i64)) -> Option<&Flaw> {
        self.flaws_on(axis, edge).find(|flaw| {
            let (low, high) = flaw.along[other(axis)];
            (to > low || to == self.room[other(axis)]) && (from < high || from == 0)
        })
    }

    /// How far a cut at `edge` can run, starting at `from`.
    #[inline]
    fn reach(&self, axis: Axis, edge: i64, from: i64) -> i64 {
        let ahead = self.flaws_on(axis, edge).map(|flaw| flaw.along[other(axis)]).filter(|&(_, high)| from < high);
        ahead.map(|(low, _)| low).min().unwrap_or(i64::MAX)
    }

    /// The first place beyond `at` on this axis where the piece is clear, and so is the cut before it over `span`.
    fn past(&self, axis: Axis, mut at: Pair, size: Pair, span: (i64, i64)) -> i64 {
        at[axis] += self.least_waste.max(1);
        loop {
            if let Some(defect) = self.defects.iter().find(|defect| defect.spoils(at, size)) {
                at[axis] = defect.high[axis];
            } else if let Some(flaw) = self.crossed(axis, at[axis], span) {
                at[axis] = flaw.across[axis].1;
            } else {
                return at[axis];
            }
        }
    }

    /// A size on the sheet as it lies here, and back.
    #[inline]
    pub fn turned(&self, size: Pair) -> Pair {
        oriented(self.axis, size[X], size[Y])
    }
}

/// Whether a piece must end just where its slab does. None if the stage could not cut it free at all.
fn ends_slab(freedom: Freedom, has_cut_before: bool, shares_slab: bool, has_two_cuts_before: bool) -> Option<bool> {
    match freedom {
        Freedom::None => (!has_cut_before).then_some(true),
        Freedom::OneCut => (!has_two_cuts_before).then_some(has_cut_before),
        Freedom::Sizing => (!shares_slab).then_some(false),
        Freedom::Any => Some(false),
    }
}
