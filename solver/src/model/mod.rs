//! The job and the plan as callers see them, and the rules that both must keep.

pub mod check;
pub mod conversion;
pub mod fault;
mod fields;
mod in_turn;
pub mod job;
pub mod length;
pub mod metrics;
pub mod plan;
pub mod read;
pub mod rect;
pub mod size_text;
pub mod validate;
