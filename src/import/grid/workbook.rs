//! Workbooks: xlsx, xls and ods.

use super::xml::{self, attribute, each_tag};
use super::{Cell, Grid, MOST_COLUMNS, MOST_ROWS, NOT_COMPUTED, Row, archive, too_wide, xls};
use crate::import::{bad_option, refusal};
use calamine::{Data, DataRef, Dimensions, ExcelDateTime, Reader, SheetVisible, Sheets, Style, Xlsx};
use chrono::NaiveDate;
use offcut_model::{Fault, Invalid};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::Cursor;

const MOST_UNPACKED_BYTES: u64 = 128 << 20;
/// Whole numbers up to this are exact in a workbook.
const EXACT_WHOLE: f64 = 9e15;
/// Merged cells are copied to at most this many others.
const MOST_MERGED: usize = 1_000_000;

type File<'a> = Cursor<&'a [u8]>;
/// By row, counted from 0. Only what is filled takes memory.
type Cells = BTreeMap<u32, Vec<Cell>>;

pub fn is_workbook(file: &[u8]) -> bool {
    file.starts_with(b"PK\x03\x04") || file.starts_with(b"\xD0\xCF\x11\xE0") || archive::is_flat_ods(file)
}

pub fn read(file: &[u8], wanted: Option<&str>) -> Result<Vec<Grid>, Invalid> {
    // The readers of these formats are known to panic on damaged files.
    std::panic::catch_unwind(|| grids(file, wanted)).map_err(|_| unreadable("it is damaged"))?
}

fn unreadable(why: impl std::fmt::Display) -> Invalid {
    refusal("unreadable_file", format!("the file cannot be read as an xlsx, xls or ods workbook: {why}"))
}

/// The file in a form that the workbook library opens.
fn prepared(file: &[u8]) -> Result<Cow<'_, [u8]>, Invalid> {
    if archive::is_flat_ods(file) {
        return Ok(archive::of_flat_ods(file).map_err(unreadable)?.into());
    } else if !file.starts_with(b"PK") {
        return Ok(file.into());
    } else if archive::unpacks_to_more_than(file, MOST_UNPACKED_BYTES).map_err(unreadable)? {
        let detail = format!("unpacked, the file is larger than the limit of {} MiB", MOST_UNPACKED_BYTES >> 20);
        return Err(Fault::over_limit("", detail, "bytes", MOST_UNPACKED_BYTES).into());
    }
    Ok(archive::without_open_ranges(file).map_err(unreadable)?.into())
}

fn grids(file: &[u8], wanted: Option<&str>) -> Result<Vec<Grid>, Invalid> {
    let file = &*prepared(file)?;
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(file)).map_err(unreadable)?;
    let all = workbook.sheet_names();
    let is_wanted =
        |name: &&String| wanted.is_none_or(|wanted| name.trim().to_lowercase() == wanted.trim().to_lowercase());
    let names: Vec<_> = all.iter().filter(is_wanted).collect();
    if let Some(wanted) = wanted.filter(|_| names.is_empty()) {
        let detail = format!("there is no worksheet \"{wanted}\"; the workbook has {}", all.join(", "));
        return Err(bad_option("sheet", detail).with("known", &all).into());
    }
    let grid = |name: &String| {
        let is_hidden = workbook
            .sheets_metadata()
            .iter()
            .any(|sheet| sheet.name == *name && sheet.visible != SheetVisible::Visible);
        let mut hidden_rows = xml::Rows::new();
        let (mut cells, merged) = match &mut workbook {
            Sheets::Xlsx(book) => {
                hidden_rows = xml::hidden_rows_of_xlsx(file, name).unwrap_or_default();
                (streamed(book, name)?, book.merge_cells_by_sheet_name(name).unwrap_or_default())
            }
            Sheets::Xls(book) => {
                let index = all.iter().position(|other| other == name);
                let sheet = index.and_then(|index| xls::sheet(file, index)).unwrap_or_default();
                let mut cells = whole(book, name)?;
                sheet.percentages.into_iter().for_each(|place| show_as_percent(&mut cells, place));
                hidden_rows = sheet.hidden_rows;
                (cells, book.merge_cells_by_sheet_name(name).unwrap_or_default())
            }
            Sheets::Xlsb(book) => (whole(book, name)?, book.merge_cells_by_sheet_name(name).unwrap_or_default()),
            Sheets::Ods(book) => {
                let mut cells = whole(book, name)?;
                let merged = complete_ods(file, name, &mut cells, &mut hidden_rows)?;
                (cells, merged)
            }
        };
        fill_merged(&mut cells, &merged);
        let rows = cells.into_iter().map(|(index, cells)| {
            let row = Row::new(index as usize + 1, cells.into_iter())?;
            Ok(row.map(|row| Row { is_hidden: hidden_rows.contains(&index), ..row }))
        });
        Ok(Grid { is_hidden, ..Grid::new(name.clone(), rows)? })
    };
    names.into_iter().map(grid).collect()
}

fn put(cells: &mut Cells, (row, column): (u32, u32), cell: Cell) -> Result<(), Invalid> {
    let column = column as usize;
    if cell.text.is_empty() || cells.len() > MOST_ROWS {
        return Ok(());
    } else if column >= MOST_COLUMNS {
        return Err(too_wide(row as usize + 1));
    }
    let row = cells.entry(row).or_default();
    row.resize(row.len().max(column + 1), Cell::default());
    row[column] = cell;
    Ok(())
}

fn streamed(book: &mut Xlsx<File>, name: &str) -> Result<Cells, Invalid> {
    let mut cells = Cells::new();
    let mut reader = match book.worksheet_cells_reader(name) {
        Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(cells),
        other => other.map_err(unreadable)?,
    };
    while let Some(found) = reader.next_cell_with_formula_metadata().map_err(unreadable)? {
        let cell = match found.value {
            DataRef::Empty if found.formula.is_some() => without_value(),
            value => cell_of(&value.into()),
        };
        put(&mut cells, found.pos, cell)?;
    }
    let is_percent =
        |style: &Style| style.number_format.as_ref().is_some_and(|format| format.format_code.ends_with("0%"));
    let percent_styles: Vec<_> = reader.styles().iter().map(is_percent).collect();
    drop(reader);
    if percent_styles.contains(&true) {
        let mut reader = book.worksheet_cells_reader(name).map_err(unreadable)?;
        while let Some((row, column, style)) = reader.next_style_id().map_err(unreadable)? {
            if percent_styles.get(style) == Some(&true) {
                show_as_percent(&mut cells, (row, column));
            }
        }
    }
    Ok(cells)
}

/// A workbook stores the 5% that it shows as 0.05.
fn show_as_percent(cells: &mut Cells, (row, column): (u32, u32)) {
    let cell = cells.get_mut(&row).and_then(|row| row.get_mut(column as usize)).filter(|cell| cell.is_number);
    if let Some(cell) = cell
        && let Ok(share) = cell.text.parse::<f64>()
    {
        cell.text = cell_of(&Data::Float(100.0 * share)).text + "%";
    }
}

fn whole<'a, R: Reader<File<'a>, Error: std::fmt::Display>>(book: &mut R, name: &str) -> Result<Cells, Invalid> {
    let mut cells = Cells::new();
    let values = book.worksheet_range(name).map_err(unreadable)?;
    let (top, left) = values.start().unwrap_or_default();
    for (row, column, value) in values.used_cells() {
        put(&mut cells, (top + row as u32, left + column as u32), cell_of(value))?;
    }
    Ok(cells)
}

fn without_value() -> Cell {
    Cell { text: NOT_COMPUTED.into(), lacks_value: true, ..Cell::default() }
}

fn cell_of(data: &Data) -> Cell {
    let number = |text: String| Cell { text, is_number: true, ..Cell::default() };
    // A spreadsheet turns a typed 3/4 into a date, whose serial number must not pass for a size.
    let date = |date| Cell { date, ..Cell::of_text("(a date)") };
    match data {
        Data::Float(whole) if whole.fract() == 0.0 && whole.abs() < EXACT_WHOLE => number(whole.to_string()),
        // Beyond 12 digits, a computed fraction holds only the noise of binary floats.
        Data::Float(value) => number(format!("{value:.11e}").parse().unwrap_or(*value).to_string()),
        Data::Int(whole) => number(whole.to_string()),
        Data::DateTime(moment) => date(day_of(moment)),
        Data::DateTimeIso(moment) => date(NaiveDate::parse_and_remainder(moment, "%F").ok().map(|(day, _)| day)),
        Data::DurationIso(_) => date(None),
        Data::Error(error) => Cell { lacks_value: true, ..Cell::of_text(&error.to_string()) },
        other => Cell::of_text(&other.to_string()),
    }
}

/// None for a time alone, and for a number beyond the calendar.
pub fn day_of(moment: &ExcelDateTime) -> Option<NaiveDate> {
    const DAYS_TO_THE_YEAR_9999: f64 = 2_958_466.0;
    if moment.is_duration() || !(1.0..DAYS_TO_THE_YEAR_9999).contains(&moment.as_f64()) {
        return None;
    }
    let (year, month, day, ..) = moment.to_ymd_hms_milli();
    NaiveDate::from_ymd_opt(year.into(), month.into(), day.into())
}

/// A merged cell holds for all its rows that have anything else in them.
fn fill_merged(cells: &mut Cells, merged: &[Dimensions]) {
    let mut room = MOST_MERGED;
    for &Dimensions { start: (top, left), end: (bottom, _) } in merged.iter().filter(|area| area.end.0 > area.start.0) {
        let column = left as usize;
        let Some(cell) = cells.get(&top).and_then(|row| row.get(column)).cloned() else { continue };
        for (_, row) in cells.range_mut(top + 1..=bottom).take(room) {
            room -= 1;
            row.resize(row.len().max(column + 1), Cell::default());
            row[column] = Cell { is_continued: true, ..cell.clone() };
        }
    }
}

/// For ods, the workbook library reports no merged cells, which are returned, and no hidden rows or percentages. Nor does
/// it tell a formula whose result is blank from one that was never computed.
fn complete_ods(
    file: &[u8],
    sheet: &str,
    cells: &mut Cells,
    hidden: &mut xml::Rows,
) -> Result<Vec<Dimensions>, Invalid> {
    let mut merged = Vec::new();
    let mut not_computed = Vec::new();
    let mut is_wanted = false;
    let [mut row, mut next_row, mut column] = [0_u32; 3];
    let mut cell = (row, column);
    each_tag(file, "content.xml", |tag| {
        let attribute = |name: &str| attribute(tag, name);
        let count = |name: &str| attribute(name).and_then(|text| text.parse().ok()).unwrap_or(1_u32);
        match tag.name().as_ref().as_bytes() {
            b"table:table" => {
                is_wanted = attribute("table:name").is_some_and(|name| name == sheet);
                next_row = 0;
            }
            b"table:table-row" => {
                row = next_row;
                next_row = row.saturating_add(count("table:number-rows-repeated"));
                column = 0;
                if is_wanted && attribute("table:visibility").is_some_and(|state| state != "visible") {
                    hidden.extend((row..next_row).take(MOST_ROWS.saturating_sub(hidden.len())));
                }
            }
            b"table:table-cell" | b"table:covered-table-cell" => {
                let rows = count("table:number-rows-spanned");
                if is_wanted && rows > 1 {
                    merged.push(Dimensions::new((row, column), (row.saturating_add(rows - 1), column)));
                }
                if is_wanted && attribute("table:formula").is_some() && attribute("office:value-type").is_none() {
                    not_computed.push((row, column));
                }
                let next_column = column.saturating_add(count("table:number-columns-repeated"));
                if is_wanted && attribute("office:value-type").is_some_and(|kind| kind == "percentage") {
                    let rows: Vec<_> = cells.range(row..next_row).map(|(&row, _)| row).collect();
                    for place in (column..next_column).take(MOST_COLUMNS) {
                        rows.iter().for_each(|&row| show_as_percent(cells, (row, place)));
                    }
                }
                (cell, column) = ((row, column), next_column);
            }
            b"text:p" if is_wanted => drop(not_computed.pop_if(|last| *last == cell)),
            _ => {}
        }
    });
    not_computed.into_iter().try_for_each(|place| put(cells, place, without_value()))?;
    Ok(merged)
}
