//! The order in which to list a pattern's cuts.

use super::replay::{Fate, Replay};
use crate::plan::Cut;

/// Parts come off from the left or lower side of each cut first. Within that order, all parallel cuts through a piece
/// are made before its slabs are picked up, as that is the least handling.
pub fn cuts_in_sawing_order(cuts: &[Cut], replay: &Replay) -> Vec<Cut> {
    let mut sawyer = Sawyer { cuts, replay, made: Vec::with_capacity(cuts.len()) };
    sawyer.cut_up(Replay::SHEET);
    sawyer.made
}

struct Sawyer<'a> {
    cuts: &'a [Cut],
    replay: &'a Replay,
    made: Vec<Cut>,
}

impl Sawyer<'_> {
    fn cut_through(&self, piece: usize) -> Option<usize> {
        match self.replay.pieces[piece].fate {
            Fate::Divided(cut) => Some(cut),
            _ => None,
        }
    }

    fn cut_up(&mut self, piece: usize) {
        let Some(first) = self.cut_through(piece) else { return };
        let direction = self.cuts[first].direction;
        let mut set_aside = Vec::new();
        let mut rest = piece;
        while let Some(cut) = self.cut_through(rest).filter(|&cut| self.cuts[cut].direction == direction) {
            let [slab, further] = Replay::sides_of(cut);
            let frees_a_part =
                [slab, further].iter().any(|&side| matches!(self.replay.pieces[side].fate, Fate::Part(_)));
            if frees_a_part {
                set_aside.drain(..).for_each(|earlier| self.cut_up(earlier));
            }
            self.made.push(self.cuts[cut]);
            set_aside.push(slab);
            rest = further;
        }
        set_aside.push(rest);
        set_aside.into_iter().for_each(|slab| self.cut_up(slab));
    }
}
