//! Which column of a table holds what, by its header, by its contents, and by what the caller has named.

pub mod doubts;
mod named;

use super::grid::{Cell, Row, letter};
use super::numbers::{is_numeric, sizes_in};
use super::vocabulary::{self, Field, Header};
pub use named::Named;
use std::borrow::Cow;

/// A column's contents are judged by this many rows.
const SAMPLE_ROWS: usize = 40;

#[derive(Clone, Default)]
pub struct Layout {
    /// One for each column, from all rows of the header.
    pub titles: Vec<String>,
    columns: Vec<Column>,
    /// The columns that the caller has said to pass over.
    pub ignored: Vec<usize>,
    /// The places of the length, the width and the thickness in a column of several sizes.
    size_order: [usize; 3],
}

#[derive(Clone, Copy)]
struct Column {
    place: usize,
    field: Field,
    /// What its header says; none if the caller has named it.
    header: Option<Header>,
}

impl Layout {
    /// The layout of the `body` under these titles. It may lack sizes. None if a column that was named is not there.
    pub fn of(titles: Vec<String>, body: &[Row], named: &Named) -> Result<Option<Layout>, String> {
        let sample = &body[..body.len().min(SAMPLE_ROWS)];
        let Some((fields, ignored)) = named.places(&titles) else { return Ok(None) };
        let columns = fields.into_iter().map(|(field, place)| Column { place, field, header: None }).collect();
        let mut layout = Layout { titles, columns, ignored, size_order: [0, 1, 2] };
        let is_open = |place: &usize| layout.field(*place).is_none() && !layout.ignored.contains(place);
        let header_of =
            |place: usize| Some((by_contents(vocabulary::header(&layout.titles[place])?, sample, place)?, place));
        let mut headers: Vec<_> = (0..layout.titles.len()).filter(is_open).filter_map(header_of).collect();
        headers.sort_by_key(|(header, _)| header.rank);
        for (index, &(header, place)) in headers.iter().enumerate() {
            if layout.column(header.field).is_some() {
                continue;
            }
            let twin =
                headers[index + 1..].iter().find(|(other, _)| (other.field, other.rank) == (header.field, header.rank));
            if let Some(&(_, other)) = twin.filter(|_| header.field.is_dimension() || header.field == Field::Quantity) {
                let [first, second] = [place, other].map(|place| layout.name(place));
                return Err(format!(
                    "{first} and {second} both give the {}; name the columns to read",
                    header.field.name()
                ));
            }
            layout.columns.push(Column { place, field: header.field, header: Some(header) });
        }
        layout.settle_sizes();
        layout.settle_joint_sizes(sample);
        Ok(Some(layout))
    }

    /// Screen conventions: beside a width alone, a height is our width, and that width our length.
    fn settle_sizes(&mut self) {
        let has = |field| self.column(field).is_some();
        let third = if has(Field::Height) { Field::Height } else { Field::Depth };
        let is_width_named = self.columns.iter().any(|column| column.field == Field::Width && column.header.is_none());
        let changes: &[_] = match [Field::Length, Field::Width, third].map(has) {
            [false, true, true] if is_width_named => &[(third, Field::Length)],
            [false, true, true] => &[(Field::Width, Field::Length), (third, Field::Width)],
            [true, false, true] => &[(third, Field::Width)],
            [true, true, true] if !has(Field::Thickness) => &[(third, Field::Thickness)],
            [false, false, true] if has(Field::Height) && has(Field::Depth) => {
                &[(Field::Height, Field::Length), (Field::Depth, Field::Width)]
            }
            _ => &[],
        };
        for column in &mut self.columns {
            column.field =
                changes.iter().find(|change| change.0 == column.field).map_or(column.field, |change| change.1);
        }
    }

    fn settle_joint_sizes(&mut self, sample: &[Row]) {
        if self.column(Field::Length).is_some() {
            return self.columns.retain(|column| column.field != Field::Size);
        }
        let is_open = |&place: &usize| {
            self.field(place).is_none() && !self.ignored.contains(&place) && !self.title(place).is_empty()
        };
        let by_contents = || {
            (0..self.titles.len()).filter(is_open).find(|&place| mostly(sample, place, |text| sizes_in(text).is_some()))
        };
        let Some(place) = self.column(Field::Size).or_else(by_contents) else { return };
        if self.field(place).is_none() {
            self.columns.push(Column { place, field: Field::Size, header: None });
        }
        let starts_with_thickness = |text: &str| {
            let leading = |size: &String| {
                size.split(|c: char| !c.is_ascii_digit()).next().and_then(|digits| digits.parse::<u32>().ok())
            };
            let sizes: Vec<_> = sizes_in(text).unwrap_or_default().iter().map(leading).collect();
            matches!(sizes[..], [first, second, third] if first < second && first < third)
        };
        let by_values = mostly(sample, place, starts_with_thickness).then_some([2, 1, 0]);
        self.size_order = vocabulary::order_of_sizes(self.title(place)).or(by_values).unwrap_or(self.size_order);
    }

    pub fn has_both_sizes(&self) -> bool {
        self.source(Field::Length).is_some() && self.source(Field::Width).is_some()
    }

    pub fn fields(&self) -> usize {
        self.columns.len()
    }

    pub fn column(&self, field: Field) -> Option<usize> {
        self.columns.iter().find(|column| column.field == field).map(|column| column.place)
    }

    /// The column that gives the field, by itself or with other sizes.
    pub fn source(&self, field: Field) -> Option<usize> {
        self.column(field).or_else(|| self.place_in_size(field).and(self.column(Field::Size)))
    }

    fn place_in_size(&self, field: Field) -> Option<usize> {
        [Field::Length, Field::Width, Field::Thickness]
            .iter()
            .position(|&size| size == field)
            .map(|place| self.size_order[place])
    }

    pub fn field(&self, place: usize) -> Option<Field> {
        self.columns.iter().find(|column| column.place == place).map(|column| column.field)
    }

    /// What the header of the field's column says; none if the caller has named that column.
    pub fn header(&self, field: Field) -> Option<Header> {
        self.columns.iter().find(|column| column.field == field)?.header
    }

    /// None if it is empty.
    pub fn cell<'a>(&self, row: &'a Row, field: Field) -> Option<Cow<'a, Cell>> {
        let cell = row.cells.get(self.source(field)?).filter(|cell| !cell.text.is_empty())?;
        match sizes_in(&cell.text).filter(|_| self.column(field).is_none()) {
            Some(sizes) => Some(Cow::Owned(Cell::of_text(sizes.get(self.place_in_size(field)?)?))),
            None => (self.column(field).is_some() || field == Field::Length).then_some(Cow::Borrowed(cell)),
        }
    }

    /// The cells of these fields, in these rows.
    pub fn cells<'a>(&'a self, rows: &'a [Row], fields: &'a [Field]) -> impl Iterator<Item = Cow<'a, Cell>> {
        rows.iter().flat_map(move |row| fields.iter().filter_map(move |&field| self.cell(row, field)))
    }

    pub fn title(&self, place: usize) -> &str {
        self.titles.get(place).map_or("", String::as_str)
    }

    /// The column, as a message calls it.
    pub fn name(&self, place: usize) -> String {
        const MOST_LETTERS: usize = 80;
        match self.title(place) {
            "" => format!("column {}", letter(place)),
            title => format!("column {} ({})", letter(place), title.chars().take(MOST_LETTERS).collect::<String>()),
        }
    }
}

/// Whether most of the column's filled cells pass the test. It fails if there are none.
fn mostly(rows: &[Row], place: usize, test: impl Fn(&str) -> bool) -> bool {
    let filled = || rows.iter().map(|row| row.text(place)).filter(|text| !vocabulary::is_nothing(text));
    2 * filled().filter(|text| test(text)).count() > filled().count()
}

/// The header as the column's contents bear it out. One that names its field outright stands, so that bad cells get faults.
fn by_contents(header: Header, sample: &[Row], place: usize) -> Option<Header> {
    let is_words = mostly(sample, place, |text| !text.contains(char::is_numeric) && text != "(a formula)");
    let is_numbers = mostly(sample, place, is_numeric);
    let field = match header.field {
        Field::Size => return mostly(sample, place, |text| sizes_in(text).is_some()).then_some(header),
        Field::Edging(edge) if is_words || mostly(sample, place, |text| !is_numeric(text)) => Field::Band(edge),
        Field::Material
            if header.is_guess() && (is_numbers || mostly(sample, place, |text| vocabulary::flag(text).is_some())) =>
        {
            return None;
        }
        Field::Priority if is_words => return None,
        Field::Rotate if !header.is_exact() && !mostly(sample, place, |text| vocabulary::rotation(text).is_some()) => {
            return None;
        }
        Field::Grain if !header.is_exact() && !mostly(sample, place, |text| vocabulary::grain(text).is_some()) => {
            return None;
        }
        field
            if field.is_dimension() && !header.is_exact() && mostly(sample, place, |text| sizes_in(text).is_some()) =>
        {
            Field::Size
        }
        Field::Quantity | Field::Cost | Field::Thickness if !header.is_exact() && is_words => return None,
        field if field.is_dimension() && !header.is_exact() && !is_numbers => return None,
        field => field,
    };
    Some(Header { field, ..header })
}
