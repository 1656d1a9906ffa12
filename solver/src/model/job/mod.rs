//! A job that has passed validation. It serialises to JSON that reads back as the same job.

mod part;
mod sides;
mod stock;

use super::fault::Fault;
use super::length::{Length, Unit};
use super::options::{Cutting, Goal, SolverOptions};
pub use part::Part;
use serde::Serialize;
use serde_json::Value;
pub use sides::Sides;
pub(crate) use sides::Size;
pub use stock::{Catalogue, Stock, StockKind};
use utoipa::ToSchema;

/// The seconds that a job gets if it gives neither a time limit nor iterations.
pub const DEFAULT_TIME_LIMIT: f64 = 10.0;

/// An order, the stock to cut it from, and the rules of the saw.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Job {
    /// The caller's own; returned untouched.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) name: Option<String>,
    /// The caller's own; returned untouched.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) metadata: Option<Value>,
    #[schema(required = false)]
    pub(crate) unit: Unit,
    /// The id of a stored catalogue, instead of `stock`. The job keeps the stock as it was at submission.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) catalogue: Option<String>,
    /// What must be cut.
    pub(crate) parts: Vec<Part>,
    /// What it may be cut from.
    #[schema(required = false)]
    pub(crate) stock: Vec<Stock>,
    #[schema(required = false)]
    pub(crate) cutting: Cutting,
    #[schema(required = false)]
    pub(crate) goal: Goal,
    #[schema(required = false)]
    pub(crate) solver: SolverOptions,
    #[serde(skip)]
    pub(crate) warnings: Vec<Fault>,
}

impl Job {
    /// The caller's name for the job.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The caller's own data.
    pub fn metadata(&self) -> Option<&Value> {
        self.metadata.as_ref()
    }

    /// The unit of every size.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// What must be cut.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// What it may be cut from.
    pub fn stock(&self) -> &[Stock] {
        &self.stock
    }

    /// The width of the blade.
    pub fn kerf(&self) -> Length {
        self.cutting.kerf
    }

    /// The seconds that the solver may take; none where only `solver.iterations` limits it.
    pub fn time_limit(&self) -> Option<f64> {
        self.solver.time_limit.or(self.solver.iterations.is_none().then_some(DEFAULT_TIME_LIMIT))
    }

    /// Sizes that a change of unit could not carry over exactly.
    pub fn warnings(&self) -> &[Fault] {
        &self.warnings
    }

    /// The materials of the parts, in order of first use.
    pub(crate) fn materials(&self) -> Vec<&Option<String>> {
        let mut seen = std::collections::HashSet::new();
        self.parts.iter().map(|part| &part.material).filter(|material| seen.insert(*material)).collect()
    }
}
