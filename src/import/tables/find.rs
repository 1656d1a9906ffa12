//! Finds the tables in a grid: each header, however many rows it takes, and the rows under it.

use super::Table;
use crate::import::columns::Layout;
use crate::import::columns::named::{Choice, Places};
use crate::import::grid::{Grid, HEADER_ROWS, Row, width_of};
use crate::import::numbers::{is_numeric, sizes_in};
use crate::import::too_many;
use crate::import::vocabulary::{self, Field, Topic};
use offcut_model::Fault;
use std::ops::Range;

const MOST_HEADER_ROWS: usize = 3;
const MOST_TABLES: usize = 2000;

struct Found {
    rows: Range<usize>,
    layout: Layout,
}

pub fn is_wordy(row: &Row) -> bool {
    !row.cells.iter().any(|cell| cell.lacks_value || is_numeric(&cell.text) || sizes_in(&cell.text).is_some())
}

/// One title for each column. A cell of an upper row also stands for the empty ones after it, where a lower row goes on.
fn titles(rows: &[Row]) -> Vec<String> {
    let mut titles = vec![String::new(); width_of(rows)];
    for (index, row) in rows.iter().enumerate() {
        let mut spanning = "";
        for (place, title) in titles.iter_mut().enumerate() {
            let goes_on = rows.get(index + 1).is_some_and(|lower| vocabulary::header(lower.text(place)).is_some());
            let own = row.text(place);
            let text = if own.is_empty() && goes_on { spanning } else { own };
            spanning = if goes_on { text } else { "" };
            if !text.is_empty() && title != text {
                *title = format!("{title} {text}").trim_start().into();
            }
        }
    }
    titles
}

fn under(all: &[Row], rows: Range<usize>) -> Found {
    let body = &all[rows.end..];
    let own_rows =
        body.iter().skip(1).take(HEADER_ROWS).position(looks_like_header).map_or(body.len(), |place| place + 1);
    let layout = Layout::of(titles(&all[rows.clone()]), &body[..own_rows], &Places::new(), None);
    Found { rows, layout }
}

/// A comment, a setting such as "Colour: red", or a single cell at the start of its row is about the whole list and no part of its header.
fn is_caption(row: &Row, below: &Row) -> bool {
    let start = |row: &Row| row.cells.iter().position(|cell| !cell.text.is_empty());
    let is_single = row.filled().count() == 1 && below.filled().count() > 1 && start(row) <= start(below);
    let is_setting = row.filled().count() <= 2 && row.first().ends_with(':');
    is_single || (row.is_comment() || is_setting) && !looks_like_header(row)
}

/// The best header that has this row in it, from `first` on. More rows are taken only where they explain more columns.
fn around(rows: &[Row], index: usize, first: usize) -> Found {
    let adjoins = |upper: usize| {
        rows.get(upper + 1).is_some_and(|lower| {
            let upper = &rows[upper];
            lower.number == upper.number + 1 && is_wordy(lower) && is_wordy(upper) && !is_caption(upper, lower)
        })
    };
    let starts = [index].into_iter().chain((index > first && adjoins(index - 1)).then(|| index - 1));
    let last = index + (index..index + MOST_HEADER_ROWS - 1).take_while(|&upper| adjoins(upper)).count();
    let merit = |found: &Found| {
        let last = found.rows.end - 1;
        let is_a_unit = |text: &&str| vocabulary::is_unit_alone(text) || vocabulary::is_count_word(text);
        found.layout.merit() + if last > index { 2 * rows[last].filled().filter(is_a_unit).count() } else { 0 }
    };
    let headers = starts.flat_map(|start| (index..=last).map(move |end| under(rows, start..end + 1)));
    let best = headers.reduce(|best, other| if merit(&other) > merit(&best) { other } else { best });
    best.unwrap_or_else(|| under(rows, index..index + 1))
}

/// The first header that names a length.
fn by_words(rows: &[Row]) -> Option<Found> {
    let mut of_bars = None;
    for (index, row) in rows.iter().enumerate().take(HEADER_ROWS) {
        if !is_wordy(row) && row.filled().filter(|text| is_exact(text)).count() < 2 {
            continue;
        }
        let found = around(rows, index, 0);
        let explains_as_much = |below: Found| below.layout.has_size() && below.layout.merit() >= found.layout.merit();
        if (index + 1..found.rows.end).any(|below| explains_as_much(around(rows, below, below))) {
            continue;
        }
        let layout = &found.layout;
        let starts_with_length = |row: &Row| layout.cell(row, Field::Length).is_some_and(|cell| is_numeric(&cell.text));
        let has_known_word = row.filled().any(|text| vocabulary::header(text).is_some());
        let heads_its_sizes =
            layout.header(Field::Length).is_some() || rows.get(found.rows.end).is_some_and(starts_with_length);
        let is_of_panels = layout.has_both_sizes() && heads_its_sizes && (has_known_word || row.filled().count() > 1);
        if is_of_panels || layout.is_by_width {
            return of_bars.or(Some(found));
        }
        // A list may begin with the heading of its first section.
        let first_entry = rows[found.rows.end..].iter().take(2).find(|row| !is_title(row));
        let is_plain_list =
            layout.fields() > 1 && layout.column(Field::Quantity).is_some() || row.filled().count() == 1;
        if first_entry.is_some_and(starts_with_length) && (is_plain_list || rows.len() < HEADER_ROWS || index == 0) {
            of_bars = of_bars.or(Some(found));
        }
    }
    of_bars
}

/// Without known words, the list starts where the columns that mostly hold numbers first do.
fn by_numbers(rows: &[Row]) -> Found {
    let top = &rows[..rows.len().min(2 * HEADER_ROWS)];
    let has_number = |row: &Row, place: usize| is_numeric(row.text(place));
    let entries: Vec<_> = top.iter().filter(|row| !is_wordy(row)).collect();
    let is_of_numbers =
        |&place: &usize| 2 * entries.iter().filter(|row| has_number(row, place)).count() >= entries.len();
    let places: Vec<_> = (0..width_of(entries.iter().copied())).filter(is_of_numbers).collect();
    let is_entry = |row: &Row| 3 * places.iter().filter(|&&place| has_number(row, place)).count() >= 2 * places.len();
    let Some(start) = top.iter().position(is_entry).filter(|_| !places.is_empty()) else {
        return under(rows, 0..usize::from(is_wordy(&rows[0])));
    };
    let words_over_numbers = |index: &usize| {
        let has_word = |place: &&usize| !rows[*index].text(**place).is_empty() && !has_number(&rows[*index], **place);
        places.iter().filter(has_word).count()
    };
    // Of equals, the upper row has the names, and the lower their units.
    let fullest = (start.saturating_sub(MOST_HEADER_ROWS)..start).rev().max_by_key(words_over_numbers);
    let is_header =
        |index: &usize| 2 * words_over_numbers(index) > places.len() && !is_caption(&rows[*index], &rows[start]);
    let Some(index) = fullest.filter(is_header) else { return under(rows, start..start) };
    let mut found = around(rows, index, index.saturating_sub(1));
    // Remarks under the names, such as "(with the grain)", are no entries.
    found.rows.end = (found.rows.end..start)
        .rfind(|index| words_over_numbers(index) > 0 && !is_title(&rows[*index]))
        .map_or(found.rows.end, |last| last + 1);
    found
}

fn first(rows: &[Row], choices: &[&Choice]) -> Found {
    let found = by_words(rows).unwrap_or_else(|| by_numbers(rows));
    let named: Vec<_> = choices.iter().filter(|choice| choice.is_title()).collect();
    let has_all = |titles: &[String]| named.iter().all(|choice| choice.by_title(titles).is_some());
    if has_all(&found.layout.titles) {
        return found;
    }
    let last = rows.len().min(HEADER_ROWS);
    let mut headers = (1..=MOST_HEADER_ROWS).flat_map(|count| (count..=last).map(move |end| end - count..end));
    headers.find(|header| has_all(&titles(&rows[header.clone()]))).map_or(found, |header| under(rows, header))
}

fn is_exact(text: &str) -> bool {
    vocabulary::header(text).is_some_and(|header| header.is_exact())
}

fn looks_like_header(row: &Row) -> bool {
    row.filled().count() > 1
        && is_wordy(row)
        && row.filled().filter(|text| vocabulary::header(text).is_some()).count() > 1
        && row.filled().any(is_exact)
}

/// The grid's tables, from top to bottom. A header that the caller has named helps to find the first.
pub fn tables<'a>(grid: &'a Grid, choices: &[&Choice], header_row: Option<usize>) -> Result<Vec<Table<'a>>, Fault> {
    let rows = &grid.rows[..];
    let named = |number: usize| {
        under(rows, rows.partition_point(|row| row.number < number)..rows.partition_point(|row| row.number <= number))
    };
    let mut found = header_row.map_or_else(|| first(rows, choices), named);
    let mut tables = Vec::new();
    let mut start = 0;
    while tables.len() < MOST_TABLES {
        let next = (found.rows.end.max(1)..rows.len()).find(|&index| {
            (looks_like_header(&rows[index]) || heads_summary(rows, index)) && starts_table(rows, index, &found)
        });
        let titled =
            |header: usize| if header > found.rows.end && is_title(&rows[header - 1]) { header - 1 } else { header };
        let end = next.map_or(rows.len(), titled);
        let parts = [start..found.rows.start, found.rows.clone(), found.rows.end..end].map(|range| &rows[range]);
        tables.push(Table::new(grid, found.layout.titles, parts));
        let Some(next) = next else { return Ok(tables) };
        start = end;
        found = around(rows, next, next);
    }
    Err(too_many("the file", MOST_TABLES, "tables"))
}

pub fn is_title(row: &Row) -> bool {
    row.filled().count() == 1 && is_wordy(row)
}

/// A row of words under a title such as "Totals", or after a gap with numbers below it, whatever those words are.
fn heads_summary(rows: &[Row], index: usize) -> bool {
    let row = &rows[index];
    if row.filled().count() < 2 || !is_wordy(row) {
        return false;
    }
    let before = &rows[index - 1];
    let is_titled = is_title(before) && vocabulary::topic(before.first()) == Some(Topic::Summary);
    let gap_end = if is_title(before) && index > 1 { index - 1 } else { index };
    let follows_gap = rows[gap_end - 1].number + 1 < rows[gap_end].number;
    let has_known_word = row.filled().any(is_exact) && rows.get(index + 1).is_some_and(|next| !is_wordy(next));
    is_titled || follows_gap && has_known_word
}

/// Whether a row that looks like a header starts another table, and is not just a remark or the same header again.
fn starts_table(rows: &[Row], index: usize, current: &Found) -> bool {
    let row = &rows[index];
    let before = &rows[index - 1];
    if current.rows.clone().any(|header| rows[header].filled().eq(row.filled())) {
        return is_title(before) && vocabulary::topic(before.first()).is_some();
    }
    is_title(before) || before.number + 1 < row.number || row.filled().filter(|text| is_exact(text)).count() > 1
}
