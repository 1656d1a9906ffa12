//! Where a piece can go in a tree.
//!
//! It goes at the end of a row, or it *bridges* several short slabs of one, which then become a row of their own:
//!
//! ```text
//! ┌───┬───────────┐
//! │   │   piece   │
//! │ a ├─────┬─────┤
//! │   │  b  │  c  │
//! └───┴─────┴─────┘
//! ```

use super::{Node, Size, Style, Tree, scan};
use crate::geometry::{X, Y};
use crate::problem::Item;
use offcut_model::stages::Rules;

#[derive(Clone, Copy)]
pub struct Place {
    /// In the tree's merit.
    pub change: f32,
    pub(super) node: usize,
    /// The piece, by the node's axis.
    pub(super) size: Size,
    pub(super) bridges: bool,
}

impl Tree {
    /// A bridge takes two more stages, and moves slabs that limits or defects may hold in their place.
    #[inline]
    pub(super) fn may_bridge(&self) -> bool {
        self.stages == Rules::UNLIMITED && !self.has_obstacles
    }

    /// Calls `each` with every place that has room for a piece of the item, obstacles aside.
    #[inline]
    pub fn places(&mut self, item: &Item, style: &Style, each: impl FnMut(Place)) {
        self.measure();
        let least_free = item.size[X] as f32 * item.size[Y] as f32;
        if self.free >= least_free {
            self.places_with(least_free, item, style, each);
        }
    }

    fn places_with(&self, least_free: f32, item: &Item, style: &Style, mut each: impl FnMut(Place)) {
        scan(self.nodes.len());
        let may_turn = item.may_rotate && item.size[X] != item.size[Y];
        for (index, node) in self.nodes.iter().enumerate().filter(|(_, node)| node.free >= least_free) {
            let size = Size::of(item.size, self.axis(node.depth));
            self.places_at(index, size, style, &mut each);
            if may_turn {
                self.places_at(index, size.turned(), style, &mut each);
            }
        }
    }

    #[inline(always)]
    fn places_at(&self, index: usize, size: Size, style: &Style, each: &mut impl FnMut(Place)) {
        let node = &self.nodes[index];
        let slack = node.room.along - node.size.along;
        let can_be_freed = || !self.is_exact || node.depth + 1 < self.stages || size.across == self.breadth(index);
        if size.fits(Size { along: slack, ..node.room }) && can_be_freed() {
            each(Place { change: self.merit_change(style, index, size, 0), node: index, size, bridges: false });
        }
        if self.may_bridge()
            && !node.is_piece() & size.fits(node.room)
            && let Some(change) = self.bridging_change(style, index, size)
        {
            each(Place { change, node: index, size, bridges: true });
        }
    }

    /// The slabs of a row that a piece would bridge: the first that leave room for it, until they are as long as it is.
    #[inline]
    pub(super) fn bridged(&self, row: usize, piece: Size) -> impl Iterator<Item = usize> + Clone {
        let longest = Size { along: self.nodes[row].room.across - piece.across, across: piece.along - 1 };
        let mut thickness = 0;
        self.children(row).filter(move |&child| {
            let size = self.nodes[child].size;
            let is_bridged = size.fits(longest) & (thickness < piece.along);
            thickness += size.across * i64::from(is_bridged);
            is_bridged
        })
    }

    fn bridging_change(&self, style: &Style, row: usize, piece: Size) -> Option<f32> {
        let slabs = self.bridged(row, piece).map(|child| self.nodes[child].size);
        let (below, count) = slabs.clone().fold((Size::default(), 0), |(all, count), slab| (all.with(slab), count + 1));
        let slack = self.nodes[row].room.along - self.nodes[row].size.along;
        if count < 2 || piece.along > below.along + slack {
            return None;
        }
        let whole = Size { along: below.along.max(piece.along), across: below.across + piece.across };
        // The change above counts their gaps as if they stayed in the row.
        let breadth = self.breadth(row).max(whole.across);
        let gap_change = |slab: Size| {
            style.gap_merit(slab.across, below.across - slab.along) - style.gap_merit(slab.across, breadth - slab.along)
        };
        let within = style.gap_merit(whole.along - piece.along, piece.across)
            + style.gap_merit(whole.along - below.along, below.across)
            + slabs.map(gap_change).sum::<f32>();
        Some(within + self.merit_change(style, row, whole, below.along))
    }

    /// The nodes in whose place a piece of the item would fit, each with the area that would then be free.
    pub fn roomy_nodes(&mut self, item: &Item) -> impl Iterator<Item = (usize, f64)> {
        self.measure();
        scan(self.nodes.len());
        let area = item.area();
        let sizes = [0, 1].map(|depth| Size::of(item.size, self.axis(depth)));
        let may_turn = item.may_rotate;
        let is_roomy = move |node: &Node| {
            let size = sizes[node.depth as usize % 2];
            let fits = size.fits(node.room) | may_turn & size.turned().fits(node.room);
            // To take out its like would change nothing.
            fits && !(node.is_piece() && node.size.area() == area)
        };
        self.nodes.iter().enumerate().filter(move |(_, node)| is_roomy(node)).map(|(at, node)| (at, node.room.area()))
    }
}
