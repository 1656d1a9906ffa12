//! A plan in milliseconds: fill a sheet with the broadest pieces that fit, and repeat it as often as the order allows.

use super::shelf::Shelf;
use crate::geometry::{AXES, Axis, Shape, X, area, other};
use crate::problem::{Batch, Demand, Move, Pattern, Problem, Space};
use crate::saw::Layout;
use std::sync::Arc;

/// Sheet sizes tried for each pattern, times the shapes of the order, stay near this.
const TRIAL_WORK: usize = 20_000;
const FEWEST_TRIALS: usize = 4;
const MOST_TRIALS: usize = 64;
/// Shapes tried in a space inside a slab, and on a sheet with defects once it holds a piece.
const SHAPES_TRIED: usize = 50;
const SHAPES_TRIED_AMONG_DEFECTS: usize = 6;

struct Filling<'a> {
    problem: &'a Problem,
    /// By the axis on which their shapes fall in size.
    shelves: [Shelf; 2],
    demand: Demand,
}

/// A sheet that was filled, and the area that it covers for its cost.
struct Trial {
    merit: f64,
    stock: usize,
    space: Space,
    moves: Vec<Move>,
}

pub fn plan(problem: &Problem, demand: &Demand) -> Vec<Batch> {
    let demand = Demand { wanted: demand.required.clone(), ..demand.clone() };
    let mut stock: Vec<_> = demand.available_stock().collect();
    stock.sort_by(|&a, &b| {
        let [a, b] = [a, b].map(|stock| &problem.stock[stock]);
        a.steering_rate().total_cmp(&b.steering_rate()).then(b.unit_area.total_cmp(&a.unit_area))
    });
    // The best come last, where they are cheap to take away.
    stock.reverse();
    let mut filling =
        Filling { problem, shelves: AXES.map(|axis| Shelf::new(problem, &demand.required, axis)), demand };
    let trials =
        (TRIAL_WORK / filling.shelves[X].shapes.len().max(stock.len()).max(1)).clamp(FEWEST_TRIALS, MOST_TRIALS);
    let mut batches = Vec::new();
    while let Some(Trial { stock: chosen, space, moves, .. }) = filling.best_trial(&mut stock, trials) {
        let whole = space.layout(moves).and_then(|layout| problem.nearest_sheet(chosen, &layout));
        match whole.or_else(|| filling.lone_piece(chosen)) {
            Some(pattern) => batches.push(filling.take(&pattern)),
            None => stock.retain(|&other| other != chosen),
        }
    }
    batches
}

impl Filling<'_> {
    /// Fills the last few of the stock that hold anything, and forgets those that do not.
    fn best_trial(&mut self, stock: &mut Vec<usize>, trials: usize) -> Option<Trial> {
        let problem = self.problem;
        let mut best: Option<Trial> = None;
        let mut tried = Vec::new();
        while tried.len() < trials
            && let Some(stock) = stock.pop()
        {
            let axes = problem.rules.first_axes().iter().filter(|_| self.demand.on_hand(stock) > 0);
            let filled: Vec<_> = axes.collect::<Vec<_>>().into_iter().map(|&axis| self.fill(stock, axis)).collect();
            // Under limits a space may refuse a piece that the saw can cut after all.
            let may_hold_one = problem.rules.has_limits() && !filled.is_empty();
            if may_hold_one || filled.iter().any(|trial| !trial.moves.is_empty()) {
                tried.push(stock);
                best = best
                    .into_iter()
                    .chain(filled)
                    .reduce(|best, trial| if trial.merit > best.merit { trial } else { best });
            }
        }
        stock.extend(tried.into_iter().rev());
        best
    }

    fn lone_piece(&self, stock: usize) -> Option<Arc<Pattern>> {
        let sheet = Space::sheet(self.problem, stock, X);
        self.shelves[X].fitting(&sheet).find_map(|shape| self.problem.lone_piece(stock, shape))
    }

    fn take(&mut self, pattern: &Arc<Pattern>) -> Batch {
        let batch =
            pattern.times(pattern.repeats_within(&self.demand.required).min(self.demand.on_hand(pattern.stock)));
        self.demand.take(self.problem, &batch);
        for item in pattern.items() {
            self.set_left(item, self.demand.required[item]);
        }
        batch
    }

    fn set_left(&mut self, item: usize, pieces: u64) {
        if pieces == 0 || self.demand.required[item] == 0 {
            self.shelves.iter_mut().for_each(|shelf| shelf.set(item, pieces > 0));
        }
        self.demand.required[item] = pieces;
    }

    /// Lays out one sheet, and leaves the demand as it was.
    fn fill(&mut self, stock: usize, axis: Axis) -> Trial {
        let problem = self.problem;
        let rules = &problem.rules;
        let defects = &problem.stock[stock].defects;
        let sheet = Space::sheet(problem, stock, axis);
        let mut moves: Vec<Move> = Vec::new();
        let mut laid = Vec::new();
        let mut spaces = vec![sheet];
        while let Some(space) = spaces.pop() {
            // Within a slab, the piece that comes nearest to its thickness wastes least; on a sheet, the thickest goes first.
            let is_sheet = space.stages == rules.stages;
            let shelf = &self.shelves[if is_sheet { space.axis } else { other(space.axis) }];
            let tried = match (moves.is_empty(), defects.is_empty()) {
                (true, _) => usize::MAX,
                (false, true) if is_sheet && !rules.has_limits() => usize::MAX,
                (false, true) => SHAPES_TRIED,
                (false, false) => SHAPES_TRIED_AMONG_DEFECTS,
            };
            let placed = |shape: Shape| {
                let spot =
                    space.spot_for(shape.size, rules).filter(|_| space.can_free(shape.size, rules.is_exact()))?;
                let spot = space.cleared(spot, defects, rules)?;
                Some((shape, Move { space, is_turned: false, spot, content: Layout::Piece(shape.at(spot.at)) }))
            };
            let Some((shape, made)) = shelf.fitting(&space).take(tried).find_map(placed) else { continue };
            self.set_left(shape.item, self.demand.required[shape.item] - 1);
            spaces.extend(space.around(&made.spot).into_iter().filter(|free| free.is_open(rules)));
            laid.push(shape);
            moves.push(made);
        }
        for shape in &laid {
            self.set_left(shape.item, self.demand.required[shape.item] + 1);
        }
        let covered: f64 = laid.iter().map(|shape| area(shape.size)).sum();
        Trial { merit: covered / problem.stock[stock].steering_cost(), stock, space: sheet, moves }
    }
}
