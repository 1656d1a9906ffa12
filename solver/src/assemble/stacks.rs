//! Puts one material's layouts in an order that keeps few stacks open, where no rule has fixed their order.

use crate::open_stacks;
use crate::problem::Problem;
use offcut_model::job::{Job, Stack};
use rustc_hash::FxHashMap;

/// Layouts stay among those of their priorities, and the last stays last. `parts_of` gives the ids on a layout.
pub fn reorder<L>(job: &Job, problem: &Problem, layouts: Vec<L>, parts_of: impl Fn(&L) -> Vec<&str>) -> Vec<L> {
    if problem.order.is_fixed() || layouts.len() <= 2 {
        return layouts;
    }
    let parts = problem.items.iter().flat_map(|item| &item.parts).map(|&part| &job.parts[part]);
    let mut numbers = FxHashMap::default();
    let mut by_id = FxHashMap::default();
    for part in parts {
        let next = numbers.len();
        by_id.insert(part.id.as_str(), (*numbers.entry(Stack::of(job, part)).or_insert(next), part.rank()));
    }
    let describe = |(place, layout): (usize, &L)| {
        let (stacks, ranks): (Vec<_>, Vec<_>) = parts_of(layout).into_iter().map(|id| by_id[id]).unzip();
        let section = (ranks.iter().min().copied(), ranks.iter().max().copied(), place + 1 == layouts.len());
        (stacks, section)
    };
    let (stacks, sections): (Vec<_>, Vec<_>) = layouts.iter().enumerate().map(describe).unzip();
    let order = open_stacks::order(&stacks, &sections, &vec![1; numbers.len()], &[]);
    let mut layouts: Vec<_> = layouts.into_iter().map(Some).collect();
    order.into_iter().filter_map(|place| layouts[place].take()).collect()
}
