//! A plan in milliseconds: fill a sheet with the broadest pieces that fit, and repeat it as often as the order allows.
//! It stops only when no required piece fits any stock that is left.

use super::shelf::Shelf;
use super::{Axis, Batch, Demand, Pattern, Piece, Problem, Shape, Solution, Space, X, Y, area, lanes};

/// Sheet sizes tried for each pattern are cut back so that all trials together lay about this many pieces.
const TRIAL_PIECES: usize = 400_000;

/// The required pieces, and after them the optional ones that pay for their stock.
pub fn paying_plan(problem: &Problem, demand: &Demand) -> Vec<Batch> {
    let mut batches = if demand.is_met() { Vec::new() } else { plan(problem, demand) };
    if problem.has_valued_options() {
        let mut rest = demand.clone().after(problem, &batches);
        rest.required.fill(0);
        for batch in plan(problem, &rest.aspiring(problem)) {
            if rest.gains_by(problem, &batch) {
                rest.take(problem, &batch);
                batches.push(batch);
            }
        }
    }
    batches
}

/// A first solution to the whole problem.
pub fn solution(problem: &Problem) -> Solution {
    Solution::new(problem, paying_plan(problem, &Demand::whole(problem)))
}

pub fn plan(problem: &Problem, demand: &Demand) -> Vec<Batch> {
    if problem.is_rolls() {
        return lanes::first_plan(problem, demand);
    }
    let mut demand = Demand { wanted: demand.required.clone(), ..demand.clone() };
    let mut shelves = [X, Y].map(|axis| Shelf::new(problem, &demand.required, axis));
    let mut stock: Vec<_> = demand.available_stock().collect();
    let rate = |stock: usize| problem.cost_per_area(stock);
    stock.sort_by(|&a, &b| rate(a).total_cmp(&rate(b)).then(problem.unit_area(b).total_cmp(&problem.unit_area(a))));
    let trials = (TRIAL_PIECES / (20 * shelves[X].shapes.len()).max(1)).clamp(4, 64);
    let mut batches = Vec::new();
    loop {
        let (mut best, mut tried) = (None::<(f64, usize, Vec<Piece>)>, 0);
        stock.retain(|&stock| {
            if tried >= trials {
                return true;
            }
            let mut holds_any = false;
            for &axis in problem.rules.first_axes().iter().filter(|_| demand.supply[stock] != Some(0)) {
                let pieces = fill(problem, stock, axis, &mut shelves, &mut demand.required);
                let merit = pieces.iter().map(|piece| area(piece.size)).sum::<f64>() / problem.stock[stock].cost;
                holds_any |= !pieces.is_empty();
                if merit > best.as_ref().map_or(0.0, |best| best.0) {
                    best = Some((merit, stock, pieces));
                }
            }
            tried += usize::from(holds_any);
            holds_any
        });
        let Some((_, stock, pieces)) = best else { return batches };
        let pattern = Pattern::sheet(stock, pieces);
        let batch = pattern.times(pattern.repeats_within(&demand.required).min(demand.on_hand(stock)));
        demand.take(problem, &batch);
        for &(item, _) in pattern.counts.iter().filter(|&&(item, _)| demand.required[item] == 0) {
            shelves.iter_mut().for_each(|shelf| shelf.set(item, false));
        }
        batches.push(batch);
    }
}

/// Lays out one sheet, and leaves `shelves` and `left` as they were.
fn fill(problem: &Problem, stock: usize, axis: Axis, shelves: &mut [Shelf; 2], left: &mut [u64]) -> Vec<Piece> {
    let (mut pieces, mut spaces) = (Vec::new(), vec![Space::sheet(problem, stock, axis)]);
    while let Some(space) = spaces.pop() {
        // Within a slab, the piece that comes nearest to its thickness wastes least; on a sheet, the thickest goes first.
        let is_sheet = space.stages == problem.rules.stages;
        let shelf = &shelves[if is_sheet { space.axis } else { 1 - space.axis }];
        let placed = |shape: Shape| {
            let at = space.clear_corner(shape.size, &problem.stock[stock].defects)?;
            space.can_free(shape.size, problem.rules.exact).then_some(Piece { item: shape.item, at, size: shape.size })
        };
        let Some(piece) = shelf.fitting(&space).take(if is_sheet { usize::MAX } else { 50 }).find_map(placed) else {
            continue;
        };
        left[piece.item] -= 1;
        if left[piece.item] == 0 {
            shelves.iter_mut().for_each(|shelf| shelf.set(piece.item, false));
        }
        spaces.extend(space.around(piece.at, piece.size).into_iter().filter(Space::is_usable));
        pieces.push(piece);
    }
    for piece in &pieces {
        if left[piece.item] == 0 {
            shelves.iter_mut().for_each(|shelf| shelf.set(piece.item, true));
        }
        left[piece.item] += 1;
    }
    pieces
}
