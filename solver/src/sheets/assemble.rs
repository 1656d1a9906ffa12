//! Sheet patterns in the job's own terms: true sizes, cuts, and the parts that each item stands for.

use crate::assemble::{quotas::Quotas, stacks};
use crate::geometry::{Axis, Pair, Piece, X, Y, other};
use crate::problem::{Problem, Solution};
use crate::saw::{self, Listener};
use offcut_model::floor::{self, Replay};
use offcut_model::job::{Job, Stock};
use offcut_model::plan::{Block, Cut, Pattern, Placement};
use offcut_model::{Length, Rect, metrics, stages};

pub fn patterns(job: &Job, problem: &Problem, solution: &Solution) -> Vec<Pattern> {
    let mut quotas = Quotas::new(job, problem, solution);
    let mut patterns = Vec::new();
    for batch in problem.with_remainder_apart(solution.in_cutting_order(problem)) {
        let stock_type = &problem.stock[batch.pattern.stock];
        let stock = &job.stock[stock_type.index];
        let sawn = batch.pattern.sawn.as_ref().expect("a sheet has a tree");
        let mut sawing = Sawing { job, problem, stock, cuts: Vec::new(), pieces: Vec::new(), offcuts: Vec::new() };
        problem.saw.follow(&stock_type.sheet, &sawn.tree, &mut sawing);
        let items: Vec<_> = sawing.pieces.iter().map(|piece| piece.item).collect();
        let mut sheets = batch.amount;
        while sheets > 0 {
            let (parts, count) = quotas.assign(&items, sheets);
            patterns.push(sawing.pattern(&parts, count, sawn.work.turns.into()));
            sheets -= count;
        }
    }
    stacks::reorder(job, problem, patterns, |pattern| pattern.placements.iter().map(|piece| &*piece.part).collect())
}

/// What the saw does to one sheet.
struct Sawing<'a> {
    job: &'a Job,
    problem: &'a Problem,
    stock: &'a Stock,
    cuts: Vec<Cut>,
    pieces: Vec<Piece>,
    offcuts: Vec<Rect>,
}

impl Listener for Sawing<'_> {
    fn cut(&mut self, cut: saw::Cut) {
        let kerf = self.job.kerf_of(self.stock);
        let across = other(cut.axis);
        let at = self.on_raw_sheet(cut.edge, cut.axis) - kerf;
        let from = self.on_raw_sheet(cut.span.near, across);
        let to = self.on_raw_sheet(cut.span.far, across) - kerf;
        self.cuts.push(Cut::new(cut.stage, stages::direction(cut.axis), at, from, to));
    }

    fn piece(&mut self, piece: Piece, _: u32, _: Axis) {
        self.pieces.push(piece);
    }

    fn leftover(&mut self, at: Pair, size: Pair) {
        if self.problem.saw.is_offcut(size) {
            self.offcuts.push(self.rect(at, size));
        }
    }
}

impl Sawing<'_> {
    fn on_raw_sheet(&self, position: i64, axis: Axis) -> Length {
        Length(position) + if axis == X { self.stock.trim.left } else { self.stock.trim.bottom }
    }

    fn rect(&self, at: Pair, size: Pair) -> Rect {
        Rect::new(self.on_raw_sheet(at[X], X), self.on_raw_sheet(at[Y], Y), Length(size[X]), Length(size[Y]))
    }

    fn without_kerf(&self, at: Pair, size: Pair) -> Rect {
        self.rect(at, size.map(|side| side - self.job.kerf_of(self.stock).0))
    }

    fn placement(&self, part: usize, at: Pair, size: Pair) -> Placement {
        let rect = self.without_kerf(at, size);
        let part = &self.job.parts[part];
        Placement::new(&part.id, rect, (rect.length, rect.width) != part.cut_size())
    }

    /// `parts` has a part for each piece.
    fn pattern(&self, parts: &[usize], count: u64, turns: u64) -> Pattern {
        let mut pattern = Pattern::new(&self.stock.id, count, Vec::new(), self.cuts.clone());
        pattern.offcuts.clone_from(&self.offcuts);
        pattern.turns = turns;
        for (piece, &part) in self.pieces.iter().zip(parts) {
            match self.problem.items[piece.item].group {
                Some(group) => self.add_block(piece, group, &mut pattern),
                None => pattern.placements.push(self.placement(part, piece.at, piece.size)),
            }
        }
        // The checker refuses a pattern whose cuts cannot be made.
        if let Ok(replay) = Replay::of(&pattern, self.stock, self.job.kerf_of(self.stock)) {
            pattern.cuts = floor::cuts_in_sawing_order(&pattern.cuts, &replay);
        }
        metrics::with_saw_time(self.job, self.stock, pattern)
    }

    fn add_block(&self, piece: &Piece, group: usize, pattern: &mut Pattern) {
        pattern.blocks.push(Block::new(&self.job.groups[group].id, self.without_kerf(piece.at, piece.size)));
        let block = &self.problem.saw.blocks[&piece.item];
        let is_turned = piece.size != block.size;
        let axis = if is_turned { other(block.axis) } else { block.axis };
        let Piece { mut at, mut size, .. } = *piece;
        for (&part, &member) in self.problem.items[piece.item].parts.iter().zip(&block.members) {
            size[axis] = member;
            pattern.placements.push(Placement::new(&self.job.parts[part].id, self.without_kerf(at, size), is_turned));
            at[axis] += member;
        }
    }
}
