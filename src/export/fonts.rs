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

/// A letter in the font that has it.
#[derive(Clone, Copy)]
pub struct Letter {
    pub source: Source,
    pub glyph: u16,
    /// At size 1.
    pub width: f32,
}

fn look_up(source: Source, face: &Face, letter: char) -> Option<Letter> {
    let glyph = face.glyph_index(letter)?;
    let width = f32::from(face.glyph_hor_advance(glyph)?) / f32::from(face.units_per_em());
    Some(Letter { source, glyph: glyph.0, width })
}

fn find_built_in(letter: char, bold: bool) -> Option<Letter> {
    /// Latin, Greek, Cyrillic, Hebrew and Arabic are looked up once, as that is most of the work of setting a label.
    const TABULATED: std::ops::Range<char> = '\0'..'\u{700}';
    fn in_face(letter: char, bold: bool) -> Option<Letter> {
        let (source, face) = built_in(bold);
        look_up(source, face, letter)
    }
    static TABLES: LazyLock<[Vec<Option<Letter>>; 2]> =
        LazyLock::new(|| [false, true].map(|bold| TABULATED.map(|letter| in_face(letter, bold)).collect()));
    TABLES[usize::from(bold)].get(letter as usize).copied().unwrap_or_else(|| in_face(letter, bold))
}

/// None if no font here has the letter.
pub fn find(letter: char, bold: bool) -> Option<Letter> {
    find_built_in(letter, bold).or_else(|| fallback(letter))
}

pub fn regular() -> Source {
    built_in(false).0
}

fn fallback(letter: char) -> Option<Letter> {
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
    if let Some(found) = loaded.iter().find_map(|(source, face)| look_up(*source, face, letter)) {
        return Some(found);
    }
    let (database, owners) = &*SYSTEM;
    let source = database.with_face_data(*owners.get(&letter.into())?, |data, index| {
        Face::parse(data, index).ok()?.glyph_index(letter).map(|_| Source(data.to_vec().leak(), index))
    })??;
    let face = Face::parse(source.0, source.1).ok()?;
    let found = look_up(source, &face, letter);
    loaded.push((source, face));
    found
}

pub fn letter_width(letter: char, bold: bool) -> f32 {
    // Most letters beyond the built-in font are square, and this spares an SVG the search of the system's fonts.
    find_built_in(letter, bold).map_or(if letter.is_control() { 0.32 } else { 1.0 }, |found| found.width)
}
