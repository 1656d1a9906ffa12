//! The steps of a bar, from its left end on.

use super::{Freed, Pass, Side, Step, TrimmedEdge};
use crate::export::View;
use offcut_model::floor::{Extent, Span};
use offcut_model::{Bar, Direction, Length};

fn stretch(near: Length, far: Length) -> Extent {
    Extent { x: Span { near, far }, y: Span { near: Length::ZERO, far: Length::ZERO } }
}

/// A piece that ends with the bar takes no cut of its own.
pub fn steps(view: &View, bar: &Bar) -> Vec<Step> {
    let stock = view.stock(&bar.stock);
    let (end, kerf) = (stock.raw().length, view.job.kerf_of(stock));
    let mut passes: Vec<(Pass, Vec<Freed>)> = Vec::new();
    let mut rest = stretch(Length::ZERO, end);
    let pass = |piece, at, trims| Pass { piece, direction: Direction::Cross, at, kerf, trims };
    for placed in &bar.pieces {
        if placed.x > rest.x.near {
            passes.push((pass(rest, placed.x - kerf, Some(TrimmedEdge::Near)), Vec::new()));
            rest = stretch(placed.x, end);
        }
        let piece = stretch(placed.x, placed.x + view.part(&placed.part).cut_size().0);
        if piece.x.far < end {
            let trims = (piece.x.far == end - stock.trim.right).then_some(TrimmedEdge::Far);
            passes.push((pass(rest, piece.x.far, trims), vec![Freed::new(Some(&placed.part), Side::Left, &piece)]));
            rest = stretch(piece.x.far + kerf, end);
        } else if let Some((_, frees)) = passes.last_mut() {
            frees.push(Freed::new(Some(&placed.part), Side::Right, &piece));
        }
    }
    if let Some((_, frees)) = passes.last_mut().filter(|_| bar.offcut.is_some()) {
        frees.push(Freed::new(None, Side::Right, &rest));
    }
    let step = |(index, (pass, frees)): (usize, (Pass, _))| {
        pass.step(view, if index == 0 { "bar" } else { "rest" }.into(), frees)
    };
    passes.into_iter().enumerate().map(step).collect()
}
