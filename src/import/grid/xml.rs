//! What the workbook library does not report of xlsx and ods, read from their XML.

use quick_xml::events::{BytesStart, Event};
use std::collections::HashSet;
use std::io::{BufReader, Cursor};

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

pub fn hidden_rows_of_xlsx(file: &[u8], sheet: &str) -> Option<Rows> {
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
