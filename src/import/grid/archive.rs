//! The zip archives of xlsx and ods: their size, and two forms that the workbook library does not open.

use super::xml::attribute;
use quick_xml::events::Event;
use std::io::{BufReader, Cursor, Read, Write};
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

const ODS: &str = "application/vnd.oasis.opendocument.spreadsheet";
/// A flat ods file gives its type within this many bytes.
const FLAT_START: usize = 8 << 10;

/// The sizes that an archive declares may lie, so its entries are counted as they unpack.
pub fn unpacks_to_more_than(file: &[u8], mut room: u64) -> ZipResult<bool> {
    let mut archive = ZipArchive::new(Cursor::new(file))?;
    for index in 0..archive.len() {
        let unpacked = std::io::copy(&mut archive.by_index(index)?.take(room + 1), &mut std::io::sink())?;
        let Some(left) = room.checked_sub(unpacked) else { return Ok(true) };
        room = left;
    }
    Ok(false)
}

pub fn is_flat_ods(file: &[u8]) -> bool {
    file.starts_with(b"<?xml") && String::from_utf8_lossy(&file[..file.len().min(FLAT_START)]).contains(ODS)
}

pub fn of_flat_ods(file: &[u8]) -> ZipResult<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in
        [("mimetype", ODS.as_bytes()), ("META-INF/manifest.xml", b"<manifest/>"), ("content.xml", file)]
    {
        archive.start_file(name, SimpleFileOptions::default())?;
        archive.write_all(bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}

/// Where a worksheet states its used range, if that is of whole rows or columns, such as 1:40.
fn open_range(xml: impl Read) -> Option<[u64; 2]> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(xml));
    loop {
        let start = reader.buffer_position();
        match reader.read_event_into(&mut Vec::new()).ok()? {
            Event::Empty(tag) if tag.local_name().as_ref() == "dimension" => {
                let range = attribute(&tag, "ref")?;
                let is_of_cells = range.starts_with(char::is_alphabetic) && range.ends_with(char::is_numeric);
                return (!is_of_cells).then(|| [start, reader.buffer_position()]);
            }
            Event::Start(tag) if tag.local_name().as_ref() == "sheetData" => return None,
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// The same archive without such ranges, which nothing needs.
pub fn without_open_ranges(file: &[u8]) -> ZipResult<Vec<u8>> {
    let mut archive = ZipArchive::new(Cursor::new(file))?;
    let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..archive.len() {
        let name = archive.by_index(index)?.name()?.to_string();
        let range = if name.starts_with("xl/worksheets/") { open_range(archive.by_index(index)?) } else { None };
        let mut entry = archive.by_index(index)?;
        let Some([start, end]) = range else {
            copy.raw_copy_file(entry)?;
            continue;
        };
        copy.start_file(name, SimpleFileOptions::default())?;
        std::io::copy(&mut entry.by_ref().take(start), &mut copy)?;
        std::io::copy(&mut entry.by_ref().take(end - start), &mut std::io::sink())?;
        std::io::copy(&mut entry, &mut copy)?;
    }
    Ok(copy.finish()?.into_inner())
}
