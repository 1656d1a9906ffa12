//! The rules that one pattern, run or bar keeps by itself.

use super::replay::{self, Sawn};
use super::{require, under};
use crate::fault::Fault;
use crate::job::{Along, Group, Job, Part, Stock, StockKind};
use crate::length::Length;
use crate::plan::{Bar, Block, Pattern, Placement, Run};
use crate::rect::Rect;
use rustc_hash::{FxHashMap, FxHashSet};

/// More sheets or pieces than any job allows; it keeps the sums of a hostile plan within range.
const ABSURD_COUNT: u64 = 10_000_000_000;

pub struct Checker<'a> {
    pub job: &'a Job,
    pub parts: FxHashMap<&'a str, &'a Part>,
    pub stock: FxHashMap<&'a str, &'a Stock>,
    groups: FxHashMap<&'a str, &'a Group>,
    grouped: FxHashSet<&'a str>,
}

impl<'a> Checker<'a> {
    pub fn new(job: &'a Job) -> Self {
        Checker {
            job,
            parts: job.parts.iter().map(|part| (part.id.as_str(), part)).collect(),
            stock: job.stock.iter().map(|stock| (stock.id.as_str(), stock)).collect(),
            groups: job.groups.iter().map(|group| (group.id.as_str(), group)).collect(),
            grouped: job.groups.iter().flat_map(|group| &group.parts).map(String::as_str).collect(),
        }
    }

    pub fn stock_of_kind(&self, id: &str, kind: StockKind) -> Result<&'a Stock, Fault> {
        let stock = self.stock.get(id).ok_or_else(|| Fault::new("/stock", format!("the job has no stock \"{id}\"")))?;
        require(stock.kind == kind, "/stock", || format!("{id} is not a {}", kind.name()))?;
        Ok(stock)
    }

    pub fn placed_size(&self, id: &str, rotated: bool, stock: &Stock) -> Result<(Length, Length), Fault> {
        let part = self.parts.get(id).ok_or_else(|| Fault::new("/part", format!("the job has no part \"{id}\"")))?;
        require(part.material == stock.material, "/part", || format!("{id} is not of the material of {}", stock.id))?;
        require(part.rotate || !rotated, "/rotated", || format!("{id} is rotated against its grain"))?;
        Ok(part.placed_size(rotated))
    }

    /// All that can be said without the cuts. Returns the pattern's stock.
    pub fn pieces(&self, pattern: &Pattern) -> Result<&'a Stock, Fault> {
        let stock = self.stock_of_kind(&pattern.stock, StockKind::Sheet)?;
        sane_count(pattern.count)?;
        require(!pattern.placements.is_empty(), "/placements", || "the pattern holds no part".into())?;
        for (index, piece) in pattern.placements.iter().enumerate() {
            self.placement(piece, stock).map_err(|fault| under(&format!("/placements/{index}"), fault))?;
        }
        self.blocks(pattern)?;
        Ok(stock)
    }

    pub fn pattern(&self, pattern: &Pattern) -> Result<Sawn, Fault> {
        let stock = self.pieces(pattern)?;
        let sawn = replay::replay(pattern, stock, self.job)?;
        let turns = sawn.turns;
        let is_true = pattern.turns == 0 || pattern.turns == turns;
        require(is_true, "/turns", || format!("is {}, but the cuts give {turns}", pattern.turns))?;
        Ok(sawn)
    }

    fn placement(&self, piece: &Placement, stock: &Stock) -> Result<(), Fault> {
        let (length, width) = self.placed_size(&piece.part, piece.rotated, stock)?;
        let has_its_size = (piece.length, piece.width) == (length, width);
        require(has_its_size, "", || format!("wrong size: {} is {length} × {width}", piece.part))?;
        let rect = piece.rect();
        require(rect.overlap(&stock.usable()) == Some(rect), "", || format!("{} lies in the trim", piece.part))?;
        let is_clear = stock.defects.iter().all(|defect| defect.overlap(&rect).is_none());
        require(is_clear, "", || format!("{} lies on a defect", piece.part))
    }

    fn blocks(&self, pattern: &Pattern) -> Result<(), Fault> {
        let members = pattern.placements.iter().filter(|piece| self.grouped.contains(piece.part.as_str()));
        let mut loose: FxHashMap<_, _> = members.map(|piece| ((piece.x, piece.y), piece)).collect();
        for (index, block) in pattern.blocks.iter().enumerate() {
            self.block(block, &mut loose).map_err(|fault| under(&format!("/blocks/{index}"), fault))?;
        }
        match loose.values().map(|piece| &piece.part).min() {
            Some(part) => Err(Fault::new("/blocks", format!("{part} lies outside a block of its group"))),
            None => Ok(()),
        }
    }

    /// Takes the block's parts out of `loose`, where they are kept by their corner.
    fn block(&self, block: &Block, loose: &mut FxHashMap<(Length, Length), &Placement>) -> Result<(), Fault> {
        let unknown = || Fault::new("/group", format!("the job has no group \"{}\"", block.group));
        let group = self.groups.get(block.group.as_str()).ok_or_else(unknown)?;
        let not_filled = || Fault::new("", "its parts do not fill it in order, one kerf apart");
        let rotated = loose.get(&(block.x, block.y)).ok_or_else(not_filled)?.rotated;
        let runs_along_x = (group.along == Along::Length) != rotated;
        let kerf = self.job.cutting_of(&self.parts[group.parts[0].as_str()].material).kerf;
        let mut rest = block.rect();
        let mut ids = Vec::new();
        for _ in &group.parts {
            let piece =
                loose.remove(&(rest.x, rest.y)).filter(|piece| piece.rotated == rotated).ok_or_else(not_filled)?;
            let is_flush = if runs_along_x { piece.width == rest.width } else { piece.length == rest.length };
            if !is_flush {
                return Err(not_filled());
            }
            rest = match runs_along_x {
                true => Rect { x: rest.x + piece.length + kerf, length: rest.length - piece.length - kerf, ..rest },
                false => Rect { y: rest.y + piece.width + kerf, width: rest.width - piece.width - kerf, ..rest },
            };
            ids.push(&piece.part);
        }
        let is_tight = (if runs_along_x { rest.length } else { rest.width } + kerf).is_zero();
        let is_in_order = ids.iter().copied().eq(&group.parts) || ids.iter().copied().rev().eq(&group.parts);
        if is_tight && is_in_order { Ok(()) } else { Err(not_filled()) }
    }

    pub fn run(&self, run: &Run) -> Result<(), Fault> {
        let stock = self.stock_of_kind(&run.stock, StockKind::Roll)?;
        let cutting = self.job.cutting_of(&stock.material);
        let lanes = run.lanes.len() as u64;
        let most = cutting.max_lanes.unwrap_or(u64::MAX);
        require(lanes > 0, "/lanes", || "the run holds no part".into())?;
        require(lanes <= most, "/lanes", || format!("the run has {lanes} lanes; the slitter allows {most}"))?;
        let mut upward: Vec<_> = run.lanes.iter().enumerate().collect();
        upward.sort_by_key(|(_, lane)| lane.y);
        let mut free_from = stock.trim.bottom;
        for (index, lane) in upward {
            let at = format!("/lanes/{index}");
            let (length, width) = self.placed_size(&lane.part, lane.rotated, stock).map_err(|f| under(&at, f))?;
            require(lane.y >= free_from, &at, || "the lane overlaps its neighbour or the trim".into())?;
            require(lane.y + width <= stock.usable().top(), &at, || "the lane is off the roll".into())?;
            require((1..ABSURD_COUNT).contains(&lane.pieces), &at, || format!("the lane has {} pieces", lane.pieces))?;
            let needed = i128::from(lane.pieces) * i128::from((length + cutting.kerf).0);
            require(needed <= (run.length + cutting.kerf).0.into(), &at, || "the lane is longer than the run".into())?;
            free_from = lane.y + width + cutting.kerf;
        }
        Ok(())
    }

    pub fn bar(&self, bar: &Bar) -> Result<(), Fault> {
        let stock = self.stock_of_kind(&bar.stock, StockKind::Bar)?;
        sane_count(bar.count)?;
        require(!bar.pieces.is_empty(), "/pieces", || "the bar holds no part".into())?;
        let mut from_the_left: Vec<_> = bar.pieces.iter().enumerate().collect();
        from_the_left.sort_by_key(|(_, piece)| piece.x);
        let end = stock.usable().right();
        let mut free_from = stock.trim.left;
        for (index, piece) in from_the_left {
            let at = format!("/pieces/{index}");
            let (length, _) = self.placed_size(&piece.part, false, stock).map_err(|fault| under(&at, fault))?;
            let is_inside = piece.x >= free_from && piece.x + length <= end;
            require(is_inside, &at, || "the piece overlaps its neighbour or a trim".into())?;
            free_from = piece.x + length + self.job.kerf_of(stock);
        }
        let Some(offcut) = bar.offcut else { return Ok(()) };
        let is_left = offcut.x >= free_from && offcut.length > Length::ZERO && offcut.x + offcut.length <= end;
        require(is_left, "/offcut", || "the pieces do not leave this offcut".into())?;
        let is_long = self.job.cutting_of(&stock.material).min_offcut.is_none_or(|least| offcut.length >= least.length);
        require(is_long, "/offcut", || "the offcut is shorter than min_offcut".into())
    }
}

fn sane_count(count: u64) -> Result<(), Fault> {
    require((1..ABSURD_COUNT).contains(&count), "/count", || format!("the count is {count}"))
}
