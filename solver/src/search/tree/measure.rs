//! What follows from a tree's shape: its links and sizes, and then its rooms, gaps and openings.

use super::{Node, Size, Tree, UNCHECKED, visit};
use crate::geometry::area;

impl Tree {
    /// Works out all links and sizes from the depths and the pieces' sizes. Most edits mend them in place instead.
    pub(super) fn link(&mut self) {
        visit(self.nodes.len());
        let nodes = &mut self.nodes[..];
        for index in 0..nodes.len() {
            let mut parent = index.saturating_sub(1);
            while parent > 0 && nodes[parent].depth >= nodes[index].depth {
                parent = nodes[parent].parent as usize;
            }
            let node = &mut nodes[index];
            node.parent = parent as u32;
            node.end = index as u32 + 1;
            node.padding = UNCHECKED;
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
            node.padding = UNCHECKED;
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

    /// Gives a node a larger size, and mends those above it.
    #[inline]
    pub(super) fn enlarge(&mut self, mut index: usize, mut size: Size) {
        loop {
            let old = std::mem::replace(&mut self.nodes[index].size, size);
            if old == size || index == 0 {
                return;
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

    /// Works out the rooms, gaps, openings and merit. This is the hottest loop of the search, so it has no branch that
    /// depends on the layout.
    pub fn measure(&mut self) {
        debug_assert!(self.is_linked());
        visit(self.nodes.len());
        let Tree { style, stages, root_axis, .. } = *self;
        let sheet = Size::of(self.sheet, root_axis);
        let rest = self.gap(0);
        self.openings.resize(self.nodes.len(), Default::default());
        let openings = &mut self.openings[..];
        let nodes = &mut self.nodes[..];
        let mut count = 0;
        let mut largest = 0.0;
        let mut note = |index: usize, depth: u32, opening: Size| {
            let is_open = (depth < stages) & (opening.along > 0);
            let opening = opening.on_sheet((root_axis + depth as usize) % 2);
            openings[count] = (opening, index as u32);
            count += usize::from(is_open);
            let free = area(opening) * f64::from(u8::from(is_open));
            largest = if free > largest { free } else { largest };
        };
        let mut merit = style.gap_merit(rest.along, rest.across);
        nodes[0].room = sheet;
        nodes[0].gap = merit;
        note(0, 0, rest);
        // The strips are as long as the sheet, whatever they hold.
        let extent = std::mem::replace(&mut nodes[0].size.across, sheet.across);
        for index in 1..nodes.len() {
            let Node { size, depth, parent, .. } = nodes[index];
            let above = &nodes[parent as usize];
            let room = Size { along: above.room.across, across: above.room.along - above.size.along + size.across };
            let gap = style.gap_merit(above.size.across - size.along, size.across);
            nodes[index].room = room;
            nodes[index].gap = gap;
            merit += gap;
            note(index, depth, Size { along: room.along - size.along, ..room });
        }
        nodes[0].size.across = extent;
        self.openings.truncate(count);
        self.largest_opening = largest;
        self.merit = merit;
        self.is_measured = true;
    }
}
