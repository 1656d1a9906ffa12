//! Saws a sheet in the listed order, and looks for each piece on the table.

use super::require;
use crate::model::options::{Cutting, FirstCut};
use crate::model::plan::{Cut, Direction, Pattern};
use crate::model::{fault::Fault, job::Stock, length::Length, rect::Rect};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

struct Piece {
    rect: Rect,
    parent: Option<usize>,
    made_by: Option<Direction>,
    stage: u64,
    parts: usize,
}

/// Where a rectangle starts and ends, across cuts of `direction`, and then along them.
fn spans(rect: &Rect, direction: Direction) -> [(Length, Length); 2] {
    let (x, y) = ((rect.x, rect.right()), (rect.y, rect.top()));
    if direction == Direction::Rip { [y, x] } else { [x, y] }
}

#[derive(Default)]
struct Table {
    pieces: Vec<Piece>,
    /// The uncut pieces by the cut that would cross them: direction, from, to, and their near edge.
    uncut: BTreeMap<(bool, Length, Length, Length), usize>,
}

impl Table {
    fn keys(rect: &Rect) -> [(bool, Length, Length, Length); 2] {
        [Direction::Rip, Direction::Cross].map(|direction| {
            let [(near, _), (from, to)] = spans(rect, direction);
            (direction == Direction::Rip, from, to, near)
        })
    }

    fn put(&mut self, piece: Piece) {
        self.uncut.extend(Table::keys(&piece.rect).map(|key| (key, self.pieces.len())));
        self.pieces.push(piece);
    }

    /// Cuts, and returns the piece that was cut and the stage that this took.
    fn saw(&mut self, cut: &Cut, kerf: Length) -> Option<(usize, u64)> {
        let key = |near| (cut.direction == Direction::Rip, cut.from, cut.to, near);
        let (_, &index) = self.uncut.range(key(Length(i64::MIN))..key(cut.at + kerf)).next_back()?;
        let Piece { rect, made_by, stage, .. } = self.pieces[index];
        let [(near, far), _] = spans(&rect, cut.direction);
        [cut.at, cut.at + kerf].iter().find(|&&side| near < side && side < far)?;
        for key in Table::keys(&rect) {
            self.uncut.remove(&key);
        }
        let stage = stage + u64::from(made_by.is_some_and(|direction| direction != cut.direction));
        for (low, high) in [(near, cut.at), (cut.at + kerf, far)].into_iter().filter(|(low, high)| low < high) {
            let rect = match cut.direction {
                Direction::Rip => Rect { y: low, width: high - low, ..rect },
                Direction::Cross => Rect { x: low, length: high - low, ..rect },
            };
            self.put(Piece { rect, parent: Some(index), made_by: Some(cut.direction), stage, parts: 0 });
        }
        Some((index, stage))
    }
}

pub(super) fn replay(pattern: &Pattern, stock: &Stock, cutting: &Cutting) -> Result<(), Fault> {
    let made_by = match cutting.first_cut {
        FirstCut::Rip => Some(Direction::Rip),
        FirstCut::Cross => Some(Direction::Cross),
        FirstCut::Any => None,
    };
    let mut table = Table::default();
    table.put(Piece { rect: stock.usable(), parent: None, made_by, stage: 1, parts: 0 });
    let stages = cutting.stages.unwrap_or(u64::MAX);
    let mut beyond_stages = Vec::new();
    for (index, cut) in pattern.cuts.iter().enumerate() {
        let fault = |detail| Fault::new(format!("/cuts/{index}"), detail);
        if cut.stage == 0 {
            let [(near, far), _] = spans(&stock.usable(), cut.direction);
            if cut.at + cutting.kerf > near && cut.at < far {
                return Err(fault("a trim cut runs through the usable area"));
            }
            continue;
        }
        let sawn = table.saw(cut, cutting.kerf);
        let (piece, stage) = sawn.ok_or_else(|| fault("the cut does not cross one piece from edge to edge"))?;
        if stage > stages {
            beyond_stages.push((index, piece, stage));
        }
    }
    collect(&mut table, pattern, cutting)?;
    for (index, piece, stage) in beyond_stages {
        let only_trims = !cutting.exact && stage == stages + 1 && table.pieces[piece].parts == 1;
        require(only_trims, &format!("/cuts/{index}"), || format!("the cut needs stage {stage} of {stages}"))?;
    }
    Ok(())
}

/// Takes every placement and offcut off the table, and counts the parts that came out of each piece.
fn collect(table: &mut Table, pattern: &Pattern, cutting: &Cutting) -> Result<(), Fault> {
    let mut loose: FxHashMap<_, _> = table.uncut.values().map(|&index| (table.pieces[index].rect, index)).collect();
    let missing = |at: String| Fault::new(at, "the cuts do not produce this piece");
    for (index, placement) in pattern.placements.iter().enumerate() {
        let piece = loose.remove(&placement.rect()).ok_or_else(|| missing(format!("/placements/{index}")))?;
        table.pieces[piece].parts = 1;
    }
    for (index, offcut) in pattern.offcuts.iter().enumerate() {
        let at = format!("/offcuts/{index}");
        let is_large =
            cutting.min_offcut.is_none_or(|least| offcut.length >= least.length && offcut.width >= least.width);
        require(is_large, &at, || "the offcut is smaller than min_offcut".into())?;
        loose.remove(offcut).ok_or_else(|| missing(at))?;
    }
    for index in (0..table.pieces.len()).rev() {
        if let Piece { parent: Some(parent), parts, .. } = table.pieces[index] {
            table.pieces[parent].parts += parts;
        }
    }
    Ok(())
}
