//! The stacks beside the saw, in words. They are shown where the job names stacks, or limits them.

use super::{View, bidi::isolated};
use offcut_model::Part;
use offcut_model::job::{Stack, cutting_of};
use offcut_model::metrics::stack_spans;

/// For each pattern and then each bar layout, a sentence on the stacks that open with it and those that it finishes.
pub fn changes(view: &View) -> Vec<String> {
    let mut changes = vec![[Vec::new(), Vec::new()]; view.plan.patterns.len() + view.plan.bars.len()];
    for span in if are_shown(view) { stack_spans(view.job, view.plan) } else { Vec::new() } {
        let name = match span.stack {
            Stack::Named(name) => isolated(name).into(),
            Stack::Own(part) => view.numbered_name(part),
        };
        changes[span.first][0].push(name.clone());
        changes[span.last][1].push(name);
    }
    let sentence = |[opened, finished]: [Vec<String>; 2]| {
        let lists = [("Stacks that open", opened), ("Finished after this", finished)];
        let filled = lists.into_iter().filter(|(_, stacks)| !stacks.is_empty());
        filled.map(|(title, stacks)| format!("{title}: {}.", stacks.join(", "))).collect::<Vec<_>>().join("  ")
    };
    changes.into_iter().map(sentence).collect()
}

pub fn are_shown(view: &View) -> bool {
    let is_limited = view.job.stock().iter().any(|stock| cutting_of(view.job, stock).max_open_stacks.is_some());
    is_limited || view.job.parts().iter().any(|part| place_of(view, part).is_some())
}

/// Such as "Rack A", or with a sequence "Rack A #3". None for a part that is its own stack.
pub fn place_of(view: &View, part: &Part) -> Option<String> {
    let Stack::Named(name) = Stack::of(view.job, part) else { return None };
    Some(isolated(name).into_owned() + &part.sequence.map(|sequence| format!(" #{sequence}")).unwrap_or_default())
}
