//! Cuts ordered rectangles from sheets and rolls with edge-to-edge cuts, and proves how good the plan is.
//!
//! ```
//! use offcut_solver::{Control, Job, Part, Stock, check, solve};
//!
//! let job = Job::builder()
//!     .stock(Stock::sheet("board", 2800, 2070).trim(10))
//!     .part(Part::sized("side", 720, 560).quantity(10).rotate(true))
//!     .kerf(4)
//!     .seed(7)
//!     .time_limit(5.0)
//!     .build()?;
//! let plan = solve(&job, Control::new(2))?;
//! assert_eq!(plan.metrics.sheets, 1);
//! assert!(plan.metrics.optimal);
//! check(&job, &plan)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod answer;
mod assemble;
mod assortment;
mod bars;
mod bound;
mod buying;
mod clock;

mod fewer;
mod geometry;
mod incumbent;
mod knives;
mod master;
mod method;

mod open_stacks;
mod ordered;
mod orders;
mod papers;
mod pricing;
mod problem;
mod proof;
mod reels;
mod revise;
mod rolls;
mod saw;
mod schedule;
mod search;
mod setups;
mod sheets;
mod shortage;
mod shortlist;
mod solve;
mod statistics;
mod tolerance;
mod tuning;

pub use answer::solve;
pub use offcut_model::{
    ALGORITHMS, Bands, Bar, BarOffcut, BarPiece, Block, Catalogue, Cut, DEFAULT_TIME_LIMIT, Direction, Ending, Fault,
    Invalid, Job, JobBuilder, Knife, Lane, LaterOrder, Length, Limits, Measure, Metrics, OrderCost, Part, PartAmount,
    PartBuilder, Pattern, Placement, Plan, Purchase, Rect, Reel, Remnant, Roll, Run, SawTime, Sides, Stock,
    StockBuilder, StockKind, Tolerance, Unit, Unplaced, Usage, check, parse_json,
};
pub use offcut_model::{Angle, Angles, Pose};
pub use reels::tolerances::NeededTolerance;
pub use solve::{Control, Progress, Unsolved};
pub use statistics::Statistics;
pub use tuning::Tuning;

/// No part of the stable interface. All but `kept_plan` now lies in `offcut_model`, and stays here for programs that
/// found it here.
#[doc(hidden)]
pub mod internal {
    pub use crate::revise::kept_plan;
    pub use offcut_model::conversion::{conversion_error, converted, converted_stock};
    pub use offcut_model::floor::*;
    pub use offcut_model::job::{FirstCut, GivenPattern, Layouts, MOST_ON_HAND, MinOffcut, Stack, cutting_of};
    pub use offcut_model::metrics::{StackSpan, order_shares, pieces_made, stack_spans, totals_of};
    pub use offcut_model::validate::is_idle_rule;
}
