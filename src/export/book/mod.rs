//! The pages that go to the saw: a summary, then one for each pattern and run, then the bars and the reels. They need no colour.

mod bars;
mod drawing;
mod flow;
mod front;
mod picture;
mod piece;
mod reels;
mod run;
mod sheet;
mod summary;

use super::scene::{Anchor, Area, BLACK, Page, Pen, Style};
use super::{Paper, View, bidi::isolated, counts::Counts, stacks};
use offcut_model::Plan;
pub use picture::pictures;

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
    let counts = Counts::of(view);
    let mut pages = summary::pages(view, &counts, sheet);
    pages.extend((!front.is_empty()).then(|| front::page(view, front, sheet)));
    let stacks = stacks::changes(view);
    let notes = |number: usize| [stacks[number - 1].clone(), counts.surplus_note(view, number)];
    for (number, pattern) in view.patterns() {
        pages.extend(sheet::pages(view, number, pattern, notes(number), sheet)?);
    }
    for (number, run) in view.runs() {
        pages.extend(run::pages(view, number, run, notes(number), sheet));
    }
    pages.extend(bars::pages(view, notes, sheet));
    pages.extend(reels::pages(view, notes, sheet));
    let count = pages.len();
    let baseline = sheet.1 - MARGIN + 8.0;
    let job = view.origin.job.map(|id| format!("Job {id}, ")).unwrap_or_default();
    let stamp = format!("{job}{}", view.origin.date);
    let title = match view.filter {
        Some(filter) => format!("Only {filter}.  {}", isolated(view.title())),
        None => view.title().into(),
    };
    for (index, page) in pages.iter_mut().enumerate() {
        page.text(MARGIN, baseline, &SMALL.shortened(&title, sheet.0 / 2.0), SMALL);
        page.text(
            sheet.0 - MARGIN,
            baseline,
            &format!("{stamp}.  Page {} of {count}", index + 1),
            SMALL.anchored(Anchor::End),
        );
    }
    Ok(pages)
}

/// The share of a table's width that the parts' numbers need, where `usual` holds four digits.
fn number_share(view: &View, usual: f32) -> f32 {
    let highest = (0..view.job.parts().len()).map(|index| view.job.number_of(index)).max().unwrap_or(1);
    usual * highest.to_string().len().max(4) as f32 / 4.0
}

/// Such as "On beam: oak-19, 2800 × 2070 mm, Oak".
fn machine_and_stock(view: &View, stock: &str) -> String {
    let machine = view.machine(stock).map(|name| format!("On {}: ", isolated(name)));
    machine.unwrap_or_default() + &stock_line(view, stock)
}

/// Such as "oak-19, 2800 × 2070 mm, Oak".
fn stock_line(view: &View, id: &str) -> String {
    let stock = view.stock(id);
    // A bar is often named after its material and its length, as "Frame 68 6500" is.
    let is_in_name = |words: &str| format!(" {id} ").contains(&format!(" {words} "));
    let size = view.stock_size(stock);
    let name_and_size = match size.rsplit_once(' ') {
        Some((figure, unit)) if id.ends_with(&format!(" {figure}")) => format!("{} {unit}", isolated(id)),
        _ => format!("{}, {size}", isolated(id)),
    };
    let details = [
        Some(name_and_size),
        stock.thickness.map(|thickness| format!("{} thick", view.length(thickness))),
        stock.height.map(|height| format!("{} high", view.length(height))),
        stock.material.as_deref().filter(|material| !is_in_name(material)).map(|material| isolated(material).into()),
        stock.use_first.then(|| "remnant".into()),
    ];
    details.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
