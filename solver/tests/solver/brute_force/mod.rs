//! Tiny jobs against searches that try everything.

mod bars;
mod one_sheet;
mod order;
mod rolls;
mod sheets;
