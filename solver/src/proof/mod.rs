//! The searches that prove something. `bound` says under which rules each of them holds.

pub mod aim;
pub mod exhaustive;
pub mod listing;
pub mod prover;
