//! The one judge of whether the saw can cut a layout, and of the work that this takes.
//!
//! A method hands over a [`Layout`]: pieces nested in rows. The judge lays it on the sheet as a [`CutTree`], with the
//! padding that the table of stages asks for, and then follows its cuts as the saw would. A method may know a
//! rule in order to prune, but needs no knowledge of it to be right.
//!
//! Layouts are in steps of the problem's grid, and trees in millionths of the job's unit. In both, every size has one
//! kerf added, and positions count from the corner of the usable area.

mod bundling;
mod cuts;
mod inspection;
mod laying;
mod layout;
mod needs;
mod tariff;
mod tree;

use crate::geometry::{Axis, Defect, Pair};
pub use cuts::{Cut, Listener};
pub use inspection::Work;

pub use layout::Layout;
pub use needs::{Cuts, slab_need};
use offcut_model::stages::{Freedom, Rules};
use rustc_hash::FxHashMap;
pub use tariff::Tariff;
pub use tree::{CutTree, Inside, Slice};

#[derive(Clone)]
pub struct Saw {
    /// With its limits in millionths.
    pub rules: Rules,
    /// With its price of length for one millionth.
    pub tariff: Tariff,
    /// Millionths in one step of a layout.
    pub grid: i64,
    pub kerf: i64,
    /// The least offcut, without kerf.
    pub min_offcut: Option<Pair>,
    /// The far end of a sheet may go back to stock, so a head cut for it is of use.
    pub keeps_far_end: bool,
    /// By item.
    pub blocks: FxHashMap<usize, Block>,
}

/// The inside of an item that is a group, when it is not turned.
#[derive(Clone)]
pub struct Block {
    pub size: Pair,
    pub axis: Axis,
    /// The size of each of its parts along the axis.
    pub members: Vec<i64>,
}

/// A sheet at its true size.
#[derive(Clone)]
pub struct Sheet {
    pub usable: Pair,
    pub near_trim: Pair,
    pub far_trim: Pair,
    pub defects: Vec<Defect>,
    /// The defects that no blade may cross, without kerf, and with what lies in the trim.
    pub flaws: Vec<Defect>,
}

/// A tree that the saw can cut.
#[derive(Debug)]
pub struct Sawn {
    pub tree: CutTree,
    pub work: Work,
}

impl Saw {
    /// One that parts a row of pieces, at no cost.
    pub fn for_one_row(kerf: i64) -> Saw {
        Saw {
            rules: Rules::one_row(),
            tariff: Tariff::default(),
            grid: 1,
            kerf,
            min_offcut: None,
            keeps_far_end: false,
            blocks: FxHashMap::default(),
        }
    }

    /// Judges the layout with the slabs of stage 1 following each other along `first_axis`.
    pub fn judge(&self, sheet: &Sheet, layout: &Layout, first_axis: Axis) -> Option<Sawn> {
        if !self.rules.first_axes().contains(&first_axis) {
            return None;
        }
        let judged = |layout: &Layout| {
            let tree = laying::lay(self, sheet, layout, first_axis)?;
            inspection::inspect(self, sheet, &tree).map(|work| Sawn { tree, work })
        };
        let with_few_strips = |layout: &Layout| {
            let may_sort = sheet.defects.is_empty();
            judged(layout).or_else(|| judged(&bundling::bundled(&self.rules, layout, first_axis, may_sort)?))
        };
        if !layout.has_needless_stage() {
            return with_few_strips(layout);
        }
        // A stage that only wraps a row may still be needed, to keep that row from a limit.
        with_few_strips(&layout.simplified()).or_else(|| self.rules.has_limits().then(|| judged(layout))?)
    }

    /// Whether the sheet has rules that only the judge and the search in cutting order know.
    pub fn has_rules_of_glass(&self, sheet: &Sheet) -> bool {
        self.rules.free_stage == Freedom::OneCut || !sheet.flaws.is_empty()
    }

    /// Judges slabs that fit the sheet as they are, so that nothing is left to lay.
    pub fn judge_slices(&self, sheet: &Sheet, slices: &[Slice], first_axis: Axis) -> Option<Sawn> {
        let tree = CutTree::of_slices(slices, first_axis);
        inspection::inspect(self, sheet, &tree).map(|work| Sawn { tree, work })
    }

    /// Tells the listener of each cut in sawing order, and of the pieces and leftovers that come off.
    pub fn follow(&self, sheet: &Sheet, tree: &CutTree, listener: &mut impl Listener) {
        cuts::follow(self, sheet, tree, listener);
    }

    /// Whether a leftover of this size, without kerf, is an offcut.
    pub fn is_offcut(&self, size: Pair) -> bool {
        self.min_offcut.is_some_and(|least| crate::geometry::fits(least, size))
    }
}
