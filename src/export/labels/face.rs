//! What stands on one label.

use crate::export::View;
use crate::export::scene::{Area, BLACK, Mark, Page, Pen, Stamp, Style};
use crate::export::view::Edge;
use offcut_solver::{Part, Remnant};

/// The clear space beside and below the code.
const QUIET_ZONE: f32 = 9.0;
const LEADING: f32 = 1.15;
/// A long line shrinks to no less than this share of its size.
const SMALLEST_SHARE: f32 = 0.75;
/// A job is known on its labels by the end of its id, which is the random part.
const ID_DIGITS: usize = 8;

pub struct Face<'a> {
    pub page: &'a mut Page,
    pub view: &'a View<'a>,
    pub area: Area,
}

impl Face<'_> {
    fn code_area(&self) -> Area {
        let side = (0.27 * self.area.width).min(0.68 * self.area.height);
        Area { x: self.area.right() - side, y: self.area.y, width: side, height: side }
    }

    pub fn code(&mut self, stamp: &Stamp) {
        self.page.marks.push(Mark::Stamp(stamp.clone(), self.code_area()));
    }

    /// `count` says which of the part's pieces this is.
    pub fn piece(&mut self, part: &Part, count: &str, origin: String) {
        let view = self.view;
        if !part.is_of_bar() {
            self.banded_outline(part);
        }
        let banding = view.banding(part);
        let is_cut_to_size = part.cut_size() == (part.length, part.width);
        let working = [
            (!is_cut_to_size).then(|| format!("Cut {}", view.size(part.cut_size()))),
            (!banding.is_empty()).then(|| format!("Band {banding}")),
        ];
        let order = part.order.as_ref().map(|order| format!("Order {order}"));
        let details = [
            format!("No. {}, piece {count}, id {}", view.number(&part.id), part.id),
            joined(working, "; "),
            joined([part.material.clone(), order], ", "),
            origin,
            self.job_line(),
        ];
        self.write(view.name(&part.id), &view.size((part.length, part.width)), &details);
    }

    pub fn offcut(&mut self, remnant: &Remnant, id: &str) {
        let view = self.view;
        let thickness = remnant.thickness.map(|thickness| format!("{} {} thick", view.length(thickness), view.unit()));
        let defects = (!remnant.defects.is_empty()).then(|| "has defects".into());
        let details = [
            joined([remnant.material.clone(), thickness, defects], ", "),
            self.job_line(),
            view.origin.date.to_string(),
        ];
        self.write(&format!("Offcut {id}"), &view.size((remnant.length, remnant.width)), &details);
    }

    fn job_line(&self) -> String {
        let id = self.view.origin.job.map(|id| id.simple().to_string());
        let id = id.map(|id| format!("Job {}", &id[id.len() - ID_DIGITS..]));
        joined([id, self.view.job.name().map(String::from)], ", ")
    }

    fn banded_outline(&mut self, part: &Part) {
        let code = self.code_area();
        let height = (self.area.height - code.height - QUIET_ZONE).min(0.45 * code.height);
        let outline = Area { x: code.x + 1.0, y: code.bottom() + QUIET_ZONE, width: code.width - 2.0, height };
        for (line, edge) in outline.edges().into_iter().zip(Edge::all_of(part)) {
            self.page.line(line, Pen::solid(if edge.is_banded() { 2.2 } else { 0.3 }, BLACK));
        }
        if !part.rotate {
            self.page.arrow(outline.centre(), 0.5 * code.width, false);
        }
    }

    /// Long lines wrap while the label has room; after that they shrink, and at last are cut short.
    fn write(&mut self, name: &str, size: &str, details: &[String]) {
        let area = self.area;
        let width = area.width - self.code_area().width - QUIET_ZONE;
        let points = (area.height / 9.0).clamp(6.0, 11.0).min(area.width / 22.0);
        let size = format!("{size} {}", self.view.unit());
        let mut lines = vec![(name, Style::bold(1.25 * points)), (&size, Style::bold(1.15 * points))];
        lines.extend(
            details
                .iter()
                .filter(|detail| !detail.is_empty())
                .map(|detail| (detail.as_str(), Style::plain(0.95 * points))),
        );
        let mut spare = area.height - lines.iter().map(|(_, style)| LEADING * style.size).sum::<f32>();
        let mut baseline = area.y - 0.3 * points;
        for (text, style) in lines {
            let share = (0.999 * width / style.width(text)).clamp(SMALLEST_SHARE, 1.0);
            let shrunk = Style { size: share * style.size, ..style };
            let allowed = 1 + (spare / (LEADING * shrunk.size)).max(0.0) as usize;
            let wrapped = shrunk.wrapped(text, width, allowed);
            spare -= LEADING * (shrunk.size * wrapped.len() as f32 - style.size);
            for line in wrapped {
                baseline += LEADING * shrunk.size;
                self.page.text(area.x, baseline, &line, shrunk);
            }
        }
    }
}

fn joined<const N: usize>(texts: [Option<String>; N], separator: &str) -> String {
    texts.into_iter().flatten().collect::<Vec<_>>().join(separator)
}
