//! Where a row has more slabs than its stage may make, some of them come off as one, for a later stage to part.
//!
//! So a strip of many pieces can stand alone in a head, though a layout lists its pieces as so many heads.

use super::{Cuts, Layout};
use crate::geometry::{Axis, other};
use offcut_model::stages::Rules;

/// None if no stage counts its strips, or if one has too many and no later stage is left.
pub(super) fn bundled(rules: &Rules, layout: &Layout, first_axis: Axis, may_sort: bool) -> Option<Layout> {
    rules.counts_strips().then(|| row(rules, layout, Cuts::first(first_axis), may_sort))?
}

fn row(rules: &Rules, layout: &Layout, cuts: Cuts, may_sort: bool) -> Option<Layout> {
    if cuts.stage > rules.limited_stages() || layout.axis().is_none() {
        return Some(layout.clone());
    }
    let mut slabs = layout.slabs(cuts.axis).to_vec();
    let too_many = slabs.len().saturating_sub(rules.stage(cuts.stage).most_strips as usize);
    if too_many > 0 {
        (cuts.stage + 2 <= rules.last_stage()).then_some(())?;
        if may_sort {
            slabs.sort_by_cached_key(depth);
        }
        // Two more stages lie above a bundle, so it takes the slabs that need the fewest.
        let deepest_from = |&first: &usize| slabs[first..=first + too_many].iter().map(depth).max();
        let first = (0..slabs.len() - too_many).min_by_key(deepest_from)?;
        let bundle = Layout::row(cuts.axis, slabs.drain(first..=first + too_many).collect())?;
        slabs.insert(first, Layout::row(other(cuts.axis), vec![bundle])?);
    }
    Layout::row(cuts.axis, slabs.iter().map(|slab| row(rules, slab, cuts.next(), may_sort)).collect::<Option<_>>()?)
}

fn depth(layout: &Layout) -> usize {
    match layout {
        Layout::Piece(_) => 0,
        Layout::Row(row) => 1 + row.slabs.iter().map(depth).max().unwrap_or(0),
    }
}
