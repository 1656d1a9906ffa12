//! From the bytes of a file to rows of cells.

mod archive;
pub mod text;
pub mod workbook;
mod xls;
mod xml;

use super::{too_many, vocabulary};
use chrono::NaiveDate;
use offcut_model::{Fault, Invalid};
pub use workbook::day_of;

pub const MOST_ROWS: usize = 200_000;
pub const MOST_COLUMNS: usize = 256;
/// A header is looked for in this many rows.
pub const HEADER_ROWS: usize = 50;
/// The text of a formula whose result the file does not hold.
pub const NOT_COMPUTED: &str = "(a formula)";

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    /// A workbook has stored it as a number, so it has a decimal point and no grouping.
    pub is_number: bool,
    /// A workbook has stored it as a date. Its text is then no number, and cannot pass for a size.
    pub date: Option<NaiveDate>,
    /// It shows an error such as #REF!, or is a formula whose result the file does not hold.
    pub lacks_value: bool,
    /// It is the lower part of a merged cell, whose value it repeats.
    pub is_continued: bool,
    /// Its column in the file, where its row held several parts.
    pub moved_from: Option<usize>,
}

impl Cell {
    pub fn of_text(text: &str) -> Cell {
        let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{1A}');
        let text = text.trim_matches(is_blank);
        // Spreadsheets wrap a value like this to keep it text, and our own lists put an apostrophe before a formula.
        let text = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
        let is_guarded = |rest: &&str| rest.trim_start_matches('\'').trim_start().starts_with(['=', '+', '-', '@']);
        let text = text.strip_prefix('\'').filter(is_guarded).unwrap_or(text);
        Cell { text: text.into(), lacks_value: is_an_error(text), ..Cell::default() }
    }
}

/// As a spreadsheet writes it to a text file, in any language: #REF!, #¿NOMBRE?, #N/A or Err:502.
fn is_an_error(text: &str) -> bool {
    let is_shouted =
        text.starts_with('#') && text.ends_with(['!', '?']) && !text.contains(|c: char| c.is_lowercase() || c == ' ');
    let is_numbered = text.strip_prefix("Err:").is_some_and(|number| number.parse::<u16>().is_ok());
    is_shouted || is_numbered || ["#N/A", "#NV", "#N/D", "#N/B", "#Н/Д"].contains(&text)
}

#[derive(Clone, Default)]
pub struct Row {
    /// As a spreadsheet shows it, from 1.
    pub number: usize,
    pub cells: Vec<Cell>,
    /// With the empty cells at its end.
    pub written_cells: usize,
    pub is_hidden: bool,
}

impl Row {
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    /// With the dates of a workbook written out.
    pub fn shown(&self, column: usize) -> String {
        let date = self.cells.get(column).and_then(|cell| cell.date);
        date.map_or_else(|| self.text(column).into(), |date| date.to_string())
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| cell.text.as_str()).filter(|text| !text.is_empty())
    }

    /// The text of its first cell that has any.
    pub fn first(&self) -> &str {
        self.filled().next().unwrap_or_default()
    }

    pub fn is_comment(&self) -> bool {
        self.first().starts_with("# ") || self.first().starts_with("//")
    }

    pub fn says_total(&self) -> bool {
        self.filled().any(vocabulary::is_total)
    }

    /// None for a row that is empty.
    fn new(number: usize, cells: impl Iterator<Item = Cell>) -> Result<Option<Row>, Invalid> {
        let mut kept = Vec::new();
        let mut written_cells = 0;
        for (column, cell) in
            cells.inspect(|_| written_cells += 1).enumerate().filter(|(_, cell)| !cell.text.is_empty())
        {
            if column >= MOST_COLUMNS {
                return Err(too_wide(number));
            }
            kept.resize(column, Cell::default());
            kept.push(cell);
        }
        Ok((!kept.is_empty()).then_some(Row { number, cells: kept, written_cells, is_hidden: false }))
    }
}

#[derive(Default)]
pub struct Grid {
    /// The worksheet's; empty for a text file.
    pub name: String,
    pub rows: Vec<Row>,
    pub is_hidden: bool,
    /// Between the cells of a text file.
    pub separator: Option<u8>,
    /// It is one of several tables that stand side by side.
    pub is_beside_another: bool,
    pub is_transposed: bool,
}

impl Grid {
    fn new(name: String, rows: impl Iterator<Item = Result<Option<Row>, Invalid>>) -> Result<Grid, Invalid> {
        let rows: Vec<_> = rows.filter_map(Result::transpose).take(MOST_ROWS + 1).collect::<Result<_, _>>()?;
        if rows.len() > MOST_ROWS {
            return Err(too_many("the file", MOST_ROWS, "rows").into());
        }
        Ok(Grid { name, rows, ..Grid::default() })
    }

    /// Row 2 becomes column B, and column C row 3.
    pub fn transposed(self) -> Result<Grid, Invalid> {
        let height = self.rows.last().map_or(0, |row| row.number);
        if height > MOST_COLUMNS {
            let detail = format!("a list on its side has at most {MOST_COLUMNS} rows, and this one has {height}");
            return Err(Fault::over_limit("", detail, "rows", MOST_COLUMNS).into());
        }
        let column = |place: usize| {
            let mut cells = vec![Cell::default(); height];
            for row in &self.rows {
                cells[row.number - 1] =
                    Cell { is_continued: false, ..row.cells.get(place).cloned().unwrap_or_default() };
            }
            Row::new(place + 1, cells.into_iter()).transpose()
        };
        let rows = (0..MOST_COLUMNS).filter_map(column).collect::<Result<_, _>>()?;
        Ok(Grid { rows, is_transposed: true, ..self })
    }
}

/// The number of columns up to the last that any of the rows fills.
pub fn width_of<'a>(rows: impl IntoIterator<Item = &'a Row>) -> usize {
    rows.into_iter().map(|row| row.cells.len()).max().unwrap_or(0)
}

fn too_wide(row: usize) -> Invalid {
    too_many(&format!("row {row}"), MOST_COLUMNS, "columns").with("row", row).into()
}

/// A column as a spreadsheet names it.
pub fn letter(column: usize) -> String {
    const LETTERS: usize = 26;
    let last = char::from(b'A' + (column % LETTERS) as u8);
    if column < LETTERS { last.into() } else { format!("{}{last}", letter(column / LETTERS - 1)) }
}
