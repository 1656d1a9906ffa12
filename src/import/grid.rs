//! From the bytes of a file to rows of cells.

use super::{Notes, Options, refusal, vocabulary};
use calamine::{Data, Reader};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use offcut_solver::Invalid;
use std::io::{Cursor, Read};

pub const MOST_BYTES: usize = 16 << 20;
const MOST_UNPACKED_BYTES: u64 = 128 << 20;
const MOST_ROWS: usize = 200_000;
const MOST_COLUMNS: usize = 256;
const SEPARATORS: [u8; 4] = *b";\t,|";
/// The header is looked for in this many rows.
pub const HEADER_ROWS: usize = 50;

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    /// A workbook has stored it as a number, so it has a decimal point and no grouping.
    pub is_number: bool,
}

pub struct Row {
    /// As a spreadsheet shows it, from 1.
    pub number: usize,
    pub cells: Vec<Cell>,
}

impl Row {
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    /// None for a row that is empty.
    fn new(number: usize, cells: impl Iterator<Item = Cell>) -> Result<Option<Row>, Invalid> {
        let mut kept = Vec::new();
        for (column, cell) in cells.enumerate().filter(|(_, cell)| !cell.text.is_empty()) {
            if column >= MOST_COLUMNS {
                return Err(refusal(format!("row {number} has more than the limit of {MOST_COLUMNS} columns")));
            }
            kept.resize(column, Cell::default());
            kept.push(cell);
        }
        Ok((!kept.is_empty()).then_some(Row { number, cells: kept }))
    }
}

pub struct Grid {
    /// The worksheet's; empty for a text file.
    pub name: String,
    pub rows: Vec<Row>,
}

impl Grid {
    fn new(name: String, rows: impl Iterator<Item = Result<Option<Row>, Invalid>>) -> Result<Grid, Invalid> {
        let rows: Vec<_> = rows.filter_map(Result::transpose).take(MOST_ROWS + 1).collect::<Result<_, _>>()?;
        if rows.len() > MOST_ROWS {
            Err(refusal(format!("the file has more than the limit of {MOST_ROWS} rows")))
        } else {
            Ok(Grid { name, rows })
        }
    }
}

/// The grids that are not empty.
pub fn read(file: &[u8], options: &Options, notes: &mut Notes) -> Result<Vec<Grid>, Invalid> {
    if file.len() > MOST_BYTES {
        return Err(refusal(format!("the file is larger than the limit of {} MiB", MOST_BYTES >> 20)));
    }
    let is_workbook = file.starts_with(b"PK\x03\x04") || file.starts_with(b"\xD0\xCF\x11\xE0");
    let mut grids = match (is_workbook, &options.sheet, &options.encoding) {
        (true, _, Some(_)) => return Err(refusal("an encoding applies to text files, and this is a workbook")),
        (false, Some(_), _) => return Err(refusal("a sheet applies to workbooks, and this is a text file")),
        // The readers of these formats are known to panic on damaged files.
        (true, ..) => std::panic::catch_unwind(|| workbook(file, options.sheet.as_deref()))
            .map_err(|_| unreadable("it is damaged"))??,
        (false, ..) => vec![delimited(&decoded(file, options.encoding.as_deref(), notes)?)?],
    };
    grids.retain(|grid| !grid.rows.is_empty());
    Ok(grids)
}

fn unreadable(why: impl std::fmt::Display) -> Invalid {
    refusal(format!("the file cannot be read as an xlsx, xls or ods workbook: {why}"))
}

fn workbook(file: &[u8], wanted: Option<&str>) -> Result<Vec<Grid>, Invalid> {
    if file.starts_with(b"PK") {
        // The sizes that an archive declares may lie, so its entries are counted as they unpack.
        let (mut archive, mut room) =
            (zip::ZipArchive::new(Cursor::new(file)).map_err(unreadable)?, MOST_UNPACKED_BYTES);
        for index in 0..archive.len() {
            let unpacked =
                std::io::copy(&mut archive.by_index(index).map_err(unreadable)?.take(room + 1), &mut std::io::sink());
            let too_large =
                || refusal(format!("unpacked, the file is larger than the limit of {} MiB", MOST_UNPACKED_BYTES >> 20));
            room = room.checked_sub(unpacked.map_err(unreadable)?).ok_or_else(too_large)?;
        }
    }
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(file)).map_err(unreadable)?;
    let all = workbook.sheet_names();
    let names: Vec<_> = all
        .iter()
        .filter(|name| wanted.is_none_or(|wanted| name.trim().to_lowercase() == wanted.trim().to_lowercase()))
        .collect();
    if let Some(wanted) = wanted.filter(|_| names.is_empty()) {
        return Err(refusal(format!("there is no worksheet \"{wanted}\"; the workbook has {}", all.join(", "))));
    }
    let grid = |name: &String| {
        let range = workbook.worksheet_range(name).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        let rows = range.rows().enumerate().map(|(index, cells)| {
            Row::new(
                top as usize + index + 1,
                std::iter::repeat_n(Cell::default(), left as usize).chain(cells.iter().map(workbook_cell)),
            )
        });
        Grid::new(name.clone(), rows)
    };
    names.into_iter().map(grid).collect()
}

fn workbook_cell(data: &Data) -> Cell {
    match data {
        // Beyond 12 digits, a computed cell holds only the noise of binary floats.
        Data::Float(number) => {
            Cell { text: format!("{number:.11e}").parse().unwrap_or(*number).to_string(), is_number: true }
        }
        Data::Int(number) => Cell { text: number.to_string(), is_number: true },
        // A spreadsheet turns a typed 3/4 into a date, whose serial number must not pass for a size.
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => text_cell("(a date)"),
        other => text_cell(&other.to_string()),
    }
}

fn text_cell(text: &str) -> Cell {
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{1A}');
    let text = text.trim_matches(is_blank);
    // Spreadsheets wrap a value like this to keep it text.
    let text = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
    Cell { text: text.into(), is_number: false }
}

fn decoded(file: &[u8], label: Option<&str>, notes: &mut Notes) -> Result<String, Invalid> {
    let named = label.map(|label| {
        Encoding::for_label(label.as_bytes()).ok_or_else(|| refusal(format!("\"{label}\" is not an encoding")))
    });
    let zeros = |offset: usize| file.iter().take(400).skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match named.transpose()?.or(Encoding::for_bom(file).map(|(encoding, _)| encoding)) {
        Some(encoding) => encoding,
        None if zeros(1) * 4 > file.len().min(400) => UTF_16LE,
        None if zeros(0) * 4 > file.len().min(400) => UTF_16BE,
        None if str::from_utf8(file).is_ok() => UTF_8,
        None => {
            let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
            detector.feed(file, true);
            let guess = detector.guess(None, chardetng::Utf8Detection::Deny);
            notes.warnings.push(format!(
                "the file is not UTF-8, and was read as {}; name the encoding if its text looks wrong",
                guess.name()
            ));
            guess
        }
    };
    let (text, encoding, is_damaged) = encoding.decode(file);
    if is_damaged || text.contains('\0') || text.starts_with("%PDF") {
        return Err(refusal(format!("the file is neither a workbook nor text in {}", encoding.name())));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn delimited(text: &str) -> Result<Grid, Invalid> {
    let first_line = text.lines().next().unwrap_or_default();
    if let [b's', b'e', b'p', b'=', separator, ..] = first_line.replace('"', "").to_ascii_lowercase().as_bytes() {
        return Grid::new(String::new(), rows(&text[first_line.len()..], *separator));
    }
    // The right separator is the one that makes a header appear; failing that, the one that makes most cells.
    let merit = |&separator: &u8| {
        let start: Vec<_> = rows(text, separator).filter_map(|row| row.ok()?).take(HEADER_ROWS).collect();
        let headers = |row: &Row| row.cells.iter().filter(|cell| vocabulary::header(&cell.text).is_some()).count();
        let most_headers = start.iter().map(headers).max().filter(|&count| count > 1);
        (most_headers, start.iter().filter(|row| row.cells.len() > 1).count())
    };
    Grid::new(String::new(), rows(text, SEPARATORS.into_iter().rev().max_by_key(merit).unwrap_or(b',')))
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = Result<Option<Row>, Invalid>> {
    let reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    reader.into_records().map(move |record| {
        let record = record.map_err(|error| refusal(format!("the file cannot be read: {error}")))?;
        // The reader's position is before the blank lines that it has skipped.
        let (line, start) = record.position().map_or((0, 0), |at| (at.line() as usize, at.byte() as usize));
        let number = line + text.bytes().skip(start).take_while(|&byte| byte == b'\n').count();
        let swallows_rows = |cell: &str| {
            cell.lines()
                .skip(1)
                .any(|line| line.bytes().filter(|&byte| byte == separator).count() + 1 >= record.len().max(2))
        };
        if record.iter().any(swallows_rows) {
            return Err(refusal(format!("row {number} opens a quotation mark that it does not close")));
        }
        Row::new(number, record.iter().map(text_cell))
    })
}
