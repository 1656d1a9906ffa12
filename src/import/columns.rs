//! Finds the header, and which column holds what.

use super::Options;
use super::grid::{Cell, Grid, HEADER_ROWS, Row};
use super::vocabulary::{self, Field, SIZES};

pub struct Layout {
    /// Index into the grid's rows; none where the caller has named the columns of a file without a header.
    pub header: Option<usize>,
    /// The row under the header holds the columns' units.
    has_row_of_units: bool,
    columns: Vec<(Field, usize)>,
}

/// A column as a spreadsheet names it.
pub fn letter(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letter(column / 26 - 1)) }
}

impl Layout {
    pub fn find(grid: &Grid, options: &Options) -> Result<Layout, String> {
        let named = named_columns(options.columns.as_deref().unwrap_or_default())?;
        let mut clash = None;
        for (index, row) in grid.rows.iter().enumerate().take(HEADER_ROWS) {
            match Layout::of(row, &named) {
                Ok(Some(layout)) => {
                    let holds_a_size = |field| {
                        layout
                            .column(field)
                            .is_some_and(|column| row.text(column).starts_with(|c: char| c.is_ascii_digit()))
                    };
                    let is_data = holds_a_size(Field::Length) || holds_a_size(Field::Width);
                    let header = (!is_data || index > 0).then(|| index - usize::from(is_data));
                    let names_units = |row: &Row| {
                        let mut sizes = SIZES.iter().filter_map(|&field| layout.column(field));
                        sizes.all(|column| vocabulary::is_unit_alone(row.text(column)))
                    };
                    let has_row_of_units = !is_data && grid.rows.get(index + 1).is_some_and(names_units);
                    return Ok(Layout { header, has_row_of_units, ..layout });
                }
                Ok(None) => {}
                Err(why) => clash = clash.or(Some(why)),
            }
        }
        let missing = "no row names both a length and a width; name the columns, such as length=A,width=B,quantity=C";
        Err(clash.unwrap_or_else(|| missing.into()))
    }

    /// The layout that this row would give as the header, if it has both sizes.
    fn of(row: &Row, named: &[(Field, String)]) -> Result<Option<Layout>, String> {
        let mut layout = Layout { header: None, has_row_of_units: false, columns: Vec::new() };
        for (field, name) in named {
            let by_header = row.cells.iter().position(|cell| cell.text.to_lowercase() == name.to_lowercase());
            let by_place =
                (0..256).find(|&column| letter(column).eq_ignore_ascii_case(name) || (column + 1).to_string() == *name);
            let Some(column) = by_place.filter(|_| name.parse::<u32>().is_ok()).or(by_header).or(by_place) else {
                return Ok(None);
            };
            layout.columns.push((*field, column));
        }
        let headers =
            row.cells.iter().enumerate().filter_map(|(column, cell)| Some((vocabulary::header(&cell.text)?, column)));
        let mut headers: Vec<_> = headers
            .filter(|(header, column)| layout.column(header.field).is_none() && layout.field(*column).is_none())
            .collect();
        headers.sort_by_key(|(header, _)| header.rank);
        for (index, (header, column)) in headers.iter().enumerate() {
            let twin =
                headers[index + 1..].iter().find(|(other, _)| (other.field, other.rank) == (header.field, header.rank));
            match twin {
                _ if layout.column(header.field).is_some() => {}
                Some((_, other))
                    if matches!(header.field, Field::Length | Field::Width | Field::Height | Field::Quantity) =>
                {
                    let (first, second, name) = (letter(*column), letter(*other), row.text(*column));
                    return Err(format!(
                        "row {}: columns {first} and {second} are both \"{name}\"; name the columns to read",
                        row.number
                    ));
                }
                _ => layout.columns.push((header.field, *column)),
            }
        }
        // Screen conventions: beside a width alone, a height is our width, and that width our length.
        match [Field::Length, Field::Width, Field::Height].map(|field| layout.column(field).is_some()) {
            [false, true, true] if named.iter().any(|(field, _)| *field == Field::Width) => {
                layout.rename(&[(Field::Height, Field::Length)])
            }
            [false, true, true] => layout.rename(&[(Field::Width, Field::Length), (Field::Height, Field::Width)]),
            [true, false, true] => layout.rename(&[(Field::Height, Field::Width)]),
            [true, true, true] if layout.column(Field::Thickness).is_none() => {
                layout.rename(&[(Field::Height, Field::Thickness)])
            }
            _ => {}
        }
        let has = |field| layout.column(field).is_some_and(|column| !row.text(column).is_empty());
        Ok((has(Field::Length) && has(Field::Width)).then_some(layout))
    }

    fn rename(&mut self, changes: &[(Field, Field)]) {
        for (field, _) in &mut self.columns {
            *field = changes.iter().find(|change| change.0 == *field).map_or(*field, |change| change.1);
        }
    }

    pub fn column(&self, field: Field) -> Option<usize> {
        self.columns.iter().find(|entry| entry.0 == field).map(|entry| entry.1)
    }

    pub fn field(&self, column: usize) -> Option<Field> {
        self.columns.iter().find(|entry| entry.1 == column).map(|entry| entry.0)
    }

    pub fn body<'a>(&self, grid: &'a Grid) -> &'a [Row] {
        &grid.rows[self.header.map_or(0, |header| header + 1 + usize::from(self.has_row_of_units))..]
    }

    /// The cells of these fields, in all rows under the header.
    pub fn cells<'a>(&self, grid: &'a Grid, fields: &[Field]) -> impl Iterator<Item = &'a Cell> + use<'a> {
        let columns: Vec<_> = fields.iter().filter_map(|&field| self.column(field)).collect();
        self.body(grid)
            .iter()
            .flat_map(move |row| columns.clone().into_iter().filter_map(|column| row.cells.get(column)))
    }

    /// The unit that the header gives a column, as a size would spell it.
    pub fn unit(&self, grid: &Grid, column: usize) -> Option<&'static str> {
        let below = self.header.filter(|_| self.has_row_of_units).map(|header| grid.rows[header + 1].text(column));
        below.and_then(vocabulary::trailing_unit).or_else(|| vocabulary::trailing_unit(self.title(grid, column)))
    }

    pub fn title<'a>(&self, grid: &'a Grid, column: usize) -> &'a str {
        self.header.map_or("", |header| grid.rows[header].text(column))
    }
}

/// `length=B,width=Breite`, or the fields in the order of their columns, as in `label,length,width`.
fn named_columns(option: &str) -> Result<Vec<(Field, String)>, String> {
    let entries = option.split(',').enumerate().filter(|(_, entry)| !entry.trim().is_empty());
    let named = entries.map(|(place, entry)| {
        let (field, column) = entry
            .split_once('=')
            .map_or((entry, (place + 1).to_string()), |(field, column)| (field, column.trim().into()));
        Ok((vocabulary::field_named(field)?, column))
    });
    named.collect()
}
