//! The fonts of the PDFs, and the width of text in them.
//!
//! DejaVu Sans is built in. Scripts that it lacks, such as Chinese, come from the system's fonts.

use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider, raw::TableProvider};
use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

/// A font file and the index of a face in it.
#[derive(Clone, Copy)]
pub struct Source(pub &'static [u8], pub u32);

impl Source {
    pub fn font(&self) -> Option<FontRef<'static>> {
        FontRef::from_index(self.0, self.1).ok()
    }

    pub fn key(&self) -> (usize, u32) {
        (self.0.as_ptr() as usize, self.1)
    }
}

fn built_in(bold: bool) -> Source {
    Source(if bold { dejavu::sans::bold() } else { dejavu::sans::regular() }, 0)
}

/// A letter in the font that has it.
#[derive(Clone, Copy)]
pub struct Letter {
    pub source: Source,
    pub glyph: u32,
    /// At size 1.
    pub width: f32,
}

fn look_up(source: Source, letter: char) -> Option<Letter> {
    let font = source.font()?;
    let glyph = font.charmap().map(letter)?;
    let advance = font.glyph_metrics(Size::unscaled(), LocationRef::default()).advance_width(glyph)?;
    Some(Letter { source, glyph: glyph.to_u32(), width: advance / f32::from(font.head().ok()?.units_per_em()) })
}

fn find_built_in(letter: char, bold: bool) -> Option<Letter> {
    /// Latin, Greek, Cyrillic, Hebrew and Arabic are looked up once, as that is most of the work of setting a label.
    const TABULATED: std::ops::Range<char> = '\0'..'\u{700}';
    static TABLES: LazyLock<[Vec<Option<Letter>>; 2]> =
        LazyLock::new(|| [false, true].map(|bold| TABULATED.map(|letter| look_up(built_in(bold), letter)).collect()));
    TABLES[usize::from(bold)].get(letter as usize).copied().unwrap_or_else(|| look_up(built_in(bold), letter))
}

/// None if no font here has the letter.
pub fn find(letter: char, bold: bool) -> Option<Letter> {
    find_built_in(letter, bold).or_else(|| fallback(letter))
}

pub fn regular() -> Source {
    built_in(false)
}

fn fallback(letter: char) -> Option<Letter> {
    /// Each font that has been needed stays loaded for the life of the process.
    static LOADED: LazyLock<Mutex<Vec<Source>>> = LazyLock::new(Mutex::default);
    static SYSTEM: LazyLock<(fontdb::Database, HashMap<u32, fontdb::ID>)> = LazyLock::new(|| {
        let (mut database, mut owners) = (fontdb::Database::new(), HashMap::new());
        database.load_system_fonts();
        let mut faces: Vec<_> = database.faces().collect();
        faces.sort_by_key(|face| {
            (face.style != fontdb::Style::Normal, face.weight != fontdb::Weight::NORMAL, &face.post_script_name)
        });
        for id in faces.into_iter().map(|face| face.id) {
            database.with_face_data(id, |data, index| {
                let has_outlines = |font: &FontRef| font.glyf().is_ok() || font.cff().is_ok();
                let font = FontRef::from_index(data, index).ok().filter(has_outlines)?;
                for (code, _) in font.charmap().mappings().filter(|(_, glyph)| glyph.to_u32() != 0) {
                    owners.entry(code).or_insert(id);
                }
                Some(())
            });
        }
        (database, owners)
    });
    let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(found) = loaded.iter().find_map(|&source| look_up(source, letter)) {
        return Some(found);
    }
    let (database, owners) = &*SYSTEM;
    let source = database.with_face_data(*owners.get(&letter.into())?, |data, index| {
        FontRef::from_index(data, index).ok()?.charmap().map(letter).map(|_| Source(data.to_vec().leak(), index))
    })??;
    loaded.push(source);
    look_up(source, letter)
}

pub fn letter_width(letter: char, bold: bool) -> f32 {
    if super::bidi::is_control(letter) {
        return 0.0;
    }
    // Most letters beyond the built-in font are square, and this spares an SVG the search of the system's fonts.
    find_built_in(letter, bold).map_or(if letter.is_control() { 0.32 } else { 1.0 }, |found| found.width)
}
