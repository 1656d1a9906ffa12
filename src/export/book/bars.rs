//! The pages of bars: each layout to scale, with the lengths to cut from it.

use super::flow::Flow;
use super::{Sheet, piece, stock_line};
use crate::export::View;
use crate::export::scene::{Anchor::End, Anchor::Start, Area, BLACK, Page, Pen, Style};
use crate::export::words::counted;
use offcut_solver::{Bar, Length};

const TITLE: &str = "Bars";
const HEADING_HEIGHT: f32 = 16.0;
const BAR_HEIGHT: f32 = 26.0;
const LINE: f32 = 10.5;
const SPACE_BELOW: f32 = 12.0;
/// A longer list of cuts becomes a table, which can run over a page's end.
const MOST_LINES: usize = 4;

pub fn pages(view: &View, sheet: Sheet) -> Vec<Page> {
    if view.plan.bars.is_empty() {
        return Vec::new();
    }
    let body = sheet.body();
    let page = sheet.page(TITLE, "Cut from the left end. Grey: waste.  Hatched: offcut.", "");
    let mut flow = Flow::below(body.y, page, sheet, TITLE);
    let text = Style::plain(8.0);
    for (number, bar) in (1..).zip(&view.plan.bars) {
        let cuts = cuts(view, bar);
        let sentence = cuts.iter().map(|[times, length, name]| format!("{times} {length} {name}").trim().to_string());
        let mut lines = text.wrapped(&sentence.collect::<Vec<_>>().join(";   "), body.width, MOST_LINES + 1);
        let needs_table = lines.len() > MOST_LINES;
        if needs_table {
            lines.clear();
        }
        let (page, area) = flow.block(HEADING_HEIGHT + BAR_HEIGHT + LINE * lines.len() as f32 + SPACE_BELOW);
        let heading = format!("Layout {number}: cut {} of {}", counted(bar.count, "bar"), stock_line(view, &bar.stock));
        page.text(area.x, area.y + 10.0, &Style::bold(10.0).shortened(&heading, area.width), Style::bold(10.0));
        let drawn = Area { y: area.y + HEADING_HEIGHT, height: BAR_HEIGHT, ..area };
        draw(page, view, bar, drawn);
        for (place, line) in (1_u8..).zip(&lines) {
            page.text(area.x, drawn.bottom() + LINE * f32::from(place), line, text);
        }
        if needs_table {
            flow.table(
                &format!("Layout {number}, in order"),
                [("Pieces", 0.1, End), ("Length", 0.15, End), ("Part", 0.75, Start)],
                cuts,
            );
        }
    }
    flow.pages()
}

/// How many of which length, and for which part.
fn cuts(view: &View, bar: &Bar) -> Vec<[String; 3]> {
    let trim = view.stock(&bar.stock).trim.left;
    let trimming = (trim > Length::ZERO).then(|| ["trim".into(), view.length(trim), String::new()]);
    let pieces = bar.pieces.chunk_by(|a, b| a.part == b.part).map(|same| {
        let part = &same[0].part;
        [
            format!("{} ×", same.len()),
            view.length(view.part(part).cut_size().0),
            format!("({})", view.numbered_name(part)),
        ]
    });
    trimming.into_iter().chain(pieces).collect()
}

fn draw(page: &mut Page, view: &View, bar: &Bar, area: Area) {
    let scale = area.width / view.stock(&bar.stock).raw().length.to_f64() as f32;
    let place = |x: Length, length: Length| Area {
        x: area.x + x.to_f64() as f32 * scale,
        width: length.to_f64() as f32 * scale,
        ..area
    };
    page.rect(area, Some(piece::WASTE), Some(Pen::solid(1.0, BLACK)));
    for cut in &bar.pieces {
        piece::draw(page, view, place(cut.x, view.part(&cut.part).cut_size().0), &cut.part, false);
    }
    if let Some(offcut) = bar.offcut {
        piece::draw_offcut(page, place(offcut.x, offcut.length), view.length(offcut.length));
    }
}
