//! Recovers a layout's cuts from its positions. Cutting wherever a stage allows never needs more stages than any
//! other way to cut the same layout.

use super::{Axis, Piece, Rules};

/// Splits the pieces wherever a cut across `axis` meets none of them.
pub fn slabs(pieces: &mut [Piece], axis: Axis) -> Vec<&mut [Piece]> {
    pieces.sort_unstable_by_key(|piece| (piece.at[axis], piece.at[1 - axis]));
    let (mut slabs, mut rest) = (Vec::new(), pieces);
    while let Some(first) = rest.first() {
        let (mut end, mut count) = (first.at[axis] + 1, 0);
        while let Some(piece) = rest.get(count).filter(|piece| piece.at[axis] < end) {
            (end, count) = (end.max(piece.at[axis] + piece.size[axis]), count + 1);
        }
        let (slab, after) = rest.split_at_mut(count);
        slabs.push(slab);
        rest = after;
    }
    slabs
}

/// Where the pieces start and end on `axis`.
pub fn span(pieces: &[Piece], axis: Axis) -> (i64, i64) {
    let ends = pieces.iter().map(|piece| (piece.at[axis], piece.at[axis] + piece.size[axis]));
    ends.fold((i64::MAX, i64::MIN), |(low, high), (start, end)| (low.min(start), high.max(end)))
}

/// The axes of stage 1 with which the layout keeps the rules.
pub fn first_axes(pieces: &[Piece], rules: &Rules) -> impl Iterator<Item = Axis> {
    let mut pieces = pieces.to_vec();
    rules.first_axes().iter().copied().filter(move |&axis| can_cut(&mut pieces, axis, rules.stages, rules.exact, false))
}

fn can_cut(pieces: &mut [Piece], axis: Axis, stages: u32, exact: bool, stuck_before: bool) -> bool {
    let across = span(pieces, 1 - axis);
    let slabs = slabs(pieces, axis);
    let stuck = slabs.len() == 1;
    slabs.into_iter().all(|slab| match slab {
        [_] => stages > 1 || !exact || span(slab, 1 - axis) == across,
        _ => stages > 1 && !(stuck && stuck_before) && can_cut(slab, 1 - axis, stages - 1, exact, stuck),
    })
}
