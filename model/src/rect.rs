//! Rectangles on a sheet.

use super::length::{Area, Length};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// A rectangle, placed from the sheet's left bottom corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Rect {
    /// The left edge.
    pub x: Length,
    /// The bottom edge.
    pub y: Length,
    /// The size along x.
    pub length: Length,
    /// The size along y.
    pub width: Length,
}

impl Rect {
    #[doc(hidden)]
    pub fn right(&self) -> Length {
        self.x + self.length
    }

    #[doc(hidden)]
    pub fn top(&self) -> Length {
        self.y + self.width
    }

    #[doc(hidden)]
    pub fn area(&self) -> Area {
        self.length.times(self.width)
    }

    #[doc(hidden)]
    pub fn overlap(&self, other: &Rect) -> Option<Rect> {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        let (right, top) = (self.right().min(other.right()), self.top().min(other.top()));
        (x < right && y < top).then(|| Rect { x, y, length: right - x, width: top - y })
    }
}
