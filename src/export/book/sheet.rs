//! A pattern's page: the sheet to scale, its parts, and its cuts by number.

use super::flow::{Flow, GUTTER, split};
use super::{SMALL, Sheet, fences::fences, piece, stock_line};
use crate::export::View;
use crate::export::scene::{Anchor, Anchor::End, Anchor::Start, Area, BLACK, Page, Pen, Style, WHITE};
use offcut_solver::{Direction, Length, Pattern, Rect};
use std::collections::BTreeMap;

/// The room around the drawing for its dimensions and for the numbers of the first cuts.
const BORDER: f32 = 16.0;
/// A cut's tag would hide the caption of a piece that is no longer than this.
const SMALL_PIECE: f32 = 50.0;
const KEY: &str = "Grey: waste.  Hatched: offcut to keep.  Heavy inner line: banded edge.  Arrow: grain.  Black tag: cut number.  Crossed: defect.";

struct Drawing {
    area: Area,
    scale: f32,
}

impl Drawing {
    fn point(&self, x: Length, y: Length) -> (f32, f32) {
        (self.area.x + x.to_f64() as f32 * self.scale, self.area.bottom() - y.to_f64() as f32 * self.scale)
    }

    fn place(&self, rect: &Rect) -> Area {
        let ((left, bottom), (right, top)) =
            (self.point(rect.x, rect.y), self.point(rect.x + rect.length, rect.y + rect.width));
        let (right, top) = (right.min(self.area.right()), top.max(self.area.y));
        Area { x: left, y: top, width: right - left, height: bottom - top }
    }
}

pub fn pages(view: &View, index: usize, sheet: Sheet) -> Vec<Page> {
    let (pattern, body) = (&view.plan.patterns[index], sheet.body());
    let (stock, title) = (view.stock(&pattern.stock), format!("Pattern {} of {}", index + 1, view.plan.patterns.len()));
    let count = format!("Cut {} sheet{}", pattern.count, if pattern.count == 1 { "" } else { "s" });
    let mut page = sheet.page(&title, &stock_line(view, &pattern.stock), &count);

    let (length, columns) = (stock.length.unwrap_or_default(), split(body, 3));
    let room = (columns[1].right() - body.x + GUTTER / 2.0 - 2.0 * BORDER, body.height - 2.0 * BORDER - 24.0);
    let scale = (room.0 / length.to_f64() as f32).min(room.1 / stock.width.to_f64() as f32);
    let area = Area {
        x: body.x + BORDER,
        y: body.y + BORDER,
        width: length.to_f64() as f32 * scale,
        height: stock.width.to_f64() as f32 * scale,
    };
    draw(&mut page, view, pattern, &Drawing { area, scale });
    page.text(area.centre().0, area.y - 5.0, &view.length(length), SMALL.anchored(Anchor::Middle));
    page.text(
        area.right() + 10.0,
        area.centre().1,
        &view.length(stock.width),
        Style { upright: true, ..SMALL.anchored(Anchor::Middle) },
    );
    page.arrow((area.x + 14.0, area.y - 7.5), 26.0, false);
    page.text(area.x + 31.0, area.y - 5.0, if area.width > 160.0 { "grain" } else { "" }, SMALL);
    page.text(body.x, area.bottom() + BORDER + 10.0, KEY, Style::plain(6.5));

    let top = area.bottom() + BORDER + 22.0;
    let below = columns[..2].iter().map(|column| Area { y: top, height: body.bottom() - top, ..*column });
    let mut flow = Flow::new(page, [columns[2]].into_iter().chain(below).collect(), sheet, &title, 3);
    let mut parts = BTreeMap::<_, u64>::new();
    pattern.placements.iter().for_each(|piece| *parts.entry((view.number(&piece.part), &piece.part)).or_default() += 1);
    let parts = parts.into_iter().map(|((number, id), pieces)| {
        [number.to_string(), view.name(id).into(), view.size(view.part(id).cut_size()), pieces.to_string()]
    });
    flow.table(
        "Parts on each sheet",
        [("No.", 0.12, Start), ("Part", 0.4, Start), ("Cut size", 0.38, Start), ("Pcs", 0.1, End)],
        parts,
    );
    let cuts =
        pattern.cuts.iter().zip(fences(&pattern.cuts, view.job.kerf())).enumerate().map(|(number, (cut, fence))| {
            let way = if cut.direction == Direction::Rip { "rip ↔" } else { "cross ↕" };
            let stage = if cut.stage == 0 { "trim".into() } else { cut.stage.to_string() };
            [(number + 1).to_string(), stage, way.into(), view.length(fence), view.length(cut.at)]
        });
    let columns = [
        ("Cut", 0.12, Start),
        ("Stage", 0.16, Start),
        ("Way", 0.2, Start),
        ("Fence", 0.26, End),
        ("On the sheet", 0.26, End),
    ];
    flow.table("Cuts, in order", columns, cuts);
    flow.pages()
}

fn draw(page: &mut Page, view: &View, pattern: &Pattern, drawing: &Drawing) {
    page.rect(drawing.area, Some(piece::WASTE), Some(Pen::solid(1.0, BLACK)));
    for offcut in &pattern.offcuts {
        let (area, lines) = (drawing.place(offcut), ["offcut".into(), view.size((offcut.length, offcut.width))]);
        page.rect(area, Some(WHITE), Some(Pen { dashed: true, ..Pen::solid(0.6, BLACK) }));
        page.hatch(area, 7.0, Pen::solid(0.4, 185));
        _ = piece::caption(page, area, &lines, 6.0) || piece::caption(page, area, &lines[1..], 5.0);
    }
    for placement in &pattern.placements {
        piece::draw(page, view, drawing.place(&placement.rect()), &placement.part, placement.rotated);
    }
    for area in view.stock(&pattern.stock).defects.iter().map(|defect| drawing.place(defect)) {
        page.rect(area, Some(130), Some(Pen::solid(0.8, BLACK)));
        page.line([area.x, area.y, area.right(), area.bottom()], Pen::solid(0.8, BLACK));
        page.line([area.x, area.bottom(), area.right(), area.y], Pen::solid(0.8, BLACK));
    }
    let pieces = pattern.placements.iter().map(|placement| drawing.place(&placement.rect()));
    let small: Vec<_> = pieces.filter(|area| area.width.max(area.height) < SMALL_PIECE).collect();
    // Where most pieces are small, tags between them would only be noise.
    let is_crowded = 2 * small.len() > pattern.placements.len();
    let mut taken = if is_crowded { vec![drawing.area] } else { small };
    for (index, cut) in pattern.cuts.iter().enumerate() {
        let end = |along| {
            if cut.direction == Direction::Rip { drawing.point(along, cut.at) } else { drawing.point(cut.at, along) }
        };
        let (from, to) = (end(cut.from), end(cut.to));
        page.line([from.0, from.1, to.0, to.1], Pen::solid(if cut.stage == 1 { 1.1 } else { 0.5 }, BLACK));
        // A tag that would hide a small piece or another tag is left to the list.
        let (style, text) =
            (Style { grey: WHITE, ..Style::bold(5.5).anchored(Anchor::Middle) }, (index + 1).to_string());
        let (length, width) = ((to.0 - from.0).hypot(to.1 - from.1), style.width(&text) + 3.0);
        let offsets =
            [if cut.stage <= 1 { -11.0 } else { 9.0 }, 20.0, 32.0].into_iter().filter(|&offset| offset + 12.0 < length);
        let mut places = offsets.map(|offset| {
            let (x, y) = (from.0 + (to.0 - from.0) * offset / length, from.1 + (to.1 - from.1) * offset / length);
            Area { x: x - width / 2.0, y: y - 3.5, width, height: 7.0 }
        });
        if let Some(tag) = places.find(|tag| !taken.iter().any(|other| tag.inset(-0.5).overlaps(other))) {
            taken.push(tag);
            page.rect(tag, Some(BLACK), None);
            page.text(tag.centre().0, tag.y + 5.5, &text, style);
        }
    }
}
