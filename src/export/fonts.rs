//! The fonts of the PDFs, and the width of text in them.
//!
//! DejaVu Sans is built in. Scripts that it lacks, such as Chinese, come from the system's fonts.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};
use ttf_parser::Face;

/// A font file and the index of a face in it.
#[derive(Clone, Copy)]
pub struct Source(pub &'static [u8], pub u32);

impl Source {
    pub fn key(&self) -> (usize, u32) {
        (self.0.as_ptr() as usize, self.1)
    }
}

fn built_in(bold: bool) -> (Source, &'static Face<'static>) {
    static FACES: LazyLock<[(Source, Face); 2]> = LazyLock::new(|| {
        [dejavu::sans::regular(), dejavu::sans::bold()]
            .map(|data| (Source(data, 0), Face::parse(data, 0).expect("the built-in font is sound")))
    });
    let (source, face) = &FACES[usize::from(bold)];
    (*source, face)
}

fn advance(face: &Face, letter: char) -> Option<f32> {
    Some(f32::from(face.glyph_hor_advance(face.glyph_index(letter)?)?) / f32::from(face.units_per_em()))
}

/// The font that has the letter, and the letter's width at size 1. None if no font here has it.
pub fn find(letter: char, bold: bool) -> Option<(Source, f32)> {
    let (source, face) = built_in(bold);
    advance(face, letter).map(|width| (source, width)).or_else(|| fallback(letter))
}

pub fn regular() -> Source {
    built_in(false).0
}

fn fallback(letter: char) -> Option<(Source, f32)> {
    /// Each font that has been needed stays loaded for the life of the process.
    static LOADED: LazyLock<Mutex<Vec<(Source, Face)>>> = LazyLock::new(Mutex::default);
    static SYSTEM: LazyLock<(fontdb::Database, HashMap<u32, fontdb::ID>)> = LazyLock::new(|| {
        let (mut database, mut owners) = (fontdb::Database::new(), HashMap::new());
        database.load_system_fonts();
        let mut faces: Vec<_> = database.faces().collect();
        faces.sort_by_key(|face| {
            (face.style != fontdb::Style::Normal, face.weight != fontdb::Weight::NORMAL, &face.post_script_name)
        });
        for id in faces.into_iter().map(|face| face.id) {
            database.with_face_data(id, |data, index| {
                let face = Face::parse(data, index)
                    .ok()
                    .filter(|face| face.tables().glyf.is_some() || face.tables().cff.is_some())?;
                let tables = face.tables().cmap?.subtables.into_iter().filter(|table| table.is_unicode());
                tables.for_each(|table| {
                    table.codepoints(|code| _ = table.glyph_index(code).map(|_| *owners.entry(code).or_insert(id)))
                });
                Some(())
            });
        }
        (database, owners)
    });
    let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(found) = loaded.iter().find_map(|(source, face)| Some((*source, advance(face, letter)?))) {
        return Some(found);
    }
    let (database, owners) = &*SYSTEM;
    let source = database.with_face_data(*owners.get(&letter.into())?, |data, index| {
        advance(&Face::parse(data, index).ok()?, letter).map(|_| Source(data.to_vec().leak(), index))
    })??;
    let face = Face::parse(source.0, source.1).ok()?;
    let width = advance(&face, letter)?;
    loaded.push((source, face));
    Some((source, width))
}

pub fn letter_width(letter: char, bold: bool) -> f32 {
    let (_, face) = built_in(bold);
    // Most letters beyond the built-in font are square, and this spares an SVG the search of the system's fonts.
    advance(face, letter).unwrap_or(if letter.is_control() { 0.32 } else { 1.0 })
}

/// The letter's glyph in the built-in font; 0, the empty box, if that lacks it.
pub fn glyph(letter: char, bold: bool) -> u16 {
    built_in(bold).1.glyph_index(letter).map_or(0, |glyph| glyph.0)
}
