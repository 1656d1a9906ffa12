//! The items that may come off the saw next, as the pieces of a sheet are laid.

use super::pieces::Pieces;
use crate::problem::Turn;
use std::sync::Arc;

/// No more items than this wait at once, so that the work of a move does not grow with the order.
pub const MOST_WAITING: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Open,
    /// Its stack needs a place beside the saw.
    Unopened,
    /// It cannot go on this sheet. It is listed because later steps and priorities must wait for it.
    Barred,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub item: u32,
    pub required: u32,
    pub spare: u32,
    pub access: Access,
}

impl Entry {
    pub fn new(item: usize, required: u64, spare: u64, access: Access) -> Entry {
        let [required, spare] = [required, spare].map(|pieces| pieces.min(u32::MAX.into()) as u32);
        Entry { item: item as u32, required, spare, access }
    }
}

/// What a sheet starts from, beside its entries.
#[derive(Clone, Default)]
pub struct Terms {
    /// Priorities up to this level may lie in any order.
    pub mixed_level: u32,
    /// The sheet is to be cut several times, so it can begin no further step or priority.
    pub repeats: bool,
    /// By item: a remnant that is left holds it, so it cannot come from this stock.
    pub owed: Option<Arc<[bool]>>,
}

/// What changes with each piece, beside the entries.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// Free places for stacks.
    pub places: u32,
    /// The soonest priority that is still required, and the latest that is laid.
    pub owed_level: u32,
    pub top_level: u32,
    /// In the whole order.
    pub required: u64,
}

impl Tally {
    #[inline]
    pub fn offers(&self, entry: &Entry, pieces: &Pieces, terms: &Terms) -> bool {
        entry.access != Access::Barred
            && pieces.all[entry.item as usize].level <= self.owed_level.max(terms.mixed_level)
    }

    /// Whether the sheet may end here.
    pub fn skips_no_priority(&self) -> bool {
        self.top_level <= self.owed_level
    }

    /// Takes one piece of the item. Returns its price, or none if it is not its turn.
    pub fn take(&mut self, item: usize, entries: &mut Vec<Entry>, pieces: &Pieces, terms: &Terms) -> Option<f32> {
        let piece = &pieces.all[item];
        let place = entries.iter().position(|entry| entry.item == item as u32)?;
        let before = Some(entries[place]).filter(|entry| self.offers(entry, pieces, terms))?;
        let entry = &mut entries[place];
        if before.required > 0 {
            entry.required -= 1;
            self.required -= 1;
        } else {
            entry.spare -= 1;
        }
        if entry.required == 0 && entry.spare == 0 {
            entries.swap_remove(place);
        }
        if before.access == Access::Unopened {
            self.open(piece.stack, entries, pieces);
        }
        if let Some(turn) = piece.turn {
            advance(turn, before.required == 1 && !terms.repeats, entries, pieces, terms);
        }
        if pieces.problem.has_priorities && !terms.repeats {
            self.top_level = self.top_level.max(piece.level);
            self.owed_level = owed_level(entries, pieces);
        }
        Some(if before.required > 0 { piece.price } else { piece.spare_price })
    }

    fn open(&mut self, stack: usize, entries: &mut Vec<Entry>, pieces: &Pieces) {
        self.places -= pieces.stack_size(stack) as u32;
        entries.retain_mut(|entry| {
            let own = pieces.all[entry.item as usize].stack;
            if own == stack && entry.access == Access::Unopened {
                entry.access = Access::Open;
            }
            entry.access != Access::Unopened || pieces.stack_size(own) <= self.places.into()
        });
    }
}

pub fn owed_level(entries: &[Entry], pieces: &Pieces) -> u32 {
    let required = entries.iter().filter(|entry| entry.required > 0);
    required.map(|entry| pieces.all[entry.item as usize].level).min().unwrap_or(u32::MAX)
}

/// After a piece of this turn, the earlier steps of its rack are over. With its item's last, the step may be too.
fn advance(turn: Turn, was_last_of_item: bool, entries: &mut Vec<Entry>, pieces: &Pieces, terms: &Terms) {
    let turn_of = |entry: &Entry| pieces.all[entry.item as usize].turn;
    if pieces.has_spares {
        entries.retain(|entry| turn_of(entry).is_none_or(|own| own.rack != turn.rack || own.step >= turn.step));
    }
    let has_company = pieces.steps[turn.step].len() > 1;
    if !was_last_of_item
        || has_company && entries.iter().any(|entry| entry.required > 0 && turn_of(entry) == Some(turn))
    {
        return;
    }
    let is_of_rack = |items: &&Vec<usize>| pieces.all[items[0]].turn.is_some_and(|own| own.rack == turn.rack);
    for items in pieces.steps[turn.step + 1..].iter().take_while(is_of_rack) {
        let mut is_required = false;
        let mut barred: Option<usize> = None;
        for (place, &index) in items.iter().enumerate() {
            let item = &pieces.problem.items[index];
            is_required |= item.required > 0;
            if place < MOST_WAITING && !terms.owed.as_ref().is_some_and(|owed| owed[index]) {
                entries.push(Entry::new(index, item.required, item.most - item.required, Access::Open));
            } else if item.required > 0 && barred.is_none_or(|other| pieces.all[index].level < pieces.all[other].level)
            {
                barred = Some(index);
            }
        }
        entries.extend(barred.map(|item| Entry::new(item, 1, 0, Access::Barred)));
        if is_required {
            return;
        }
    }
}
