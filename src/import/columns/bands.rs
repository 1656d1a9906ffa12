//! What the columns about edges hold: a band's name, its thickness, or how many edges have it.

use super::evidence::Evidence;
use super::{Layout, Origin, mostly};
use crate::import::grid::{Cell, Row};
use crate::import::numbers;
use crate::import::vocabulary::{self, EDGES, Field};

/// No edge band is thicker, in millimetres.
const THICKEST_BAND: f64 = 5.0;
/// Where four columns only number the edges, the long ones come first.
const USUAL_ORDER: [&str; 4] = ["bottom", "top", "left", "right"];

pub fn settle(layout: &mut Layout, evidence: &Evidence) {
    take_counts(layout, evidence);
    take_four_edges(layout, evidence);
    take_thicknesses(layout, evidence);
    for place in unread(layout, evidence).into_iter().filter(|&place| evidence.texts(place).next().is_some()) {
        layout.assumptions.push(format!("{} seems to be about edge bands, and is not read", layout.name(place)));
    }
}

/// Only a panel has edges. In any other list, large numbers under L1 and L2 are no bands' names.
pub fn release_sizes(layout: &mut Layout, sample: &[Row]) {
    if layout.has_both_sizes() {
        return;
    }
    let is_large = |text: &str| numbers::roughly(&Cell::of_text(text), None).is_some_and(|size| size > THICKEST_BAND);
    layout.columns.retain(|column| {
        let is_called_a_band = matches!((column.field, column.origin), (Field::Band(_), Origin::Header(_)));
        !is_called_a_band || !mostly(sample, column.place, is_large)
    });
}

fn unread(layout: &Layout, evidence: &Evidence) -> Vec<usize> {
    let places = 0..evidence.width.max(layout.titles.len());
    places.filter(|&place| layout.is_open(place) && vocabulary::is_about_bands(layout.title(place))).collect()
}

fn counts_edges(evidence: &Evidence, place: usize) -> bool {
    let is_empty = evidence.distinct(place) == 0;
    is_empty || evidence.columns.get(&place).is_some_and(|column| column.is_whole() && column.most <= 2.0)
}

fn take_counts(layout: &mut Layout, evidence: &Evidence) {
    for place in unread(layout, evidence) {
        let Some(field) = vocabulary::count_of_edges(layout.title(place)) else { continue };
        if layout.column(field).is_none() && counts_edges(evidence, place) {
            layout.put(field, place, Origin::Contents);
            let edges = if field == Field::LongEdges { "long" } else { "short" };
            layout.tell_taken_as(place, &format!("the number of {edges} edges with a band"));
        }
    }
    let has_counts = layout.column(Field::LongEdges).or(layout.column(Field::ShortEdges)).is_some();
    let names_bands = |place: &usize| !evidence.columns.contains_key(place) && evidence.texts(*place).next().is_some();
    if has_counts
        && layout.column(Field::Band(None)).is_none()
        && let Some(place) = unread(layout, evidence).into_iter().find(names_bands)
    {
        layout.put(Field::Band(None), place, Origin::Contents);
    }
}

fn take_four_edges(layout: &mut Layout, evidence: &Evidence) {
    let has_an_edge = EDGES
        .iter()
        .any(|&edge| layout.column(Field::Band(Some(edge))).or(layout.column(Field::Edging(Some(edge)))).is_some());
    let places = unread(layout, evidence);
    let Some(&[first, .., last]) = places.windows(EDGES.len()).find(|four| four[3] - four[0] == 3) else { return };
    if has_an_edge {
        return;
    }
    for (place, edge) in (first..=last).zip(USUAL_ORDER) {
        layout.put(Field::Band(Some(edge)), place, Origin::Contents);
    }
    let [first, last] = [first, last].map(|place| layout.name(place));
    layout.assumptions.push(format!("{first} to {last} are taken as the two long edges and then the two short ones"));
}

/// Numbers such as 0.4 and 2 are thicknesses. Whole numbers alone may as well be codes or ticks.
fn take_thicknesses(layout: &mut Layout, evidence: &Evidence) {
    let is_found = |edge: &&'static str| {
        let is_own_choice = layout.origin(Field::Band(Some(edge))) == Some(Origin::Named);
        !is_own_choice && layout.column(Field::Edging(Some(edge))).is_none()
    };
    let edges = EDGES.into_iter().filter(is_found);
    let edges: Vec<_> = edges.filter_map(|edge| Some((edge, layout.column(Field::Band(Some(edge)))?))).collect();
    let filled: Vec<_> = edges.iter().map(|&(_, place)| place).filter(|&place| evidence.distinct(place) > 0).collect();
    let columns: Option<Vec<_>> = filled.iter().map(|place| evidence.columns.get(place)).collect();
    let Some(columns) = columns.filter(|columns| columns.iter().all(|column| column.most <= THICKEST_BAND)) else {
        return;
    };
    let Some(&first) = filled.first() else { return };
    let has_unit = vocabulary::unit_of_header(layout.title(first)).is_some();
    let is_taken_off_already = layout.header(Field::Length).is_some_and(|header| header.is_to_saw);
    let name = layout.name(first);
    if !is_taken_off_already && (has_unit || columns.iter().any(|column| !column.is_whole())) {
        edges.into_iter().for_each(|(edge, place)| layout.put(Field::Edging(Some(edge)), place, Origin::Contents));
        layout.assumptions.push(format!(
            "{name} and those of the other edges are taken as the bands' thicknesses, which come off the sizes"
        ));
    } else if columns.iter().any(|column| column.most > 1.0) {
        layout.assumptions.push(format!(
            "the numbers in {name} and those of the other edges are taken as the bands' names, not their thickness"
        ));
    }
}
