//! What is ordered.

use super::sides::{AllOrEachSide, Sides, Size};
use crate::model::length::{Area, Length};
use serde::Serialize;
use utoipa::ToSchema;

/// One line of the order.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Part {
    /// Unique among the parts.
    pub id: String,
    /// The finished size along the grain.
    #[schema(value_type = Size)]
    pub length: Length,
    /// The finished size across the grain.
    #[schema(value_type = Size)]
    pub width: Length,
    /// Pieces that must be cut.
    #[schema(required = false, default = 1)]
    pub quantity: u64,
    /// Pieces worth keeping; `quantity` by default. The optional ones fill waste.
    #[schema(required = false)]
    pub max_quantity: u64,
    /// The worth of each piece kept.
    #[schema(required = false, default = 0, minimum = 0)]
    pub value: f64,
    /// Whether it may turn 90°.
    #[schema(required = false, default = false)]
    pub rotate: bool,
    /// Band thickness, taken off the finished size.
    #[serde(skip_serializing_if = "Sides::is_zero")]
    #[schema(value_type = AllOrEachSide)]
    pub edging: Sides,
    /// It is cut only from stock of this material.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material: Option<String>,
    /// Shown on drawings, labels and lists.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    /// The customer's order; shown on labels and lists.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<String>,
}

impl Part {
    /// The length and width to saw: the finished size less the bands.
    pub fn cut_size(&self) -> (Length, Length) {
        let inner = self.edging.inside(self.length, self.width);
        (inner.length, inner.width)
    }

    /// The cut size as it lies on the stock.
    pub fn placed_size(&self, rotated: bool) -> (Length, Length) {
        let (length, width) = self.cut_size();
        if rotated { (width, length) } else { (length, width) }
    }

    pub(crate) fn cut_area(&self) -> Area {
        self.edging.inside(self.length, self.width).area()
    }

    /// The length of band on one piece.
    pub(crate) fn band_length(&self) -> f64 {
        let Sides { left, right, bottom, top } = self.edging;
        let edges = [(left, self.width), (right, self.width), (bottom, self.length), (top, self.length)];
        edges.iter().filter(|(band, _)| *band > Length::ZERO).map(|(_, edge)| edge.to_f64()).fold(0.0, |a, b| a + b)
    }
}
