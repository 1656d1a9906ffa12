//! Whether the saw would accept a tree on a clean sheet under strip and waste limits. It pads the slabs as `saw::laying`
//! does, but sorts and builds nothing. A test holds it to the saw's own answer.

use super::{Node, Size, Tree, UNCHECKED, visit};
use crate::geometry::{Axis, other};
use crate::problem::Problem;
use crate::saw::{Limits, Need};
use std::cell::RefCell;
use std::iter::once;
use std::ops::Range;

thread_local! {
    /// Kept between calls, so that a move allocates nothing.
    static NEEDS: RefCell<Vec<Need>> = const { RefCell::new(Vec::new()) };
}

enum Obstacle {
    Refused,
    /// The answer depends on the order in which the saw lays the slabs.
    Unsure,
}

impl Tree {
    /// None if only the saw can tell.
    pub(super) fn keeps_limits(&mut self, problem: &Problem) -> Option<bool> {
        let limits = problem.rules.limits.as_deref()?;
        // Stage 1 parts the root's row or, where it may run the other way, takes all of that as one strip.
        for root_stage in 0..=u32::from(self.may_turn) {
            let laid = NEEDS.with_borrow_mut(|needs| {
                needs.resize(self.nodes.len(), Need { tight: 0, loose: 0 });
                let by_strips = if root_stage == 0 { self.strip_by_strip(problem, limits, needs) } else { None };
                by_strips.unwrap_or_else(|| Padding { tree: self, problem, limits, needs }.sheet(root_stage))
            });
            match laid {
                Ok(()) => return Some(true),
                Err(Obstacle::Unsure) => return None,
                Err(Obstacle::Refused) => {}
            }
        }
        // The saw also tries a lone strip without the stage that cuts it.
        self.children(0).nth(1).map(|_| false)
    }

    /// Looks only into the strips that have changed. None if the strips fill the sheet or nearly, and so bear on each
    /// other.
    fn strip_by_strip(
        &mut self,
        problem: &Problem,
        limits: &Limits,
        needs: &mut [Need],
    ) -> Option<Result<(), Obstacle>> {
        let mut spare = problem.stock[self.stock].size[self.root_axis];
        let mut verdict = Ok(());
        let mut strip = 1;
        while let Some(&node) = self.nodes.get(strip) {
            let mut thickness = node.size.across + i64::from(node.padding);
            if node.padding == UNCHECKED && self.needs_no_padding(strip, problem, limits) {
                thickness = node.size.across;
                self.nodes[strip].padding = 0;
            } else if node.padding == UNCHECKED {
                let laid = Padding { tree: self, problem, limits, needs }.strip(strip);
                thickness = needs[strip].tight;
                if laid.is_ok() {
                    self.nodes[strip].padding = (thickness - node.size.across).try_into().unwrap_or(UNCHECKED);
                }
                verdict = verdict.and(laid);
            }
            spare = spare.saturating_sub(thickness);
            strip = node.end as usize;
        }
        (spare != 0 && !limits.is_sliver(spare)).then(|| require(spare > 0).and(verdict))
    }

    /// Whether a strip keeps the limits just as it lies, which most do.
    fn needs_no_padding(&self, strip: usize, problem: &Problem, limits: &Limits) -> bool {
        let last_stage = problem.rules.last_stage();
        let sheet = problem.stock[self.stock].size[other(self.root_axis)];
        let nodes = &self.nodes[strip..self.nodes[strip].end as usize];
        visit(nodes.len());
        nodes.iter().all(|node| {
            let Node { size, depth, parent, .. } = *node;
            let gap = if parent == 0 { sheet } else { self.nodes[parent as usize].size.across } - size.along;
            let keeps_gap = (gap == 0) | (gap >= limits.least_waste) & (depth < last_stage);
            // A later stage makes no cut, and so leaves the piece itself as its strip.
            let last_limited =
                if node.is_piece() { limits.limited_stages() } else { depth.min(limits.limited_stages()) };
            let side = |stage: u32| if (stage - depth).is_multiple_of(2) { size.across } else { size.along };
            keeps_gap && (depth..=last_limited).all(|stage| limits.strip(stage).contains(&side(stage)))
        })
    }
}

#[derive(Clone, Copy)]
struct Slab {
    node: usize,
    /// Its thickness is `across`.
    size: Size,
    need: Need,
}

/// What the cuts of one stage part into slabs.
#[derive(Clone, Copy)]
struct Room {
    stage: u32,
    axis: Axis,
    size: Size,
    /// Whether it may end at the sheet's edge, along its axis and across it.
    may_end_at_edge: [bool; 2],
}

struct Padding<'a> {
    tree: &'a Tree,
    problem: &'a Problem,
    limits: &'a Limits,
    /// By node: the thickness of its slab.
    needs: &'a mut [Need],
}

impl Padding<'_> {
    /// `root_stage` is that of the root as a slab, or 0 if it is the sheet.
    fn sheet(mut self, root_stage: u32) -> Result<(), Obstacle> {
        let tree = self.tree;
        self.find_needs(1 - root_stage as usize..tree.nodes.len(), root_stage);
        let axis = tree.axis(root_stage);
        let size = Size::of(self.problem.stock[tree.stock].size, axis);
        let room = Room { stage: 1, axis, size, may_end_at_edge: [true; 2] };
        match root_stage {
            0 => self.row(tree.children(0).map(|child| self.slab(child)), room),
            _ => self.row(once(self.slab(0)), room),
        }
    }

    /// One strip at its least thickness, away from the sheet's far edge.
    fn strip(mut self, index: usize) -> Result<(), Obstacle> {
        let tree = self.tree;
        self.find_needs(index..tree.nodes[index].end as usize, 0);
        let strip = self.slab(index);
        require(self.limits.strip(1).contains(&strip.need.tight))?;
        let axis = tree.axis(1);
        let size = Size { along: self.problem.stock[tree.stock].size[axis], across: strip.need.tight };
        self.inside(strip, Room { stage: 2, axis, size, may_end_at_edge: [true, false] })
    }

    fn find_needs(&mut self, nodes: Range<usize>, root_stage: u32) {
        visit(nodes.len());
        for index in nodes.rev() {
            self.needs[index] = self.slab_need(index, self.tree.nodes[index].depth + root_stage);
        }
    }

    #[inline]
    fn slab(&self, node: usize) -> Slab {
        Slab { node, size: self.tree.nodes[node].size, need: self.needs[node] }
    }

    #[inline]
    fn slab_need(&self, index: usize, stage: u32) -> Need {
        let node = &self.tree.nodes[index];
        if node.is_piece() {
            return self.piece_need(node.size.across, stage);
        }
        let needs = self.tree.children(index).map(|child| self.row_need(child, stage + 2));
        needs.reduce(Need::and).expect("a row is not empty").at_least(*self.limits.strip(stage).start())
    }

    /// The length in which `stage` can part the node into its slabs.
    #[inline]
    fn row_need(&self, index: usize, stage: u32) -> Need {
        let node = &self.tree.nodes[index];
        if node.is_piece() {
            return self.lone_need(node.size.along, stage);
        }
        self.in_a_row(self.tree.children(index).map(|child| self.needs[child]), stage)
    }

    /// The slab that `stage` cuts around a piece this thick.
    #[inline]
    fn piece_need(&self, thickness: i64, stage: u32) -> Need {
        self.lone_need(thickness, stage + 2).at_least(*self.limits.strip(stage).start())
    }

    /// The length from which `stage` can take a piece this long.
    #[inline]
    fn lone_need(&self, length: i64, stage: u32) -> Need {
        if stage > self.limits.limited_stages() {
            return Need { tight: length, loose: (length + self.least_spare(stage)).min(Need::NEVER) };
        }
        self.in_a_row(once(self.piece_need(length, stage)), stage)
    }

    #[inline]
    fn in_a_row(&self, slabs: impl Iterator<Item = Need>, stage: u32) -> Need {
        let mut tight = 0;
        let mut least_spare = self.least_spare(stage);
        for need in slabs {
            tight = (tight + need.tight).min(Need::NEVER);
            least_spare = least_spare.min(need.loose - need.tight);
        }
        Need { tight, loose: (tight + least_spare).min(Need::NEVER) }
    }

    #[inline]
    fn least_spare(&self, stage: u32) -> i64 {
        if stage <= self.problem.rules.last_stage() { self.limits.least_waste } else { Need::NEVER }
    }

    fn row(&self, slabs: impl Iterator<Item = Slab> + Clone, room: Room) -> Result<(), Obstacle> {
        let rules = &self.problem.rules;
        let mut count = 0;
        let mut spare = room.size.along;
        for slab in slabs.clone() {
            count += 1;
            spare = spare.saturating_sub(slab.need.tight);
        }
        require(spare >= 0)?;
        let absorber = if self.limits.is_sliver(spare) { self.absorber(slabs.clone(), spare, room)? } else { None };
        let is_full = spare == 0 || absorber.is_some();
        require(if count > 1 { room.stage <= rules.stages } else { is_full || room.stage <= rules.last_stage() })?;
        let strip = self.limits.strip(room.stage);
        let [along, across] = room.may_end_at_edge;
        for slab in slabs {
            let thickness = slab.need.tight + if absorber == Some(slab.node) { spare } else { 0 };
            require(strip.contains(&thickness))?;
            let size = Size { along: room.size.across, across: thickness };
            let may_end_at_edge = [across, along && is_full];
            self.inside(slab, Room { stage: room.stage + 1, axis: other(room.axis), size, may_end_at_edge })?;
        }
        Ok(())
    }

    #[inline]
    fn inside(&self, slab: Slab, room: Room) -> Result<(), Obstacle> {
        if !self.tree.nodes[slab.node].is_piece() {
            return self.row(self.tree.children(slab.node).map(|child| self.slab(child)), room);
        }
        let spare = room.size.along - slab.size.along;
        let is_past_limits = room.stage > self.limits.limited_stages();
        // The usual case: at most one more cut frees the piece.
        if is_past_limits && room.size.across == slab.size.across && spare >= 0 && !self.limits.is_sliver(spare) {
            return require(spare == 0 || room.stage <= self.problem.rules.last_stage());
        }
        if room.size != slab.size {
            let need = self.piece_need(slab.size.along, room.stage);
            return self.row(once(Slab { size: slab.size.turned(), need, ..slab }), room);
        }
        // A later stage makes no cut, and so leaves the piece itself as its strip.
        let sides = [slab.size.along, slab.size.across].into_iter().cycle();
        let mut later = (room.stage..=self.limits.limited_stages()).zip(sides);
        require(later.all(|(stage, side)| self.limits.strip(stage).contains(&side)))
    }

    /// The node whose slab is broadened by this sliver. None if the sliver falls off with a trim.
    fn absorber(
        &self,
        slabs: impl Iterator<Item = Slab> + Clone,
        sliver: i64,
        room: Room,
    ) -> Result<Option<usize>, Obstacle> {
        let trim = self.problem.stock[self.tree.stock].sheet.far_trim[room.axis];
        if room.may_end_at_edge[0] && !self.limits.is_sliver(sliver + trim / self.problem.saw.grid) {
            // Only the first two stages span the sheet for certain.
            return if room.stage <= 2 { Ok(None) } else { Err(Obstacle::Unsure) };
        }
        let is_piece = |slab: &Slab| self.tree.nodes[slab.node].is_piece();
        let is_lone_piece = slabs.clone().count() == 1 && slabs.clone().all(|slab| is_piece(&slab));
        require(!is_lone_piece || room.stage <= self.limits.limited_stages())?;
        let thickest = *self.limits.strip(room.stage).end();
        let mut able = slabs.filter(|slab| (slab.need.loose..=thickest).contains(&(slab.need.tight + sliver)));
        let rank = |slab: &Slab| (slab.need.tight, slab.size.along);
        let thinnest = able.clone().min_by_key(rank).ok_or(Obstacle::Refused)?;
        let is_twin = |slab: &Slab| is_piece(slab) && is_piece(&thinnest) && slab.size == thinnest.size;
        let is_rival = |slab: Slab| slab.node != thinnest.node && rank(&slab) == rank(&thinnest) && !is_twin(&slab);
        if able.any(is_rival) { Err(Obstacle::Unsure) } else { Ok(Some(thinnest.node)) }
    }
}

#[inline]
fn require(holds: bool) -> Result<(), Obstacle> {
    if holds { Ok(()) } else { Err(Obstacle::Refused) }
}
