//! Pages as a PDF.

use super::fonts::{self, Source};
use super::scene::{Anchor, Mark, Page, Pen, Style};
use anyhow::{Context, anyhow};
use krilla::color::luma::Color;
use krilla::geom::{PathBuilder, Point, Rect, Transform};
use krilla::paint::{Fill, Stroke, StrokeDash};
use krilla::text::{Font, GlyphId, KrillaGlyph, TextDirection};
use krilla::{Document, metadata::Metadata, page::PageSettings, surface::Surface};
use std::collections::HashMap;

type Fonts = HashMap<(usize, u32), Option<Font>>;

pub fn render(title: &str, pages: impl IntoIterator<Item = Page>) -> anyhow::Result<Vec<u8>> {
    let (mut document, mut fonts) = (Document::new(), Fonts::new());
    document.set_metadata(Metadata::new().title(title.into()).creator("Offcut".into()));
    for page in pages {
        let mut sheet =
            document.start_page_with(PageSettings::from_wh(page.width, page.height).context("a page has no size")?);
        let mut surface = sheet.surface();
        page.marks.iter().for_each(|mark| draw(&mut surface, mark, &mut fonts));
        surface.finish();
        sheet.finish();
    }
    document.finish().map_err(|error| anyhow!("cannot write the PDF: {error:?}"))
}

fn draw(surface: &mut Surface, mark: &Mark, fonts: &mut Fonts) {
    let mut path = PathBuilder::new();
    match mark {
        Mark::Boxes(areas, fill, pen) => {
            areas
                .iter()
                .filter_map(|a| Rect::from_xywh(a.x, a.y, a.width, a.height))
                .for_each(|rect| path.push_rect(rect));
            set_ink(surface, *fill, *pen);
        }
        Mark::Lines(lines, pen) => {
            for &[from_x, from_y, to_x, to_y] in lines {
                path.move_to(from_x, from_y);
                path.line_to(to_x, to_y);
            }
            set_ink(surface, None, Some(*pen));
        }
        Mark::Text(x, y, text, style) => return write(surface, (*x, *y), text, style, fonts),
    }
    path.finish().inspect(|path| surface.draw_path(path));
}

fn set_ink(surface: &mut Surface, fill: Option<u8>, pen: Option<Pen>) {
    surface.set_fill(fill.map(|grey| Fill { paint: Color::new(grey).into(), ..Fill::default() }));
    surface.set_stroke(pen.map(|pen| {
        let dash = pen.dashed.then(|| StrokeDash { array: vec![3.0, 2.0], offset: 0.0 });
        Stroke { paint: Color::new(pen.grey).into(), width: pen.width, dash, ..Stroke::default() }
    }));
}

/// Draws the text in runs, each in the font that has its letters.
fn write(surface: &mut Surface, (x, y): (f32, f32), text: &str, style: &Style, fonts: &mut Fonts) {
    let letters: Vec<_> = text.chars().map(|letter| (letter, fonts::find(letter, style.bold))).collect();
    let width = |run: &[(char, Option<(Source, f32)>)]| {
        style.size * run.iter().map(|(_, found)| found.map_or(1.0, |found| found.1)).sum::<f32>()
    };
    let mut along = match style.anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => -width(&letters) / 2.0,
        Anchor::End => -width(&letters),
    };
    set_ink(surface, Some(style.grey), None);
    surface.push_transform(&if style.upright {
        Transform::from_row(0.0, -1.0, 1.0, 0.0, x, y)
    } else {
        Transform::from_translate(x, y)
    });
    for run in letters.chunk_by(|a, b| a.1.zip(b.1).is_some_and(|(a, b)| a.0.key() == b.0.key())) {
        let (source, text) =
            (run[0].1.map_or(fonts::regular(), |found| found.0), run.iter().map(|letter| letter.0).collect::<String>());
        let (font, start) = (
            fonts.entry(source.key()).or_insert_with(|| Font::new(source.0.into(), source.1)),
            Point::from_xy(along, 0.0),
        );
        match (font.clone(), run[0].1) {
            (Some(font), Some(_)) if !text.is_ascii() => {
                surface.draw_text(start, font, style.size, &text, false, TextDirection::Auto)
            }
            // ASCII needs no shaping. A letter that no font has shows as a box, but stays text to search and copy.
            (Some(font), _) => {
                let glyphs = text.char_indices().zip(run).map(|((place, letter), (_, found))| {
                    let (id, advance) = (fonts::glyph(letter, style.bold), found.map_or(1.0, |found| found.1));
                    KrillaGlyph::new(
                        GlyphId::new(id.into()),
                        advance,
                        0.0,
                        0.0,
                        0.0,
                        place..place + letter.len_utf8(),
                        None,
                    )
                });
                surface.draw_glyphs(start, &glyphs.collect::<Vec<_>>(), font, &text, style.size, false);
            }
            (None, _) => {}
        }
        along += width(run);
    }
    surface.pop();
}
