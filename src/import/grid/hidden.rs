//! The rows that a workbook hides, which the workbook library does not report.

use quick_xml::events::{BytesStart, Event};
use std::collections::HashSet;
use std::io::{BufReader, Cursor, Read};

/// Rows are counted from 0.
pub type Rows = HashSet<u32>;

/// Shows `visit` each opening tag of one XML file in an archive.
pub fn each_tag(file: &[u8], path: &str, mut visit: impl FnMut(&BytesStart)) -> Option<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(file)).ok()?;
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(archive.by_name(path).ok()?));
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).ok()? {
            Event::Start(tag) | Event::Empty(tag) => visit(&tag),
            Event::Eof => return Some(()),
            _ => {}
        }
    }
}

pub fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let raw = tag.try_get_attribute(name).ok()??.value;
    Some(quick_xml::escape::unescape(&String::from_utf8_lossy(raw.as_bytes())).ok()?.into_owned())
}

pub fn in_xlsx(file: &[u8], sheet: &str) -> Option<Rows> {
    let mut id = None;
    each_tag(file, "xl/workbook.xml", |tag| {
        if tag.local_name().as_ref().as_bytes() == b"sheet" && attribute(tag, "name").as_deref() == Some(sheet) {
            id = attribute(tag, "r:id");
        }
    })?;
    let mut target = None;
    each_tag(file, "xl/_rels/workbook.xml.rels", |tag| {
        if id.is_some() && attribute(tag, "Id") == id {
            target = attribute(tag, "Target");
        }
    })?;
    let target = target?;
    let path = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), String::from);
    let mut hidden = Rows::new();
    let mut number = 0_u32;
    each_tag(file, &path, |tag| {
        if tag.local_name().as_ref().as_bytes() != b"row" {
            return;
        }
        number = attribute(tag, "r").and_then(|text| text.parse().ok()).unwrap_or(number.saturating_add(1));
        if matches!(attribute(tag, "hidden").as_deref(), Some("1" | "true")) {
            hidden.insert(number.saturating_sub(1));
        }
    })?;
    Some(hidden)
}

/// An xls file is a chain of records, each with its type and its size in front.
pub fn in_xls(file: &[u8], sheet: usize) -> Option<Rows> {
    const SHEET: u16 = 0x0085;
    const ROW: u16 = 0x0208;
    const END: u16 = 0x000A;
    const PLACE_OF_ROW_FLAGS: usize = 12;
    const IS_HIDDEN: u8 = 0x20;
    let mut stream = Vec::new();
    let mut container = cfb::CompoundFile::open(Cursor::new(file)).ok()?;
    container.open_stream("/Workbook").ok()?.take(file.len() as u64).read_to_end(&mut stream).ok()?;
    let records_from = |start: usize| {
        let mut rest = stream.get(start..).unwrap_or_default();
        std::iter::from_fn(move || {
            let (&[a, b, c, d], after) = rest.split_first_chunk()?;
            let (data, after) = after.split_at_checked(u16::from_le_bytes([c, d]).into())?;
            rest = after;
            Some((u16::from_le_bytes([a, b]), data)).filter(|&(kind, _)| kind != END)
        })
    };
    let (_, entry) = records_from(0).filter(|&(kind, _)| kind == SHEET).nth(sheet)?;
    let start = u32::from_le_bytes(*entry.first_chunk()?) as usize;
    let is_hidden = |data: &[u8]| data.get(PLACE_OF_ROW_FLAGS).is_some_and(|flags| flags & IS_HIDDEN != 0);
    let hidden = records_from(start).filter(|&(kind, data)| kind == ROW && is_hidden(data));
    Some(hidden.map(|(_, data)| u16::from_le_bytes([data[0], data[1]]).into()).collect())
}
