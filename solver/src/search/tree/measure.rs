//! What follows from a tree's shape: its links and sizes, and then its rooms and free areas.

use super::{Node, Size, Tree, UNCHECKED, visit};
use crate::tolerance;
use std::hint::select_unpredictable;

impl Tree {
    /// Works out all links and sizes from the depths and the pieces' sizes. Most edits mend them in place instead.
    pub(super) fn link(&mut self) {
        visit(self.nodes.len());
        self.unmeasured = Some(0);
        let nodes = &mut self.nodes[..];
        for index in 0..nodes.len() {
            let mut parent = index.saturating_sub(1);
            while parent > 0 && nodes[parent].depth >= nodes[index].depth {
                parent = nodes[parent].parent as usize;
            }
            let node = &mut nodes[index];
            node.parent = parent as u32;
            node.end = index as u32 + 1;
            node.finding = UNCHECKED;
            if !node.is_piece() {
                node.size = Size::default();
            }
        }
        for index in (1..nodes.len()).rev() {
            let Node { size, parent, end, .. } = nodes[index];
            let parent = &mut nodes[parent as usize];
            parent.size = parent.size.with(size);
            parent.end = parent.end.max(end);
        }
        self.may_have_lone_slab = nodes[1..].array_windows().any(|[row, first]| row.end == first.end);
    }

    /// Mends the links after `change` nodes came or went below `parent`. The nodes from `later` on have moved by that.
    #[inline]
    pub(super) fn shift_links(&mut self, parent: usize, later: usize, change: i32) {
        self.unmeasured = Some(0);
        for node in &mut self.nodes[later..] {
            node.end = node.end.wrapping_add_signed(change);
            // Their parents lie either on the path to the root, or among themselves.
            let has_moved = node.parent as usize > parent;
            node.parent = node.parent.wrapping_add_signed(if has_moved { change } else { 0 });
        }
        let mut index = parent;
        loop {
            let node = &mut self.nodes[index];
            node.end = node.end.wrapping_add_signed(change);
            node.finding = UNCHECKED;
            if index == 0 {
                return;
            }
            index = node.parent as usize;
        }
    }

    /// Mends the sizes from this row up, after one of its children has shrunk or gone.
    pub(super) fn shrink(&mut self, mut index: usize) {
        loop {
            let size = self.size_of_children(index);
            if std::mem::replace(&mut self.nodes[index].size, size) == size || index == 0 {
                return;
            }
            index = self.nodes[index].parent as usize;
        }
    }

    /// Gives a node a larger size, and mends those above it. Returns the first that keeps its size, or the root.
    #[inline]
    pub(super) fn enlarge(&mut self, mut index: usize, mut size: Size) -> usize {
        loop {
            let old = std::mem::replace(&mut self.nodes[index].size, size);
            if old == size || index == 0 {
                return index;
            }
            index = self.nodes[index].parent as usize;
            size = self.nodes[index].size.with(Size { across: size.across - old.across, ..size });
        }
    }

    fn size_of_children(&self, row: usize) -> Size {
        self.children(row).map(|child| self.nodes[child].size).fold(Size::default(), Size::with)
    }

    /// Whether each row's links and size are what its children make them.
    pub(super) fn is_linked(&self) -> bool {
        let is_sound = |(index, node): (usize, &Node)| {
            let is_child = |child: &Node| child.parent as usize == index && child.depth == node.depth + 1;
            let last = self.children(index).last().map_or(index as u32 + 1, |child| self.nodes[child].end);
            let is_sized = node.is_piece() || node.size == self.size_of_children(index);
            is_sized && last == node.end && self.children(index).all(|child| is_child(&self.nodes[child]))
        };
        self.nodes[0].end as usize == self.nodes.len() && self.nodes.iter().enumerate().all(is_sound)
    }

    /// The free rectangle that a node leaves in its own slab.
    #[inline]
    pub(super) fn gap(&self, index: usize) -> Size {
        let Node { size, parent, .. } = self.nodes[index];
        let sheet = Size::of(self.sheet, self.root_axis);
        match (index, parent as usize) {
            (0, _) => Size { along: sheet.along - size.along, ..sheet },
            (_, 0) => Size { along: sheet.across - size.along, ..size },
            (_, parent) => Size { along: self.nodes[parent].size.across - size.along, ..size },
        }
    }

    /// Works out the rooms and free areas, if an edit has changed them.
    #[inline]
    pub(super) fn measure(&mut self) {
        match self.unmeasured.take() {
            Some(top) if self.may_bridge() => self.measure_below::<true>(top),
            Some(top) => self.measure_below::<false>(top),
            None => {}
        }
    }

    /// This is the hottest loop of the search, so it has no branch that depends on the layout.
    fn measure_below<const MAY_BRIDGE: bool>(&mut self, top: usize) {
        debug_assert!(self.is_linked());
        visit(self.span(top));
        let stages = self.stages;
        let free_area = |node: &Node| {
            // A bridge may use all of a row's room but that of its slabs, which the loop takes off.
            let taken = select_unpredictable(MAY_BRIDGE && !node.is_piece(), 0, node.size.along);
            let free = (node.room.along - taken) as f32 * node.room.across as f32 * (1.0 + tolerance::FREE_AREA);
            select_unpredictable(MAY_BRIDGE || node.depth < stages, free, 0.0)
        };
        let nodes = &mut self.nodes[..];
        nodes[0].room = Size::of(self.sheet, self.root_axis);
        nodes[top].free = free_area(&nodes[top]);
        for index in top + 1..nodes[top].end as usize {
            let Node { size, parent, .. } = nodes[index];
            let above = &mut nodes[parent as usize];
            let room = Size { along: above.room.across, across: above.room.along - above.size.along + size.across };
            if MAY_BRIDGE {
                above.free -= size.along as f32 * size.across as f32;
            }
            nodes[index].room = room;
            nodes[index].free = free_area(&nodes[index]);
        }
        // Floats that are not negative have the order of their bits.
        let most = nodes.iter().map(|node| node.free.to_bits().cast_signed()).fold(0, i32::max);
        self.free = f32::from_bits(most.cast_unsigned());
    }
}
