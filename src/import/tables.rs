//! Finds the tables in a grid: each header, however many rows it takes, and the rows under it.

use super::columns::{Layout, Named};
use super::grid::{Grid, HEADER_ROWS, Row};
use super::numbers::{is_numeric, sizes_in};
use super::vocabulary::{self, Field, SIZES, Topic};
use super::{Kind, Notes, Options};
use std::ops::Range;

const MOST_HEADER_ROWS: usize = 3;
const MOST_TABLES: usize = 2000;

pub struct Table<'a> {
    pub grid: &'a Grid,
    pub layout: Layout,
    pub kind: Kind,
    /// The rows between the table before and this one's header.
    pub above: &'a [Row],
    pub header: &'a [Row],
    pub body: &'a [Row],
}

impl Table<'_> {
    pub fn place(&self, row: &Row) -> String {
        match self.grid.name.as_str() {
            "" => format!("row {}", row.number),
            name => format!("worksheet \"{name}\", row {}", row.number),
        }
    }

    /// A table for a file in which none was found, so that a preview can show its first rows.
    pub fn unread(grid: &Grid) -> Table<'_> {
        let (header, body) = grid.rows.split_at(if is_wordy(&grid.rows[0]) { 1 } else { 0 });
        let layout = Layout::of(titles(header), body, &Named::default()).ok().flatten().unwrap_or_default();
        Table { grid, layout, kind: Kind::Parts, above: &[], header, body }
    }
}

struct Found {
    rows: Range<usize>,
    layout: Layout,
}

fn is_wordy(row: &Row) -> bool {
    !row.filled().any(|text| is_numeric(text) || sizes_in(text).is_some())
}

/// One title for each column. A cell of an upper row also stands for the empty ones after it, where a lower row goes on.
fn titles(rows: &[Row]) -> Vec<String> {
    let mut titles = vec![String::new(); rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)];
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

struct Finder<'a> {
    rows: &'a [Row],
    named: &'a Named,
    /// Why a row that looked like the header is none.
    clash: Option<String>,
}

impl Finder<'_> {
    fn under(&mut self, rows: Range<usize>) -> Option<Found> {
        let body = &self.rows[rows.end..];
        let own_rows =
            body.iter().skip(1).take(HEADER_ROWS).position(looks_like_header).map_or(body.len(), |place| place + 1);
        match Layout::of(titles(&self.rows[rows.clone()]), &body[..own_rows], self.named) {
            Ok(layout) => layout.map(|layout| Found { rows, layout }),
            Err(why) => {
                self.clash.get_or_insert(format!("row {}: {why}", self.rows[rows.end - 1].number));
                None
            }
        }
    }

    /// The best header that has this row in it, from `first` on. More rows are taken only where they explain more columns.
    fn around(&mut self, index: usize, first: usize) -> Option<Found> {
        let rows = self.rows;
        let adjoins = |upper: usize| {
            rows.get(upper + 1).is_some_and(|lower| {
                lower.number == rows[upper].number + 1 && is_wordy(lower) && is_wordy(&rows[upper])
            })
        };
        let starts = [index].into_iter().chain((index > first && adjoins(index - 1)).then(|| index - 1));
        let last = (index..index + MOST_HEADER_ROWS - 1)
            .take_while(|&upper| adjoins(upper))
            .last()
            .map_or(index, |upper| upper + 1);
        let names_units = |end: usize| rows[end].filled().any(vocabulary::is_unit_alone);
        let mut best: Option<(usize, Found)> = None;
        for (start, end) in starts.flat_map(|start| (index..=last).map(move |end| (start, end))) {
            let Some(found) = self.under(start..end + 1) else { continue };
            let merit = found.layout.fields() + if end > index && names_units(end) { 1 } else { 0 };
            if best.as_ref().is_none_or(|(best, _)| merit > *best) {
                best = Some((merit, found));
            }
        }
        best.map(|(_, found)| found)
    }

    /// Where the caller has placed the sizes, all that is above their first numbers is the header.
    fn above_numbers(&mut self) -> Option<Found> {
        (0..self.rows.len().min(HEADER_ROWS)).find_map(|start| {
            let wordy = self.rows[..start]
                .iter()
                .rev()
                .take(MOST_HEADER_ROWS)
                .take_while(|row| is_wordy(row) && row.filled().count() > 1)
                .count();
            let headers = [1.min(start), wordy].map(|count| self.under(start - count..start));
            let holds_size = |found: &Found| {
                let sizes = found.layout.cells(&self.rows[start..=start], &SIZES);
                sizes.filter(|cell| is_numeric(&cell.text)).count() > 0
            };
            headers
                .into_iter()
                .flatten()
                .filter(holds_size)
                .reduce(|one, more| if more.layout.fields() > one.layout.fields() { more } else { one })
        })
    }

    fn first(&mut self) -> Option<Found> {
        if self.named.gives_sizes() {
            return self.above_numbers();
        }
        let mut of_bars = None;
        for index in 0..self.rows.len().min(HEADER_ROWS) {
            let row = &self.rows[index];
            if !is_wordy(row) && !looks_like_header(row) && row.filled().filter(|text| is_exact(text)).count() < 2 {
                continue;
            }
            let Some(found) = self.around(index, 0) else { continue };
            let starts_with_length =
                |row: &Row| found.layout.cell(row, Field::Length).is_some_and(|cell| is_numeric(&cell.text));
            if found.layout.has_both_sizes()
                && found.rows.start <= index
                && row
                    .filled()
                    .any(|text| vocabulary::header(text).is_some() || found.layout.column(Field::Size).is_some())
            {
                return of_bars.or(Some(found));
            } else if self.clash.is_none() && self.rows.get(found.rows.end).is_some_and(starts_with_length) {
                let is_plain_list = found.layout.fields() > 1 && found.layout.column(Field::Quantity).is_some()
                    || row.filled().count() == 1;
                of_bars = of_bars.or((is_plain_list || self.rows.len() < HEADER_ROWS || index == 0).then_some(found));
            }
        }
        of_bars
    }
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

/// The tables of parts and of stock. Any other gets a warning.
pub fn find<'a>(grid: &'a Grid, options: &Options, notes: &mut Notes) -> Result<Vec<Table<'a>>, String> {
    let named = Named::of(options)?;
    let rows = &grid.rows[..];
    let mut finder = Finder { rows, named: &named, clash: None };
    let missing = "no row names both a length and a width; name the columns, such as length=A,width=B,quantity=C";
    let not_there = "a column that the options name is not in the file, or no row has sizes in those that they name";
    let mut found = finder
        .first()
        .ok_or_else(|| finder.clash.take().unwrap_or(if named.is_empty() { missing } else { not_there }.into()))?;
    let unnamed = Named::default();
    finder.named = &unnamed;
    let mut tables: Vec<Table> = Vec::new();
    let mut start = 0;
    for _ in 0..MOST_TABLES {
        let next = (found.rows.end..rows.len()).find(|&index| {
            (looks_like_header(&rows[index]) || heads_summary(rows, index)) && starts_table(rows, index, &found)
        });
        let titled =
            |header: usize| if header > found.rows.end && is_title(&rows[header - 1]) { header - 1 } else { header };
        let end = next.map_or(rows.len(), titled);
        let [above, header, body] =
            [start..found.rows.start, found.rows.clone(), found.rows.end..end].map(|range| &rows[range]);
        let repeated =
            next.filter(|&next| titles(&rows[next..=next]) == found.layout.titles).map(|_| found.layout.clone());
        let mut table = Table { grid, layout: found.layout, kind: Kind::Parts, above, header, body };
        if let Some(kind) = kind_of(&table, &tables, options, notes) {
            table.kind = kind;
            tables.push(table);
        }
        let Some(next) = next else { return Ok(tables) };
        start = end;
        finder.clash = None;
        found = match repeated {
            Some(layout) => Found { rows: next..next + 1, layout },
            None => match (finder.around(next, next), finder.clash.take()) {
                (None, Some(clash)) if !heads_summary(rows, next) => return Err(clash),
                (found, _) => found.unwrap_or(Found { rows: next..next + 1, layout: Layout::default() }),
            },
        };
    }
    Err(format!("the file has more than the limit of {MOST_TABLES} tables"))
}

fn is_title(row: &Row) -> bool {
    row.filled().count() == 1 && is_wordy(row)
}

/// A row of words under a title such as "Totals", or after a gap with numbers below it, whatever those words are.
fn heads_summary(rows: &[Row], index: usize) -> bool {
    let row = &rows[index];
    if row.filled().count() < 2 || !is_wordy(row) {
        return false;
    }
    let before = &rows[index - 1];
    let is_titled = is_title(before) && before.filled().next().and_then(vocabulary::topic) == Some(Topic::Summary);
    let gap_end = if is_title(before) && index > 1 { index - 1 } else { index };
    let follows_gap = rows[gap_end - 1].number + 1 < rows[gap_end].number;
    let has_known_word = row.filled().any(is_exact) && rows.get(index + 1).is_some_and(|next| !is_wordy(next));
    is_titled || follows_gap && has_known_word
}

/// Whether a row that looks like a header starts another table, and is not just a remark or the same header again.
fn starts_table(rows: &[Row], index: usize, current: &Found) -> bool {
    let row = &rows[index];
    let before = &rows[index - 1];
    let topic = is_title(before).then(|| vocabulary::topic(before.filled().next()?)).flatten();
    if current.rows.clone().any(|header| rows[header].filled().eq(row.filled())) {
        return topic.is_some();
    }
    is_title(before) || before.number + 1 < row.number || row.filled().filter(|text| is_exact(text)).count() > 1
}

/// What the table lists; none, with a warning, if it is neither parts nor stock.
fn kind_of(table: &Table, earlier: &[Table], options: &Options, notes: &mut Notes) -> Option<Kind> {
    let layout = &table.layout;
    let title = table.above.last().filter(|row| is_title(row)).and_then(|row| row.filled().next());
    let topic = title.and_then(vocabulary::topic);
    let first_row = table.above.iter().chain(table.header).chain(table.body).next()?;
    let place = table.place(if earlier.is_empty() { table.header.first().unwrap_or(first_row) } else { first_row });
    let usual = if vocabulary::is_worksheet_of_stock(&table.grid.name) { Kind::Stock } else { Kind::Parts };
    let is_first = earlier.is_empty() && table.above.first().is_none_or(|row| row.number == table.grid.rows[0].number);
    let is_alone = is_first && table.body.last().map(|row| row.number) == table.grid.rows.last().map(|row| row.number);
    let has_stock_headers =
        SIZES.iter().filter_map(|&size| layout.source(size)).any(|place| vocabulary::is_of_stock(layout.title(place)));
    let is_list = layout.has_both_sizes()
        || layout.source(Field::Length).is_some()
            && (is_first || topic.is_some() || layout.column(Field::Quantity).is_some());
    let (kind, why) = match topic {
        _ if !is_list => (None, "it has no sizes"),
        Some(Topic::Summary) if !is_alone => (None, "its title calls it a summary"),
        _ if is_alone && options.kind.is_some() => return options.kind,
        Some(Topic::Stock) => (Some(Kind::Stock), "its title says so"),
        Some(Topic::Sheets) if !is_alone => (Some(Kind::Stock), "its title says so"),
        Some(Topic::Parts) if !is_alone => (Some(Kind::Parts), ""),
        _ if !is_alone && has_stock_headers => (Some(Kind::Stock), "its header says so"),
        _ if is_first => return Some(options.kind.unwrap_or(usual)),
        _ => (
            Some(options.kind.unwrap_or(usual)),
            "nothing says otherwise; give it the title Stock, Parts or Summary to be sure",
        ),
    };
    match kind {
        Some(kind) if options.kind.is_some_and(|wanted| wanted != kind) => {
            notes.warn(format!("the table from {place} on is skipped: it lists {}", kind.name()));
            return None;
        }
        Some(kind) if !why.is_empty() => {
            notes.assume(format!("the table from {place} on is read as {}: {why}", kind.name()))
        }
        Some(_) => {}
        None => notes.assume(format!("the table from {place} on is skipped: {why}")),
    }
    kind
}
