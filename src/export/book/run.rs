//! A run's page: the knife setting to scale, and the lanes.

use super::{SMALL, Sheet, flow::Flow, piece, stock_line};
use crate::export::View;
use crate::export::scene::{Anchor, Anchor::End, Anchor::Start, Area, BLACK, Page, Pen, Style, WHITE};
use offcut_solver::Length;

const DRAWING_HEIGHT: f32 = 270.0;
const MOST_PIECES_IN_A_LANE: u64 = 60;

pub fn pages(view: &View, index: usize, sheet: Sheet) -> Vec<Page> {
    let (run, body) = (&view.plan.runs[index], sheet.body());
    let (roll, title) = (view.stock(&run.stock), format!("Run {} of {}", index + 1, view.plan.runs.len()));
    let mut page =
        sheet.page(&title, &stock_line(view, &run.stock), &format!("Run {} {}", view.length(run.length), view.unit()));
    let scale = DRAWING_HEIGHT / roll.width.to_f64() as f32;
    let points = |length: Length| length.to_f64() as f32 * scale;
    let area = Area {
        x: body.x + 56.0,
        y: body.y + 14.0,
        width: points(run.length).min(body.width - 56.0),
        height: DRAWING_HEIGHT,
    };
    page.text(body.x, body.y + 4.0, "Knives at", Style::bold(7.0));
    page.text(
        area.x,
        body.y + 4.0,
        if area.width < points(run.length) { "The start of the run, to scale" } else { "The whole run, to scale" },
        SMALL,
    );
    page.rect(area, Some(piece::WASTE), Some(Pen::solid(1.0, BLACK)));
    let mut lowest_label = f32::INFINITY;
    for lane in &run.lanes {
        let (length, width) = view.part(&lane.part).placed_size(lane.rotated);
        let (top, pitch) = (area.bottom() - points(lane.y + width), points(length + view.job.kerf()));
        let starts = (0..lane.pieces.min(MOST_PIECES_IN_A_LANE)).map(|piece| area.x + piece as f32 * pitch);
        for x in starts.take_while(|&x| x < area.right()) {
            let shown = Area { x, y: top, width: points(length).min(area.right() - x), height: points(width) };
            match shown.width < points(length) - 0.1 && x > area.x {
                true => page.rect(shown, Some(WHITE), Some(Pen::solid(0.6, BLACK))),
                false => _ = piece::draw(&mut page, view, shown, &lane.part, lane.rotated),
            }
        }
        page.line([area.x - 6.0, top, area.right(), top], Pen::solid(1.1, BLACK));
        if lowest_label - top > 8.0 {
            page.text(area.x - 9.0, top + 2.5, &view.length(lane.y + width), SMALL.anchored(Anchor::End));
            lowest_label = top;
        }
    }
    page.text(area.x - 9.0, area.bottom() + 2.5, "0", SMALL.anchored(Anchor::End));

    let mut flow = Flow::below(area.bottom() + 16.0, page, sheet, &title);
    let lanes = run.lanes.iter().enumerate().map(|(index, lane)| {
        let (length, width) = view.part(&lane.part).placed_size(lane.rotated);
        let name = view.numbered_name(&lane.part) + if lane.rotated { " (turned)" } else { "" };
        let [from, to, width, length] = [lane.y, lane.y + width, width, length].map(|size| view.length(size));
        [(index + 1).to_string(), name, from, to, width, length, lane.pieces.to_string()]
    });
    let columns = [
        ("Lane", 0.06, Start),
        ("Part", 0.34, Start),
        ("From", 0.12, End),
        ("To", 0.12, End),
        ("Width", 0.12, End),
        ("Cut every", 0.12, End),
        ("Pieces", 0.12, End),
    ];
    flow.table("Lanes, from the bottom edge", columns, lanes);
    flow.pages()
}
