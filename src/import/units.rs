//! The unit that a table's sizes are in.

use super::columns::mostly;
use super::grid::{Cell, Row};
use super::tables::Table;
use super::vocabulary::{self, Field, SIZES};
use super::{Kind, Notes, Options, WeightUnit, numbers};
use offcut_model::Unit;
use std::borrow::Cow;
use std::collections::HashSet;

/// No part or sheet is longer.
pub const LONGEST_METRES: f64 = 20.0;
/// A list's usual part is no wider than the first, and its usual bar no longer than the second.
const WIDEST_USUAL_METRES: f64 = 3.3;
const LONGEST_USUAL_METRES: f64 = 13.0;
/// The unit of a list is judged by this many rows.
const ROWS_JUDGED: usize = 200;
/// Boards are sold in these thicknesses, in inches and in centimetres. Sheet metal and circuit boards have 0.5, 1.5
/// and 1.6 in millimetres, so those show nothing.
const INCH_BOARDS: [f64; 4] = [0.25, 0.375, 0.625, 0.75];
const CENTIMETRE_BOARDS: [f64; 2] = [1.8, 1.9];
const THICKEST_BOARD: f64 = 4.0;
/// A list with longer sizes is not taken to be in inches or centimetres by its numbers.
const LONGEST_GUESSED_METRES: f64 = 6.1;

/// The unit that a size names, with feet counted as inches.
pub fn unit_in(size: &str) -> Option<Unit> {
    let name = size.trim_start_matches(|c: char| !c.is_alphabetic()).trim_end_matches('.');
    if size.ends_with(['"', '″', '”', '\'', '′']) || name.starts_with(['f', 'F']) {
        Some(Unit::In)
    } else {
        vocabulary::unit(name)
    }
}

/// The units that the table names in its headers, or else in its cells, or else in a title above it.
pub fn named_units(table: &Table) -> Vec<Unit> {
    let layout = &table.layout;
    let titles = SIZES.iter().filter_map(|&field| vocabulary::unit_of_header(layout.title(layout.source(field)?)));
    let with_sizes = table
        .body
        .iter()
        .filter(|row| layout.cell(row, layout.main_size()).is_some_and(|cell| cell.text.contains(char::is_numeric)));
    let cells =
        with_sizes.flat_map(|row| layout.cells(std::slice::from_ref(row), &[Field::Length, Field::Width, Field::Unit]));
    let mut units: Vec<_> = titles.filter_map(unit_in).collect();
    let is_left_to_cells = units.is_empty() && layout.column(Field::Unit).is_none();
    units.extend(cells.filter_map(|cell| unit_in(&cell.text)));
    if is_left_to_cells && units.first().is_some_and(|&unit| has_bare_millimetres(table, unit)) {
        units.push(Unit::Mm);
    }
    if units.is_empty() {
        let is_of_a_number = |row: &Row, place: usize| place > 0 && numbers::is_numeric(row.text(place - 1));
        for row in table.above {
            let cells = (0..row.cells.len()).filter(|&place| !is_of_a_number(row, place));
            units.extend(cells.filter_map(|place| unit_in(vocabulary::unit_of_title(row.text(place))?)));
        }
        units.extend(turned_titles(table).filter_map(|title| unit_in(vocabulary::unit_of_title(title)?)));
    }
    let mut seen = HashSet::new();
    units.retain(|unit| seen.insert(unit.symbol()));
    units
}

/// Such as 1500 beside "157 in", which is too long to be in that unit too.
fn has_bare_millimetres(table: &Table, unit: Unit) -> bool {
    let rows = table.body.iter().filter(|row| !row.says_total());
    let cells = rows.flat_map(|row| table.layout.cells(std::slice::from_ref(row), &SIZES));
    let mut sizes = cells.filter(|cell| unit_in(&cell.text).is_none()).filter_map(|cell| numbers::roughly(&cell, None));
    let may_be_webs = table.layout.is_by_width || table.kind == Kind::Stock;
    unit != Unit::M && !may_be_webs && sizes.any(|size| size * unit.metres() > LONGEST_METRES)
}

/// Turning a list makes each title above it the header of an empty column.
fn turned_titles<'a>(table: &'a Table) -> impl Iterator<Item = &'a str> {
    let layout = &table.layout;
    let is_title = move |&place: &usize| {
        table.grid.is_transposed
            && !layout.field(place).is_some_and(Field::is_dimension)
            && table.body.iter().all(|row| row.text(place).is_empty())
    };
    (0..layout.titles.len()).filter(is_title).map(|place| layout.title(place))
}

fn is_slit_by_the_pound(table: &Table) -> bool {
    let names_pounds = |title: &String| vocabulary::weight_unit(title) == Some(WeightUnit::Lb);
    table.layout.is_by_width && table.layout.titles.iter().any(names_pounds)
}

fn values(table: &Table, fields: &[Field]) -> Vec<f64> {
    let rows = &table.body[..table.body.len().min(ROWS_JUDGED)];
    let mark = numbers::mark_of(table.layout.cells(rows, fields)).or(is_slit_by_the_pound(table).then_some('.'));
    let mut values: Vec<_> =
        table.layout.cells(rows, fields).filter_map(|cell| numbers::roughly(&cell, mark)).collect();
    values.sort_by(f64::total_cmp);
    values
}

/// Whether a shop could cut the table's sizes if they were in this unit.
fn is_plausible(table: &Table, unit: Unit) -> bool {
    let fits = |field: Field, metres: f64| {
        let sizes = values(table, &[field]);
        sizes.get(sizes.len() / 2).is_none_or(|median| median * unit.metres() <= metres)
    };
    if table.layout.has_both_sizes() {
        fits(Field::Width, WIDEST_USUAL_METRES)
    } else {
        fits(table.layout.main_size(), LONGEST_USUAL_METRES)
    }
}

/// Whether its lengths are metres of band or of moulding to buy, and no parts to cut.
pub fn has_running_lengths(table: &Table) -> bool {
    let title = table.layout.source(Field::Length).map_or("", |place| table.layout.title(place));
    let unit = vocabulary::unit_of_header(title).and_then(vocabulary::unit);
    unit == Some(Unit::M) && values(table, &[Field::Length]).last().is_some_and(|&longest| longest > LONGEST_METRES)
}

/// Whether its sections are the nominal ones of North American lumber.
fn is_of_lumber(table: &Table) -> bool {
    const LUMBER: [&str; 8] = ["1x4", "1x6", "2x2", "2x4", "2x6", "2x8", "2x10", "4x4"];
    let is_lumber = |text: &str| text.split(' ').any(|word| LUMBER.contains(&word));
    let mut places = table.layout.sections().into_iter().chain(table.layout.column(Field::Material));
    places.any(|place| mostly(table.body.iter().take(ROWS_JUDGED), place, is_lumber))
}

/// The unit that a table's numbers give away, with the reason.
fn shown_unit(table: &Table, usual: Unit) -> Option<(Unit, &'static str)> {
    let is_fraction = |cell: Cow<Cell>| {
        cell.text.contains(['/', '½', '¼', '¾', '⅛', '⅜', '⅝', '⅞']) && cell.text.starts_with(char::is_numeric)
    };
    if table.layout.cells(table.body, &SIZES).any(is_fraction) {
        return Some((Unit::In, "they have fractions"));
    }
    let sizes = values(table, &SIZES);
    // Strip is as thin in millimetres as boards are in other units.
    let thicknesses = if table.layout.is_by_width { Vec::new() } else { values(table, &[Field::Thickness]) };
    let has_boards = |boards: &[f64]| {
        let are_all_thin = thicknesses.last().is_some_and(|&thickest| thickest <= THICKEST_BOARD);
        are_all_thin && thicknesses.iter().any(|size| boards.contains(size))
    };
    let is_in = |parts: f64| sizes.iter().all(|size| (size * parts).fract() == 0.0);
    let is_in_sixteenths = is_in(32.0) && !is_in(4.0);
    let longest = sizes.last().copied().unwrap_or_default();
    let could_be = |unit: Unit| {
        let is_short_enough = unit == Unit::M || longest * unit.metres() <= LONGEST_GUESSED_METRES;
        usual == Unit::Mm && is_short_enough && is_plausible(table, unit)
    };
    let are_tiny = longest <= LONGEST_USUAL_METRES;
    match () {
        () if could_be(Unit::In) && has_boards(&INCH_BOARDS) => {
            Some((Unit::In, "the thicknesses are those of inch boards"))
        }
        () if could_be(Unit::In) && is_slit_by_the_pound(table) => Some((Unit::In, "the weights are in pounds")),
        () if could_be(Unit::In) && is_in_sixteenths => Some((Unit::In, "they come in eighths and sixteenths")),
        () if could_be(Unit::In) && is_of_lumber(table) => Some((Unit::In, "the sections are such as 2x4")),
        () if could_be(Unit::Cm) && has_boards(&CENTIMETRE_BOARDS) => {
            Some((Unit::Cm, "the thicknesses are such as 1.8"))
        }
        () if could_be(Unit::M) && are_tiny && !is_in(32.0) => Some((Unit::M, "they are too small for any other")),
        () => {
            let are_too_long = table.layout.has_both_sizes() && longest * usual.metres() > LONGEST_METRES;
            (usual != Unit::Mm && (are_too_long || !is_plausible(table, usual)))
                .then_some((Unit::Mm, "they are too large for any other"))
        }
    }
}

/// Gives each table the unit of its bare sizes, and returns that of the result. A table that names several keeps none.
///
/// Any mix of units comes out in millimetres, which hold them all exactly.
pub fn settle(tables: &mut [Table], options: &Options, notes: &mut Notes) -> Unit {
    let named: Vec<_> = tables.iter().map(named_units).collect();
    let asked = options.usual_unit.unwrap_or(Unit::Mm);
    let of_any_table = || tables.iter().find_map(|table| table.unit.or(shown_unit(table, asked).map(|(unit, _)| unit)));
    let usual = named.iter().flatten().next().copied().or_else(of_any_table).unwrap_or(asked);
    let names_none = named.iter().all(Vec::is_empty);
    let mut units = Vec::new();
    for (table, named) in tables.iter_mut().zip(named) {
        let chosen = table.unit.or(options.unit);
        table.unit = match named[..] {
            _ if chosen.is_some() => chosen,
            [only] => Some(only),
            [] => {
                let shown = shown_unit(table, asked).filter(|_| names_none).or_else(|| shown_unit(table, usual));
                let unit = shown.map_or(usual, |(unit, _)| unit);
                let subject = if names_none && unit == usual { "the file".into() } else { table.name() };
                let warning = format!("{subject} names no unit, so its sizes are taken as {}", unit.name());
                match shown {
                    Some((_, why)) => notes.assume(format!("{warning}: {why}")),
                    None => notes.warn_once(warning),
                }
                Some(unit)
            }
            _ => None,
        };
        units.extend(named.into_iter().chain(table.unit));
    }
    let shared = units.first().copied().filter(|first| units.iter().all(|unit| unit == first));
    options.unit.or(shared).unwrap_or(Unit::Mm)
}
