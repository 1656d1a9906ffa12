//! The unit that a table's sizes are in.

use super::columns::Layout;
use super::grid::{Cell, Grid};
use super::vocabulary::{self, Field, SIZES};
use offcut_solver::Unit;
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
pub fn named_units(grid: &Grid, layout: &Layout) -> Vec<Unit> {
    let titles = SIZES.iter().filter_map(|&field| layout.unit(grid, layout.column(field)?));
    let in_cells =
        layout.cells(grid, &[Field::Length, Field::Width, Field::Unit]).filter_map(|cell| unit_in(&cell.text));
    let above = grid.rows[..layout.header.unwrap_or(0)]
        .iter()
        .flat_map(|row| &row.cells)
        .filter(|cell| !cell.text.contains('"'));
    let mut units: Vec<_> = titles.filter_map(unit_in).chain(in_cells).collect();
    if units.is_empty() {
        units.extend(above.filter_map(|cell| unit_in(vocabulary::trailing_unit(&cell.text)?)));
    }
    let mut seen = HashSet::new();
    units.retain(|unit| seen.insert(unit.symbol()));
    units
}

/// The unit of the result. Any mix of units comes out in millimetres, which hold them all exactly.
pub fn unit_of<'a>(tables: impl Iterator<Item = (&'a Grid, &'a Layout)> + Clone) -> Unit {
    let units: Vec<_> = tables.clone().flat_map(|(grid, layout)| named_units(grid, layout)).collect();
    let is_fraction = |cell: &Cell| {
        cell.text.contains(['/', '½', '¼', '¾', '⅛', '⅜', '⅝', '⅞']) && cell.text.starts_with(char::is_numeric)
    };
    match units.first() {
        Some(&first) if units.iter().all(|&unit| unit == first) => first,
        None if tables.into_iter().any(|(grid, layout)| layout.cells(grid, &SIZES).any(is_fraction)) => Unit::In,
        _ => Unit::Mm,
    }
}
