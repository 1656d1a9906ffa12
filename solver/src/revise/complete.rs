//! Makes a whole layout of its pieces: its cuts, its blocks, its offcuts and its saw time.

use super::cutter;
use crate::floor::{self, Extent, Fate, Replay};
use crate::model::check::Checker;
use crate::model::job::{Group, Job, Stock, StockKind};
use crate::model::plan::{Bar, BarOffcut, BarPiece, Block, Cut, Pattern, Placement};
use crate::model::{fault::Fault, length::Length, metrics, rect::Rect};
use rustc_hash::FxHashMap;

/// The faults' pointers start at the layout.
pub struct Completer<'a> {
    pub job: &'a Job,
    pub checker: Checker<'a>,
    /// By the id of each of its parts.
    groups: FxHashMap<&'a str, &'a Group>,
}

impl<'a> Completer<'a> {
    pub fn new(job: &'a Job) -> Self {
        let members = job.groups.iter().flat_map(|group| group.parts.iter().map(move |part| (part.as_str(), group)));
        Completer { job, checker: Checker::new(job), groups: members.collect() }
    }

    pub fn is_grouped(&self, part: &str) -> bool {
        self.groups.contains_key(part)
    }

    pub fn pattern(
        &self,
        stock: &str,
        count: u64,
        placements: Vec<Placement>,
        cuts: Option<Vec<Cut>>,
    ) -> Result<Pattern, Fault> {
        let blocks = self.blocks(&placements);
        let mut pattern = Pattern {
            stock: stock.into(),
            count,
            placements,
            cuts: Vec::new(),
            offcuts: Vec::new(),
            blocks,
            remainder: None,
            turns: 0,
            cycles: None,
            saw_seconds: None,
        };
        let stock = self.checker.pieces(&pattern)?;
        pattern.cuts = match cuts {
            Some(cuts) => cuts,
            None => {
                pattern.cuts = cutter::easiest_cuts(self.job, stock, &pattern)?;
                floor::cuts_in_sawing_order(&pattern.cuts, &self.replay(&pattern, stock)?)
            }
        };
        pattern.turns = self.checker.pattern(&pattern)?.turns;
        pattern.offcuts = self.offcuts(&self.replay(&pattern, stock)?, stock);
        Ok(self.times(pattern, count))
    }

    /// The same pattern for another number of sheets.
    pub fn times(&self, mut pattern: Pattern, count: u64) -> Pattern {
        pattern.count = count;
        let stock = self.checker.stock[pattern.stock.as_str()];
        if let Some(saw) = self.job.saw_of(&stock.material) {
            let work = metrics::saw_work(saw, &pattern, pattern.turns, self.job.book(stock));
            pattern.cycles = Some(work.cycles);
            pattern.saw_seconds = Some(metrics::without_noise(work.seconds, work.seconds));
        }
        pattern
    }

    /// The checker takes a sheet without trim cuts as trimmed already. A sawyer cannot.
    pub fn replay(&self, pattern: &Pattern, stock: &Stock) -> Result<Replay, Fault> {
        let is_cut_to_size = |replay: &Replay| {
            replay.pieces.iter().all(|piece| match piece.fate {
                Fate::Part(placement) => piece.extent == pattern.placements[placement].rect().into(),
                _ => true,
            })
        };
        let replay = Replay::of(pattern, stock, self.job.kerf_of(stock)).ok().filter(is_cut_to_size);
        replay.ok_or_else(|| Fault::new("/cuts", "the cuts leave out the trims; list those too, or give no cuts"))
    }

    fn offcuts(&self, replay: &Replay, stock: &Stock) -> Vec<Rect> {
        let Some(least) = self.job.cutting_of(&stock.material).min_offcut else { return Vec::new() };
        let is_large = |leftover: &Rect| leftover.length >= least.length && leftover.width >= least.width;
        leftovers(replay, stock).filter(is_large).collect()
    }

    /// The lowest piece of a group that is in no block yet starts one. The checker says whether its parts fill it.
    fn blocks(&self, placements: &[Placement]) -> Vec<Block> {
        let mut members: Vec<_> = placements.iter().filter(|piece| self.is_grouped(&piece.part)).collect();
        members.sort_by_key(|piece| (piece.x, piece.y));
        let mut blocks: Vec<Block> = Vec::new();
        for piece in members {
            if blocks.iter().rev().any(|block| block.rect().overlap(&piece.rect()).is_some()) {
                continue;
            }
            let group = self.groups[piece.part.as_str()];
            let parts: Vec<_> = group.parts.iter().map(|part| self.checker.parts[part.as_str()]).collect();
            let size = group.block_size(&parts, self.job.cutting_of(&parts[0].material).kerf);
            let (length, width) = if piece.rotated { (size.1, size.0) } else { size };
            blocks.push(Block { group: group.id.clone(), x: piece.x, y: piece.y, length, width });
        }
        blocks
    }

    /// A piece without a position follows the one before it.
    pub fn bar<'p>(
        &self,
        stock: &str,
        count: u64,
        given: impl Iterator<Item = (&'p str, Option<Length>)>,
    ) -> Result<Bar, Fault> {
        let stock = self.checker.stock_of_kind(stock, StockKind::Bar)?;
        let mut next = stock.trim.left;
        let mut end = next;
        let mut pieces = Vec::new();
        for (part, x) in given {
            let x = x.unwrap_or(next);
            let length = self.checker.parts.get(part).map_or(Length::ZERO, |part| part.cut_size().0);
            pieces.push(BarPiece { part: part.into(), x });
            next = (x + length + self.job.kerf_of(stock)).min(Stock::ENDLESS);
            end = end.max(next);
        }
        let mut bar = Bar { stock: stock.id.clone(), count, pieces, offcut: None };
        self.checker.bar(&bar)?;
        bar.pieces.sort_by_key(|piece| piece.x);
        let length = stock.usable().right() - end;
        let is_offcut = length > Length::ZERO
            && self.job.cutting_of(&stock.material).min_offcut.is_some_and(|least| length >= least.length);
        bar.offcut = is_offcut.then_some(BarOffcut { x: end, length });
        Ok(bar)
    }
}

/// The usable part of each piece that holds no part.
pub fn leftovers(replay: &Replay, stock: &Stock) -> impl Iterator<Item = Rect> {
    let usable = Extent::from(stock.usable());
    let unused = replay.pieces.iter().filter(|piece| matches!(piece.fate, Fate::Waste | Fate::Offcut(_)));
    unused
        .map(move |piece| piece.extent.within(&usable))
        .filter(|extent| !extent.is_empty())
        .map(|extent| extent.rect())
}
