//! Ruin and recreate for less work at the saw, with all pieces kept on the same sheets.

use super::exchange::usual_area;
use super::ruin::{COOLING, MOVES_PER_LOOK_AT_CLOCK, Packing, around};
use super::tree::{Style, Toil, Tree};
use crate::clock::Clock;
use crate::problem::{Batch, OFFCUT_SHARE_PER_CUT, Problem, Solution};
use crate::saw::Tariff;
use fastrand::Rng;

/// These are in moves at the saw, each a cut or a turn. A run draws them from ranges as wide as `SPREAD`.
const HEAT: f32 = 0.45;
const LOOSE_PIECE: f32 = 8.0;
const REWARD: f32 = 0.3;
/// In the tree's merit.
const GAP_CHARGE: f32 = 0.5;
const SPREAD: f32 = 1.5;
/// Any piece that is left out weighs this share of a usual one, and its area the rest.
const WEIGHT_OF_ANY: f64 = 0.5;
/// In usual pieces: a move is given up once it leaves out this much more.
const HOPELESS: f32 = 1.5;
/// With cuts free, a move at the saw stands for this share of a usual piece's material.
const MOVE_OF_PIECE: f64 = 0.05;
/// A batch of at most this many sheets may be taken apart.
const FEW_SHEETS: u64 = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// The saw's cost, less the credit for offcuts.
    Cost,
    /// Cuts and turns, less what the largest offcut is worth in those.
    Handling { has_last_sheet: bool },
}

/// Batches of one amount and one priority, with about this many pieces to list. Since they are cut equally often,
/// pieces may move among them. The first is of `start`.
pub fn portion(problem: &Problem, solution: &Solution, start: &Batch, pieces: usize, rng: &mut Rng) -> Vec<Batch> {
    let comes_apart = |batch: &Batch| batch.amount <= FEW_SHEETS && !problem.has_books() && !problem.counts_patterns;
    let book = problem.stock[start.pattern.stock].book;
    let amount = match comes_apart(start) {
        true => 1,
        false if problem.has_books() && !problem.counts_patterns && rng.bool() => (start.amount - 1) % book + 1,
        false => start.amount,
    };
    let priorities = start.pattern.priorities(problem);
    let is_partner = |batch: &&Batch| {
        let is_alike = batch.amount == amount || amount == 1 && comes_apart(batch);
        let may_mix = priorities.start() == priorities.end() && batch.pattern.priorities(problem) == priorities;
        is_alike && may_mix
    };
    let mut partners = Vec::new();
    for batch in solution.batches.iter().filter(is_partner) {
        let taken = if batch.pattern.key == start.pattern.key { amount } else { 0 };
        partners.extend(std::iter::repeat_n(batch.pattern.times(amount), ((batch.amount - taken) / amount) as usize));
    }
    rng.shuffle(&mut partners);
    let mut listed = start.pattern.piece_count();
    let has_room = |batch: &Batch| {
        listed += batch.pattern.piece_count();
        listed <= pieces
    };
    [start.pattern.times(amount)].into_iter().chain(partners.into_iter().take_while(has_room)).collect()
}

/// The same pieces on the same sheets, or fewer, at the least work found. The batches must be of one amount.
pub fn run(
    problem: &Problem,
    batches: &[Batch],
    aim: Aim,
    moves: u64,
    rng: &mut Rng,
    clock: &Clock,
) -> Option<Vec<Batch>> {
    let usual = usual_area(problem, batches);
    let amount = batches.first()?.amount;
    let style = Style::plain(usual).charging_gaps(around(GAP_CHARGE, 2.0 * SPREAD, rng));
    let trees: Vec<_> = batches.iter().map(|batch| Tree::of(problem, &batch.pattern, &style)).collect::<Option<_>>()?;
    let weight = |area: f64| (WEIGHT_OF_ANY + (1.0 - WEIGHT_OF_ANY) * area / usual) as f32;
    let weights: Vec<_> = problem.items.iter().map(|item| weight(item.area())).collect();
    let scale = Scale::new(problem, aim, amount, usual);
    let trees = anneal(Packing::new(problem, &weights, trees, Vec::new()), &scale, moves, rng, clock);
    let used = trees.iter().filter(|tree| tree.items().next().is_some());
    used.map(|tree| Some(tree.pattern(problem)?.times(amount))).collect()
}

/// What the work and the offcuts of trees come to, in moves at the saw.
struct Scale<'a> {
    problem: &'a Problem,
    aim: Aim,
    amount: u64,
    tariff: Tariff,
    /// The cost of one move.
    unit: f64,
}

impl<'a> Scale<'a> {
    fn new(problem: &'a Problem, aim: Aim, amount: u64, usual_area: f64) -> Self {
        let tariff = if aim == Aim::Cost { problem.tariff } else { Tariff::HANDLING };
        let cycles = amount.div_ceil(problem.tallest_book()) as f64;
        let at_the_saw = cycles * (tariff.cut + tariff.turn + tariff.length * usual_area.sqrt()) / 2.0;
        let unit =
            if at_the_saw > 0.0 { at_the_saw } else { MOVE_OF_PIECE * usual_area * problem.rate() * amount as f64 };
        Scale { problem, aim, amount, tariff, unit }
    }

    fn of_tree(&self, tree: &Tree) -> Toil {
        let stock = &self.problem.stock[tree.stock];
        if tree.node_count() == 1 {
            return Toil::default();
        }
        let toil = tree.toil(self.problem, &self.tariff);
        let mut cost = toil.cost * self.amount.div_ceil(stock.book) as f64;
        if self.aim == Aim::Cost {
            let grid = self.problem.saw.grid as f64;
            cost -= stock.credit_rate * toil.offcut_area * grid * grid * self.amount as f64;
        }
        Toil { cost, largest_offcut: toil.largest_offcut / stock.unit_area, ..toil }
    }

    fn total(&self, toils: &[Toil]) -> f32 {
        let mut total: f64 = toils.iter().map(|toil| toil.cost).sum();
        if self.aim == (Aim::Handling { has_last_sheet: true }) {
            total -= toils.iter().map(|toil| toil.largest_offcut).fold(0.0, f64::max) / OFFCUT_SHARE_PER_CUT;
        }
        (total / self.unit) as f32
    }
}

fn anneal(mut packing: Packing, scale: &Scale, moves: u64, rng: &mut Rng, clock: &Clock) -> Vec<Tree> {
    let [heat, loose_piece, reward] = [HEAT, LOOSE_PIECE, REWARD].map(|usual| around(usual, SPREAD, rng));
    let mut toils: Vec<_> = packing.trees.iter().map(|tree| scale.of_tree(tree)).collect();
    let mut new_toils = toils.clone();
    let mut work = scale.total(&toils);
    let mut weight = 0.0;
    let mut least_work = work;
    let mut best = packing.trees.clone();
    let mut made = 0;
    while made < moves && (made % MOVES_PER_LOOK_AT_CLOCK != 0 || !clock.expired()) {
        let warmth = 1.0 - COOLING * made as f32 / moves as f32;
        made += 1;
        let new_weight = packing.make_move(weight + HOPELESS, rng);
        if new_weight.is_infinite() {
            packing.undo();
            continue;
        }
        new_toils.clone_from(&toils);
        for &tree in &packing.touched {
            new_toils[tree] = scale.of_tree(&packing.trees[tree]);
        }
        let new_work = scale.total(&new_toils);
        let change =
            new_work - work + loose_piece / warmth * (new_weight - weight) - reward * warmth * packing.merit_gain();
        if change >= -heat * warmth * rng.f32().ln() {
            packing.undo();
            continue;
        }
        std::mem::swap(&mut toils, &mut new_toils);
        work = new_work;
        weight = new_weight;
        if packing.loose.is_empty() && work < least_work {
            least_work = work;
            best.clone_from(&packing.trees);
        }
    }
    clock.count(|count| count.moves += made);
    best
}
