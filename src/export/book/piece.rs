//! One piece in a drawing, with as much of its name and size as its rectangle has room for.

use crate::export::View;
use crate::export::scene::{Anchor, Area, BLACK, Mark, Page, Pen, Style, WHITE};
use offcut_solver::Length;

pub const WASTE: u8 = 205;
const SIZES: [f32; 6] = [10.0, 8.5, 7.0, 6.0, 5.0, 4.0];

pub fn draw(page: &mut Page, view: &View, area: Area, id: &str, rotated: bool) {
    let part = view.part(id);
    page.rect(area, Some(WHITE), Some(Pen::solid(0.6, BLACK)));
    // A turned piece has turned anticlockwise: its left edge lies at the bottom.
    let (bands, inner) = (part.edging, area.inset(3.2_f32.min(area.width.min(area.height) / 5.0)));
    let bands = if rotated {
        [bands.top, bands.bottom, bands.left, bands.right]
    } else {
        [bands.left, bands.right, bands.bottom, bands.top]
    };
    let (left, right, bottom, top) = (inner.x, inner.right(), inner.bottom(), inner.y);
    let edges = [
        [left, top, left, bottom],
        [right, top, right, bottom],
        [left, bottom, right, bottom],
        [left, top, right, top],
    ];
    let banded: Vec<_> =
        edges.into_iter().zip(bands).filter(|(_, band)| *band > Length::ZERO).map(|(edge, _)| edge).collect();
    page.marks.extend((!banded.is_empty()).then_some(Mark::Lines(banded, Pen::solid(1.5, BLACK))));

    let (number, size) = (view.number(id), view.size(part.placed_size(rotated)));
    let name = format!("{number}. {}", view.name(id));
    let choices = [vec![name.clone(), size.clone()], vec![format!("{name}  {size}")], vec![number.to_string(), size]];
    let shortened = |width: f32| vec![Style::plain(6.0).shortened(&name, width - 6.0)];
    let fits = choices.iter().any(|lines| caption(page, area, lines, 6.0))
        || area.width.max(area.height) > 40.0 && caption(page, area, &shortened(area.width.max(area.height)), 6.0);
    if !fits {
        caption(page, area, &[number.to_string()], 4.0);
    }
    if !part.rotate && area.width > 40.0 && area.height > 42.0 {
        page.arrow((area.right() - 15.0, area.bottom() - 8.0), 14.0, false);
    }
}

/// Centres the lines in the area, level or else upright, as large as fits. Returns false if `smallest` does not.
pub fn caption(page: &mut Page, area: Area, lines: &[String], smallest: f32) -> bool {
    let widest = lines.iter().map(|line| Style::plain(1.0).width(line)).fold(0.0, f32::max);
    let largest = |along: f32, across: f32| {
        SIZES.into_iter().find(|&size| {
            size >= smallest && widest * size <= along - 0.6 * size && 1.2 * size * lines.len() as f32 <= across - 1.0
        })
    };
    let (size, upright) = match (largest(area.width, area.height), largest(area.height, area.width)) {
        (Some(level), Some(upright)) if upright > 1.4 * level && level < 7.0 => (upright, true),
        (Some(level), _) => (level, false),
        (None, Some(upright)) => (upright, true),
        (None, None) => return false,
    };
    let ((x, y), style) = (area.centre(), Style { upright, ..Style::plain(size).anchored(Anchor::Middle) });
    for (index, line) in lines.iter().enumerate() {
        let offset = size * (0.36 + 1.2 * (index as f32 - (lines.len() - 1) as f32 / 2.0));
        if upright { page.text(x + offset, y, line, style) } else { page.text(x, y + offset, line, style) }
    }
    true
}
