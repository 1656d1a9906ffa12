//! Whether the saw would accept a tree on a clean sheet under limits. It asks the table of stages what `saw::laying`
//! does, but sorts and builds nothing. A test holds it to the saw's own answer.
//!
//! A slab that gets what it needs can always be laid out inside. So only the rows that span the sheet are fitted.

use super::{Place, Tree, UNCHECKED, visit};
use crate::geometry::{Axis, other};
use crate::problem::{Problem, StockType};
use offcut_model::stages::{Need, Room, Rules, Slabs, Stage};

impl Tree {
    /// None if only the saw can tell.
    pub(super) fn keeps_limits(&mut self, problem: &Problem) -> Option<bool> {
        let mut padding = Padding::new(problem, self.stock);
        let is_laid = self.fits_in_strips(&mut padding)? || self.may_turn && self.fits_as_one_strip(&mut padding)?;
        // Where the first cut may turn, the saw also tries a lone strip without the stage that cuts it.
        (is_laid || !self.may_turn || self.children(0).nth(1).is_some()).then_some(is_laid)
    }

    /// Whether the row of this place may have one more slab.
    pub fn has_strip_left(&self, place: &Place, rules: &Rules) -> bool {
        let most = rules.stage(self.nodes[place.node].depth + 1).most_strips as usize;
        self.children(place.node).nth(most - 1).is_none()
    }

    /// With the root's slabs as the strips. It looks only into those that have changed.
    fn fits_in_strips(&mut self, padding: &mut Padding) -> Option<bool> {
        let mut strips = Slabs::NONE;
        let mut strip = 1;
        while strip < self.nodes.len() {
            let node = &self.nodes[strip];
            let mut thickness = node.size.across + i64::from(node.finding);
            if node.finding == UNCHECKED {
                let (need, row) = padding.strip(self, strip);
                thickness = need.tight;
                if !padding.is_strip(need, row, other(self.root_axis))? {
                    return Some(false);
                }
                self.nodes[strip].finding = (thickness - node.size.across).try_into().unwrap_or(UNCHECKED);
            }
            strips = strips.and(Need::exactly(thickness));
            strip = self.nodes[strip].end as usize;
        }
        let growth = padding.growth(Slabs { least_growth: 0, ..strips }, 1, self.root_axis);
        Some(growth.is_some_and(|growth| {
            growth == 0 || self.children(0).any(|strip| can_grow(padding.strip(self, strip).0, growth, padding.rules))
        }))
    }

    /// With the first cut the other way, which takes the whole root as one strip.
    fn fits_as_one_strip(&self, padding: &mut Padding) -> Option<bool> {
        if self.nodes.iter().any(|node| node.depth >= self.stages) {
            return Some(false);
        }
        padding.may_pass_broadest = false;
        let (need, row) = padding.strip(self, 0);
        let growth = padding.growth(Slabs::one(need), 1, other(self.root_axis));
        let fits = growth.is_some_and(|growth| growth == 0 || can_grow(need, growth, padding.rules));
        Some(fits && padding.is_strip(need, row, self.root_axis)?)
    }
}

fn can_grow(strip: Need, growth: i64, rules: &Rules) -> bool {
    (strip.loose..=rules.stage(1).broadest).contains(&(strip.tight + growth))
}

struct Padding<'a> {
    rules: &'a Rules,
    stock: &'a StockType,
    grid: i64,
    /// Some stage within a strip limits its slabs' breadth, and may have to broaden one.
    minds_broadest: bool,
    /// Some such slab, of those seen so far, is too near that limit to take every sliver.
    may_pass_broadest: bool,
}

impl<'a> Padding<'a> {
    fn new(problem: &'a Problem, stock: usize) -> Self {
        let rules = &problem.rules;
        let is_tight = |stage: &Stage| stage.broadest < i64::MAX && stage.least_spare() > 0;
        Padding {
            rules,
            stock: &problem.stock[stock],
            grid: problem.saw.grid,
            minds_broadest: rules.limited().iter().skip(1).any(is_tight),
            may_pass_broadest: false,
        }
    }

    /// What one of the slabs must take up, where they span the sheet along this axis. None if they do not fit.
    fn growth(&self, slabs: Slabs, stage: u32, axis: Axis) -> Option<i64> {
        let room =
            Room { breadth: self.stock.size[axis], strips: 0, beyond: self.stock.sheet.far_trim[axis] / self.grid };
        Some(self.rules.stage(stage).fit(slabs, room)?.growth)
    }

    /// Whether a slab can be a strip that runs along this axis. None if that depends on which slabs take the slivers.
    fn is_strip(&self, need: Need, row: Slabs, axis: Axis) -> Option<bool> {
        let fits = need.tight < Need::NEVER && self.growth(row, 2, axis).is_some();
        (!fits || !self.may_pass_broadest).then_some(fits)
    }

    /// The thickness of a node as a strip, and the slabs within it.
    #[inline(always)]
    fn strip(&mut self, tree: &Tree, index: usize) -> (Need, Slabs) {
        visit(1);
        let node = &tree.nodes[index];
        if !node.is_piece() {
            return self.row(tree, index, 1);
        }
        self.note_piece(node.size.across, 1);
        self.note_piece(node.size.along, 2);
        (self.rules.slab_for_piece(node.size.across, 1), Slabs::one(self.rules.slab_for_piece(node.size.along, 2)))
    }

    /// The thickness of the slab that `stage` cuts around a row, and that row's own slabs.
    fn row(&mut self, tree: &Tree, row: usize, stage: u32) -> (Need, Slabs) {
        let rules = self.rules;
        let mut content = Need::default();
        let mut slabs = Slabs::NONE;
        for child in tree.children(row) {
            visit(1);
            let node = &tree.nodes[child];
            let (thickness, length) = if node.is_piece() {
                self.note_piece(node.size.across, stage + 1);
                self.note_piece(node.size.along, stage + 2);
                (rules.slab_for_piece(node.size.across, stage + 1), rules.room_for_piece(node.size.along, stage + 2))
            } else {
                let (thickness, inner) = self.row(tree, child, stage + 1);
                self.note(thickness, stage + 1);
                (thickness, rules.stage(stage + 2).room_for(inner))
            };
            content = content.and(length);
            slabs = slabs.and(thickness);
        }
        (rules.stage(stage).slab_for(content), slabs)
    }

    #[inline(always)]
    fn note_piece(&mut self, size: i64, first_stage: u32) {
        if self.minds_broadest {
            for stage in (first_stage..=self.rules.limited_stages()).step_by(2).filter(|&stage| stage > 1) {
                self.note(self.rules.slab_for_piece(size, stage), stage);
            }
        }
    }

    #[inline(always)]
    fn note(&mut self, slab: Need, stage: u32) {
        let stage = self.rules.stage(stage);
        self.may_pass_broadest |= stage.broadest - slab.tight < stage.least_spare();
    }
}
