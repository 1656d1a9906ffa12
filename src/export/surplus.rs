//! The pieces that a plan cuts beyond what is wanted. They are the last of their part to come off.

use super::View;
use std::collections::{BTreeMap, HashMap};

/// For each layout, a sentence about its surplus pieces. It is empty where there are none.
pub struct Surplus {
    pub patterns: Vec<String>,
    pub runs: Vec<String>,
    pub bars: Vec<String>,
}

impl Surplus {
    pub fn of<'a>(view: &View<'a>) -> Surplus {
        let mut made = HashMap::<&str, u64>::new();
        let mut sentence = |pieces: Vec<(&'a str, u64)>| {
            let mut surplus = BTreeMap::<_, u64>::new();
            for (id, count) in pieces {
                let made = made.entry(id).or_default();
                *made += count;
                let beyond = made.saturating_sub(view.part(id).max_quantity).min(count);
                if beyond > 0 {
                    *surplus.entry((view.number(id), id)).or_default() += beyond;
                }
            }
            let each: Vec<_> =
                surplus.iter().map(|((_, id), count)| format!("{count} × {}", view.numbered_name(id))).collect();
            if each.is_empty() { String::new() } else { format!("Surplus, in all: {}", each.join(", ")) }
        };
        let plan = view.plan;
        let patterns = plan.patterns.iter().map(|pattern| {
            sentence(pattern.placements.iter().map(|piece| (piece.part.as_str(), pattern.count)).collect())
        });
        let patterns = patterns.collect();
        let runs = plan
            .runs
            .iter()
            .map(|run| sentence(run.lanes.iter().map(|lane| (lane.part.as_str(), lane.pieces)).collect()));
        let runs = runs.collect();
        let bars = plan
            .bars
            .iter()
            .map(|bar| sentence(bar.pieces.iter().map(|piece| (piece.part.as_str(), bar.count)).collect()));
        Surplus { patterns, runs, bars: bars.collect() }
    }
}
