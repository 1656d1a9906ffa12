//! Cuts ordered rectangles from sheets and rolls with edge-to-edge cuts, and proves how good the plan is.
//!
//! ```
//! use offcut_solver::{Control, Job, check, solve};
//!
//! let job = Job::from_json(
//!     r#"{"stock": [{"id": "board", "length": 2800, "width": 2070, "trim": 10}],
//!         "parts": [{"id": "side", "length": 720, "width": 560, "quantity": 10, "rotate": true}],
//!         "cutting": {"kerf": 4}}"#,
//! )?;
//! let plan = solve(&job, Control::new(2))?;
//! assert_eq!(plan.metrics.sheets, 1);
//! assert!(plan.metrics.optimal);
//! check(&job, &plan)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod assemble;
mod assortment;
mod bars;
mod clock;
#[doc(hidden)]
mod floor;
mod geometry;
mod incumbent;
mod master;
mod method;
mod model;
mod open_stacks;
mod ordered;
mod papers;
mod pricing;
mod problem;
mod proof;
mod revise;
mod rolls;
mod saw;
mod search;
mod setups;
mod sheets;
mod shortlist;
mod solve;
mod statistics;
mod tolerance;

pub use model::check::check;
pub use model::fault::{Fault, Invalid};
pub use model::job::{ALGORITHMS, Bands, Catalogue, DEFAULT_TIME_LIMIT, Job, Part, Sides, Stock, StockKind};
pub use model::length::{Length, Unit};
pub use model::metrics::{Metrics, OrderCost, Usage};
pub use model::plan::{
    Bar, BarOffcut, BarPiece, Block, Cut, Direction, Ending, Lane, Pattern, Placement, Plan, Remnant, Run, Unplaced,
};
pub use model::read::{Limits, parse_json};
pub use model::rect::Rect;
pub use revise::solve;
pub use solve::{Control, Progress, Unsolved};
pub use statistics::Statistics;

/// What the `offcut` service shares with the solver. It is no part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::floor::*;
    pub use crate::model::conversion::{conversion_error, converted, converted_stock};
    pub use crate::model::job::{FirstCut, GivenPattern, Layouts, MOST_ON_HAND, MinOffcut, Stack, cutting_of};
    pub use crate::model::metrics::{StackSpan, order_shares, pieces_made, stack_spans};
    pub use crate::model::validate::is_idle_rule;
    pub use crate::revise::{kept_plan, totals_of};
}
