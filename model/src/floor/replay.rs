//! A pattern's cuts, replayed on the raw sheet: which piece each divides, and what that leaves.

use crate::plan::{Cut, Direction, Pattern};
use crate::{job::Stock, length::Length, rect::Rect};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Where something starts and ends.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Span {
    pub near: Length,
    pub far: Length,
}

impl Span {
    pub fn breadth(self) -> Length {
        self.far - self.near
    }

    pub(crate) fn within(self, other: Span) -> Span {
        Span { near: self.near.max(other.near), far: self.far.min(other.far) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Extent {
    pub x: Span,
    pub y: Span,
}

impl From<Rect> for Extent {
    fn from(rect: Rect) -> Extent {
        Extent {
            x: Span { near: rect.x, far: rect.x + rect.length },
            y: Span { near: rect.y, far: rect.y + rect.width },
        }
    }
}

impl Extent {
    /// The span that cuts of this direction divide.
    pub fn across(&self, direction: Direction) -> Span {
        if direction == Direction::Rip { self.y } else { self.x }
    }

    pub fn size(&self) -> (Length, Length) {
        (self.x.breadth(), self.y.breadth())
    }

    pub fn rect(&self) -> Rect {
        Rect { x: self.x.near, y: self.y.near, length: self.x.breadth(), width: self.y.breadth() }
    }

    pub fn is_empty(&self) -> bool {
        self.x.breadth() <= Length::ZERO || self.y.breadth() <= Length::ZERO
    }

    pub fn within(&self, other: &Extent) -> Extent {
        Extent { x: self.x.within(other.x), y: self.y.within(other.y) }
    }

    pub(crate) fn sliced(&self, direction: Direction, span: Span) -> Extent {
        if direction == Direction::Rip { Extent { y: span, ..*self } } else { Extent { x: span, ..*self } }
    }
}

pub fn crosswise(direction: Direction) -> Direction {
    if direction == Direction::Rip { Direction::Cross } else { Direction::Rip }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    Waste,
    /// The index of the placement.
    Part(usize),
    /// The index among the pattern's offcuts. The remainder counts as one more after those.
    Offcut(usize),
    /// The index of the cut.
    Divided(usize),
}

pub struct Piece {
    pub extent: Extent,
    pub fate: Fate,
}

/// The sheet is piece 0. Cut k leaves piece 2k + 1 on its near side, and piece 2k + 2 on its far side.
pub struct Replay {
    pub pieces: Vec<Piece>,
    /// For each cut, the piece that it divides.
    pub divided: Vec<usize>,
}

/// The uncut pieces, by the cut that would cross them and then by their near edge.
type Table = FxHashMap<(Direction, Span), BTreeMap<Length, usize>>;

impl Replay {
    pub const SHEET: usize = 0;

    pub fn sides_of(cut: usize) -> [usize; 2] {
        [2 * cut + 1, 2 * cut + 2]
    }

    /// The cut that made this piece.
    pub fn maker_of(piece: usize) -> Option<usize> {
        piece.checked_sub(1).map(|place| place / 2)
    }

    pub fn of(pattern: &Pattern, stock: &Stock, kerf: Length) -> Result<Replay, String> {
        let mut replay = Replay { pieces: Vec::new(), divided: Vec::new() };
        let mut table = Table::default();
        replay.put(&mut table, stock.raw().into());
        for (index, cut) in pattern.cuts.iter().enumerate() {
            let taken =
                replay.take(&mut table, cut, kerf).ok_or_else(|| format!("cut {} crosses no piece", index + 1))?;
            replay.divided.push(taken);
            replay.pieces[taken].fate = Fate::Divided(index);
            let extent = replay.pieces[taken].extent;
            let span = extent.across(cut.direction);
            replay.put(&mut table, extent.sliced(cut.direction, Span { far: cut.at, ..span }));
            replay.put(&mut table, extent.sliced(cut.direction, Span { near: cut.at + kerf, ..span }));
        }
        let parts =
            pattern.placements.iter().enumerate().map(|(index, piece)| (piece.rect().into(), Fate::Part(index)));
        let offcuts = pattern.returns().enumerate().map(|(index, (offcut, _))| (offcut.into(), Fate::Offcut(index)));
        let kept: FxHashMap<Extent, Fate> = parts.chain(offcuts).collect();
        let usable = stock.usable().into();
        for piece in replay.pieces.iter_mut().filter(|piece| piece.fate == Fate::Waste) {
            piece.fate = kept.get(&piece.extent.within(&usable)).copied().unwrap_or(Fate::Waste);
        }
        Ok(replay)
    }

    /// The indices of the placements, in the order in which the listed cuts set them free.
    pub fn parts_as_freed(&self) -> impl Iterator<Item = usize> {
        self.pieces.iter().filter_map(|piece| match piece.fate {
            Fate::Part(placement) => Some(placement),
            _ => None,
        })
    }

    /// The indices of the placements, where the left or lower side of each cut is finished first.
    pub fn parts_off_the_saw(&self) -> Vec<usize> {
        let mut placements = Vec::new();
        let mut waiting = vec![Replay::SHEET];
        while let Some(piece) = waiting.pop() {
            match self.pieces[piece].fate {
                Fate::Part(placement) => placements.push(placement),
                Fate::Divided(cut) => waiting.extend(Replay::sides_of(cut).into_iter().rev()),
                Fate::Waste | Fate::Offcut(_) => {}
            }
        }
        placements
    }

    fn put(&mut self, table: &mut Table, extent: Extent) {
        if !extent.is_empty() {
            for direction in [Direction::Rip, Direction::Cross] {
                let pieces = table.entry((direction, extent.across(crosswise(direction)))).or_default();
                pieces.insert(extent.across(direction).near, self.pieces.len());
            }
        }
        self.pieces.push(Piece { extent, fate: Fate::Waste });
    }

    fn take(&self, table: &mut Table, cut: &Cut, kerf: Length) -> Option<usize> {
        let crossed = table.get(&(cut.direction, Span { near: cut.from, far: cut.to }))?;
        let (_, &taken) = crossed.range(..cut.at + kerf).next_back()?;
        let extent = self.pieces[taken].extent;
        for direction in [Direction::Rip, Direction::Cross] {
            table.get_mut(&(direction, extent.across(crosswise(direction))))?.remove(&extent.across(direction).near);
        }
        Some(taken)
    }
}
