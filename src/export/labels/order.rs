//! The pieces in the order in which they come off. A cut through a book frees one piece from each of its sheets.

use super::Choice;
use crate::export::View;
use std::collections::HashMap;

/// A pattern, a bar's layout, or one lane of a run.
struct Layout<'a> {
    /// Such as "Pattern 2, sheet".
    title: String,
    repeats: u64,
    /// How many of the repeats are cut at once.
    book: u64,
    parts: Vec<&'a str>,
}

pub struct Piece<'a> {
    pub part: &'a str,
    /// Among the pieces of its part, from 1.
    pub number: u64,
    /// Such as "Pattern 2, sheet 3/7".
    pub origin: String,
}

fn layouts<'a>(view: &View<'a>) -> anyhow::Result<Vec<Layout<'a>>> {
    let mut layouts = Vec::new();
    for (number, pattern) in (1..).zip(&view.plan.patterns) {
        let parts = view
            .in_order_off_the_saw(pattern)?
            .into_iter()
            .map(|place| pattern.placements[place].part.as_str())
            .collect();
        let book = view.job.book(view.stock(&pattern.stock));
        layouts.push(Layout { title: format!("Pattern {number}, sheet"), repeats: pattern.count, book, parts });
    }
    for (run_number, run) in (1..).zip(&view.plan.runs) {
        for (number, lane) in (1..).zip(&run.lanes) {
            let title = format!("Run {run_number}, lane {number},");
            layouts.push(Layout { title, repeats: lane.pieces, book: 1, parts: vec![&lane.part] });
        }
    }
    for (number, bar) in (1..).zip(&view.plan.bars) {
        let parts = bar.pieces.iter().map(|piece| piece.part.as_str()).collect();
        layouts.push(Layout { title: format!("Bar layout {number}, bar"), repeats: bar.count, book: 1, parts });
    }
    Ok(layouts)
}

/// The first pieces of each part, as many as are chosen.
pub fn pieces<'a>(view: &View<'a>, choice: &Choice) -> anyhow::Result<Vec<Piece<'a>>> {
    let mut labelled = HashMap::<&str, u64>::new();
    let mut pieces = Vec::new();
    for Layout { title, repeats, book, mut parts } in layouts(view)? {
        for first in (1..=repeats).step_by(book as usize) {
            parts.retain(|part| labelled.get(part).copied().unwrap_or(0) < choice.most_of(part));
            if parts.is_empty() {
                break;
            }
            for &part in &parts {
                let number = labelled.entry(part).or_default();
                let wanted = choice.most_of(part) - *number;
                for repeat in (first..=repeats).take(book.min(wanted) as usize) {
                    *number += 1;
                    pieces.push(Piece { part, number: *number, origin: format!("{title} {repeat}/{repeats}") });
                }
            }
        }
    }
    Ok(pieces)
}
