//! Works out a plan's totals.

mod measure;
mod orders;
mod stacks;

pub use measure::{measure, pieces_made, totals_of, unplaced, with_saw_time, without_noise};
pub use orders::order_shares;
pub(crate) use stacks::most_open;
pub use stacks::{StackSpan, stack_spans};
