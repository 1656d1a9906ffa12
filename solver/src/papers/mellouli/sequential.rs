//! `roll-sequential`: Mellouli et al.'s H2 (section 4). Each roll is filled with as many lanes of the widest part as
//! fit, then of the next. The roll with the least spare width runs until one of its parts is done. There is no
//! departure from the text.

use crate::clock::Clock;
use crate::geometry::{Shape, Y};
use crate::papers::one_after_another;
use crate::problem::{Batch, Problem};
use crate::rolls;

pub fn solve(problem: &Problem, clock: &Clock) -> Vec<Batch> {
    one_after_another(problem, clock, |demand| {
        let order = super::widest_first(problem, demand);
        let settings = problem.stock.iter().enumerate().filter_map(|(stock, roll)| {
            let (mut spare, mut lanes) = (roll.size[Y], Vec::new());
            for &lane in &order {
                let count = ((spare / lane.size[Y]) as usize).min(problem.most_lanes - lanes.len());
                lanes.extend(std::iter::repeat_n(lane, count));
                spare -= lane.size[Y] * count as i64;
            }
            Some((spare, rolls::judge::setting(problem, stock, lanes)?))
        });
        let (_, pattern) = settings.min_by_key(|&(spare, _)| spare)?;
        let until_done = |lanes: &[Shape]| {
            rolls::run_length(problem, &lanes[0], demand.required[lanes[0].item].div_ceil(lanes.len() as u64))
        };
        Some(pattern.times(pattern.lanes.chunk_by(|a, b| a.item == b.item).map(until_done).min()?))
    })
}
