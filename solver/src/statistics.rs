//! What each method took and what it earned, for deciding which of them stay.

use crate::method::Method;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The calls, seconds and gains of each method. It displays as a table, whose rows and columns may change in any release.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    counts: Mutex<BTreeMap<Method, Count>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Count {
    pub calls: u64,
    /// Of all calls together, though they may have run side by side.
    pub seconds: f64,
    /// The calls that found a better plan, and those that raised the bound.
    pub gains: u64,
    pub bounds: u64,
    /// Of ruin and recreate.
    pub moves: u64,
    /// Of blocks, in the bottom-up search.
    pub pairs: u64,
    /// Made by the dynamic program.
    pub blocks: u64,
}

impl Statistics {
    pub(crate) fn counts(&self) -> MutexGuard<'_, BTreeMap<Method, Count>> {
        self.counts.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "method         calls   seconds  gains  bounds       moves         pairs        blocks")?;
        for (method, Count { calls, seconds, gains, bounds, moves, pairs, blocks }) in self.counts().iter() {
            let name = format!("{method:?}");
            write!(out, "\n{name:<12} {calls:>7} {seconds:>9.3} {gains:>6} {bounds:>7}")?;
            write!(out, " {moves:>11} {pairs:>13} {blocks:>13}")?;
        }
        Ok(())
    }
}
