//! Whether the saw would accept a tree on a clean sheet under strip and waste limits. It pads the slabs as `saw::laying`
//! does, but sorts and builds nothing. A test holds it to the saw's own answer.
//!
//! A slab that gets what it needs can always be laid out inside. So only the rows that span the sheet are checked.

use super::{Tree, UNCHECKED, visit};
use crate::geometry::{Axis, other};
use crate::problem::{Problem, StockType};
use crate::saw::{Limits, Need};

impl Tree {
    /// None if only the saw can tell.
    pub(super) fn keeps_limits(&mut self, problem: &Problem) -> Option<bool> {
        let mut padding = Padding::new(problem, self.stock)?;
        let is_laid = self.fits_in_strips(&mut padding)? || self.may_turn && self.fits_as_one_strip(&mut padding)?;
        // Where the first cut may turn, the saw also tries a lone strip without the stage that cuts it.
        (is_laid || !self.may_turn || self.children(0).nth(1).is_some()).then_some(is_laid)
    }

    /// With the root's slabs as the strips. It looks only into those that have changed.
    fn fits_in_strips(&mut self, padding: &mut Padding) -> Option<bool> {
        let mut spare = padding.stock.size[self.root_axis];
        let mut strip = 1;
        while strip < self.nodes.len() {
            let node = &self.nodes[strip];
            let mut thickness = node.size.across + i64::from(node.finding);
            if node.finding == UNCHECKED {
                let needs = padding.needs(self, strip, 1);
                thickness = needs.thickness.tight;
                if !padding.is_strip(needs, other(self.root_axis))? {
                    return Some(false);
                }
                self.nodes[strip].finding = (thickness - node.size.across).try_into().unwrap_or(UNCHECKED);
            }
            spare = spare.saturating_sub(thickness);
            strip = self.nodes[strip].end as usize;
        }
        if spare < 0 || padding.falls_off(spare, self.root_axis) {
            return Some(spare >= 0);
        }
        Some(self.children(0).any(|strip| {
            let need = padding.needs(self, strip, 1).thickness;
            padding.takes_sliver(need, spare)
        }))
    }

    /// With the first cut the other way, which takes the whole root as one strip.
    fn fits_as_one_strip(&self, padding: &mut Padding) -> Option<bool> {
        if self.nodes.iter().any(|node| node.depth >= self.stages) {
            return Some(false);
        }
        let axis = other(self.root_axis);
        padding.leeway = i64::MAX;
        let needs = padding.needs(self, 0, 1);
        let spare = padding.stock.size[axis] - needs.thickness.tight;
        let fits = spare >= 0 && (padding.falls_off(spare, axis) || padding.takes_sliver(needs.thickness, spare));
        Some(fits && padding.is_strip(needs, self.root_axis)?)
    }
}

/// The room that a slab takes with its padding.
#[derive(Clone, Copy)]
struct Needs {
    thickness: Need,
    /// In which the next stage can part it.
    length: Need,
}

struct Padding<'a> {
    limits: &'a Limits,
    stock: &'a StockType,
    grid: i64,
    last_stage: u32,
    /// The least by which a slab within a strip, of those seen so far, stays below the most for its stage.
    leeway: i64,
}

impl<'a> Padding<'a> {
    fn new(problem: &'a Problem, stock: usize) -> Option<Self> {
        Some(Padding {
            limits: problem.rules.limits.as_deref()?,
            stock: &problem.stock[stock],
            grid: problem.saw.grid,
            last_stage: problem.rules.last_stage(),
            leeway: i64::MAX,
        })
    }

    /// Whether a slab can be a strip that runs along this axis. None if that depends on which slabs take the slivers.
    fn is_strip(&self, needs: Needs, axis: Axis) -> Option<bool> {
        let room = self.stock.size[axis];
        let spare = room - needs.length.tight;
        let may_be_cut = || spare > 0 && self.last_stage > 1 && self.falls_off(spare, axis);
        let fits = spare == 0 || room >= needs.length.loose || may_be_cut();
        if !fits || self.leeway < 0 || needs.thickness.tight > *self.limits.strip(1).end() {
            return Some(false);
        }
        (self.leeway >= self.limits.least_waste).then_some(true)
    }

    /// Whether this much to spare at the sheet's far edge is no sliver, by itself or with the trim.
    fn falls_off(&self, spare: i64, axis: Axis) -> bool {
        !self.limits.is_sliver(spare) || !self.limits.is_sliver(spare + self.stock.sheet.far_trim[axis] / self.grid)
    }

    fn takes_sliver(&self, strip: Need, sliver: i64) -> bool {
        (strip.loose..=*self.limits.strip(1).end()).contains(&(strip.tight + sliver))
    }

    /// Of a node whose slab `stage` cuts.
    #[inline(always)]
    fn needs(&mut self, tree: &Tree, index: usize, stage: u32) -> Needs {
        visit(1);
        let node = &tree.nodes[index];
        if !node.is_piece() {
            return self.needs_of_row(tree, index, stage);
        }
        let content = self.lone_need(node.size.across, stage + 2);
        Needs { thickness: self.slab_need(content, stage), length: self.lone_need(node.size.along, stage + 1) }
    }

    fn needs_of_row(&mut self, tree: &Tree, row: usize, stage: u32) -> Needs {
        let mut content = Need { tight: 0, loose: 0 };
        let mut tight = 0;
        let mut least_spare = self.least_spare(stage + 1);
        for child in tree.children(row) {
            let Needs { thickness, length } = self.needs(tree, child, stage + 1);
            content = content.and(length);
            tight = (tight + thickness.tight).min(Need::NEVER);
            least_spare = least_spare.min(thickness.loose - thickness.tight);
        }
        let length = Need { tight, loose: (tight + least_spare).min(Need::NEVER) };
        Needs { thickness: self.slab_need(content, stage), length }
    }

    /// The thickness of the slab that `stage` cuts around this content.
    #[inline(always)]
    fn slab_need(&mut self, content: Need, stage: u32) -> Need {
        let Some(strip) = self.limits.strips.get(stage as usize - 1) else { return content };
        let need = content.at_least(*strip.start());
        if stage > 1 {
            self.leeway = self.leeway.min(strip.end() - need.tight);
        }
        need
    }

    /// The length from which `stage` can take a piece this long.
    #[inline(always)]
    fn lone_need(&mut self, length: i64, stage: u32) -> Need {
        if stage > self.limits.limited_stages() {
            return Need { tight: length, loose: (length + self.least_spare(stage)).min(Need::NEVER) };
        }
        self.limited_lone_need(length, stage)
    }

    fn limited_lone_need(&mut self, length: i64, stage: u32) -> Need {
        let content = self.lone_need(length, stage + 2);
        let Need { tight, loose } = self.slab_need(content, stage);
        Need { tight, loose: loose.min(tight + self.least_spare(stage)) }
    }

    #[inline]
    fn least_spare(&self, stage: u32) -> i64 {
        if stage <= self.last_stage { self.limits.least_waste } else { Need::NEVER }
    }
}
