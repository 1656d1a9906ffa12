//! The limits on a job's size that an operator may set.

/// How large a job may be.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Entries of `parts`.
    pub part_types: usize,
    /// Entries of `stock`.
    pub stock_types: usize,
    /// Pieces in the whole order, optional ones too.
    pub pieces: u64,
    /// Seconds of `solver.time_limit`.
    pub time_limit: f64,
    /// Levels of nested arrays and objects.
    pub nesting: usize,
    /// JSON values in one document, which bounds the memory that it takes.
    pub values: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            part_types: 50_000,
            stock_types: 10_000,
            pieces: 100_000_000,
            time_limit: 3600.0,
            nesting: 32,
            values: 2_000_000,
        }
    }
}
