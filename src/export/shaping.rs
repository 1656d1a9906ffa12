//! A line of text as glyphs, from left to right as they stand on the page.

use super::bidi;
use super::fonts::{self, Source};
use harfrust::{Direction, ShapeOptions, ShaperData, UnicodeBuffer};
use krilla::text::{GlyphId, KrillaGlyph};
use std::collections::HashMap;
use unicode_bidi::{BidiInfo, Level};

/// Letters that share a font and a direction.
pub struct Run {
    pub source: Source,
    pub text: String,
    pub glyphs: Vec<KrillaGlyph>,
    /// At size 1.
    pub width: f32,
}

/// Keeps the tables of the fonts that it has used.
#[derive(Default)]
pub struct Shaper(HashMap<(usize, u32), ShaperData>);

/// Whether the letter has one form wherever it stands, and reads from the left.
fn stands_alone(letter: char) -> bool {
    matches!(letter, '\0'..='\u{2FF}' | '\u{370}'..='\u{482}' | '\u{2010}'..='\u{2027}' | '\u{2190}'..='\u{21FF}' | '\u{4E00}'..='\u{9FFF}')
}

impl Shaper {
    pub fn runs(&mut self, text: &str, bold: bool) -> Vec<Run> {
        if text.chars().all(stands_alone) {
            return self.in_one_direction(text, bold, false);
        }
        // The sizes and numbers around a user's words keep their order, as the page reads from the left.
        let bidi = BidiInfo::new(text, Some(Level::ltr()));
        let mut runs = Vec::new();
        for paragraph in &bidi.paragraphs {
            let (levels, ranges) = bidi.visual_runs(paragraph, paragraph.range.clone());
            for range in ranges {
                runs.extend(self.in_one_direction(&text[range.clone()], bold, levels[range.start].is_rtl()));
            }
        }
        runs
    }

    fn in_one_direction(&mut self, text: &str, bold: bool, from_right: bool) -> Vec<Run> {
        let letters: Vec<_> = text
            .chars()
            .filter(|&sign| !bidi::is_control(sign))
            .map(|letter| (letter, fonts::find(letter, bold)))
            .collect();
        let mut runs = Vec::new();
        for stretch in
            letters.chunk_by(|a, b| a.1.map(|found| found.source.key()) == b.1.map(|found| found.source.key()))
        {
            let text: String = stretch.iter().map(|(letter, _)| letter).collect();
            let source = stretch[0].1.map(|found| found.source);
            let needs_shaping = from_right || !text.chars().all(stands_alone);
            let shaped = source.filter(|_| needs_shaping).and_then(|source| self.shaped(source, &text, from_right));
            let glyphs = shaped.unwrap_or_else(|| one_by_one(&text, stretch));
            let width = glyphs.iter().map(|glyph| glyph.x_advance).sum();
            runs.push(Run { source: source.unwrap_or_else(fonts::regular), text, glyphs, width });
        }
        if from_right {
            runs.reverse();
        }
        runs
    }

    fn shaped(&mut self, source: Source, text: &str, from_right: bool) -> Option<Vec<KrillaGlyph>> {
        let font = source.font()?;
        let shaper = self.0.entry(source.key()).or_insert_with(|| ShaperData::new(&font)).shaper(&font).build();
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        buffer.set_direction(if from_right { Direction::RightToLeft } else { Direction::LeftToRight });
        buffer.guess_segment_properties();
        let shaped = shaper.shape(buffer, ShapeOptions::new());
        let mut starts: Vec<_> = shaped.glyph_infos().iter().map(|glyph| glyph.cluster as usize).collect();
        starts.sort_unstable();
        let glyphs = shaped.glyph_infos().iter().zip(shaped.glyph_positions()).map(|(glyph, place)| {
            let start = glyph.cluster as usize;
            let end = starts.get(starts.partition_point(|&other| other <= start)).copied().unwrap_or(text.len());
            let [advance, x, y] = [place.x_advance, place.x_offset, place.y_offset]
                .map(|units| units as f32 / shaper.units_per_em() as f32);
            KrillaGlyph::new(GlyphId::new(glyph.glyph_id), advance, x, y, 0.0, start..end, None)
        });
        Some(glyphs.collect())
    }
}

/// A letter that no font has shows as a box, but stays text to search and copy.
fn one_by_one(text: &str, letters: &[(char, Option<fonts::Letter>)]) -> Vec<KrillaGlyph> {
    const BOX: u32 = 0;
    let glyph = |((start, letter), (_, found)): ((usize, char), &(char, Option<fonts::Letter>))| {
        let id = GlyphId::new(found.map_or(BOX, |found| found.glyph));
        KrillaGlyph::new(
            id,
            found.map_or(1.0, |found| found.width),
            0.0,
            0.0,
            0.0,
            start..start + letter.len_utf8(),
            None,
        )
    };
    text.char_indices().zip(letters).map(glyph).collect()
}

#[cfg(test)]
mod tests {
    use crate::export::{bidi::isolated, scene::Style};

    /// From left to right.
    fn shown(text: &str) -> String {
        let runs = super::Shaper::default().runs(text, false);
        runs.iter().flat_map(|run| run.glyphs.iter().map(|glyph| &run.text[glyph.text_range.clone()])).collect()
    }

    #[test]
    fn numbers_keep_their_order_among_hebrew_and_arabic() {
        for text in ["דלת 120 ימין", "باب 120 يمين"] {
            assert!(shown(text).contains(" 120 "), "{}", shown(text));
            assert_eq!(shown(text).chars().next_back(), text.chars().next());
        }
    }

    #[test]
    fn a_size_keeps_its_order_after_any_name_and_on_any_line() {
        for name in ["לוח אלון", "لوح بلوط", "a\u{202E}b", "א\u{2069}ב", "אלון אלון אלון אלון אלון אלון אלון"]
        {
            let lines = Style::plain(10.0).wrapped(&format!("{}, 2440 × 1220", isolated(name)), 130.0, 9);
            let last = shown(&lines[lines.len() - 1]);
            assert!(last.ends_with(", 2440 × 1220"), "{last}");
        }
    }
}
