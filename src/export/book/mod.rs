//! The pages that go to the saw: a summary, then one for each pattern and run, and then the bars. They need no colour.

mod bars;
mod drawing;
mod flow;
mod front;
mod piece;
mod run;
mod sheet;
mod summary;

use super::scene::{Anchor, Area, BLACK, Page, Pen, Style};
use super::{Paper, View, bidi::isolated, stacks, surplus::Surplus};
use offcut_model::Plan;

const MARGIN: f32 = 30.0;
const HEADER: f32 = 44.0;
const SMALL: Style = Style::plain(7.0);

/// The size of the paper, lying on its long side.
#[derive(Clone, Copy)]
struct Sheet(f32, f32);

impl Sheet {
    fn body(&self) -> Area {
        Area {
            x: MARGIN,
            y: MARGIN + HEADER,
            width: self.0 - 2.0 * MARGIN,
            height: self.1 - 2.0 * MARGIN - HEADER - 6.0,
        }
    }

    /// A page with a title, a line under it, and what matters most at the right.
    fn page(&self, title: &str, subtitle: &str, emphasis: &str) -> Page {
        let (mut page, body, large) = (Page::new((self.0, self.1)), self.body(), Style::bold(16.0));
        page.text(MARGIN, MARGIN + 12.0, &large.shortened(title, body.width - large.width(emphasis) - 20.0), large);
        page.text(body.right(), MARGIN + 12.0, emphasis, large.anchored(Anchor::End));
        page.text(MARGIN, MARGIN + 28.0, &Style::plain(10.0).shortened(subtitle, body.width), Style::plain(10.0));
        page.line([MARGIN, MARGIN + 35.0, body.right(), MARGIN + 35.0], Pen::solid(0.8, BLACK));
        page
    }
}

pub fn pages(view: &View, front: &[Plan], paper: Paper) -> anyhow::Result<Vec<Page>> {
    let sheet = if paper == Paper::Letter { Sheet(792.0, 612.0) } else { Sheet(842.0, 595.0) };
    let mut pages = summary::pages(view, sheet);
    pages.extend((!front.is_empty()).then(|| front::page(view, front, sheet)));
    let surplus = Surplus::of(view);
    let stacks = stacks::changes(view);
    let (on_sheets, on_bars) = stacks.split_at(view.plan.patterns.len());
    for (index, (surplus, stacks)) in surplus.patterns.iter().zip(on_sheets).enumerate() {
        pages.extend(sheet::pages(view, index, [stacks, surplus], sheet)?);
    }
    pages.extend(surplus.runs.iter().enumerate().flat_map(|(index, surplus)| run::pages(view, index, surplus, sheet)));
    pages.extend(bars::pages(view, [on_bars, &surplus.bars], sheet));
    let count = pages.len();
    let baseline = sheet.1 - MARGIN + 8.0;
    let job = view.origin.job.map(|id| format!("Job {id}, ")).unwrap_or_default();
    let stamp = format!("{job}{}", view.origin.date);
    for (index, page) in pages.iter_mut().enumerate() {
        page.text(MARGIN, baseline, &SMALL.shortened(view.title(), sheet.0 / 2.0), SMALL);
        page.text(
            sheet.0 - MARGIN,
            baseline,
            &format!("{stamp}.  Page {} of {count}", index + 1),
            SMALL.anchored(Anchor::End),
        );
    }
    Ok(pages)
}

/// Such as "oak-19, 2800 × 2070 mm, Oak".
fn stock_line(view: &View, id: &str) -> String {
    let stock = view.stock(id);
    let details = [
        Some(isolated(&stock.id).into()),
        Some(view.stock_size(stock)),
        stock.thickness.map(|thickness| format!("{} thick", view.length(thickness))),
        stock.material.as_deref().map(|material| isolated(material).into()),
        stock.use_first.then(|| "remnant".into()),
    ];
    details.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
