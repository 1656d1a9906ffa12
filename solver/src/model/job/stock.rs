//! What the order is cut from.

use super::Part;
use super::sides::{AllOrEachSide, Sides, Size};
use crate::model::length::{Area, Length, Unit};
use crate::model::rect::Rect;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// The form that stock comes in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum StockKind {
    /// Sawn with edge-to-edge cuts.
    #[default]
    Sheet,
    /// Slit into lanes.
    Roll,
}

/// A sheet size or a roll width.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Stock {
    /// Unique among the stock.
    pub id: String,
    /// One material is all sheets or all rolls.
    #[schema(required = false)]
    pub kind: StockKind,
    /// A sheet's length. For a roll, the length on hand: unlimited by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Size>)]
    pub length: Option<Length>,
    /// The size across the grain.
    #[schema(value_type = Size)]
    pub width: Length,
    /// Sheets on hand: unlimited by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quantity: Option<u64>,
    /// Per sheet, or per unit of roll length; its area by default. Give it on all stock or on none.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 0)]
    pub cost: Option<f64>,
    /// Edges that cannot be used. A trim includes its own kerf; a roll has `bottom` and `top` only.
    #[serde(skip_serializing_if = "Sides::is_zero")]
    #[schema(value_type = AllOrEachSide)]
    pub trim: Sides,
    /// Places that no part may overlap. Cuts may cross them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub defects: Vec<Rect>,
    /// A remnant: used before other stock wherever a part fits, even at more waste.
    #[schema(required = false, default = false)]
    pub use_first: bool,
    /// Only parts of this material are cut from it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material: Option<String>,
}

impl Stock {
    /// Stands for a roll of unlimited length; validation keeps every order shorter.
    pub(crate) const ENDLESS: Length = Length::whole(1_000_000_000_000);

    pub(crate) fn is_roll(&self) -> bool {
        self.kind == StockKind::Roll
    }

    /// What the trims leave.
    pub(crate) fn usable(&self) -> Rect {
        self.trim.inside(self.length.unwrap_or(Stock::ENDLESS), self.width)
    }

    /// The area of one sheet, or of one unit of roll length.
    pub(crate) fn unit_area(&self) -> Area {
        self.width.times(self.length.filter(|_| !self.is_roll()).unwrap_or(Length::whole(1)))
    }

    pub(crate) fn unit_cost(&self) -> f64 {
        self.cost.unwrap_or_else(|| self.unit_area().to_f64())
    }

    /// Whether one piece of this size fits clear of the defects. It climbs each column past the defects that block it,
    /// and then moves right to where the first of those ends.
    pub(crate) fn holds(&self, (length, width): (Length, Length)) -> bool {
        let usable = self.usable();
        let (mut piece, mut next_x) = (Rect { length, width, ..usable }, usable.right());
        while piece.right() <= usable.right() && width <= usable.width {
            let Some(defect) = self.defects.iter().find(|defect| defect.overlap(&piece).is_some()) else { return true };
            (piece.y, next_x) = (defect.top(), next_x.min(defect.right()));
            if piece.top() > usable.top() {
                (piece.x, piece.y, next_x) = (next_x, usable.y, usable.right());
            }
        }
        false
    }

    pub(crate) fn takes(&self, part: &Part) -> bool {
        self.material == part.material
            && (self.holds(part.placed_size(false)) || part.rotate && self.holds(part.placed_size(true)))
    }
}

/// A stock list that has passed validation, to be stored and used by many jobs.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Catalogue {
    /// The caller's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) name: Option<String>,
    #[schema(required = false)]
    pub(crate) unit: Unit,
    /// As in a job.
    pub(crate) stock: Vec<Stock>,
}
