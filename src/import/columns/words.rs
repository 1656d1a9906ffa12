//! What the columns of words hold where no header says so: names, sections and materials.

use super::evidence::Evidence;
use super::{Column, Layout, Origin};
use crate::import::dates;
use crate::import::numbers::sizes_in;
use crate::import::vocabulary::{self, Field, RowType};

const LONGEST_SHAPE_CODE: usize = 2;

pub fn settle(layout: &mut Layout, evidence: &Evidence) {
    if layout.source(Field::Length).is_none() {
        return;
    }
    if !layout.has_both_sizes() {
        take_sections(layout, evidence);
    }
    take_names_from_type(layout, evidence);
    if layout.origin(Field::Length) == Some(Origin::Guess) {
        guess_material_and_name(layout, evidence);
    }
    report(layout, evidence);
}

/// Bars of two sections never share a stock bar, whatever their material is called.
fn take_sections(layout: &mut Layout, evidence: &Evidence) {
    for place in 0..evidence.width {
        let is_free =
            layout.is_open(place) || layout.field(place) == Some(Field::Type) && layout.header(Field::Type).is_some();
        let is_told = vocabulary::is_of_section(layout.title(place)) && !holds_codes_of_bends(layout, evidence, place);
        let is_shown =
            evidence.mostly(place, vocabulary::names_a_section) && !holds_the_length(layout, evidence, place);
        if is_free && evidence.distinct(place) > 0 && (is_told || is_shown) {
            layout.add(Field::Section, place, Origin::Contents);
            if !is_told || layout.column(Field::Material).is_none() {
                layout.tell_taken_as(place, "the material, so that each section has its own stock");
            }
        }
    }
    let of_names = layout.column(Field::Label).filter(|&place| evidence.texts(place).all(vocabulary::names_a_section));
    let lacks_material = layout.column(Field::Material).or(layout.column(Field::Section)).is_none();
    if let Some(place) = of_names.filter(|&place| lacks_material && evidence.groups_the_rows(place)) {
        layout.columns.push(Column { place, field: Field::Section, origin: Origin::Contents });
        layout.assumptions.push(format!("{} names sections, so it is also taken as the material", layout.name(place)));
    }
    let is_grade = |place: &usize| {
        let title = layout.title(*place);
        let is_told = vocabulary::is_of_grade(title) || vocabulary::is_of_colour(title);
        layout.is_open(*place) && is_told && evidence.distinct(*place) > 1
    };
    let grades: Vec<_> = (0..evidence.width).filter(is_grade).collect();
    for place in grades {
        layout.add(Field::Section, place, Origin::Contents);
        layout.tell_taken_as(place, "a part of the material's name");
    }
}

/// Beside a diameter, a shape such as "A" or "21" says how the bar is bent after cutting.
fn holds_codes_of_bends(layout: &Layout, evidence: &Evidence, place: usize) -> bool {
    vocabulary::is_of_bending(layout.title(place))
        && layout.titles.iter().any(|title| vocabulary::is_of_diameter(title))
        && evidence.mostly(place, |code| code.len() <= LONGEST_SHAPE_CODE)
}

/// Such as 715 x 40 x 40, which is the outline of one piece, and no section.
fn holds_the_length(layout: &Layout, evidence: &Evidence, place: usize) -> bool {
    let rows = evidence.rows.iter().filter_map(|row| sizes_in(row.text(place)).zip(layout.cell(row, Field::Length)));
    let holding: Vec<_> = rows.map(|(sizes, length)| sizes.contains(&length.text)).collect();
    2 * holding.iter().filter(|&&holds| holds).count() > holding.len()
}

fn take_names_from_type(layout: &mut Layout, evidence: &Evidence) {
    let Some(place) = layout.header(Field::Type).and(layout.column(Field::Type)) else { return };
    let types = evidence.texts(place).filter(|text| vocabulary::row_type(text) != RowType::Other).count();
    let cells = evidence.texts(place).count();
    let are_names = 2 * types < cells && 2 * evidence.distinct(place) > cells;
    if are_names && layout.column(Field::Label).is_none() && !evidence.mostly(place, vocabulary::names_a_board) {
        layout.put(Field::Label, place, Origin::Contents);
    }
}

/// A reading that rests on the numbers must be whole, so it takes in the words that have no known header.
fn guess_material_and_name(layout: &mut Layout, evidence: &Evidence) {
    let of_words = |layout: &Layout| -> Vec<usize> {
        let is_words = |place: &usize| {
            let is_flags = evidence.mostly(*place, |text| vocabulary::flag(text).is_some());
            !evidence.columns.contains_key(place) && evidence.distinct(*place) > 0 && !is_flags
        };
        (0..evidence.width).filter(|&place| layout.is_unknown(place)).filter(is_words).collect()
    };
    let free = of_words(layout);
    let of_boards = free.iter().rev().find(|&&place| evidence.mostly(place, vocabulary::names_a_board));
    if let (Some(&place), None) = (of_boards, layout.column(Field::Material)) {
        layout.put(Field::Material, place, Origin::Guess);
        layout.tell_taken_as(place, "the material");
    }
    let most_varied = of_words(layout).into_iter().rev().max_by_key(|&place| evidence.distinct(place));
    if let (Some(place), None) = (most_varied, layout.column(Field::Label)) {
        layout.put(Field::Label, place, Origin::Guess);
    }
}

pub fn report(layout: &mut Layout, evidence: &Evidence) {
    for field in [Field::Material, Field::Width, Field::Quantity] {
        let Some((place, header)) = layout.column(field).zip(layout.header(field)) else { continue };
        let may_count_other_things = field == Field::Quantity && vocabulary::is_a_counter(layout.title(place));
        if header.is_guess() || header.field == Field::Depth || may_count_other_things {
            layout.tell_taken_as(place, &format!("the {}", field.name()));
        }
    }
    if layout.column(Field::Material).or(layout.column(Field::Section)).is_some() {
        return;
    }
    let could = (0..evidence.width).filter(|&place| could_name_material(layout, evidence, place));
    if let Some(place) = could.min_by_key(|&place| !evidence.mostly(place, vocabulary::names_stock)) {
        let rows = if layout.source(Field::Thickness).is_some() { "rows of one thickness" } else { "rows" };
        layout.assumptions.push(format!(
            "no column gives the material, so all {rows} are taken as one material; if {} gives it, add the option columns {}",
            layout.name(place),
            layout.option(Field::Material, place)
        ));
    }
}

fn could_name_material(layout: &Layout, evidence: &Evidence, place: usize) -> bool {
    let is_of_bars = !layout.has_both_sizes();
    let is_told =
        || vocabulary::hints_at_material(layout.title(place)) || evidence.mostly(place, vocabulary::names_a_board);
    let is_words = !evidence.columns.contains_key(&place);
    let may_be_diameter = is_of_bars && vocabulary::says_nothing(layout.title(place));
    let could = match layout.field(place) {
        None if layout.is_open(place) => {
            is_words && is_told() || evidence.groups_the_rows(place) && (is_words || may_be_diameter)
        }
        Some(Field::Type) => {
            is_told() || is_of_bars && evidence.mostly(place, |text| vocabulary::row_type(text) == RowType::Other)
        }
        Some(Field::Label) => is_of_bars && evidence.mostly(place, vocabulary::names_a_section),
        _ => false,
    };
    let is_called_due = vocabulary::header(layout.title(place)).is_some_and(|header| header.field == Field::Due);
    let holds_dates = || evidence.rows.iter().filter_map(|row| row.cells.get(place)).any(dates::is_plainly_a_date);
    could && evidence.distinct(place) > 1 && !is_called_due && !holds_dates()
}
