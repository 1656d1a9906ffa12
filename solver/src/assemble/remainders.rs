//! Gives the far end of each material's last sheet back to stock.

use offcut_model::Rect;
use offcut_model::floor::{Extent, Fate, Replay, crosswise};
use offcut_model::job::{Job, Stock};
use offcut_model::plan::{Cut, Pattern};
use offcut_model::stages::{self, Rules};
use rustc_hash::{FxHashMap, FxHashSet};

pub fn mark(job: &Job, patterns: &mut [Pattern]) {
    if !job.goal.keep_remainder {
        return;
    }
    let stock_by_id: FxHashMap<_, _> = job.stock.iter().map(|stock| (stock.id.as_str(), stock)).collect();
    let mut finished = FxHashSet::default();
    for pattern in patterns.iter_mut().rev() {
        let stock = stock_by_id[pattern.stock.as_str()];
        let least = job.cutting_of(&stock.material).min_offcut;
        let is_offcut = |end: &Rect| least.is_some_and(|least| end.length >= least.length && end.width >= least.width);
        pattern.offcuts.extend(pattern.remainder.take().filter(is_offcut));
        if !finished.insert(&stock.material) {
            continue;
        }
        // As an offcut, it would earn its credit on every sheet of the pattern.
        let pays = |end: &Rect| !is_offcut(end) || job.goal.offcut_credit * pattern.count as f64 <= 1.0;
        pattern.remainder = far_end(job, stock, pattern).filter(pays);
        pattern.offcuts.retain(|&offcut| Some(offcut) != pattern.remainder);
    }
}

/// The usable part of what lies beyond the last cut of stage 1.
fn far_end(job: &Job, stock: &Stock, pattern: &Pattern) -> Option<Rect> {
    let is_in_block = |cut: &Cut| pattern.blocks.iter().any(|block| is_inside(cut, &block.rect().into()));
    let direction = match Rules::of(job.cutting_of(&stock.material)).first_axis {
        Some(axis) => stages::direction(axis),
        None => {
            let cut = pattern.cuts.iter().find(|cut| cut.stage > 0 && !is_in_block(cut))?;
            if cut.stage % 2 == 1 { cut.direction } else { crosswise(cut.direction) }
        }
    };
    let usable = Extent::from(stock.usable());
    let is_far_end = |end: &Extent| {
        let spans_sheet = end.across(crosswise(direction)) == usable.across(crosswise(direction));
        !end.is_empty() && spans_sheet && end.across(direction).far == usable.across(direction).far
    };
    let pieces = Replay::of(pattern, stock, job.kerf_of(stock)).ok()?.pieces;
    let unused = pieces.iter().filter(|piece| matches!(piece.fate, Fate::Waste | Fate::Offcut(_)));
    unused.map(|piece| piece.extent.within(&usable)).find(is_far_end).map(|end| end.rect())
}

fn is_inside(cut: &Cut, block: &Extent) -> bool {
    let [across, along] = [cut.direction, crosswise(cut.direction)].map(|direction| block.across(direction));
    across.near < cut.at && cut.at < across.far && (along.near, along.far) == (cut.from, cut.to)
}
