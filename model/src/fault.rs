//! What is wrong with a job or a plan.

use serde::{Deserialize, Serialize};
use std::fmt;
use utoipa::ToSchema;

/// One fault: where it is, and what causes it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Fault {
    /// A JSON pointer to the place, such as `/parts/3/length`.
    pub pointer: String,
    /// The cause, in a planner's words.
    pub detail: String,
}

impl Fault {
    /// A fault at `pointer`.
    pub fn new(pointer: impl Into<String>, detail: impl Into<String>) -> Self {
        Fault { pointer: pointer.into(), detail: detail.into() }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.pointer.is_empty() {
            out.write_str(&self.detail)
        } else {
            write!(out, "{}: {}", self.pointer, self.detail)
        }
    }
}

/// Every fault of a document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Invalid {
    /// The faults; there is at least one.
    pub faults: Vec<Fault>,
    /// The text is not JSON at all.
    pub malformed: bool,
}

impl From<Vec<Fault>> for Invalid {
    fn from(faults: Vec<Fault>) -> Self {
        Invalid { faults, malformed: false }
    }
}

impl From<Fault> for Invalid {
    fn from(fault: Fault) -> Self {
        vec![fault].into()
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.faults.iter().map(Fault::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Invalid {}

/// The same fault, in a document that holds its own at `parent`.
pub(crate) fn under(parent: &str, fault: Fault) -> Fault {
    Fault::new(format!("{parent}{}", fault.pointer), fault.detail)
}
