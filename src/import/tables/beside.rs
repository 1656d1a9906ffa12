//! Separates tables that stand side by side, such as the stock to the right of the parts.

use super::find::is_wordy;
use crate::import::grid::{Cell, Grid, HEADER_ROWS, Row, width_of};
use crate::import::vocabulary::{self, Field, Topic};
use std::ops::Range;

/// The grid itself, or the tables side by side in it. Each keeps its columns' letters.
pub fn split(grid: Grid) -> Vec<Grid> {
    let top = &grid.rows[..grid.rows.len().min(HEADER_ROWS)];
    let width = width_of(top);
    let is_gap = |place: usize| top.iter().all(|row| row.text(place).is_empty());
    let starts_with_stock =
        |place: usize| top.iter().any(|row| is_wordy(row) && vocabulary::is_of_stock(row.text(place)));
    let is_border = |&place: &usize| {
        let has_gap = is_gap(place - 1);
        !is_gap(place)
            && (has_gap || starts_with_stock(place))
            && are_two_tables(&side(top, 0..place), &side(top, place..width), has_gap)
    };
    let Some(border) = (1..width).find(is_border) else { return vec![grid] };
    let half = |columns: Range<usize>| Grid {
        name: grid.name.clone(),
        rows: side(&grid.rows, columns),
        is_beside_another: true,
        ..grid
    };
    [half(0..border)].into_iter().chain(split(half(border..usize::MAX))).collect()
}

fn side(rows: &[Row], columns: Range<usize>) -> Vec<Row> {
    let cut = |row: &Row| {
        let own = |(place, cell): (usize, &Cell)| if columns.contains(&place) { cell.clone() } else { Cell::default() };
        let mut cells: Vec<_> = row.cells.iter().enumerate().map(own).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.text.is_empty())? + 1);
        Some(Row { cells, ..*row })
    };
    rows.iter().filter_map(cut).collect()
}

fn fields(row: &Row) -> impl Iterator<Item = Field> {
    row.filled().filter_map(vocabulary::header).map(|header| header.field)
}

/// Columns after a gap may as well belong to the same rows, so it takes more than the gap.
fn are_two_tables(left: &[Row], right: &[Row], has_gap: bool) -> bool {
    let header = |rows: &[Row]| rows.iter().position(|row| is_wordy(row) && fields(row).any(Field::is_dimension));
    let counts = |row: &Row| is_wordy(row) && fields(row).any(|field| field == Field::Quantity);
    let counting = left.iter().find(|row| counts(row)).zip(right.iter().find(|row| counts(row)));
    let is_continued = |(left, right): (&Row, &Row)| {
        let count = left.filled().count();
        count > 1 && left.filled().eq(right.filled().take(count))
    };
    if has_gap && counting.is_some_and(is_continued) {
        return true;
    }
    let title = |rows: &[Row], header: usize| vocabulary::topic(rows[..header].last()?.first());
    let Some(left_header) = header(left).map(|index| &left[index]) else { return false };
    let ends_apart = left.last().map(|row| row.number) != right.last().map(|row| row.number);
    let Some(index) = header(right) else {
        let is_summary = right.first().and_then(|row| vocabulary::topic(row.first())) == Some(Topic::Summary);
        return has_gap
            && ends_apart
            && is_summary
            && right[0].filled().count() == 1
            && right.iter().any(|row| row.filled().count() > 1);
    };
    let right_header = &right[index];
    let is_size_of_stock = |text: &str| {
        vocabulary::is_of_stock(text) && vocabulary::header(text).is_some_and(|header| header.field.is_dimension())
    };
    let has_stock_headers = [left_header, right_header].iter().any(|row| row.filled().any(is_size_of_stock));
    if !has_gap {
        let has_no_holes = right[index..].windows(2).all(|pair| pair[1].number == pair[0].number + 1);
        let is_shorter = right.len() - index < left.iter().filter(|row| row.number >= left_header.number).count();
        return right_header.filled().any(is_size_of_stock) && is_shorter && has_no_holes;
    }
    let both_count = [left_header, right_header].iter().all(|row| counts(row));
    let is_titled = matches!(title(right, index), Some(Topic::Stock | Topic::Sheets));
    is_titled || has_stock_headers || ends_apart && both_count || left_header.number != right_header.number
}
