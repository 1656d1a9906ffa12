//! Fills one sheet within the demand, by beam search.
//!
//! A move lays a group in the corner of the newest free space and cuts its slab off. A partial layout is judged
//! by the value laid, plus the area that the guide expects to cover in the free spaces, at the going rate.

use super::blocks::{Group, groups};
use super::guide::Guide;
use crate::clock::Clock;
use crate::problem::{Defect, Pair, Pattern, Problem, Space, X, Y, mix, oriented};
use std::sync::Arc;

#[derive(Clone, Copy)]
struct State {
    value: f32,
    /// The guide's estimate for all free spaces.
    cover: f32,
    /// The newest free space.
    free: Option<u32>,
    /// The last move.
    laid: Option<u32>,
    pieces_hash: u64,
}

#[derive(Clone, Copy)]
struct Free {
    space: Space,
    cover: f32,
    older: Option<u32>,
    /// Of this space and all older ones.
    hash: u64,
}

#[derive(Clone, Copy)]
struct Laid {
    group: u32,
    at: Pair,
    before: Option<u32>,
}

#[derive(Clone, Copy)]
struct Move {
    score: f32,
    state: u32,
    group: u32,
    turned: bool,
}

/// The best moves of one level, gathered without sorting them all.
struct Shortlist {
    moves: Vec<Move>,
    room: usize,
    floor: f32,
}

impl Shortlist {
    #[inline]
    fn offer(&mut self, candidate: Move) {
        if candidate.score > self.floor {
            self.moves.push(candidate);
            if self.moves.len() >= 2 * self.room {
                self.floor = self.moves.select_nth_unstable_by(self.room, |a, b| b.score.total_cmp(&a.score)).1.score;
                self.moves.truncate(self.room);
            }
        }
    }
}

pub struct Beam<'a> {
    problem: &'a Problem,
    guide: &'a Guide,
    groups: Vec<Group>,
    left: Vec<u32>,
    /// Values are divided by this, to stay within the range of an `f32`.
    unit: f64,
    frees: Vec<Free>,
    laid: Vec<Laid>,
}

impl<'a> Beam<'a> {
    pub fn new(problem: &'a Problem, guide: &'a Guide, items: &[usize], prices: &[f64], caps: &[u64]) -> Self {
        let unit = items.iter().map(|&item| prices[item]).fold(f64::MIN_POSITIVE, f64::max);
        let prices: Vec<_> = prices.iter().map(|price| price / unit).collect();
        let left = caps.iter().map(|&cap| cap.min(u32::MAX.into()) as u32).collect();
        let groups = groups(problem, items, &prices, caps);
        Beam { problem, guide, groups, left, unit, frees: Vec::new(), laid: Vec::new() }
    }

    /// Up to `count` layouts, best first. `rate` is the value expected of a unit of area covered.
    pub fn fill(&mut self, stock: usize, rate: f64, width: usize, count: usize, clock: &Clock) -> Vec<Arc<Pattern>> {
        let (rules, defects, rate) =
            (&self.problem.rules, &self.problem.stock[stock].defects, (rate / self.unit) as f32);
        self.frees.clear();
        self.laid.clear();
        let empty = State { value: 0.0, cover: 0.0, free: None, laid: None, pieces_hash: 0 };
        let axes = if rules.is_staged() { rules.first_axes() } else { &[Y] };
        let mut states: Vec<_> =
            axes.iter().map(|&a| self.with_space(empty, Space::sheet(self.problem, stock, a))).collect();
        let mut shortlist = Shortlist { moves: Vec::new(), room: 2 * width, floor: 0.0 };
        let (mut finished, mut next, mut seen) = (Vec::new(), Vec::new(), rustc_hash::FxHashSet::default());
        while !states.is_empty() && !clock.expired() {
            shortlist.floor = -1.0;
            for (index, state) in states.iter_mut().enumerate() {
                self.count_pieces(state.laid, u32::wrapping_sub);
                while let Some(free) = state.free.map(|free| self.frees[free as usize]) {
                    let base = state.value + rate * (state.cover - free.cover);
                    if self.offer_moves(&free.space, defects, base, rate, index as u32, &mut shortlist) {
                        break;
                    }
                    (state.cover, state.free) = (state.cover - free.cover, free.older);
                }
                self.count_pieces(state.laid, u32::wrapping_add);
                finished.extend(state.free.is_none().then_some(*state));
            }
            shortlist.moves.sort_unstable_by(|a, b| b.score.total_cmp(&a.score));
            seen.clear();
            for chosen in shortlist.moves.drain(..) {
                let state = self.after(states[chosen.state as usize], chosen, defects);
                if seen.insert(state.pieces_hash ^ state.free.map_or(0, |free| self.frees[free as usize].hash)) {
                    next.push(state);
                }
                if next.len() == width {
                    break;
                }
            }
            states.clear();
            std::mem::swap(&mut states, &mut next);
        }
        finished.sort_by(|a, b| b.value.total_cmp(&a.value));
        seen.clear();
        let distinct = finished.into_iter().filter(|state| state.laid.is_some() && seen.insert(state.pieces_hash));
        distinct.take(count).map(|state| self.pattern(stock, state)).collect()
    }

    fn count_pieces(&mut self, mut last: Option<u32>, change: fn(u32, u32) -> u32) {
        while let Some(laid) = last.map(|index| self.laid[index as usize]) {
            for (item, pieces) in self.groups[laid.group as usize].uses {
                self.left[item as usize] = change(self.left[item as usize], pieces);
            }
            last = laid.before;
        }
    }

    /// Returns whether anything fits.
    fn offer_moves(
        &self,
        space: &Space,
        defects: &[Defect],
        base: f32,
        rate: f32,
        state: u32,
        list: &mut Shortlist,
    ) -> bool {
        let (exact, mut any) = (self.problem.rules.exact, false);
        let ways = [*space, space.turned()].map(|way| {
            (way, self.guide.view(way.axis, way.stages), self.guide.view(1 - way.axis, way.stages.saturating_sub(1)))
        });
        for (index, group) in self.groups.iter().enumerate().take_while(|(_, group)| group.size[X] <= space.size[X]) {
            if group.size[Y] > space.size[Y] || group.uses.iter().any(|&(item, n)| self.left[item as usize] < n) {
                continue;
            }
            for (turned, (way, after_slab, within_slab)) in [false, true].into_iter().zip(&ways) {
                if !group.suits(way, exact) {
                    continue;
                }
                let (along, across) = (way.axis, 1 - way.axis);
                let cover = if defects.is_empty() {
                    after_slab.cover(oriented(along, way.size[along] - group.size[along], way.size[across]))
                        + within_slab.cover(oriented(along, group.size[along], way.size[across] - group.size[across]))
                } else {
                    let Some(at) = way.clear_corner(group.size, defects) else { continue };
                    way.around(at, group.size).iter().map(|free| self.guide.cover(free)).sum()
                };
                any = true;
                list.offer(Move { score: base + group.value + rate * cover, state, group: index as u32, turned });
            }
        }
        any
    }

    fn after(&mut self, mut state: State, chosen: Move, defects: &[Defect]) -> State {
        let free = self.frees[state.free.expect("a move has a space") as usize];
        let (space, group) =
            (if chosen.turned { free.space.turned() } else { free.space }, self.groups[chosen.group as usize]);
        let at = space.clear_corner(group.size, defects).expect("the move was offered because it is clear");
        self.laid.push(Laid { group: chosen.group, at, before: state.laid });
        state = State {
            value: state.value + group.value,
            cover: state.cover - free.cover,
            free: free.older,
            laid: Some(self.laid.len() as u32 - 1),
            pieces_hash: state.pieces_hash.wrapping_add(group.hash()),
        };
        space.around(at, group.size).into_iter().fold(state, |state, space| self.with_space(state, space))
    }

    fn with_space(&mut self, state: State, space: Space) -> State {
        let cover = if space.is_usable() { self.guide.cover(&space) } else { 0.0 };
        if cover == 0.0 {
            return state;
        }
        let older_hash = state.free.map_or(0, |free| self.frees[free as usize].hash);
        let way = if self.problem.rules.is_staged() { 2 * u64::from(space.stages) + space.axis as u64 } else { 0 };
        let hash = older_hash.wrapping_add(mix(mix(space.size[X] as u64 ^ way << 48) ^ space.size[Y] as u64));
        self.frees.push(Free { space, cover, older: state.free, hash });
        State { cover: state.cover + cover, free: Some(self.frees.len() as u32 - 1), ..state }
    }

    fn pattern(&self, stock: usize, state: State) -> Arc<Pattern> {
        let moves = std::iter::successors(state.laid, |&index| self.laid[index as usize].before);
        let mut pieces = Vec::new();
        for laid in moves.map(|index| self.laid[index as usize]).collect::<Vec<_>>().into_iter().rev() {
            self.groups[laid.group as usize].lay(laid.at, &mut pieces);
        }
        Pattern::sheet(stock, pieces)
    }
}
