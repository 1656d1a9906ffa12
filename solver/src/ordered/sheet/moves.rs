//! Offers each move from a node to the class of its area.

use super::prospects::{LANES, NO_FIT, OPENINGS, Prospects, Sizes, lanes_where};
use super::{Lying, Move, Search};
use crate::geometry::{X, Y, mix};
use crate::ordered::board::{Board, Corners, Dodge, Front, Way};
use crate::ordered::outline::Outline;
use crate::ordered::pieces::Twin;
use crate::ordered::waiting::Entry;
use crate::shortlist::Shortlist;
use multiversion::multiversion;

/// What making a node counts as, in items looked at.
const WORK_PER_NODE: u64 = 40;
/// A narrower search lays each move before it lists it, or the few that it lists might all fail.
const FEWEST_NODES_TO_GUESS: usize = 8;

/// A piece or a pair that may be next, in each of two ways to lie.
struct Candidate {
    parent: u32,
    ways: [(Lying, Option<Lying>); 2],
    sizes: Sizes,
    price: f32,
    /// With that of the node's pieces.
    area: f32,
}

/// What a move truly comes to.
pub(super) struct Outturn {
    pub front: Front,
    /// At the saw.
    pub work: f32,
    pub loss: f32,
}

/// The node must be the one that was made last.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512bw", "x86_64+avx2", "aarch64+neon"))]
pub(super) fn expand(search: &mut Search, index: usize) {
    let node = search.store[index];
    let pieces = search.pieces;
    let start = &search.starts[node.start as usize];
    let board = &*start.board;
    let entries = std::mem::take(&mut search.waiting);
    search.outcome.work += WORK_PER_NODE + entries.len() as u64;
    let takes_pairs = board.takes_pairs();
    if takes_pairs {
        for entry in &entries {
            search.offered_at[entry.item as usize] = index as u32;
        }
    }
    let prospects = Prospects::new(&node, start, search.rates[node.start as usize], search.foresight);
    for entry in &entries {
        if !node.tally.offers(entry, pieces, &start.terms) {
            continue;
        }
        let piece = &pieces.all[entry.item as usize];
        let [length, width] = board.turned(piece.size).map(|side| side as f32);
        let lying = |is_turned: bool| (Lying { item: entry.item, is_turned }, None);
        let alone = Candidate {
            parent: index as u32,
            ways: [lying(false), lying(true)],
            sizes: Sizes { lengths: [length, if piece.may_turn { width } else { NO_FIT }], widths: [width, length] },
            price: if entry.required > 0 { piece.price } else { piece.spare_price },
            area: node.area + piece.area,
        };
        search.sift(&prospects, &alone);
        for twin in if takes_pairs { &piece.twins[..] } else { &[] } {
            if search.may_follow(twin, entry, index) {
                search.sift(&prospects, &search.with_twin(&alone, twin, board));
            }
        }
    }
    search.waiting = entries;
}

impl Search<'_> {
    /// A twin is offered if it is waiting, or may be next. Whether it is its turn shows when the node is made.
    #[inline(always)]
    fn may_follow(&self, twin: &Twin, entry: &Entry, node: usize) -> bool {
        let is_waiting = self.offered_at[twin.item as usize] == node as u32;
        (twin.is_next | is_waiting) && (twin.item != entry.item || entry.required.saturating_add(entry.spare) > 1)
    }

    /// The twin lies above the piece, where it can be just as long.
    #[inline(always)]
    fn with_twin(&self, alone: &Candidate, twin: &Twin, board: &Board) -> Candidate {
        let piece = &self.pieces.all[twin.item as usize];
        let price = if twin.is_required { piece.price } else { piece.spare_price };
        let mut pair = Candidate { price: alone.price + price, area: alone.area + piece.area, ..*alone };
        let above = board.turned(piece.size);
        for way in 0..pair.ways.len() {
            let length = self.size(board, pair.ways[way].0)[X];
            let is_turned = above[X] != length;
            let is_as_long = !is_turned || piece.may_turn && above[Y] == length;
            pair.ways[way].1 = Some(Lying { item: twin.item, is_turned });
            pair.sizes.widths[way] += if is_as_long { above[usize::from(!is_turned)] as f32 } else { NO_FIT };
        }
        pair
    }

    /// This is the hottest loop. Most moves fail here, by what they would lose without limits or defects.
    #[inline(always)]
    fn sift(&mut self, prospects: &Prospects, candidate: &Candidate) {
        let class = ((candidate.area * self.classes_per_area) as u32 as usize).max(self.class + 1);
        let border = self.classes.get(class).map_or(f32::INFINITY, |class| class.border);
        let losses = prospects.losses(candidate.sizes);
        let affordable = border + candidate.price;
        let passed = lanes_where(losses.map(|loss| loss < affordable));
        if passed != 0 {
            self.offer_lanes(candidate, passed, &losses, class);
        }
    }

    #[inline(never)]
    fn offer_lanes(&mut self, candidate: &Candidate, mut lanes: u32, losses: &[f32; LANES], class: usize) {
        if class >= self.classes.len() {
            let moves = self.pieces.problem.tuning.in_order.moves_per_node * self.breadth.nodes as f64;
            self.classes.resize_with(class + 1, || Shortlist::new(moves.ceil() as usize));
            self.first_parents.resize(class + 1, usize::MAX);
        }
        self.first_parents[class] = self.first_parents[class].min(candidate.parent as usize);
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            lanes &= lanes - 1;
            let (first, second) = candidate.ways[lane % 2];
            let way = Way { opening: OPENINGS[lane / 2], dodge: Dodge::Nothing };
            let made = Move { parent: candidate.parent, way, first, second, price: candidate.price };
            let parent = &self.store[made.parent as usize];
            let board = &self.starts[parent.start as usize].board;
            let guess = losses[lane] - made.price;
            let size = self.size_of(board, &made);
            match board.detour(&parent.front, way.opening, size) {
                Some(waste) => {
                    if guess + self.rates[parent.start as usize].area * waste < self.classes[class].border {
                        self.list_dodges(made, class);
                    }
                }
                None if board.is_lenient && self.breadth.nodes >= FEWEST_NODES_TO_GUESS => {
                    self.list(guess, parent.front.corners_after(way.opening, size), made, class)
                }
                None => match self.laid(&made) {
                    Some(laid) => self.list(laid.loss, laid.front.corners(), made, class),
                    // A move that gains only a clear cut by its waste is seldom among the best.
                    None if board.is_clean() || self.classes[class].has_dropped() => {}
                    None => self.list_dodges(made, class),
                },
            }
        }
    }

    fn list_dodges(&mut self, made: Move, class: usize) {
        for made in made.dodges() {
            self.laid(&made).into_iter().for_each(|laid| self.list(laid.loss, laid.front.corners(), made, class));
        }
    }

    /// None if a limit or a defect is in the move's way.
    #[inline]
    pub(super) fn laid(&self, made: &Move) -> Option<Outturn> {
        let parent = &self.store[made.parent as usize];
        let start = &self.starts[parent.start as usize];
        let rates = &self.rates[parent.start as usize];
        let size = self.size_of(&start.board, made);
        let (front, at) = start.board.lay(&parent.front, made.way, size, made.second.is_some())?;
        let room = start.board.room.map(|side| side as f32);
        let taken = Outline::of(&front, room[Y]).taken(room, &self.foresight);
        let work = rates.of_move(made.way, &front, at, size);
        Some(Outturn { front, work, loss: start.loss - parent.value + rates.area * taken + work - made.price })
    }

    #[inline]
    fn list(&mut self, loss: f32, corners: Corners, made: Move, class: usize) {
        if loss >= self.classes[class].border {
            return;
        }
        let outline = corners.into_iter().fold(0_u64, |bits, corner| bits.rotate_left(u16::BITS) ^ corner as u64);
        let key = mix(self.hash_after(&made) ^ mix(outline));
        let place = key as usize & (self.recent.len() - 1);
        let check = (key >> u32::BITS) as u32;
        if std::mem::replace(&mut self.recent[place], check) != check {
            self.classes[class].offer(loss, made);
        }
    }
}
