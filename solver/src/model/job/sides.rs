//! What is taken off the edges of a rectangle, and the forms in which a job may give a size.

use crate::model::{length::Length, rect::Rect};
use serde::Serialize;
use utoipa::ToSchema;

/// A size as a job may give it.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "describes the accepted JSON in the schema")]
pub(crate) enum Size {
    /// An exact decimal with up to 6 places, in the job's unit.
    Number(f64),
    /// Such as `23 5/8`, `72 cm` or `2' 3 1/2"`.
    Text(String),
}

/// One size for all four sides, or a size for each.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "describes the accepted JSON in the schema")]
pub(super) enum AllOrEachSide {
    All(Size),
    Each(Sides),
}

/// A thickness on each side. Left and right shorten the length; bottom and top the width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Sides {
    /// At x = 0.
    #[schema(value_type = Size)]
    pub left: Length,
    /// At the far end of the length.
    #[schema(value_type = Size)]
    pub right: Length,
    /// At y = 0.
    #[schema(value_type = Size)]
    pub bottom: Length,
    /// At the far side of the width.
    #[schema(value_type = Size)]
    pub top: Length,
}

impl Sides {
    pub(super) fn is_zero(&self) -> bool {
        *self == Sides::default()
    }

    pub(super) fn inside(&self, length: Length, width: Length) -> Rect {
        let (length, width) = (length - self.left - self.right, width - self.bottom - self.top);
        Rect { x: self.left, y: self.bottom, length, width }
    }
}
