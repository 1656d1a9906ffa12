//! A label for each piece, in the order that the pieces come off the saw, and then one for each offcut.

mod code;
mod face;
mod stationery;

use super::scene::{Area, Page, Stamp};
use super::{Paper, Refusal, View};
use face::Face;
use offcut_solver::Remnant;
use stationery::{Stationery, stationery};
use std::collections::{HashMap, HashSet};

const MM: f32 = 72.0 / 25.4;
const PADDING: f32 = 2.5 * MM;

/// The parts to print. Without a choice, that is all of them and the offcuts.
pub struct Choice(Option<HashSet<String>>);

impl Choice {
    pub fn of(view: &View, listed: Option<&str>) -> Result<Choice, Refusal> {
        let Some(listed) = listed else { return Ok(Choice(None)) };
        let mut reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(listed.as_bytes());
        let ids: Vec<String> =
            reader.records().flatten().flat_map(|ids| ids.iter().map(String::from).collect::<Vec<_>>()).collect();
        match ids.iter().find(|id| !view.has_part(id)) {
            _ if ids.is_empty() => Err(Refusal("parts names no part".into())),
            Some(unknown) => Err(Refusal(format!("the job has no part \"{unknown}\""))),
            None => Ok(Choice(Some(ids.into_iter().collect()))),
        }
    }

    fn has(&self, id: &str) -> bool {
        self.0.as_ref().is_none_or(|ids| ids.contains(id))
    }

    pub fn count(&self, view: &View) -> u64 {
        let pieces: u64 = layouts(view)
            .flat_map(|layout| layout.places)
            .filter(|place| self.has(place.part))
            .map(|place| place.pieces)
            .sum();
        let offcuts = view.plan.remnants.iter().filter(|_| self.0.is_none()).map(|remnant| remnant.quantity);
        pieces + offcuts.sum::<u64>()
    }
}

/// A pattern, a bar's layout, or one lane of a run.
struct Layout<'a> {
    /// Such as "Pattern 2, sheet".
    title: String,
    repeats: u64,
    places: Vec<Place<'a>>,
}

struct Place<'a> {
    part: &'a str,
    /// Over all repeats.
    pieces: u64,
}

fn layouts<'a>(view: &View<'a>) -> impl Iterator<Item = Layout<'a>> + use<'a> {
    let layout = |title, repeats, parts: Vec<&'a String>| {
        let places = parts.into_iter().map(|part| Place { part, pieces: repeats }).collect();
        Layout { title, repeats, places }
    };
    let sheets = (1..).zip(&view.plan.patterns).map(move |(number, pattern)| {
        layout(
            format!("Pattern {number}, sheet"),
            pattern.count,
            pattern.placements.iter().map(|piece| &piece.part).collect(),
        )
    });
    let lanes = (1..).zip(&view.plan.runs).flat_map(move |(run, lanes)| {
        (1..)
            .zip(&lanes.lanes)
            .map(move |(number, lane)| layout(format!("Run {run}, lane {number},"), lane.pieces, vec![&lane.part]))
    });
    let bars = (1..).zip(&view.plan.bars).map(move |(number, bar)| {
        layout(format!("Bar layout {number}, bar"), bar.count, bar.pieces.iter().map(|piece| &piece.part).collect())
    });
    sheets.chain(lanes).chain(bars)
}

enum Label<'a> {
    Piece { part: &'a str, number: u64, of: u64, origin: String },
    Offcut(&'a Remnant, Option<&'a str>),
}

fn labels<'a>(view: &'a View, choice: &'a Choice) -> impl Iterator<Item = Label<'a>> {
    let mut totals = HashMap::<&str, u64>::new();
    layouts(view)
        .flat_map(|layout| layout.places)
        .for_each(|place| *totals.entry(place.part).or_default() += place.pieces);
    let mut printed = HashMap::<&str, u64>::new();
    let each = layouts(view).flat_map(|layout| {
        let parts: Vec<_> = layout.places.iter().map(|place| place.part).filter(|part| choice.has(part)).collect();
        let repeats = if parts.is_empty() { 0 } else { layout.repeats };
        (1..=repeats).flat_map(move |repeat| {
            let origin = format!("{} {repeat}/{repeats}", layout.title);
            parts.clone().into_iter().map(move |part| (part, origin.clone()))
        })
    });
    let pieces = each.map(move |(part, origin)| {
        let number = printed.entry(part).or_default();
        *number += 1;
        Label::Piece { part, number: *number, of: totals[part], origin }
    });
    let offcuts = view.offcuts().take_while(|_| choice.0.is_none());
    pieces.chain(offcuts.map(|(remnant, id)| Label::Offcut(remnant, id)))
}

/// The pages are made one at a time, as an order can have thousands.
pub fn pages<'a>(view: &'a View, choice: &'a Choice, paper: Paper) -> impl Iterator<Item = Page> + 'a {
    let Stationery { page: size, corner, label, pitch, grid } = stationery(paper);
    let mut labels = labels(view, choice).peekable();
    let mut codes = HashMap::<&str, Stamp>::new();
    let mut is_first = true;
    std::iter::from_fn(move || {
        (std::mem::take(&mut is_first) || labels.peek().is_some()).then_some(())?;
        let mut page = Page::new((size.0 * MM, size.1 * MM));
        for (place, contents) in labels.by_ref().take(grid.0 * grid.1).enumerate() {
            let x = corner.0 + (place % grid.0) as f32 * pitch.0;
            let y = corner.1 + (place / grid.0) as f32 * pitch.1;
            let area = Area { x: x * MM, y: y * MM, width: label.0 * MM, height: label.1 * MM }.inset(PADDING);
            let mut face = Face { page: &mut page, view, area };
            let id = match contents {
                Label::Piece { part, number, of, origin } => {
                    face.piece(view.part(part), &format!("{number}/{of}"), origin);
                    part
                }
                Label::Offcut(remnant, id) => {
                    let id = id.unwrap_or(&remnant.id);
                    face.offcut(remnant, id);
                    id
                }
            };
            let number = codes.len();
            face.code(codes.entry(id).or_insert_with(|| Stamp { number, boxes: code::dark_runs(id).into() }));
        }
        Some(page)
    })
}
