//! Offers each move from a node to the class of its area.

use super::{Lying, MOVES_PER_NODE, Move, Node, Rates, Search, Start};
use crate::geometry::{Pair, X, Y, mix};
use crate::ordered::board::{Board, Dodge, Front, Opening, Way};
use crate::ordered::outline::Outline;
use crate::ordered::waiting::Entry;
use crate::shortlist::Shortlist;

/// What making a node counts as, in items looked at.
const WORK_PER_NODE: u64 = 20;

impl Search<'_> {
    pub(super) fn expand(&mut self, index: usize) {
        let node = self.store.nodes[index];
        let pieces = self.pieces;
        let start = &self.starts[node.start as usize];
        let board = &*start.board;
        let entries = node.entries.0 as usize..node.entries.1 as usize;
        self.outcome.work += WORK_PER_NODE + entries.len() as u64;
        if board.takes_pairs() {
            self.store.entries[entries.clone()]
                .iter()
                .for_each(|entry| self.offered_at[entry.item as usize] = index as u32);
        }
        let parent = Parent::new(&node, start, self.rates[node.start as usize]);
        for place in entries {
            let entry = self.store.entries[place];
            if !node.tally.offers(&entry, pieces, &start.terms) {
                continue;
            }
            let piece = &pieces.all[entry.item as usize];
            let price = if entry.required > 0 { piece.price } else { piece.spare_price };
            let way = Way { opening: Opening::Cell, dodge: Dodge::Nothing };
            for is_turned in [false, true].into_iter().take(1 + usize::from(piece.may_rotate)) {
                let first = Lying { item: entry.item, is_turned };
                let made = Move { parent: index as u32, way, first, second: None };
                self.offer_openings(&parent, made, self.size(board, first), price, piece.area);
                if board.takes_pairs() && !piece.twins.is_empty() {
                    self.offer_pairs(&parent, made, &entry, price);
                }
            }
        }
    }

    /// A twin is offered if it is waiting, or may be next. Whether it is its turn shows when the node is made.
    fn offer_pairs(&mut self, parent: &Parent, made: Move, entry: &Entry, price: f32) {
        let pieces = self.pieces;
        let piece = &pieces.all[entry.item as usize];
        let size = self.size(parent.board, made.first);
        for &item in &piece.twins {
            let twin = &pieces.all[item as usize];
            let is_next = piece.turn.zip(twin.turn).is_some_and(|(own, its)| its.step == own.step + 1);
            let is_waiting = if item == entry.item {
                entry.required.saturating_add(entry.spare) > 1
            } else {
                self.offered_at[item as usize] == made.parent
            };
            if !is_next && !is_waiting {
                continue;
            }
            let twin_price =
                if pieces.problem.items[item as usize].required > 0 { twin.price } else { twin.spare_price };
            for is_turned in [false, true].into_iter().take(1 + usize::from(twin.may_rotate)) {
                let second = Lying { item, is_turned };
                let above = self.size(parent.board, second);
                if above[X] == size[X] {
                    let made = Move { second: Some(second), ..made };
                    self.offer_openings(
                        parent,
                        made,
                        [size[X], size[Y] + above[Y]],
                        price + twin_price,
                        piece.area + twin.area,
                    );
                }
            }
        }
    }

    /// This is the hottest loop. Most moves fail by the area that they would take without limits or defects.
    #[inline(always)]
    fn offer_openings(&mut self, parent: &Parent, made: Move, size: Pair, price: f32, area: f32) {
        let class = (((parent.area + area) * self.classes_per_area) as usize).max(self.class + 1);
        if class >= self.classes.len() {
            self.classes.resize_with(class + 1, || Shortlist::new(MOVES_PER_NODE * self.breadth.nodes));
        }
        let affordable = (self.classes[class].border - parent.loss + price) * parent.area_per_loss;
        let Front { strip, row, cell_end, .. } = &parent.front;
        let [length, width] = size.map(|side| side as f32);
        let with_cell = parent.outline.with_cell(length, width);
        if with_cell.area() < affordable
            && cell_end + size[X] <= strip.most
            && row.start + size[Y] <= row.most
            && self.taken(&with_cell, parent) < affordable
        {
            self.offer_dodges(parent, made, Opening::Cell, size, price, class);
        }
        let with_row = parent.outline.with_row(length, width);
        if with_row.area() < affordable
            && strip.start + size[X] <= strip.most
            && row.end + size[Y] <= parent.board.room[Y]
            && self.taken(&with_row, parent) < affordable
        {
            self.offer_dodges(parent, made, Opening::Row, size, price, class);
        }
        let with_strip = parent.outline.with_strip(length, width, parent.room[Y]);
        if with_strip.area() < affordable
            && strip.end + size[X] <= parent.board.room[X]
            && self.taken(&with_strip, parent) < affordable
        {
            self.offer_dodges(parent, made, Opening::Strip, size, price, class);
        }
    }

    #[inline(always)]
    fn taken(&self, outline: &Outline, parent: &Parent) -> f32 {
        outline.area() + outline.waste_ahead(parent.room, &self.foresight)
    }

    #[inline(never)]
    fn offer_dodges(&mut self, parent: &Parent, made: Move, opening: Opening, size: Pair, price: f32, class: usize) {
        let has_time = !self.classes[class].has_dropped();
        let mut offer = |dodge: Dodge| {
            let way = Way { opening, dodge };
            let (front, at) = parent.board.lay(&parent.front, way, size, made.second.is_some())?;
            let taken = self.taken(&Outline::of(&front, parent.room[Y]), parent);
            let rates = &parent.rates;
            let loss = parent.loss + rates.area * taken + rates.of_move(way, &front, at, size) - price;
            if loss < self.classes[class].border {
                let key = mix(self.hash_after(&made)
                    ^ mix((front.strip.end + (front.row.end << 20) + (front.cell_end << 40)) as u64)
                    ^ front.row.start as u64);
                let place = key as usize & (self.recent.len() - 1);
                if std::mem::replace(&mut self.recent[place], key) != key {
                    self.classes[class].offer(loss, Move { way, ..made });
                }
            }
            Some(())
        };
        // A move that gains only a clear cut by its waste is seldom among the best.
        let board = parent.board;
        if offer(Dodge::Nothing).is_none()
            && (has_time && !board.is_clean() || board.meets_defect(&parent.front, opening, size))
        {
            opening.dodges().iter().for_each(|&dodge| _ = offer(dodge));
        }
    }
}

/// What all moves from one node share.
struct Parent<'a> {
    board: &'a Board,
    room: [f32; 2],
    front: Front,
    outline: Outline,
    rates: Rates,
    /// Without any of this sheet's area.
    loss: f32,
    area_per_loss: f32,
    /// Of its pieces.
    area: f32,
}

impl<'a> Parent<'a> {
    fn new(node: &Node, start: &'a Start, rates: Rates) -> Self {
        let room = start.board.room.map(|side| side as f32);
        Parent {
            board: &start.board,
            room,
            front: node.front,
            outline: Outline::of(&node.front, room[Y]),
            rates,
            loss: start.loss - node.value,
            area_per_loss: rates.area.recip(),
            area: node.area,
        }
    }
}
