//! Delimited text, in whatever encoding and with whatever separator.

use super::{Cell, Grid, HEADER_ROWS, Row};
use crate::import::{Notes, bad_option, refusal, vocabulary};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use offcut_model::{Fault, Invalid};

const SEPARATORS: [u8; 4] = *b";\t,|";
/// UTF-16 without a mark is told by the zeros among this many bytes.
const SNIFFED_BYTES: usize = 400;

/// Whether more of its letters beyond ASCII are sound UTF-8 than not.
fn is_mostly_utf8(file: &[u8]) -> bool {
    let sound: usize = file.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    sound > 2 * file.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

pub fn decoded(file: &[u8], label: Option<&str>, notes: &mut Notes) -> Result<String, Invalid> {
    let named = label.map(|label| {
        Encoding::for_label(label.as_bytes())
            .ok_or_else(|| bad_option("encoding", format!("\"{label}\" is not an encoding")))
    });
    let zeros =
        |offset: usize| file.iter().take(SNIFFED_BYTES).skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match named.transpose()?.or(Encoding::for_bom(file).map(|(encoding, _)| encoding)) {
        Some(encoding) => encoding,
        None if zeros(1) * 4 > file.len().min(SNIFFED_BYTES) => UTF_16LE,
        None if zeros(0) * 4 > file.len().min(SNIFFED_BYTES) => UTF_16BE,
        None if str::from_utf8(file).is_ok() => UTF_8,
        None if is_mostly_utf8(file) && !file.contains(&0) => {
            let text = String::from_utf8_lossy(file).replace("\r\n", "\n").replace('\r', "\n");
            let row = 1 + text.chars().take_while(|&c| c != char::REPLACEMENT_CHARACTER).filter(|&c| c == '\n').count();
            notes.warn(format!(
                "the file is UTF-8 but for a few bytes, the first in row {row}; they are read as \u{FFFD}"
            ));
            return Ok(text);
        }
        None => {
            let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
            detector.feed(file, true);
            let guess = detector.guess(None, chardetng::Utf8Detection::Deny);
            notes.warn(format!(
                "the file is not UTF-8, and was read as {}; name the encoding if its text looks wrong",
                guess.name()
            ));
            guess
        }
    };
    let (text, encoding, is_damaged) = encoding.decode(file);
    if is_damaged || text.contains('\0') || text.starts_with("%PDF") {
        return Err(refusal(
            "unreadable_file",
            format!("the file is neither a workbook nor text in {}", encoding.name()),
        ));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

pub fn delimited(text: &str) -> Result<Grid, Invalid> {
    let first_line = text.lines().next().unwrap_or_default();
    if let [b's', b'e', b'p', b'=', separator, ..] = first_line.replace('"', "").to_ascii_lowercase().as_bytes() {
        return grid(&text[first_line.len()..], *separator);
    }
    // The right separator is the one that makes a header appear; failing that, the one that makes most cells.
    let merit = |&separator: &u8| {
        let start: Vec<_> = rows(text, separator)
            .filter_map(|row| row.unwrap_or_else(|_| Some(Row::default())))
            .take(HEADER_ROWS)
            .collect();
        // A first line with too many columns must still get its own fault.
        let is_too_wide =
            text.lines().take(1).any(|line| line.matches(char::from(separator)).count() >= super::MOST_COLUMNS);
        let headers = |row: &Row| {
            row.cells
                .iter()
                .filter(|cell| {
                    vocabulary::header(&cell.text)
                        .is_some_and(|header| !cell.text.contains([';', '\t', '|']) || header.is_exact())
                })
                .count()
        };
        let most_headers = start.iter().map(headers).max().filter(|&count| count > 1);
        (is_too_wide, most_headers, start.iter().filter(|row| row.cells.len() > 1).count())
    };
    grid(text, SEPARATORS.into_iter().rev().max_by_key(merit).unwrap_or(b','))
}

fn grid(text: &str, separator: u8) -> Result<Grid, Invalid> {
    Ok(Grid { separator: Some(separator), ..Grid::new(String::new(), rows(text, separator))? })
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = Result<Option<Row>, Invalid>> {
    let reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    reader.into_records().map(move |record| {
        let record = record.map_err(|error| refusal("unreadable_file", format!("the file cannot be read: {error}")))?;
        // The reader's position is before the blank lines that it has skipped.
        let (line, start) = record.position().map_or((0, 0), |at| (at.line() as usize, at.byte() as usize));
        let number = line + text.bytes().skip(start).take_while(|&byte| byte == b'\n').count();
        let swallows_rows = |cell: &str| {
            cell.lines()
                .skip(1)
                .any(|line| line.bytes().filter(|&byte| byte == separator).count() + 1 >= record.len().max(2))
        };
        if record.iter().any(swallows_rows) {
            let detail = format!("row {number} opens a quotation mark that it does not close");
            return Err(Fault::of("open_quote", "", detail).with("row", number).into());
        }
        // Such as |---|--:| under the header of a Markdown table.
        let is_rule = separator == b'|' && record.as_slice().trim_matches(['-', ':', ' ']).is_empty();
        if is_rule { Ok(None) } else { Row::new(number, record.iter().map(Cell::of_text)) }
    })
}
