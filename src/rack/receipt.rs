//! The record of a commit. It is stored, so every field that a release wrote must go on reading.

use super::{Amount, Cutting};
use offcut_solver::Unit;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

/// What a commit did.
#[derive(Serialize, Deserialize)]
pub struct Receipt {
    pub point: Option<u32>,
    /// The catalogue's, at the time.
    pub(super) unit: Unit,
    pub(super) taken: Vec<Taken>,
    /// From the job's own stock, in the job's unit.
    pub used_of_own: Vec<Line>,
    /// In the order of the plan's remnants.
    pub offcut_ids: Vec<String>,
    /// The entry of each of those. Version 0.2.0 kept none.
    #[serde(default)]
    pub(super) offcuts: Vec<Value>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Taken {
    pub line: Line,
    /// The entry as it was. Version 0.2.0 kept it only where the commit removed it, hence the stored name.
    #[serde(rename = "removed")]
    pub was: Option<Value>,
}

/// An amount of one entry.
#[derive(Clone, Serialize, Deserialize, ToSchema)]
#[schema(as = StockLine)]
pub struct Line {
    /// The entry's id.
    pub stock: String,
    /// Sheets or bars, or the length of a roll.
    #[schema(value_type = f64)]
    pub quantity: Amount,
}

/// What a commit takes from the catalogue, and what it adds.
#[derive(Serialize, Deserialize, ToSchema)]
#[schema(as = StockChanges)]
pub struct Summary {
    /// The index in the front of the plan that is cut, if it is not the job's own plan.
    point: Option<u32>,
    taken: Vec<Line>,
    /// The ids of the new remnants, one for each offcut, in the order of the plan's `remnants`.
    offcuts: Vec<String>,
}

impl Receipt {
    pub fn without_catalogue(cutting: &Cutting) -> Receipt {
        let own = cutting.uses.iter().filter(|used| !used.is_from_catalogue);
        Receipt {
            point: cutting.point,
            unit: cutting.unit,
            taken: Vec::new(),
            used_of_own: own.map(|used| Line { stock: used.stock.id.clone(), quantity: used.amount }).collect(),
            offcut_ids: Vec::new(),
            offcuts: Vec::new(),
        }
    }

    pub fn summary(&self) -> Summary {
        let taken = self.taken.iter().map(|taken| taken.line.clone()).collect();
        Summary { point: self.point, taken, offcuts: self.offcut_ids.clone() }
    }

    /// Whether an undo needs the job to know what was taken.
    pub fn lacks_entries(&self) -> bool {
        self.taken.iter().any(|taken| taken.was.is_none())
    }
}
