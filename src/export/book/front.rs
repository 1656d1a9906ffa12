//! The front of the objective against the number of patterns.

use super::Sheet;
use crate::export::scene::{Anchor, Area, BLACK, Page, Pen, Style, WHITE};
use crate::export::{View, rounded};
use offcut_model::Plan;

pub fn page(view: &View, front: &[Plan], sheet: Sheet) -> Page {
    let subtitle =
        "Each point is a whole plan, marked with its index in the front. The filled one is the plan on these pages.";
    let (mut page, body, label) = (sheet.page("Waste against set-ups", subtitle, ""), sheet.body(), Style::plain(8.0));
    let plot = Area { x: body.x + 60.0, y: body.y + 20.0, width: body.width - 80.0, height: body.height - 60.0 };
    let (first, last) = (&front[0].metrics, &front[front.len() - 1].metrics);
    let (fewest, most) = (first.patterns as f64 - 0.5, last.patterns as f64 + 0.5);
    let excess = |objective: f64| 100.0 * (objective - last.objective) / last.objective.abs().max(f64::MIN_POSITIVE);
    let highest = excess(first.objective).clamp(1.0, 1e9);
    // A square-root scale, as the first few points lie far above those that matter.
    let height =
        |excess: f64| plot.bottom() - 12.0 - (plot.height - 12.0) * (excess.min(highest) / highest).sqrt() as f32;
    let across = |patterns: u64| plot.x + plot.width * ((patterns as f64 - fewest) / (most - fewest)) as f32;
    let mut above = f32::INFINITY;
    for tick in [0.0, 0.1, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0]
        .into_iter()
        .filter(|&tick| tick <= highest)
    {
        if above - height(tick) > 14.0 {
            above = height(tick);
            page.line([plot.x, above, plot.right(), above], Pen::solid(0.3, 190));
            page.text(plot.x - 6.0, above + 3.0, &format!("+{}%", rounded(tick, 1)), label.anchored(Anchor::End));
        }
    }
    for patterns in (first.patterns..=last.patterns).step_by(((most - fewest) / 25.0).ceil() as usize) {
        page.text(across(patterns), plot.bottom() + 12.0, &patterns.to_string(), label.anchored(Anchor::Middle));
    }
    page.line([plot.x, plot.bottom(), plot.right(), plot.bottom()], Pen::solid(0.6, BLACK));
    page.text(plot.centre().0, plot.bottom() + 28.0, "Patterns", Style::bold(9.0).anchored(Anchor::Middle));
    page.text(
        body.x + 8.0,
        plot.centre().1,
        "Objective, above the lowest",
        Style { upright: true, ..Style::bold(9.0).anchored(Anchor::Middle) },
    );
    let points: Vec<_> =
        front.iter().map(|plan| (across(plan.metrics.patterns), height(excess(plan.metrics.objective)))).collect();
    for pair in points.windows(2) {
        page.line([pair[0].0, pair[0].1, pair[1].0, pair[1].1], Pen::solid(0.8, BLACK));
    }
    for (index, (plan, (x, y))) in front.iter().zip(points).enumerate() {
        let fill = if plan.metrics.patterns == view.plan.metrics.patterns { BLACK } else { WHITE };
        page.rect(Area { x: x - 3.0, y: y - 3.0, width: 6.0, height: 6.0 }, Some(fill), Some(Pen::solid(0.8, BLACK)));
        page.text(x + 3.0, y - 7.0, &index.to_string(), label);
    }
    page
}
