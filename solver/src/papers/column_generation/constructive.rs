//! The constructive pricing of Alvarez-Valdes et al. (section 4.1). In the smallest free rectangle it cuts the piece
//! whose value, plus a greedy knapsack estimate for the two rectangles that it leaves, is the highest.
//!
//! The text admits a piece while `n <= d`, which would cut one too many; here it is `n < d`.

use crate::clock::Clock;
use crate::geometry::{Piece, Shape, X, Y, area, fits};
use crate::problem::{Pattern, Problem, Space, Spot};
use fastrand::Rng;
use std::sync::Arc;

/// A rectangle that was taken up, and the piece cut in its corner; none if it is waste.
#[derive(Clone, Copy)]
pub struct Cell {
    pub space: Space,
    pub piece: Option<Piece>,
}

#[derive(Clone, Default)]
pub struct Layout {
    pub cells: Vec<Cell>,
}

impl Layout {
    pub fn pieces(&self) -> impl Iterator<Item = Piece> {
        self.cells.iter().filter_map(|cell| cell.piece)
    }

    pub fn value(&self, prices: &[f64]) -> f64 {
        self.pieces().map(|piece| prices[piece.item]).sum()
    }

    pub fn pattern(&self, problem: &Problem, stock: usize) -> Option<Arc<Pattern>> {
        problem.sheet_of_pieces(stock, self.pieces().collect())
    }

    /// The smallest rectangle between existing cuts that holds both others.
    pub fn region(&self, a: &Space, b: &Space) -> Option<Space> {
        let holding = self.cells.iter().map(|cell| cell.space).filter(|space| holds(space, a) && holds(space, b));
        holding.min_by(|a, b| area(a.size).total_cmp(&area(b.size)))
    }

    /// The pieces and the waste.
    pub fn rectangles(&self) -> impl Iterator<Item = Space> {
        self.cells
            .iter()
            .map(|cell| Space { size: cell.piece.map_or(cell.space.size, |piece| piece.size), ..cell.space })
    }
}

fn holds(outer: &Space, inner: &Space) -> bool {
    [X, Y].iter().all(|&a| outer.at[a] <= inner.at[a] && inner.at[a] + inner.size[a] <= outer.at[a] + outer.size[a])
}

pub fn touch(a: &Space, b: &Space) -> bool {
    a.at != b.at
        && [X, Y].iter().all(|&axis| a.at[axis] <= b.at[axis] + b.size[axis] && b.at[axis] <= a.at[axis] + a.size[axis])
}

pub struct Cutter<'a> {
    pub problem: &'a Problem,
    pub prices: &'a [f64],
    pub caps: &'a [u64],
    pub clock: &'a Clock<'a>,
    /// By falling value for their area.
    shapes: Vec<Shape>,
}

impl<'a> Cutter<'a> {
    pub fn new(
        problem: &'a Problem,
        items: impl IntoIterator<Item = usize>,
        prices: &'a [f64],
        caps: &'a [u64],
        clock: &'a Clock,
    ) -> Self {
        let items = items.into_iter().filter(|&item| prices[item] > 0.0 && caps[item] > 0);
        let mut shapes: Vec<_> = problem.shapes(items).collect();
        let density = |shape: &Shape| prices[shape.item] / area(shape.size);
        shapes.sort_by(|a, b| density(b).total_cmp(&density(a)).then(prices[b.item].total_cmp(&prices[a.item])));
        Cutter { problem, prices, caps, clock, shapes }
    }

    /// A piece is drawn from those whose benefit is at least `acceptance` times the best.
    pub fn construct(&self, stock: usize, acceptance: f64, rng: &mut Rng) -> Layout {
        let axes = self.problem.rules.first_axes();
        self.recut(
            &Layout::default(),
            Space::sheet(self.problem, stock, axes[rng.usize(..axes.len())]),
            acceptance,
            rng,
        )
    }

    /// The layout with `region` emptied and cut again.
    pub fn recut(&self, layout: &Layout, region: Space, acceptance: f64, rng: &mut Rng) -> Layout {
        let mut layout =
            Layout { cells: layout.cells.iter().copied().filter(|cell| !holds(&region, &cell.space)).collect() };
        let (mut left, mut free) = (self.caps.to_vec(), vec![region]);
        layout.pieces().for_each(|piece| left[piece.item] -= 1);
        while let Some(space) = free.pop().filter(|_| !self.clock.expired()) {
            let choice = self.choose(&space, &left, acceptance, rng);
            layout.cells.push(Cell {
                space,
                piece: choice.map(|(_, Shape { item, size })| Piece { item, at: space.at, size }),
            });
            let Some((way, shape)) = choice else { continue };
            left[shape.item] -= 1;
            free.extend(way.around(&Spot::plain(space.at, shape.size)).into_iter().filter(Space::is_usable));
            free.sort_by(|a, b| area(b.size).total_cmp(&area(a.size)));
        }
        layout
    }

    fn choose(&self, space: &Space, left: &[u64], acceptance: f64, rng: &mut Rng) -> Option<(Space, Shape)> {
        let fitting = self.shapes.iter().filter(|shape| left[shape.item] > 0 && fits(shape.size, space.size));
        let benefits = fitting.take_while(|_| !self.clock.expired()).filter_map(|&shape| {
            let ways = [*space, space.turned()]
                .into_iter()
                .filter(|way| way.can_free(shape.size, self.problem.rules.is_exact()));
            let rest = |way: Space| {
                way.around(&Spot::plain(space.at, shape.size)).iter().map(|free| self.estimate(free, left)).sum::<f64>()
            };
            let (rest, way) = ways.map(|way| (rest(way), way)).max_by(|a, b| a.0.total_cmp(&b.0))?;
            Some((self.prices[shape.item] + rest, way, shape))
        });
        let mut benefits: Vec<_> = benefits.collect();
        let best = benefits.iter().map(|benefit| benefit.0).fold(0.0, f64::max);
        benefits.retain(|benefit| benefit.0 >= acceptance * best);
        rng.choice(benefits).map(|(_, way, shape)| (way, shape))
    }

    /// The greedy solution of the bounded knapsack over the rectangle's area.
    fn estimate(&self, space: &Space, left: &[u64]) -> f64 {
        let (mut free, mut value) = (area(space.size), 0.0);
        for shape in self.shapes.iter().filter(|shape| space.stages > 0 && fits(shape.size, space.size)) {
            if area(shape.size) <= free {
                let in_a_grid = (space.size[X] / shape.size[X]) as f64 * (space.size[Y] / shape.size[Y]) as f64;
                let copies = (free / area(shape.size)).floor().min(in_a_grid).min(left[shape.item] as f64);
                (free, value) = (free - copies * area(shape.size), value + copies * self.prices[shape.item]);
            }
        }
        value
    }
}
