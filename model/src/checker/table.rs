//! The pieces on the saw's table, and what one cut does to them.

use crate::plan::{Cut, Direction};
use crate::{length::Length, rect::Rect};
use std::collections::BTreeMap;

/// Where something starts and ends.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub near: Length,
    pub far: Length,
}

impl Span {
    /// The rectangle's extent across cuts of `direction`.
    pub fn across(rect: &Rect, direction: Direction) -> Span {
        match direction {
            Direction::Rip => Span { near: rect.y, far: rect.top() },
            Direction::Cross => Span { near: rect.x, far: rect.right() },
        }
    }

    pub fn breadth(self) -> Length {
        self.far - self.near
    }

    /// The part of the rectangle that lies within this span.
    pub fn slice(self, rect: &Rect, direction: Direction) -> Rect {
        match direction {
            Direction::Rip => Rect { y: self.near, width: self.breadth(), ..*rect },
            Direction::Cross => Rect { x: self.near, length: self.breadth(), ..*rect },
        }
    }
}

pub(super) fn other(direction: Direction) -> Direction {
    if direction == Direction::Rip { Direction::Cross } else { Direction::Rip }
}

/// A piece, by the cut that would cross it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    is_rip: bool,
    from: Length,
    to: Length,
    near: Length,
}

/// The uncut pieces, each by the number that its owner gave it.
#[derive(Default)]
pub(super) struct Table {
    uncut: BTreeMap<Key, (usize, Rect)>,
}

impl Table {
    fn keys(rect: &Rect) -> [Key; 2] {
        [Direction::Rip, Direction::Cross].map(|direction| {
            let along = Span::across(rect, other(direction));
            let near = Span::across(rect, direction).near;
            Key { is_rip: direction == Direction::Rip, from: along.near, to: along.far, near }
        })
    }

    pub fn put(&mut self, number: usize, rect: Rect) {
        self.uncut.extend(Table::keys(&rect).map(|key| (key, (number, rect))));
    }

    /// Takes off the piece that the cut crosses from edge to edge.
    pub fn take(&mut self, cut: &Cut, kerf: Length) -> Option<usize> {
        let key = |near| Key { is_rip: cut.direction == Direction::Rip, from: cut.from, to: cut.to, near };
        let (_, &(number, rect)) = self.uncut.range(key(Length(i64::MIN))..key(cut.at + kerf)).next_back()?;
        let span = Span::across(&rect, cut.direction);
        [cut.at, cut.at + kerf].iter().find(|&&side| span.near < side && side < span.far)?;
        for key in Table::keys(&rect) {
            self.uncut.remove(&key);
        }
        Some(number)
    }

    pub fn pieces(&self) -> impl Iterator<Item = (usize, Rect)> {
        self.uncut.iter().filter(|(key, _)| key.is_rip).map(|(_, &piece)| piece)
    }
}
