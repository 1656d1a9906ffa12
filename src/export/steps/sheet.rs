//! The steps of a sheet.

use super::{Freed, Pass, Side, Step, TrimmedEdge};
use crate::export::View;
use offcut_model::floor::{Extent, Fate, Piece, Replay};
use offcut_model::job::Stack;
use offcut_model::{Cut, Pattern};
use std::collections::HashMap;

pub fn steps(view: &View, pattern: &Pattern) -> anyhow::Result<Vec<Step>> {
    let replay = view.replay(pattern)?;
    let usable = Extent::from(view.stock(&pattern.stock).usable());
    let cutting = view.cutting(pattern);
    let turns = turns_in_sequence(view, pattern, &replay);
    let step = |(index, cut): (usize, &Cut)| {
        let sides = Replay::sides_of(index).into_iter().zip(Side::both_of(cut.direction));
        let frees = sides.filter_map(|(piece, side)| {
            let piece = &replay.pieces[piece];
            match piece.fate {
                Fate::Part(placement) => {
                    let freed = Freed::new(Some(&pattern.placements[placement].part), side, &piece.extent);
                    let wait = turns.get(&placement).filter(|&&turn| turn > index);
                    Some(Freed {
                        remark: wait.map(|turn| format!(" after cut {}", turn + 1)).unwrap_or_default(),
                        ..freed
                    })
                }
                Fate::Offcut(place) => {
                    let is_of_last_sheet = place == pattern.offcuts.len() && pattern.count > 1;
                    let remark = if is_of_last_sheet { ", from the last sheet only" } else { "" }.into();
                    Some(Freed { remark, ..Freed::new(None, side, &piece.extent) })
                }
                Fate::Waste | Fate::Divided(_) => None,
            }
        });
        let edge = if cut.at < usable.across(cut.direction).far { TrimmedEdge::Near } else { TrimmedEdge::Far };
        let piece = replay.divided[index];
        let [near_side, _] = Replay::sides_of(index).map(|side| &replay.pieces[side]);
        let near_edge = replay.pieces[piece].extent.within(&usable).across(cut.direction).near;
        let taken = cut.at + cutting.kerf - near_edge;
        let is_stage_trim = near_side.fate == Fate::Waste && cutting.trim_of(cut.stage) == Some(taken);
        let pass = Pass {
            piece: replay.pieces[piece].extent,
            direction: cut.direction,
            at: cut.at,
            kerf: view.kerf(&pattern.stock),
            trims: (cut.stage == 0 || is_stage_trim).then_some(edge),
        };
        let step = pass.step(view, name_of(piece, index, pattern), frees.collect());
        Step { is_head_cut: cutting.is_head_cut(cut.stage), ..step }
    };
    Ok(pattern.cuts.iter().enumerate().map(step).collect())
}

/// By placement: the cut after which it is free, and so are all that its sequence puts before it.
fn turns_in_sequence(view: &View, pattern: &Pattern, replay: &Replay) -> HashMap<usize, usize> {
    let freed_by = |(number, piece): (usize, &Piece)| match piece.fate {
        Fate::Part(placement) => Some((placement, Replay::maker_of(number)?)),
        _ => None,
    };
    let mut turns: HashMap<_, _> = replay.pieces.iter().enumerate().filter_map(freed_by).collect();
    let mut latest = HashMap::new();
    for placement in replay.parts_off_the_saw() {
        let part = view.part(&pattern.placements[placement].part);
        if let Some(turn) = turns.get_mut(&placement).filter(|_| part.sequence.is_some()) {
            let before = latest.entry(Stack::of(view.job, part)).or_insert(*turn);
            *before = (*turn).max(*before);
            *turn = *before;
        }
    }
    turns
}

/// The near side of a cut is its piece, and the far side its rest.
fn name_of(piece: usize, step: usize, pattern: &Pattern) -> String {
    let Some(maker) = Replay::maker_of(piece) else { return "sheet".into() };
    let is_rest = piece == Replay::sides_of(maker)[1];
    if maker + 1 == step && (is_rest || pattern.cuts[maker].stage == 0) {
        return "rest".into();
    }
    format!("{} of cut {}", if is_rest { "rest" } else { "piece" }, maker + 1)
}

#[cfg(test)]
mod tests {
    use crate::export::{Origin, View};
    use offcut_model::{Direction, Job};
    use offcut_solver::Control;

    #[test]
    fn each_part_comes_off_in_its_turn_at_a_fence_of_its_size() {
        let kitchen = include_str!("../../../examples/kitchen.json").replace("\"time_limit\"", "\"iterations\"");
        let job = Job::from_json(&kitchen).unwrap();
        let plan = offcut_solver::solve(&job, Control::new(2)).unwrap();
        let origin = Origin::today();
        let view = View::new(&job, &plan, &origin);
        for pattern in &plan.patterns {
            let steps = super::steps(&view, pattern).unwrap();
            let freed = steps.iter().flat_map(|step| &step.frees).filter_map(|freed| freed.part.as_ref());
            assert!(freed.eq(pattern.placements.iter().map(|piece| &piece.part)));
            assert_eq!((steps[0].pick_up.as_str(), steps[0].setting.as_str()), ("sheet", "trim 10"));
            for piece in &pattern.placements {
                let ends_it = |cut: &offcut_model::Cut| match cut.direction {
                    Direction::Rip => cut.at == piece.y + piece.width && (cut.from..cut.to).contains(&piece.x),
                    Direction::Cross => cut.at == piece.x + piece.length && (cut.from..cut.to).contains(&piece.y),
                };
                let (cut, step) = pattern.cuts.iter().zip(&steps).rfind(|(cut, _)| ends_it(cut)).unwrap();
                assert_eq!(step.fence, Some(if cut.direction == Direction::Rip { piece.width } else { piece.length }));
            }
        }
    }
}
