//! Tiny jobs against searches that try everything.

mod rolls;
mod sheets;
