//! A label for each piece, in the order that the pieces come off the saw.

use super::scene::{Area, BLACK, Mark, Page, Pen, Style};
use super::{Paper, View};
use offcut_solver::{Length, Part};
use qrcode::{Color, EcLevel, QrCode};
use std::collections::HashMap;

const MM: f32 = 72.0 / 25.4;

/// A sheet of labels, in millimetres.
struct Stationery {
    page: (f32, f32),
    corner: (f32, f32),
    label: (f32, f32),
    pitch: (f32, f32),
    grid: (usize, usize),
}

/// Avery L7160, Avery 5160, and a roll of 4 × 2 in labels.
fn stationery(paper: Paper) -> Stationery {
    match paper {
        Paper::A4 => Stationery {
            page: (210.0, 297.0),
            corner: (7.21, 15.15),
            label: (63.5, 38.1),
            pitch: (66.04, 38.1),
            grid: (3, 7),
        },
        Paper::Letter => Stationery {
            page: (215.9, 279.4),
            corner: (4.76, 12.7),
            label: (66.68, 25.4),
            pitch: (69.85, 25.4),
            grid: (3, 10),
        },
        Paper::Roll => Stationery {
            page: (101.6, 50.8),
            corner: (0.0, 0.0),
            label: (101.6, 50.8),
            pitch: (0.0, 0.0),
            grid: (1, 1),
        },
    }
}

/// Each piece's part, and where it is cut.
fn pieces<'a>(view: &View<'a>) -> impl Iterator<Item = (&'a str, String)> + use<'a> {
    let on_sheets = view.plan.patterns.iter().enumerate().flat_map(|(index, pattern)| {
        (1..=pattern.count).flat_map(move |sheet| {
            pattern.placements.iter().map(move |piece| {
                (piece.part.as_str(), format!("Pattern {}, sheet {sheet}/{}", index + 1, pattern.count))
            })
        })
    });
    let on_rolls = view.plan.runs.iter().enumerate().flat_map(|(index, run)| {
        run.lanes.iter().enumerate().flat_map(move |(number, lane)| {
            (1..=lane.pieces).map(move |piece| {
                (lane.part.as_str(), format!("Run {}, lane {}, {piece}/{}", index + 1, number + 1, lane.pieces))
            })
        })
    });
    on_sheets.chain(on_rolls)
}

/// The pages are made one at a time, as an order can have thousands.
pub fn pages<'a>(view: &'a View, paper: Paper) -> impl Iterator<Item = Page> + 'a {
    let Stationery { page: size, corner, label, pitch, grid } = stationery(paper);
    let (mut pieces, mut codes, mut is_first) = (pieces(view).peekable(), HashMap::new(), true);
    std::iter::from_fn(move || {
        (std::mem::take(&mut is_first) || pieces.peek().is_some()).then_some(())?;
        let mut page = Page::new((size.0 * MM, size.1 * MM));
        for (place, (id, origin)) in pieces.by_ref().take(grid.0 * grid.1).enumerate() {
            let (x, y) = (corner.0 + (place % grid.0) as f32 * pitch.0, corner.1 + (place / grid.0) as f32 * pitch.1);
            let area = Area { x: x * MM, y: y * MM, width: label.0 * MM, height: label.1 * MM }.inset(2.5 * MM);
            draw(&mut page, view, area, view.part(id), &origin, codes.entry(id).or_insert_with(|| dark_runs(id)));
        }
        Some(page)
    })
}

/// The dark stretches of each row of the id's QR code, in a square of side 1.
fn dark_runs(id: &str) -> Vec<Area> {
    // At this level a code holds the longest id that a job may have.
    let level = if id.len() < 100 { EcLevel::M } else { EcLevel::L };
    let Ok(code) = QrCode::with_error_correction_level(id, level) else { return Vec::new() };
    let (module, mut runs) = (1.0 / code.width() as f32, Vec::new());
    for (row, colours) in code.to_colors().chunks(code.width()).enumerate() {
        let mut x = 0.0;
        for run in colours.chunk_by(|a, b| a == b) {
            let width = run.len() as f32 * module;
            runs.extend((run[0] == Color::Dark).then_some(Area { x, y: row as f32 * module, width, height: module }));
            x += width;
        }
    }
    runs
}

fn draw(page: &mut Page, view: &View, area: Area, part: &Part, origin: &str, code: &[Area]) {
    let side = (0.27 * area.width).min(0.68 * area.height);
    let (left, text_width) = (area.right() - side, area.width - side - 9.0);
    let placed = |run: &Area| Area {
        x: left + run.x * side,
        y: area.y + run.y * side,
        width: run.width * side,
        height: run.height * side,
    };
    page.marks.push(Mark::Boxes(code.iter().map(placed).collect(), Some(BLACK), None));

    let height = (area.height - side - 9.0).min(0.45 * side);
    let outline = Area { x: left + 1.0, y: area.y + side + 9.0, width: side - 2.0, height };
    let (l, r, t, b, bands) = (outline.x, outline.right(), outline.y, outline.bottom(), part.edging);
    for (edge, band) in [
        ([l, t, l, b], bands.left),
        ([r, t, r, b], bands.right),
        ([l, b, r, b], bands.bottom),
        ([l, t, r, t], bands.top),
    ] {
        page.line(edge, Pen::solid(if band > Length::ZERO { 2.2 } else { 0.3 }, BLACK));
    }
    if !part.rotate {
        page.arrow(outline.centre(), 0.5 * side, false);
    }

    let (size, banding) = ((area.height / 9.0).clamp(6.0, 11.0).min(area.width / 22.0), view.banding(part));
    let details = [
        Some(format!("No. {}, id {}", view.number(&part.id), part.id)),
        part.order.as_ref().map(|order| format!("Order {order}")),
        (!banding.is_empty()).then(|| format!("Band {banding}; cut {}", view.size(part.cut_size()))),
        part.material.clone(),
        Some(origin.into()),
    ];
    let details: Vec<_> = details.into_iter().flatten().collect();
    let mut lines = vec![
        (view.name(&part.id).into(), Style::bold(1.25 * size)),
        (format!("{} {}", view.size((part.length, part.width)), view.unit()), Style::bold(1.15 * size)),
    ];
    lines.extend(details.into_iter().map(|detail| (detail, Style::plain(0.95 * size))));
    // Long lines wrap while the label has room; after that they shrink, and at last are cut short.
    let (mut spare, mut baseline) =
        (area.height - lines.iter().map(|(_, style)| 1.15 * style.size).sum::<f32>(), area.y - 0.3 * size);
    for (text, style) in lines {
        let shrunk = Style {
            size: (style.size * text_width / style.width(&text) * 0.999).clamp(0.75 * style.size, style.size),
            ..style
        };
        let mut wrapped = shrunk.wrapped(&text, text_width);
        let allowed = (1 + (spare / (1.15 * shrunk.size)).max(0.0) as usize).min(wrapped.len().max(1));
        let rest = wrapped.split_off(allowed - 1).join(" ");
        wrapped.push(shrunk.shortened(&rest, text_width));
        spare -= 1.15 * (shrunk.size * wrapped.len() as f32 - style.size);
        for line in wrapped {
            baseline += 1.15 * shrunk.size;
            page.text(area.x, baseline, &line, shrunk);
        }
    }
}
