//! What the workbook library does not report of xls, read from its records. Microsoft's [MS-XLS] describes them.

use super::xml::Rows;
use std::io::{Cursor, Read};

const SHEET: u16 = 0x0085;
const END: u16 = 0x000A;
const ROW: u16 = 0x0208;
const FORMAT: u16 = 0x041E;
const STYLE: u16 = 0x00E0;
const ONE_NUMBER: [u16; 3] = [0x0203, 0x027E, 0x0006];
const SEVERAL_NUMBERS: u16 = 0x00BD;
const PLACE_OF_ROW_FLAGS: usize = 12;
const IS_HIDDEN: u8 = 0x20;
const BUILT_IN_PERCENT_FORMATS: [u16; 2] = [9, 10];
/// A number's style follows its row and its column. In a record of several, each takes this many bytes.
const PLACE_OF_STYLE: usize = 4;
const BYTES_OF_A_NUMBER: usize = 6;

#[derive(Default)]
pub struct Sheet {
    pub hidden_rows: Rows,
    /// The row and the column of each number that is shown as percent.
    pub percentages: Vec<(u32, u32)>,
}

pub fn sheet(file: &[u8], index: usize) -> Option<Sheet> {
    let mut stream = Vec::new();
    let mut container = cfb::CompoundFile::open(Cursor::new(file)).ok()?;
    container.open_stream("/Workbook").ok()?.take(file.len() as u64).read_to_end(&mut stream).ok()?;
    let of_workbook = |wanted: u16| records(&stream).filter(move |&(kind, _)| kind == wanted).map(|(_, data)| data);
    let own_formats = of_workbook(FORMAT).filter(|data| data.ends_with(b"0%") || data.ends_with(b"0\0%\0"));
    let formats: Vec<_> = own_formats.filter_map(|data| word(data, 0)).chain(BUILT_IN_PERCENT_FORMATS).collect();
    let is_percent = |style: &[u8]| word(style, 1).is_some_and(|format| formats.contains(&format));
    let percent_styles: Vec<_> = of_workbook(STYLE).map(is_percent).collect();
    let start = u32::from_le_bytes(*of_workbook(SHEET).nth(index)?.first_chunk()?) as usize;
    let mut sheet = Sheet::default();
    for (kind, data) in records(stream.get(start..)?) {
        let Some((row, first_column)) = word(data, 0).zip(word(data, 1)) else { continue };
        if kind == ROW && data.get(PLACE_OF_ROW_FLAGS).is_some_and(|flags| flags & IS_HIDDEN != 0) {
            sheet.hidden_rows.insert(row.into());
        }
        let most_numbers = if kind == SEVERAL_NUMBERS { usize::MAX } else { ONE_NUMBER.contains(&kind).into() };
        let numbers = data[PLACE_OF_STYLE..].chunks_exact(BYTES_OF_A_NUMBER).take(most_numbers);
        for (number, column) in numbers.zip(u32::from(first_column)..) {
            if percent_styles.get(usize::from(word(number, 0)?)) == Some(&true) {
                sheet.percentages.push((row.into(), column));
            }
        }
    }
    Some(sheet)
}

/// Each has its type and its size in front. They end with the workbook's own, or with a worksheet's.
fn records(mut rest: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (head, after) = rest.split_first_chunk::<4>()?;
        let (data, after) = after.split_at_checked(word(head, 1)?.into())?;
        rest = after;
        Some((word(head, 0)?, data)).filter(|&(kind, _)| kind != END)
    })
}

fn word(data: &[u8], index: usize) -> Option<u16> {
    data.as_chunks().0.get(index).copied().map(u16::from_le_bytes)
}
