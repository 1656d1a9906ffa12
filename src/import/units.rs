//! The unit that a table's sizes are in.

use super::grid::Cell;
use super::tables::Table;
use super::vocabulary::{self, Field, SIZES};
use offcut_solver::Unit;
use std::borrow::Cow;
use std::collections::HashSet;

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
        .filter(|row| layout.cell(row, Field::Length).is_some_and(|cell| cell.text.contains(char::is_numeric)));
    let cells =
        with_sizes.flat_map(|row| layout.cells(std::slice::from_ref(row), &[Field::Length, Field::Width, Field::Unit]));
    let mut units: Vec<_> = titles.filter_map(unit_in).chain(cells.filter_map(|cell| unit_in(&cell.text))).collect();
    if units.is_empty() {
        let above = table.above.iter().flat_map(|row| row.filled()).filter(|text| !text.contains('"'));
        units.extend(above.filter_map(|text| unit_in(vocabulary::trailing_unit(text)?)));
    }
    let mut seen = HashSet::new();
    units.retain(|unit| seen.insert(unit.symbol()));
    units
}

/// The unit of the result. Any mix of units comes out in millimetres, which hold them all exactly.
pub fn unit_of(tables: &[Table]) -> Unit {
    let units: Vec<_> = tables.iter().flat_map(named_units).collect();
    let is_fraction = |cell: Cow<Cell>| {
        cell.text.contains(['/', '½', '¼', '¾', '⅛', '⅜', '⅝', '⅞']) && cell.text.starts_with(char::is_numeric)
    };
    match units.first() {
        Some(&first) if units.iter().all(|&unit| unit == first) => first,
        None if tables.iter().any(|table| table.layout.cells(table.body, &SIZES).any(is_fraction)) => Unit::In,
        _ => Unit::Mm,
    }
}
