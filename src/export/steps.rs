//! What the sawyer does at each cut. The paper and the web page both show these.

use super::View;
use super::replay::{Extent, Fate, Replay};
use offcut_solver::{Cut, Length, Pattern, Stock};
use serde::Serialize;
use utoipa::ToSchema;

/// The steps of every pattern, in the plan's order.
#[derive(Serialize, ToSchema)]
pub struct Steps {
    /// For each pattern, one step for each of its cuts.
    patterns: Vec<Vec<Step>>,
}

/// One cut, as the sawyer makes it.
#[derive(Serialize, ToSchema)]
pub struct Step {
    /// The piece to put on the saw, such as "sheet", "rest" or "piece of cut 3".
    pub pick_up: String,
    /// That piece's left edge.
    x: Length,
    /// Its bottom edge.
    y: Length,
    /// Its size along x.
    pub length: Length,
    /// Its size along y.
    pub width: Length,
    /// From that piece's left or bottom edge to the blade. Absent where the cut only trims that edge.
    #[serde(skip_serializing_if = "Option::is_none")]
    fence: Option<Length>,
    /// The same in words, such as "560" or "trim 10".
    pub setting: String,
    /// The parts and offcuts that this cut frees.
    pub comes_off: Vec<String>,
}

pub fn of_plan(view: &View) -> anyhow::Result<Steps> {
    let patterns = view.plan.patterns.iter().map(|pattern| of_pattern(view, pattern));
    Ok(Steps { patterns: patterns.collect::<anyhow::Result<_>>()? })
}

pub fn of_pattern(view: &View, pattern: &Pattern) -> anyhow::Result<Vec<Step>> {
    let stock = view.stock(&pattern.stock);
    let replay = Replay::of(pattern, stock, view.job.kerf())?;
    let step = |(index, cut): (usize, &Cut)| {
        let piece = replay.divided[index];
        let extent = replay.pieces[piece].extent;
        let freed = Replay::sides_of(index).into_iter().filter_map(|side| match replay.pieces[side].fate {
            Fate::Part(placement) => Some(part_name(view, &pattern.placements[placement].part)),
            Fate::Offcut => Some("offcut".into()),
            Fate::Waste | Fate::Divided(_) => None,
        });
        let (fence, setting) = setting(view, stock, cut, &extent);
        let (length, width) = extent.size();
        let pick_up = name_of(piece, index, pattern);
        Step { pick_up, x: extent.x.near, y: extent.y.near, length, width, fence, setting, comes_off: freed.collect() }
    };
    Ok(pattern.cuts.iter().enumerate().map(step).collect())
}

fn part_name(view: &View, id: &str) -> String {
    format!("{} ({})", view.name(id), view.number(id))
}

/// The near side of a cut is its piece, and the far side its rest.
fn name_of(piece: usize, step: usize, pattern: &Pattern) -> String {
    let Some(maker) = Replay::maker_of(piece) else { return "sheet".into() };
    let is_rest = piece == Replay::sides_of(maker)[1];
    if maker + 1 == step && (is_rest || pattern.cuts[maker].stage == 0) {
        return "rest".into();
    }
    format!("{} of cut {}", if is_rest { "rest" } else { "piece" }, maker + 1)
}

fn setting(view: &View, stock: &Stock, cut: &Cut, piece: &Extent) -> (Option<Length>, String) {
    let span = piece.across(cut.direction);
    let usable = Extent::from(stock.usable()).across(cut.direction);
    let fence = cut.at - span.near;
    let shaved = cut.at + view.job.kerf() - span.near;
    let trims_near_edge = cut.stage == 0 && cut.at < usable.far;
    if trims_near_edge || fence <= Length::ZERO {
        (None, format!("trim {}", view.length(shaved)))
    } else if cut.stage == 0 {
        (Some(fence), format!("{} (trim {})", view.length(fence), view.length(span.far - cut.at)))
    } else {
        (Some(fence), view.length(fence))
    }
}

#[cfg(test)]
mod tests {
    use crate::export::{Origin, View};
    use offcut_solver::{Control, Direction, Job};

    #[test]
    fn each_part_comes_off_once_at_a_fence_of_its_size() {
        let kitchen = include_str!("../../examples/kitchen.json").replace("\"time_limit\"", "\"iterations\"");
        let job = Job::from_json(&kitchen).unwrap();
        let plan = offcut_solver::solve(&job, Control::new(2)).unwrap();
        let origin = Origin::today();
        let view = View::new(&job, &plan, &origin);
        for pattern in &plan.patterns {
            let steps = super::of_pattern(&view, pattern).unwrap();
            let freed = steps.iter().flat_map(|step| &step.comes_off).filter(|name| *name != "offcut");
            assert_eq!(freed.count(), pattern.placements.len());
            assert_eq!((steps[0].pick_up.as_str(), steps[0].setting.as_str()), ("sheet", "trim 10"));
            for piece in &pattern.placements {
                let ends_it = |cut: &offcut_solver::Cut| match cut.direction {
                    Direction::Rip => cut.at == piece.y + piece.width && (cut.from..cut.to).contains(&piece.x),
                    Direction::Cross => cut.at == piece.x + piece.length && (cut.from..cut.to).contains(&piece.y),
                };
                let (cut, step) = pattern.cuts.iter().zip(&steps).rfind(|(cut, _)| ends_it(cut)).unwrap();
                assert_eq!(step.fence, Some(if cut.direction == Direction::Rip { piece.width } else { piece.length }));
            }
        }
    }
}
